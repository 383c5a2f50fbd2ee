"""What the models' votes say about each gap, here and in other words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array
from .places import Places, paired
from .word_evidence import Evidence


class Votes(NamedTuple):
    """For a morph beginning at each unit of a word list."""

    baseline: Array
    cat_map: Array
    runs: list[Array]
    """The shares of each run of the sampler."""

    def pooled(self) -> Array:
        return np.mean([self.baseline, self.cat_map, *self.runs], axis=0, dtype=float)


def vote_evidence(places: Places, votes: Votes) -> Iterator[Evidence]:
    """Each feature's name, and its values along the units."""
    pooled = votes.pooled()
    yield from _votes(places, votes, pooled)
    yield from _other_words(places, pooled)


def _votes(places: Places, votes: Votes, pooled: Array) -> Iterator[Evidence]:
    inner = pooled * places.is_gap
    before = np.cumsum(inner) - inner
    yield "votes: pooled", np.log((pooled + 0.03) / (1.03 - pooled))
    yield "votes: Categories-MAP", votes.cat_map
    yield "votes: of the keenest run", np.max(votes.runs, axis=0)
    yield "votes: Baseline", votes.baseline
    yield "votes: spread of the runs", np.std(votes.runs, axis=0)
    yield "votes: none", pooled == 0
    yield "votes: next gap", places.beside(pooled, 1)
    yield "votes: last gap", places.beside(pooled, -1)
    yield "votes: cuts before", np.log1p(np.maximum(before - before[places.firsts], 0))
    highest = np.maximum.reduceat(inner, places.words.strings.offsets[:-1])
    yield "votes: highest in the word", highest[places.owners]


def _other_words(places: Places, pooled: Array) -> Iterator[Evidence]:
    by_tail = places.elsewhere(places.tails, pooled, pooled)
    yield "other words: same head", places.elsewhere(places.heads, pooled, pooled)
    yield "other words: same tail", by_tail
    yield "other words: same tail, after a word", by_tail * (places.heads < len(places.words))
    for before, after in ((1, 1), (1, 3), (3, 1)):
        alike = places.contexts(before, after)
        yield f"other words: {before} and {after} letters", places.elsewhere(alike, pooled, pooled)
    units, inner = places.words.strings.units, pooled * places.is_gap
    yield "other words: cuts after this letter", places.lift(np.roll(units, 1), inner)
    yield "other words: cuts before that letter", places.lift(units, inner)
    # `mothers` and `mothering` would only repeat the vote on `moth + er`.
    for name, groups, neighbours in (
        ("head", places.heads, units),
        ("tail", places.tails, np.roll(units, 1)),
    ):
        kin = paired(groups, neighbours)
        cuts = places.total(groups, pooled) - places.total(kin, pooled)
        others = places.total(groups) - places.total(kin)
        yield f"other words: same {name}, other letter", cuts / (others + 1)
