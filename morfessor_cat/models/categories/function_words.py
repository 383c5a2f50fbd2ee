"""Keeps `the` from becoming `th + e`: a model of word types cannot see how common it is."""

from __future__ import annotations

import numpy as np

from ...core.decoding.hierarchy import STM
from ...core.native.strings import Array
from ...core.text.wordlist import WordList

LEAST_SHARE = 0.0005
LEAST_COUNT = 100
DOMINANCE = 3
MOST_LETTERS = 5


def function_words(words: WordList, starts: Array) -> Array:
    """The short, very common words that far outnumber all the other words with their stems."""
    morphs, ids = words.strings.cut(starts).distinct()
    positions = np.flatnonzero(starts)
    owners = np.searchsorted(words.strings.offsets, positions, side="right") - 1
    is_stem = starts[positions] == 1 + STM
    ids, owners = ids[is_stem], owners[is_stem]
    own = words.counts[owners].astype(float)
    others = np.bincount(ids, own, len(morphs))[ids] - own
    common = own >= max(LEAST_COUNT, LEAST_SHARE * words.counts.sum())
    is_short = words.strings.lengths[owners] <= round(MOST_LETTERS / words.letters_per_unit)
    is_split = morphs.lengths[ids] < words.strings.lengths[owners]
    return np.unique(owners[common & is_split & (own > DOMINANCE * others) & is_short])


def left_whole(words: WordList, starts: Array, indices: Array) -> Array:
    starts = starts.copy()
    starts[words.strings.positions(indices)] = 0
    starts[words.strings.offsets[indices]] = 1 + STM
    return starts
