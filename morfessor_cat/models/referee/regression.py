"""Fits a linear semi-Markov CRF to a few segmented words, with a Gaussian prior on its weights."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from ...core.decoding.lattice import Candidates
from ...core.native.strings import Array, offsets_of


class Measure(NamedTuple):
    """A feature that is a number. `spread` and `mean` give the prior of its weight."""

    values: Array
    spread: float
    mean: float = 0.0


class Group(NamedTuple):
    """A feature with a weight for each of its values, such as the letter after a gap."""

    ids: Array
    spread: float


class Design:
    """The features of all the gaps, or of all the morphs, and as a matrix those to learn from.

    The columns are scaled so that each weight has a standard normal prior. The features are most
    of the learner's memory, so each is narrowed as it comes.
    """

    def __init__(self, features: Iterable[Measure | Group], rows: Array) -> None:
        self._measures: list[Measure] = []
        self._groups: list[Group] = []
        for feature in features:
            if isinstance(feature, Measure):
                self._measures.append(feature._replace(values=feature.values.astype(np.float16)))
            else:
                self._groups.append(feature._replace(ids=_among_rows(feature.ids, rows)))
        self._dense = np.stack([own.values[rows] for own in self._measures], 1, dtype=np.float32)
        self._centres = self._dense.mean(axis=0, dtype=float)
        self.untaught = self._dense @ np.array([own.mean for own in self._measures], np.float32)
        """The rows' scores while every weight is 0."""
        self._dense -= self._centres
        self._dense *= [own.spread for own in self._measures]

        self._firsts = offsets_of(np.array([own.ids.max() for own in self._groups], np.int64))
        """Where the weights of each group begin, after those of the measures."""
        columns = np.stack([own.ids[rows] for own in self._groups], 1, dtype=np.int32)
        columns += self._firsts[:-1] - 1
        spreads = np.tile(np.array([own.spread for own in self._groups], np.float32), len(rows))
        starts = np.arange(len(rows) + 1, dtype=np.int32) * len(self._groups)
        self._sparse = sparse.csr_matrix((spreads, columns.ravel(), starts))
        self.size = self._dense.shape[1] + self._sparse.shape[1]
        """The number of weights."""

    def learned(self, weights: Array) -> Array:
        """What the weights add to the rows' scores."""
        of_measures, of_groups = np.split(weights.astype(np.float32), [len(self._measures)])
        return np.einsum("ij,j", self._dense, of_measures) + self._sparse @ of_groups

    def gradient(self, errors: Array) -> Array:
        """Of the loss by the weights, from that by the rows' scores."""
        errors = errors.astype(np.float32)
        return np.append(np.einsum("ij,i", self._dense, errors), self._sparse.T @ errors)

    def keep_only(self, indices: Array, rows: Array) -> None:
        """Drop all but these of the gaps or morphs, and all but these of the rows."""
        self._dense, self._sparse = self._dense[rows], self._sparse[rows]
        self.untaught = self.untaught[rows]
        self._measures = [own._replace(values=own.values[indices]) for own in self._measures]
        self._groups = [own._replace(ids=own.ids[indices]) for own in self._groups]

    def scores(self, weights: Array) -> Array:
        """Of all the gaps or morphs."""
        total = np.zeros(len(self._measures[0].values), np.float32)
        for measure, centre, weight in zip(self._measures, self._centres, weights, strict=False):
            slope = weight * measure.spread
            total += np.float32(measure.mean + slope) * measure.values.astype(np.float32)
            total -= np.float32(slope * centre)
        of_groups = np.split(weights[len(self._measures) :], self._firsts[1:-1])
        for (ids, spread), own in zip(self._groups, of_groups, strict=True):
            total += np.append(0, spread * own).astype(np.float32)[ids]
        return total


def _among_rows(ids: Array, rows: Array) -> Array:
    """The ids that the rows have, numbered from 1. Any other is 0, and gets no weight."""
    is_seen = np.zeros(ids.max() + 1, bool)
    is_seen[ids[rows]] = True
    numbers = np.cumsum(is_seen) * is_seen
    return numbers.astype(np.min_scalar_type(numbers.max()))[ids]


def fit(
    morphs: Candidates, is_right: Array, gaps: Design, whole: Design | None, freedom: float
) -> Sequence[Array]:
    """The weights of `gaps`, with a row for each place, and of `whole`, with one for each morph.

    A morph's score is its own, if it has any, plus that of the gap before it. `freedom` scales the
    spread of every prior.
    """
    places, rights = morphs.first_places, np.flatnonzero(is_right)
    untaught = gaps.untaught[places] + (whole.untaught if whole else 0)

    def loss(weights: Array) -> tuple[float, Array]:
        of_gaps, of_morphs = np.split(weights, [gaps.size])
        scores = untaught + gaps.learned(of_gaps)[places]
        if whole:
            scores += whole.learned(of_morphs)
        marginals = np.maximum(morphs.weighed(scores).marginals, 1e-36)
        # As in `log_chances`, but for the right morphs alone.
        value = -np.log(marginals[rights] / np.bincount(places, marginals)[places[rights]]).sum()
        errors = marginals - is_right
        gradient = gaps.gradient(np.bincount(places, errors))
        if whole:
            gradient = np.append(gradient, whole.gradient(errors))
        return value + np.sum(weights**2) / 2 / freedom**2, gradient + weights / freedom**2

    weights = np.zeros(gaps.size + (whole.size if whole else 0))
    options = {"maxiter": 60, "maxcor": 4, "ftol": 3e-4 if whole else 1e-2}
    weights = optimize.minimize(loss, weights, jac=True, method="L-BFGS-B", options=options).x
    return np.split(weights, [gaps.size])


def log_chances(morphs: Candidates, marginals: Array, least: float) -> Array:
    """Of each morph, given the cut before it. Along a path they add up to its log probability."""
    marginals = np.maximum(marginals, least)
    return np.log(marginals / np.bincount(morphs.first_places, marginals)[morphs.first_places])
