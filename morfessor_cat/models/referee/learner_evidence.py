"""What the learner sees of each gap and each candidate morph. Unlike the referee, it sees letters.

Whatever is counted from the annotations leaves out the gap or the morph itself. Otherwise it would
always be right about the annotated words, and be trusted blindly. The numbers beside the features
are the spreads of their priors; docs/teaching.md says on which gold they were chosen.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.decoding.lattice import Candidates, Lattice
from ...core.native.strings import Array
from .paradigm_evidence import paradigm_evidence
from .places import Places, paired
from .regression import Group, Measure
from .word_evidence import count_ratios, vowel_likeness

HALF_FREEDOM = 16
"""After so many corrected words, the weights' priors have half of their full spread."""
CONTEXTS = (
    *((size, 0) for size in range(1, 5)),
    *((0, size) for size in range(1, 5)),
    *((1, 1), (1, 2), (2, 1), (2, 2)),
)
"""How many units before a gap, and how many after."""


class Lessons:
    """What the untaught model says, and what the user does. The arrays lie along the units."""

    def __init__(self, places: Places, untaught: Lattice, is_known: Array, is_cut: Array) -> None:
        self.places, self.is_known, self.is_cut = places, is_known, is_cut
        self.morphs = Candidates(places.words.strings, untaught.places)
        self.marginals, starts, self.probabilities = untaught.weighed(places.words.strings)
        # A few words would teach mostly their own oddities. So the learner leaves the untaught
        # model only as far as the user has shown it to be wrong.
        corrected = 0.1 + len(np.unique(places.owners[is_known & (is_cut != (starts > 0))]))
        self.freedom = corrected / (corrected + HALF_FREEDOM)
        self.trust = 1.2 - 0.6 * self.freedom
        """The prior weight of the untaught model's log odds."""
        self.is_vowel = (vowel_likeness(places) > 0).astype(np.int32)


def gap_features(lessons: Lessons) -> Iterator[Measure | Group]:
    places, before = lessons.places, lessons.probabilities * lessons.places.is_gap
    words, units, vowel = places.words, places.words.strings.units, lessons.is_vowel
    yield Group(places.is_gap.view(np.uint8), 1.8)
    yield Measure(np.log((before + 0.01) / (1.01 - before)) * places.is_gap, 0.35, lessons.trust)
    yield from (Measure(places.beside(before, distance), 0.8) for distance in (-1, 0, 1))
    for of_prefixes in (False, True):
        for _, values in paradigm_evidence(places, of_prefixes):
            yield Measure(values, 0.17 / (values.std() + 0.05))

    contexts = {sides: places.contexts(*sides).astype(np.int32) for sides in CONTEXTS}
    yield from (Group(ids, 0.7) for ids in contexts.values())
    yield from (Group(ids, 0.55) for ids in (places.heads, places.tails))
    # How far the user has overruled the untaught model in the same context.
    known = lessons.is_known & places.is_gap
    changes = (lessons.is_cut - before) * known
    for ids in (contexts[sides] for sides in ((1, 1), (2, 0), (0, 2), (3, 0), (0, 3), (2, 2))):
        others = places.total(ids, known) - known
        yield Measure((places.total(ids, changes) - changes) / (others + 1), 1.2)

    last, following = contexts[1, 0], contexts[0, 1]
    head, tail = places.heads < len(words), places.tails < len(words)
    rest, level = np.minimum(places.ends - places.at, 7), np.ceil(3 * before).astype(np.int32)
    pattern = np.sum([places.beside(vowel + 1, at - 2) * 3**at for at in range(4)], axis=0)
    for ids in (
        *(pattern, following * 2 + np.roll(vowel, 1), last * 2 + vowel),
        *(head * 8 + rest, tail * 8 + np.minimum(places.at - places.firsts, 7)),
        *(following * 2 + head, contexts[0, 2] * 2 + head, following * 8 + rest),
        *(last * 4 + level, following * 4 + level),
    ):
        yield Group(ids, 0.45)
    # With the nearest letter left out, as where it is a vowel under harmony.
    for ids in (
        paired(np.roll(units, 2), units),
        paired(np.roll(units, 1), places.beside(units + 1, 1)),
        *(places.beside(contexts[0, size] + 1, 1) for size in (1, 2, 3)),
        *(places.beside(contexts[size, 0] + 1, -1) for size in (1, 2)),
    ):
        yield Group(ids, 0.35)


def morph_features(
    lessons: Lessons, morphs: Candidates, rows: Array, is_right: Array
) -> Iterator[Measure | Group]:
    """`rows` are the annotated words' morphs, and `is_right` lies along them."""
    places, old, vowel = lessons.places, lessons.morphs, lessons.is_vowel
    words, starts, ends = places.words, morphs.starts, morphs.ends
    ids, old_ids = places.numbered((starts, ends), (old.starts, old.ends))
    roles, lengths, units = _roles(places, morphs), ends - starts, words.strings.units
    placed, sizes = ids * 4 + roles, np.minimum(lengths, 4)
    size = 4 * max(ids.max(), old_ids.max()) + 4

    # The untaught model's probability, beside what those of the gaps alone would give.
    keys, old_keys = starts * 256 + lengths, old.starts * 256 + old.ends - old.starts
    found = np.minimum(np.searchsorted(old_keys, keys), len(old_keys) - 1)
    before = lessons.marginals[found] * (old_keys[found] == keys)
    independent = np.exp(morphs.independent_scores(lessons.probabilities))
    independent *= np.append(lessons.probabilities, 1)[ends]
    yield Measure(np.log((before + 0.02) / (independent + 0.02)), 0.35, lessons.trust)
    yield Measure(before, 0.4)

    # Its uses in other words, by the untaught model.
    uses = np.bincount(old_ids * 4 + _roles(places, old), lessons.marginals, size)
    in_role = np.maximum(uses[placed] - before, 0)
    anywhere = np.maximum(uses.reshape(-1, 4).sum(axis=1)[ids] - before, 0)
    yield Measure(np.log(in_role + 0.1) * (roles < 3), 0.3)
    yield Measure(np.log(anywhere + 0.1), 0.3)
    yield Measure(np.minimum(anywhere, 1), 0.9)
    yield from (Measure(np.log1p(anywhere) * (roles == role), 0.3) for role in (1, 2, 3))
    yield Measure(count_ratios(words, ids, places.owners[starts]), 0.25)
    yield Measure(np.log(words.counts)[places.owners[starts]] * (roles == 3), 0.25)

    # Its uses in the other annotated words.
    def elsewhere(groups: Array, values: Array) -> Array:
        totals = np.bincount(groups[rows], values, size)[groups]
        totals[rows] -= values
        return totals

    given, given_in_role = elsewhere(ids, is_right), elsewhere(placed, is_right)
    refused = elsewhere(placed, ~is_right)
    yield Measure(given > 0, 0.8)
    yield Measure(given_in_role > 0, 0.8)
    yield Measure(np.log1p(given), 0.4)
    yield Measure((given > 0) * np.log(np.minimum(lengths, 8)), 0.8, 0.5)
    yield Measure(np.log1p(refused), 0.4)
    yield Measure(given_in_role / (given_in_role + refused + 0.5), 0.8)

    # Its letters, and those beside it.
    following = np.where(roles & 2, 0, units[ends % len(units)] + 1)
    last = np.where(roles & 1, 0, units[starts - 1] + 1)
    yield from (Group(own, 0.8) for own in (ids, placed))
    for own in (
        *(paired(ids, following), paired(ids, last)),
        ids * 2 + (starts - places.firsts[starts] > 2),
        *((following * 5 + sizes) * 2 + (roles & 1), (last * 5 + sizes) * 2 + (roles >> 1)),
        *(units[starts] * 2 + (lengths > 2), units[ends - 1] * 2 + (lengths > 2)),
    ):
        yield Group(own, 0.45)

    # Its shape.
    vowels, is_word = np.append(0, np.cumsum(vowel)), (ids < len(words)) & (roles < 3)
    yield Measure(np.log(lengths), 0.6)
    yield Measure(is_word, 0.6)
    for shape in (
        *(np.minimum(lengths, 8), np.minimum(vowels[ends] - vowels[starts], 4)),
        *(sizes * 2 + is_word, sizes * 4 + vowel[starts] * 2 + vowel[ends - 1]),
    ):
        yield Group(shape * 4 + roles, 0.6)


def _roles(places: Places, morphs: Candidates) -> Array:
    """1 for a morph that begins its word, plus 2 for one that ends it."""
    starts = morphs.starts
    return ~places.is_gap[starts] + 2 * (morphs.ends == places.ends[starts])
