"""Units: the grapheme clusters that models take as letters, so that no cut falls inside one."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, chain, pairwise

import numpy as np
import regex

from .strings import Array, Strings, offsets_of

MAX_WORD_LENGTH = 200
"""Characters. Longer tokens are left out of training and pass through segmentation whole."""

_CLUSTER = regex.compile(r"\X")
_JOINS_A_NEIGHBOUR = regex.compile(r"[^\p{GCB=Other}\p{GCB=Control}\p{GCB=LV}\p{GCB=LVT}]")


def stands_alone(text: str) -> bool:
    """Whether each character is a cluster of its own, in any order."""
    return not _JOINS_A_NEIGHBOUR.search(text)


def clusters(word: str) -> Sequence[str]:
    return word if word.isascii() or stands_alone(word) else _CLUSTER.findall(word)


def gaps(word: str) -> Sequence[int]:
    """The places between a word's clusters."""
    units = clusters(word)
    return (
        range(1, len(word)) if len(units) == len(word) else list(accumulate(map(len, units[:-1])))
    )


@lru_cache(maxsize=1 << 16)
def fold_cluster(cluster: str, keep_case: bool) -> str:
    """The unit for a cluster. It is one cluster again, so folding never shifts a cut."""
    unit = unicodedata.normalize("NFC", cluster).replace("’", "'")
    if keep_case:
        return unit
    if unit == "İ":  # Unicode's folding adds a dot that no lower-case word has.
        return "i"
    folded = unit.casefold()
    if len(clusters(folded)) > 1:  # ß and ligatures
        folded = unit.lower()
    return unicodedata.normalize("NFC", folded)


def fold(word: str, keep_case: bool) -> str:
    """The spelling that models learn and look up."""
    if word.isascii():
        return word if keep_case else word.lower()
    return "".join([fold_cluster(cluster, keep_case) for cluster in clusters(word)])


def fold_all(words: list[str], keep_case: bool) -> list[str]:
    """`fold` for a long list of words, which mostly needs no look at single clusters."""
    text = "\0".join(words)
    characters = "".join(map(chr, np.flatnonzero(np.bincount(_code_points(text)))))
    if not stands_alone(characters) or text.count("\0") != len(words) - 1:
        return [fold(word, keep_case) for word in words]
    changes = {ord(c): unit for c in characters if (unit := fold_cluster(c, keep_case)) != c}
    return text.translate(changes).split("\0") if changes else words


def _code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


class Alphabet:
    """Numbers the units of a word list. One more number stands for every other unit."""

    def __init__(self, units: Iterable[str]) -> None:
        self.units = list(units)
        self.unknown = len(self.units)
        self._ids = {unit: number for number, unit in enumerate(self.units)}

    def __len__(self) -> int:
        return len(self.units) + 1

    def __contains__(self, unit: str) -> bool:
        return unit in self._ids

    @classmethod
    def learn(cls, words: Sequence[str]) -> tuple[Alphabet, Strings]:
        """The alphabet of some folded words, and the words in it."""
        points = _code_points("".join(words))
        present = np.bincount(points) > 0
        characters = "".join(map(chr, np.flatnonzero(present)))
        if not stands_alone(characters):
            alphabet = cls(sorted(set(chain.from_iterable(map(clusters, words)))))
            return alphabet, alphabet.pack(words)
        ids = np.cumsum(present, dtype=np.int32) - 1
        lengths = np.fromiter(map(len, words), np.int64, len(words))
        return cls(characters), Strings(ids[points], offsets_of(lengths))

    def ids(self, units: Iterable[str]) -> list[int]:
        return [self._ids.get(unit, self.unknown) for unit in units]

    def pack(self, words: Iterable[str]) -> Strings:
        units: list[int] = []
        offsets = [0]
        for word in words:
            units += self.ids(clusters(word))
            offsets.append(len(units))
        return Strings(np.array(units, np.int32), np.array(offsets, np.int64))

    def unpack(self, strings: Strings) -> list[str]:
        spellings = np.array([*self.units, "\ufffd"], object)
        text = "".join(spellings[strings.units])
        widths = np.array([len(unit) for unit in spellings])
        ends = offsets_of(widths[strings.units])[strings.offsets]
        return [text[start:end] for start, end in pairwise(ends.tolist())]
