"""The words that a model learns from, ready for the kernels."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import regex

from ..native.strings import Array, Strings
from .alphabet import Alphabet
from .spelling import Spelling
from .units import clusters

MAX_COUNT = 10**15
BITS_PER_LETTER = 4.2
"""The entropy of a letter in a typical alphabet, for which the papers' lengths were set."""
SIGN_SHARE = 0.1
"""Of the units. Vowel signs are about a third of those of an abugida."""


def forced_pieces(word: str, separators: str) -> list[str]:
    """The word, cut on both sides of each separator."""
    if separators == "-" and word.isascii():  # the usual case, with no marks to look for
        return [piece for piece in re.split("(-)", word) if piece]
    pieces = [""]
    for cluster in clusters(word):
        if len(cluster) == 1 and cluster in separators:
            pieces += [cluster, ""]
        else:
            pieces[-1] += cluster
    return [piece for piece in pieces if piece]


@dataclass(frozen=True, eq=False)
class WordList:
    """Distinct folded words, most frequent first."""

    alphabet: Alphabet
    strings: Strings
    counts: Array
    dampening: str = "ones"
    nosplit: str | None = None
    written_cuts: Array | None = None
    """Along the units: where the input had a non-joiner. Only training knows them."""

    def __len__(self) -> int:
        return len(self.strings)

    @classmethod
    def from_counts(
        cls,
        counts: Mapping[str, int],
        dampening: str = "ones",
        nosplit: str | None = None,
        spelling: Spelling | None = None,
    ) -> WordList:
        # One fixed order, so that the model does not depend on the order of the input.
        words = sorted(counts)
        words.sort(key=counts.__getitem__, reverse=True)
        totals = np.fromiter(map(counts.__getitem__, words), np.int64, len(words))
        return cls(*Alphabet.learn(words, spelling or Spelling()), totals, dampening, nosplit)

    @property
    def spelling(self) -> Spelling:
        return self.alphabet.spelling

    def take(self, indices: Array) -> WordList:
        strings, written = self.strings.take(indices), self.written_cuts
        if written is not None:
            written = written[self.strings.positions(indices)]
        return replace(self, strings=strings, counts=self.counts[indices], written_cuts=written)

    def head(self, count: int) -> WordList:
        return self.take(np.arange(min(count, len(self))))

    def commonest(self, count: int, seed: int, among: Array) -> Array:
        """The indices of the commonest of the words that `among` marks, the commonest first.

        Ties are broken at random: the list's own order would favour the start of the alphabet.
        """
        shuffled = np.random.default_rng(seed).permutation(np.flatnonzero(among))
        return shuffled[np.argsort(-self.counts[shuffled], kind="stable")][:count]

    @cached_property
    def spellings(self) -> list[str]:
        return self.alphabet.unpack(self.strings)

    @cached_property
    def weights(self) -> Array:
        """How many times each word counts in training."""
        if self.dampening == "ones":
            return np.ones_like(self.counts)
        if self.dampening == "log":
            return np.rint(np.log2(self.counts + 1)).astype(np.int64)
        return self.counts

    @cached_property
    def unit_probabilities(self) -> Array:
        counts = np.maximum(np.bincount(self.strings.units, minlength=len(self.alphabet)), 0.5)
        return counts / counts.sum()

    @cached_property
    def letters_per_unit(self) -> float:
        """The information in a unit, in letters: about 2 for Hangul and 2.5 for Han."""
        shares = self.unit_probabilities
        is_sign = [unicodedata.category(unit[0])[0] == "M" for unit in self.alphabet.units]
        # An abugida has many consonants, but with its vowel signs apart, a unit is one sound.
        if shares[:-1][is_sign].sum() > SIGN_SHARE:
            return 1.0
        return max(1.0, float(-(shares * np.log2(shares)).sum()) / BITS_PER_LETTER)

    def cuttable(self, strings: Strings) -> Array:
        """For each unit, whether `nosplit` lets a morph begin there."""
        allowed = np.ones(len(strings.units), np.uint8)
        if self.nosplit:
            size, units = len(self.alphabet), [*self.alphabet.units, "\ufffd"]
            codes = strings.units[:-1].astype(np.int64) * size + strings.units[1:]
            pairs, pair_at = np.unique(codes, return_inverse=True)
            pattern = regex.compile(self.nosplit)
            free = [not pattern.match(units[pair // size] + units[pair % size]) for pair in pairs]
            allowed[1:] = np.array(free, np.uint8)[pair_at]
            allowed[strings.offsets[:-1]] = 1
        return allowed
