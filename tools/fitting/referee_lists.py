"""The word lists that the referee is fitted on, each with the models' votes and its gold.

Labelled languages are few, so we augment the lists. Each is also used without its counts, as the
words of a short text, and respelled with one symbol a syllable. Synthetic languages join them.
"""

from __future__ import annotations

import pickle
import random
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from morfessor_cat import languages
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.io.corpus.gold import Analyses, read_analyses
from morfessor_cat.io.files.output import open_output
from morfessor_cat.languages.word_lists import word_counts
from morfessor_cat.models.adaptor._sampler import LONGEST_WORD
from morfessor_cat.models.referee.vote_evidence import Votes
from morfessor_cat.models.referee.word_evidence import SYLLABIC, has_counts, vowels_of
from morfessor_cat.models.training.plan import Plan, words_of
from morfessor_cat.models.training.voting import Sample, gather_votes
from morfessor_cat.progress import SILENT
from morfessor_cat.settings import RefinableSettings
from tools.fitting.synthetic import synthetic_list
from tools.gold_folder import KEEP_CASE, READY_MADE, language_folders, read_counts

VARIANTS = ("full", "bare", "text", "syllables")
LONG_LIST = 10_000
"""Only a list of more words is shortened or respelled."""
TEXT_TOKENS = (2_000, 5_000, 20_000)
IN_SYLLABLES = ("fin", "hun", "kat", "rus", "spa", "tgl", "tur", "uig", "zul")
"""Languages in which enough cuts fall between syllables."""
SYLLABIC_WORDS = 6_000
FEWEST_GOLD_WORDS = 250
READY_MADE_WORDS = 30_000
"""Fewer than the everyday sets have, so that the lists differ in length."""
SYNTHETIC_LISTS, SYNTHETIC_TEXTS = 64, 24
SYNTHETIC_WORDS = (21_000, 21_000, 30_000)
SYNTHETIC_TOKENS = (3_000, 6_000, 15_000)

Counts = Mapping[str, int]


class VotedList(NamedTuple):
    name: str
    variant: str
    words: WordList
    votes: Votes
    gold: Analyses


class Source(NamedTuple):
    """A set of the gold folder, or the labels of a ready-made language."""

    name: str
    labels: Path
    words: Path | None
    """If None, the words are wordfreq's."""

    @property
    def variants(self) -> tuple[str, ...]:
        return VARIANTS if self.name.partition("-")[0] in IN_SYLLABLES else VARIANTS[:3]

    def read(self) -> tuple[Counts, Analyses]:
        if self.words:
            return read_counts(self.words), read_analyses(self.labels)
        return word_counts(self.labels.stem, READY_MADE_WORDS)[0], read_analyses(self.labels)


class Synthetic(NamedTuple):
    """The word list of a synthetic language, or if it is `brief`, the words of a short text."""

    seed: int
    is_brief: bool
    variants: tuple[str, ...] = VARIANTS[:2]

    @property
    def name(self) -> str:
        return f"{self.seed}-{'brief' if self.is_brief else 'synthetic'}"

    def read(self) -> tuple[Counts, Analyses]:
        tokens = SYNTHETIC_TOKENS[self.seed % 3] * self.is_brief
        return synthetic_list(self.seed, SYNTHETIC_WORDS[self.seed % 3], tokens)


def synthetic_sources() -> list[Synthetic]:
    seeds = range(SYNTHETIC_LISTS + SYNTHETIC_TEXTS)
    return [Synthetic(seed, seed >= SYNTHETIC_LISTS) for seed in seeds]


def gold_sources(folder: Path) -> list[Source]:
    return [Source(f.name, f / "gold.tsv", f / "words.txt") for f in language_folders(folder)]


def ready_made_sources(folder: Path) -> list[Source]:
    """A language that has an everyday set in the gold folder shares that set's list."""
    sources = []
    for code, iso in READY_MADE.items():
        labels = Path(languages.__file__).with_name(f"{code}.tsv")
        words = folder / f"{iso}-everyday" / "words.txt"
        sources.append(Source(f"{iso}-labelled", labels, words if words.exists() else None))
    return sources


def voted_list(source: Source | Synthetic, variant: str, cache: Path) -> VotedList | None:
    """None where a set proves unfit for the variant."""
    if variant == "bare":  # the models vote on types, whatever their counts
        full = voted_list(source, "full", cache)
        if not (full and has_counts(full.words)):
            return None
        words = replace(full.words, counts=np.ones_like(full.words.counts))
        return full._replace(variant=variant, words=words)
    path = cache / f"{source.name}.{variant}.pickle"
    if not path.exists():
        # Another process may want the same list meanwhile, and must not find half of it.
        with open_output(path) as stream:
            stream.write(pickle.dumps(_made(source, variant)))
    return pickle.loads(path.read_bytes())


def _made(source: Source | Synthetic, variant: str) -> VotedList | None:
    settings = RefinableSettings(keep_case=source.name in KEEP_CASE)
    counts, gold = source.read()
    if variant != "full" and len(counts) <= LONG_LIST:
        return None
    generator = random.Random(zlib.crc32(source.name.encode()))
    if variant == "text":
        counts, gold = _of_a_text(counts, gold, generator)
    if variant == "syllables":
        letters = words_of(Plan("cat-map", settings, counts))
        counts, gold = _commonest(*_in_syllables(letters, counts, gold), generator)
        if letters.letters_per_unit > SYLLABIC or len(gold) < FEWEST_GOLD_WORDS:
            return None
    words = words_of(Plan("cat-map", settings, counts))
    words = words.take(np.flatnonzero(words.strings.lengths <= LONGEST_WORD))
    sample = Sample(np.arange(len(words)), words, None)
    votes = gather_votes("cat-map", settings, sample, 1, SILENT).votes
    return VotedList(source.name, variant, words, votes, gold)


def _some_of(gold: Analyses, size: int, generator: random.Random) -> Analyses:
    return {word: gold[word] for word in generator.sample(sorted(gold), min(len(gold), size))}


def _of_a_text(counts: Counts, gold: Analyses, generator: random.Random) -> tuple[Counts, Analyses]:
    """Words drawn by their counts, as a short text has them, and some of the gold words."""
    tokens = generator.choice(TEXT_TOKENS)
    gold = _some_of(gold, tokens // 7, generator)
    drawn = Counter(generator.choices(list(counts), list(counts.values()), k=tokens))
    return dict.fromkeys(gold, 1) | drawn, gold


def _commonest(counts: Counts, gold: Analyses, generator: random.Random) -> tuple[Counts, Analyses]:
    """Some of the gold words, and the commonest of the others."""
    gold, ranked = _some_of(gold, SYLLABIC_WORDS // 7, generator), sorted(counts)
    generator.shuffle(ranked)
    ranked.sort(key=counts.__getitem__, reverse=True)
    words = list(dict.fromkeys([*gold, *ranked]))[:SYLLABIC_WORDS]
    return {word: counts.get(word, 1) for word in words}, gold


def _in_syllables(words: WordList, counts: Counts, gold: Analyses) -> tuple[Counts, Analyses]:
    """A consonant and its vowel become one symbol. Gold that cuts between them is dropped."""
    vowels, spelling = set(vowels_of(words)) - {"-"}, words.spelling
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
