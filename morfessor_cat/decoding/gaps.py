"""A scorer that judges each gap of a word by itself, as data.

It serves adaptor models that are not refined, and the refined or annotated models of format
versions 1 and 2. For today's refined models, see morphs.py.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..native.strings import Array, Strings, offsets_of
from ..text.spelling import code_points
from ..text.wordlist import WordList
from ._gaps import UNANIMOUS, GapKernel, KeyTable, Tagger, edge_keys

EPOCHS = 2
LEXICON_SHARE = 0.15


def as_bytes(probabilities: Array) -> Array:
    return np.rint(probabilities * UNANIMOUS).astype(np.uint8)


@dataclass(frozen=True, eq=False)
class Corrections:
    """The weights that annotated words taught the tagger, by the keys of their features."""

    keys: Array
    weights: Array
    threshold: float | None = None
    shares: Array = field(default_factory=lambda: np.zeros(0, np.uint8))
    """The last word on the known words, if it is not the tagger's."""

    def table(self) -> KeyTable:
        return KeyTable(self.keys, self.weights)

    def tagger(self, words: WordList) -> Tagger:
        spellings = words.spellings
        points = code_points("".join(spellings))
        offsets = offsets_of(np.fromiter(map(len, spellings), np.int64, len(words)))

        def edges(from_end: bool) -> KeyTable:
            keys = edge_keys(points, offsets, from_end)
            whole = keys[offsets[:-1] if from_end else offsets[1:] - 1]
            keys = np.append(keys, np.zeros(len(words), np.uint64))  # every word begins with ""
            keys, counts = np.unique(keys, return_counts=True)
            sizes = np.log1p(counts).astype(np.float32)
            sizes[np.searchsorted(keys, np.sort(whole))] *= -1
            return KeyTable(keys, sizes)

        weights, units = self.table(), [*words.alphabet.units, "\ufffd"]
        return Tagger(weights, edges(False), edges(True), units, self.threshold)


@dataclass(frozen=True, eq=False)
class KnownWords:
    """What every scorer has: the training words that it looks up."""

    known: Array = field(default_factory=lambda: np.zeros(0, np.int64))
    """Their indices."""

    def of_known(self, words: WordList, values: Array) -> Array:
        """The part that the known words have of an array along the training words' units."""
        if len(self.known) == len(words):
            return values
        return values[words.strings.positions(self.known)]

    def known_strings(self, words: WordList) -> Strings:
        lengths = words.strings.lengths[self.known]
        return Strings(self.of_known(words, words.strings.units), offsets_of(lengths))


@dataclass(frozen=True, eq=False)
class GapScorer(KnownWords):
    """Gives each gap of a word a *share*: the probability of a cut there.

    With the defaults, it only repeats the lexicon's best path.
    """

    shares: Array = field(default_factory=lambda: np.zeros(0, np.uint8))
    """Along their units, from 0 to UNANIMOUS."""
    weights: Array = field(default_factory=lambda: np.zeros(0, np.int8))
    """Of a logistic regression that foretells the shares of other words."""
    lexicon_share: float = 1.0
    """The part that the lexicon's best path has in those."""
    threshold: float | None = 0.5
    """None leaves each word's cuts to their expected score."""
    corrections: Corrections | None = None
    is_refined: bool = False
    """True for refined models of format version 2, whose weights also see the word list."""

    def fitted(self, words: WordList, seed: int) -> GapScorer:
        """With weights for other words, learned from the known ones."""
        random, size = np.random.default_rng(seed), len(self.known)
        order = np.concatenate([random.permutation(size) for _ in range(EPOCHS)])
        bits = min(20, (8 * len(self.shares)).bit_length())
        weights = self.kernel(words).fit(order.astype(np.int32), bits)
        return replace(self, weights=weights, lexicon_share=LEXICON_SHARE)

    @property
    def final_threshold(self) -> float | None:
        return self.corrections.threshold if self.corrections else self.threshold

    def probabilities(self) -> Array:
        return self.shares / UNANIMOUS

    def known_cuts(self, words: WordList) -> Array:
        """Whether a morph begins at each unit of the known words."""
        cuttable = self.of_known(words, words.cuttable(words.strings))
        return self.kernel(words).cut_known(cuttable)[0] > 0

    def with_threshold(self, threshold: float | None) -> GapScorer:
        if self.corrections:
            return replace(self, corrections=replace(self.corrections, threshold=threshold))
        return replace(self, threshold=threshold)

    def kernel(self, words: WordList) -> GapKernel:
        known = self.known_strings(words)
        counts = words.counts[self.known]
        # 1 for the rarer half of the words, and one more for each quartering of the rest.
        ranks = np.searchsorted(-counts, -counts, side="right")
        levels = 1 + np.minimum(np.frexp(len(counts) // np.maximum(ranks, 1))[1] // 2, 4)
        tagger = self.corrections.tagger(words) if self.corrections else None
        return GapKernel(known, levels.astype(np.uint8), self, len(words.alphabet), tagger)
