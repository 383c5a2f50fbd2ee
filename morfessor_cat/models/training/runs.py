"""Divides the runs of a text without spaces into pieces of a few words, to learn from.

The models expect a few morphs in a word, and the sampler leaves out a long one altogether.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from ...core.text.runs import is_run
from ...core.text.spelling import Spelling, code_points

PIECE_BITS = 100
"""The most information in a piece: about 20 characters of Thai, or 10 of Chinese.

With half as much, the pieces recur and are taken for words.
"""
LONG_SHARE = 0.25
"""Of the letters. A list with fewer in longer entries than a piece is a list of words."""
SAMPLE_CHARACTERS = 1_000_000
CONTEXTS = (1, 2, 3)


def divided_runs(folded: Mapping[str, int], spelling: Spelling) -> Mapping[str, int]:
    """The counts, with each long run replaced by its pieces."""
    if not (spelling.unspaced and folded):
        return folded
    uses = np.bincount(code_points("".join(folded)))
    shares = uses[uses > 0] / uses.sum()
    longest = round(PIECE_BITS / max(2, -(shares * np.log2(shares)).sum()))
    runs = sorted(run for run in folded if len(run) > longest and is_run(run, spelling.unspaced))
    if sum(map(len, runs)) < LONG_SHARE * uses.sum():
        return folded
    step = 1 + int(uses.sum()) // SAMPLE_CHARACTERS
    variety = _Variety("\n".join(sorted(folded)[::step])[:SAMPLE_CHARACTERS])
    counts = Counter(folded)
    for run in runs:
        count = counts.pop(run)
        for piece in variety.pieces(run, longest, spelling):
            counts[piece] += count
    return counts


class _Variety:
    """A word is likely to end where many letters could come next, and many could come before."""

    def __init__(self, text: str) -> None:
        grams = {text[at : at + size + 1] for size in CONTEXTS for at in range(len(text) - size)}
        self._after = Counter(gram[:-1] for gram in grams)
        self._before = Counter(gram[1:] for gram in grams)

    def pieces(self, run: str, longest: int, spelling: Spelling) -> Iterator[str]:
        gaps, start, shortest = set(spelling.gaps(run)), 0, max(1, longest // 3)
        while len(run) - start > longest:
            ends = range(start + shortest, min(start + longest, len(run) - shortest) + 1)
            end = max(ends, key=lambda at: (at in gaps, self._score(run, at)))
            yield run[start:end]
            start = end
        yield run[start:]

    def _score(self, run: str, at: int) -> int:
        score = 1
        for size in CONTEXTS:
            score *= 1 + self._after.get(run[max(0, at - size) : at], 0)
            score *= 1 + self._before.get(run[at : at + size], 0)
        return score
