"""Fits a linear semi-Markov CRF to a few segmented words, with a Gaussian prior on its weights."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from ...core.decoding.lattice import Candidates
from ...core.native.strings import Array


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

    The columns are scaled so that each weight has a standard normal prior.
    """

    def __init__(self, features: Iterable[Measure | Group], rows: Array) -> None:
        features = list(features)
        self._measures = [feature for feature in features if isinstance(feature, Measure)]
        self._groups = [feature for feature in features if isinstance(feature, Group)]
        values = np.stack([measure.values[rows] for measure in self._measures], 1, dtype=float)
        self._centres = values.mean(axis=0)
        self.untaught = values @ [measure.mean for measure in self._measures]
        """The rows' scores while every weight is 0."""
        blocks = [sparse.csr_matrix((values - self._centres) * [m.spread for m in self._measures])]
        self._seen = []
        for ids, spread in self._groups:
            seen, columns = np.unique(ids[rows], return_inverse=True)
            cells = np.full(len(rows), spread), columns, np.arange(len(rows) + 1)
            blocks.append(sparse.csr_matrix(cells))
            self._seen.append(seen)
        self.matrix = sparse.hstack(blocks, format="csr")

    def scores(self, weights: Array) -> Array:
        """Of all the gaps or morphs."""
        total, done = np.zeros(len(self._measures[0].values), np.float32), len(self._measures)
        for measure, centre, weight in zip(self._measures, self._centres, weights, strict=False):
            slope = weight * measure.spread
            total += np.float32(measure.mean + slope) * measure.values - np.float32(slope * centre)
        for (ids, spread), seen in zip(self._groups, self._seen, strict=True):
            table = np.zeros(ids.max() + 1, np.float32)
            table[seen] = spread * weights[done : (done := done + len(seen))]
            total += table[ids]
        return total


def fit(
    morphs: Candidates, is_right: Array, gaps: Design, whole: Design | None, freedom: float
) -> Sequence[Array]:
    """The weights of `gaps`, with a row for each place, and of `whole`, with one for each morph.

    A morph's score is its own, if it has any, plus that of the gap before it. `freedom` scales the
    spread of every prior.
    """
    firsts, size = morphs.first_places, gaps.matrix.shape[1]
    own = whole.matrix if whole else sparse.csr_matrix((len(firsts), 0))
    untaught = gaps.untaught[firsts] + (whole.untaught if whole else 0)

    backward = gaps.matrix.T, own.T

    def loss(weights: Array) -> tuple[float, Array]:
        scores = untaught + (gaps.matrix @ weights[:size])[firsts] + own @ weights[size:]
        marginals = morphs.weighed(scores).marginals.astype(float)
        errors = marginals - is_right
        gradient = np.append(backward[0] @ np.bincount(firsts, errors), backward[1] @ errors)
        value = -log_chances(morphs, marginals, 1e-36)[is_right].sum()
        return value + np.sum(weights**2) / 2 / freedom**2, gradient + weights / freedom**2

    start = np.zeros(size + own.shape[1])
    options = {"maxiter": 60, "maxcor": 4, "ftol": 3e-4 if whole else 1e-2}
    weights = optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x
    return np.split(weights, [size])


def log_chances(morphs: Candidates, marginals: Array, least: float) -> Array:
    """Of each morph, given the cut before it. Along a path they add up to its log probability."""
    marginals = np.maximum(marginals, least)
    return np.log(marginals / np.bincount(morphs.first_places, marginals)[morphs.first_places])
