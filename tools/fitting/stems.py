"""Fits the network that scores links between forms of a word.

    python -m tools.fitting.stems ../shared/lemmas

Writes the shipped weights, and for the scores, weights that saw none of each family.
"""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from morfessor_cat.formats.gold import read_lemmas
from morfessor_cat.native.strings import Array
from morfessor_cat.stemming.links import WEIGHTS_FILE, Weights, find_links
from morfessor_cat.text.wordlist import WordList
from tools.lemma_folder import HELD_OUT, family_of, language_words

HIDDEN_UNITS = 16
DECAY = 3e-3
VARIANT_WEIGHT = 0.15
"""Of each shorter or poorer list, beside the whole one."""


class Examples(NamedTuple):
    """The candidate links whose two words both have a lemma."""

    features: Array
    same_lemma: Array
    weights: Array


def variants(words: WordList) -> Iterator[tuple[WordList, float]]:
    """The lists that users bring: long, short, and without counts."""
    yield words, 1
    yield words.head(15_000), VARIANT_WEIGHT
    yield words.head(3_000), VARIANT_WEIGHT
    bare = WordList.from_counts(dict.fromkeys(words.spellings[:30_000], 1))
    yield replace(bare, alphabet=type(bare.alphabet)(bare.alphabet.units, words.spelling)), 0.3


def examples_of(words: WordList, lemmas: dict[str, str], weight: float) -> Examples:
    numbers = {lemma: number for number, lemma in enumerate(dict.fromkeys(lemmas.values()))}
    folded = {words.spelling.fold(word): numbers[lemma] for word, lemma in lemmas.items()}
    labels = np.array([folded.get(word, -1) for word in words.spellings])
    links = find_links(words)
    own, other = labels[links.words], labels[links.relatives]
    rows = np.flatnonzero((own >= 0) & (other >= 0))
    weights = np.full(len(rows), weight / len(rows))
    return Examples(links.features.T[rows], (own == other)[rows], weights)


def fit(examples: list[Examples]) -> Weights:
    features, labels, weights = map(np.concatenate, zip(*examples, strict=True))
    mean, spread = features.mean(axis=0), features.std(axis=0) + 1e-6
    network = MLPClassifier(
        (HIDDEN_UNITS,), solver="lbfgs", alpha=DECAY * len(labels), max_iter=80, random_state=0
    )
    with warnings.catch_warnings(category=ConvergenceWarning, action="ignore"):
        network.fit((features - mean) / spread, labels, sample_weight=weights / weights.mean())
    (hidden, output), (hidden_bias, bias) = network.coefs_, network.intercepts_
    hidden = hidden.T / spread
    found = {
        "hidden": hidden,
        "hidden_bias": hidden_bias - hidden @ mean,
        "output": output[:, 0],
        "bias": bias,
    }
    return {name: array.astype(np.float32) for name, array in found.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lemmas", type=Path, help="a folder of CODE.tsv, by wordfreq's codes")
    by_family: dict[str, list[Examples]] = {}
    for path in sorted(parser.parse_args().lemmas.glob("*.tsv")):
        lemmas = read_lemmas(path)
        by_family.setdefault(family_of(path.stem), []).extend(
            examples_of(words, lemmas, weight)
            for words, weight in variants(language_words(path.stem))
        )

    def without(left_out: str) -> Weights:
        return fit([e for family, own in by_family.items() if family != left_out for e in own])

    np.savez(WEIGHTS_FILE, **without(""))
    held_out = {f"{f}.{name}": array for f in by_family for name, array in without(f).items()}
    np.savez(HELD_OUT, **held_out)


if __name__ == "__main__":
    main()
