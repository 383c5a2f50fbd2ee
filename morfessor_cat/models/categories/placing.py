"""Categories for cuts that were decided elsewhere, from where each morph stands in its words.

Every word has a head, its likeliest stem. A prefix is a short morph that mostly comes before the
head, and a suffix one that mostly comes after it. Perplexity cannot tell that much: the first
part of many compounds has as varied neighbours as a prefix.
"""

from __future__ import annotations

import numpy as np

from ...core.decoding.hierarchy import NON, PRE, STM, SUF
from ...core.native.strings import Array
from . import _tagging
from .corpus import Corpus
from .hmm import ALLOWED
from .usage import STEM_LETTERS

# The log odds of an affix against a stem are a sum with these weights.
_PLACE, _VOTES, _PER_LETTER, _BIAS = 3.0, 0.5, -1.5, 1.0
_LONG = 7
"""Letters. More of them say no more against an affix."""


def tags_by_place(corpus: Corpus, categories: Array) -> Array:
    """A tag for each token. `categories` holds a vote for each unit, or NON where there is none."""
    ids, lengths = corpus.ids, corpus.morphs.lengths
    firsts = np.cumsum(lengths[ids]) - lengths[ids]
    votes = [
        np.add.reduceat(categories == tag, firsts, dtype=np.uint8) / lengths[ids]
        for tag in (PRE, STM, SUF)
    ]
    usual = np.stack([np.bincount(ids, shares) for shares in votes], axis=1) + 0.1
    usual /= usual.sum(axis=1, keepdims=True)

    # At first the head is a rare morph with votes for a stem, and then one that is often a head.
    stemlike, uses = (votes[STM] + 0.2) * usual[ids, STM], np.bincount(ids)
    places = _places(corpus, stemlike / np.sqrt(uses)[ids])
    places = _places(corpus, stemlike * (places[:, STM] / (uses + 1))[ids])

    letters = np.minimum(lengths * corpus.words.letters_per_unit, _LONG)[:, None] - STEM_LETTERS
    # A long morph on both sides of heads is part of compounds, but a short one is two affixes.
    against = places[:, [STM]] + places[:, ::-1] / (1 + np.exp(-2 * letters))
    costs = np.full((len(lengths), 4), np.inf)
    costs[:, :NON] = -(
        _PLACE * np.log(places / against)
        + _VOTES * np.log(usual / usual[:, [STM]])
        + _PER_LETTER * letters
        + _BIAS
    )
    costs[:, STM] = 0
    transitions = np.where(ALLOWED, 0, np.inf)  # which leaves no word without a stem
    transitions[[STM, SUF, SUF], [PRE, PRE, STM]] = 1
    return _tagging.best_tags(ids, corpus.offsets, costs, transitions)


def _places(corpus: Corpus, appeal: Array) -> Array:
    """How often, plus a half, each morph is before, at and after its word's most appealing one."""
    firsts, sizes = corpus.offsets[:-1], np.diff(corpus.offsets)
    tokens = np.arange(len(appeal))
    is_best = appeal == np.repeat(np.maximum.reduceat(appeal, firsts), sizes)
    heads = np.minimum.reduceat(np.where(is_best, tokens, len(tokens)), firsts)
    places = STM + np.sign(tokens - np.repeat(heads, sizes))
    counts = np.bincount(corpus.ids * 3 + places, minlength=3 * len(corpus.morphs))
    return counts.reshape(-1, 3) + 0.5
