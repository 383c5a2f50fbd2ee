"""Which step made a word: its last suffix, its first prefix, or the joining of two words."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from ..decoding.hierarchy import PRE, STM, SUF
from ..native.strings import Array
from ..text.wordlist import WordList
from .tagged import Tagged, tagged_words, text_of

RARER = 10
"""A base this many times rarer than the word gives it half support."""
RESPELLED = 0.5
"""The share of a word's count that goes to a base one letter away: `unhappy` for `unhappi`."""
INNER_STEP = 0.3
"""The weight of other steps against a last suffix. What follows a prefix or a first stem is
mostly a word anyway (`fairly` in `unfairly`), while what precedes a suffix is seldom one by chance.
"""
HABIT_WORDS = 50_000
"""The commonest words, from which the habits of affixes are learned."""
_PRIOR_USES = 3

_Kind = tuple[object, ...]


class Derivations:
    """The evidence of the training words, whose tagged segmentation is `starts`."""

    def __init__(self, words: WordList, starts: Array) -> None:
        self._words, self._starts = words, starts

    def last_step(self, morphs: Tagged) -> int:
        """How many of two or more morphs make up the left branch of their tree."""
        steps = _possible_steps(morphs)
        return steps[0] if len(steps) == 1 else max(steps, key=lambda at: self._score(morphs, at))

    def _score(self, morphs: Tagged, at: int) -> float:
        habit = 0.5
        for kind in _kinds(morphs, at):
            supports = self._habits.get(kind, (0.0, 0))
            habit = (supports[0] + _PRIOR_USES * habit) / (supports[1] + _PRIOR_USES)
        return (self._support(morphs, at) + habit) * (1 if morphs[at][1] == SUF else INNER_STEP)

    def _support(self, morphs: Tagged, at: int) -> float:
        """From 0 to 1, how far the branches that have several morphs are words."""
        left, right = text_of(morphs[:at]), text_of(morphs[at:])
        counts: list[float] = []
        if at > 1:
            respelled = self._respelled(left, left + right) if morphs[at][1] == SUF else 0
            counts.append(max(self._counts.get(left, 0), RESPELLED * respelled))
        if at < len(morphs) - 1:
            counts.append(self._counts.get(right, 0))
        enough = self._counts.get(left + right, int(self._words.counts[-1])) / RARER
        return sum(count / (count + enough) for count in counts) / len(counts)

    def _respelled(self, base: str, word: str) -> int:
        """The count of another word with a last letter added, changed or no longer doubled."""
        near = [self._extended.get(base), self._extended.get(base[:-1])]
        near += [base[:-1]] * (base[-1] == base[-2])
        return max((self._counts.get(text, 0) for text in near if text and text != word), default=0)

    @cached_property
    def _counts(self) -> dict[str, int]:
        return dict(zip(self._words.spellings, self._words.counts.tolist(), strict=True))

    @cached_property
    def _extended(self) -> dict[str, str]:
        """The commonest word that has one more character than a string."""
        return {word[:-1]: word for word in reversed(self._words.spellings)}

    @cached_property
    def _habits(self) -> dict[_Kind, tuple[float, int]]:
        """The sum and the number of the supports that each kind of step has in other words."""
        supports: dict[_Kind, list[float]] = defaultdict(list)
        for morphs in tagged_words(self._words.head(HABIT_WORDS), self._starts):
            if len(steps := _possible_steps(morphs)) > 1:
                for at in steps:
                    support = self._support(morphs, at)
                    for kind in _kinds(morphs, at):
                        supports[kind].append(support)
        return {kind: (sum(values), len(values)) for kind, values in supports.items()}


def _possible_steps(morphs: Tagged) -> list[int]:
    """An affix joins all that lies on its stem's side, and each half of a compound has a stem."""
    tags, last = [tag for _, tag in morphs], len(morphs) - 1
    if last < 2 or STM not in tags:
        return [1 if tags[0] == PRE else last]
    first_stem, last_stem = tags.index(STM), last - tags[::-1].index(STM)
    joins = [at for at in range(last_stem, first_stem, -1) if tags[at - 1] != PRE]
    joins = [at for at in joins if tags[at] != SUF]
    return [last] * (tags[last] == SUF) + [1] * (tags[0] == PRE) + joins or [last]


def _kinds(morphs: Tagged, at: int) -> list[_Kind]:
    """What a step has in common with steps in other words, from the broadest likeness."""
    prefix = morphs[0] if morphs[0][1] == PRE else None
    suffix = morphs[-1] if morphs[-1][1] == SUF else None
    if morphs[at][1] == SUF:
        return [(SUF, suffix), (SUF, suffix, prefix)]
    if prefix and at == 1:
        return [(PRE, prefix), (PRE, prefix, suffix)]
    return [(STM, suffix)]
