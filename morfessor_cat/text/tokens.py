"""Which stretches of running text are words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, cached_property

import numpy as np
import regex

from ..errors import SettingError
from .alphabet import MAX_WORD_LENGTH
from .spelling import Spelling
from .units import SOFT_HYPHENS
from .wordlist import WordList

MAX_TOKEN_BYTES = 1 << 20
"""A longer run without white space is never held whole, and is not searched for words."""

_WHITE_SPACE = (b"\n", b" ", b"\t", b"\r", b"\v", b"\f")
_JOINERS = "'’-"
_INSIDE_CLUSTER = rf"[\p{{GCB=Extend}}\p{{GCB=SpacingMark}}\p{{GCB=ZWJ}}\p{{M}}{SOFT_HYPHENS}]"

# Lookbehinds and bounds keep a search linear on long tokens.
_KEPT_WHOLE = (
    r"(?<![\p{L}\d])(?:[A-Za-z][A-Za-z\d+]{1,15}://|(?i:www\.|mailto:))\S+",
    r"(?<![\w.+%-])[\w.+%-]{1,64}+@[\w-]{1,63}+(?:\.[\w-]{1,63}+)+",
    r"(?<![\w.-])(?:[a-z\d-]{1,63}+\.){1,5}(?:com|org|net|edu|gov)\b\S*",
    r"</?[\p{L}_!][^\s<>]{0,80}>",
    r"\[[\p{L}_-]{1,40}\]",
    r"&[a-zA-Z]{2,8};",
)
EDGE_SIGNS, LAST_SIGNS = ',;!?"()“”„«»…', ".:"
"""A run of letters is one word between any edge signs, and before a last sign that ends its token.
The scanner relies on that to skip the patterns above."""
_NUMBER = r"[-+−$€£]?\d++(?:[-.,:/'’]\d++)*+%?"

_MAY_BE_A_LETTER = (
    r"[[\p{S}\p{Nd}\p{Po}\p{Pc}\p{Co}]--"
    r'[\p{Terminal_Punctuation}\p{Extended_Pictographic}"/\\…<>¿¡\ufffd]]'
)


@cache
def _compiled(pattern: str) -> regex.Pattern[str]:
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


def _utf8_size(token: str) -> int:
    return len(token.encode("utf-8", "replace"))


def user_pattern(pattern: str) -> regex.Pattern[str]:
    try:
        return regex.compile(pattern)
    except regex.error as error:
        raise SettingError(f"{pattern!r} is not a regular expression: {error}.") from None


class WordFinder:
    """Finds the words of a token. `letters` are the symbols that count as letters too."""

    def __init__(self, letters: str = "", protect: Sequence[str] = ()) -> None:
        self._letters = letters
        self._protected = [user_pattern(pattern) for pattern in protect]

    @cached_property
    def _pattern(self) -> regex.Pattern[str]:
        symbols = regex.escape(self._letters + "’" * ("'" in self._letters), special_only=False)
        run = rf"(?:[\p{{L}}{symbols}]{_INSIDE_CLUSTER}*+)++"
        word = rf"(?P<word>{run}(?:[{_JOINERS}]{run})*+)"
        code = r"(?<![\p{L}\p{M}])[\p{Latin}\p{M}]*+\d[\p{Latin}\p{M}\d]*+"  # mp3, 1990s
        digits_are_letters = any(map(str.isdecimal, self._letters))
        return regex.compile("|".join((*_KEPT_WHOLE, *[code] * (not digits_are_letters), word)))

    def replace(self, token: str, rewrite: Callable[[str], str]) -> str:
        """The token with each word rewritten."""
        parts: list[str] = []
        done = 0
        for start, end in self.spans(token):
            parts += token[done:start], rewrite(token[start:end])
            done = end
        return "".join(parts) + token[done:]

    def protects(self, word: str) -> bool:
        return any(pattern.fullmatch(word) for pattern in self._protected)

    def words(self, token: str) -> list[str]:
        return [token[start:end] for start, end in self.spans(token)]

    def spans(self, token: str) -> list[tuple[int, int]]:
        if _utf8_size(token) > MAX_TOKEN_BYTES:
            return []
        if token.isalpha():
            found = [(0, len(token))]
        else:
            matches = self._pattern.finditer(token)
            found = [m.span() for m in matches if m["word"] and any(map(str.isalpha, m[0]))]
        for pattern in self._protected:
            for match in pattern.finditer(token):
                # A pattern protects the words that it covers, not those that merely contain it.
                found = [(a, b) for a, b in found if a < match.start() or b > match.end()]
        return found


def without_noise(token: str) -> list[str]:
    """The stretches of a token that could hold words, whichever symbols are letters."""
    if token.isalpha() or _utf8_size(token) > MAX_TOKEN_BYTES:
        return [token]
    stretch = rf"(?P<stretch>(?:[\p{{L}}{_INSIDE_CLUSTER}{_MAY_BE_A_LETTER}’]++|(?<=\w)-(?=\w))++)"
    matches = _compiled("|".join((*_KEPT_WHOLE, stretch))).finditer(token)
    return [m[0] for m in matches if m["stretch"] and any(map(str.isalpha, m[0]))]


def stays_whole(word: str) -> bool:
    """Whether a word is too long, or is a number, a URL, an e-mail address or a tag."""
    if len(word) > MAX_WORD_LENGTH:
        return True
    whole = rf"\p{{P}}*?(?:{'|'.join((*_KEPT_WHOLE, _NUMBER))})\p{{P}}*"
    return not word.isalpha() and bool(_compiled(whole).fullmatch(word))


def letters_of_text(tokens: Collection[str]) -> str:
    """The symbols that stand between letters in so many distinct tokens that they are letters."""
    inside: Counter[str] = Counter()
    between = regex.compile(r"(?<=[\p{L}\p{M}])[^\p{L}\p{M}](?=\p{L})")
    for token in tokens:
        if not token.isalpha():
            inside.update(set(between.findall(Spelling(keep_case=True).fold(token))))
    # Apostrophes join words anyway. To stay at a word's edge, they must outnumber clitics.
    return "".join(
        sorted(
            symbol
            for symbol, count in inside.items()
            if count >= max(5, len(tokens) * (0.12 if symbol == "'" else 0.02))
            and _compiled(_MAY_BE_A_LETTER).match(symbol)
        )
    )


def letters_of_list(words: WordList) -> str:
    """The symbols that a model takes as letters, having seen them in many of its words."""
    strings, size = words.strings, len(words.alphabet)
    everywhere = np.bincount(strings.units, minlength=size)
    at_start = np.bincount(strings.units[strings.offsets[:-1]], minlength=size)
    return "".join(
        unit
        for number, unit in enumerate(words.alphabet.units)
        if len(unit) == 1
        and not unit.isalpha()
        and _compiled(_MAY_BE_A_LETTER).match(unit)
        and (at_start if unit == "'" else everywhere)[number] >= max(2, 0.002 * len(words))
        and (
            not unit.isdecimal()
            or everywhere[number] >= max(5 * at_start[number], 0.02 * len(words))
        )
    )


def split_at_spaces(text: str) -> list[str]:
    """As `str.split`, but the narrow no-break space before a Mongolian suffix divides nothing."""
    if "\u202f" not in text:
        return text.split()
    mongolian = r"[\p{L}&&\p{Mongolian}]"
    suffix_space = rf"(?<={mongolian}\p{{M}}*)\u202f(?={mongolian})"
    return _compiled(rf"(?:[^\s\x1c-\x1f]|{suffix_space})+").findall(text)
