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
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from morfessor_cat.formats.gold import read_lemmas
from morfessor_cat.native.strings import Array
from morfessor_cat.stemming.links import WEIGHTS_FILE, Weights, find_links
from morfessor_cat.text.wordlist import WordList
from tools.lemma_folder import HELD_OUT, family_of, language_words

HIDDEN_UNITS = 16
STEPS, BATCH, RATE, DECAY = 2000, 512, 0.02, 8e-3
VARIANT_WEIGHT = 0.1
"""Of each shorter or poorer list, beside the whole one."""
SYLLABLE_WEIGHT = 0.04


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
    ones = dict.fromkeys(words.spellings[:30_000], 1)
    yield WordList.from_counts(ones, spelling=words.spelling), VARIANT_WEIGHT


def syllable_examples(loans: WordList) -> Examples:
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


def language_examples(path: Path) -> Examples:
    lemmas, words = read_lemmas(path), language_words(path.stem)
    parts = [examples_of(own, lemmas, weight) for own, weight in variants(words)]
    parts.append(syllable_examples(words.head(3_000)))
    return Examples(*map(np.concatenate, zip(*parts, strict=True)))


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
    """A linear term and one hidden layer, by Adam.

    Treebanks differ in how much they take for inflection, so each set of examples has an
    intercept of its own. Those are dropped at the end, which a library's network would not allow.
    """
    features, labels, weights = map(np.concatenate, zip(*examples, strict=True))
    sets = np.repeat(np.arange(len(examples)), [len(own.weights) for own in examples])
    mean, spread = features.mean(axis=0), features.std(axis=0) + 1e-3
    features = (features - mean) / spread
    random, size = np.random.default_rng(0), features.shape[1]
    hidden, output = (
        random.normal(0, 0.1, (HIDDEN_UNITS, size)),
        random.normal(0, 0.1, HIDDEN_UNITS),
    )
    linear, intercepts, hidden_bias, bias = map(np.zeros, (size, len(examples), HIDDEN_UNITS, 1))
    parameters = hidden, output, linear, intercepts, hidden_bias, bias
    moments = [(np.zeros_like(parameter), np.zeros_like(parameter)) for parameter in parameters]
    batches = random.choice(len(labels), (STEPS, BATCH), p=weights / weights.sum())
    for step, rows in enumerate(batches, 1):
        inputs = features[rows]
        active = np.maximum(inputs @ hidden.T + hidden_bias, 0)
        logits = active @ output + inputs @ linear + intercepts[sets[rows]] + bias
        errors = (expit(logits) - labels[rows]) / BATCH
        back = np.outer(errors, output) * (active > 0)
        gradients = (
            back.T @ inputs + DECAY * hidden,
            errors @ active + DECAY * output,
            errors @ inputs + DECAY * linear,
            np.bincount(sets[rows], errors, len(examples)) + DECAY * intercepts,
            back.sum(axis=0),
            errors.sum(),
        )
        rate = RATE * (1 - step / STEPS)
        for parameter, (first, second), gradient in zip(
            parameters, moments, gradients, strict=True
        ):
            first += 0.1 * (gradient - first)
            second += 0.01 * (gradient**2 - second)
            parameter -= rate * first / (np.sqrt(second / (1 - 0.99**step)) + 1e-8)

    # The linear term becomes two more units, since x = max(x, 0) - max(-x, 0).
    hidden = np.vstack([hidden, linear, -linear]) / spread
    found = {
        "hidden": hidden,
        "hidden_bias": np.append(hidden_bias, [0, 0]) - hidden @ mean,
        "output": np.append(output, [1, -1]),
        "bias": bias,
    }
    return {name: array.astype(np.float32) for name, array in found.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lemmas", type=Path, help="a folder of CODE.tsv, by wordfreq's codes")
    by_family: dict[str, list[Examples]] = {}
    for path in sorted(parser.parse_args().lemmas.glob("*.tsv")):
        by_family.setdefault(family_of(path.stem), []).append(language_examples(path))

    def without(left_out: str) -> Weights:
        return fit([e for family, own in by_family.items() if family != left_out for e in own])

    np.savez(WEIGHTS_FILE, **without(""))
    held_out = {f"{f}.{name}": array for f in by_family for name, array in without(f).items()}
    np.savez(HELD_OUT, **held_out)


if __name__ == "__main__":
    main()
