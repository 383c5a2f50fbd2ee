"""Decodes pieces: words, or what lies between the separators in them."""

from __future__ import annotations

import numpy as np

from ..native.strings import Array, Strings
from ..text.wordlist import WordList
from .alternatives import CUT, FREE, NO_CUT, Cuts
from .cutter import Cutter, Piece, cuts_of
from .hierarchy import NON, STM
from .lexicon import Hmm, Lexicon

UNTAGGED = 1 + NON
"""In a kernel's `starts`, a cut that the lexicon has yet to give a category."""

CANDIDATES = 32
"""How many segmentations share a word's probability, unless more are asked for."""


class Decoder:
    """The cutter cuts a piece, and the lexicon tags, prices and brackets its morphs.

    `starts` is the segmentation of the training words.
    """

    def __init__(self, lexicon: Lexicon, cutter: Cutter, words: WordList, starts: Array) -> None:
        self.lexicon, self.cutter = lexicon, cutter
        self.kernel = cutter.kernel(cutter.known_words(words, starts), lexicon)

    def starts(self, words: Strings, cuttable: Array) -> Array:
        """The cuts of many pieces, with the tags that the lexicon gives them."""
        starts = self.kernel.starts(words.units, words.offsets, cuttable)
        untagged = np.flatnonzero(starts[words.offsets[:-1]] == UNTAGGED)
        if len(untagged):
            rest, positions = words.take(untagged), words.positions(untagged)
            given = np.where(starts[positions] > 0, CUT, NO_CUT).astype(np.uint8)
            tagged = self.lexicon.tagging.viterbi.decode(rest.units, rest.offsets, given)[0]
            starts[positions] = np.where(tagged == 1 + NON, 1 + STM, tagged)
        return starts

    def cuts(self, piece: Piece) -> Cuts:
        return cuts_of(self.kernel.starts_of(*piece))

    def categories(self, piece: Piece, cuts: Cuts) -> list[int]:
        """The category of each morph between the cuts, which need not be the decoder's own."""
        starts = self.kernel.starts_of(*piece)
        if UNTAGGED in starts or cuts_of(starts) != cuts:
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
        return self.kernel.shares_of(*piece)

    def alternatives(self, piece: Piece, count: int) -> dict[Cuts, float]:
        """The cheapest cuts with their costs. The first are those of `cuts`."""
        return self.cutter.alternatives(self.kernel, self.lexicon, piece, count)

    def _openings(self, piece: Piece, cuts: Cuts) -> Cuts:
        """Where a path that shows these cuts may be cut: non-morphemes merge, and so hide some."""
        if self.cutter.follows_lexicon(self.kernel, piece) and cuts == self.cuts(piece):
            return tuple(i for i, allowed in enumerate(piece.allowed) if allowed)
        return cuts

    def _path(self, hmm: Hmm, piece: Piece, cuts: Cuts, at_cuts: int) -> tuple[Array, Array, float]:
        units = piece.arrays()[0]
        allowed = np.full(len(units), NO_CUT, np.uint8)
        allowed[[0, *cuts]] = at_cuts
        offsets = np.array([0, len(units)], np.int64)
        starts, entries, costs = hmm.viterbi.decode(units, offsets, allowed)
        return starts, entries, float(costs[0])
