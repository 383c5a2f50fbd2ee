"""What a word list shows about whether two of its words are forms of one lemma.

Inflection differs from derivation and from chance in three ways. Its rules are the commonest, a
stem takes whole sets of them, and the counts of its two forms keep a steady ratio.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.native.strings import Array, Strings
from ..paradigms.alternations import Alternations, paired
from ..paradigms.stretches import HASH_BASE, Stretches, numbers_of
from .accents import BareWords

Features = Iterator[tuple[str, Array]]
"""Each with its name, and one at a time, since together they are large."""

LEAST_PROMISE = -2.9
"""Of `Evidence.promise`. The pairs below it are half of all pairs, and few of the true ones."""
LONG_HEAD = 5
"""Letters. Two words seldom share so many by chance."""
_SHIFTS = np.array([pow(HASH_BASE, -letters, 2**64) for letters in range(3)], np.uint64)
"""What a stretch's hash is multiplied by when so many letters come before it."""


class Evidence:
    """On the pairs that differ at one side, or at both. The *word* of a pair is its rarer one."""

    def __init__(
        self, words: BareWords, log_counts: Array, pairs: Alternations, sides: str
    ) -> None:
        self.words, self.log_counts, self.pairs, self.sides = words, log_counts, pairs, sides
        self.head_lengths = pairs.splits.ends - pairs.splits.starts
        affix_sizes = pairs.affix_sizes[pairs.rule_affixes]
        self.affinities = (pairs.rule_sizes - 1) / np.sqrt(affix_sizes.prod(axis=0))
        """For each rule, the cosine between its two affixes' sets of heads."""
        is_long = np.clip((self.head_lengths - LONG_HEAD + 2) / np.float32(2), 0, 1)
        self.strengths = self._by_rule(is_long[pairs.left]) + 0.3
        """For each rule, its number of long heads. One that is a letter short counts half."""
        self.top_strength = np.append(np.sort(self.strengths)[-5:], 1).mean()
        self._crowding = np.log(pairs.head_words, dtype=np.float32)[pairs.heads]
        by_rule = np.log(self.strengths * self.affinities, dtype=np.float32) / 2
        self.promise = by_rule[pairs.rules] - 0.7 * self._crowding[pairs.left]
        """A cheap score for each row: high for a strong rule, and a head of few words."""

    def candidates(self, most: int) -> Array:
        """The rows of `pairs` that are among the most promising of their word."""
        rows = np.flatnonzero(self.promise > LEAST_PROMISE)
        owners = self.pairs.splits.owners
        words = np.maximum(owners[self.pairs.left[rows]], owners[self.pairs.right[rows]])
        # One integer holds all three, since sorting is several times as fast as an argsort.
        badness = np.clip(2048 - 256 * self.promise[rows], 0, 4095).astype(np.int64)
        packed = np.sort(words.astype(np.int64) << 42 | badness << 30 | rows)
        is_kept = np.ones(len(rows), bool)
        is_kept[most:] = packed[most:] >> 42 != packed[:-most] >> 42
        return packed[is_kept] & (1 << 30) - 1

    def oriented(self, rows: Array) -> tuple[Array, Array]:
        """The split of each row's word, and that of its commoner relative."""
        left, right = self.pairs.left[rows], self.pairs.right[rows]
        return np.maximum(left, right), np.minimum(left, right)

    def features(self, rows: Array) -> Features:
        own, other = self.oriented(rows)
        pairs, rules, owners = self.pairs, self.pairs.rules[rows], self.pairs.splits.owners
        promise = self.promise[rows]
        best = np.full(len(self.log_counts), LEAST_PROMISE, np.float32)
        for splits in own, other:
            np.maximum.at(best, owners[splits], promise)
        sizes = pairs.rule_sizes[rules]
        yield "head_length", np.log(self.head_lengths[own])
        yield "head_words", self._crowding[own]
        yield "head_affixes", np.log(pairs.head_sizes[pairs.heads[own]])
        yield "rule_size", np.log(sizes)
        yield "rule_strength_on_side", np.log(self.strengths / self.top_strength)[rules]
        yield "word_share_with_rule", np.log(sizes / pairs.affix_sizes[pairs.affixes[own]])
        yield "relative_share_with_rule", np.log(sizes / pairs.affix_sizes[pairs.affixes[other]])
        yield "word_behind_best", promise - best[owners[own]]
        yield "relative_behind_best", promise - best[owners[other]]
        yield "split_behind_best", self._against_other_splits()[own]
        yield "plainer_rule", np.log1p(self._plainer() * self.affinities / self.strengths)[rules]
        yield from self._of_spelling(rows, own, other)
        yield from self._of_counts(rows, own, other)

    def _by_rule(self, values: Array) -> Array:
        return np.bincount(self.pairs.rules, values, len(self.pairs.rule_sizes))

    def _against_other_splits(self) -> Array:
        """How well a split's affix goes with the head's others, against the word's best split.

        `walk|ers` does worse than `walker|s`, since a derived word has a paradigm of its own.
        """
        pairs, affinities = self.pairs, self.affinities[self.pairs.rules]
        size, owners = len(pairs.heads), pairs.splits.owners
        company = 0.02 + np.bincount(pairs.left, affinities, size)
        company += np.bincount(pairs.right, affinities, size)
        best = np.zeros(len(self.log_counts))
        np.maximum.at(best, owners, company)
        return np.log(company / best[owners], dtype=np.float32)

    def _plainer(self) -> Array:
        """For each rule, the strength of a plainer one that it may be, after a change of the stem.

        `luz`/`luces` is the rule ``/`es` after `z` has become `c`. If so, the two stems take
        different endings, and the rules `z`/`c` and `zes`/`ces` are weak. Derived stems do not.
        """
        pairs, letters, strengths = self.pairs, self.words.letters, self.strengths
        behind = np.zeros(len(strengths))
        if self.sides != "end":
            return behind
        rules = np.flatnonzero(self.affinities > 0.02)
        owners, _, ends, doubled = pairs.splits.take(pairs.rule_splits[:, rules])
        starts, ends, stretches = ends + doubled, letters.offsets[owners + 1], Stretches(letters)

        def key(one: Array, other: Array) -> Array:
            return np.minimum(one, other) * np.uint64(2**32 + 15) + np.maximum(one, other)

        own = key(*stretches.hashed(starts, ends))
        for sizes in (0, 1), (1, 0), (1, 1), (1, 2), (2, 1), (2, 2):
            cuts = np.minimum(starts + np.array(sizes)[:, None], ends)
            changes, endings = stretches.hashed(starts, cuts), stretches.hashed(cuts, ends)
            rivals = [key(*(changes + _SHIFTS[cuts - starts] * ending)) for ending in endings]
            numbers = numbers_of(np.concatenate([own, key(*endings), *rivals]))
            found = np.bincount(numbers[: len(rules)], strengths[rules], len(numbers))[numbers]
            _, plain, one, other = found.reshape(4, len(rules))
            credit = plain / (1 + 3 * (one + other) / strengths[rules])
            behind[rules] = np.maximum(behind[rules], credit)
        return behind

    def _of_counts(self, rows: Array, own: Array, other: Array) -> Features:
        """How steady each rule's ratio of counts is. The constants keep small rules near usual."""
        pairs, rules = self.pairs, self.pairs.rules[rows]
        logs = self.log_counts.astype(np.float32)[pairs.splits.owners]
        left, right = logs[pairs.left], logs[pairs.right]

        def moments(weights: Array) -> tuple[Array, ...]:
            n, sum_x, sum_y = (self._by_rule(weights * values) for values in (1, left, right))
            xx, yy, xy = (
                self._by_rule(weights * x * y)
                for x, y in ((left, left), (right, right), (left, right))
            )
            xx, yy, xy = xx - sum_x * sum_x / n, yy - sum_y * sum_y / n, xy - sum_x * sum_y / n
            correlation = (xy + 3) / np.sqrt((xx + 10) * (yy + 10))
            return correlation, np.sqrt((xx + yy - 2 * xy + 9) / (n + 3)), sum_x, sum_y

        correlation, spread, sum_left, sum_right = moments(np.ones_like(left))
        trust = np.clip(self.head_lengths - 2, 0.15, 3) * np.exp(-self._crowding / 2)
        word_is_left, sizes = own == pairs.left[rows], pairs.rule_sizes[rules]
        ratio = logs[own] - logs[other]
        usual = (sum_left - sum_right)[rules] / np.where(word_is_left, sizes, -sizes)
        # Nearly all the common words that could show an inflection do.
        with_rule = np.where(word_is_left, sum_right[rules], sum_left[rules]) + 0.3 * sizes
        with_affix = np.bincount(pairs.affixes, logs + 0.3)[pairs.affixes[other]]
        yield "count_correlation", correlation[rules]
        yield "trusted_correlation", moments(trust.astype(np.float32)[pairs.left])[0][rules]
        yield "count_ratio", ratio
        yield "usual_count_ratio", usual
        yield "count_surprise", np.abs(ratio - usual) / spread[rules]
        yield "common_share_with_rule", np.log(with_rule / with_affix)

    def _of_spelling(self, rows: Array, own: Array, other: Array) -> Features:
        """How often a rule holds in its *context*, the head's letter beside the affix.

        A head is *marked* if it has an accent or a doubled letter, and *respelled* if the two
        words mark it differently.
        """
        pairs, (_, starts, ends, doubled) = self.pairs, self.pairs.splits
        contexts = self.words.letters.units[starts if self.sides == "beginning" else ends - 1]
        contexts *= self.sides != "both"
        is_marked, is_respelled = self._markings()
        with_rule, respelled = _counted(paired(pairs.rules, contexts[pairs.left]), is_respelled)
        with_rule, respelled = with_rule[rows] - 0.7, respelled[rows] - 0.9
        with_affix, marked = _counted(paired(pairs.affixes, contexts), is_marked)
        yield "word_share_in_context", np.log(with_rule / with_affix[own])
        yield "relative_share_in_context", np.log(with_rule / with_affix[other])
        marked, is_respelled = marked * is_marked, is_respelled[rows]
        respelled /= np.maximum(np.maximum(marked[own], marked[other]), 1)
        yield "respelling_share", np.log(np.where(is_respelled, np.minimum(respelled, 1), 1))
        yield "one_is_doubled", doubled[own] != doubled[other]

        of_slot, marked_split = self._slot_shares(), np.where(is_marked[own], own, other)
        yield "slot_share", np.sqrt(of_slot[own] * of_slot[other])
        yield "rival_of_marked", is_respelled * (1 - of_slot[marked_split])
        yield "rival_of_plain", is_respelled * (1 - of_slot[own + other - marked_split])
        yield "same_affix", pairs.affixes[own] == pairs.affixes[other]

    def _markings(self) -> tuple[Array, Array]:
        """Whether each split is marked, and whether each row is respelled."""
        (_, starts, ends, doubled), (letters, accents) = self.pairs.splits, self.words
        spellings = Stretches(Strings(accents, letters.offsets)).hashed(starts, ends) + doubled
        accents_before = np.append(0, np.cumsum(accents > 0))
        is_marked = doubled | (accents_before[ends] > accents_before[starts])
        return is_marked, spellings[self.pairs.left] != spellings[self.pairs.right]

    def _slot_shares(self) -> Array:
        """For each split, its word's share of the uses of those with the same head and affix.

        `hoping` and `hopping` fill one slot of the head `hop`, so at most one belongs there.
        """
        slots = numbers_of(paired(self.pairs.heads, self.pairs.affixes))
        counts = np.exp(self.log_counts)[self.pairs.splits.owners]
        return (counts / np.bincount(slots, counts)[slots]).astype(np.float32)


def _counted(keys: Array, flags: Array) -> tuple[Array, Array]:
    """For each item: how many have its key, and how many of those have their flag set."""
    numbers = numbers_of(keys)
    totals = np.bincount(numbers), np.bincount(numbers[flags], minlength=numbers.max(initial=0) + 1)
    return totals[0].astype(np.float32)[numbers], totals[1].astype(np.float32)[numbers]
