"""A referee for one language, fitted on its annotated words, over the tagger's verdicts.

The tagger sees one word at a time. Here its verdicts on the whole list take the place of the
models' votes, so that the morphs and the other words speak in the annotations' own manner.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..native.strings import Array
from ..text.wordlist import WordList
from .places import Places, paired
from .regression import regress
from .vote_evidence import Votes, vote_evidence
from .word_evidence import word_evidence

FOLDS = 3
SPREAD = 0.3
"""Of each measure, beside keys that are 0 or 1. It sets how hard the penalty falls on them."""
CONTEXTS = (
    *((size, 0) for size in range(1, 6)),
    *((0, size) for size in range(1, 6)),
    *((1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2)),
)


def second_opinion(
    words: WordList, prior: Array, gaps: Array, is_cut: Array, verdicts: Callable[[Array], Array]
) -> Array:
    """The probability of a morph beginning at each unit of the words.

    `gaps` are the annotated ones, and `prior` holds the unsupervised probabilities.
    `verdicts(left_out)` gives those of a tagger that has not seen the words with these indices.
    """
    places = Places(words)

    def measures(left_out: Array) -> Iterator[Array]:
        own = verdicts(left_out)
        yield from (np.log((shares + 0.01) / (1.01 - shares)) for shares in (prior, own))
        yield from (values for _, values in vote_evidence(places, Votes(own, prior, [own])))
        yield from (values for _, values in word_evidence(places))

    # The tagger is always right on the words that it learned from, and would be trusted blindly.
    owners = places.owners[gaps]
    folds = np.unique(owners, return_inverse=True)[1] % FOLDS
    order = np.argsort(folds, kind="stable")
    rows = np.concatenate(
        [
            np.stack([values[gaps[own]] for values in measures(owners[own])], axis=1)
            for own in (folds == fold for fold in range(FOLDS))
        ]
    )
    centres, scales = rows.mean(axis=0), (rows.std(axis=0) + 0.05) / SPREAD
    groups = list(_groups(places, prior))
    keys = np.stack([ids[gaps[order]] * len(groups) + at + 1 for at, ids in enumerate(groups)], 1)
    trust = scales * (np.arange(len(scales)) == 0)  # untaught, it repeats the prior
    fit = regress((rows - centres) / scales, keys, is_cut[order], trust)

    slopes = fit.measure_weights / scales
    odds = np.full(len(prior), -slopes @ centres)
    for slope, values in zip(slopes, measures(gaps[:0]), strict=True):
        odds += slope * values
    ids_of_keys, columns = np.divmod(fit.keys - 1, len(groups))
    for column, ids in enumerate(groups):
        weights = np.zeros(ids.max() + 1)
        weights[ids_of_keys[columns == column]] = fit.key_weights[columns == column]
        odds += weights[ids]
    return np.where(places.is_gap, 0.5 + 0.5 * np.tanh(odds / 2), 1)


def _groups(places: Places, prior: Array) -> Iterator[Array]:
    """Ways in which gaps are alike, each as a number for every gap."""
    yield np.zeros(len(prior), np.intp)
    contexts = {sides: places.contexts(*sides) for sides in CONTEXTS}
    yield from contexts.values()
    yield from (places.heads, places.tails)
    head, tail = (ids < len(places.words) for ids in (places.heads, places.tails))
    rest, level = np.minimum(places.ends - places.at, 7), np.ceil(3 * prior).astype(np.intp)
    yield from (head * 8 + rest, tail * 8 + np.minimum(places.at - places.firsts, 7))
    yield from (contexts[0, size] * 2 + head for size in (1, 2, 3))
    yield from (contexts[sides] * 4 + level for sides in ((1, 0), (0, 1)))
    yield contexts[0, 1] * 8 + rest
    # The same with the nearest letter left out, as where it is a vowel under harmony.
    units = places.words.strings.units
    yield paired(np.roll(units, 2), units)
    yield paired(np.roll(units, 1), places.beside(units + 1, 1))
    yield from (places.beside(contexts[0, size] + 1, 1) for size in (1, 2, 3, 4))
    yield from (places.beside(contexts[size, 0] + 1, -1) for size in (1, 2, 3))
