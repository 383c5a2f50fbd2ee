"""Cuts runs of letters that are longer than the kernels take, a window at a time."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping
from itertools import chain

from ..text.alphabet import MAX_WORD_LENGTH
from ..text.runs import is_run
from ..text.tokens import stays_whole
from .alternatives import Cuts
from .decoder import CANDIDATES, Decoder
from .segmenter import Segmenter
from .speller import Part, Speller, Word

WINDOW = 48
"""Characters. In a longer one, a model that learned from short pieces cuts too seldom."""
LOOK_AHEAD = 12
"""Units. The cuts among the last of a window are unsure, since it may end inside a word."""


class RunSpeller(Speller):
    """Reads a long run into parts that end where `cuts` would cut it."""

    cuts: Callable[[Word], Cuts]

    def read(self, word: str) -> Word:
        whole = super().read(word)
        is_long = len(word) > MAX_WORD_LENGTH and not stays_whole(word[:MAX_WORD_LENGTH])
        if not (is_long and is_run(word, self.spelling.unspaced)):
            return whole
        units: list[str] = []
        folded, parts = [], []
        for window in self._windows(word):
            at = len(units)
            parts += [Part(at + start, at + end, piece) for start, end, piece in window.parts]
            units += window.units
            folded.append(window.folded)
        return Word(units, "".join(folded), parts)

    def _windows(self, run: str) -> Iterator[Word]:
        start = 0
        while len(run) - start > WINDOW:
            ahead = self.read(run[start : start + WINDOW])
            last = max(1, len(ahead.units) - LOOK_AHEAD)
            end = max((cut for cut in self.cuts(ahead) if cut <= last), default=last)
            text = "".join(ahead.units[:end])
            yield self.read(text)
            start += len(text)
        yield self.read(run[start:])


class RunSegmenter(Segmenter):
    """Takes a run's parts one by one wherever the usual way would be quadratic in their number."""

    def __init__(self, speller: RunSpeller, decoder: Decoder, annotated: Mapping[str, Cuts]):
        super().__init__(speller, decoder, annotated)
        speller.cuts = self.cuts

    def categories(self, word: Word, cuts: Cuts) -> list[str]:
        if not self._is_long(word):
            return super().categories(word, cuts)
        return list(chain.from_iterable(self.categories(*part) for part in _apart(word, cuts)))

    def log_probability(self, word: Word, cuts: Cuts) -> float:
        if not self._is_long(word):
            return super().log_probability(word, cuts)
        return sum(self.log_probability(*part) for part in _apart(word, cuts))

    def alternatives(self, word: Word, count: int) -> dict[Cuts, float]:
        """Those of a long run differ from its best cuts in one part each."""
        if not self._is_long(word):
            return super().alternatives(word, count)
        best, changes = self.cuts(word), []
        for (start, end, _), (part, _) in zip(word.parts, _apart(word, best), strict=True):
            (_, least), *others = self.alternatives(part, count).items()
            changes += [(cost - least, start, end, cuts) for cuts, cost in others]
        options = {best: 0.0}
        for cost, start, end, cuts in sorted(changes)[: max(count, CANDIDATES) - 1]:
            before, after = best[: bisect_right(best, start)], best[bisect_left(best, end) :]
            options.setdefault((*before, *(start + cut for cut in cuts), *after), cost)
        return options

    def _is_long(self, word: Word) -> bool:
        return len(word.units) > MAX_WORD_LENGTH and word.folded not in self._annotated


def _apart(word: Word, cuts: Cuts) -> Iterator[tuple[Word, Cuts]]:
    """Each part as a word of its own, with its cuts."""
    for start, end, piece in word.parts:
        own = cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]
        part = Word(word.units[start:end], "", [Part(0, end - start, piece)])
        yield part, tuple(cut - start for cut in own)
