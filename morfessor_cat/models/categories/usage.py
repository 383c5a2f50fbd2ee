"""From how a morph is used to what it is (section 3.5.3), with thresholds set by the data."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass

import numpy as np

from ...core.decoding.hierarchy import NON
from ...core.lexicon.uses import shortest_context
from ...core.native.strings import Array
from . import _tagging
from .corpus import Corpus

STEM_LETTERS = 3.0
"""The length at which a morph is as likely a stem as not."""
AFFIX_SHARE = 0.2
"""The perplexity threshold, as a share of the mean perplexity."""
LOWEST_THRESHOLD = 3.0


@dataclass(frozen=True)
class Sigmoids:
    """The parameters of equations 16 to 19. Lengths are in units."""

    perplexity_threshold: float
    perplexity_slope: float
    length_threshold: float
    length_slope: float
    exponent: float
    shortest_context: int

    @classmethod
    def choose(
        cls,
        corpus: Corpus,
        perplexity_threshold: float | None = None,
        length_threshold: float | None = None,
        exponent: float = 2.0,
        corpus_weight: float = 1.0,
    ) -> Sigmoids:
        """Fill in the thresholds that are not given, from a first segmentation."""
        # A low weight asks for short morphs. If the lengths did not shrink with them, all would
        # be non-morphemes, which merge into whole words again.
        scale, shrink = corpus.words.letters_per_unit, min(1.0, corpus_weight)
        context = math.ceil(shrink * shortest_context(corpus.words))
        if perplexity_threshold is None:
            # The mean over tokens is ruled by the commonest affixes, so it follows both the
            # size of the list and how freely the language combines its morphs.
            typical = perplexities(corpus, context).max(axis=1)[corpus.ids].mean()
            perplexity_threshold = max(LOWEST_THRESHOLD, round(float(typical) * AFFIX_SHARE, 1))
        return cls(
            perplexity_threshold=perplexity_threshold,
            perplexity_slope=10 / perplexity_threshold,
            length_threshold=length_threshold or max(0.01, round(shrink * STEM_LETTERS / scale, 2)),
            length_slope=2 * scale,
            exponent=exponent,
            shortest_context=context,
        )


def perplexities(corpus: Corpus, shortest: int) -> Array:
    """Left and right, over word types, and over neighbours of `shortest` units or more."""
    counted = (corpus.morphs.lengths >= shortest).astype(np.uint8)
    return _tagging.perplexities(corpus.ids, corpus.offsets, counted)


def category_probabilities(corpus: Corpus, sides: Array, sigmoids: Sigmoids) -> Array:
    """P(category | morph), within what each morph's parts allow."""
    probabilities = _tagging.categories_given_usage(sides, corpus.morphs.lengths, asdict(sigmoids))
    probabilities *= corpus.hierarchy.allowed_tags()
    if sigmoids.length_threshold <= 1:  # no morph is too short for a stem
        probabilities[:, NON] = 0
    return probabilities / probabilities.sum(axis=1, keepdims=True)
