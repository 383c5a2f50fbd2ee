"""The cutter that judges each gap of a word by itself.

It serves the adaptor models that are not refined, and tagged segmentations from other programs.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ..native.strings import Array, Strings
from ..native.tables import Header, Tables, require
from ..text.wordlist import WordList
from ._cutter import CutterKernel, KnownWords
from ._gaps import UNANIMOUS, GapKernel
from .alternatives import CUT, NO_CUT, Cuts, best_independent_cuts
from .cutter import Cutter, Piece, chosen_first, read_known, read_threshold
from .lexicon import Lexicon

EPOCHS = 2
LEXICON_SHARE = 0.15


@dataclass(frozen=True, eq=False)
class GapCutter(Cutter):
    """Gives each gap a *share*, the probability of a cut there, and cuts at a threshold."""

    threshold: float | None = 0.5
    shares: Array = field(kw_only=True)
    """Along the units of the known words, from 0 to UNANIMOUS."""
    weights: Array = field(default_factory=lambda: np.zeros(0, np.int8))
    """Of a logistic regression that foretells the shares of other words."""
    lexicon_share: float = 1.0
    """The part that the lexicon's best path has in those."""

    @classmethod
    def fitted(cls, words: WordList, known: Array, probabilities: Array, seed: int) -> Self:
        """With weights for other words, learned from the probabilities of the known ones."""
        cutter = cls(known, shares=np.rint(probabilities * UNANIMOUS).astype(np.uint8))
        random = np.random.default_rng(seed)
        order = np.concatenate([random.permutation(len(known)) for _ in range(EPOCHS)])
        bits = min(20, (8 * len(probabilities)).bit_length())
        weights = cutter.kernel(cutter.known_words(words), None).fit(order.astype(np.int32), bits)
        return replace(cutter, weights=weights, lexicon_share=LEXICON_SHARE)

    @property
    def gives_probabilities(self) -> bool:
        return True

    @property
    def takes_threshold(self) -> bool:
        return len(self.weights) > 0

    @property
    def chosen(self) -> dict[str, float]:
        return {"cut_threshold": float(self.threshold or 0.5)}

    def with_threshold(self, threshold: float | None) -> Self:
        threshold = threshold or usual_threshold(self.shares / UNANIMOUS, len(self.known))
        return replace(self, threshold=threshold)

    def kernel(self, known: KnownWords, lexicon: Lexicon | None) -> GapKernel:
        return GapKernel(known, lexicon, self)

    def follows_lexicon(self, kernel: CutterKernel, piece: Piece) -> bool:
        return not (len(self.weights) or kernel.is_known(*piece))

    def alternatives(
        self, kernel: CutterKernel, lexicon: Lexicon, piece: Piece, count: int
    ) -> dict[Cuts, float]:
        if self.follows_lexicon(kernel, piece):
            return super().alternatives(kernel, lexicon, piece, count)
        found = cuts_around(kernel.shares_of(*piece), self.threshold or 0.5, piece, count)
        return chosen_first(kernel, piece, found)

    def known_probabilities(self, words: WordList) -> Array:
        return self.shares / UNANIMOUS

    def write(self) -> tuple[Header, dict[str, Array]]:
        header = {
            "lexicon_share": self.lexicon_share,
            "threshold": self.threshold,
            "is_refined": self.is_refereed,
        }
        names = ("known", "shares", "weights")
        return {"gaps": header}, {f"gaps.{name}": getattr(self, name) for name in names}

    @classmethod
    def read(cls, header: Header, tables: Tables, words: Strings) -> Self:
        known = read_known(tables, "gaps.known", words)
        shares = tables.get("gaps.shares", np.uint8, (words.lengths[known].sum(),), 0, UNANIMOUS)
        weights = tables.get("gaps.weights", np.int8, None, -127, 127)
        lexicon_share = float(header["gaps"]["lexicon_share"])
        require(len(weights).bit_count() <= 1, "gap weights")
        require(0 <= lexicon_share <= 1, "lexicon share")
        cutter = cls(known, read_threshold(header["gaps"]), weights, lexicon_share, shares=shares)
        require(cutter.threshold or cutter.is_refereed, "threshold")
        return cutter


def usual_threshold(shares: Array, word_count: int) -> float:
    """The more cuts words have, the less one more spoils them, and the more runs disagree."""
    cuts_per_word = shares.sum() / word_count - 1
    return round(float(np.clip(0.4 / max(cuts_per_word, 0.1), 0.2, 0.5)), 2)


def cuts_around(shares: Array, threshold: float, piece: Piece, count: int) -> dict[Cuts, float]:
    """Alternatives to cutting at a threshold: the odds are shifted to be even there."""
    # Even a cut that no sample made is not impossible.
    margin = min(0.01, threshold / 2, (1 - threshold) / 2)
    clipped = np.clip(shares, margin, 1 - margin)
    odds = np.log(clipped / (1 - clipped) * (1 - threshold) / threshold)
    odds[piece.arrays()[1] == CUT] = np.inf
    odds[piece.arrays()[1] == NO_CUT] = odds[0] = -np.inf
    return best_independent_cuts(odds, count)
