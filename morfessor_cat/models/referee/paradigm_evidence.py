"""What paradigms say of each gap: `calle|s` is likely if `calle` takes the tails akin to `s`."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.native.strings import Array
from ..paradigms.table import Paradigms, mirrored
from .places import Places
from .word_evidence import SYLLABIC, Evidence, has_counts

# The features that a gap also sees at its neighbours, for suffixes and for prefixes.
_NEARBY = ("best affinity", "total affinity", "completeness"), ("best affinity",)
# Those that it sees for the empty tail: a word that takes endings itself may well have none.
_OF_THE_WORD = ("best affinity", "total affinity", "counts")


def paradigm_evidence(places: Places, of_prefixes: bool) -> Iterator[Evidence]:
    words = places.words
    strings = mirrored(words.strings) if of_prefixes else words.strings
    table = Paradigms(strings, shortest_head=1 if words.letters_per_unit > SYLLABIC else 2)
    is_inner = table.cuts < strings.offsets[1:][table.owners]
    gaps, owners = table.cuts[is_inner], table.owners[is_inner]
    if of_prefixes:
        gaps = strings.offsets[owners] + strings.offsets[owners + 1] - gaps
    group = "prefix paradigms" if of_prefixes else "paradigms"
    logs = np.log(words.counts) * has_counts(words)
    for name, values in _of_splits(table, logs):
        along = np.zeros(len(places.at), np.float32)
        along[gaps] = values[is_inner]
        yield f"{group}: {name}", along
        if name in _NEARBY[of_prefixes]:
            yield f"{group}: {name} at the next gap", places.beside(along, 1)
            yield f"{group}: {name} at the last gap", places.beside(along, -1)
        if name in _OF_THE_WORD and not of_prefixes:
            of_words = np.zeros(len(words), np.float32)
            of_words[table.owners[~is_inner]] = values[~is_inner]
            yield f"{group}: {name} of the whole word", of_words[places.owners]


def _of_splits(table: Paradigms, logs: Array) -> Iterator[Evidence]:
    """`logs` holds the log of each word's count."""
    tails, sizes = table.tails, table.sizes[table.tails]
    found, possible = table.siblings(logs), table.possible_siblings()

    def usual(values: Array) -> Array:
        return np.bincount(tails, values)[tails] / sizes

    highest = np.max(possible.most_shared, initial=1)
    yield "heads of the tail", np.log1p(sizes)
    yield "share of the tail", np.log1p(1000 * sizes / len(logs))
    yield "closest tail", possible.best_affinity[tails]
    yield "shared, of the highest", np.log1p(found.most_shared) / np.log1p(highest)
    yield "shared, of the tail's", found.most_shared / sizes
    yield "best affinity", found.best_affinity
    yield "usual best affinity", usual(found.best_affinity)
    yield "total affinity", np.log1p(3 * found.total_affinity)
    yield "close siblings", np.log1p(found.close)
    yield "completeness", found.squared_affinity / (possible.squared_affinity[tails] + 1e-3)
    head_sizes = np.diff(table.head_offsets)
    yield "tails of the head", np.repeat(np.log(head_sizes), head_sizes)
    yield "mean affinity", found.total_affinity / np.repeat(head_sizes, head_sizes)
    trust = found.total_affinity + 0.02
    ratios = (found.weighted_values - found.total_affinity * logs[table.owners]) / trust
    yield "counts", ratios
    yield "counts, beside the usual", (ratios - usual(ratios)) * (1 - 0.02 / trust) * logs.any()
