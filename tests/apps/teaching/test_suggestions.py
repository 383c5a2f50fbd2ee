import numpy as np
import pytest

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.referee.suggestions import most_instructive

WORDS = WordList.from_counts(
    dict.fromkeys(["baking", "doting", "fuming", "liking", "cored", "vexed", "jazzyq"], 1)
)


def chosen(count, annotated=(), doubted=""):
    is_doubted = np.repeat([word == doubted for word in WORDS.spellings], WORDS.strings.lengths)
    known = np.array([WORDS.spellings.index(word) for word in annotated], int)
    pool = np.setdiff1d(np.arange(len(WORDS)), known)
    return [WORDS.spellings[i] for i in most_instructive(WORDS, is_doubted / 2, known, pool, count)]


def test_common_endings_come_first_until_they_are_known():
    assert chosen(1)[0].endswith("king")
    assert chosen(1, ["baking", "doting"])[0] in ("cored", "vexed", "jazzyq")
    assert not all(word.endswith("ing") for word in chosen(3))


def test_a_word_in_doubt_comes_first():
    assert chosen(1, doubted="vexed") == ["vexed"]


def test_any_model_suggests_distinct_words_and_no_annotated_one(each_model):
    words = each_model.suggest(8)
    assert len(set(words)) == 8
    assert each_model.suggest(3) == words[:3]
    taught = mc.train(start=each_model, annotations={w.upper(): [w.upper()] for w in words})
    assert not set(taught.suggest(30)) & set(words)
    assert taught.suggest(5, [*words, "walked"]) == ["walked"]


def test_candidates_may_be_any_words_and_keep_their_spelling(small_model, language):
    odd = ["Zubakiq", "x-ray", "किताबों", "a", "http://a.example/b", "y" * 300]
    assert sorted(small_model.suggest(99, iter([*odd, "zubakiq", ""]))) == sorted(odd)
    assert small_model.suggest(5, []) == []
    assert sorted(small_model.suggest(10**6)) == sorted(language)


@pytest.mark.parametrize("arguments", [(0,), (1.5,), (3, "walked"), (3, [b"walked"])])
def test_bad_arguments_are_refused(small_model, arguments):
    with pytest.raises(mc.MorfcatError):
        small_model.suggest(*arguments)
