"""A word list as a sequence of tagged morphs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.decoding.hierarchy import BOUNDARY, Hierarchy
from ...core.native.strings import Array, Strings, offsets_of
from ...core.text.wordlist import WordList


@dataclass(frozen=True, eq=False)
class Corpus:
    """Word i is the morphs ids[offsets[i]:offsets[i + 1]] of the hierarchy, with their tags."""

    words: WordList
    hierarchy: Hierarchy
    ids: Array
    tags: Array
    offsets: Array

    @classmethod
    def flat(cls, words: WordList, starts: Array) -> Corpus:
        morphs, ids = words.strings.cut(starts).distinct()
        return cls.of(words, Hierarchy.flat(morphs), starts, ids)

    @classmethod
    def of(cls, words: WordList, hierarchy: Hierarchy, starts: Array, ids: Array) -> Corpus:
        """The corpus whose morphs `ids` begin at `starts`, with unused entries dropped."""
        offsets = offsets_of(np.add.reduceat(starts > 0, words.strings.offsets[:-1], dtype=int))
        return cls(words, *hierarchy.pruned(ids), starts[starts > 0].astype(np.uint8) - 1, offsets)

    @property
    def morphs(self) -> Strings:
        return self.hierarchy.morphs

    @cached_property
    def weights(self) -> Array:
        """The weight of each token."""
        return np.repeat(self.words.weights, np.diff(self.offsets))

    def starts(self) -> Array:
        starts = np.zeros(len(self.words.strings.units), np.uint8)
        starts[offsets_of(self.morphs.lengths[self.ids])[:-1]] = self.tags + 1
        return starts

    def opened(self) -> Array:
        """The `starts` at the finest resolution that shows no non-morpheme part."""
        return self.hierarchy.open_up(self.starts(), self.ids)

    def frequencies(self) -> Array:
        """Each morph's weight in the corpus, plus one for each use as a part."""
        parts = self.hierarchy.parts[self.hierarchy.structured].ravel()
        size = len(self.hierarchy)
        return np.bincount(self.ids, self.weights, size) + np.bincount(parts, minlength=size)

    def tag_counts(self) -> Array:
        """`frequencies`, by category."""
        hierarchy, size = self.hierarchy, 4 * len(self.hierarchy)
        parts = (hierarchy.parts * 4 + hierarchy.part_tags)[hierarchy.structured].ravel()
        counts = np.bincount(self.ids * 4 + self.tags, self.weights, size)
        return (counts + np.bincount(parts, minlength=size)).reshape(-1, 4)

    def tags_before(self) -> Array:
        before = np.roll(self.tags, 1)
        before[self.offsets[:-1]] = BOUNDARY
        return before

    def tags_after(self) -> Array:
        after = np.roll(self.tags, -1)
        after[self.offsets[1:] - 1] = BOUNDARY
        return after
