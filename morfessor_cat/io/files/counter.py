"""Counts the words of blocks of text, on threads."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable

from ...core.native.threads import map_in_order
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.tokens import WordFinder
from ._counter import Counts as Counts

MOST_TOKEN_BYTES = 24 << 20


def count_words(blocks: Iterable[bytes], finder: WordFinder, jobs: int, total: Counts) -> int:
    """Add the words to `total`. Returns how many were left out for their length."""
    counters: list[_Counter] = []

    def make_worker() -> Callable[[bytes], None]:
        counters.append(counter := _Counter(finder, total if jobs == 1 else Counts()))
        return counter.add

    deque(map_in_order(make_worker, blocks, jobs), maxlen=0)
    for words in map_in_order(lambda: _Counter.boil_down, counters, jobs):
        if words is not total:
            total.update(words)
    return sum(counter.overlong for counter in counters)


class _Counter:
    """One thread's. It counts tokens, so that each is searched for words only once."""

    def __init__(self, finder: WordFinder, words: Counts) -> None:
        self._finder, self._tokens, self._words, self.overlong = finder, Counts(), words, 0

    def add(self, block: bytes) -> None:
        self._tokens.add_tokens(block)
        # Numbers and URLs are endless, so tokens are boiled down to words now and then.
        if self._tokens.memory > MOST_TOKEN_BYTES:
            self.boil_down()

    def boil_down(self) -> Counts:
        self.overlong += self._words.add_words(self._tokens, self._finder.classes, MAX_WORD_LENGTH)
        self._tokens.clear()
        return self._words
