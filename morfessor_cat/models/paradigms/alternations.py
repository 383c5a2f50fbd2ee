"""Pairs of words that differ as many other pairs do: `walked` and `walking`, `city` and `cities`.

Two affixes that several heads take make a *rule*, such as `ed`/`ing` or `y`/`ies`.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...core.native.strings import Array, Strings
from ._alternations import recurring_pairs
from .splits import Splits
from .stretches import Stretches, numbers_of

_ODD = np.uint64(0xD6E8FEB86659FD93)


class Alternations:
    """A row for each two words that a rule relates, at the longest head that they share.

    `sides` says where the two must differ: "end", "beginning" or "both". The splits are in the
    order of the words. Of a pair, one must be among the head's first `hubs` words, which keeps
    the number of pairs in proportion to the list.
    """

    def __init__(
        self,
        words: Strings,
        splits: Splits,
        sides: str = "end",
        least_heads: int = 3,
        hubs: int = 30,
    ) -> None:
        heads, affixes = _numbered(words, splits)
        self.head_words = _narrow(np.bincount(heads))
        """How many words have each head."""
        self.affix_sizes = np.bincount(affixes)
        """How many words have each affix."""
        kept = np.flatnonzero(self.affix_sizes[affixes] > least_heads)
        owners, starts, ends = (_narrow(column[kept]) for column in splits[:3])
        self.splits = Splits(owners, starts, ends, splits.doubled[kept])
        """Those whose affix is not too rare for a rule."""
        self.heads, self.affixes = _narrow(heads[kept]), _narrow(affixes[kept])
        """The number of each split's head, and that of its affix."""
        del heads, affixes, kept
        self.head_sizes = _narrow(np.bincount(self.heads))
        """How many of those splits each head has."""

        shared = np.flatnonzero(self.head_sizes[self.heads] > 1)
        shared = _narrow(np.sort(paired(self.heads[shared], shared)))  # by head, then by word
        owners, starts, ends, _ = self.splits.take(shared)
        # Where a word ends, a letter that no other split has waives the demand that they differ.
        edge = -1 if sides == "both" else -1 - shared
        before = np.where(starts > words.offsets[owners], words.units[starts - 1], edge)
        after = np.where(
            ends < words.offsets[owners + 1], words.units.take(ends, mode="clip"), edge
        )
        columns = self.heads[shared], self.affixes[shared], before, after
        left, right, rules = recurring_pairs(
            np.array(columns, np.int32), len(self.affix_sizes), hubs, least_heads
        )

        self.left, self.right = shared[left], shared[right]
        """The two splits of each row. All rows of a rule have the same affix on the left."""
        self.rules = rules.copy()
        """The number of each row's rule."""
        self.rule_sizes = np.bincount(self.rules)
        """How many rows each rule has."""

    @cached_property
    def rule_splits(self) -> Array:
        """For each rule, the left split of one of its rows; and the right one."""
        rows = np.zeros(len(self.rule_sizes), np.intp)
        rows[self.rules] = np.arange(len(self.rules))
        return np.array([self.left[rows], self.right[rows]])

    @property
    def rule_affixes(self) -> Array:
        return self.affixes[self.rule_splits]


def paired(high: Array, low: Array) -> Array:
    """One 64-bit number for two that are not negative. It sorts by the first."""
    return high.astype(np.int64) << 32 | low


def _narrow(numbers: Array) -> Array:
    """Their low 32 bits. The arrays that are kept are most of the stemmer's memory."""
    return numbers.astype(np.int32)


def _numbered(words: Strings, splits: Splits) -> tuple[Array, Array]:
    """The number of each split's head, and that of its affix."""
    owners, starts, ends, doubled = splits
    stretches = Stretches(words)
    affixes = stretches.hashed(words.offsets[owners], starts) * _ODD
    affixes += stretches.hashed(ends + doubled, words.offsets[owners + 1])
    return numbers_of(stretches.hashed(starts, ends)), numbers_of(affixes)
