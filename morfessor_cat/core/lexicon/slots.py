"""Position classes: the order in which affixes come, counted outwards from the stem.

Each side of the stem is worked out alone. The affixes start in many slots, by their mean place in
a word. Each in turn moves to where it is in order with most of its neighbours, and two slots that
seldom meet are merged, until every slot that is left earns its place.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from ..decoding.hierarchy import PRE, SUF
from ..native.strings import Array, offsets_of
from ..text.wordlist import WordList
from .tagged import Tagged, tagged_words

MOST_SLOTS = 16
"""On one side of the stem."""
SLOT_WORTH = 0.01
"""The share of the pairs of neighbours that a slot must put in order."""
SECOND_SLOT_WORTH = 0.05
"""The share of an affix's uses that a second slot for it must put in order."""
FEWEST_PAIRS = 2
"""Either must also put more pairs in order than these, which may be wrong cuts."""
LIKENESS = 0.1
"""The weight, against a pair in order, of the log probability of an affix's neighbouring slots.
It keeps affixes that can replace one another together where their order leaves a choice."""
_SWEEPS = 3

_Run = tuple[str, ...]
"""Neighbouring affixes, from the stem outwards."""


class Filler(NamedTuple):
    """An affix in a slot. Slot 1 follows the stem, and -1 comes before it."""

    slot: int
    morph: str
    uses: int


class Template:
    """The slots of a word list, of which `starts` is a tagged segmentation."""

    def __init__(self, words: WordList, starts: Array) -> None:
        tagged = list(tagged_words(words, starts))
        runs = Counter(run for morphs in tagged for run in _runs(morphs))
        self._slots = {
            tag: _Side({run: uses for (own, run), uses in runs.items() if own == tag}).arranged()
            for tag in {tag for tag, _ in runs} & {PRE, SUF}
        }
        uses: Counter[tuple[int, str]] = Counter()
        for morphs, weight in zip(tagged, words.weights.tolist(), strict=True):
            for slot, (morph, _) in zip(self.slots_of(morphs), morphs, strict=True):
                uses[slot, morph] += weight
        fillers = (Filler(slot, morph, count) for (slot, morph), count in uses.items() if slot)
        self.fillers = sorted(fillers, key=lambda own: (own.slot, -own.uses, own.morph))

    def slots_of(self, morphs: Tagged) -> list[int]:
        """For each morph of a word. A stem has 0, and so have affixes that no listed word joins."""
        slots: list[int] = []
        for tag, run in _runs(morphs):
            own = self._slots.get(tag, {}).get(run, [0] * len(run))
            slots += [-slot for slot in reversed(own)] if tag == PRE else own
        return slots


def _runs(morphs: Tagged) -> Iterator[tuple[int, _Run]]:
    for tag, group in groupby(morphs, key=lambda morph: morph[1]):
        run = tuple(text for text, _ in group)
        yield tag, run[::-1] if tag == PRE else run


class _Side:
    """The arrays lie along the affixes of all distinct runs, each of which is a *use*."""

    def __init__(self, runs: Mapping[_Run, int]) -> None:
        self._runs = runs
        lengths = np.array(list(map(len, runs)))
        affixes = np.unique([affix for run in runs for affix in run], return_inverse=True)[1]
        self._weights = np.repeat(list(runs.values()), lengths).astype(float)
        places = np.arange(len(affixes)) - np.repeat(offsets_of(lengths)[:-1], lengths)
        sizes = np.repeat(lengths, lengths)
        self._has_inner, self._has_outer = places > 0, places < sizes - 1
        totals = np.bincount(affixes, self._weights)
        uses = np.split(np.argsort(affixes, kind="stable"), np.cumsum(np.bincount(affixes))[:-1])
        self._uses_by_affix = [uses[affix] for affix in np.argsort(-totals, kind="stable")]
        mean_places = np.bincount(affixes, self._weights * (places + 0.5) / sizes) / totals
        self._slots = 1 + (MOST_SLOTS * mean_places[affixes]).astype(int)

    def arranged(self) -> dict[_Run, list[int]]:
        """The slot of each affix of each run, from 1."""
        least = max(FEWEST_PAIRS, SLOT_WORTH * self._weights[self._has_inner].sum())
        while True:
            for _ in range(_SWEEPS):
                self._move_affixes()
            # A merger puts the pairs that go from a slot to the next out of order.
            losses = self._steps().diagonal(1)[1:-1]
            if not len(losses) or losses.min() > least:
                break
            self._slots -= self._slots > 1 + losses.argmin()
        slots = iter(self._slots.tolist())
        return {run: list(islice(slots, len(run))) for run in self._runs}

    def _neighbours(self, uses: Array, edge: int) -> tuple[Array, Array]:
        """The slots on both sides. The stem is in slot 0, and the word's edge in `edge`."""
        inner = np.where(self._has_inner[uses], self._slots[uses - 1], 0)
        return inner, np.where(self._has_outer[uses], self._slots.take(uses + 1, mode="clip"), edge)

    def _steps(self) -> Array:
        """How often each slot is followed by each other, the stem and the edge among them."""
        edge = self._slots.max() + 1
        inner, outer = self._neighbours(np.arange(len(self._slots)), edge)
        steps = np.zeros((edge + 1, edge + 1))
        np.add.at(steps, (inner, self._slots), self._weights)
        np.add.at(steps, (self._slots, outer), self._weights * ~self._has_outer)
        return steps

    def _move_affixes(self) -> None:
        """Give each affix its best slot, or its best two."""
        steps = self._steps() + 0.5
        edge, slots = len(steps) - 1, np.arange(1, len(steps) - 1)
        log_before, log_after = (np.log(steps / steps.sum(axis, keepdims=True)) for axis in (0, 1))
        for uses in self._uses_by_affix:
            (inner, outer), weights = self._neighbours(uses, edge), self._weights[uses]
            in_order = 1.0 * (inner[:, None] < slots) + (slots < outer[:, None])
            fits = in_order + LIKENESS * (log_before[inner, 1:-1] + log_after[1:-1, outer].T)
            chosen = [(weights @ fits).argmax()]
            least = max(FEWEST_PAIRS, SECOND_SLOT_WORTH * weights.sum())
            if weights @ (2 - in_order[:, chosen[0]]) > least:
                pairs = np.tensordot(weights, np.maximum(fits[:, :, None], fits[:, None]), 1)
                two = list(divmod(pairs.argmax(), len(slots)))
                if weights @ (in_order[:, two].max(1) - in_order[:, chosen[0]]) > least:
                    chosen = two
            self._slots[uses] = slots[chosen][fits[:, chosen].argmax(1)]
        self._slots = 1 + np.unique(self._slots, return_inverse=True)[1]
