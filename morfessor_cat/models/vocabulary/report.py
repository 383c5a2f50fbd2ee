"""What a Unigram tokenizer makes of the words: how long they get, and where they are cut."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import accumulate

import numpy as np

CHECKED_WORDS = 20_000
"""Of more than this many, the figures are those of evenly spaced ones."""


def report(
    scores: Mapping[str, float],
    segment: Callable[[str], list[str]],
    listed: Mapping[str, int],
    sample: Mapping[str, int] | None,
) -> str:
    """`listed` counts the model's words, and `segment` gives their morphs."""
    encoder, words = Encoder(scores), list(listed)
    words = words[:: -(-len(words) // CHECKED_WORDS)]
    same = shared = ours = models = 0
    for word in words:
        # Counted from the word's start, a cut after the space before it is 0, and no cut.
        cuts = {end - 1 for end in accumulate(map(len, encoder.pieces(" " + word)[:-1]))} - {0}
        wanted = set(accumulate(map(len, segment(word)[:-1])))
        same, shared = same + (cuts == wanted), shared + len(cuts & wanted)
        ours, models = ours + len(cuts), models + len(wanted)
    length = encoder.tokens_a_word(sample or {" " + word: n for word, n in listed.items()})
    return (
        f"It takes {length:.2f} for each running word of the {'text' if sample else 'model'}.\n"
        f"It agrees with the model on {same / len(words):.1%} of the training words. "
        f"Of its cuts, {shared / ours if ours else 1:.1%} are the model's, and it makes "
        f"{shared / models if models else 1:.1%} of the model's."
    )


class Encoder:
    """Finds the pieces with the highest sum of scores, as the libraries do."""

    def __init__(self, scores: Mapping[str, float]) -> None:
        self._scores, self._longest = scores, max(map(len, scores))
        self._unknown = min(scores.values()) - 10  # a character that no piece has

    def pieces(self, text: str) -> list[str]:
        totals, starts = [0.0], [0]
        for end in range(1, len(text) + 1):
            total, length = max(  # of equal totals, the longest last piece
                (totals[start] + self._scores.get(text[start:end], self._unknown), end - start)
                for start in range(max(0, end - self._longest), end)
                if start == end - 1 or text[start:end] in self._scores
            )
            totals.append(total)
            starts.append(end - length)
        pieces, end = [], len(text)
        while end:
            pieces.append(text[starts[end] : end])
            end = starts[end]
        return pieces[::-1]

    def tokens_a_word(self, counts: Mapping[str, int]) -> float:
        words = sorted(counts, key=lambda word: (-counts[word], word))
        ends = np.cumsum([counts[word] for word in words], dtype=np.float64)
        places = (np.arange(CHECKED_WORDS) + 0.5) * ends[-1] / CHECKED_WORDS
        drawn, times = np.unique(np.searchsorted(ends, places), return_counts=True)
        tokens = [sum(map(self._tokens, self.pieces(words[at]))) for at in drawn]
        # A run of spaces takes tokens, but is no word.
        word_count = int(times @ [not words[at].isspace() for at in drawn])
        return float(times @ tokens) / max(1, word_count)

    def _tokens(self, piece: str) -> int:
        return 1 if piece in self._scores else len(piece.encode("utf-8", "replace"))
