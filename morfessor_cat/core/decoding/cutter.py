"""What decides a word's cuts. A model is a lexicon and one `Cutter`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from ..native.strings import Array, Strings, offsets_of
from ..native.tables import Header, Tables, require
from ..text.wordlist import WordList
from ._cutter import CutterKernel, KnownWords
from .alternatives import Cuts, best_paths
from .lattice import Lattice, lattice_of_gaps
from .lexicon import Lexicon


class Piece(NamedTuple):
    """A word, or what lies between the separators in one."""

    units: list[int]
    allowed: bytes
    """NO_CUT, FREE or CUT before each unit."""

    def arrays(self) -> tuple[Array, Array]:
        return np.array(self.units, np.int32), np.frombuffer(self.allowed, np.uint8)


@dataclass(frozen=True, eq=False)
class Cutter:
    """The plainest cutter: it takes the lexicon's best path, and so holds nothing of its own.

    The others derive from it. Wherever a method takes `words`, they are the training words.
    """

    known: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    """The indices of the training words that it looks up."""
    threshold: float | None = None
    """The probability at which it cuts. None leaves each word to its best segmentation."""

    @property
    def gives_probabilities(self) -> bool:
        """Whether it has a probability for a cut at each gap."""
        return False

    @property
    def takes_threshold(self) -> bool:
        return False

    @property
    def is_refereed(self) -> bool:
        """Whether its probabilities stem from the referee, and so are well calibrated."""
        return False

    @property
    def keeps_lexicon(self) -> bool:
        """Whether the lexicon must stay as it is when the threshold changes."""
        return False

    @property
    def is_closed(self) -> bool:
        """Whether it writes every word in the morphs of the lexicon."""
        return False

    @property
    def chosen(self) -> dict[str, float]:
        """The settings whose values it chose, to be shown with the model's."""
        return {}

    def with_threshold(self, threshold: float | None) -> Self:
        return replace(self, threshold=threshold)

    def kernel(self, known: KnownWords, lexicon: Lexicon | None) -> CutterKernel:
        """The compiled object that gives any word's cuts, and their probabilities."""
        return CutterKernel(known, lexicon)

    def follows_lexicon(self, kernel: CutterKernel, piece: Piece) -> bool:
        """Whether the piece is cut by the lexicon's best path alone."""
        return True

    def alternatives(
        self, kernel: CutterKernel, lexicon: Lexicon, piece: Piece, count: int
    ) -> dict[Cuts, float]:
        """The n-best: the cheapest cuts with their costs. The first are the kernel's own."""
        return chosen_first(kernel, piece, best_paths(lexicon, *piece.arrays(), count))

    def known_probabilities(self, words: WordList) -> Array:
        """Of a cut before each unit of the known words."""
        return np.zeros(0)

    def known_cuts(self, words: WordList) -> Array:
        """Whether a morph begins at each unit of the known words."""
        return self.known_probabilities(words) >= (self.threshold or 0.5)

    def untaught_lattice(
        self, words: WordList, starts: Array, lexicon: Lexicon, indices: Array
    ) -> Lattice:
        """The candidate morphs of some words, as they were before any annotation.

        The indices are `known`, if there are known words.
        """
        strings = words.strings.take(indices)
        kernel = self.kernel(self.known_words(words, starts), lexicon)
        is_cut = kernel.starts(strings.units, strings.offsets, words.cuttable(strings)) > 0
        shares = self.known_probabilities(words) if len(self.known) else is_cut
        # Halfway to the model's own cuts, so that those are the likeliest.
        return lattice_of_gaps(strings, 0.49 * shares + 0.51 * is_cut)

    def write(self) -> tuple[Header, dict[str, Array]]:
        """Its part of the model file. A cutter that writes something has a `read` to match."""
        return {}, {}

    def of_known(self, words: WordList, values: Array) -> Array:
        """The part that the known words have of an array along the training words' units."""
        if len(self.known) == len(words):
            return values
        return values[words.strings.positions(self.known)]

    def known_strings(self, words: WordList) -> Strings:
        lengths = words.strings.lengths[self.known]
        return Strings(self.of_known(words, words.strings.units), offsets_of(lengths))

    def known_words(self, words: WordList, starts: Array | None = None) -> KnownWords:
        """The table in which a kernel looks words up. `starts` is what training ended with."""
        counts = words.counts[self.known]
        # 1 for the rarer half of the words, and one more for each quartering of the rest.
        ranks = np.searchsorted(-counts, -counts, side="right")
        levels = 1 + np.minimum(np.frexp(len(counts) // np.maximum(ranks, 1))[1] // 2, 4)
        own = None if starts is None else self.of_known(words, starts)
        return KnownWords(
            self.known_strings(words), levels.astype(np.uint8), own, len(words.alphabet)
        )


def cuts_of(starts: bytes) -> Cuts:
    return tuple(at for at, start in enumerate(starts) if start and at)


def chosen_first(kernel: CutterKernel, piece: Piece, found: dict[Cuts, float]) -> dict[Cuts, float]:
    """With the kernel's own cuts in front, in case of a tie."""
    return {cuts_of(kernel.starts_of(*piece)): min(found.values(), default=0.0)} | found


def read_known(tables: Tables, name: str, words: Strings) -> Array:
    known = tables.get(name, np.int64, None, 0, len(words) - 1)
    require((np.diff(known) > 0).all(), "known words")
    return known


def read_threshold(header: Header) -> float | None:
    threshold = header["threshold"]
    require(threshold is None or 0 < threshold < 1, "threshold")
    return threshold
