"""Reads a word that is not in a model's list in the spelling that the list would give it.

Folding is the same in every word. These changes depend on the word, and so come after it.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from ..native._strings import count_units, places_of
from ..native.strings import Array, Strings
from .units import is_sound, script_of
from .wordlist import WordList

RARE_SHARE = 0.001
"""A letter with fewer uses than this for each word of the list is a stray in it."""

_ALIKE = {c: group for group in ("'ʼʻ‘´`′", "یيى", "اٱ", "هہھ", "ə\u01dd", "đð") for c in group}
# Cyrillic letters, each with a Latin one that it or its capital is mistaken for.
_ALIKE_ACROSS_SCRIPTS = (
    "аa вb сc еe нh іi јj кk мm оo рp ѕs тt хx уy ӏi ӏl ёë їï ӕæ ӑă ӗĕ ҫç ӳÿ ӧö әə һh"
)


class Respeller:
    """`annotated` holds folded words that count as in the list."""

    def __init__(
        self, words: WordList, annotated: Collection[str] = (), is_used: bool = True
    ) -> None:
        self._words, self._annotated = words, annotated
        self._is_used = is_used and words.spelling.reads_variants

    def respell(self, units: list[str], spelled: Sequence[str]) -> list[str]:
        """A word's folded units as the model is to read them. `spelled` is as they were written."""
        word = "".join(units)
        if not self._is_used or word in self._annotated:
            return units
        if any(map(str.isupper, spelled)) and word in self._with_accents:
            marked = self._words.spelling.units(self._with_accents[word])
            changes = zip(units, marked, spelled, strict=False)
            if len(marked) == len(units) and all(a == b or c.isupper() for a, b, c in changes):
                return list(marked)
        usual = list(map(self.stand_in, units))
        foreign = [unit for unit in usual if unit.isalpha() and not self.is_in_own_script(unit)]
        if foreign and all(map(self.twin, foreign)) and any(map(self.is_in_own_script, usual)):
            usual = [self.twin(unit) or unit for unit in usual]
        return units if usual == units or word in self._words_with_strays else usual

    def stand_in(self, unit: str) -> str:
        """For a stray letter, a commoner one that looks alike or has fewer marks. Else the same."""
        if not self._is_used or self._uses.get(unit, 0) >= RARE_SHARE * len(self._words):
            return unit
        nearest = _with_fewer_marks(unit)
        if alike := _ALIKE.get(unit):
            nearest.insert(0, max(alike, key=self._count))
        return next((other for other in nearest if self._count(other) > self._count(unit)), unit)

    def twin(self, unit: str) -> str:
        """For a Latin letter in a Cyrillic list, or the reverse, the one that it may stand for."""
        if len(unit) > 1 or unit not in _ALIKE_ACROSS_SCRIPTS or self.is_in_own_script(unit):
            return ""
        pairs = "".join(pair for pair in _ALIKE_ACROSS_SCRIPTS.split() if unit in pair)
        own = filter(self.is_in_own_script, pairs)
        twin = max(own, key=self._count, default="")
        return twin if self._count(twin) > self._count(unit) else ""

    def is_in_own_script(self, unit: str) -> bool:
        return self._is_used and script_of(unit) == self._script

    def exceptions(self) -> Strings:
        """The listed words that `stand_in` alone would misread, spelled as it gives them."""
        words, alphabet = self._words, self._words.alphabet
        stand_ins = np.array(alphabet.ids(map(self.stand_in, alphabet.units)), np.int32)
        with_strays = words.strings.take(self._having(stand_ins != np.arange(len(stand_ins))))
        listed = with_strays.followed_by(self.without_accents[0])
        return Strings(stand_ins[listed.units], listed.offsets)

    @cached_property
    def without_accents(self) -> tuple[Strings, Array]:
        """Spellings without accents, as capitals may write them, and the word that each stands for.

        One that is a word of its own is left out. In Greek it may be from a headline, and is left
        out only if it is the commoner.
        """
        words, alphabet = self._words, self._words.alphabet
        numbers = np.arange(len(alphabet.units), dtype=np.int32)
        bare = np.array(alphabet.ids(map(_as_capitals_have_it, alphabet.units)), np.int32)
        bare = np.where(bare == alphabet.unknown, numbers, bare)
        is_used = self._is_used and not words.spelling.keep_case
        marked = self._having(is_used & (bare != numbers))
        strings = words.strings.take(marked)
        strings = Strings(bare[strings.units], strings.offsets)
        if len(marked):
            own = words.strings.find(strings)
            kept = np.flatnonzero((own < 0) | ((own > marked) & (self._script == "GREEK")))
            strings, marked = strings.take(kept), marked[kept]
        return strings, marked

    @cached_property
    def _with_accents(self) -> dict[str, str]:
        strings, marked = self.without_accents
        pairs = zip(
            self._words.alphabet.unpack(strings), self._words.take(marked).spellings, strict=True
        )
        return dict(reversed(list(pairs)))  # of several words, the commonest is entered last

    @cached_property
    def _words_with_strays(self) -> set[str]:
        units = self._words.alphabet.units
        strays = np.array([self.stand_in(unit) != unit or bool(self.twin(unit)) for unit in units])
        return set(self._words.take(self._having(strays)).spellings)

    def _having(self, is_chosen: Array) -> Array:
        """The words with any of the chosen units."""
        strings = self._words.strings
        if not is_chosen.any():
            return np.zeros(0, np.int64)
        places = places_of(strings.units, is_chosen.view(np.uint8))
        found = np.searchsorted(strings.offsets, places, "right") - 1
        return found[np.diff(found, prepend=-1) > 0]

    @cached_property
    def _uses(self) -> dict[str, int]:
        units = self._words.alphabet.units
        counts = count_units(self._words.strings.units, len(units) + 1)
        return dict(zip(units, counts.tolist(), strict=False))

    def _count(self, unit: str) -> int:
        return self._uses.get(unit, 0)

    @cached_property
    def _script(self) -> str:
        return script_of(max(self._uses, key=self._count))


def _with_fewer_marks(unit: str) -> list[str]:
    """Without each accent in turn, and then without all. A vowel sign is no accent."""
    parts = unicodedata.normalize("NFD", unit)
    accents = [c for c in parts[1:] if unicodedata.category(c) == "Mn" and not is_sound(c)]
    fewer = [parts.replace(accent, "") for accent in reversed(accents)]
    fewer += ["".join(c for c in parts if c not in accents)] * (len(accents) > 1)
    return [unicodedata.normalize("NFC", other) for other in fewer]


def _as_capitals_have_it(unit: str) -> str:
    if script_of(unit) not in ("LATIN", "GREEK"):
        return unit
    fewer = [unit, *_with_fewer_marks(unit)]
    # Greek capitals keep the diaeresis.
    return next((other for other in fewer if other in "ϊϋ"), fewer[-1])
