"""The ways to start a run of the sampler.

A run seldom leaves the kind of analysis that it starts in, so runs that start apart make different
mistakes. That, more than their length, is what a pool of them is worth.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core.decoding.hierarchy import PRE, STM, SUF
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ._sampler import LONGEST_WORD

SCATTERED_CUTS = 0.3
"""For each letter."""
WORDS_IN_A_PART = 6_500


@dataclass(frozen=True)
class Recipe:
    """A stem's weight is multiplied by a sigmoid of its length in letters, unless the slope is 0.

    The start is a "guide" segmentation, that with each word's last letter as an "ending", "whole"
    words as stems, "scattered" cuts, or "cold".
    """

    grammar: str
    start: str = "cold"
    stem_letters: float = 0
    slope: float = 0
    in_parts: bool = False
    """A sampler with no starting segmentation locks in one random analysis of each affix. Runs over
    parts of the list give many such analyses in the same time, and the referee weighs them."""

    def parts(self, size: int, random: np.random.Generator) -> list[Array]:
        """The indices of the words of each run."""
        count = round(size / WORDS_IN_A_PART) if self.in_parts else 1
        if count < 2:
            return [np.arange(size)]
        return [np.sort(part) for part in np.array_split(random.permutation(size), count)]

    @property
    def is_guided(self) -> bool:
        return self.start in ("guide", "ending")

    def first_starts(
        self, words: WordList, guide: Array | None, random: np.random.Generator
    ) -> Array | None:
        if self.start == "whole":
            return words.strings.whole() * (1 + STM)
        if self.start == "scattered":
            chance = SCATTERED_CUTS * words.letters_per_unit
            return _around_longest(words, random.random(len(words.strings.units)) < chance)
        if self.start == "ending" and guide is not None:
            return _with_endings(words, guide, self.stem_letters)
        return guide

    def stem_weights(self, letters_per_unit: float) -> Array:
        letters = np.arange(LONGEST_WORD + 1) * letters_per_unit
        if not self.slope:
            return np.ones(len(letters))
        return 1 / (1 + np.exp(-self.slope * (letters - self.stem_letters)))


CAREFUL = Recipe("default", "whole", stem_letters=3, slope=2)
POOL = (
    Recipe("default", "guide", stem_letters=3, slope=2),  # first, for the soundest categories
    CAREFUL,
    Recipe("PrStSu+SM", "cold", stem_letters=2, slope=2),
    Recipe("PrStSu+SM", "cold", stem_letters=5, slope=1),
)
REFEREED_POOL = (
    *(replace(recipe, in_parts=recipe.start == "cold") for recipe in POOL),
    # A cold run finds one-letter endings, such as Zulu's final vowel, only by luck.
    Recipe("default", "ending", stem_letters=3, slope=2),
    Recipe("default", "scattered", stem_letters=3, slope=2),
)
QUICK_POOL = tuple(REFEREED_POOL[number] for number in (0, 3, 4, 5))
"""The four of those whose pooled votes are best."""


def _with_endings(words: WordList, starts: Array, fewest_letters: float) -> Array:
    positions, ends = np.flatnonzero(starts), words.strings.offsets[1:]
    lengths = ends - positions[np.searchsorted(positions, ends) - 1]
    starts = starts.copy()
    starts[ends[(lengths > 1) & (lengths * words.letters_per_unit >= fewest_letters)] - 1] = 1 + SUF
    return starts


def _around_longest(words: WordList, cuts: Array) -> Array:
    """Tagged `starts` in which each word's longest morph is its stem."""
    starts = words.strings.whole()
    positions = np.flatnonzero(starts | cuts)
    is_first = starts[positions] > 0
    owners = np.cumsum(is_first) - 1
    merits = np.diff(positions, append=len(starts)) * len(starts) - positions  # ties go left
    best = np.maximum.reduceat(merits, np.flatnonzero(is_first))
    stems = positions[merits == best[owners]][owners]
    starts[positions] = 1 + np.select([positions < stems, positions > stems], [PRE, SUF], STM)
    return starts
