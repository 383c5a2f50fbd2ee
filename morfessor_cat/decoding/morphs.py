"""A refined model's scorer, as data: it chooses among the whole segmentations of a word."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..native.strings import Array
from ..text.wordlist import WordList
from ._morphs import MorphKernel
from .gaps import GapScorer, KnownWords
from .lattice import Lattice, Weighed

MOST_WEIGHT_BITS = 19


@dataclass(frozen=True, eq=False)
class MorphScorer(KnownWords):
    """The known words' morphs have the referee's scores. Other words' are scored by weights on
    hashed features, which are learned from the known words' best segmentations."""

    lattice: Lattice = field(kw_only=True)
    weights: Array = field(kw_only=True)
    threshold: float | None = None
    """None leaves each word to its likeliest segmentation."""
    untaught: Lattice | None = None
    """Where annotated words have changed `lattice`: what it was before."""

    is_refined = True
    corrections = None

    @classmethod
    def fitted(cls, words: WordList, known: Array, lattice: Lattice, seed: int) -> MorphScorer:
        bits = min(MOST_WEIGHT_BITS, (8 * len(lattice.places)).bit_length())
        scorer = cls(known, lattice=lattice, weights=np.zeros((1 << bits, 2), np.int8))
        # One pass, so that each word is met as an unseen one would be. A second does worse.
        order = np.random.default_rng(seed).permutation(len(known))
        return replace(scorer, weights=scorer.kernel(words).fit(order.astype(np.int32)))

    @property
    def final_threshold(self) -> float | None:
        return self.threshold

    def with_threshold(self, threshold: float | None) -> MorphScorer:
        return replace(self, threshold=threshold)

    def weighed(self, words: WordList) -> Weighed:
        """The cuts and the probabilities of the known words."""
        return self.lattice.weighed(self.known_strings(words), self.threshold)

    def known_cuts(self, words: WordList) -> Array:
        return self.weighed(words).starts > 0

    def kernel(self, words: WordList) -> MorphKernel:
        no_shares = np.zeros(len(self.lattice.places), np.uint8)
        return MorphKernel(GapScorer(self.known, no_shares).kernel(words), self)


Scorer = GapScorer | MorphScorer
