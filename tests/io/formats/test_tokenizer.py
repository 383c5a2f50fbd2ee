"""Against the stock library."""

import json
import re
from importlib.metadata import version

import pytest
from helpers import english_counts
from hypothesis import given
from hypothesis import strategies as st
from in_process import error_of, run
from tokenizers import Tokenizer

import morfessor_cat as mc

BITS = [
    "walked",
    " ",
    "  ",
    "\n",
    "▁",
    "\ue000",
    "\ue001",
    "\ue002",
    "<0x41>",
    "猫",
    "👩‍👩‍👧",
    "Ü",
    "\0",
    "\ue003",
    "<s>",
    "[x]",
    ">",
    "किताबों",
]


def export(model_file, path, *flags):
    result = run("export", "-l", model_file, "--format", "tokenizers", "-o", path, *flags)
    tokenizer = Tokenizer.from_file(str(path))
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer, result.err


def pieces(tokenizer, text):
    ids = list(tokenizer.encode(text).ids)
    return [piece for piece in (tokenizer.decode([i]) for i in ids) if piece]


@pytest.fixture(scope="module")
def exported(model_file, tmp_path_factory):
    return export(model_file, tmp_path_factory.mktemp("tokenizer") / "tokenizer.json")


@given(text=st.lists(st.sampled_from(BITS), max_size=8).map("".join) | st.text())
def test_any_text_round_trips(exported, text):
    tokenizer = exported[0]
    assert tokenizer.decode(list(tokenizer.encode(text).ids), skip_special_tokens=False) == text


def test_the_reported_agreement_is_the_librarys(exported, english):
    tokenizer, message = exported
    words = english_counts(6000)
    share = sum(pieces(tokenizer, word) == english().segment(word) for word in words) / len(words)
    assert 100 * share == pytest.approx(float(re.search(r"([\d.]+)%", message)[1]), abs=0.5)
    assert share > 0.8
    assert pieces(tokenizer, "Walked") == ["Walk", "ed"]


def test_vocabulary_size_and_special_tokens(model_file, tmp_path):
    path = tmp_path / "t.json"
    tokenizer, _ = export(model_file, path, "--vocab-size", 600, "--special-tokens", "[CLS]")
    assert len(json.loads(path.read_text("utf-8"))["model"]["vocab"]) == 600
    assert list(tokenizer.encode("[CLS]").ids) == [1]
    assert tokenizer.decode(list(tokenizer.encode("quizzical ǆ").ids)) == "quizzical ǆ"
    assert "above 261" in error_of(
        "export", "-l", model_file, "--format", "tokenizers", "--vocab-size", 9, status=2
    )


@pytest.fixture(scope="module")
def transformers():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HF_HUB_OFFLINE", "1")
        import transformers

        yield transformers


@pytest.mark.parametrize(
    ("flags", "bos"),
    [
        (("--format", "tokenizers"), "<s>"),
        (("--format", "transformers", "--special-tokens", "<BOS>", "END"), "<BOS>"),
    ],
)
def test_transformers_opens_the_folder_and_batches(transformers, flags, bos, model_file, tmp_path):
    run("export", "-l", model_file, "-o", f"{tmp_path}/folder/", *flags)
    tokenizer = transformers.AutoTokenizer.from_pretrained(tmp_path / "folder")
    assert (tokenizer.bos_token, tokenizer.pad_token) == (bos, "<pad>")
    texts = ["walked", "dogs , walked ."]
    batch = tokenizer(texts, padding=True)
    assert batch["attention_mask"][0] == [1, 1] + [0] * (len(batch["input_ids"][1]) - 2)
    assert tokenizer.batch_decode(batch["input_ids"], skip_special_tokens=True) == texts
    assert tokenizer.tokenize(f"{bos}walked") == [bos, "▁walk", "ed"]
    tokenizer.add_special_tokens({"cls_token": "[CLS]"})
    # Before 0.23, the library decodes an ordinary added token without the space that it took.
    if tuple(map(int, version("tokenizers").split(".")[:2])) >= (0, 23):
        tokenizer.add_tokens(["<new>"])
    for text in (f"{bos}walked", f"a {bos} walkedENDon", "[CLS]walked [CLS] on <new> and <b> on"):
        assert tokenizer.decode(tokenizer(text)["input_ids"]) == text


def test_the_single_file_pads_in_transformers_alone(transformers, model_file, tmp_path):
    plain, _ = export(model_file, path := tmp_path / "tokenizer.json")
    assert [len(found.ids) for found in plain.encode_batch(["the", "walked"])] == [1, 2]
    tokenizer = transformers.PreTrainedTokenizerFast(tokenizer_file=str(path))
    assert tokenizer(["the", "walked"], padding=True)["attention_mask"] == [[1, 0], [1, 1]]


@pytest.mark.parametrize(
    ("model", "word", "morphs"),
    [
        ("1 किताब + ों\n1 घर + ों\n1 किताब\n", "किताबों", ["किताब", "ों"]),
        ("1 ısı + lar\n1 iş + ler\n1 kapı + lar\n", "İşler", ["İş", "ler"]),
        ("1 ısı + lar\n1 iş + ler\n1 kapı + lar\n", "Isılar", ["Isı", "lar"]),
        ("1 λόγ + οσ\n1 δρόμ + οσ\n", "λόγος", ["λόγ", "ος"]),
    ],
)
def test_pieces_are_spelled_as_text_is(model, word, morphs, write, tmp_path):
    assert mc.load(write(model)).segment(word) == morphs
    tokenizer, message = export(write(model), tmp_path / "t.json")
    assert pieces(tokenizer, word) == morphs
    assert "100.0%" in message


def test_special_tokens_get_their_ids_in_the_order_given(model_file, tmp_path):
    order = ["<blk>", "<sos/eos>", "<unk>"]
    flags = "--special-tokens", *order, "--no-byte-fallback", "--add-bos-eos"
    tokenizer, _ = export(model_file, tmp_path / "t.json", *flags)
    assert list(map(tokenizer.token_to_id, [*order, "<0x41>"])) == [0, 1, 2, None]
    found = tokenizer.encode("walked猫 on")
    assert (found.ids[0], found.ids[3], found.ids[-1]) == (1, 2, 1)
    assert tokenizer.decode(found.ids[1:-1], skip_special_tokens=False) == "walked<unk> on"


@pytest.mark.parametrize(
    ("text", "tokens", "back"),
    [
        ("The <mask> walked", "▁The <mask> ▁walk ed", None),
        ("<mask> walked <mask> <mask>.", "<mask> ▁walk ed <mask> <mask> <0x2E>", None),
        ("walk<mask> on", "▁walk <mask> ▁on", "walk <mask> on"),
    ],
)
def test_a_mask_takes_the_place_of_one_token(exported, text, tokens, back):
    ids = exported[0].encode(text).ids
    assert list(map(exported[0].id_to_token, ids)) == tokens.split()
    assert exported[0].decode(ids, skip_special_tokens=False) == (back or text)
    assert "mask" not in exported[0].decode(ids)


ODD_TOKENS = ["<｜end▁of▁sentence｜>", "▁X", "a▁b", "<x y>", "[noise]", "(*)", "<s>", "<unk>"]


@pytest.fixture(scope="module")
def with_odd_tokens(model_file, tmp_path_factory):
    path = tmp_path_factory.mktemp("odd") / "tokenizer.json"
    return export(model_file, path, "--special-tokens", *ODD_TOKENS)[0]


@given(bits=st.lists(st.sampled_from([*ODD_TOKENS, " ", "walked", "▁", "\n", ">"]), max_size=6))
def test_any_special_token_comes_back(with_odd_tokens, bits):
    ids = with_odd_tokens.encode(text := "".join(bits)).ids
    assert with_odd_tokens.decode(ids, skip_special_tokens=False) == text
    assert sum(map(text.count, ODD_TOKENS)) == sum(i < len(ODD_TOKENS) for i in ids)


def test_transformers_adds_bos_and_eos_if_asked(transformers, model_file, tmp_path):
    run("export", "-l", model_file, "--format", "transformers", "-o", tmp_path, "--add-bos-eos")
    transformers.AutoTokenizer.from_pretrained(tmp_path).save_pretrained(tmp_path / "again")
    for folder in tmp_path, tmp_path / "again":
        tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
        ids = tokenizer("The <mask> on")["input_ids"]
        assert tokenizer.convert_ids_to_tokens(ids) == ["<s>", "▁The", "<mask>", "▁on", "</s>"]
        assert tokenizer.decode(ids) == "<s>The <mask> on</s>"
        assert tokenizer.decode(ids, skip_special_tokens=True) == "The on"


def test_the_advice_for_a_folder_with_a_model_in_it_works(transformers, model_file, write):
    folder = write('{"model_type": "qwen2"}', "config.json").parent
    message = run("export", "-l", model_file, "--format", "transformers", "-o", folder).err
    assert "Open this folder with PreTrainedTokenizerFast" in message
    tokenizer = transformers.PreTrainedTokenizerFast.from_pretrained(folder)
    assert tokenizer.decode(tokenizer("dogs walked on")["input_ids"]) == "dogs walked on"
