"""Categories for given cuts."""

import numpy as np
import pytest
from helpers import made_up_stems, random_starts, random_words

from morfessor_cat.core.decoding.hierarchy import CATEGORIES, NON, STM
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.training.finishing import estimate_from_cuts


def tags_of(analyses, vote):
    """The categories that each word's morphs get when every unit has the same vote."""
    words = WordList.from_counts({"".join(morphs): 1 for morphs in analyses})
    morphs = {"".join(morphs): morphs for morphs in analyses}
    starts = np.array([i == 0 for w in words.spellings for m in morphs[w] for i in range(len(m))])
    opened = estimate_from_cuts(words, starts, np.full(len(starts), vote, np.uint8)).corpus.opened()
    tags = iter(opened[starts] - 1)
    return {w: " ".join(CATEGORIES[next(tags)] for _ in morphs[w]) for w in words.spellings}


@pytest.mark.parametrize("vote", [NON, STM])
def test_affixes_and_the_parts_of_compounds_are_told_apart_without_useful_votes(vote):
    stems = made_up_stems(60)
    shapes = {
        "{}": "STM",
        "{} er": "STM SUF",
        "{} ish": "STM SUF",
        "er {}": "PRE STM",
        "zu {} ish er": "PRE STM SUF SUF",
    }
    expected = {shape.format(stem): tags for shape, tags in shapes.items() for stem in stems}
    # `woodwork` has as many different neighbours as an affix.
    expected |= {f"woodwork {stem}": "STM STM" for stem in stems[:20]}
    expected |= {f"{stem} er woodwork": "STM SUF STM" for stem in stems[:20]}
    expected |= {shape.format("woodwork"): tags for shape, tags in shapes.items()}
    found = tags_of([word.split() for word in expected], vote)
    assert found == {word.replace(" ", ""): tags for word, tags in expected.items()}


def test_any_cuts_are_kept_and_every_word_has_a_stem():
    runs = 0
    for seed in range(10):
        words = random_words(seed, count=300, longest=9)
        starts = random_starts(words, seed, share=0.9)
        votes = np.random.default_rng(seed).integers(4, size=len(starts), dtype=np.uint8)
        estimate = estimate_from_cuts(words, starts, votes)
        opened = estimate.corpus.opened()
        assert ((opened > 0) == (starts > 0)).all()
        assert np.add.reduceat(opened == 1 + STM, words.strings.offsets[:-1]).all()
        assert 1 + NON not in opened
        runs += estimate.corpus.hierarchy.structured.sum()
    assert runs
