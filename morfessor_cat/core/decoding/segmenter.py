"""Takes words as the user spells them to the decoder, and brings the cuts back."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import accumulate
from typing import TYPE_CHECKING

from ._words import WordSplitter
from .alternatives import Cuts, cheapest, probabilities_of
from .decoder import CANDIDATES, Decoder
from .hierarchy import CATEGORIES, STM
from .speller import Speller, Word

if TYPE_CHECKING:
    from random import Random

_MOST_SAMPLED_WORDS = 30_000


class Segmenter:
    """`annotated` holds the cuts of folded words that must come out as they were given."""

    def __init__(self, speller: Speller, decoder: Decoder, annotated: Mapping[str, Cuts]) -> None:
        self.speller, self.decoder, self._annotated = speller, decoder, annotated
        self._sampled: dict[tuple[str, float], tuple[tuple[Cuts, ...], list[float]]] = {}
        self.splitter = WordSplitter(decoder.kernel, speller, annotated)
        """The compiled short cut from a word of plain letters to its morphs."""

    def segment(self, text: str) -> list[str]:
        if morphs := self.splitter.segment(text):
            return morphs
        word = self.speller.read(text)
        return word.morphs(self.cuts(word))

    def is_annotated(self, word: Word) -> bool:
        return word.folded in self._annotated

    def cuts(self, word: Word) -> Cuts:
        if self.is_annotated(word):
            cuts = [cut for cut in self._annotated[word.folded] if cut < len(word.units)]
        else:
            cuts = []
            for start, _, piece in word.parts:
                cuts += [start, *(start + at for at in (self.decoder.cuts(piece) if piece else ()))]
        return tuple(cut for cut in cuts if cut and word.units[cut])  # none inside a ligature

    def categories(self, word: Word, cuts: Cuts) -> list[str]:
        tags: list[int] = []
        for part in word.parts:
            own = part.own(cuts)
            found = (
                self.decoder.categories(part.piece, own) if part.piece else [STM] * (len(own) + 1)
            )
            if part.start and part.start not in cuts:  # annotated as one morph across a separator
                tags[-1], found = STM, found[1:]
            tags += found
        return [CATEGORIES[tag] for tag in tags]

    def log_probability(self, word: Word, cuts: Cuts) -> float:
        return -sum(self.decoder.cost(p.piece, p.own(cuts)) for p in word.parts if p.piece)

    def cut_probabilities(self, word: Word) -> list[float]:
        """For the gap after each unit but the last."""
        if self.is_annotated(word):
            return [float(at in self.cuts(word)) for at in range(1, len(word.units))]
        probabilities: list[float] = []
        for start, end, piece in word.parts:
            inner = (
                self.decoder.cut_probabilities(piece).tolist() if piece else [0.0] * (end - start)
            )
            probabilities += [1.0, *inner[1:]]
        return probabilities[1:]

    def alternatives(self, word: Word, count: int) -> dict[Cuts, float]:
        if self.is_annotated(word):
            return {self.cuts(word): 0.0}
        count = max(count, CANDIDATES)
        options: dict[Cuts, float] = {(): 0.0}
        for start, _, piece in word.parts:
            inner = self.decoder.alternatives(piece, count) if piece else {(): 0.0}
            combined = {
                (*before, *(start + cut for cut in (0, *cuts) if start + cut)): cost + more
                for before, cost in options.items()
                for cuts, more in inner.items()
            }
            options = cheapest(combined, count)
        for cuts in [cuts for cuts in options if not all(word.units[cut] for cut in cuts)]:
            cost = options.pop(cuts)  # no cut falls inside a ligature
            options.setdefault(tuple(cut for cut in cuts if word.units[cut]), cost)
        best = self.cuts(word)  # first even where rounding breaks a tie the other way
        return {best: options.pop(best, min(options.values()))} | options

    def nbest(self, word: Word, count: int, temperature: float = 1.0) -> list[tuple[Cuts, float]]:
        options = self.alternatives(word, count)
        return list(zip(options, probabilities_of(options, temperature).tolist(), strict=True))[
            :count
        ]

    def sample(self, word: Word, generator: Random, temperature: float) -> Cuts:
        key = "".join(word.units), temperature
        choices = self._sampled.get(key)
        if choices is None:
            if len(self._sampled) >= _MOST_SAMPLED_WORDS:
                self._sampled.clear()
            options, shares = zip(*self.nbest(word, CANDIDATES, temperature), strict=True)
            choices = self._sampled[key] = options, list(accumulate(shares))
        return generator.choices(choices[0], cum_weights=choices[1])[0]

    def stems(self, word: Word, cuts: Cuts | None = None) -> list[str]:
        cuts = self.cuts(word) if cuts is None else cuts
        tagged = zip(word.morphs(cuts), self.categories(word, cuts), strict=False)
        stems = [morph for morph, category in tagged if category == CATEGORIES[STM]]
        stems = list(map(self.speller.spelling.visible, stems))
        return [stem for stem in stems if any(map(str.isalnum, stem))] or stems
