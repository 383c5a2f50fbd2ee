"""Chooses the words whose annotation would teach a model the most."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable

from ..decoding.segmenter import Segmenter
from ..text.wordlist import WordList

FADING = 0.3
"""What is left of a part's worth for each annotated word that has it."""


def suggest(
    segmenter: Segmenter,
    words: WordList,
    annotated: Iterable[str],
    count: int,
    candidates: Iterable[str] | None,
) -> list[str]:
    fold, done = words.spelling.fold, set(annotated)
    worth = Counter(part for word in words.spellings for part in _parts(word))
    spelled = {fold(word): word for word in (words.spellings if candidates is None else candidates)}

    def value(word: str) -> float:
        return sum(worth[part] for part in _parts(word)) / len(word) ** 0.5

    def cover(word: str) -> None:
        for part in _parts(word):
            worth[part] *= FADING  # type: ignore[assignment]

    for word in done:
        cover(word)
    queue = sorted((-value(word), word) for word in spelled if word and word not in done)
    chosen: list[str] = []
    while queue and len(chosen) < count:
        word = heapq.heappop(queue)[1]
        if queue and value(word) < -queue[0][0]:
            heapq.heappush(queue, (-value(word), word))
        else:
            chosen.append(spelled[word])
            cover(word)
    return chosen


def _parts(word: str) -> set[str]:
    word = f" {word} "
    edges = (part for size in (3, 4, 5) for part in (word[:size], word[-size:]))
    return {*edges, *(word[at : at + 3] for at in range(len(word) - 2))}
