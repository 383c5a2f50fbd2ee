"""Finds the words of running text. A token is whatever stands between ASCII white space."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache

import numpy as np
import regex

from ...errors import SettingError
from . import _tokenizer as classes
from ._tokenizer import CharacterTable, kept_whole, word_spans
from .alphabet import MAX_WORD_LENGTH, Alphabet
from .spelling import Spelling
from .units import SOFT_HYPHENS, SUFFIX_SPACE
from .variants import HYPHENS
from .wordlist import WordList

MAX_TOKEN_BYTES = 1 << 20
"""A longer run without white space is never held whole, and is not searched for words."""
APOSTROPHE_SHARE = 0.12
"""Of the distinct words. An apostrophe inside so many is a letter, and no mere sign of clitics."""

_MAY_BE_A_LETTER = (
    r"[[\p{S}\p{Nd}\p{Po}\p{Pc}\p{Co}]--"
    r'[\p{Terminal_Punctuation}\p{Extended_Pictographic}"/\\…<>¿¡\ufffd]]'
)
_WHITE_SPACE = (b"\n", b" ", b"\t", b"\r", b"\v", b"\f")
_WITHOUT_A_MODEL = Spelling(keep_case=True, reads_variants=True, look_alikes=("‘'",))

_PROPERTIES = {
    classes.LETTER | classes.IN_WORD: r"\p{L}",
    classes.MARK: r"\p{M}",
    classes.EXTENDS: rf"[\p{{GCB=Extend}}\p{{GCB=SpacingMark}}\p{{GCB=ZWJ}}\p{{M}}{SOFT_HYPHENS}]",
    classes.LATIN: r"\p{Latin}",
    classes.PUNCTUATION: r"\p{P}",
    classes.DIGIT: r"\d",
    classes.WORD: r"\w",
    classes.SPACE: r"\s",
}
_OF_LETTERS = {
    classes.ALPHABETIC: r"[\p{WB=ALetter}\p{WB=Hebrew_Letter}]",
    classes.HEBREW: r"\p{WB=Hebrew_Letter}",
    classes.MONGOLIAN: r"\p{Mongolian}",
}
# The signs inside words, from Unicode's word boundaries (UAX 29). Full stops, low lines and East
# Asian colons are left out: they stand between two words more often than inside one.
_OF_SIGNS = {
    classes.ALPHABETIC << classes.JOINS_SHIFT: (
        r"[[\p{WB=MidLetter}\p{WB=MidNumLet}\p{WB=Format}´‿⁀]--[.\u2024\ufe13\ufe52\ufe55．：]]"
    ),
    classes.HEBREW << classes.JOINS_SHIFT: '["”׳]',
    classes.MONGOLIAN << classes.JOINS_SHIFT: SUFFIX_SPACE,
    classes.IN_WORD << classes.JOINS_SHIFT: f"[{HYPHENS}]",
    classes.GERESH: "['’׳]",
    classes.EXTENDS: rf"[\p{{WB=ALetter}}--[\p{{L}}\p{{Nl}}\p{{So}}׳{HYPHENS}]]",
}


@cache
def compiled(pattern: str) -> regex.Pattern[str]:
    """Our own patterns, compiled on first need: they would be a good part of start-up time."""
    return regex.compile(pattern, regex.V1)


def blocks_of_tokens(chunks: Iterable[bytes]) -> Iterator[tuple[bytes, bool]]:
    """The chunks, recut at white space; with True for the pieces of an overlong token."""
    unfinished, overlong = b"", False
    for chunk in chunks:
        end = -1
        for space in _WHITE_SPACE:
            end = max(end, chunk.rfind(space, end + 1))
        if end >= 0:
            start = 0
            if overlong:
                start = min(at for space in _WHITE_SPACE if (at := chunk.find(space)) >= 0)
                yield chunk[:start], True
            yield b"".join((unfinished, memoryview(chunk)[start : end + 1])), False
            unfinished, overlong = b"", False
        unfinished += chunk[end + 1 :]
        if overlong or len(unfinished) > MAX_TOKEN_BYTES:
            yield unfinished, True
            unfinished, overlong = b"", True
    if unfinished:
        yield unfinished, False


def user_pattern(pattern: str) -> regex.Pattern[str]:
    try:
        return regex.compile(pattern)
    except regex.error as error:
        raise SettingError(f"{pattern!r} is not a regular expression: {error}.") from None


def check_letters(letters: object) -> None:
    if not isinstance(letters, str) or any(map(str.isspace, letters)):
        raise SettingError(
            f"letters is {letters!r}; give the signs as one string without spaces, such as '!7'."
        )


class WordFinder:
    """Finds the words of a token. Threads may share it.

    `letters` are the signs that count as letters, beside those that `is_letter` accepts. With a
    model's alphabet, only the signs that the model has met stand inside words.
    """

    def __init__(
        self,
        letters: str = "",
        alphabet: Alphabet | None = None,
        is_letter: Callable[[str], object] | None = None,
    ) -> None:
        self._letters, self._alphabet, self._is_letter = letters, alphabet, is_letter
        self._spelling = alphabet.spelling if alphabet else _WITHOUT_A_MODEL
        self._has_codes = not (is_letter or any(map(str.isdecimal, letters)))
        self.classes = CharacterTable(self._classes_of)

    def spans(self, token: str) -> list[tuple[int, int]]:
        """Where each word starts and ends."""
        is_long = len(token) > MAX_TOKEN_BYTES // 4
        if is_long and len(token.encode("utf-8", "replace")) > MAX_TOKEN_BYTES:
            return []
        return word_spans(self.classes, token)

    def words(self, token: str) -> list[str]:
        if token.isalpha():
            return [token]
        return [token[start:end] for start, end in self.spans(token)]

    def entries(self, text: str) -> list[str]:
        """As `str.split`, but the space before a Mongolian suffix divides nothing."""
        if SUFFIX_SPACE not in text:
            return text.split()
        return [text[start:end] for start, end in word_spans(self.classes, text, entries=True)]

    def _classes_of(self, character: str) -> int:
        found = _properties_of(character)
        if found & classes.LETTER:
            return found
        found |= classes.INVISIBLE_AT_END * (character in self._spelling.cut_marks + SOFT_HYPHENS)
        found |= classes.SOFT_HYPHEN * (character in SOFT_HYPHENS)
        found |= classes.CODE_DIGIT * bool(found & classes.DIGIT and self._has_codes)
        return found | self._classes_of_sign(character)

    def _classes_of_sign(self, sign: str) -> int:
        spelling, alphabet = self._spelling, self._alphabet
        joins_any = classes.IN_WORD << classes.JOINS_SHIFT
        folded = spelling.fold_unit(sign) if spelling.reads_variants else sign.replace("’", "'")
        if sign in self._letters or (len(folded) == 1 and folded in self._letters):
            # Even if declared, these end sentences and clauses.
            is_stop = sign in ".," and spelling.reads_variants
            return joins_any if is_stop else classes.IN_WORD | classes.ALPHABETIC
        if self._is_letter and self._is_letter(sign):
            return classes.IN_WORD | classes.ALPHABETIC * (not sign.isdecimal())
        found = joins_any * (sign in "'’-")
        is_met = not alphabet or folded in alphabet or folded == "-" or sign in spelling.ignored
        if spelling.reads_variants and is_met and (not sign.isascii() or sign in ":'\""):
            found |= _matching(_OF_SIGNS, sign)
        return found


@lru_cache(maxsize=1 << 14)
def _properties_of(character: str) -> int:
    """The classes that are the same for every model."""
    found = _matching(_PROPERTIES, character) | classes.DIVIDES * character.isspace()
    found |= classes.ISALPHA * character.isalpha() | classes.ISALNUM * character.isalnum()
    if found & classes.LETTER:
        found |= classes.ALPHABETIC if character.isascii() else _matching(_OF_LETTERS, character)
    return found


def _matching(patterns: dict[int, str], character: str) -> int:
    return sum(flag for flag, pattern in patterns.items() if compiled(pattern).match(character))


_FINDER = WordFinder()
split_at_spaces = _FINDER.entries


def stays_whole(word: str) -> bool:
    """Whether a word is too long, or is a number, a URL, an e-mail address or a tag."""
    return len(word) > MAX_WORD_LENGTH or (not word.isalpha() and kept_whole(_FINDER.classes, word))


def may_be_a_letter(sign: str) -> bool:
    """Whether a sign is taken for a letter, unasked, where many words have it."""
    return sign in "‘’" or bool(compiled(_MAY_BE_A_LETTER).match(sign))


def letters_of_list(words: WordList) -> str:
    """The signs that a model takes as letters: the declared ones, and those in many words."""
    strings, spelling, size = words.strings, words.spelling, len(words.alphabet)
    everywhere = np.bincount(strings.units, minlength=size)
    at_start = np.bincount(strings.units[strings.offsets[:-1]], minlength=size)
    letters = spelling.letters
    for unit, uses, first in zip(words.alphabet.units, everywhere, at_start, strict=False):
        if len(unit) > 1 or unit.isalpha() or unit in letters or not may_be_a_letter(unit):
            continue
        is_common = uses >= max(2, 0.002 * len(words))
        if unit in "'‘":
            is_common = first >= max(2, 0.002 * len(words))
            is_common |= spelling.reads_variants and uses >= max(5, APOSTROPHE_SHARE * len(words))
        elif unit.isdecimal():
            is_common &= uses >= max(5 * first, 0.02 * len(words))
        letters += unit * bool(is_common)
    return letters
