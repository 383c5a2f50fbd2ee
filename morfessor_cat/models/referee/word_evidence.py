"""What the word list alone says about each gap. A head is what lies before it, a tail the rest."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from .places import Places

Evidence = tuple[str, Array]

SYLLABIC = 1.3
"""A unit that says as much as this many letters is a syllable."""
MOST_LETTERS = 200
"""Rarer units count as one in telling the vowels."""


def has_counts(words: WordList) -> bool:
    """A bare list has a few too, where spellings fold into one word or share a hyphen's side."""
    return bool(np.quantile(words.counts, 0.95) >= 3 * words.counts.min())


def commonness(words: WordList) -> Array:
    """0 for the rarest words, and 1 more for each time that the rank falls by a factor of e."""
    return np.log(len(words) / np.searchsorted(-words.counts, -words.counts, side="right"))


def word_evidence(places: Places) -> Iterator[Evidence]:
    yield from _words(places)
    yield from _letters(places)
    if has_counts(places.words):
        yield from _counts(places)


def count_ratios(words: WordList, ids: Array, others: Array) -> Array:
    """The log of one string's count over another's, or 0 unless both are words."""
    logs, last = np.log(words.counts), len(words) - 1
    ratios = logs[np.minimum(ids, last)] - logs[np.minimum(others, last)]
    return np.clip(ratios, -5, 5) * (np.maximum(ids, others) <= last)


def _words(places: Places) -> Iterator[Evidence]:
    count, letters = len(places.words), places.words.letters_per_unit
    head, tail = (places.heads < count) * 1.0, (places.tails < count) * 1.0
    logs = np.log(np.arange(places.words.strings.lengths.max() + 1) * letters + 0.01)
    yield "words: length of the head", logs[places.at - places.firsts]
    yield "words: length of the tail", logs[places.ends - places.at]
    yield "words: head", head
    yield "words: next head", places.beside(head, 1)
    yield "words: last head", places.beside(head, -1)
    yield "words: tail", tail
    yield "words: next tail", places.beside(tail, 1)
    yield "words: last tail", places.beside(tail, -1)
    yield "words: heads of this tail", places.elsewhere(places.tails, head, 0.2)
    longer = np.bincount(places.heads, places.is_gap, count)[:count]
    yield "words: that begin with this one", np.log1p(longer)[places.owners]


def _counts(places: Places) -> Iterator[Evidence]:
    words = places.words
    head = count_ratios(words, places.heads, places.owners)
    yield "counts: given", np.ones(len(head))
    yield "counts: head", head
    yield "counts: tail", count_ratios(words, places.tails, places.owners)
    yield "counts: heads of this tail", places.elsewhere(places.tails, head, 0)
    yield "counts: rank", commonness(words)[places.owners]


def _letters(places: Places) -> Iterator[Evidence]:
    units = places.words.strings.units
    vowels = vowel_likeness(places)
    yield "letters: next is a vowel", vowels
    yield "letters: last is a vowel", np.roll(vowels, 1)
    yield "letters: next begins words", places.lift(units, ~places.is_gap)
    yield "letters: doubled", units == np.roll(units, 1)


def vowels_of(words: WordList) -> list[str]:
    is_vowel = vowel_likeness(Places(words)) > 0.05  # a stray foreign letter is near 0
    return [words.alphabet.units[unit] for unit in np.unique(words.strings.units[is_vowel])]


def vowel_likeness(places: Places) -> Array:
    """Vowels and consonants alternate, which the letter pairs' most negative eigenvector shows."""
    words = places.words
    if words.letters_per_unit > SYLLABIC:
        return np.zeros(len(places.at))
    ranks = np.argsort(np.argsort(-words.unit_probabilities, kind="stable"))
    letters = np.minimum(ranks, MOST_LETTERS)[words.strings.units]
    size = letters.max() + 1
    pairs = np.bincount(np.roll(letters, 1) * size + letters, places.is_gap, size**2)
    pairs = pairs.reshape(size, size) + pairs.reshape(size, size).T
    scales, shares = np.sqrt(pairs.sum(axis=1) + 5), np.bincount(letters) / len(letters)
    strengths, vectors = np.linalg.eigh(pairs / scales / scales[:, None])
    likeness = vectors[:, 0] / scales
    likeness /= np.sqrt(shares @ likeness**2) + 1e-9
    sides = [shares[side] for side in (likeness > 0, likeness <= 0)]
    positive, negative = (side @ side / (side.sum() + 1e-9) for side in sides)
    sign = 1 if positive >= negative else -1  # vowels are few and common
    return (sign * np.clip(likeness, -1.5, 1.5) * max(0, -strengths[0]))[letters]
