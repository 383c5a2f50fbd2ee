"""morfcat-export --vocab-size, against both stock libraries."""

import functools
import json
import random
import re
from types import SimpleNamespace

import pytest
from helpers import CORPORA, english_counts
from hypothesis import given
from hypothesis import strategies as st
from in_process import error_of, run
from sentencepiece import SentencePieceProcessor
from tokenizers import Tokenizer, models, pre_tokenizers, trainers

import morfessor_cat as mc
from morfessor_cat.models.vocabulary import fitting

SIZE = 1500
BITS = [
    *("walked", "The", " ", "  ", "\t", "\n", "\r", "\0", "\u00a0", "0", "00", "ll", ",", "<", ">"),
    *("<0x41>", "[x]", "猫", "👩‍👩‍👧", "ﬁ", "e\u0301", "\ufeff", "\ufffd", "किताबों"),
]
OWN_SIGNS = "▁\ue000"
TEXTS = st.lists(st.sampled_from(BITS), max_size=30).map("".join) | st.text(
    st.characters(exclude_characters=OWN_SIGNS, exclude_categories=["Cs"])
)


def export(model, kind, *flags):
    return run("export", "-l", model, "--format", kind, *flags)


def hugging_face(model, *flags):
    result = export(model, "tokenizers", *flags)
    return Tokenizer.from_str(result.out), result.err


def sentencepiece(model, *flags):
    return SentencePieceProcessor(model_proto=export(model, "sentencepiece", *flags).stdout)


def tokens_a_word(tokenizer, counts):
    total = sum(len(tokenizer.encode(word).ids) * count for word, count in counts.items())
    return total / sum(counts.values())


@pytest.fixture(scope="module")
def guessed(model_file):
    """Gives a tokenizer that was fitted without a sample, and its report."""
    return functools.cache(lambda *flags: hugging_face(model_file, "--vocab-size", SIZE, *flags))


@pytest.fixture(scope="module")
def sampled(model_file, tmp_path_factory):
    """Both formats, fitted to a sample that tempts the fit with every awkward piece."""
    path = tmp_path_factory.mktemp("sample") / "sample.txt"
    odd = "        Zorblat paid $1,999.00 (twice). <0x41> a<b x[i] f<T> a\tb a▁b \ue000x 猫猫\n"
    path.write_text((CORPORA / "story.txt").read_text("utf-8") + odd * 30, "utf-8")
    flags = "--vocab-size", SIZE, "--text", path, "--input-format", "text"
    tokenizer, _ = hugging_face(model_file, *flags)
    processor = sentencepiece(model_file, *flags)
    return SimpleNamespace(tokenizer=tokenizer, processor=processor)


@given(text=TEXTS)
def test_any_text_comes_back_from_the_same_pieces_in_both_libraries(sampled, text):
    ids = sampled.tokenizer.encode(text).ids
    assert sampled.processor.encode(text) == ids
    assert sampled.tokenizer.decode(ids) == sampled.processor.decode(ids) == text


def test_a_long_line_breaks_ties_alike_in_both_libraries(sampled):
    text = " ".join(f"{word}{'0' * (n % 9)}" for n, word in enumerate(english_counts(6000)))
    assert sampled.processor.encode(text) == sampled.tokenizer.encode(text).ids


def test_hugging_face_gives_back_the_signs_that_it_uses_itself(sampled):
    text = "a▁b \ue000x <s>f<T> x[i] on"
    ids = sampled.tokenizer.encode(text).ids
    assert sampled.tokenizer.decode(ids, skip_special_tokens=False) == text


def test_the_sample_earns_pieces_and_the_list_fills_in(sampled):
    pieces = sampled.tokenizer.encode("        Zorblat paid $1,999.00 people").tokens
    assert pieces == ["▁" * 8, "▁Zorblat", "▁paid", "▁$1,999.00", "▁people"]


def test_a_short_sample_does_little_harm_to_other_text(guessed, model_file):
    flags = "--vocab-size", SIZE, "--text", CORPORA / "story.txt"
    with_sample, counts = hugging_face(model_file, *flags)[0], english_counts(6000)
    assert tokens_a_word(with_sample, counts) < 1.05 * tokens_a_word(guessed()[0], counts)


def test_a_short_text_is_not_learned_by_heart(write, tmp_path):
    counts = english_counts(30_000)
    words = random.Random(0).choices(list(counts), list(counts.values()), k=20_000)
    seen, unseen = " ".join(words[:10_000]), " ".join(words[10_000:])
    mc.train([seen]).save(model := tmp_path / "short.morfcat")
    ours, _ = hugging_face(model, "--vocab-size", 2261, "--text", write(seen))
    bpe = Tokenizer(models.BPE())
    bpe.pre_tokenizer = pre_tokenizers.Metaspace()
    bpe.train_from_iterator([seen], trainers.BpeTrainer(vocab_size=2000))
    assert len(ours.encode(unseen).ids) < 1.03 * len(bpe.encode(unseen).ids)


def test_without_a_sample_capitals_and_punctuation_are_guessed(guessed):
    tokenizer, report = guessed()
    assert tokenizer.encode('The dog, "it" (the').tokens[0] == "▁The"
    assert not any("0x" in t for t in tokenizer.encode("Queen’s “Jazz” (1987): 45%?").tokens)
    assert "--text" in report


def test_it_is_as_short_as_bpe_and_cuts_at_more_morphs(guessed, english):
    counts, (ours, _) = english_counts(6000), guessed()
    bpe = Tokenizer(models.BPE())
    bpe.pre_tokenizer = pre_tokenizers.Metaspace()
    least = min(counts.values())
    lines = (f"{word} " * round(count / least) for word, count in counts.items())
    bpe.train_from_iterator(map(str.strip, lines), trainers.BpeTrainer(vocab_size=SIZE - 261))

    def precision(tokenizer):
        cuts = [
            any(word[:end] == "".join(english().segment(word)[:n]) for n in range(9))
            for word in counts
            for _, end in tokenizer.encode(word).offsets[:-1]
        ]
        return sum(cuts) / len(cuts)

    assert tokens_a_word(ours, counts) < 1.05 * tokens_a_word(bpe, counts)
    assert precision(ours) > precision(bpe) + 0.08
    assert all(len(ours.encode(word).ids) == 1 for word in list(counts)[:100])


def figures(report):
    return list(map(float, re.findall(r"\d+\.\d+", report)))


def test_the_weight_trades_length_for_agreement(guessed):
    flags = ("--morph-weight", 0), (), ("--morph-weight", 4)
    for low, middle, high in zip(*(figures(guessed(*f)[1]) for f in flags), strict=True):
        assert low < middle < high


def test_the_report_is_true_of_the_library(guessed, english):
    counts, (tokenizer, report) = english_counts(6000), guessed()
    length, agreement, _, _ = figures(report)
    assert length == pytest.approx(tokens_a_word(tokenizer, counts), abs=0.01)
    cut = ([t.strip("▁") for t in tokenizer.encode(word).tokens if t != "▁"] for word in counts)
    same = sum(map(list.__eq__, cut, map(english().segment, counts)))
    assert agreement == pytest.approx(100 * same / len(counts), abs=0.2)


def test_the_report_counts_a_samples_spaces_and_bytes(tiny, write):
    lines = ["Dogs   walked, and\ttalked.", "    It costs 5\u00a0€ <here>", "Dogs walk"]
    flags = "--vocab-size", 290, "--text", write("\n".join(lines)), "--input-format", "text"
    tokenizer, report = hugging_face(tiny, *flags)
    tokens = sum(len(tokenizer.encode(line).ids) for line in lines)
    assert figures(report)[0] == pytest.approx(tokens / 9, abs=0.01)


@pytest.fixture
def tiny(write):
    return write("9 walk + ed\n5 walk + s\n3 talk + ed\n2 λόγ + οσ\n", "tiny.txt")


def test_every_size_up_to_the_stated_limit_is_exact(tiny):
    error = error_of("export", "-l", tiny, "--format", "tokenizers", "--vocab-size", 9999, status=2)
    most = int(re.search(r"at most (\d+) tokens", error)[1])
    for size in (262, 263, 300, most - 1, most):
        tokenizer, _ = hugging_face(tiny, "--vocab-size", size)
        processor = sentencepiece(tiny, "--vocab-size", size)
        assert len(tokenizer.get_vocab()) == processor.get_piece_size() == size
        assert processor.decode(tokenizer.encode("Talks  λόγος").ids) == "Talks  λόγος"
    assert tokenizer.encode("λόγος").tokens == ["▁λόγος"]


def test_the_same_words_give_the_same_bytes(tiny, write):
    lines = ["Dogs walked, and talked.", "A cat walks (slowly).", "It talks 12 times"]
    as_json = "".join(json.dumps({"text": line}) + "\n" for line in lines)
    samples = "\n".join(lines), "\r\n".join(lines[::-1]).encode("utf-16"), as_json
    flags = "--vocab-size", 310, "--text"
    assert len({export(tiny, "sentencepiece", *flags, write(s)).stdout for s in samples}) == 1


def test_a_word_list_can_be_the_sample(tiny, write):
    counts = write("1 Rarely\n900 Often\n0 Never\n")
    tokenizer, _ = hugging_face(tiny, "--vocab-size", 270, "--text", counts)
    assert [word in tokenizer.get_vocab() for word in ("▁Often", "▁Never")] == [True, False]


def test_text_without_spaces_and_past_the_limit(tiny, write, monkeypatch):
    monkeypatch.setattr(fitting, "MOST_CHARACTERS", 1000)
    sample = write("猫が歩いた。犬も歩いた。" * 200)
    flags = "--vocab-size", 280, "--text", sample, "--input-format", "text"
    tokenizer, report = hugging_face(tiny, *flags)
    assert len(tokenizer.encode("猫が歩いた。犬も歩いた。" * 10).ids) < 30
    assert "Fitting to the commonest" in report


def test_special_tokens_have_their_roles_in_sentencepiece(tiny):
    usual = sentencepiece(tiny)
    assert (usual.unk_id(), usual.bos_id(), usual.eos_id(), usual.pad_id()) == (0, 1, 2, 3)
    assert usual.encode("walked<mask>", out_type=str) == ["▁walk", "ed", "<mask>"]
    assert usual.decode(usual.encode("<s> <unk>")) == "<s> <unk>"
    own = sentencepiece(tiny, "--vocab-size", 320, "--special-tokens", "ed", "[SEP]")
    assert (own.bos_id(), own.eos_id(), own.pad_id(), own.get_piece_size()) == (-1, 2, -1, 320)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("tokenizers --morph-weight 1", "need a --vocab-size"),
        ("sentencepiece --text x", "need a --vocab-size"),
        ("morfessor --vocab-size 500", "need --format tokenizers"),
        ("tokenizers --vocab-size 500 --morph-weight -1", "from 0"),
        ("tokenizers --vocab-size 500 --morph-weight nan", "from 0"),
    ],
)
def test_flags_that_cannot_work_are_refused(tiny, flags, message):
    assert message in error_of("export", "-l", tiny, "--format", *flags.split(), status=2)


def test_the_sample_is_not_overwritten(tiny, write):
    sample = write("Dogs walked home.\n")
    flags = "--format", "sentencepiece", "--vocab-size", 300, "--text", sample, "-o", sample
    error_of("export", "-l", tiny, *flags, status=2)
    assert sample.read_text() == "Dogs walked home.\n"
