"""The files of labelled words, and telling a corpus's language by them."""

import pytest
from helpers import CORPORA, english_counts, made_up_language
from in_process import run

from morfessor_cat.core.text.spelling import Spelling
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.languages.labels import (
    UNLABELLED,
    code_of,
    labelled_codes,
    labels_path,
    plain_language,
    read_labels,
)
from morfessor_cat.languages.word_lists import word_counts
from morfessor_cat.models.training.words import cuts_of

FEWEST = {"en": 6000, "de": 3000, "es": 3000, "fr": 3000, "ru": 3000}


def test_each_of_wordfreq_s_languages_has_a_file_or_a_reason():
    import wordfreq

    assert sorted([*labelled_codes(), *UNLABELLED]) == sorted(wordfreq.available_languages())


@pytest.mark.parametrize("code", labelled_codes())
def test_a_file_has_its_heading_and_one_sound_analysis_for_each_word(code):
    lines = labels_path(code).read_text("utf-8").splitlines()
    heading = " ".join(line for line in lines if line.startswith("#"))
    for part in ("Model-labelled", "wordfreq", "CC BY-SA 4.0", "Conventions"):
        assert part in heading
    rows = [line.split("\t") for line in lines if line and not line.startswith("#")]
    assert [row for row in rows if len(row) != 2 or row[1].replace(" ", "") != row[0]] == []
    assert read_labels(code) == {word: [morphs.split(" ")] for word, morphs in rows}
    spelling = Spelling(dotless_i=code == "tr")
    assert len(set(spelling.fold_all([word for word, _ in rows]))) == len(rows), "a word is twice"
    assert len(rows) >= FEWEST.get(code, 1800)
    cut = (morphs.split() for word, morphs in rows if not word.isascii())
    assert [m for m in cut if len(cuts_of(m, spelling)) < len(m) - 1] == [], "a cut in a letter"


@pytest.mark.parametrize(
    ("name", "code"),
    [("no", "nb"), ("hr", "sh"), ("sr-Latn", "sh"), ("tl", "fil"), ("isl", "is"), ("de_AT", "de")],
)
def test_other_names_for_a_language(name, code):
    assert code_of(name) == code


@pytest.mark.parametrize("code", ["sk", "cs", "ur"])
def test_a_language_is_told_from_its_neighbours(code):
    assert plain_language(WordList.from_counts(word_counts(code, 500)[0])) == code


def test_a_list_without_counts_is_told_and_a_strange_or_mixed_one_is_not():
    assert plain_language(WordList.from_counts(dict.fromkeys(english_counts(30_000), 1))) == "en"
    mixed = english_counts(500) | word_counts("sk", 500)[0]
    for counts in (dict.fromkeys(made_up_language(), 1), mixed, {"the": 2, "of": 1}):
        assert plain_language(WordList.from_counts(counts)) is None


def test_plain_training_points_to_the_flag_once_and_uses_no_labels(tmp_path):
    import morfessor_cat as mc

    rows = "\n".join((CORPORA / "finnish.txt").read_text("utf-8").splitlines()[:400])
    assert run("train", "-s", tmp_path / "a", stdin=rows).err.count("--language fi") == 1
    assert not mc.load(tmp_path / "a")._learned.annotated
    assert "--language" not in run("train", "--no-refine", "-s", tmp_path / "a", stdin=rows).err
