"""What every metric returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

Analyses = Mapping[str, Sequence[Sequence[str]]]
"""Each word's alternative analyses."""


class Scores(NamedTuple):
    precision: float
    recall: float

    @property
    def f(self) -> float:
        total = self.precision + self.recall
        return 2 * self.precision * self.recall / total if total else 0.0


def share(part: float, whole: float) -> float:
    """Where nothing was asked for, nothing was missed."""
    return part / whole if whole else 1.0
