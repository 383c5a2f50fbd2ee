"""The lexicon as people read it: what a model makes of its training words.

The table that a model decodes with is a poor guide to that. It spells rare stems out of
non-morphemes, lacks the stems that several of those merge into, and keeps few whole words.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ...values import Entry, Morph
from ..decoding.hierarchy import CATEGORIES, NON, PRE, STM, SUF
from ..decoding.segmenter import Segmenter
from ..native.strings import Array
from ..text.tokens import stays_whole
from ..text.wordlist import WordList
from .entries import by_count
from .nesting import Nester, joined
from .slots import Template
from .tagged import Tagged, nodes_of, tagged_leaves, text_of
from .uses import Uses

FEWEST_USES = 3
"""Of a run of affixes, or of a word, that gets an entry."""
COMPLETE = 0.5
"""A run that further affixes go on from in over this share of its uses is a mere fragment."""
ONE_AFFIX = 0.1
"""A run is one affix cut too finely if it is left whole this often, for each time it is cut."""
FREQUENT = 1e-5
"""The share of all tokens at which a word gets an entry, though no other word is built on it."""


def output_starts(
    segmenter: Segmenter, words: WordList, starts: Array, annotated: Iterable[str] = ()
) -> Array:
    """What segmenting the training words gives. `starts` is what training ended with."""
    strings, decoder = words.strings, segmenter.decoder
    output = decoder.starts(strings, words.cuttable(strings))
    if decoder.cutter.gives_probabilities:  # such a model looks its tags up too
        differs = np.logical_or.reduceat((output > 0) != (starts > 0), strings.offsets[:-1])
        output = np.where(np.repeat(differs, strings.lengths), output, starts)
    special = set(annotated)
    for number, text in enumerate(words.spellings):
        if text in special or (not text.isalpha() and _has_own_rules(text)):
            word = segmenter.speller.read(text)
            cuts = segmenter.cuts(word)
            own = output[strings.offsets[number] : strings.offsets[number + 1]]
            own[:] = 0
            own[[0, *cuts]] = [1 + CATEGORIES.index(c) for c in segmenter.categories(word, cuts)]
    return output


def _has_own_rules(word: str) -> bool:
    return any(map(str.isdecimal, word)) or stays_whole(word)


class Listing:
    """`starts` comes from `output_starts`. A string has one entry, and so has each of its parts."""

    def __init__(self, nester: Nester, words: WordList, starts: Array) -> None:
        self._nester, self.words, self.starts = nester, words, starts
        self._uses = Uses(words, starts)

    def morphs(self) -> list[Entry]:
        """A flat entry for each morph."""
        return self.described([Morph(text, CATEGORIES[STM]) for text in self._uses.texts])

    def entries(self) -> list[Entry]:
        """Of every morph, of the common runs of affixes, and of frequent words.

        Where two trees want one string, the commoner affix gets it, or else the commoner word.
        """
        rows: dict[str, Morph] = {}
        for tree in (*self._affixes(), *map(self.tree, self._words_with_entries())):
            self._add(tree, rows)
        flat = {text: Morph(text, CATEGORIES[STM]) for text in self._uses.texts}
        return by_count(self.described(list((flat | rows).values())))

    def in_category(self, entries: Sequence[Entry], category: str) -> list[Entry]:
        """The entries that have uses in a category, each with those uses alone."""
        tag, shares = CATEGORIES.index(category), {c: float(c == category) for c in CATEGORIES}
        found = {entry.morph: entry for entry in entries if entry.category == category}
        mixed = [entry for entry in entries if 0 < entry.probabilities[category] < 1]
        trees = [Morph(e.morph, category, e.parts * (e.category == category)) for e in mixed]
        counts, perplexities = self._uses.measure(
            [[((tree.text, tag),), *[tagged_leaves(tree)] * bool(tree.parts)] for tree in trees]
        )
        for tree, count, sides in zip(trees, counts[:, tag], perplexities.tolist(), strict=True):
            if count:
                own = round(float(count)), category, tree.parts, dict(shares)
                found[tree.text] = Entry(tree.text, *own, *sides)
        return by_count(list(found.values()))

    @cached_property
    def template(self) -> Template:
        return Template(self.words, self.starts)

    def look_up(self, text: str, entries: Mapping[str, Entry]) -> list[Entry]:
        """A string's entry; and its tree as a word, if that has no entry or another one."""
        tree = self.tree(self.words.spelling.fold(text))
        entry = entries.get(tree.text)
        if not entry:
            return self.described([tree])
        is_other_word = tree.text in self._spellings and tree.parts != entry.parts
        return [entry, *self.described([tree], whole=not tree.parts) * is_other_word]

    def counts_of(self, nodes: Sequence[Morph], entries: Mapping[str, Entry]) -> dict[Morph, int]:
        """Of each node of a tree, in its own category."""
        counts = {}
        for node in nodes:
            entry = entries.get(node.text)
            if not entry or entry.parts != node.parts:
                entry = self.described([node], whole=not node.parts)[0]
            counts[node] = round(entry.count * entry.probabilities[node.category])
        return counts

    def described(self, trees: Sequence[Morph], whole: bool = True) -> list[Entry]:
        """Distinct strings with their uses as their trees cut them, and if `whole` in one piece."""
        sequences = [
            [((tree.text, tag),) for tag in range(NON) if whole]
            + [tagged_leaves(tree)] * bool(tree.parts)
            for tree in trees
        ]
        counts, perplexities = self._uses.measure(sequences)
        entries = []
        for tree, own, sides in zip(trees, counts.tolist(), perplexities.tolist(), strict=True):
            total = sum(own)
            shares = {
                name: count / total if total else float(name == tree.category)
                for name, count in zip(CATEGORIES, own, strict=True)
            }
            category = tree.category if tree.parts else max(shares, key=shares.__getitem__)
            entries.append(Entry(tree.text, round(total), category, tree.parts, shares, *sides))
        return entries

    def tree(self, word: str) -> Morph:
        return self._nester.parse(word)

    def _affixes(self) -> list[Morph]:
        """The common ones and their common runs, commonest first."""
        trees: dict[Tagged, Morph] = {}
        common: dict[Morph, int] = {}
        in_one_piece: dict[str, int] = {}
        for text, uses in zip(self._uses.texts, self._uses.tag_counts().tolist(), strict=True):
            for tag in (PRE, SUF):
                if uses[tag]:
                    trees[((text, tag),)] = Morph(text, CATEGORIES[tag])
            if max(uses) >= max(FEWEST_USES, uses[STM] + 1):
                common[Morph(text, CATEGORIES[uses.index(max(uses))])] = max(uses)
                in_one_piece[text] = max(uses)
        for run in self._uses.affix_runs(FEWEST_USES):
            is_one_affix = in_one_piece.get(text_of(run.morphs), 0) >= ONE_AFFIX * run.uses
            tree = _run_tree(run.morphs, trees)
            if tree and run.outer_uses >= COMPLETE * run.uses and not is_one_affix:
                trees[run.morphs], common[tree] = tree, run.uses
        return sorted(common, key=lambda tree: -common[tree])

    def _words_with_entries(self) -> list[str]:
        """The frequent ones, those that others are built on, and those that are morphs too."""
        counts, morphs = self.words.counts, set(self._uses.texts)
        frequent = counts >= max(FEWEST_USES, FREQUENT * float(counts.sum()))
        wanted = (frequent | (self._uses.word_uses() >= FEWEST_USES)).tolist()
        is_cut = np.add.reduceat(self.starts > 0, self.words.strings.offsets[:-1], dtype=int) > 1
        rows = zip(self.words.spellings, wanted, is_cut.tolist(), strict=True)
        return [word for word, wants, cut in rows if wants or (cut and word in morphs)]

    def _add(self, tree: Morph, rows: dict[str, Morph]) -> None:
        """Enter a tree and all its parts, unless one of their strings has another tree."""
        new: dict[str, Morph] = {}
        for node in nodes_of(tree):
            known = rows.get(node.text) or new.setdefault(node.text, node)
            is_new_part = node is known and node is not tree and node.parts
            if known.parts != node.parts or (is_new_part and self._parses_otherwise(node)):
                return
        rows.update(new)

    def _parses_otherwise(self, node: Morph) -> bool:
        is_word = node.category == CATEGORIES[STM] and node.text in self._spellings
        return is_word and self.tree(node.text) != node

    @cached_property
    def _spellings(self) -> set[str]:
        return set(self.words.spellings)


def _run_tree(morphs: Tagged, trees: Mapping[Tagged, Morph]) -> Morph | None:
    """Of two shorter ones. The outermost affix joins last if it can."""
    places = range(1, len(morphs))
    for at in places if morphs[0][1] == PRE else reversed(places):
        if morphs[:at] in trees and morphs[at:] in trees:
            return joined(trees[morphs[:at]], trees[morphs[at:]])
    return None
