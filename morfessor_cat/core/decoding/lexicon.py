"""The morph lexicon that every kind of model ends in. Costs are minus log probabilities."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..native.strings import Array
from ._viterbi import Viterbi
from .hierarchy import BOUNDARY, STM, Hierarchy

SMALLEST_PROBABILITY = 1e-30
"""Keeps every emission possible, so that any cuts have a tagging with allowed transitions."""


def emission_costs(probabilities: Array, frequencies: Array) -> Array:
    """Equation 6."""
    joint = np.maximum(probabilities, SMALLEST_PROBABILITY) * frequencies[:, None]
    # A category that no morph is likely to take must not become cheap for all of them.
    return np.log(np.maximum(joint.sum(axis=0), 1) / joint)


@dataclass(frozen=True, eq=False)
class Unigram:
    """The Baseline's way to find cuts, which knows no categories."""

    morph_costs: Array
    new_costs: Array
    """Of a morph outside the lexicon, by length, beside the cost of its units."""
    end_cost: float


@dataclass(frozen=True, eq=False)
class Lexicon:
    hierarchy: Hierarchy
    frequencies: Array
    probabilities: Array
    """P(category | morph)."""
    perplexities: Array
    """Left and right."""
    transitions: Array
    unit_costs: Array
    new_costs: Array
    """Of a morph outside the lexicon, by length and category, beside the cost of its units."""
    unigram: Unigram | None = None

    def __len__(self) -> int:
        return len(self.hierarchy)

    @cached_property
    def tagging(self) -> Hmm:
        emissions = emission_costs(self.probabilities, self.frequencies)
        return Hmm(self, emissions, self.transitions, self.new_costs)

    @cached_property
    def cutting(self) -> Hmm:
        """The HMM that finds the cuts. A unigram model is one with a single state."""
        if self.unigram is None:
            return self.tagging
        only_stems = np.where(np.arange(4) == STM, 0, np.inf)
        transitions = np.zeros((5, 5))
        transitions[STM, BOUNDARY] = self.unigram.end_cost
        return Hmm(
            self,
            self.unigram.morph_costs[:, None] + only_stems,
            transitions,
            self.unigram.new_costs[:, None] + only_stems,
        )

    @cached_property
    def opened(self) -> Array:
        """The `starts`, along the morphs' own units, of each morph that opens into parts."""
        hierarchy = self.hierarchy
        starts = hierarchy.morphs.whole()
        starts[starts > 0] = np.where(hierarchy.opens_as < 0, STM, hierarchy.opens_as) + 1
        return hierarchy.open_up(starts, np.arange(len(self)))


class Hmm:
    def __init__(
        self, lexicon: Lexicon, emissions: Array, transitions: Array, new_costs: Array
    ) -> None:
        morphs = lexicon.hierarchy.morphs
        self.emissions, self.transitions, self.new_costs = emissions, transitions, new_costs
        self.viterbi = Viterbi(
            morphs.units, morphs.offsets, emissions, transitions, lexicon.unit_costs, new_costs
        )
