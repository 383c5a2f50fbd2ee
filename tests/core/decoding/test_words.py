"""What holds for any word, under every kind of model."""

import random
import unicodedata
from collections import Counter
from itertools import accumulate, pairwise

import pytest
import regex
from helpers import english_counts, made_up_language, tagged
from hypothesis import given
from hypothesis import strategies as st

import morfessor_cat as mc
from morfessor_cat.settings import KINDS

PIECES = [
    "un",
    "re",
    "walk",
    "ing",
    "ed",
    "s",
    "e",
    "q",
    "-",
    "'",
    "İ",
    "ß",
    "\u0301",
    "7",
    "👩‍👩‍👧",
    "कि",
    "/",
]
WORDS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join) | st.text(max_size=12)
FORBIDDEN = {("#", "SUF"), ("PRE", "SUF"), ("PRE", "#")}


def assert_sound(model, word):
    morphs = model.segment(word)
    assert "".join(morphs) == word
    assert all(morphs)
    assert set(accumulate(map(len, morphs))) <= set(
        accumulate(map(len, regex.findall(r"\X", word)))
    )
    if word:
        leaves = tagged(model, word)
        assert [morph for morph, _ in leaves] == morphs
        assert {category for _, category in leaves} <= {"PRE", "STM", "SUF"}
        assert not FORBIDDEN & set(pairwise(["#", *(category for _, category in leaves), "#"]))


@given(word=WORDS)
def test_morphs_spell_any_word_with_allowed_tags_and_whole_clusters(each_model, word):
    assert_sound(each_model, word)
    assert all("".join(morphs) == word for morphs, _ in each_model.nbest(word, 2))
    assert "".join(each_model.sample(word, 0)) == word


def test_the_same_holds_for_real_words(each_model):
    for word in list(english_counts(12_000))[::15]:
        assert_sound(each_model, word)


def score_alike(model, one, other):
    """A refined model's scores are rounded, so two segmentations may truly tie."""
    segmenter = model._segmenter
    kernel = segmenter.decoder.kernel
    if not hasattr(kernel, "scored_morphs"):
        return False
    piece = segmenter.speller.read("".join(one)).parts[0].piece
    scores = {(start, end): score for start, end, score in kernel.scored_morphs(*piece.arrays())}
    paths = (pairwise(accumulate(map(len, morphs), initial=0)) for morphs in (one, other))
    return len({sum(map(scores.get, path)) for path in paths}) == 1


def test_the_nbest_search_finds_the_segmentation_by_itself(each_model):
    """`nbest` puts that of `segment` first in any case, but then in a tie with the search's own."""
    words = [word for word in list(english_counts(12_000))[::60] if len(word) > 4]
    ties = []
    for word in words:
        (first, share), *others = each_model.nbest(word, 3)
        assert first == each_model.segment(word)
        if others and share <= others[0][1] and not score_alike(each_model, first, others[0][0]):
            ties.append(word)
    assert not ties


@pytest.mark.parametrize("kind", ["cat-ml", "cat-map", "adaptor"])
def test_an_unseen_stem_stays_in_one_piece(kind, english):
    assert tagged(english(kind), "zvolkuping") == [("zvolkup", "STM"), ("ing", "SUF")]


def test_case_and_unicode_form_shift_no_cut():
    def accented(text):
        return text.replace("a", "ä").replace("s", "ß")

    language = {accented(w): [accented(m) for m, _ in t] for w, t in made_up_language().items()}
    model = mc.train(dict.fromkeys(language, 1))
    for respell in (
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: text.replace("i", "İ").replace("ß", "ẞ").upper(),
    ):
        for word in list(language)[::10]:
            assert model.segment(respell(word)) == list(map(respell, model.segment(word)))


def test_keep_case_tells_capitals_apart():
    counts = {"Walk": 1, "walk": 1}
    assert [entry.morph for entry in mc.train(counts).lexicon()] == ["walk"]
    spelled = "".join(entry.morph for entry in mc.train(counts, keep_case=True).lexicon())
    assert "W" in spelled


@pytest.mark.parametrize("kind", KINDS)
def test_whole_clusters_are_not_cut_even_where_a_suffix_begins_with_a_sign(kind):
    generator = random.Random(0)
    stems = ["".join(generator.choices("कखगचजटतदनपबमयरलवसह", k=3)) for _ in range(120)]
    model = mc.train(
        {s + e: 1 for s in stems for e in ("", "ों", "ाना", "ता")}, kind, whole_clusters=True
    )
    assert not any(unicodedata.category(entry.morph[0])[0] == "M" for entry in model.lexicon())
    assert_sound(model, stems[0] + "ाना")


def test_text_can_be_cut_between_clusters_only(write):
    model = mc.load(write("1 किताब/STM + ों/SUF\n1 किताब/STM + घर/STM\n"))
    assert model.segment_text("किताबों किताबघर") == "किताब@@ ों किताब@@ घर"
    assert model.segment_text("किताबों किताबघर", whole_clusters=True) == "किताबों किताब@@ घर"


@pytest.mark.parametrize("kind", KINDS)
def test_forced_and_forbidden_splits(kind, language):
    quick = {"sweeps": 10} if kind == "adaptor" else {}
    model = mc.train(dict.fromkeys(language, 1), kind, forcesplit="-k", nosplit_re=".i", **quick)
    for word in [*list(language)[::5], "bak-dokiq"]:
        morphs = model.segment(word)
        assert all(morph in "-k" or not set(morph) & set("-k") for morph in morphs)
        assert all(after[0] != "i" or before == "k" for before, after in pairwise(morphs))
        assert model.segment_text(word) == "@@ ".join(morphs)


def test_samples_are_seeded_and_follow_the_nbest_probabilities(each_model):
    word = max(
        ("reformers", "restated", "internationals", "mentioned", "presenters"),
        key=lambda word: each_model.nbest(word, 2)[1][1],
    )
    generator = random.Random(1)
    drawn = Counter(tuple(each_model.sample(word, generator)) for _ in range(4000))
    for morphs, share in each_model.nbest(word, 3):
        assert drawn[tuple(morphs)] / 4000 == pytest.approx(share, abs=0.025)
    hot = [[each_model.sample(word, seed, temperature=9) for seed in range(40)] for _ in range(2)]
    assert hot[0] == hot[1]
    assert len(set(map(tuple, hot[0]))) > 5


def test_stems_and_the_spelling_of_trees(english):
    assert english().stems("well-walked") == ["well", "walk"]
    assert str(english().parse("Walked")) == "[Walk/STM ed/SUF]"
