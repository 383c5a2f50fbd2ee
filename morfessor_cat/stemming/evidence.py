"""What a word list shows about whether two of its words are forms of one lemma.

Inflection differs from derivation and from chance in three ways. Its rules are the commonest, a
stem takes whole sets of them, and the counts of its two forms keep a steady ratio.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..native.strings import Array, Strings
from ..paradigms.alternations import Alternations
from ..paradigms.stretches import Stretches, numbers_of
from .accents import BareWords

LEAST_PROMISE = -3.3
"""Of `Evidence.promise`. The pairs below it are most of all pairs, and few of the true ones."""
LONG_HEAD = 5
"""Letters. Two words seldom share so many by chance."""


class Evidence:
    """On the pairs that differ at one side, or at both. The *word* of a pair is its rarer one."""

    def __init__(
        self, words: BareWords, log_counts: Array, pairs: Alternations, sides: str
    ) -> None:
        self.words, self.log_counts, self.pairs, self.sides = words, log_counts, pairs, sides
        splits, sizes = pairs.splits, pairs.rule_sizes
        self.head_lengths = splits.ends - splits.starts
        self.affinities = (sizes - 1) / np.sqrt(pairs.affix_sizes[pairs.rule_affixes].prod(axis=0))
        """For each rule, the cosine between its two affixes' sets of heads."""
        trust = np.clip((self.head_lengths - LONG_HEAD + 2) / 2, 0, 1)
        self.strengths = self._by_rule(trust[pairs.left]) + 0.3
        """For each rule, its number of long heads."""
        self.top_strength = np.append(np.sort(self.strengths)[-5:], 1).mean()

    def candidates(self, most: int) -> Array:
        """The rows of `pairs` that are among the most promising of their word."""
        rows = np.flatnonzero(self.promise > LEAST_PROMISE)
        owners = self.pairs.splits.owners
        words = np.maximum(owners[self.pairs.left[rows]], owners[self.pairs.right[rows]])
        order = np.argsort(words * 100.0 - self.promise[rows], kind="stable")
        words = words[order]
        return rows[order[np.arange(len(rows)) - np.searchsorted(words, words) < most]]

    def oriented(self, rows: Array) -> tuple[Array, Array]:
        """The split of each row's word, and that of its commoner relative."""
        left, right = self.pairs.left[rows], self.pairs.right[rows]
        return np.maximum(left, right), np.minimum(left, right)

    @cached_property
    def promise(self) -> Array:
        """A cheap score for each row: high for a strong rule, and a head of few words."""
        pairs = self.pairs
        by_rule = np.log(self.strengths * self.affinities) / 2
        return by_rule[pairs.rules] - 0.7 * self._crowding[pairs.left]

    def features(self, rows: Array) -> dict[str, Array]:
        own, other = self.oriented(rows)
        pairs, rules, owners = self.pairs, self.pairs.rules[rows], self.pairs.splits.owners
        rest = np.log(self.affinities[rules]), np.log(self.strengths / self.top_strength)[rules]
        features = {
            "head_length": np.log(self.head_lengths[own]),
            "head_words": self._crowding[own],
            "head_affixes": np.log(pairs.head_sizes[pairs.heads[own]]),
            "rule_strength_on_side": rest[1],
            **self._of_counts(rows, own, other),
        }
        best = np.full(len(self.log_counts), LEAST_PROMISE)
        for splits in own, other:
            np.maximum.at(best, owners[splits], self.promise[rows])
        company, completeness = self._paradigm_fit()
        in_context, changes = self._contexts(rows, own, other)
        for name, splits in ("word", own), ("relative", other):
            affix_sizes = pairs.affix_sizes[pairs.affixes[splits]]
            features |= {
                f"{name}_share_with_rule": np.log(pairs.rule_sizes[rules] / affix_sizes),
                f"{name}_share_in_context": np.log((in_context - 0.7) / self._alike[splits]),
                f"{name}_company": np.log(company[splits] - self.affinities[rules] + 0.02),
                f"{name}_completeness": completeness[splits],
                f"{name}_behind_best": self.promise[rows] - best[owners[splits]],
            }
        return features | changes | {"context_share": np.log(in_context / pairs.rule_sizes[rules])}

    def _by_rule(self, values: Array) -> Array:
        return np.bincount(self.pairs.rules, values, len(self.pairs.rule_sizes))

    @cached_property
    def _crowding(self) -> Array:
        """For each split, the log of how many words have its head."""
        return np.log(np.bincount(self.pairs.heads))[self.pairs.heads]

    def _of_counts(self, rows: Array, own: Array, other: Array) -> dict[str, Array]:
        """How steady each rule's ratio of counts is. The constants keep small rules near usual."""
        pairs, sizes, rules = self.pairs, self.pairs.rule_sizes, self.pairs.rules[rows]
        logs = self.log_counts[pairs.splits.owners]
        x, y = logs[pairs.left], logs[pairs.right]
        mean_x, mean_y = self._by_rule(x) / sizes, self._by_rule(y) / sizes
        xx = self._by_rule(x * x) - sizes * mean_x**2
        yy = self._by_rule(y * y) - sizes * mean_y**2
        xy = self._by_rule(x * y) - sizes * mean_x * mean_y
        spread = np.sqrt((xx + yy - 2 * xy + 9) / (sizes + 3))[rules]
        ratio = logs[own] - logs[other]
        usual = (mean_x - mean_y)[rules] * np.where(own == pairs.left[rows], 1, -1)
        return {
            "count_correlation": ((xy + 3) / np.sqrt((xx + 10) * (yy + 10)))[rules],
            "count_spread": spread,
            "count_ratio": ratio,
            "usual_count_ratio": usual,
            "count_surprise": np.abs(ratio - usual) / spread,
        }

    def _paradigm_fit(self) -> tuple[Array, Array]:
        """For each split: the affinity of its head's other affixes, and how few are missing."""
        pairs, affinities = self.pairs, self.affinities[self.pairs.rules]
        company, squares = (
            np.bincount(pairs.left, values, len(pairs.heads))
            + np.bincount(pairs.right, values, len(pairs.heads))
            for values in (affinities, affinities**2)
        )
        possible = np.bincount(
            pairs.rule_affixes.ravel(), np.tile(self.affinities**2, 2), len(pairs.affix_sizes)
        )
        return company, squares / (possible[pairs.affixes] + 1e-4)

    @cached_property
    def _neighbours(self) -> Array:
        """For each split, the letter of its head that touches the affix."""
        splits = self.pairs.splits
        at = splits.starts if self.sides == "beginning" else splits.ends - 1
        return self.words.letters.units[at] * (self.sides != "both")

    @cached_property
    def _settings(self) -> Array:
        """A number for each split's affix together with that letter."""
        return numbers_of(self.pairs.affixes.astype(np.int64) << 32 | self._neighbours)

    @cached_property
    def _alike(self) -> Array:
        return np.bincount(self._settings)[self._settings]

    def _contexts(self, rows: Array, own: Array, other: Array) -> tuple[Array, dict[str, Array]]:
        """How often each rule holds beside this letter; and how regular a respelled head is."""
        pairs, (owners, starts, ends, doubled) = self.pairs, self.pairs.splits
        contexts = numbers_of(pairs.rules << 32 | self._neighbours[pairs.left])
        accents = Stretches(Strings(self.words.accents, self.words.letters.offsets))
        spellings = accents.hashed(starts, ends) + doubled
        accents_before = np.append(0, np.cumsum(self.words.accents > 0))
        is_marked = doubled | (accents_before[ends] > accents_before[starts])
        marked_alike = np.bincount(self._settings, is_marked)[self._settings] * is_marked
        differs = spellings[pairs.left] != spellings[pairs.right]
        regular = np.bincount(contexts, differs)[contexts[rows]] - 0.9
        chances = np.maximum(np.maximum(marked_alike[own], marked_alike[other]), regular)
        # `hoping` and `hopping` fill one slot of the head `hop`, so at most one belongs there.
        slots = numbers_of(pairs.heads.astype(np.int64) << 32 | pairs.affixes)
        counts = np.exp(self.log_counts)[owners]
        of_slot = counts / np.bincount(slots, counts)[slots]
        respelled = differs[rows]
        return np.bincount(contexts)[contexts[rows]], {
            "respelling_share": np.log(np.where(respelled, regular / np.maximum(chances, 1), 1)),
            "slot_share": np.sqrt(of_slot[own] * of_slot[other]),
            "respelled_slot_share": respelled * (1 - np.sqrt(of_slot[own] * of_slot[other])),
        }
