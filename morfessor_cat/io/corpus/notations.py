"""The ways in which gold standards and other programs write a word's morphs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ...values import unescape
from .interlinear.lines import analysis_of
from .interlinear.words import SIGNS, Analysis, Morpheme

_TAGGED = re.compile(r"(.+)/(PRE|STM|SUF|NON)")
_has_marks = re.compile(f"[{SIGNS}/]").search
_SEPARATORS = ("+", "-", "|", "/", "·", "=", ".", "_", "*", "##", "▁")
_LABEL = re.compile(r"(?<!\\):.*")


def spells(morphs: Sequence[str], word: str) -> bool:
    """In any normalisation form: a cut may part what would be composed in the word."""
    joined = "".join(morphs)
    return joined == word or decomposed(joined) == decomposed(word)


def decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def marked_morphemes(text: str) -> Analysis:
    """Of the first analysis, if it has signs or tags, as in `un- do -ing` and `do/STM ing/SUF`."""
    if not _has_marks(text):
        return ()
    morphs = text.partition(",")[0].split()
    tagged = [match for morph in morphs if (match := _TAGGED.fullmatch(morph))]
    if len(tagged) == len(morphs):
        return tuple(Morpheme(unescape(x[1]), category=x[2].replace("NON", "STM")) for x in tagged)
    return analysis_of(tuple((morph, "") for morph in morphs))


@dataclass(frozen=True)
class Notation:
    """Spaces always divide morphs, and so does `@@`."""

    separator: str = ""
    has_labels: bool = False
    """As in Morpho Challenge's `walk:walk_V ed:+PAST`."""

    def alternatives(self, text: str, word: str, surface: bool = True) -> list[list[str]]:
        whole = self._morphs(text, word)
        if "," not in text or spells(whole, word):  # then a comma is part of the word
            return [whole]
        parts = re.split(r",\s" if "," in word or not surface else ",", text)
        return [self._morphs(part, word) for part in parts if part.strip()] or [[]]

    def spells(self, text: str, word: str) -> bool:
        return spells(self.alternatives(text, word)[0], word)

    def _morphs(self, text: str, word: str) -> list[str]:
        if "@@" not in word:
            text = text.replace("@@", " ")
        morphs = (text.replace(self.separator, " ") if self.separator else text).split()
        if self.has_labels:
            morphs = [_LABEL.sub("", morph).replace("\\:", ":") for morph in morphs]
            morphs = [morph for morph in morphs if morph not in ("~", "")]  # no surface
        if self.separator and self.separator in word:
            return _with_separators(morphs, word, self.separator)
        tagged = [match for morph in morphs if (match := _TAGGED.fullmatch(morph))]
        return [unescape(match[1]) for match in tagged] if len(tagged) == len(morphs) else morphs


PLAIN = Notation()


def notation_of(pairs: Sequence[tuple[str, str]], surface: bool) -> Notation:
    """The one in which the most analyses spell their words."""
    texts = "\n".join(text for _, text in pairs)
    separators = [separator for separator in _SEPARATORS if separator in texts]
    if not surface:  # In `un+ do +ing`, the signs belong to the morphemes' names.
        separators = [s for s in separators if " " not in texts.replace(f" {s} ", "")]
    rivals = [PLAIN, *map(Notation, separators)]
    if surface and ":" in texts:
        rivals += [Notation(separator, has_labels=True) for separator in ("", "/")]
    if len(rivals) == 1:
        return PLAIN
    scores = [sum(rival.spells(text, word) for word, text in pairs) for rival in rivals]
    return rivals[scores.index(max(scores))] if 2 * max(scores) > len(pairs) else PLAIN


def _with_separators(morphs: list[str], word: str, separator: str) -> list[str]:
    """The word's own hyphens, say, come back as morphs."""
    found: list[str] = []
    for morph in [*morphs, ""]:
        while word.startswith(separator, sum(map(len, found))):
            found.append(separator)
        found.append(morph)
    return found[:-1]
