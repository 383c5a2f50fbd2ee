"""Chooses the words whose annotation would teach a model the most.

A *context* is the letters around a gap. It is worth the model's doubt at all the gaps that have it,
and a word is worth its own doubt at each gap, times the worth of that gap's contexts.
"""

from __future__ import annotations

import numpy as np

from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from .places import Places

CONTEXTS = ((0, 1), (1, 0), (0, 2), (2, 0), (1, 1), (1, 2), (2, 1), (2, 2))
"""How many units before the gap, and how many after."""
LEAST_DOUBT = 0.02
"""A model may be sure and wrong, above all about the user's conventions."""
FADING = 0.4
"""What is left of a context's worth for each annotated word that has it."""
LENGTH_POWER = 0.25
"""A word's worth is divided by this power of its length, or short words would never be taught."""


def most_instructive(
    words: WordList, probabilities: Array, annotated: Array, candidates: Array, count: int
) -> list[int]:
    """Up to `count` of the candidates, best first. All are indices of words.

    `probabilities` holds that of a cut before each unit.
    """
    from scipy import sparse

    places = Places(words)
    doubts = (probabilities * (1 - probabilities) + LEAST_DOUBT)[places.is_gap]
    owners = places.owners[places.is_gap]
    blocks = (
        sparse.csr_matrix((doubts, (owners, ids[places.is_gap])), (len(words), ids.max() + 1))
        for ids in (places.contexts(*sides) for sides in CONTEXTS)
    )
    matrix = sparse.hstack(list(blocks), format="csr")
    worth = matrix.T @ np.ones(len(words))
    worth *= FADING ** np.bincount(matrix[annotated].indices, minlength=len(worth))
    matrix, scales = matrix[candidates], words.strings.lengths[candidates] ** -LENGTH_POWER
    chosen: list[int] = []
    while len(chosen) < min(count, len(candidates)):
        values = matrix @ worth * scales
        values[chosen] = -1
        # Far down a long list the order matters little, so several are taken at a time.
        for _ in range(min(1 + len(chosen) // 100, len(candidates) - len(chosen))):
            chosen.append(best := int(values.argmax()))
            values[best] = -1
            worth[matrix.indices[matrix.indptr[best] : matrix.indptr[best + 1]]] *= FADING
    return candidates[chosen[:count]].tolist()
