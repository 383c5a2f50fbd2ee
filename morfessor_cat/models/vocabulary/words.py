"""The words that a vocabulary is fitted to, as running text writes them.

A word here is all that stands between two spaces, with the space before it: ` (Dogs,`.
"""

from __future__ import annotations

import re
import string
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...core.text.spelling import Spelling
from ...core.text.tokens import WordFinder
from ..learned import Learned

INSIDE, CUT, FREE = b"\0", b"\1", b"\2"
"""The kinds of gap: inside a morph, at its edge, or where the model has no say, as in a number."""

_LONGEST_WORD = 100
"""Longer ones, as in scripts without spaces, go in parts, so that fitting stays linear."""
_WORD = re.compile(r" +(?= )| [^ ]*")

_MOST_DISCOUNT = 0.9

# Without a sample: how often to expect each of these, for each running word. The figures are low,
# since a wrong guess wastes a piece.
_CAPITALISED, _WITHOUT_ITS_SPACE = 0.03, 0.01
_RESPELLED_WORDS = 10_000  # the commonest; others would earn no piece in those spellings
_SIGNS = {
    1e-3: [*string.digits, *string.punctuation],
    1e-4: [*"“”‘’«»„–—…", " (", ' "', " “", " -", " 1", " 2", " 19", " 20", "00", "),", ")."],
    1e-5: [*"¿¡°€£،؛؟۔।॥።፣။၊。、，！？：（）「」\u200c", *(f" {n}" for n in range(3, 10))],
}


class Word(NamedTuple):
    text: str
    gaps: bytes
    """The kind of gap before each character."""
    occurrences: float
    share: float = 1.0
    """How much its cuts matter. Guessed spellings are a small share of a distinct word."""
    scale: float = 1.0
    """What an occurrence counts for. Those of a list count for little beside a sample's."""


def words_of_line(line: str) -> list[str]:
    """Spaces beyond the one before a word are a word of their own."""
    return _WORD.findall(" " + line) if line else []


def capitalised(word: str, spelling: Spelling) -> str:
    if spelling.dotless_i and word.startswith("i"):
        return "İ" + word[1:]
    return word.capitalize()


class WordMaker:
    """Marks the model's cuts in words. `listed` has the counts of those that it learned from."""

    def __init__(self, learned: Learned, listed: Mapping[str, int]) -> None:
        self._listed, self._spelling = listed, learned.words.spelling
        self._segment, self._finder = learned.segmenter().segment, WordFinder(learned.letters)

    def with_guesses(self) -> Iterator[Word]:
        """The model's list, and the capitals, digits and punctuation that it has left out."""
        total = sum(self._listed.values())
        for rank, (word, count) in enumerate(self._listed.items()):
            yield from self._marked(" " + word, count)
            if rank < _RESPELLED_WORDS:
                yield from self._marked(word, count * _WITHOUT_ITS_SPACE, _WITHOUT_ITS_SPACE)
                if not self._spelling.keep_case:
                    text = " " + capitalised(word, self._spelling)
                    yield from self._marked(text, count * _CAPITALISED, _CAPITALISED)
        for share, signs in _SIGNS.items():
            yield from (Word(sign, FREE * len(sign), share * total, 0) for sign in signs)

    def with_sample(self, sample: Mapping[str, int]) -> Iterator[Word]:
        """The sample's words, and as many guesses as it takes to stand for those that it lacks.

        This is absolute discounting: each distinct word gives up part of one occurrence to the
        guesses. The part is 0 for the text that the model learned from, and large for a page.
        """
        fold = self._spelling.fold
        words = (word for text in sample for word in self._finder.words(text))
        seen = {part for word in words for part in fold(word).split("-")}
        lacking = sum(fold(word) not in seen for word in self._listed) / len(self._listed)
        discount = _MOST_DISCOUNT * round(lacking, 2)
        for text, count in sample.items():
            yield from self._marked(text, count - discount)
        guesses = (
            [word for word in self.with_guesses() if word.text not in sample] if discount else []
        )
        total = sum(word.occurrences for word in guesses)
        for word in guesses:
            yield word._replace(share=word.share * discount, scale=discount * len(sample) / total)

    def _marked(self, text: str, count: float, share: float = 1.0) -> Iterator[Word]:
        gaps = bytearray(FREE * (len(text) + 1))
        is_plain = text[0] == " " and text[1:].isalpha()
        for start, end in [(1, len(text))] if is_plain else self._finder.spans(text):
            morphs = self._segment(text[start:end])
            gaps[start : end + 1] = b"".join(CUT + INSIDE * (len(m) - 1) for m in morphs) + CUT
        if text[0] == " ":  # a piece may take the space or leave it
            gaps[1:2] = FREE
        for at in range(0, len(text), _LONGEST_WORD):
            part = text[at : at + _LONGEST_WORD]
            yield Word(part, FREE + gaps[at + 1 : at + len(part)], count, share)
