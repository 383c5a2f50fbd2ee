"""Runs the Baseline's search on raw compounds, and tunes its corpus weight."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection
from itertools import chain, pairwise

import numpy as np

from ...core.native.strings import Strings, offsets_of
from ...core.text.alphabet import Alphabet
from ...core.text.spelling import Spelling
from ...core.text.wordlist import WordList
from .compounds import Compound, Trees
from .search import train_baseline

Excess = Callable[[Trees, float], float]
"""Given the trees at a corpus weight: by what share the morphs are too long, or too short."""

_MOST_TRIALS = 12


def searched(
    trees: Trees, weight: float, forcesplit: Collection[str], nosplit: str | None, seed: int
) -> Trees:
    """The same words, cut by a search that starts from their present cuts."""
    result, counts = Trees(dict(trees.counts)), Counter[Compound]()
    for word, count in trees.counts.items():
        forced = {at + side for at, a in enumerate(word) if a in forcesplit for side in (0, 1)}
        if cuts := tuple(sorted(forced - {0, len(word)})):
            result.splits[word] = cuts
        for piece in result.parts(word):
            counts[piece] += count
    pieces = sorted(counts)
    alphabet = Alphabet(sorted(set(chain.from_iterable(pieces))), Spelling())
    atoms = np.array(alphabet.ids(chain.from_iterable(pieces)), np.int32)
    strings = Strings(atoms, offsets_of(np.array(list(map(len, pieces)))))
    weights = np.ceil([counts[piece] for piece in pieces]).astype(np.int64)
    words = WordList(alphabet, strings, weights, "none", nosplit)
    start = None
    if trees.splits:
        lengths = [len(morph) for piece in pieces for morph in trees.leaves(piece)]
        start = Strings(atoms, offsets_of(np.array(lengths))).whole() & words.cuttable(strings)
    starts = train_baseline(words, corpus_weight=weight, seed=seed, start=start).tobytes()
    for piece, (first, end) in zip(pieces, pairwise(strings.offsets.tolist()), strict=True):
        if cuts := tuple(at - first for at in range(first + 1, end) if starts[at]):
            result.splits[piece] = cuts
    return result


def tuned(
    search: Callable[[float], Trees], excess: Excess, weight: float, tolerance: float
) -> tuple[Trees, float, float]:
    """The trees, the weight and the excess of the best trial. A higher weight cuts less."""
    low, high = weight / 1000, weight * 1000
    best: tuple[Trees, float, float] | None = None
    for _ in range(_MOST_TRIALS):
        weight = float(f"{math.sqrt(low * high):.4g}")
        trees = search(weight)
        miss = excess(trees, weight)
        if not best or abs(miss) < abs(best[2]):
            best = trees, weight, miss
        if abs(miss) <= tolerance:
            break
        low, high = (low, weight) if miss > 0 else (weight, high)
    assert best
    return best
