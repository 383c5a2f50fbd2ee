"""Decodes pieces: words, or what lies between the separators in them."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..native.strings import Array, Strings
from ..text.wordlist import WordList
from . import alternatives
from ._gaps import threshold_for
from ._words import WordSplitter
from .alternatives import CUT, FREE, NO_CUT, Cuts
from .gaps import GapScorer
from .hierarchy import NON, STM
from .lexicon import Hmm, Lexicon
from .morphs import Scorer

UNTAGGED = 1 + NON
"""In the splitter's `starts`, a cut that the lexicon has yet to give a category."""

CANDIDATES = 32
"""How many segmentations share a word's probability, unless more are asked for."""


class Piece(NamedTuple):
    units: list[int]
    allowed: bytes

    def arrays(self) -> tuple[Array, Array]:
        return np.array(self.units, np.int32), np.frombuffer(self.allowed, np.uint8)


class Decoder:
    """A lexicon, and perhaps a gap scorer. `starts` is the segmentation of the training words."""

    def __init__(
        self,
        lexicon: Lexicon,
        gaps: Scorer | None,
        words: WordList,
        starts: Array,
        plain_unit: Callable[[str], int],
    ) -> None:
        self.lexicon, self.gives_cut_probabilities = lexicon, gaps is not None
        self.gaps = gaps = gaps or GapScorer()
        self.splitter = WordSplitter(
            lexicon, gaps.kernel(words), gaps.of_known(words, starts), plain_unit
        )

    def starts(self, words: Strings, cuttable: Array) -> Array:
        """The cuts of many pieces, with the tags that the lexicon gives them."""
        starts = self.splitter.starts(words.units, words.offsets, cuttable)
        untagged = np.flatnonzero(starts[words.offsets[:-1]] == UNTAGGED)
        if len(untagged):
            rest, positions = words.take(untagged), words.positions(untagged)
            given = np.where(starts[positions] > 0, CUT, NO_CUT).astype(np.uint8)
            tagged = self.lexicon.tagging.viterbi.decode(rest.units, rest.offsets, given)[0]
            starts[positions] = np.where(tagged == 1 + NON, 1 + STM, tagged)
        return starts

    def cuts(self, piece: Piece) -> Cuts:
        return _cuts_of(self.splitter.starts_of(*piece))

    def categories(self, piece: Piece, cuts: Cuts) -> list[int]:
        """The category of each morph between the cuts, which need not be the decoder's own."""
        starts = self.splitter.starts_of(*piece)
        if UNTAGGED in starts or _cuts_of(starts) != cuts:
            starts = bytes(self._path(self.lexicon.tagging, piece, cuts, CUT)[0])
        return [STM if start == 1 + NON else start - 1 for start in starts if start]

    def cost(self, piece: Piece, cuts: Cuts) -> float:
        """Minus the log probability of the word, on its best path that cuts nowhere else."""
        return self._path(self.lexicon.cutting, piece, self._openings(piece, cuts), FREE)[2]

    def brackets(self, piece: Piece, cuts: Cuts) -> dict[tuple[int, int], int]:
        """The spans and categories of the lexicon's structured morphs in a piece."""
        hierarchy = self.lexicon.hierarchy
        starts, entries, _ = self._path(self.lexicon.cutting, piece, cuts, FREE)
        pending = [
            (at, int(entries[at]), int(starts[at]) - 1) for at in np.flatnonzero(starts).tolist()
        ]
        brackets = {}
        while pending:
            start, entry, tag = pending.pop()
            if entry >= 0 and hierarchy.opens_as[entry] == tag:
                (left, right), tags = (
                    hierarchy.parts[entry].tolist(),
                    hierarchy.part_tags[entry].tolist(),
                )
                middle = start + int(hierarchy.morphs.lengths[left])
                if middle in cuts:
                    brackets[start, start + int(hierarchy.morphs.lengths[entry])] = tag
                    pending += [(start, left, tags[0]), (middle, right, tags[1])]
        return brackets

    def cut_probabilities(self, piece: Piece) -> Array:
        """For each unit, the probability that a morph begins there."""
        return self.splitter.shares_of(*piece)

    def known_probabilities(self, piece: Piece) -> Array | None:
        """The cut probabilities, if it is they that decide the cuts."""
        is_scored = len(self.gaps.weights) or self.gaps.corrections
        if is_scored or self.splitter.is_known(*piece):
            return self.cut_probabilities(piece)
        return None

    def alternatives(self, piece: Piece, count: int) -> dict[Cuts, float]:
        """The cheapest cuts with their costs. The first are those of `cuts`."""
        if morphs := self.splitter.morphs:
            scored, chosen = morphs.scored_morphs(*piece.arrays()), self.cuts(piece)
            # The odds of each cut are shifted to be even at the threshold.
            bonus = math.log(1 / (self.gaps.threshold or 0.5) - 1)
            found = alternatives.best_morphs(scored, piece.allowed, chosen, bonus, count)
            first = {chosen: min(found.values(), default=0.0)}
            return first | found | first
        known = self.known_probabilities(piece)
        if known is None:
            found = alternatives.best_paths(self.lexicon, *piece.arrays(), count)
        else:
            found = _around(known, self.gaps.final_threshold or threshold_for(known), piece, count)
        return {self.cuts(piece): min(found.values(), default=0.0)} | found  # in case of a tie

    def _openings(self, piece: Piece, cuts: Cuts) -> Cuts:
        """Where a path that shows these cuts may be cut: non-morphemes merge, and so hide some."""
        if self.known_probabilities(piece) is None and cuts == self.cuts(piece):
            return tuple(i for i, allowed in enumerate(piece.allowed) if allowed)
        return cuts

    def _path(self, hmm: Hmm, piece: Piece, cuts: Cuts, at_cuts: int) -> tuple[Array, Array, float]:
        units = piece.arrays()[0]
        allowed = np.full(len(units), NO_CUT, np.uint8)
        allowed[[0, *cuts]] = at_cuts
        offsets = np.array([0, len(units)], np.int64)
        starts, entries, costs = hmm.viterbi.decode(units, offsets, allowed)
        return starts, entries, float(costs[0])


def _cuts_of(starts: bytes) -> Cuts:
    return tuple(at for at, start in enumerate(starts) if start and at)


def _around(probabilities: Array, threshold: float, piece: Piece, count: int) -> dict[Cuts, float]:
    """Alternatives to cutting at a threshold: the odds are shifted to be even there."""
    # Even a cut that no sample made is not impossible.
    margin = min(0.01, threshold / 2, (1 - threshold) / 2)
    clipped = np.clip(probabilities, margin, 1 - margin)
    odds = np.log(clipped / (1 - clipped) * (1 - threshold) / threshold)
    odds[piece.arrays()[1] == CUT] = np.inf
    odds[piece.arrays()[1] == NO_CUT] = odds[0] = -np.inf
    return alternatives.best_independent_cuts(odds, count)
