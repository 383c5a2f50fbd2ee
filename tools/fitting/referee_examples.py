"""The word lists that the referee is fitted on, each with the models' votes and its gold.

Few languages is the limit, more than few words, so each language also stands for others: cut
short, and respelled with one symbol a syllable.
"""

from __future__ import annotations

import pickle
import random
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morfessor_cat.adaptor._sampler import LONGEST_WORD
from morfessor_cat.formats.gold import Analyses, read_analyses
from morfessor_cat.progress import SILENT
from morfessor_cat.referee.evidence import Votes
from morfessor_cat.settings import RefinableSettings
from morfessor_cat.text.wordlist import WordList
from morfessor_cat.training.pipeline import Plan, words_of
from morfessor_cat.training.voting import gather_votes
from tools.gold_folder import KEEP_CASE, read_counts

VARIANTS = ("full", "9,000", "2,000", "syllables")
FEWEST_GOLD_WORDS = 250
MOST_SYLLABIC_WORDS = 15_000

Counts = Mapping[str, int]


class Example(NamedTuple):
    language: str
    variant: str
    words: WordList
    votes: Votes
    gold: Analyses


def example_of(folder: Path, variant: str, cache: Path) -> Example | None:
    """None where a language has no such variant."""
    path = cache / f"{folder.name}.{variant}.pickle"
    if not path.exists():
        path.write_bytes(pickle.dumps(_made(folder, variant)))
    return pickle.loads(path.read_bytes())


def _made(folder: Path, variant: str) -> Example | None:
    settings = RefinableSettings(keep_case=folder.name in KEEP_CASE)
    counts, gold = read_counts(folder / "words.txt"), read_analyses(folder / "gold.tsv")
    if variant == "syllables":
        letters = words_of(Plan("cat-map", settings, counts))
        counts, gold = _shortened(*_in_syllables(letters, counts, gold), MOST_SYLLABIC_WORDS)
        if letters.letters_per_unit > 1.3 or len(gold) < FEWEST_GOLD_WORDS:
            return None
    elif variant != "full":
        size = int(variant.replace(",", ""))
        if len(counts) < 3 * size:
            return None
        counts, gold = _shortened(counts, gold, size)
    words = words_of(Plan("cat-map", settings, counts))
    words = words.take(np.flatnonzero(words.strings.lengths <= LONGEST_WORD))
    votes = gather_votes("cat-map", settings, words, None, 1, SILENT).votes
    return Example(folder.name, variant, words, votes, gold)


def _shortened(counts: Counts, gold: Analyses, size: int) -> tuple[Counts, Analyses]:
    """Some of the gold words, and the commonest of the others."""
    generator, ranked = random.Random(size), sorted(counts)
    if len(counts) <= size:
        return counts, gold
    kept = generator.sample(sorted(gold), min(len(gold), max(600, size // 7)))
    generator.shuffle(ranked)
    ranked.sort(key=counts.__getitem__, reverse=True)
    words = list(dict.fromkeys([*kept, *ranked]))[:size]
    return {word: counts.get(word, 1) for word in words}, {word: gold[word] for word in kept}


def _in_syllables(words: WordList, counts: Counts, gold: Analyses) -> tuple[Counts, Analyses]:
    """A consonant and its vowel become one symbol. Gold that cuts between them is dropped."""
    vowels, spelling = _vowels(words), words.spelling
    symbols = {"-": "-"}

    def respelled(word: str) -> str:
        syllables, is_open = [], False
        for unit in spelling.units(spelling.fold(word)):
            if is_open and unit in vowels:
                syllables[-1] += unit
            else:
                syllables.append(unit)
            is_open = unit not in vowels and unit != "-"
        return "".join(symbols.setdefault(s, chr(0x4E00 + len(symbols))) for s in syllables)

    kept: Analyses = {}
    for word, alternatives in gold.items():
        for morphs in (list(map(respelled, morphs)) for morphs in alternatives):
            if "".join(morphs) == respelled(word):
                kept.setdefault(respelled(word), []).append(morphs)
    return {respelled(word): count for word, count in counts.items()}, kept


def _vowels(words: WordList) -> set[str]:
    """Vowels and consonants alternate, so the most negative eigenvector parts them."""
    units, size = words.strings.units, len(words.alphabet)
    inside = words.strings.whole()[1:] == 0
    pairs = np.bincount((units[:-1] * size + units[1:])[inside], minlength=size**2)
    pairs = pairs.reshape(size, size) + pairs.reshape(size, size).T
    scales = np.sqrt(pairs.sum(axis=1) + 1)
    side = np.linalg.eigh(pairs / scales / scales[:, None])[1][:, 0] > 0
    shares = words.unit_probabilities
    if np.sum(shares[side] ** 2) < np.sum(shares[~side] ** 2):  # vowels are few and common
        side = ~side
    return {unit for unit, vowel in zip(words.alphabet.units, side, strict=False) if vowel} - {"-"}
