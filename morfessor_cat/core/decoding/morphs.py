"""The cutter of refined and annotated models: it chooses among a word's whole segmentations."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ..native.strings import Array, Strings, offsets_of
from ..native.tables import Header, Tables, require
from ..text.wordlist import WordList
from ._cutter import CutterKernel, KnownWords
from ._morphs import MorphKernel
from .alternatives import Cuts, best_morphs
from .cutter import Cutter, Piece, cuts_of, read_known, read_threshold
from .lattice import CHOSEN, MOST_PLACES, Lattice, Weighed
from .lexicon import Lexicon

MOST_WEIGHT_BITS = 19
SHORTEST_STEM = 5
"""In units, even syllables. A shorter word stands in many others by chance."""


@dataclass(frozen=True, eq=False)
class MorphCutter(Cutter):
    """A semi-Markov CRF: a segmentation's score is the sum of its morphs' scores."""

    lattice: Lattice = field(kw_only=True)
    """The candidate morphs of the known words, with the referee's scores."""
    weights: Array = field(kw_only=True)
    """On hashed features, to score other words' morphs as the known words' best paths teach."""
    untaught: Lattice | None = None
    """Where annotated words have changed `lattice`: what it was before."""
    shortest_stem: int = 0
    """A known word of so many units is cut inside an unseen word as it is alone. If 0, none is."""

    @classmethod
    def unfitted(cls, known: Array, lattice: Lattice) -> Self:
        bits = min(MOST_WEIGHT_BITS, (8 * len(lattice.places)).bit_length())
        weights = np.zeros((1 << bits, 2), np.int8)
        return cls(known, lattice=lattice, weights=weights, shortest_stem=SHORTEST_STEM)

    @classmethod
    def fitted(cls, words: WordList, known: Array, lattice: Lattice, seed: int) -> Self:
        cutter = cls.unfitted(known, lattice)
        # One pass, so that each word is met as an unseen one would be. A second does worse.
        order = np.random.default_rng(seed).permutation(len(known))
        kernel = cutter.kernel(cutter.known_words(words), None)
        return replace(cutter, weights=kernel.fit(order.astype(np.int32)))

    @property
    def gives_probabilities(self) -> bool:
        return True

    @property
    def takes_threshold(self) -> bool:
        return True

    @property
    def is_refereed(self) -> bool:
        return True

    def kernel(self, known: KnownWords, lexicon: Lexicon | None) -> MorphKernel:
        return MorphKernel(known, self)

    def follows_lexicon(self, kernel: CutterKernel, piece: Piece) -> bool:
        return False

    def alternatives(
        self, kernel: CutterKernel, lexicon: Lexicon, piece: Piece, count: int
    ) -> dict[Cuts, float]:
        assert isinstance(kernel, MorphKernel)
        scored, chosen = kernel.scored_morphs(*piece.arrays()), cuts_of(kernel.starts_of(*piece))
        # The odds of each cut are shifted to be even at the threshold.
        bonus = math.log(1 / (self.threshold or 0.5) - 1)
        found = best_morphs(scored, piece.allowed, chosen, bonus, count)
        first = {chosen: min(found.values(), default=0.0)}
        return first | found | first

    def known_probabilities(self, words: WordList) -> Array:
        return self._weighed(words).cut_probabilities

    def known_cuts(self, words: WordList) -> Array:
        return self._weighed(words).starts > 0

    def _weighed(self, words: WordList) -> Weighed:
        return self.lattice.weighed(self.known_strings(words), self.threshold)

    def untaught_lattice(
        self, words: WordList, starts: Array, lexicon: Lexicon, indices: Array
    ) -> Lattice:
        return self.untaught or self.lattice

    def write(self) -> tuple[Header, dict[str, Array]]:
        arrays = {"scorer.known": self.known, "scorer.weights": self.weights}
        for name, lattice in (("lattice", self.lattice), ("untaught", self.untaught)):
            if lattice:
                arrays |= {f"{name}.places": lattice.places, f"{name}.scores": lattice.scores}
        stems = {"shortest_stem": self.shortest_stem} if self.shortest_stem else {}
        return {"scorer": {"threshold": self.threshold, **stems}}, arrays

    @classmethod
    def read(cls, header: Header, tables: Tables, words: Strings) -> Self:
        known = read_known(tables, "scorer.known", words)
        offsets, rows = offsets_of(words.lengths[known]), tables.rows("scorer.weights")
        require(rows.bit_count() == 1, "weights")
        shortest_stem = header["scorer"].get("shortest_stem", 0)
        require(type(shortest_stem) is int and 0 <= shortest_stem <= MOST_PLACES, "shortest stem")
        is_taught = "untaught.places" in tables
        return cls(
            known,
            read_threshold(header["scorer"]),
            lattice=_read_lattice(tables, "lattice", offsets),
            weights=tables.get("scorer.weights", np.int8, (rows, 2), -127, 127),
            untaught=_read_lattice(tables, "untaught", offsets) if is_taught else None,
            shortest_stem=shortest_stem,
        )


def _read_lattice(tables: Tables, name: str, offsets: Array) -> Lattice:
    places = tables.get(f"{name}.places", np.uint8, (offsets[-1],), 0, CHOSEN)
    counts = np.add.reduceat(places > 0, offsets[:-1], dtype=np.int64)
    require((places[offsets[:-1]] == CHOSEN).all() and counts.max() <= MOST_PLACES, "places")
    morphs = np.sum(counts * (counts + 1) // 2)
    return Lattice(places, tables.get(f"{name}.scores", np.int8, (morphs,), -127, 127))
