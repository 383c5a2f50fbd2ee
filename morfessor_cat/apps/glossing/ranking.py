"""A log-linear model that chooses among candidates, each of which is a bag of features."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np
from scipy import optimize, sparse

from ...core.native.strings import Array

Features = tuple[Mapping[str, float], Sequence[Hashable]]
"""Those that are numbers, and those that are there or not."""

_SPREAD = 0.3
"""Of the Gaussian prior on each weight."""


class Choices:
    """`priors` holds the weights that some of the numbers have before any learning."""

    def __init__(self, priors: Mapping[str, float]) -> None:
        self._priors = list(priors.values())
        self._columns: dict[Hashable, int] = {name: at for at, name in enumerate(priors)}
        self.clear()

    def clear(self) -> None:
        """Forget the choices. Weights that were learned from them still hold for new ones."""
        self._cells, self._values = array("i"), array("f")
        self._rows, self._sizes, self._is_right = array("i", [0]), array("i"), array("b")

    def add(self, candidates: Iterable[Features], are_right: Sequence[bool]) -> int:
        """The number of the new choice."""
        columns = self._columns
        self._sizes.append(len(are_right))
        self._is_right.extend(are_right)
        for numbers, flags in candidates:
            self._cells.extend([columns.setdefault(x, len(columns)) for x in (*numbers, *flags)])
            self._values.extend([*numbers.values(), *[1] * len(flags)])
            self._rows.append(len(self._cells))
        return len(self._sizes) - 1

    def weights(self, left_out: Sequence[int] = ()) -> Array:
        """Learned from the choices that have a right candidate, but for those left out."""
        prior = np.pad(np.array(self._priors, float), (0, len(self._columns) - len(self._priors)))
        sizes, is_right = np.array(self._sizes), np.array(self._is_right, bool)
        owners = np.repeat(np.arange(len(sizes)), sizes)
        teaching = np.setdiff1d(owners[is_right], left_out)
        rows = np.isin(owners, teaching)
        if not rows.any():
            return prior
        return _fitted(self._matrix()[rows], is_right[rows], sizes[teaching], prior)

    def probabilities(self, weights: Array) -> list[Array]:
        """Of each choice's candidates."""
        if not self._sizes:
            return []
        scores = self._matrix() @ np.pad(weights, (0, len(self._columns) - len(weights)))
        return np.split(_softmax(scores, np.array(self._sizes))[0], np.cumsum(self._sizes)[:-1])

    def _matrix(self) -> sparse.csr_matrix:
        shape = len(self._is_right), len(self._columns)
        return sparse.csr_matrix((self._values, self._cells, self._rows), shape, dtype=float)


def _fitted(matrix: sparse.csr_matrix, is_right: Array, sizes: Array, prior: Array) -> Array:
    # Scaling the columns alike lets the search converge in a few dozen steps.
    scales = (_SPREAD**-2 + np.bincount(matrix.indices, matrix.data**2, len(prior)) / 50) ** -0.5

    def loss(steps: Array) -> tuple[float, Array]:
        change = steps * scales
        scores = matrix @ (prior + change)
        shares, total = _softmax(scores, sizes)
        right_shares, right_total = _softmax(np.where(is_right, scores, -np.inf), sizes)
        gradient = matrix.T @ (shares - right_shares) + change / _SPREAD**2
        return total - right_total + float(change @ change) / _SPREAD**2 / 2, gradient * scales

    options = {"maxiter": 50, "maxcor": 5, "ftol": 3e-4}
    found = optimize.minimize(loss, 0 * prior, jac=True, method="L-BFGS-B", options=options)
    return prior + found.x * scales


def _softmax(scores: Array, sizes: Array) -> tuple[Array, float]:
    """Within each run of scores; and the sum of the logs of the runs' normalisers."""
    firsts = np.cumsum(sizes) - sizes
    tops = np.maximum.reduceat(scores, firsts)
    shares = np.exp(scores - np.repeat(tops, sizes))
    totals = np.add.reduceat(shares, firsts)
    return shares / np.repeat(totals, sizes), float(np.sum(tops + np.log(totals)))
