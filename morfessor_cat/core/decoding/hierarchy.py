"""Morphs that may consist of other morphs, and the categories that they take."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..native.strings import Array, Strings

CATEGORIES = ("PRE", "STM", "SUF", "NON")
PRE, STM, SUF, NON, BOUNDARY = range(5)
"""A `starts` array holds 1 + the category at each unit that begins a morph, and 0 elsewhere."""


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """Distinct morphs, each with two tagged parts (equation 10b) or with -1, -1 (10a)."""

    morphs: Strings
    parts: Array
    part_tags: Array

    def __len__(self) -> int:
        return len(self.morphs)

    @classmethod
    def flat(cls, morphs: Strings) -> Hierarchy:
        shape = (len(morphs), 2)
        return cls(morphs, np.full(shape, -1, np.int32), np.zeros(shape, np.uint8))

    @cached_property
    def structured(self) -> Array:
        return self.parts[:, 0] >= 0

    @cached_property
    def opens_as(self) -> Array:
        """The category in which a morph is shown as its parts, or -1 if there is none.

        Two prefixes make a prefix, two suffixes a suffix, and other morphemes a stem.
        """
        left, right = self.part_tags.astype(np.int8).T
        morphemes = self.structured & (left != NON) & (right != NON)
        return np.where(morphemes, np.where(left == right, left, STM), -1)

    def allowed_tags(self) -> Array:
        opens_as, tags = self.opens_as[:, None], np.arange(4)
        return (opens_as < 0) | (opens_as == tags) | (tags == NON)

    def open_up(self, starts: Array, ids: Array) -> Array:
        """Refine `starts`, whose morphs are `ids`, as far as no non-morpheme shows."""
        starts, positions = starts.copy(), np.flatnonzero(starts)
        while len(ids):
            opens = (ids >= 0) & (self.opens_as[ids] == starts[positions] - 1)
            ids, positions = ids[opens], positions[opens]
            left, right = self.parts[ids].T
            positions = np.concatenate([positions, positions + self.morphs.lengths[left]])
            starts[positions] = self.part_tags[ids].T.ravel() + 1
            ids = np.concatenate([left, right])
        return starts

    def pruned(self, ids: Array) -> tuple[Hierarchy, Array]:
        """The hierarchy of the given morphs and their parts, and those morphs' new ids."""
        used = np.zeros(len(self), bool)
        used[ids] = True
        reached = np.flatnonzero(used)
        while len(reached):
            reached = self.parts[reached[self.structured[reached]]].ravel()
            reached = reached[~used[reached]]
            used[reached] = True
        kept = np.flatnonzero(used)
        new_ids = np.append(np.cumsum(used) - 1, -1).astype(np.int32)
        hierarchy = Hierarchy(
            self.morphs.take(kept), new_ids[self.parts[kept]], self.part_tags[kept]
        )
        return hierarchy, new_ids[ids]


def without_non_morphemes(starts: Array, words: Strings) -> Array:
    """Merge each run of non-morphemes, and call it a stem."""
    positions = np.flatnonzero(starts)
    is_non = starts[positions] == 1 + NON
    follows_non = np.append(False, is_non[:-1]) & (words.whole()[positions] == 0)
    starts = starts.copy()
    starts[positions[is_non]] = np.where(follows_non[is_non], 0, 1 + STM)
    return starts
