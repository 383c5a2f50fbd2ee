"""Pairs of words that differ as many other pairs do: `walked` and `walking`, `city` and `cities`.

A *split* divides a word into a *head* and an *affix*: what stands after the head, before it, or on
both sides. Two affixes that several heads take make a *rule*, such as `ed`/`ing` or `y`/`ies`.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..native.strings import Array, Strings, spans
from ._alternations import recurring_pairs
from .stretches import Stretches, numbers_of

CROWDED = 120
"""A head with more affixes than this, such as `co`, is no stem."""
_ODD = np.uint64(0xD6E8FEB86659FD93)


class Splits(NamedTuple):
    """The head of split i is `units[starts[i]:ends[i]]`, in the word `owners[i]`."""

    owners: Array
    starts: Array
    ends: Array
    doubled: Array
    """Whether the head's last letter is repeated. That letter is no part of the affix."""

    def take(self, indices: Array) -> Splits:
        return Splits(*(column[indices] for column in self))


def ending_splits(
    words: Strings, shortest_head: int = 2, longest: int = 7, undouble: bool = False
) -> Splits:
    """With `undouble`, `run|ning` has the same affix as `walk|ing`."""
    sizes = np.clip(words.lengths - shortest_head + 1, 0, longest + 1)
    owners = np.repeat(np.arange(len(words)), sizes)
    ends = spans(words.offsets[1:] - sizes + 1, sizes)
    repeats = np.append(words.units[:-1] == words.units[1:], False)
    doubled = undouble & repeats[ends - 1] & (ends < words.offsets[owners + 1])
    return Splits(owners, words.offsets[owners], ends, doubled)


def beginning_splits(words: Strings, shortest_head: int = 2, longest: int = 5) -> Splits:
    sizes = np.clip(words.lengths - shortest_head + 1, 0, longest + 1)
    owners = np.repeat(np.arange(len(words)), sizes)
    starts = spans(words.offsets[:-1], sizes)
    return Splits(owners, starts, words.offsets[owners + 1], np.zeros(len(owners), bool))


class Alternations:
    """A row for each two words that a rule relates, at the longest head that they share.

    `sides` says where the two must differ: "end", "beginning" or "both".
    """

    def __init__(
        self, words: Strings, splits: Splits, sides: str = "end", least_heads: int = 3
    ) -> None:
        stretches = Stretches(words)
        firsts, lasts = words.offsets[splits.owners], words.offsets[splits.owners + 1]
        prefixes = stretches.hashed(firsts, splits.starts)
        suffixes = stretches.hashed(splits.ends + splits.doubled, lasts)

        self.splits = splits
        self.heads = numbers_of(stretches.hashed(splits.starts, splits.ends))
        """The number of each split's head."""
        self.affixes = numbers_of(prefixes * _ODD + suffixes)
        """The number of each split's affix."""
        self.affix_sizes = np.bincount(self.affixes)
        """How many heads each affix has."""
        usable = np.flatnonzero(self.affix_sizes[self.affixes] > least_heads)
        self.head_sizes = np.bincount(self.heads[usable], minlength=len(self.heads))
        """How many affixes each head has, rare ones aside."""

        sizes = self.head_sizes[self.heads[usable]]
        usable = usable[(sizes > 1) & (sizes <= CROWDED)]
        keys = self.heads[usable].astype(np.int64) << 32 | self.affixes[usable]
        usable = usable[np.argsort(keys, kind="stable")]
        # A negative letter that no other split has waives the demand that the letters differ.
        own, starts, ends = -1 - usable, splits.starts[usable], splits.ends[usable]
        edge = -1 - len(self.heads) if sides == "both" else own
        before = np.where(starts > firsts[usable], words.units[starts - 1], edge)
        after = np.where(ends < lasts[usable], words.units.take(ends, mode="clip"), edge)
        columns = self.heads[usable], self.affixes[usable], before, after
        heads, affixes, before, after = (column.astype(np.int32) for column in columns)
        left, right, rules = recurring_pairs(
            heads, affixes, before, after, len(self.affix_sizes), least_heads
        )

        self.left, self.right = usable[left], usable[right]
        """The two splits of each row. All rows of a rule have the same affix on the left."""
        self.rules = rules
        """The number of each row's rule."""
        self.rule_sizes = np.bincount(rules)
        """How many rows each rule has."""

    @cached_property
    def rule_affixes(self) -> Array:
        """The left affix of each rule, and the right one."""
        affixes = np.zeros((2, len(self.rule_sizes)), np.intp)
        affixes[:, self.rules] = self.affixes[self.left], self.affixes[self.right]
        return affixes
