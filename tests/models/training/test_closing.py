"""A closed set of units."""

import random
from itertools import accumulate

import pytest
from helpers import english_counts
from in_process import error_of, run

import morfessor_cat as mc

SIZE = 400
KNOWN = list(english_counts(6000))
NEW = [word for word in list(english_counts(7500))[6000:] if word.isascii() and word.isalpha()]


@pytest.fixture(scope="module")
def closed(english):
    return mc.train(start=english(), vocab_size=SIZE)


def units_of(model):
    return {entry.morph for entry in model.lexicon()}


def cuts(morphs):
    return set(accumulate(map(len, morphs)))


def test_every_word_is_written_in_the_listed_units(closed, tmp_path):
    closed.save(tmp_path / "m")
    rows = run("lexicon", "-l", tmp_path / "m", "--format", "tsv").out.splitlines()[1:]
    units, generator = units_of(closed), random.Random(0)
    assert len(rows) == len(units) == SIZE
    noise = ["".join(generator.choices("abcdefghijklmnopqrstuvwxyz", k=30)) for _ in range(200)]
    words = [word for word in KNOWN if word.isalpha()] + NEW + noise
    text = run("segment", "-l", tmp_path / "m", stdin=" ".join(words)).out
    assert text.replace("@@", "").split() == [unit for w in words for unit in closed.segment(w)]
    assert set(text.replace("@@", "").split()) <= units


def test_the_alternatives_keep_to_the_set(closed):
    for word in [*KNOWN[3000:3020], *NEW[:20], "qz"]:
        found = closed.nbest(word, 20)
        assert found[0][0] == closed.segment(word)
        assert {unit for morphs, _ in found for unit in morphs} <= units_of(closed)


def test_only_a_letter_that_it_never_met_falls_outside(closed):
    assert [u for u in closed.segment("walkжщing") if u not in units_of(closed)] == ["ж", "щ"]


def test_a_letter_is_not_read_as_a_commoner_one(closed):
    assert "".join(u for u in closed.segment("wálked") if u not in units_of(closed)) == "á"


def test_the_cuts_are_kept(closed, english):
    assert all(cuts(english().segment(w)) <= cuts(closed.segment(w)) for w in KNOWN)
    assert closed.segment("playing") == ["play", "ing"]
    roomy = mc.train(start=english(), vocab_size=100_000)
    assert all(roomy.segment(word) == english().segment(word) for word in KNOWN if word.isalpha())


def test_numbers_marks_and_annotated_words_are_no_exception(tmp_path):
    counts = english_counts(300) | {"1990-luku": 2, "mp3": 2, "q̃ueq̃": 1, "किताबें": 1}
    model = mc.train(counts, "baseline", vocab_size=60, annotations={"zebras": ["zebra", "s"]})
    words = [*counts, "zebras", "9031", "b391s", "q̃q̃a", "ताकि"]
    assert {unit for word in words for unit in model.segment(word)} <= units_of(model)
    assert len(units_of(model)) <= 60
    model.save(tmp_path / "m")
    assert run("segment", "-l", tmp_path / "m", "--format", "tsv", stdin="9031").out == (
        "9031\t9 0 3 1\n"
    )


def test_it_stays_closed_when_it_is_trained_further():
    first = mc.train(english_counts(400), "cat-ml", vocab_size=80)
    for options in ({"source": {"zigzags": 1}}, {"annotations": {"zigzags": ["zigzag", "s"]}}):
        model = mc.train(start=first, **options)
        assert len(units_of(model)) <= 80
        assert set(model.segment("zigzags")) <= units_of(model)
    assert len(units_of(mc.train(start=first, vocab_size=50))) == 50
    assert len(first.suggest(3)) == 3


def test_capitals_are_units_only_if_case_is_kept(caplog):
    counts = {"Ab": 2, "ab": 1}
    assert units_of(mc.train(counts, "baseline", vocab_size=3, keep_case=True)) == set("Aab")
    assert "--keep-case" not in caplog.text
    assert units_of(mc.train(counts, "baseline", vocab_size=2)) == set("ab")
    assert "--keep-case" in caplog.text


def test_a_size_that_cannot_be_kept_is_refused(write):
    assert units_of(mc.train({"abc": 1, "cabd": 1}, "baseline", vocab_size=4)) == set("abcd")
    path = write("abc cabd\n")
    assert "4 or more" in error_of("train", path, "-s", f"{path}.m", "--vocab-size", 3, status=2)
    with pytest.raises(mc.MorfcatError, match="--nosplit-re"):
        mc.train(path, vocab_size=10, nosplit_re="ab")
