"""Mends the words of running text: those broken at a line's end, and those in quotation marks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from ...core.text.tokens import compiled
from ...core.text.units import SOFT_HYPHENS
from ..files.counter import Counts

Words = Counts | Counter[str]
"""Those of running text stay in the compiled table."""

_BREAK = "\xad-"
"""Stands where a line ended in a hyphen, until all words are counted and can tell what it was."""
_MARKS = {b"-": _BREAK.encode(), "‐".encode(): _BREAK.encode(), "\xad".encode(): b""}
_LETTER = rb"[A-Za-z\x80-\xff]"
_LINE_END = rb"%b(?<=%b%b)[ \t]*+(?:\r\n?|\n)(?:[\r\n]*+\f)?[ \t]*+(?=%b)"


def with_lines_joined(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Joins the two halves of each word that is hyphenated at a line's end."""
    held = b""
    for chunk in chunks:
        chunk = held + chunk
        for hyphen, mark in _MARKS.items():
            if hyphen[-1] in chunk:
                chunk = re.sub(_LINE_END % (hyphen, _LETTER, hyphen, _LETTER), mark, chunk)
        tail = chunk[-200:]  # Its last letter waits, with whatever may begin a break.
        waiting = 1 + len(tail) - len(tail.rstrip(b" \t\r\n\f" + b"".join(_MARKS)))
        held = chunk[-waiting:]
        yield chunk[:-waiting]
    yield held


def mend_broken_words(words: Words) -> None:
    """`dis-cussed` loses its hyphen and `well-known` keeps it, as the other words suggest."""

    def seen(word: str) -> int:
        return sum(words[spelling] for spelling in {word, word.lower(), word.capitalize()})

    dropped, mended = dict.fromkeys(map(ord, SOFT_HYPHENS)), Counter[str]()
    for word in _containing(words, SOFT_HYPHENS):
        parts = [part.translate(dropped) for part in word.split(_BREAK)]
        solid, hyphenated = "".join(parts), "-".join(parts)
        is_compound = words[parts[-1]] or (parts[-1][:1].isupper() and not solid.isupper())
        keeps = (seen(hyphenated), bool(is_compound and not seen(solid))) > (seen(solid), False)
        mended[(hyphenated if keeps else solid) or word] += words.pop(word)
    words.update(mended)


def strip_quotes(words: Words, sample: str, listed: Collection[str]) -> None:
    """Where an apostrophe is a letter, it may still be a quotation mark: then it comes in pairs."""
    for opener, closer in ("‘’", "''"):
        start, end = rf"(?<![\pL\pM]){opener}(?=\pL)", rf"{closer}(?<=[\pL\pM\pP].)(?![\pL\pM])"
        pairs, starts, ends = (
            len(compiled(pattern).findall(sample)) if closer in sample else 0
            for pattern in (rf"{start}(?s:.){{1,200}}?{end}", start, end)
        )
        if pairs <= 0.7 * ends:
            continue
        strips_either = opener != closer and pairs > 0.7 * starts
        for word in sorted(_containing(words, opener + closer)):
            bare = word.removeprefix(opener).removesuffix(closer)
            is_quoted = len(word) - len(bare) >= (1 if strips_either else 2)
            if bare and is_quoted and word not in listed:
                words.update({bare: words.pop(word)})


def _containing(words: Words, signs: str) -> list[str]:
    if isinstance(words, Counts):
        return words.containing(signs)
    return list({word: None for sign in signs for word in words if sign in word})
