"""Splits each word in every way into a *head* and an *affix*.

The affix is what stands after the head, before it, or on both sides. It may be empty.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array, Strings, spans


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
