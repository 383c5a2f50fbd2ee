"""Samples a Pitman-Yor process's discount and concentration from its table sizes."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...core.native.strings import Array

# The priors are uniform on the discount and gamma on the concentration.
CONCENTRATION_SHAPE, CONCENTRATION_SCALE = 10.0, 0.1


class Seating:
    def __init__(self, table_sizes: Array) -> None:
        sizes, tables = np.unique(table_sizes, return_counts=True)
        self._histogram = list(zip(sizes.tolist(), tables.tolist(), strict=True))
        self._tables, self._customers = len(table_sizes), int(table_sizes.sum())
        self._sums: dict[float, float] = {}

    def log_probability(self, discount: float, concentration: float) -> float:
        lgamma, ratio = math.lgamma, concentration / max(discount, 1e-7)
        return (
            self._tables * math.log(concentration / ratio)
            + (lgamma(ratio + self._tables) - lgamma(ratio))
            - (lgamma(concentration + self._customers) - lgamma(concentration))
            + self._of_tables(discount)
            - self._tables * lgamma(1 - discount)
        )

    def _of_tables(self, discount: float) -> float:
        if discount not in self._sums:  # every trial of the concentration has the same discount
            terms = [tables * math.lgamma(size - discount) for size, tables in self._histogram]
            self._sums[discount] = sum(terms)
        return self._sums[discount]

    def draw_discount(self, now: float, concentration: float, random: np.random.Generator) -> float:
        return _slice_sample(lambda a: self.log_probability(a, concentration), now, 0, 1, random)

    def draw_concentration(self, discount: float, now: float, random: np.random.Generator) -> float:
        def density(log_b: float) -> float:
            b = math.exp(log_b)
            prior = CONCENTRATION_SHAPE * log_b - b / CONCENTRATION_SCALE
            return prior + self.log_probability(discount, b)

        return math.exp(_slice_sample(density, math.log(now), -15, 15, random))


def _slice_sample(
    log_density: Callable[[float], float],
    now: float,
    low: float,
    high: float,
    random: np.random.Generator,
) -> float:
    """One step of slice sampling on a bounded range (Neal 2003)."""
    level = log_density(now) - random.exponential()
    while True:
        trial = random.uniform(low, high)
        if log_density(trial) >= level:
            return trial
        low, high = (trial, high) if trial < now else (low, trial)
