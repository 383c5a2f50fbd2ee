"""How strongly two endings go together: `ed` and `ing` share many stems, `ed` and `ness` few.

Each word is split in every way into a *head* and a short *tail*, which may be empty. No split is
known to be right. But the right ones recur, so true endings stand out by the heads that they share.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array, Strings, offsets_of
from . import _siblings
from .splits import ending_splits
from .stretches import Stretches

LONGEST_TAIL = 6
MOST_TAILS = 3000
CROWDED = 150
"""A head with more tails than this, such as `co`, is no stem, and its pairs are not counted."""


class Siblings(NamedTuple):
    """For each split, a summary of the other tails of its head that begin with another letter.

    The *affinity* of two tails is the cosine between their sets of heads, from 0 to 1.
    """

    most_shared: Array
    """The most heads that one of them shares with this tail."""
    best_affinity: Array
    total_affinity: Array
    close: Array
    """How many have an affinity above 0.08."""
    squared_affinity: Array
    weighted_values: Array
    """The sum of their words' values, each times its affinity."""


class Paradigms:
    """The splits of distinct words that have one of the commonest tails, sorted by head.

    For beginnings, give it `mirrored(words)`.
    """

    def __init__(
        self, words: Strings, shortest_head: int = 2, longest_tail: int = LONGEST_TAIL
    ) -> None:
        owners, _, cuts, _ = ending_splits(words, shortest_head, longest_tail)
        ends = words.offsets[1:][owners]
        stretches = Stretches(words)
        (tails,) = stretches.numbered((cuts, ends))
        uses = np.bincount(tails)
        commonest = np.argsort(-uses, kind="stable")[: min(MOST_TAILS, np.sum(uses > 1))]
        ranks = np.full(len(uses), -1, np.int32)
        ranks[commonest] = np.arange(len(commonest))
        kept = np.flatnonzero(ranks[tails] >= 0)
        (heads,) = stretches.numbered((words.offsets[owners[kept]], cuts[kept]))
        kept = kept[np.argsort(heads, kind="stable")]

        self.owners = owners[kept]
        """The word of each split."""
        self.cuts = cuts[kept]
        """Where its tail begins among the words' units: at the word's end, if it is empty."""
        self.tails = ranks[tails[kept]]
        """The number of its tail, from 0 for the commonest."""
        head_sizes = np.bincount(heads)
        self.head_offsets = offsets_of(head_sizes[head_sizes > 0])
        """Head i has the splits head_offsets[i]:head_offsets[i + 1]."""
        self.sizes = uses[commonest]
        """How many heads each tail has."""
        self._initials = np.full(len(commonest), -1, np.int32)
        has_letters = self.cuts < ends[kept]
        self._initials[self.tails[has_letters]] = words.units[self.cuts[has_letters]]
        self.shared = _siblings.count_shared(self.tails, self.head_offsets, self._initials, CROWDED)
        """For two tails: the heads that take both, less one, since one proves nothing.

        It is 0 if they begin alike, as `ked` and `king` do: that split is one letter early.
        """

    def siblings(self, values: Array) -> Siblings:
        """`values` holds a number for each word, such as the log of its count."""
        return self._summary(self.tails, self.head_offsets, values[self.owners])

    def possible_siblings(self) -> Siblings:
        """The same for each tail, as if a head had every tail."""
        tails = np.arange(len(self.sizes), dtype=np.int32)
        return self._summary(tails, np.array([0, len(tails)], np.int64), np.zeros(len(tails)))

    def _summary(self, tails: Array, offsets: Array, values: Array) -> Siblings:
        scales, values = (self.sizes**-0.5).astype(np.float32), values.astype(np.float32)
        return Siblings(*_siblings.summarise(tails, offsets, self.shared, scales, values).T)


def mirrored(words: Strings) -> Strings:
    """Each word spelled backwards, in the same order."""
    mirror = np.repeat(words.offsets[:-1] + words.offsets[1:] - 1, words.lengths)
    return Strings(words.units[mirror - np.arange(len(mirror))], words.offsets)
