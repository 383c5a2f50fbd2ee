"""The likeliest segmentations of a word, as `starts` or cuts with their costs."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import numpy as np

from ..native.strings import Array
from .hierarchy import BOUNDARY, NON, STM
from .lexicon import Lexicon

Cuts = tuple[int, ...]

NO_CUT, FREE, CUT = range(3)
"""What may happen at a unit. A CUT at the first one says that all the cuts are given."""

_PATHS_PER_RESULT = 30
"""Many paths differ only in tags or brackets, so the search may run this long for each result."""


def best_paths(lexicon: Lexicon, units: Array, allowed: Array, count: int) -> dict[Cuts, float]:
    """Distinct cuts, cheapest first, each with the cost of its best path."""
    found: dict[Cuts, float] = {}
    for number, (cuts, cost) in enumerate(_paths(lexicon, units, allowed)):
        found.setdefault(cuts, cost)
        if len(found) == count or number > _PATHS_PER_RESULT * count:
            break
    return found


def _paths(lexicon: Lexicon, units: Array, allowed: Array) -> Iterator[tuple[Cuts, float]]:
    """A* from the end of the word. The forward pass knows the exact cost of what remains."""
    hmm, hierarchy = lexicon.cutting, lexicon.hierarchy
    columns, transitions = hmm.viterbi.trellis(units, allowed), hmm.transitions.tolist()
    new_costs = hmm.new_costs[: len(units) + 1, STM].tolist()
    steps: dict[int, list[tuple[int, int, float, Cuts]]] = {}

    def steps_to(end: int) -> list[tuple[int, int, float, Cuts]]:
        """The start, tag, cost and inner cuts of each morph that can end here."""
        result: list[tuple[int, int, float, Cuts]] = []
        for start in range(columns[end]["earliest_start"], end):
            spelling = columns[end]["spelling"] - columns[start]["spelling"]
            result.append((start, STM, spelling + new_costs[end - start], ()))
        for start, entry in columns[end]["matches"]:
            opened = lexicon.opened[hierarchy.morphs.offsets[entry] :][: end - start].tolist()
            inner = tuple(start + i for i in range(1, end - start) if opened[i])
            for tag, cost in enumerate(hmm.emissions[entry].tolist()):
                result.append((start, tag, cost, inner if hierarchy.opens_as[entry] == tag else ()))
        return result

    queue: list[tuple[float, int, int, Cuts, float]] = [(0, len(units), BOUNDARY, (), 0)]
    visited = set()
    while queue:
        total, end, after, cuts, behind = heapq.heappop(queue)
        if (end, after, cuts) in visited:
            continue
        visited.add((end, after, cuts))
        if end == 0:
            yield cuts, total
            continue
        if end not in steps:
            steps[end] = steps_to(end)
        for start, tag, cost, inner in steps[end]:
            cost += behind + transitions[tag][after]
            total = cost + columns[start]["entering"][tag]
            if total < math.inf:
                is_cut = after != BOUNDARY and (int(allowed[end]) == CUT or not tag == after == NON)
                heapq.heappush(queue, (total, start, tag, inner + (end,) * is_cut + cuts, cost))


def best_independent_cuts(odds: Array, count: int) -> dict[Cuts, float]:
    """`best_paths` where each position is cut on its own, with the given log odds."""
    options: dict[Cuts, float] = {(): 0.0}
    for position in np.flatnonzero(odds > -np.inf).tolist():
        cut, spare = float(np.logaddexp(0, -odds[position])), float(np.logaddexp(0, odds[position]))
        options = cheapest(
            {(*cuts, position): cost + cut for cuts, cost in options.items()}
            | {cuts: cost + spare for cuts, cost in options.items()},
            count,
        )
    return options


def best_morphs(
    morphs: list[tuple[int, int, float]], allowed: bytes, chosen: Cuts, bonus: float, count: int
) -> dict[Cuts, float]:
    """`best_paths` through the start, end and score of candidate morphs, sorted by their starts.

    Two one-letter morphs in a row are seldom right, so a path has them only where the `chosen` cuts
    do. `bonus` is added to each morph's score.
    """
    edges = {0, *chosen, len(allowed)}
    reaching: defaultdict[int, dict[Cuts, float]] = defaultdict(dict, {0: {(0,): 0.0}})
    for start, group in groupby(morphs, itemgetter(0)):
        paths = cheapest(reaching[start], count).items()
        for _, end, score in group:
            may_crumble = end == start + 1 and not {start - 1, start, end} <= edges
            reaching[end] |= {
                (*cuts, end): cost - bonus - score
                for cuts, cost in paths
                if not (may_crumble and start - 1 in cuts)
            }
    found: dict[Cuts, float] = {}
    forced = {at for at, rule in enumerate(allowed) if rule == CUT and at}
    for cuts, cost in cheapest(reaching[len(allowed)], count).items():
        free = (cut for cut in cuts[1:-1] if allowed[cut] == FREE)
        found.setdefault(tuple(sorted({*free, *forced})), cost)
    return found


def cheapest(options: dict[Cuts, float], count: int) -> dict[Cuts, float]:
    ranked = sorted(options.items(), key=lambda option: option[1])[:count]
    return {cuts: cost for cuts, cost in ranked if cost < math.inf}


def probabilities_of(options: dict[Cuts, float], temperature: float = 1.0) -> Array:
    costs = np.array(list(options.values()))
    weights = np.exp((costs.min() - costs) / temperature)
    return weights / weights.sum()
