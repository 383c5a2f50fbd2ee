"""Many strings of units, packed into the two arrays that the kernels take."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from . import _strings

Array: TypeAlias = np.ndarray[Any, Any]


def offsets_of(lengths: Array) -> Array:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def spans(firsts: Array, lengths: Array) -> Array:
    """The indices firsts[i], firsts[i] + 1, ... of every span, one span after another."""
    offsets = offsets_of(lengths)
    indices = np.repeat(firsts - offsets[:-1], lengths)
    indices += np.arange(offsets[-1])
    return indices


@dataclass(frozen=True, eq=False)
class Strings:
    """String i is units[offsets[i]:offsets[i + 1]]. None is empty."""

    units: Array
    offsets: Array

    def __post_init__(self) -> None:
        # Kernels take 64 bits, and on Windows NumPy 1.26 makes integers of 32 unless it is told.
        object.__setattr__(self, "offsets", np.asarray(self.offsets, np.int64))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.offsets)

    def positions(self, indices: Array) -> Array:
        """Where the units of the given strings lie."""
        return spans(self.offsets[indices], self.lengths[indices])

    def take(self, indices: Array) -> Strings:
        return Strings(self.units[self.positions(indices)], offsets_of(self.lengths[indices]))

    def followed_by(self, other: Strings) -> Strings:
        offsets = np.concatenate([self.offsets, other.offsets[1:] + len(self.units)])
        return Strings(np.concatenate([self.units, other.units]), offsets)

    def cut(self, starts: Array) -> Strings:
        """The pieces that begin wherever `starts`, which has an item for each unit, is set."""
        return Strings(self.units, np.append(np.flatnonzero(starts), len(self.units)))

    def whole(self) -> Array:
        """The `starts` that leave every string in one piece."""
        starts = np.zeros(len(self.units), np.uint8)
        starts[self.offsets[:-1]] = 1
        return starts

    def distinct(self) -> tuple[Strings, Array]:
        """The distinct strings, and each string's index among them."""
        ids, firsts = _strings.intern(self.units, self.offsets, len(self))
        return self.take(firsts), ids

    def find(self, others: Strings) -> Array:
        """The index of each of `others` among these distinct strings, or -1."""
        if len(others) >= len(self):
            both = self.followed_by(others)
            return _strings.intern(both.units, both.offsets, len(self))[0][len(self) :]
        # The fewer strings go into the table.
        both = others.followed_by(self)
        ids = _strings.intern(both.units, both.offsets, len(others))[0]
        indices = np.full(len(others) + 1, -1, np.int32)
        indices[ids[len(others) :]] = np.arange(len(self))
        return indices[ids[: len(others)]]
