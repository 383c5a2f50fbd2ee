"""How a model reads a word: into which units, and which spellings it takes for the same."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from ..native.strings import Array
from .units import (
    CUT_MARKS,
    JOINER,
    NON_JOINER,
    SAME_LETTERS,
    SOFT_HYPHENS,
    clusters,
    letters,
    script_of,
    stands_alone,
)

DOTLESS_SHARE = 0.05
"""Of the words. Over a third have ı or İ in Turkish, and only a few names do elsewhere."""
STRESS_MARKS = "\u0301\u0300"
"""Where a spelling ignores these, it does so on Cyrillic letters only."""

_NO_SOFT_HYPHENS = dict.fromkeys(map(ord, SOFT_HYPHENS))
# Ligatures, the shapes of Arabic letters, and wide, bold and italic letters.
_PRESENTATION_FORMS = "ĲĳĿŀǄ-ǌǱ-ǳ\ufb00-\ufdff\ufe70-\ufefc\uff21-\uff5a\U0001d400-\U0001d7cb"
_MOST_REMEMBERED_UNITS = 1 << 16


class LigaturePart(str):
    """One of a ligature's units. The first has all of its text, and the others are empty."""

    folded: str


@dataclass(frozen=True)
class Spelling:
    """The defaults of the last five are how models of format versions 1 and 2 read."""

    keep_case: bool = False
    whole_clusters: bool = False
    dotless_i: bool = False
    """The capital I is that of ı, as in Turkish and Azerbaijani."""
    keeps_joiners: bool = False
    """Joiners and non-joiners tell units apart, as in models of format version 1."""
    reads_variants: bool = False
    """Words may hold the signs of UAX 29, ligatures are their letters, and `Respeller` is used."""
    letters: str = ""
    """The signs that the user has declared to be letters."""
    ignored: str = ""
    """Optional marks. Each belongs to the unit before it, and folding drops it."""
    look_alikes: tuple[str, ...] = ()
    """In each of these, the first character folds to the rest."""
    unspaced: tuple[str, ...] = ()
    """The scripts whose runs are cut however long they are. Formats 1 to 3 have none."""

    @classmethod
    def from_plain(cls, saved: Mapping[str, Any]) -> Spelling:
        """From the values in a model file."""
        values: dict[str, Any] = {name: type(getattr(cls, name))(saved[name]) for name in saved}
        if not all(isinstance(pair, str) and pair[1:] for pair in values.get("look_alikes", ())):
            raise ValueError("bad look-alikes")
        return cls(**values)

    def units(self, word: str) -> Sequence[str]:
        """The stretches of a word that no cut divides. A folded word has as many."""
        units = self._divide(word)
        if not self._has_variants(word) or not word.strip(self.ignored):
            return units
        return [part for unit in self._with_marks(units) for part in self._ligature_parts(unit)]

    def gaps(self, word: str) -> Sequence[int]:
        """The places between a word's units, in characters. One inside a ligature is -1."""
        units = self.units(word)
        if isinstance(units, str):
            return range(1, len(word))
        ends = accumulate(map(len, units))
        return [end if after else -1 for end, after in zip(ends, units[1:], strict=False)]

    def visible(self, morph: str) -> str:
        """Without the invisible characters that would keep its two spellings apart."""
        if morph.isascii():
            return morph
        return morph.translate(_NO_SOFT_HYPHENS).rstrip(self.cut_marks) or morph

    @cached_property
    def cut_marks(self) -> str:
        """The invisible characters that a writer puts at the end of a morph."""
        return "" if self.keeps_joiners else CUT_MARKS if self.reads_variants else NON_JOINER

    def fold_unit(self, unit: str) -> str:
        if type(unit) is LigaturePart:
            return unit.folded
        folded = self._folded_units.get(unit)
        if folded is None:
            if len(self._folded_units) > _MOST_REMEMBERED_UNITS:
                self._folded_units.clear()
            folded = self._folded_units[unit] = self._fold_unit(unit)
        return folded

    def fold(self, word: str) -> str:
        """The spelling that models learn and look up."""
        if not word.isascii():
            return "".join(map(self.fold_unit, self.units(word)))
        if not self.keep_case:
            word = (word.replace("I", "ı") if self.dotless_i else word).lower()
        return word.translate(self._replacements) if "'" in word or '"' in word else word

    def fold_all(self, words: list[str]) -> list[str]:
        """`fold` for a long list of words, which mostly needs no look at single units."""
        text = "\0".join(words)
        characters = "".join(map(chr, np.flatnonzero(np.bincount(code_points(text)))))
        is_simple = stands_alone(characters) and not self._has_variants(characters)
        if not is_simple or text.count("\0") != len(words) - 1:
            return list(map(self.fold, words))
        changes = {ord(c): unit for c in characters if (unit := self.fold_unit(c)) != c}
        return text.translate(changes).split("\0") if changes else words

    def _divide(self, word: str) -> Sequence[str]:
        return clusters(word) if self.whole_clusters else letters(word)

    def _has_variants(self, text: str) -> bool:
        """Whether it has an optional mark, or a character that may fold to several letters."""
        if not self.reads_variants or text.isascii():
            return False
        return not self._ignored.isdisjoint(text) or bool(self._ligatures.search(text))

    def _with_marks(self, units: Sequence[str]) -> list[str]:
        """Optional marks go with the unit before them, or at a word's start with the next."""
        joined = [units[0]]
        for unit in units[1:]:
            is_parted = joined[-1][-1] in self.ignored and len(self._divide("a" + unit)) == 1
            if unit[0] in self.ignored or is_parted or not joined[-1].strip(self.ignored):
                joined[-1] += unit
            else:
                joined.append(unit)
        return joined

    def _ligature_parts(self, unit: str) -> Sequence[str]:
        folded = self._divide(self.fold_unit(unit))
        if len(folded) == 1 or not self._ligatures.search(unit):
            return [unit]
        parts = [LigaturePart("" if at else unit) for at in range(len(folded))]
        for part, letter in zip(parts, folded, strict=True):
            part.folded = letter
        return parts

    def _fold_unit(self, unit: str) -> str:
        visible = unit.translate(_NO_SOFT_HYPHENS)
        drops_joiners = not self.keeps_joiners and (JOINER in unit or NON_JOINER in unit)
        if drops_joiners and unicodedata.category(unit[0])[0] in "LM":  # an emoji needs its own
            for old, new in SAME_LETTERS.items():
                visible = visible.replace(old, new)
            visible = visible.replace(NON_JOINER, "").replace(JOINER, "")
        unit = unicodedata.normalize("NFC", visible or unit).replace("’", "'")
        if self._has_variants(unit):
            unit = re.sub(f"[{_PRESENTATION_FORMS}]", _usual_form, unit)
            kept = "" if script_of(unit) == "CYRILLIC" else STRESS_MARKS
            plain = "".join(c for c in unit if c not in self.ignored or c in kept)
            unit = unicodedata.normalize("NFC", plain or unit)
        return (unit if self.keep_case else self._lower(unit)).translate(self._replacements)

    def _lower(self, unit: str) -> str:
        if unit == "İ":  # Unicode's folding adds a dot that no lower-case word has.
            return "i"
        if unit == "I" and self.dotless_i:
            return "ı"
        folded = unit.casefold()
        if folded != unit and len(clusters(folded)) > len(clusters(unit)):  # ß and ligatures
            folded = unit.lower()
        return unicodedata.normalize("NFC", folded)

    @cached_property
    def _folded_units(self) -> dict[str, str]:
        return {}

    @cached_property
    def _replacements(self) -> dict[int, str]:
        return {ord(pair[0]): pair[1:] for pair in self.look_alikes}

    @cached_property
    def _ignored(self) -> frozenset[str]:
        return frozenset(self.ignored)

    @cached_property
    def _ligatures(self) -> re.Pattern[str]:
        listed = "".join(pair[0] for pair in self.look_alikes if len(pair) > 2)
        capitals = "".join(capital for capital in "ŒÆẞ" if capital.lower() in listed)
        return re.compile(f"[{_PRESENTATION_FORMS}{re.escape(listed + capitals)}]")


def has_dotless_i(words: Collection[str]) -> bool:
    dotless = sum("ı" in word or "İ" in word or "I\u0307" in word for word in words)
    return dotless > DOTLESS_SHARE * len(words)


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def _usual_form(match: re.Match[str]) -> str:
    usual = unicodedata.normalize("NFKC", match[0])
    return usual if match[0].isalpha() and " " not in usual else match[0]
