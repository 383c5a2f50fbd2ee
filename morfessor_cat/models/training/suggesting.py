"""The words that a model would most like to see annotated."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...core.decoding.segmenter import Segmenter
from ...errors import MorfcatError, require_text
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
    cutter, words = learned.cutter, learned.words
    if len(cutter.known):
        words = words.take(cutter.known) if len(cutter.known) < len(words) else words
        known = cutter.known_probabilities(learned.words)
    else:  # Such a model doubts every gap alike.
        words = words.head(MOST_WORDS)
        known = np.zeros(len(words.strings.units))
    if candidates is None:
        is_enough = len(words) >= count + len(learned.annotated)
        candidates = (words if is_enough else learned.words).spellings
    given = list(map(require_text, candidates))
    spelled = dict(zip(words.spelling.fold_all(given)[::-1], given[::-1], strict=True))
    wanted = sorted(spelled.keys() - learned.annotated.keys() - {""})
    numbers = {word: number for number, word in enumerate(words.spellings)}
    others = [word for word in (*wanted, *filter(None, learned.annotated)) if word not in numbers]
    numbers |= {word: number for number, word in enumerate(others, len(words))}
    strings = words.strings.followed_by(words.alphabet.pack(others))
    probabilities = np.pad(known, (0, len(strings.units) - len(known)))
    for word, start in zip(others, strings.offsets[len(words) :].tolist(), strict=False):
        own = segmenter.cut_probabilities(segmenter.speller.read(word))
        probabilities[start + 1 : start + 1 + len(own)] = own
    words = replace(words, strings=strings, counts=np.pad(words.counts, (0, len(others))))
    annotated, pool = (
        np.array([numbers[word] for word in group if word], np.intp)
        for group in (learned.annotated, wanted)
    )
    chosen, texts = most_instructive(words, probabilities, annotated, pool, count), list(numbers)
    return [spelled[texts[number]] for number in chosen]
