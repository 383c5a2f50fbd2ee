"""Categories-ML (section 4.2): heuristics split and join, and the HMM follows its own tags."""

from __future__ import annotations

import numpy as np

from ...core.decoding.hierarchy import NON, PRE, STM, SUF, Hierarchy
from ...core.native.strings import Array, Strings, offsets_of, spans
from ...progress import SILENT, Progress
from .corpus import Corpus
from .hmm import Estimate
from .usage import Sigmoids

LEAST_MEMBERSHIP = 0.3
"""The P(category | morph) below which a morph may not be a part in that category."""
MOST_SPLIT_COST = 6.5
"""How much dearer than the whole, in nats, its parts may be. Beyond that they match by chance."""

_PAIRS = ((PRE, PRE), (PRE, STM), (STM, STM), (STM, SUF), (SUF, SUF))


def train_cat_ml(start: Corpus, sigmoids: Sigmoids, progress: Progress = SILENT) -> Estimate:
    """Refine the segmentation `start`."""
    progress.stage("Categories-ML", 3)
    words, estimate = start.words, _fit(start, sigmoids)
    estimate = _fit(Corpus.flat(words, split_redundant(estimate)), sigmoids)
    progress.step()
    joined = join_noise(estimate.corpus, sigmoids.length_threshold)
    estimate = _fit(Corpus.flat(words, joined), sigmoids)
    progress.step()
    estimate = _fit(estimate.resegmented(), sigmoids)
    progress.step()
    return estimate


def _fit(corpus: Corpus, sigmoids: Sigmoids) -> Estimate:
    """Tag by usage at first, and then by maximum likelihood until the tags settle."""
    estimate = Estimate.from_usage(corpus, sigmoids).retagged(3)
    prior = estimate.probabilities
    for _ in range(5):
        tags = estimate.corpus.tags
        estimate = estimate.following_tags(prior).retagged()
        if np.mean(tags != estimate.corpus.tags) < 0.001:
            break
    return estimate


def split_redundant(estimate: Estimate) -> Array:
    """The `starts` once every morph that is two other morphs has given way to them."""
    corpus, morphs = estimate.corpus, estimate.corpus.morphs
    cuts = np.flatnonzero((morphs.whole() == 0) & (corpus.words.cuttable(morphs) > 0))
    wholes = np.searchsorted(morphs.offsets, cuts) - 1

    def find(firsts: Array, ends: Array) -> Array:
        lengths = ends - firsts
        return morphs.find(Strings(morphs.units[spans(firsts, lengths)], offsets_of(lengths)))

    parts = np.stack(
        [find(morphs.offsets[wholes], cuts), find(cuts, morphs.offsets[wholes + 1])], 1
    )
    known = (parts >= 0).all(axis=1)
    wholes, parts = wholes[known], parts[known]

    emissions = estimate.emissions()
    as_part = np.where(estimate.probabilities >= LEAST_MEMBERSHIP, emissions, np.inf)
    tags = estimate.probabilities.argmax(axis=1)
    least = emissions[np.arange(len(morphs)), tags] + MOST_SPLIT_COST
    hierarchy = Hierarchy.flat(morphs)
    for left, right in _PAIRS:
        costs = as_part[parts[:, 0], left] + as_part[parts[:, 1], right]  # equation 10b
        costs += estimate.transitions[left, right]
        costs[tags[wholes] != (left if left == right else STM)] = np.inf
        np.minimum.at(least, wholes, costs)
        best = costs == least[wholes]
        hierarchy.parts[wholes[best]] = parts[best]
        hierarchy.part_tags[wholes[best]] = left, right
    return hierarchy.open_up(corpus.starts(), corpus.ids)


def join_noise(corpus: Corpus, stem_length: float) -> Array:
    """The `starts` once non-morphemes have joined their shorter neighbours. Affixes are spared."""
    starts, word_starts = corpus.starts(), corpus.words.strings.whole()
    while True:
        positions = np.flatnonzero(starts)
        tags, lengths = starts[positions] - 1, np.diff(positions, append=len(starts))
        first = word_starts[positions] > 0
        appeal = np.where((tags == PRE) | (tags == SUF), np.inf, lengths)
        left = np.where(first, np.inf, np.roll(appeal, 1))
        right = np.where(np.roll(first, -1), np.inf, np.roll(appeal, -1))
        noise = (tags == NON) & (np.minimum(left, right) < np.inf)
        if not noise.any():
            return starts
        absorbed = (noise & (left <= right)) | np.roll(noise & (left > right), 1)
        starts[positions[absorbed]] = 0
        grown = np.roll(absorbed, -1)[~absorbed]
        positions = positions[~absorbed]
        is_stem = np.diff(positions, append=len(starts))[grown] > stem_length
        starts[positions[grown]] = np.where(is_stem, 1 + STM, 1 + NON)
