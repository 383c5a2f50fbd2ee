"""The words in which a morph occurs, with the clear cases first."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...values import Morph
from ..decoding.hierarchy import CATEGORIES, NON, PRE, STM
from ..native.strings import Array
from ..text.wordlist import WordList
from .derivation import RARER
from .tagged import Tagged, tagged_leaves, tagged_words, text_of
from .uses import shortest_context


class Examples(NamedTuple):
    """Words by their place in the list, most frequent first."""

    clear: list[int]
    """An affix is clear beside a real word: `nearly` has `near`, but `only` has no such `on`."""
    doubtful: list[int]


def examples_of(trees: Iterable[Morph], words: WordList, starts: Array) -> list[Examples]:
    """`starts` is a tagged segmentation of the words."""
    keys = [_as_shown(tree) for tree in trees]
    found = {key: Examples([], []) for key in keys}
    longest = max(map(len, found), default=0)
    counts = dict(zip(words.spellings, words.counts.tolist(), strict=True))
    shortest = shortest_context(words)

    def is_clear(morphs: Tagged, first: int, end: int) -> bool:
        if any(tag == STM for _, tag in morphs[first:end]):
            return True
        base = text_of(morphs[end:] if morphs[first][1] == PRE else morphs[:first])
        is_common = RARER * counts.get(base, 0) >= counts[text_of(morphs)]
        return is_common and len(words.spelling.units(base)) >= shortest

    for number, morphs in enumerate(tagged_words(words, starts)):
        for first in range(len(morphs)):
            for end in range(first + 1, min(len(morphs), first + longest) + 1):
                own = found.get(morphs[first:end])
                if own and number not in own.clear[-1:] + own.doubtful[-1:]:
                    (own.clear if is_clear(morphs, first, end) else own.doubtful).append(number)
    return [found[key] for key in keys]


def _as_shown(tree: Morph) -> Tagged:
    """A morph that is spelled out of non-morphemes occurs in one piece."""
    if tree.parts and all(part.category != CATEGORIES[NON] for part in tree.parts):
        return sum(map(_as_shown, tree.parts), ())
    return tagged_leaves(Morph(tree.text, tree.category))
