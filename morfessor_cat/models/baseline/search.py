"""The Baseline's priors and its search."""

from __future__ import annotations

import math

import numpy as np

from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ...progress import SILENT, Progress
from ._splitter import Splitter

MAX_EPOCHS = 30
CONVERGED = 0.005
"""The gain of an epoch, in nats a word, below which the search stops."""

STUCK = 0.8
"""The morphs per word above which the search is shaken and run again."""
MOST_RESTARTS = 10

COMMONEST_MORPH_LETTERS = 5.0
"""The mode of the gamma prior."""


def end_marker_costs(morphs: int, units: int, longest: int) -> Array:
    """The cost of each length under equation 10a, where a special letter ends the morph."""
    end = morphs / (morphs + units)
    return -math.log(end) - math.log1p(-end) * np.arange(longest + 1)


def gamma_costs(letters_per_unit: float, longest: int) -> Array:
    """The cost of each length under the gamma prior of section 3.5.2.2."""
    shape, scale = COMMONEST_MORPH_LETTERS + 1, 1 / letters_per_unit
    lengths = np.maximum(np.arange(longest + 1), 1) / scale
    return lengths - (shape - 1) * np.log(lengths) + math.lgamma(shape) + math.log(scale)


def train_baseline(
    words: WordList,
    *,
    length_prior: bool = False,
    corpus_weight: float = 1.0,
    seed: int = 0,
    start: Array | None = None,
    progress: Progress = SILENT,
) -> Array:
    """Where the morphs of the words begin: 1 or 0 for each unit."""
    strings, longest = words.strings, words.strings.lengths.max()

    def form_costs(unit_counts: Array, morphs: int) -> tuple[Array, Array]:
        unit_costs = -np.log((unit_counts + 0.5) / (unit_counts + 0.5).sum())
        if length_prior:
            return unit_costs, gamma_costs(words.letters_per_unit, longest)
        return unit_costs, end_marker_costs(morphs, unit_counts.sum(), longest)

    def search(starts: Array) -> Splitter:
        splitter = Splitter(
            strings.units,
            strings.offsets,
            words.weights,
            words.cuttable(strings),
            starts,
            *form_costs(np.bincount(strings.units, minlength=len(words.alphabet)), len(words)),
            corpus_weight,
        )
        for _ in range(MAX_EPOCHS):
            splitter.set_form_costs(*form_costs(splitter.unit_counts(), splitter.morphs))
            before = splitter.cost()
            splitter.resplit_words(random.permutation(len(words)).astype(np.int32))
            progress.step()
            if before - splitter.cost() < CONVERGED * words.weights.sum():
                break
        return splitter

    random = np.random.default_rng(seed)
    progress.stage("Baseline")
    splitter = search(strings.whole() if start is None else start)
    # A split needs one known part, so where few stems are words, random cuts must seed some.
    for _ in range(MOST_RESTARTS if splitter.morphs > STUCK * len(words) else 0):
        scattered = splitter.starts() | (random.random(len(strings.units)) < 0.3)
        shaken = search(scattered)
        if shaken.cost() > splitter.cost() - CONVERGED * words.weights.sum():
            break
        splitter = shaken
    return splitter.starts()
