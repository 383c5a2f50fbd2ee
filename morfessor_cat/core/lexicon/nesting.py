"""Builds a word's tree over its morphs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import pairwise

from ...values import Morph
from ..decoding.alternatives import Cuts
from ..decoding.hierarchy import CATEGORIES, STM
from ..decoding.segmenter import Segmenter
from ..decoding.speller import Word
from ..native.strings import Array
from ..text.alphabet import MAX_WORD_LENGTH
from ..text.wordlist import WordList
from .derivation import Derivations
from .tagged import Tagged


class Nester:
    """`starts` is the tagged segmentation of the training words."""

    def __init__(
        self, segmenter: Segmenter, words: WordList, starts: Array, by_derivation: bool
    ) -> None:
        self._segmenter, self._words, self._starts = segmenter, words, starts
        self._by_derivation = by_derivation

    def parse(self, text: str) -> Morph:
        word = self._segmenter.speller.read(text)
        if not word.parts:
            return Morph("", CATEGORIES[STM])
        cuts = self._segmenter.cuts(word)
        leaves = list(map(Morph, word.morphs(cuts), self._segmenter.categories(word, cuts)))
        if len(word.units) > MAX_WORD_LENGTH:  # a run of many words, which has no derivation
            return _branch(leaves, CATEGORIES[STM])
        return self.tree(word, cuts, leaves)

    def tree(self, word: Word, cuts: Cuts, leaves: list[Morph]) -> Morph:
        if not self._by_derivation:
            return self._tree_of_entries(word, cuts, leaves)
        fold = self._words.spelling.fold
        morphs = tuple((fold(leaf.text), CATEGORIES.index(leaf.category)) for leaf in leaves)
        # Each side of a hyphen is a word of its own, which no affix of the other side reaches.
        firsts = {part.start for part in word.parts}
        edges = [number for number, cut in enumerate((0, *cuts)) if cut in firsts]
        pieces = [
            self._derived(morphs[first:end], leaves[first:end])
            for first, end in pairwise([*edges, len(leaves)])
        ]
        return reduce(joined, pieces)

    def _derived(self, morphs: Tagged, leaves: Sequence[Morph]) -> Morph:
        if len(leaves) == 1:
            return leaves[0]
        at = self._derivations.last_step(morphs)
        return joined(
            self._derived(morphs[:at], leaves[:at]), self._derived(morphs[at:], leaves[at:])
        )

    @cached_property
    def _derivations(self) -> Derivations:
        return Derivations(self._words, self._starts)

    def _tree_of_entries(self, word: Word, cuts: Cuts, leaves: list[Morph]) -> Morph:
        """With no brackets but those of the lexicon's structured entries."""
        nodes = dict(zip(pairwise((0, *cuts, len(word.units))), leaves, strict=True))
        for (start, end), tag in sorted(
            self._brackets(word, cuts), key=lambda b: b[0][1] - b[0][0]
        ):
            inside = [span for span in sorted(nodes) if start <= span[0] and span[1] <= end]
            if len(inside) > 1 and (inside[0][0], inside[-1][1]) == (start, end):
                nodes[start, end] = _branch([nodes.pop(span) for span in inside], CATEGORIES[tag])
        top = [nodes[span] for span in sorted(nodes)]
        return top[0] if len(top) == 1 else _branch(top, CATEGORIES[STM])

    def _brackets(self, word: Word, cuts: Cuts) -> Iterator[tuple[tuple[int, int], int]]:
        decoder = self._segmenter.decoder
        for part in word.parts:
            if part.piece:
                for (start, end), tag in decoder.brackets(part.piece, part.own(cuts)).items():
                    yield (part.start + start, part.start + end), tag


def joined(left: Morph, right: Morph) -> Morph:
    """Two prefixes make a prefix, two suffixes a suffix, and other morphs a stem."""
    alike = left.category == right.category
    return _branch([left, right], left.category if alike else CATEGORIES[STM])


def _branch(parts: list[Morph], category: str) -> Morph:
    return Morph("".join(part.text for part in parts), category, tuple(parts))
