"""Numbers the substrings of a word list, so that equal ones can be counted with numpy."""

from __future__ import annotations

import numpy as np

from ...core.native import _strings
from ...core.native.strings import Array, Strings

HASH_BASE = 0x9E3779B97F4A7C15


class Stretches:
    """A stretch is `units[start:end]` of the words' packed units."""

    def __init__(self, words: Strings) -> None:
        self._offsets, size = words.offsets, len(words.units) + 1
        # With these running sums, any stretch is hashed by one subtraction and one product.
        self._powers = np.cumprod(np.full(size, HASH_BASE, np.uint64))
        shrunk = np.cumprod(np.full(size - 1, pow(HASH_BASE, -1, 2**64), np.uint64))
        self._sums = np.zeros(size, np.uint64)
        np.cumsum((words.units.astype(np.uint64) + np.uint64(1)) * shrunk, out=self._sums[1:])

    def hashed(self, starts: Array, ends: Array) -> Array:
        hashes = self._sums[ends]
        hashes -= self._sums[starts]
        hashes *= self._powers[starts]
        return hashes

    def numbered(self, *stretches: tuple[Array, Array]) -> list[Array]:
        """Equal strings get equal numbers, and one that is a word gets that word's index."""
        words = self._offsets[:-1], self._offsets[1:]
        keys = np.concatenate([self.hashed(*ends) for ends in (words, *stretches)])
        sizes = [len(starts) for starts, _ in (words, *stretches)]
        return np.split(numbers_of(keys), np.cumsum(sizes))[1:-1]


def numbers_of(keys: Array) -> Array:
    """Numbers 64-bit keys, in order of first appearance."""
    return _strings.numbers_of(keys.view(np.uint64))
