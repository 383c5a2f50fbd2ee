"""The morphs that each word of a list might have, and their scores.

A *place* is a unit at which a morph may begin. A word's candidate morphs are all the stretches from
one of its places to a later one, or to its end. A segmentation's score is the sum over its morphs,
and its probability is proportional to the exponential of that: a semi-Markov CRF.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..native.strings import Array, Strings, offsets_of, spans
from . import _morphs

MOST_GAPS = 12
"""The most candidate cuts in a word."""
MOST_PLACES = 64
"""The most places that the kernel has room for in a word."""
LEAST_PROBABILITY = 0.01
"""A lattice drops the cuts that are less likely than this."""
CHOSEN = 2


class Weighed(NamedTuple):
    marginals: Array
    """The probability of each candidate morph."""
    starts: Array
    """Not 0 at each unit where a chosen morph begins."""
    cut_probabilities: Array


class Lattice(NamedTuple):
    """Scored candidates, as a model keeps them."""

    places: Array
    """Along the units: 1 at a place, or CHOSEN if it is on the word's best path."""
    scores: Array
    """Of the candidate morphs, in the order of `Candidates`, as bytes."""

    @property
    def nats(self) -> Array:
        return self.scores / np.float32(_morphs.STEPS_IN_A_NAT)

    def weighed(self, words: Strings, threshold: float | None = None) -> Weighed:
        return Weighed(*_morphs.weigh(self.places, words.offsets, self.nats, threshold or 0))


class Candidates:
    """The arrays lie along the candidate morphs, which are sorted by their starts and ends."""

    def __init__(self, words: Strings, is_place: Array) -> None:
        self.words, self.is_place = words, (is_place > 0).view(np.uint8)
        self.places = np.flatnonzero(is_place).astype(np.int32)
        counts = np.diff(np.searchsorted(self.places, words.offsets))
        self.first_places, self.next_places = pairs_of_places(counts)
        self.offsets = offsets_of(counts * (counts + 1) // 2)
        """Word i has the morphs offsets[i]:offsets[i + 1]."""

    @property
    def starts(self) -> Array:
        return self.places[self.first_places]

    @property
    def ends(self) -> Array:
        return np.append(self.places, np.int32(len(self.words.units)))[self.next_places]

    @property
    def owners(self) -> Array:
        return np.repeat(np.arange(len(self.words), dtype=np.int32), np.diff(self.offsets))

    def morphs_of(self, words: Array) -> Array:
        """The indices of the candidates of the words with these indices."""
        return spans(self.offsets[words], self.offsets[words + 1] - self.offsets[words])

    def independent_scores(self, probabilities: Array) -> Array:
        """Scores under which every gap is cut or not by itself, with these probabilities."""
        cut = np.clip(probabilities[self.places], 1e-4, 1 - 1e-4).astype(float)
        uncut = np.cumsum(np.log1p(-cut))
        scores = (np.log(cut) - uncut)[self.first_places]
        scores += uncut[self.next_places - 1]
        return scores

    def weighed(self, scores: Array) -> Weighed:
        scores = np.ascontiguousarray(scores, np.float32)
        return Weighed(*_morphs.weigh(self.is_place, self.words.offsets, scores))

    def lattice(self, scores: Array) -> Lattice:
        """With the likely places only, and the scores rounded."""
        weighed = self.weighed(scores)
        is_kept = (weighed.cut_probabilities >= LEAST_PROBABILITY) | (weighed.starts > 0)
        kept = np.append(is_kept[self.places], True)
        steps = scores[kept[self.first_places] & kept[self.next_places]] * _morphs.STEPS_IN_A_NAT
        rounded = Lattice(is_kept.view(np.uint8), np.rint(steps).clip(-127, 127).astype(np.int8))
        places = rounded.places + (rounded.weighed(self.words).starts > 0)
        return rounded._replace(places=places)


def lattice_of_gaps(words: Strings, probabilities: Array) -> Lattice:
    """The lattice in which every gap is cut or not by itself, with these probabilities."""
    morphs = Candidates(words, likeliest_places(words, probabilities, LEAST_PROBABILITY))
    return morphs.lattice(morphs.independent_scores(probabilities))


def pairs_of_places(places_a_word: Array) -> tuple[Array, Array]:
    """For each candidate morph, the numbers of the places at its start and at its end.

    The place at the end of a word's last morph is the start of the next word.
    """
    numbers = np.arange(places_a_word.sum(), dtype=np.int32)
    remaining = np.repeat(np.cumsum(places_a_word), places_a_word) - numbers
    shifts = (numbers + 1 - offsets_of(remaining)[:-1]).astype(np.int32)
    nexts = np.repeat(shifts, remaining)
    nexts += np.arange(len(nexts), dtype=np.int32)
    return np.repeat(numbers, remaining), nexts


def likeliest_places(words: Strings, merits: Array, least: float) -> Array:
    """Whether each unit begins a word, or is among its word's best gaps and has that merit."""
    merits = np.where(words.whole() > 0, np.inf, merits)
    is_place = merits >= least
    counts = np.add.reduceat(is_place, words.offsets[:-1], dtype=np.int64)
    for word in np.flatnonzero(counts > 1 + MOST_GAPS).tolist():
        first, end = words.offsets[word : word + 2]
        is_place[first + np.argsort(-merits[first:end], kind="stable")[1 + MOST_GAPS :]] = False
    return is_place
