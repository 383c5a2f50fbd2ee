"""The gaps of a word list, and which of them are alike."""

from __future__ import annotations

import numpy as np

from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ..paradigms.splits import beginning_splits
from ..paradigms.stretches import Stretches, numbers_of


class Places(Stretches):
    """Each array lies along the units of the words, and speaks of the place before a unit."""

    def __init__(self, words: WordList) -> None:
        strings = words.strings
        super().__init__(strings)
        self.owners, self.at, self.ends, _ = beginning_splits(strings, 1, len(strings.units))
        self.words, self.firsts = words, strings.offsets[self.owners]
        self.is_gap = self.at > self.firsts
        self.heads, self.tails = self.numbered((self.firsts, self.at), (self.at, self.ends))

    def contexts(self, before: int, after: int) -> Array:
        """Equal numbers for gaps with the same units on each side."""
        left = self.hashed(np.maximum(self.at - before, self.firsts), self.at)
        right = self.hashed(self.at, np.minimum(self.at + after, self.ends))
        return numbers_of(left * np.uint64(0xD6E8FEB86659FD93) + right)

    def beside(self, values: Array, distance: int) -> Array:
        """The value at the gap so far to the right, or 0 where the word has none."""
        inside = (self.at + distance > self.firsts) & (self.at + distance < self.ends)
        return np.roll(values, -distance) * inside

    def total(self, groups: Array, values: Array | float = 1.0) -> Array:
        """The sum over the gaps in each one's group, its own included."""
        return np.bincount(groups, values * self.is_gap)[groups]

    def elsewhere(self, groups: Array, values: Array, guess: Array | float) -> Array:
        """The mean over the other gaps in each one's group, near a guess where they are few."""
        totals = np.bincount(groups, values * self.is_gap)
        sizes = np.maximum(np.bincount(groups, self.is_gap) - 0.5, 0.5)
        return (totals[groups] - values + 0.5 * guess) / sizes[groups]

    def lift(self, groups: Array, values: Array) -> Array:
        """The log of each group's mean over the mean of all, with rare groups drawn to that."""
        mean = values.mean() + 1e-9
        means = (np.bincount(groups, values) + 2 * mean) / (np.bincount(groups) + 2)
        return np.log(means / mean + 0.05)[groups]


def paired(groups: Array, units: Array) -> Array:
    return numbers_of(groups.astype(np.int64) << 32 | units)
