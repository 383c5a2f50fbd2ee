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
