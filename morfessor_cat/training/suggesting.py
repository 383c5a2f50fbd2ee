"""The words that a model would most like to see annotated."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..decoding.segmenter import Segmenter
from ..errors import MorfcatError, require_text
from ..learned import Learned
from ..referee.suggestions import most_instructive

MOST_WORDS = 50_000
"""Of a longer list, only the commonest are weighed."""


def suggested_words(
    learned: Learned, segmenter: Segmenter, count: int, candidates: Iterable[str] | None
) -> list[str]:
    """A candidate comes back in the caller's spelling."""
    if isinstance(candidates, str | bytes):
        raise MorfcatError(f"candidates is {candidates!r:.60}. Give a list of words.")
    words = learned.words.head(MOST_WORDS + count + len(learned.annotated))
    given = words.spellings if candidates is None else list(map(require_text, candidates))
    spelled = dict(zip(words.spelling.fold_all(given)[::-1], given[::-1], strict=True))
    wanted = sorted(spelled.keys() - learned.annotated.keys() - {""})
    numbers = {word: number for number, word in enumerate(words.spellings)}
    others = [word for word in (*wanted, *filter(None, learned.annotated)) if word not in numbers]
    numbers |= {word: number for number, word in enumerate(others, len(words))}
    read = segmenter.speller.read
    strings = words.strings.followed_by(words.alphabet.pack(others))
    probabilities = np.zeros(len(strings.units))
    for word, start in zip(numbers, strings.offsets.tolist(), strict=False):
        own = segmenter.cut_probabilities(read(word))
        probabilities[start + 1 : start + 1 + len(own)] = own
    words = replace(words, strings=strings, counts=np.pad(words.counts, (0, len(others))))
    annotated, pool = (
        np.array([numbers[word] for word in group if word], np.intp)
        for group in (learned.annotated, wanted)
    )
    chosen, texts = most_instructive(words, probabilities, annotated, pool, count), list(numbers)
    return [spelled[texts[number]] for number in chosen]
