"""Words without their accents, so that `acción` and `acciones` can share a head."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array, Strings, offsets_of
from ...core.text.spelling import code_points
from ...core.text.wordlist import WordList

# Unicode's combining classes for overlays and nuktas, for the vowel points of Hebrew, Arabic and
# Syriac, and for marks above and below. The vowel signs and viramas of abugidas are letters.
_ACCENT_CLASSES = frozenset({1, 7, *range(10, 37), *range(200, 241)})
MOST_RIVALS = 0.12
"""The share of words that differ from a commoner one in accents alone.

It is 0.04 in Spanish, 0.07 in Romanian and 0.27 in Vietnamese.
"""


def bare(text: str) -> str:
    """Decomposed, which also spells Hangul in letters, and without accents."""
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFD", text)
    return "".join(c for c in letters if unicodedata.combining(c) not in _ACCENT_CLASSES) or text


class BareWords(NamedTuple):
    letters: Strings
    """The bare words, as code points. Two may be equal."""
    accents: Array
    """Along those letters: 0, or a number for the accented letter that stood there."""


def bare_words(words: WordList) -> BareWords:
    units = words.alphabet.units
    spellings = list(map(bare, units))
    alphabet = packed(spellings)
    is_accented = [
        b != unicodedata.normalize("NFD", u) for b, u in zip(spellings, units, strict=True)
    ]
    accents = np.repeat(np.arange(1, len(units) + 1) * is_accented, alphabet.lengths)
    at = alphabet.positions(words.strings.units)
    offsets = offsets_of(alphabet.lengths[words.strings.units])[words.strings.offsets]
    return BareWords(Strings(alphabet.units[at], offsets), accents[at])


def linked_spellings(words: WordList) -> BareWords:
    """The bare words, unless accents mostly tell words apart, as the tones of Vietnamese do."""
    found = bare_words(words)
    twins, weights = found.letters.distinct()[1], np.log1p(words.counts / words.counts.min())
    # The commonest of a set of twins comes first. A far rarer one may be a careless spelling.
    firsts = np.unique(twins, return_index=True)[1][twins]
    is_rival = (firsts != np.arange(len(words))) & (words.counts > words.counts[firsts] // 20)
    if np.average(is_rival, weights=weights) <= MOST_RIVALS:
        return found
    letters = packed(words.spellings)
    return BareWords(letters, np.zeros(len(letters.units), np.int64))


def packed(texts: list[str]) -> Strings:
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    return Strings(code_points("".join(texts)).astype(np.int32), offsets_of(lengths))
