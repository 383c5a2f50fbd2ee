"""Scores for whole morphs and whole words, which give no half marks for a cut too many."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, product
from unicodedata import normalize

from .scores import Analyses, Scores, share

Spans = set[tuple[int, int]]


def morph_scores(gold: Analyses, predicted: Analyses) -> Scores:
    """A morph is right if both its ends are. Each morph weighs the same."""
    hits = proposed = expected = 0
    for right, made, _ in _best_pairs(gold, predicted):
        hits += len(right & made)
        proposed += len(made)
        expected += len(right)
    return Scores(share(hits, proposed), share(hits, expected))


def word_accuracy(gold: Analyses, predicted: Analyses) -> Scores:
    """The share of words that equal one of their gold analyses wholly."""
    accuracy = share(sum(r == made for r, made, _ in _best_pairs(gold, predicted)), len(gold))
    return Scores(accuracy, accuracy)


def crumb_share(gold: Analyses, predicted: Analyses) -> float:
    """The share of words with two one-letter morphs in a row that are not both right."""
    crumbled = 0
    for right, _, morphs in _best_pairs(gold, predicted):
        crumbled += any(
            len(first) == len(second) == 1 and not {one, other} <= right
            for (first, one), (second, other) in pairwise(zip(morphs, _spans(morphs), strict=True))
        )
    return crumbled / max(len(gold), 1)


def _best_pairs(
    gold: Analyses, predicted: Analyses
) -> Iterator[tuple[Spans, Spans, Sequence[str]]]:
    """For each word: the gold and the predicted analysis that agree best, and its morphs."""
    for word, alternatives in gold.items():
        pairs = [
            (set(_spans(right)), set(_spans(made)), made)
            for right, made in product(alternatives, predicted[word])
        ]
        yield max(pairs, key=lambda pair: len(pair[0] & pair[1]) / (len(pair[0]) + len(pair[1])))


def _spans(morphs: Sequence[str]) -> list[tuple[int, int]]:
    """In decomposed characters, which every normalisation form agrees on."""
    return list(pairwise((0, *accumulate(len(normalize("NFD", morph)) for morph in morphs))))
