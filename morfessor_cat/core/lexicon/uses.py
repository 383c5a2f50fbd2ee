"""Where morphs, and sequences of them, occur in a segmented word list."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..decoding.hierarchy import PRE, STM
from ..native.strings import Array, Strings, offsets_of, spans
from ..text.wordlist import WordList
from .tagged import Tagged

CONTEXT_LETTERS = 4
"""Shorter neighbours are too often noise to count towards a perplexity (footnote 3)."""


def shortest_context(words: WordList) -> int:
    """`CONTEXT_LETTERS` in units."""
    return round(CONTEXT_LETTERS / words.letters_per_unit)


class Run(NamedTuple):
    morphs: Tagged
    uses: int
    outer_uses: int
    """Those with no further affix on the side away from the stem."""


class Uses:
    """`starts` is a tagged segmentation of the words. A token is one use of a morph."""

    def __init__(self, words: WordList, starts: Array) -> None:
        morphs, self._ids = words.strings.cut(starts).distinct()
        self.texts = words.alphabet.unpack(morphs)
        self._numbers = {text: number for number, text in enumerate(self.texts)}
        self._is_context = morphs.lengths >= shortest_context(words)
        self._codes = (self._ids * 4 + starts[starts > 0] - 1).astype(np.int32)
        self._offsets = offsets_of(starts > 0)[words.strings.offsets]
        self._owners = np.repeat(np.arange(len(words)), np.diff(self._offsets))
        self._remaining = self._offsets[self._owners + 1] - np.arange(len(self._ids))
        self._weights = words.weights

    def tag_counts(self) -> Array:
        """The tokens of each of `texts`, by category."""
        return np.bincount(self._codes, minlength=4 * len(self.texts)).reshape(-1, 4)

    def word_uses(self) -> Array:
        """How often the morphs of each word that has several occur in that order, in any word."""
        uses = np.zeros(len(self._offsets) - 1, np.int64)
        for size, firsts, numbers in self._sequences():
            owners = self._owners[firsts]
            is_word = np.diff(self._offsets)[owners] == size
            uses[owners[is_word]] = np.bincount(numbers)[numbers[is_word]]
        return uses

    def affix_runs(self, fewest: int) -> Iterator[Run]:
        """The sequences of prefixes or of suffixes that have so many uses, shortest first."""
        tags = self._codes % 4
        begins = np.diff(tags, prepend=-1) != 0
        changes, ends = np.cumsum(begins), np.append(begins[1:], True)
        for size, firsts, numbers in self._sequences():
            is_run = (tags[firsts] != STM) & (changes[firsts] == changes[firsts + size - 1])
            if not is_run.any():
                return
            firsts, numbers = firsts[is_run], numbers[is_run]
            is_outer = np.where(tags[firsts] == PRE, begins[firsts], ends[firsts + size - 1])
            uses, outer = np.bincount(numbers), np.bincount(numbers, is_outer)
            for number, at in zip(*np.unique(numbers, return_index=True), strict=True):
                if uses[number] >= fewest:
                    codes = self._codes[firsts[at] : firsts[at] + size].tolist()
                    morphs = tuple((self.texts[code // 4], code % 4) for code in codes)
                    yield Run(morphs, int(uses[number]), int(outer[number]))

    def measure(self, rows: Sequence[Sequence[Tagged]]) -> tuple[Array, Array]:
        """Each row's weight by category, and its two perplexities, over all its sequences."""
        found = [np.zeros((4, 0), np.int64), *self._occurrences(rows)]
        row_at, categories, firsts, ends = np.concatenate(found, axis=1)
        owners = self._owners[firsts]
        counts = np.bincount(row_at * 4 + categories, self._weights[owners], 4 * len(rows))
        ids = np.append(self._ids, -1)
        before = np.where(firsts > self._offsets[owners], ids[firsts - 1], -1)
        after = np.where(ends < self._offsets[owners + 1], ids[ends], -1)
        sides = [self._perplexities(row_at, side, len(rows)) for side in (before, after)]
        return counts.reshape(-1, 4), np.stack(sides, axis=1)

    def _occurrences(self, rows: Sequence[Sequence[Tagged]]) -> Iterator[Array]:
        """Rows, categories, first tokens and ends, for the sequences of one size at a time."""
        by_size: dict[int, list[list[int]]] = defaultdict(list)
        for row, sequences in enumerate(rows):
            for morphs in sequences:
                tags = {tag for _, tag in morphs}
                codes = [4 * self._numbers.get(text, len(self.texts)) + tag for text, tag in morphs]
                by_size[len(morphs)].append([row, tags.pop() if len(tags) == 1 else STM, *codes])
        for size, wanted in by_size.items():
            table = np.array(wanted, np.int32)
            keys, numbers = _strings(table[:, 2:].ravel(), size).distinct()
            table = table[np.unique(numbers, return_index=True)[1]]
            firsts = np.flatnonzero(self._remaining >= size)
            matches = keys.find(self._spans(firsts, size))
            firsts, matches = firsts[matches >= 0], matches[matches >= 0]
            yield np.stack([table[matches, 0], table[matches, 1], firsts, firsts + size])

    def _perplexities(self, row_at: Array, neighbours: Array, rows: int) -> Array:
        """Equation 13. A neighbour of -1 is the word boundary."""
        counted = (neighbours < 0) | self._is_context[neighbours]
        width = len(self.texts) + 1
        keys = row_at[counted] * width + neighbours[counted] + 1
        pairs, counts = np.unique(keys, return_counts=True)
        shares = counts / np.bincount(pairs // width, counts)[pairs // width]
        return np.exp(np.bincount(pairs // width, -shares * np.log(shares), rows))

    def _sequences(self) -> Iterator[tuple[int, Array, Array]]:
        """For each size from two up: where sequences begin, and a number that like ones share."""
        firsts, size = np.flatnonzero(self._remaining > 1), 2
        while len(firsts):
            yield size, firsts, self._spans(firsts, size).distinct()[1]
            firsts, size = firsts[self._remaining[firsts] > size], size + 1

    def _spans(self, firsts: Array, size: int) -> Strings:
        return _strings(self._codes[spans(firsts, np.full(len(firsts), size))], size)


def _strings(codes: Array, size: int) -> Strings:
    return Strings(codes, np.arange(0, len(codes) + 1, size))
