"""Tagged segmentations, spelled out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ...values import Entry, Morph
from ..decoding.hierarchy import CATEGORIES
from ..native.strings import Array, offsets_of
from ..text.wordlist import WordList

Tagged = tuple[tuple[str, int], ...]
"""Folded morphs, each with its category."""


def tagged_words(words: WordList, starts: Array) -> Iterator[Tagged]:
    """`starts` may go on beyond the words."""
    starts = starts[: len(words.strings.units)]
    texts = words.alphabet.unpack(words.strings.cut(starts))
    morphs = tuple(zip(texts, (starts[starts > 0] - 1).tolist(), strict=True))
    ends = offsets_of(starts > 0)[words.strings.offsets].tolist()
    return (morphs[first:last] for first, last in pairwise(ends))


def nodes_of(tree: Morph) -> list[Morph]:
    """Each whole before its parts."""
    return [tree, *(node for part in tree.parts for node in nodes_of(part))]


def tree_of(entry: Entry) -> Morph:
    return Morph(entry.morph, entry.category, entry.parts)


def tagged_leaves(tree: Morph) -> Tagged:
    return tuple((leaf.text, CATEGORIES.index(leaf.category)) for leaf in tree.leaves())


def text_of(morphs: Tagged) -> str:
    return "".join([text for text, _ in morphs])
