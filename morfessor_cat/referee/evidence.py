"""All that the referee sees of a word list: numbers, and never a letter or a language's name.

A feature's name is "group: what". One that a list lacks, as a bare list lacks counts, is 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ..decoding.lattice import Candidates, likeliest_places, pairs_of_places
from ..native.strings import Array, offsets_of, spans
from ..text.wordlist import WordList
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


class ListEvidence:
    def __init__(self, words: WordList, votes: Votes, jobs: int = 1) -> None:
        places = Places(words)
        strands = (
            vote_evidence(places, votes),
            paradigm_evidence(places, of_prefixes=False),
            word_evidence(places),
            paradigm_evidence(places, of_prefixes=True),
        )
        with ThreadPoolExecutor(jobs) as pool:
            self._of_cuts = {n: v for found in pool.map(_compact, strands) for n, v in found}
        alike = sum(self._of_cuts[f"other words: {name}"].astype(float) for name in _ALIKE)
        guesses = np.where(places.is_gap, (2 * votes.pooled() + alike) / (2 + len(_ALIKE)), 1)
        merits = guesses + sum(weight * self._of_cuts[name] for name, weight in _HINTS.items())
        merits *= words.cuttable(words.strings)
        if words.written_cuts is not None:
            merits += 2 * words.written_cuts
        self.candidates = Candidates(
            words.strings, likeliest_places(words.strings, merits, LEAST_MERIT)
        )
        self._of_morphs = MorphEvidence(places, self.candidates, guesses)

    def names(self) -> tuple[list[str], list[str]]:
        """Those of a cut's features, and of a morph's."""
        return list(self._of_cuts), [name for name, _ in self._of_morphs.of(slice(1))]

    def rows(self, words: Array, cut_names: Sequence[str], morph_names: Sequence[str]) -> Rows:
        """For the words with these indices."""
        candidates, offsets = self.candidates, self.candidates.words.offsets
        firsts, ends = np.searchsorted(candidates.places, (offsets[words], offsets[words + 1]))
        at = candidates.places[spans(firsts, ends - firsts)]
        cuts = {name: values[at] for name, values in self._of_cuts.items()}
        morphs = dict(self._of_morphs.of(candidates.morphs_of(words)))
        return Rows.of(ends - firsts, _matrix(cuts, cut_names), _matrix(morphs, morph_names))


def _compact(strand: Iterator[Evidence]) -> Iterable[Evidence]:
    """Half precision is enough, and the features are most of what training holds in memory."""
    return [(name, values.astype(np.float32).astype(np.float16)) for name, values in strand]


def _matrix(features: Mapping[str, Array], names: Sequence[str]) -> Array:
    columns = np.zeros((len(names), len(next(iter(features.values())))), np.float32)
    for column, name in zip(columns, names, strict=True):
        column[:] = features.get(name, 0)
    return columns.T
