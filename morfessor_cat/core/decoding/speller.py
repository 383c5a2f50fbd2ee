"""Reads a word, as the user spells it, into the units and pieces that the decoder takes."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ...errors import require_text
from ..native.strings import Strings
from ..text import _tokenizer as flags
from ..text.alphabet import MAX_WORD_LENGTH
from ..text.respelling import Respeller
from ..text.spelling import STRESS_MARKS, LigaturePart
from ..text.tokens import WordFinder, compiled, stays_whole, user_pattern
from ..text.units import CUT_MARKS, is_lone_sign, marks_a_cut, stands_alone
from ..text.wordlist import WordList
from .alternatives import CUT, FREE, NO_CUT, Cuts
from .cutter import Piece
from .taught_words import TaughtWords

# These optional marks may make another letter of the one before them, or mark a cut.
_WITH_EFFECTS = STRESS_MARKS + CUT_MARKS + "\u0653\u0654\u0655"
_LARGEST_ID = (1 << 30 - flags.ID_SHIFT) - 1


class Part(NamedTuple):
    """The units start:end of a word. With no piece, it is one morph whatever the model says."""

    start: int
    end: int
    piece: Piece | None

    def own(self, cuts: Cuts) -> Cuts:
        return tuple(cut - self.start for cut in cuts if self.start < cut < self.end)


class Word(NamedTuple):
    units: Sequence[str]
    """As they were written. All but the first of a ligature's are empty."""
    folded: str
    """As the model reads the word."""
    parts: list[Part]

    def morphs(self, cuts: Cuts) -> list[str]:
        ends = pairwise((0, *cuts, len(self.units)))
        return ["".join(self.units[start:end]) for start, end in ends if end]


class Speller:
    """Turns spellings into units, under the settings that a model was trained with."""

    def __init__(
        self,
        words: WordList,
        separators: str,
        nosplit: str | None,
        annotated: Collection[str] = (),
        is_closed: bool = False,
    ) -> None:
        self.alphabet, self.spelling, self.separators = words.alphabet, words.spelling, separators
        self.nosplit = user_pattern(nosplit) if nosplit else None
        self.free_digits = set(filter(str.isdecimal, self.alphabet.units if is_closed else ()))
        """A closed set of units cannot hold every number, so it cuts beside these digits."""
        self._respeller = Respeller(words, annotated, is_used=not is_closed)
        self.word_finder = lru_cache(4)(lambda letters: WordFinder(letters, self.alphabet))
        self.taught_words = lru_cache(4)(
            lambda letters: TaughtWords(annotated, self.word_finder(letters), self.spelling.fold)
        )
        self.codes_of = lru_cache(1 << 14)(self._codes_of)

    @property
    def exceptions(self) -> Strings:
        """The words that only `read` reads rightly, though each of their letters is plain."""
        return self._respeller.exceptions()

    def numbered(self, folded: str) -> tuple[list[int], bool]:
        """A folded word's units as the kernels see them, and whether they tell its spelling."""
        units = list(self.spelling.units(folded))
        usual = list(map(self._respeller.stand_in, units))
        numbers = self.alphabet.ids(usual)
        return numbers, usual == units and self.alphabet.unknown not in numbers

    def plain_unit(self, character: str) -> int:
        """The unit of a letter that needs no look at its neighbours, or else -1."""
        code = self._code_of_character(character)
        special = flags.SEPARATOR | flags.NEEDS_PYTHON | flags.OTHER_SCRIPT
        is_letter = character.isalpha() or (code & flags.CLINGS and not code & flags.STRANGE)
        is_plain = is_letter and code & flags.ALONE and not code & special and not self.nosplit
        return code >> flags.ID_SHIFT if is_plain else -1

    def read(self, word: str) -> Word:
        word = require_text(word)
        is_whole = not word or (stays_whole(word) and self.free_digits.isdisjoint(word))
        spelled = () if is_whole else self.spelling.units(word)
        if not 0 < len(spelled) <= MAX_WORD_LENGTH:
            return Word([word] * bool(word), word, [Part(0, 1, None)] * bool(word))
        units = self._respeller.respell(list(map(self.spelling.fold_unit, spelled)), spelled)
        parts, start = [], 0
        for apart, run in groupby(map(self._stands_apart, units, spelled)):
            end = start + len(list(run))
            if apart == flags.SEPARATOR:
                parts += [Part(at, at + 1, None) for at in range(start, end)]
            else:
                piece = None if apart else self.piece(units[start:end], spelled[start:end])
                parts.append(Part(start, end, piece))
            start = end
        return Word(spelled, "".join(units), parts)

    def piece(self, units: list[str], spelled: Sequence[str] = ()) -> Piece:
        """`spelled` holds the same units as the user wrote them."""
        allowed = bytearray([FREE]) * len(units)
        for at, (before, after) in enumerate(pairwise(units), 1):
            if self._cling(before, after):
                allowed[at] = NO_CUT
            elif spelled and marks_a_cut(spelled[at - 1]) and not self.spelling.keeps_joiners:
                allowed[at] = CUT
        return Piece(self.alphabet.ids(units), bytes(allowed))

    @cached_property
    def character_codes(self) -> flags.CharacterTable:
        """For the stream scanner, which does in compiled code what `read` does here."""
        return flags.CharacterTable(self._code_of_character)

    def _codes_of(self, text: str) -> list[tuple[int, int]]:
        """For each unit of a letter with its marks: its length, and its code for the scanner."""
        return [(len(unit), self._code_of(unit)) for unit in self.spelling.units(text)]

    def _code_of_character(self, character: str) -> int:
        spelling = self.spelling
        if stands_alone(character) and character not in spelling.ignored:
            is_unit = len(spelling.fold_unit(character)) == 1 or len(spelling.units(character)) == 1
            return self._code_of(character) | flags.ALONE if is_unit else 0
        if character in spelling.ignored and character not in _WITH_EFFECTS:
            return flags.CLINGS | flags.SKIPPED
        joins_next = compiled(r"[\p{GCB=L}\p{GCB=Prepend}\p{GCB=ZWJ}\p{GCB=RI}]")
        if joins_next.match(character) or spelling.units(f"क{character}क")[-1] != "क":
            return flags.CLINGS | flags.HOLDS
        if not spelling.whole_clusters and is_lone_sign(character):
            return self._code_of(character) | flags.ALONE | flags.CLINGS
        return flags.CLINGS

    def _code_of(self, spelled: str) -> int:
        """The flags and the number of a unit, as text/_tokenizer.pxd lays them out."""
        respeller, folded = self._respeller, self.spelling.fold_unit(spelled)
        unit = respeller.stand_in(folded)
        number = self.alphabet.ids([unit])[0]
        return (
            (number & _LARGEST_ID) << flags.ID_SHIFT
            | self._stands_apart(unit, spelled)
            | flags.STRANGE * (number == self.alphabet.unknown)
            | flags.NUMERAL * unit.isdecimal()
            | flags.COMBINING * _is_mark(unit)
            | flags.CUT_AFTER * (marks_a_cut(spelled) and not self.spelling.keeps_joiners)
            | (flags.OTHER_SCRIPT if respeller.twin(unit) else 0)
            | flags.OWN_SCRIPT * respeller.is_in_own_script(unit)
            | flags.NEEDS_PYTHON * (number > _LARGEST_ID or unit in self.free_digits)
        )

    def _stands_apart(self, unit: str, spelled: str) -> int:
        """SEPARATOR or STRANGE_SIGN for a unit that is no part of any piece, and else 0."""
        if isinstance(spelled, LigaturePart):
            return 0
        if len(unit) == 1 and unit in self.separators:
            return flags.SEPARATOR
        is_sign = not unit.isalpha() and unicodedata.category(unit[0])[0] not in "LM"
        return flags.STRANGE_SIGN * (is_sign and unit not in self.alphabet)

    def _cling(self, before: str, after: str) -> bool:
        if before.isdecimal() and after.isdecimal():
            return self.free_digits.isdisjoint((before, after))
        # A script that the model has never met keeps its clusters.
        if after not in self.alphabet and (
            _is_mark(after) or (_is_mark(before) and before not in self.alphabet)
        ):
            return True
        return bool(self.nosplit and self.nosplit.match(before + after))


def _is_mark(unit: str) -> bool:
    return unicodedata.category(unit[0])[0] == "M"
