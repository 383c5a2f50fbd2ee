"""Numbers the units that models take as letters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np

from ..native.strings import Strings, offsets_of
from .spelling import Spelling, code_points
from .units import stands_alone

MAX_WORD_LENGTH = 200
"""Characters. Longer tokens are left out of training and pass through segmentation whole."""


class Alphabet:
    """Numbers the units of a word list. One more number stands for every other unit."""

    def __init__(self, units: Iterable[str], spelling: Spelling) -> None:
        self.units, self.spelling = list(units), spelling
        self.unknown = len(self.units)
        self._ids = {unit: number for number, unit in enumerate(self.units)}

    def __len__(self) -> int:
        return len(self.units) + 1

    def __contains__(self, unit: str) -> bool:
        return unit in self._ids

    @classmethod
    def learn(cls, words: Sequence[str], spelling: Spelling) -> tuple[Alphabet, Strings]:
        """The alphabet of some folded words, and the words in it."""
        points = code_points("".join(words))
        present = np.bincount(points) > 0
        characters = "".join(map(chr, np.flatnonzero(present)))
        if not stands_alone(characters):
            alphabet = cls(sorted(set(chain.from_iterable(map(spelling.units, words)))), spelling)
            return alphabet, alphabet.pack(words)
        ids = np.cumsum(present, dtype=np.int32) - 1
        lengths = np.fromiter(map(len, words), np.int64, len(words))
        return cls(characters, spelling), Strings(ids[points], offsets_of(lengths))

    def ids(self, units: Iterable[str]) -> list[int]:
        return [self._ids.get(unit, self.unknown) for unit in units]

    def pack(self, words: Iterable[str]) -> Strings:
        units: list[int] = []
        offsets = [0]
        for word in words:
            units += self.ids(self.spelling.units(word))
            offsets.append(len(units))
        return Strings(np.array(units, np.int32), np.array(offsets, np.int64))

    def unpack(self, strings: Strings) -> list[str]:
        spellings = np.array([*self.units, "\ufffd"], object)
        text = "".join(spellings[strings.units])
        widths = np.array([len(unit) for unit in spellings])
        ends = offsets_of(widths[strings.units])[strings.offsets]
        return [text[start:end] for start, end in pairwise(ends.tolist())]
