"""The cutter of a model whose lexicon is a closed set of morphs."""

from __future__ import annotations

from dataclasses import dataclass

from ..native.strings import Array
from ..native.tables import Header
from ..text.wordlist import WordList
from ._cutter import CutterKernel
from .alternatives import Cuts, best_paths
from .cutter import Cutter, Piece, chosen_first
from .lattice import Lattice
from .lexicon import Lexicon

OUTSIDE_COST = 1e4
"""Of each letter of a morph outside the lexicon. No path through the lexicon costs this much."""


@dataclass(frozen=True, eq=False)
class ClosedCutter(Cutter):
    """Looks the training words up, and cuts the others by Viterbi over the lexicon."""

    @property
    def is_closed(self) -> bool:
        return True

    def follows_lexicon(self, kernel: CutterKernel, piece: Piece) -> bool:
        return not kernel.is_known(*piece)

    def alternatives(
        self, kernel: CutterKernel, lexicon: Lexicon, piece: Piece, count: int
    ) -> dict[Cuts, float]:
        """Only those that leave the lexicon no more often than the best one must."""
        found = best_paths(lexicon, *piece.arrays(), count)
        limit = min(found.values()) + OUTSIDE_COST / 2
        return chosen_first(kernel, piece, {c: cost for c, cost in found.items() if cost < limit})

    def untaught_lattice(
        self, words: WordList, starts: Array, lexicon: Lexicon, indices: Array
    ) -> Lattice:
        return Cutter().untaught_lattice(words, starts, lexicon, indices)

    def write(self) -> tuple[Header, dict[str, Array]]:
        return {"closed": True}, {}
