"""Estimates the HMM of equation 7 from a tagged corpus. Costs are minus log probabilities."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core.decoding._viterbi import Viterbi
from ...core.decoding.hierarchy import BOUNDARY, PRE, SUF
from ...core.decoding.lexicon import Lexicon, emission_costs
from ...core.native.strings import Array
from ...core.text.alphabet import MAX_WORD_LENGTH
from . import _tagging, usage
from .corpus import Corpus

ALLOWED = np.ones((5, 5), bool)
ALLOWED[[BOUNDARY, BOUNDARY, PRE, PRE], [BOUNDARY, SUF, SUF, BOUNDARY]] = False


def costs_of(weights: Array, axis: int | None = None) -> Array:
    with np.errstate(divide="ignore"):
        return -np.log(weights / weights.sum(axis, keepdims=True))


def transition_costs(corpus: Corpus) -> Array:
    counts = np.bincount(corpus.tags_before() * 5 + corpus.tags, corpus.weights, 25).reshape(5, 5)
    last_tags = corpus.tags[corpus.offsets[1:] - 1]
    counts[:, BOUNDARY] = np.bincount(last_tags, corpus.words.weights, 5)
    return costs_of((counts + 0.5) * ALLOWED, axis=1)


@dataclass(frozen=True, eq=False)
class Estimate:
    """A tagged corpus, and the parameters that go with it."""

    corpus: Corpus
    frequencies: Array
    perplexities: Array
    probabilities: Array
    transitions: Array

    @classmethod
    def from_usage(
        cls, corpus: Corpus, sigmoids: usage.Sigmoids, transitions: Array | None = None
    ) -> Estimate:
        sides = usage.perplexities(corpus, sigmoids.shortest_context)
        probabilities = usage.category_probabilities(corpus, sides, sigmoids)
        if transitions is None:
            transitions = costs_of(ALLOWED.astype(float), axis=1)
        return cls(corpus, corpus.frequencies(), sides, probabilities, transitions)

    def emissions(self) -> Array:
        return emission_costs(self.probabilities, self.frequencies)

    def retagged(self, rounds: int = 1) -> Estimate:
        corpus, emissions, transitions = self.corpus, self.emissions(), self.transitions
        for _ in range(rounds):
            tags = _tagging.best_tags(corpus.ids, corpus.offsets, emissions, transitions)
            corpus = replace(corpus, tags=tags)
            transitions = transition_costs(corpus)
        return replace(self, corpus=corpus, transitions=transitions)

    def following_tags(self, prior: Array) -> Estimate:
        """With maximum likelihood parameters for the tags as they are, and a little `prior`."""
        counts = self.corpus.tag_counts() + 0.1 * prior
        probabilities = counts / counts.sum(axis=1, keepdims=True)
        return replace(self, probabilities=probabilities, transitions=transition_costs(self.corpus))

    def resegmented(self) -> Corpus:
        """Each word's best path through the lexicon as it is."""
        words, morphs = self.corpus.words, self.corpus.morphs
        no_new_morphs = np.full((words.strings.lengths.max() + 1, 4), np.inf)
        tables = self.emissions(), self.transitions, np.zeros(len(words.alphabet)), no_new_morphs
        starts, entries, _ = Viterbi(morphs.units, morphs.offsets, *tables).decode(
            words.strings.units, words.strings.offsets, words.cuttable(words.strings)
        )
        return Corpus.of(words, self.corpus.hierarchy, starts, entries[starts > 0])

    def lexicon(self) -> Lexicon:
        corpus = self.corpus
        units = np.bincount(corpus.morphs.units, minlength=len(corpus.words.alphabet))
        return Lexicon(
            corpus.hierarchy,
            self.frequencies,
            self.probabilities,
            self.perplexities,
            self.transitions,
            costs_of(units + 0.5),
            self._new_morph_costs(),
        )

    def _new_morph_costs(self) -> Array:
        """A category emits a new morph as often as it has had to so far: its types over its tokens.

        The new morph's length follows those of the category's types, with a tail for the rest.
        """
        lengths = self.corpus.morphs.lengths
        tail = 0.8 ** np.arange(MAX_WORD_LENGTH + 1)
        costs = np.empty((len(tail), 4))
        for tag, shares in enumerate(self.probabilities.T):
            types = np.bincount(lengths, shares, len(tail)) + 0.1 * tail
            costs[:, tag] = np.log(((shares * self.frequencies).sum() + types.sum() + 1) / types)
        return costs
