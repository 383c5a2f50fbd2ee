"""Trees that follow derivation."""

import re
from itertools import accumulate
from pathlib import Path

import numpy as np
import pytest
from helpers import english_counts

import morfessor_cat as mc
from morfessor_cat.core.decoding.hierarchy import PRE, STM, SUF
from morfessor_cat.core.lexicon.derivation import Derivations
from morfessor_cat.core.lexicon.tagged import nodes_of
from morfessor_cat.core.text.wordlist import WordList

LINES = Path(__file__).with_name("english_trees.txt").read_text("utf-8").splitlines()
SAMPLE = [line for line in LINES if not line.startswith("#")]


def bracketed(tree):
    return re.sub(r"/[A-Z]{3}", "", str(tree))


def tagged(text):
    """From `un- fair -ly`."""
    tags = {(False, True): PRE, (False, False): STM, (True, False): SUF}
    return tuple((m.strip("-"), tags[m[0] == "-", m[-1] == "-"]) for m in text.split())


def last_step(text, others):
    """Of a word that is seen ten times, in a list with the other words and their counts."""
    rows = {text: 10} | others
    analyses = {"".join(morph for morph, _ in tagged(row)): tagged(row) for row in rows}
    words = WordList.from_counts(dict(zip(analyses, rows.values(), strict=True)))
    starts = [
        (1 + tag) * (at == 0)
        for word in words.spellings
        for morph, tag in analyses[word]
        for at in range(len(morph))
    ]
    at = Derivations(words, np.array(starts, np.uint8)).last_step(tagged(text))
    return " ".join([*text.split()[:at], "|", *text.split()[at:]])


REPLAYED = {f"re- {stem}{end}": 50 for stem in ("play", "load", "fill") for end in ("", " -ed")}


@pytest.mark.parametrize(
    ("expected", "others"),
    [
        ("un- fair | -ly", {"un- fair": 30, "fair -ly": 300}),
        ("un- | employ -ment", {"employ -ment": 30}),
        ("un- happi | -ness", {"un- happy": 30, "happi -ness": 300}),
        ("un- zipp | -ed", {"un- zip": 30, "zipp -ed": 300}),
        ("un- | luck -y", {"luck -y": 30}),
        ("straight forward | -ness", {"straight forward": 90, "forward -ness": 5}),
        ("school | teach -er", {"teach -er": 90}),
        ("re- | heat -ed", {"heat -ed": 90}),
        ("re- heat | -ed", {"heat -ed": 90} | REPLAYED),
        ("hope -less | -ness", {"lessness": 900}),
        ("kansa -n | edusta -ja", {"kansa -n": 90, "edusta -ja": 90}),
        ("un- | re- lock", {"unre": 900}),
    ],
)
def test_the_last_step_follows_the_evidence(expected, others):
    assert last_step(expected.replace("| ", ""), others) == expected


def test_every_tree_is_binary_and_no_affix_stands_without_a_stem(each_model):
    for word in [*list(english_counts(12_000))[::40], "un-re-do-ings", "a-" * 99]:
        for node in nodes_of(each_model.parse(word)):
            assert len(node.parts) in (0, 2)
            assert not node.parts or node.category == "STM"


def test_each_side_of_a_hyphen_is_a_word(english):
    assert bracketed(english().parse("Well-Working")) == "[[Well -] [Work ing]]"


def test_the_sample_gets_a_dictionary_s_trees(shipped):
    """Given its cuts, so that this tests the nesting. Always branching left scores 85%."""
    segmenter, right = shipped._segmenter, 0
    for line in SAMPLE:
        morphs = re.findall(r"\w+", line)
        word, cuts = segmenter.speller.read("".join(morphs)), tuple(accumulate(map(len, morphs)))
        leaves = list(map(mc.Morph, morphs, segmenter.categories(word, cuts[:-1])))
        right += bracketed(shipped._nester.tree(word, cuts[:-1], leaves)) == f"[{line}]"
    assert right > 0.9 * len(SAMPLE)


def test_most_of_the_sample_gets_those_trees_from_the_model_s_own_cuts(shipped):
    trees = [bracketed(shipped.parse(re.sub(r"\W", "", line))) for line in SAMPLE]
    right = sum(tree == f"[{line}]" for tree, line in zip(trees, SAMPLE, strict=True))
    assert right > 0.75 * len(SAMPLE)


def test_99_of_the_100_commonest_words_have_no_false_cut(shipped):
    trees = map(shipped.parse, english_counts(100))
    # `its` and the words with an apostrophe have two morphs.
    false_cuts = [t for t in trees if t.parts and t.text != "its" and "'" not in t.text]
    assert len(false_cuts) <= 1
