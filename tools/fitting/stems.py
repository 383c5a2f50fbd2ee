"""Fits the network that scores links between forms of a word.

    python -m tools.fitting.stems ../shared/lemmas

Writes the shipped weights, and for the scores, weights that saw none of each family.
"""

from __future__ import annotations

import argparse
import unicodedata
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.io.corpus.gold import read_lemmas
from morfessor_cat.models.stemming.links import WEIGHTS_FILE, Weights, find_links
from tools.fitting.networks import LinkExamples, fit_links
from tools.lemma_folder import HELD_OUT, family_of, language_words

HIDDEN_UNITS = 16
PENALTY = 8e-3
VARIANT_WEIGHT = 0.1
"""Of each shorter or poorer list, beside the whole one."""
SYLLABLE_WEIGHT = 0.04


def variants(words: WordList) -> Iterator[tuple[WordList, float]]:
    """The lists that users bring: long, short, and without counts."""
    yield words, 1
    yield words.head(15_000), VARIANT_WEIGHT
    yield words.head(3_000), VARIANT_WEIGHT
    ones = dict.fromkeys(words.spellings[:30_000], 1)
    yield WordList.from_counts(ones, spelling=words.spelling), VARIANT_WEIGHT


def syllable_examples(loans: WordList) -> LinkExamples:
    """A made-up language of single syllables with tones, and some loans from a real one.

    Its words differ as regularly as inflected forms do, and none is a form of another. No lemma
    list is like that, so without it the network would take the likeliest pairs for inflection.
    """
    random = np.random.default_rng(len(loans.strings.units))
    parts = (
        [*"bcdghklmnprstvx", "", "ch", "kh", "ng", "nh", "ph", "th", "tr", "ngh"],
        [*"aeiouy", "ia", "ie", "oa", "ua", "uo", "uye", "a\u0302", "e\u0302", "o\u0302"],
        ["", "\u0300", "\u0301", "\u0303", "\u0309", "\u0323"],
        ["", *"cimnoptu", "ng", "nh", "ch"],
    )
    logs = sum(np.ix_(*(random.normal(0, 0.8, len(part)) for part in parts))).ravel()
    logs = logs + random.normal(0, 2, len(logs))
    syllables = [unicodedata.normalize("NFC", "".join(own)) for own in product(*parts)]
    kept = np.argsort(-logs)[: random.integers(3000, 8000)]
    counts = np.exp(1.5 * (logs[kept] - logs[kept].min())) * loans.counts.min()
    own = {syllables[i]: int(count) for i, count in zip(kept, counts, strict=True)}
    listed = dict(zip(loans.spellings, loans.counts.tolist(), strict=True))
    words = WordList.from_counts(listed | own, spelling=loans.spelling)
    return examples_of(words, {word: word for word in own if word not in listed}, SYLLABLE_WEIGHT)


def language_examples(path: Path) -> LinkExamples:
    lemmas, words = read_lemmas(path), language_words(path.stem)
    parts = [examples_of(own, lemmas, weight) for own, weight in variants(words)]
    parts.append(syllable_examples(words.head(3_000)))
    return LinkExamples(*map(np.concatenate, zip(*parts, strict=True)))


def examples_of(words: WordList, lemmas: dict[str, str], weight: float) -> LinkExamples:
    """The candidate links whose two words both have a lemma."""
    numbers = {lemma: number for number, lemma in enumerate(dict.fromkeys(lemmas.values()))}
    folded = {words.spelling.fold(word): numbers[lemma] for word, lemma in lemmas.items()}
    labels = np.array([folded.get(word, -1) for word in words.spellings])
    links = find_links(words)
    own, other = labels[links.words], labels[links.relatives]
    rows = np.flatnonzero((own >= 0) & (other >= 0))
    weights = np.full(len(rows), weight / len(rows))
    return LinkExamples(links.features.T[rows], (own == other)[rows], weights)


def fit(examples: list[LinkExamples]) -> Weights:
    """Treebanks differ in how much they take for inflection."""
    return fit_links(examples, HIDDEN_UNITS, PENALTY, least_spread=1e-3, sets_differ=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lemmas", type=Path, help="a folder of CODE.tsv, by wordfreq's codes")
    by_family: dict[str, list[LinkExamples]] = {}
    for path in sorted(parser.parse_args().lemmas.glob("*.tsv")):
        by_family.setdefault(family_of(path.stem), []).append(language_examples(path))

    def without(left_out: str) -> Weights:
        return fit([e for family, own in by_family.items() if family != left_out for e in own])

    np.savez(WEIGHTS_FILE, **without(""))
    held_out = {f"{f}.{name}": array for f in by_family for name, array in without(f).items()}
    np.savez(HELD_OUT, **held_out)


if __name__ == "__main__":
    main()
