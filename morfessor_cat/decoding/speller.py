"""Reads a word, as the user spells it, into the units and pieces that the decoder takes."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ..errors import require_text
from ..text.alphabet import Alphabet
from ..text.tokens import stays_whole, user_pattern
from ..text.units import is_lone_sign, marks_a_cut, stands_alone
from .alternatives import CUT, FREE, NO_CUT, Cuts
from .decoder import Piece


class Part(NamedTuple):
    """The units start:end of a word. With no piece, it is one morph whatever the model says."""

    start: int
    end: int
    piece: Piece | None

    def own(self, cuts: Cuts) -> Cuts:
        return tuple(cut - self.start for cut in cuts if self.start < cut < self.end)


class Word(NamedTuple):
    units: Sequence[str]
    folded: str
    parts: list[Part]

    def morphs(self, cuts: Cuts) -> list[str]:
        ends = pairwise((0, *cuts, len(self.units)))
        return ["".join(self.units[start:end]) for start, end in ends if end]


class Speller:
    """Turns spellings into units, under the settings that a model was trained with."""

    def __init__(self, alphabet: Alphabet, separators: str, nosplit: str | None) -> None:
        self.alphabet, self.spelling, self.separators = alphabet, alphabet.spelling, separators
        self._nosplit = user_pattern(nosplit) if nosplit else None

    def plain_unit(self, character: str) -> int:
        """The unit of a letter that needs no look at its neighbours, or else -1."""
        unit = self.spelling.fold_unit(character)
        plain = character.isalpha() and stands_alone(character)
        if not self.spelling.whole_clusters:
            plain |= unit in self.alphabet and is_lone_sign(character)
        plain &= unit not in self.separators
        return self.alphabet.ids([unit])[0] if plain and not self._nosplit else -1

    def read(self, word: str) -> Word:
        word = require_text(word)
        if not word or stays_whole(word):
            return Word([word] * bool(word), word, [Part(0, 1, None)] * bool(word))
        spelled = self.spelling.units(word)
        units = list(map(self.spelling.fold_unit, spelled))
        parts, start = [], 0
        for apart, run in groupby(units, self._stands_apart):
            end = start + len(list(run))
            if apart == "separator":
                parts += [Part(at, at + 1, None) for at in range(start, end)]
            else:
                piece = None if apart else self.piece(units[start:end], spelled[start:end])
                parts.append(Part(start, end, piece))
            start = end
        return Word(spelled, "".join(units), parts)

    def _stands_apart(self, unit: str) -> str:
        if len(unit) == 1 and unit in self.separators:
            return "separator"
        is_sign = not unit.isalpha() and unicodedata.category(unit[0])[0] not in "LM"
        return "sign" if is_sign and unit not in self.alphabet else ""

    def piece(self, units: list[str], spelled: Sequence[str] = ()) -> Piece:
        """`spelled` holds the same units as the user wrote them."""
        allowed = bytearray([FREE]) * len(units)
        for at, (before, after) in enumerate(pairwise(units), 1):
            if self._cling(before, after):
                allowed[at] = NO_CUT
            elif spelled and marks_a_cut(spelled[at - 1]) and not self.spelling.keeps_joiners:
                allowed[at] = CUT
        return Piece(self.alphabet.ids(units), bytes(allowed))

    def _cling(self, before: str, after: str) -> bool:
        if before.isdecimal() and after.isdecimal():
            return True
        # A script that the model has never met keeps its clusters.
        if after not in self.alphabet and (
            _is_mark(after) or (_is_mark(before) and before not in self.alphabet)
        ):
            return True
        return bool(self._nosplit and self._nosplit.match(before + after))


def _is_mark(unit: str) -> bool:
    return unicodedata.category(unit[0])[0] == "M"
