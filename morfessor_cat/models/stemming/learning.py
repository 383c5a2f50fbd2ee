"""From links to a `StemTable`: groups of listed words, and rules that do as they do for others."""

from __future__ import annotations

import numpy as np

from ...core.native.strings import Array, Strings, offsets_of, spans
from ...core.text.wordlist import WordList
from ..paradigms.alternations import paired
from ..paradigms.stretches import Stretches, numbers_of
from ._stems import groups
from .clitics import learn_clitics
from .evidence import Evidence
from .links import Links, Weights, gather_evidence, links_of
from .table import LONGEST_AFFIX, StemTable

MOST_WORDS = 100_000
"""Further down a list, counts say little, and a word is stemmed as if it were not listed."""
LIKELY, LEAST_SCORE = 0.5, 0.5
EXPECTED_LINKS, MISSING_LINK_EXPONENT = 4, 0.4
"""See `group_words`. They were chosen on the lemma lists, where scores are flat around them."""
MOST_RULES = 24
"""For one affix. Each costs an unlisted word a look-up."""
LONGEST_CHANGE = 3
"""A form that departs from its key before so many last letters says nothing of endings."""
SURE_LENGTH = 8
"""Heads of so many letters or more are all taken alike."""


def learn_stems(words: WordList, weights: Weights | None = None) -> StemTable:
    words = words.head(MOST_WORDS)
    clitics = learn_clitics(words)
    evidence = gather_evidence(words)
    links = links_of(evidence)
    group = group_words(len(words), links, links.probabilities(weights))
    del links
    return table_of(evidence, keys_of(words, group))._replace(clitics=clitics)


def table_of(evidence: list[Evidence], keys: Array, as_asked: Strings | None = None) -> StemTable:
    """`as_asked` has the words as an unlisted one would reach the table, if that is not whole."""
    letters = evidence[0].words.letters
    rules = np.concatenate([_rules(side, keys) for side in evidence], axis=1)
    rules = rules[:-1, np.argsort(-rules[-1], kind="stable")]
    endings = _endings(letters if as_asked is None else as_asked, keys)
    if as_asked is not None:
        endings[:2] += len(letters.units)
        letters = letters.followed_by(as_asked)
    starts, ends = (np.append(rules[i:8:2].T, endings[i]) for i in (0, 1))
    affixes, numbers = _numbered(letters, starts, ends)
    rule_affixes, ending_affixes = np.split(numbers, [4 * rules.shape[1]])
    rows = np.column_stack([rule_affixes.reshape(-1, 4), rules[8]]).astype(np.int32)
    rows = rows[_ranks(paired(rows[:, 0], rows[:, 1])) < MOST_RULES]
    return StemTable(
        keys, affixes, rows, np.column_stack([ending_affixes, endings[2]]).astype(np.int32)
    )


def group_words(size: int, links: Links, probabilities: Array) -> Array:
    """A group number for each word.

    Each link above LIKELY, the likeliest first, proposes to merge two groups. They merge if their
    score is above LEAST_SCORE. A quarter of it is that link, and a quarter the best link from the
    rarer group's commonest word. Half is the mean of all the links between the groups, so that one
    look-alike cannot join two paradigms. Each word of the smaller group should have
    EXPECTED_LINKS to the larger, and the mean is multiplied by the share that it has, to the power
    MISSING_LINK_EXPONENT.
    """
    # Rounded, so that the last bits of a machine's arithmetic seldom decide the order.
    thousandths = np.rint(probabilities * 1000).astype(np.int16)
    likely = np.flatnonzero(thousandths > 1000 * LIKELY)
    proposals = likely[np.argsort(-thousandths[likely], kind="stable")].astype(np.int32)
    words, relatives = links.words.astype(np.int32), links.relatives.astype(np.int32)
    rounded = (thousandths / 1000).astype(np.float32)
    limits = LEAST_SCORE, EXPECTED_LINKS, MISSING_LINK_EXPONENT
    return groups(size, words, relatives, rounded, proposals, *limits)


def keys_of(words: WordList, group: Array) -> Array:
    """A short and common member names each group. A letter less is worth 3 times the count."""
    costs = words.strings.lengths * np.log(3) - np.log(words.counts)
    return _best_of_each(group, -costs)[group].astype(np.int32)


def _best_of_each(kinds: Array, scores: Array) -> Array:
    """For each kind, the first index that has its highest score."""
    highest = np.full(kinds.max(initial=0) + 1, -np.inf)
    np.maximum.at(highest, kinds, scores.astype(float))
    winners, best = np.flatnonzero(scores == highest[kinds]), np.full(len(highest), len(kinds))
    np.minimum.at(best, kinds[winners], winners)
    return best


def _ranks(kinds: Array) -> Array:
    """For each item, how many of its kind come before it."""
    order, ranks = np.argsort(kinds, kind="stable"), np.empty(len(kinds), np.intp)
    ranks[order] = np.arange(len(kinds)) - np.searchsorted(kinds[order], kinds[order])
    return ranks


def _rules(side: Evidence, keys: Array) -> Array:
    """The rules that mostly lead from a rarer word to another of its group.

    A column each: the start and end of the four affixes, the shortest stem, and how sure it is.
    """
    pairs, letters = side.pairs, side.words.letters
    owners, starts, ends, doubled = pairs.splits
    agrees = keys[owners][pairs.left] == keys[owners][pairs.right]
    rows = np.flatnonzero(np.bincount(pairs.rules, agrees)[pairs.rules] >= 2)
    own, other = side.oriented(rows)
    agrees, is_left = agrees[rows], own == pairs.left[rows]
    # Each direction of a rule is judged apart, and so is each letter that it doubles.
    doubling = np.where(doubled[own] | doubled[other], letters.units[ends[own] - 1], 0)
    kinds = numbers_of(paired(pairs.rules[rows], doubling << 2 | doubled[own] << 1 | is_left))
    example = np.zeros(kinds.max(initial=0) + 1, np.intp)
    example[kinds] = np.arange(len(kinds))

    cells = kinds * SURE_LENGTH + SURE_LENGTH - np.minimum(side.head_lengths[own], SURE_LENGTH)
    hits, tries = (  # column i counts the heads of SURE_LENGTH - i letters or more
        np.bincount(chosen, minlength=len(example) * SURE_LENGTH).reshape(-1, SURE_LENGTH).cumsum(1)
        for chosen in (cells[agrees], cells)
    )
    gains = 2 * hits - tries
    kept = np.flatnonzero(gains.max(axis=1) >= 2)
    best = gains[kept].argmax(axis=1)
    # A rule that doubles a letter holds only after that letter, which so becomes part of it.
    bounds, held = [], doubling[example[kept]] > 0
    for splits in own[example[kept]], other[example[kept]]:
        first, last = letters.offsets[owners[splits]], letters.offsets[owners[splits] + 1]
        bounds += [first, starts[splits], ends[splits] - held, last]
    sureness = 1000 * hits[kept, best] // (tries[kept, best] + 3)
    columns = np.array([*bounds, SURE_LENGTH - best - held, sureness], np.int64)
    return columns[:, (columns[1:8:2] - columns[0:8:2] <= LONGEST_AFFIX).all(axis=0)]


def _endings(letters: Strings, keys: Array) -> Array:
    """How many letters most words with an ending have beyond the stem that their group shares.

    A column for each ending: its start and end, and that number.
    """
    words = np.flatnonzero(np.bincount(keys)[keys] > 1)  # a lone word shows nothing
    shared = _shared_lengths(letters, words, keys[words])
    is_alike = shared >= np.maximum(letters.lengths[keys[words]] - LONGEST_CHANGE, 2)
    words, stems = words[is_alike], letters.lengths.copy()
    np.minimum.at(stems, keys[words], shared[is_alike])
    lengths, ends = letters.lengths[words], letters.offsets[words + 1]
    beyond, stretches = lengths - stems[keys[words]], Stretches(letters)

    # A letter too few parts the forms of a word, and one too many seldom joins two words.
    weights = np.minimum(1 + 2 * beyond, 5)
    so_far, columns = np.zeros(len(words), np.int64), []
    for size in range(1, LONGEST_AFFIX + 1):
        rows = np.flatnonzero(lengths > size + 1)
        endings = numbers_of(stretches.hashed(ends[rows] - size, ends[rows]))
        choices = numbers_of(endings << 32 | beyond[rows])
        votes = np.bincount(choices, weights[rows])[choices] * (beyond[rows] <= size)
        winners = _best_of_each(endings, votes)[: endings.max(initial=-1) + 1]
        # A longer ending needs a row only if it outvotes what its shorter ones would do.
        is_new = (
            votes[winners]
            >= np.bincount(endings, weights[rows] * (beyond[rows] == so_far[rows])) + 4
        )
        so_far[rows] = np.where(is_new[endings], beyond[rows[winners]][endings], so_far[rows])
        new = rows[winners[is_new]]
        columns.append(np.array([ends[new] - size, ends[new], beyond[new]]))
    return np.concatenate(columns, axis=1)


def _shared_lengths(letters: Strings, words: Array, others: Array) -> Array:
    """How many letters each word begins with that the other does too."""
    most = np.minimum(letters.lengths[words], letters.lengths[others])
    shared, going = np.zeros(len(words), np.int64), np.arange(len(words))
    while len(going := going[shared[going] < most[going]]):
        own, other = (letters.offsets[ids[going]] + shared[going] for ids in (words, others))
        going = going[letters.units[own] == letters.units[other]]
        shared[going] += 1
    return shared


def _numbered(letters: Strings, starts: Array, ends: Array) -> tuple[Strings, Array]:
    """The distinct stretches that are not empty, and each stretch's number from 1, or else 0."""
    numbers, full = np.zeros(len(starts), np.int32), np.flatnonzero(ends > starts)
    lengths = (ends - starts)[full]
    stretches = Strings(letters.units[spans(starts[full], lengths)], offsets_of(lengths))
    distinct, indices = stretches.distinct()
    numbers[full] = indices + 1
    return distinct, numbers
