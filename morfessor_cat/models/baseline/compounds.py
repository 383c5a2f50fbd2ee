"""A Baseline as Morfessor 2.0 holds and decodes it: raw strings, with no folding or tokenizer.

In its terms a word is a compound, and is made of atoms: characters, or the user's own symbols.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple, TypeAlias

Compound: TypeAlias = Any
"""A str, or a tuple of atoms."""
Path: TypeAlias = tuple[list[Compound], float]

IMPOSSIBLE = 9999.9
"""The cost that Morfessor gives to what has no probability."""


@dataclass
class Trees:
    """The training words. A string that is split is split so wherever it occurs."""

    counts: dict[Compound, int] = field(default_factory=dict)
    splits: dict[Compound, tuple[int, ...]] = field(default_factory=dict)

    def parts(self, text: Compound) -> list[Compound]:
        ends = (0, *self.splits.get(text, ()), len(text))
        return [text[start:end] for start, end in pairwise(ends)]

    def leaves(self, text: Compound) -> list[Compound]:
        leaves, pending = [], [text]
        while pending:
            if (node := pending.pop()) in self.splits:
                pending += reversed(self.parts(node))
            else:
                leaves.append(node)
        return leaves

    def branch_right(self, word: Compound, morphs: Sequence[Compound]) -> None:
        """As Morfessor reads a text model, where a later word can undo an earlier one's cut."""
        for morph in morphs[:-1]:
            self.splits[word], word = (len(morph),), word[len(morph) :]
        self.splits.pop(word, None)

    def morphs(self) -> MorphCounts:
        counts: dict[Compound, int] = {}
        for word, count in self.counts.items():
            for morph in self.leaves(word):
                counts[morph] = counts.get(morph, 0) + count
        return MorphCounts(counts, sum(self.counts.values()))


@dataclass
class MorphCounts:
    """All that decoding needs. Costs are minus log probabilities."""

    counts: dict[Compound, int]
    words: int
    """The number of word tokens."""

    @cached_property
    def tokens(self) -> int:
        return sum(self.counts.values())

    @cached_property
    def atoms(self) -> Counter[str]:
        return Counter(chain.from_iterable(self.counts))

    def cost(self, weight: float) -> float:
        """Of the corpus and the lexicon together."""
        if not self.counts:
            return 0.0
        types = len(self.counts)
        corpus = weight * _sequence_cost([*self.counts.values(), self.words])
        corpus += _frequency_cost(self.tokens, types)
        lexicon = _sequence_cost([*self.atoms.values(), types]) - math.lgamma(types + 1)
        return corpus + lexicon + _frequency_cost(self._atom_tokens + types, len(self.atoms) + 1)

    def best_paths(
        self,
        word: Compound,
        n: int,
        smoothing: float,
        longest: int,
        weight: float,
        nosplit: str = "",
    ) -> list[Path]:
        """Without smoothing, only a single atom can be a new morph."""
        per_token = math.log(self.tokens + self.words + smoothing)
        ends = [
            at
            for at in range(1, len(word) + 1)
            if not (
                nosplit and at < len(word) and re.match(nosplit, "".join(word[at - 1 : at + 1]))
            )
        ]
        # For each end, its best paths: the cost, where the last morph starts, and the rank there.
        paths: dict[int, list[tuple[float, int, int]]] = {0: [(0.0, 0, 0)]}
        for before, end in pairwise([0, *ends]):
            options = []
            for start in range(min(before, max(0, end - longest)), end):
                if start not in paths:
                    continue
                morph = word[start:end]
                if count := self.counts.get(morph):
                    cost = per_token - math.log(count + smoothing)
                elif smoothing:
                    cost = per_token - math.log(smoothing) + self._entry(morph, smoothing) / weight
                elif start == before or nosplit:
                    cost = len(morph) * (len(word) * per_token + 1)
                else:
                    continue
                options += [(path[0] + cost, start, rank) for rank, path in enumerate(paths[start])]
            if n > 1:  # Of equal paths, Morfessor's n-best drops those that its best would take.
                options = sorted(options, key=lambda option: (option[0], -option[1], -option[2]))[
                    :n
                ]
            paths[end] = sorted(options)[:n]
        found = []
        for cost, start, rank in paths[len(word)]:
            morphs, end = [], len(word)
            while end:
                morphs.append(word[start:end])
                end, (_, start, rank) = start, paths[start][rank]
            found.append((morphs[::-1], cost + self._end_cost()))
        return found

    def forward_cost(self, word: Compound) -> float:
        """Of all the paths through the lexicon together."""
        per_token, costs = math.log(self.tokens + self.words), [0.0]
        for end in range(1, len(word) + 1):
            known = ((start, self.counts.get(word[start:end], 0)) for start in range(end))
            total = sum(count * math.exp(-costs[start] - per_token) for start, count in known)
            costs.append(-math.log(total) if total else IMPOSSIBLE)
        return costs[-1] + self._end_cost()

    def _end_cost(self) -> float:
        return math.log(self.tokens + self.words) - math.log(self.words)

    def _entry(self, morph: Compound, smoothing: float) -> float:
        """What a new morph adds to the lexicon: a place, its atoms and an end marker."""
        types, length = len(self.counts), len(morph) + 1
        spelling = length * math.log(self._atom_tokens + length) - math.log(types + 1)
        for atom in morph:
            spelling -= math.log(self.atoms[atom] or 1)
        return _n_log_n(types + smoothing) - _n_log_n(types) + spelling

    @cached_property
    def _atom_tokens(self) -> int:
        return self.atoms.total()


class RawBaseline(NamedTuple):
    """What Morfessor saves. A reduced model has no trees."""

    trees: Trees | None
    morphs: MorphCounts
    weight: float
    forcesplit: tuple[str, ...]
    nosplit: str | None


def n_log_n_sum(counts: Iterable[float]) -> float:
    return sum(map(_n_log_n, counts))


def _n_log_n(count: float) -> float:
    return count * math.log(count)


def _sequence_cost(counts: Collection[int]) -> float:
    return _n_log_n(sum(counts)) - n_log_n_sum(counts)


def _frequency_cost(tokens: int, types: int) -> float:
    """The log of the number of ways to share the tokens among the types."""
    return math.lgamma(tokens) - math.lgamma(types) - math.lgamma(max(tokens - types, 0) + 1)
