"""All that the referee sees of a word list: numbers, and never a letter or a language's name.

A feature's name is "group: what". One that a list lacks, as a bare list lacks counts, is 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ...core.decoding.lattice import Candidates, likeliest_places, pairs_of_places
from ...core.native.strings import Array, offsets_of, spans
from ...core.text.wordlist import WordList
from .morph_evidence import MorphEvidence
from .paradigm_evidence import paradigm_evidence
from .places import Places
from .vote_evidence import Votes, vote_evidence
from .word_evidence import Evidence, word_evidence

LEAST_MERIT = 0.06
"""A gap with less support is not considered. Under 2% of gold words need one."""
# A first guess at each cut is the mean of the pooled vote, taken twice, and these.
_ALIKE = ("same head", "same tail", "1 and 3 letters", "3 and 1 letters")
# What may make a gap worth considering though no model cuts there, with its weight.
_HINTS = {
    "paradigms: best affinity": 0.3,
    "prefix paradigms: best affinity": 0.3,
    "other words: 1 and 1 letters": 0.1,
}


class Rows(NamedTuple):
    """The evidence on some words, as the network takes it."""

    cuts: Array
    """A row of features for each place."""
    morphs: Array
    """One for each candidate morph."""
    lefts: Array
    """For each morph, the row of the cut that begins it, or `len(cuts)` at the word's edge."""
    rights: Array

    @classmethod
    def of(cls, places_a_word: Array, cuts: Array, morphs: Array) -> Rows:
        rows = np.arange(len(cuts) + 1)
        rows[offsets_of(places_a_word)] = len(cuts)
        firsts, nexts = pairs_of_places(places_a_word)
        return cls(cuts, morphs, rows[firsts], rows[nexts])


class _Packed(NamedTuple):
    """A feature in 256 steps. That is exact enough, and features are most of training's memory."""

    steps: Array
    least: np.float32
    step: np.float32

    @classmethod
    def of(cls, values: Array) -> _Packed:
        values = values.astype(np.float32)
        least = values.min()
        step = np.float32(max(values.max() - least, 1e-9) / 255)
        return cls(((values - least) / step + np.float32(0.5)).astype(np.uint8), least, step)

    def at(self, units: Array | slice = slice(None)) -> Array:
        return self.steps[units] * self.step + self.least


class ListEvidence:
    def __init__(self, words: WordList, votes: Votes, jobs: int = 1) -> None:
        self._of_cuts = _of_cuts(words, votes, jobs)
        alike = sum(self._of_cuts[f"other words: {name}"].at() for name in _ALIKE)
        guesses = (2 * votes.pooled() + alike).astype(np.float32) / (2 + len(_ALIKE))
        guesses[words.strings.offsets[:-1]] = 1
        hints = sum(weight * self._of_cuts[name].at() for name, weight in _HINTS.items())
        merits = (guesses + hints) * words.cuttable(words.strings)
        if words.written_cuts is not None:
            merits += 2 * words.written_cuts
        is_place = likeliest_places(words.strings, merits, LEAST_MERIT)
        self.candidates = Candidates(words.strings, is_place)
        self._of_morphs = MorphEvidence(words, self.candidates, guesses)

    def names(self) -> tuple[list[str], list[str]]:
        """Those of a cut's features, and of a morph's."""
        return list(self._of_cuts), [name for name, _ in self._of_morphs.of(slice(1))]

    def rows(self, words: Array, cut_names: Sequence[str], morph_names: Sequence[str]) -> Rows:
        """For the words with these indices."""
        candidates, offsets = self.candidates, self.candidates.words.offsets
        firsts, ends = np.searchsorted(candidates.places, (offsets[words], offsets[words + 1]))
        at = candidates.places[spans(firsts, ends - firsts)]
        cuts = {name: values.at(at) for name, values in self._of_cuts.items()}
        morphs = dict(self._of_morphs.of(candidates.morphs_of(words)))
        return Rows.of(ends - firsts, _matrix(cuts, cut_names), _matrix(morphs, morph_names))


def _of_cuts(words: WordList, votes: Votes, jobs: int) -> dict[str, _Packed]:
    def packed(strand: Iterator[Evidence]) -> dict[str, _Packed]:
        return {name: _Packed.of(values) for name, values in strand}

    places = Places(words)
    strands = (
        vote_evidence(places, votes),
        paradigm_evidence(places, of_prefixes=False),
        word_evidence(places),
        paradigm_evidence(places, of_prefixes=True),
    )
    with ThreadPoolExecutor(jobs) as pool:
        found = {name: own for some in pool.map(packed, strands) for name, own in some.items()}
    return found | packed(_of_the_language(places, votes, found))


def _of_the_language(places: Places, votes: Votes, found: dict[str, _Packed]) -> Iterator[Evidence]:
    """The same at every gap. `writ|e` looks like `habl|a`, but in Spanish few stems are words."""
    cuts, ends = votes.pooled() * places.is_gap, places.words.strings.offsets[1:]

    def at_the_cuts(name: str) -> float:
        return np.sum(found[name].at() * cuts) / (cuts.sum() + 1)

    for name, value in (
        ("free stems", at_the_cuts("words: head")),
        ("affinity of endings", at_the_cuts("paradigms: best affinity")),
        ("final vowels", found["letters: next is a vowel"].at(ends - 1).mean()),
    ):
        yield f"language: {name}", np.full(len(cuts), value, np.float32)


def _matrix(features: Mapping[str, Array], names: Sequence[str]) -> Array:
    columns = np.zeros((len(names), len(next(iter(features.values())))), np.float32)
    for column, name in zip(columns, names, strict=True):
        column[:] = features.get(name, 0)
    return columns.T
