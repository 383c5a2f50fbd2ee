"""The candidate pieces, and every place where one fits into a word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...core.native.strings import Array, offsets_of
from ...core.text.spelling import code_points
from .words import CUT, FREE, INSIDE, Word

LONGEST_PIECE = 20
BYTES = 0
"""The number of the piece that stands for spelling any one character in bytes."""


class PieceGraph:
    """A candidate is a run of whole morphs, or a stretch of one morph, in some word.

    The words lie end to end in one text. Edge i says that the candidate numbered pieces[i] spells
    the text from starts[i] to ends[i]. Word w has the edges word_edges[w]:word_edges[w + 1].
    """

    def __init__(self, words: Sequence[Word]) -> None:
        # A character between the words keeps one's end apart from the next one's start.
        self._text = "".join(word.text + "\n" for word in words)
        self._characters = code_points(self._text)
        gaps = np.frombuffer(b"".join(word.gaps + FREE for word in words), np.uint8)
        self._is_inside = gaps == ord(INSIDE)
        self._cuts_before = offsets_of(gaps == ord(CUT)).astype(np.int32)
        offsets = offsets_of(np.array([len(word.text) + 1 for word in words]))

        edges = [
            np.concatenate(part, dtype=np.int32) for part in zip(*self._edges(offsets), strict=True)
        ]
        order = np.argsort(edges[0], kind="stable")
        self.starts, self.ends, self.pieces = (part[order] for part in edges)
        self.word_edges = np.searchsorted(self.starts, offsets).astype(np.int64)
        self.size = int(self.pieces.max()) + 1
        self._an_edge = np.zeros(self.size, np.int32)
        self._an_edge[self.pieces] = np.arange(len(self.pieces), dtype=np.int32)
        self.lengths = (self.ends - self.starts)[self._an_edge]

        self.missed_cuts = self._cuts_within(self.starts, self.ends).astype(np.uint8)
        self.false_cuts = self._is_inside[self.ends]
        self.is_morph = (self.missed_cuts == 0) & ~self.false_cuts & ~self._is_inside[self.starts]
        self.tokens = np.ones(len(self.pieces), np.uint8)
        in_bytes = self._characters[self.starts[self.pieces == BYTES]]
        # One more than its bytes in UTF-8, so that even an ASCII letter is better off as a piece.
        self.tokens[self.pieces == BYTES] = 2 + np.digitize(in_bytes, [0x80, 0x800, 0x10000])

    def spell(self, piece: int) -> str:
        edge = self._an_edge[piece]
        return self._text[self.starts[edge] : self.ends[edge]]

    def uses(self, weights: Array, edges: Array | slice = slice(None)) -> Array:
        """How often each piece occurs in the edges, with a weight for each word."""
        by_edge = np.repeat(weights, np.diff(self.word_edges))
        return np.bincount(self.pieces[edges], by_edge[edges], self.size)

    def _cuts_within(self, starts: Array, ends: Array) -> Array:
        return self._cuts_before[ends] - self._cuts_before[starts + 1]

    def _edges(self, offsets: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Starts, ends and pieces, for one length after another."""
        room = np.repeat(offsets[1:] - 1, np.diff(offsets)) - np.arange(offsets[-1])
        at = np.flatnonzero(room)
        yield at, at + 1, np.full(len(at), BYTES)
        # Equal strings get equal numbers, from the number of their prefix and their last character.
        strings, last_piece = np.zeros(len(at), np.int64), BYTES
        for length in range(1, LONGEST_PIECE + 1):
            fits = room[at] >= length
            at, ends = at[fits], at[fits] + length
            keys = strings[fits].astype(np.int64) << 21 | self._characters[ends - 1]
            distinct, strings = np.unique(keys, return_inverse=True)
            is_run = ~self._is_inside[at] & ~self._is_inside[ends]
            is_candidate = np.zeros(len(distinct), bool)
            is_candidate[strings[is_run | (self._cuts_within(at, ends) == 0)]] = True
            pieces, used = last_piece + np.cumsum(is_candidate), is_candidate[strings]
            yield at[used], ends[used], pieces[strings[used]]
            last_piece += int(is_candidate.sum())
