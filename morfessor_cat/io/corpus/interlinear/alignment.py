"""Cuts a word where its morphemes lie, even if they do not spell it: `city s` gives `citi es`."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import inf, log1p

from .lines import folded

Row = tuple[str, tuple[str, ...]]
"""A word and the forms of its morphemes."""

NULL_MORPHS = {"∅", "Ø", "ø", "0"}
_MAY_BE_LETTERS = ":'‘’-"
"""At a word's edge, these belong to it only if its morphs have them too."""
_MOST_CHANGED = 0.7
"""Of the letters. Beyond it, as for `went` and `go ed`, any cut would be made up."""
_LONGEST = 60
_ACCENT, _VANISHING, _USUAL = 0.3, 0.3, 0.25
"""Beside 1 for an edit: the cost of another accent, and of a morpheme that is left with no
letters; and the gain for each unit in the log of how often a morpheme is spelled so."""


def spelled(word: str, forms: Sequence[str]) -> list[str] | None:
    """The word in pieces, if the forms spell it but for capitals. Its own hyphen is a piece."""
    word, *forms = (unicodedata.normalize("NFC", text) for text in (word, *forms))
    pieces: list[str] = []
    rest = word if word[:1] == forms[0][:1] else word.lstrip(_MAY_BE_LETTERS)
    for form in forms:
        if rest[:1] in ("-", "‐", "=", "\u202f") and pieces and rest[0] != form[0]:
            pieces, rest = [*pieces, rest[0]], rest[1:]
        if folded(rest[: len(form)].upper()) == folded(form.upper()):
            pieces, rest = [*pieces, rest[: len(form)]], rest[len(form) :]
        elif form not in NULL_MORPHS:
            return None
    return None if rest.strip(_MAY_BE_LETTERS) else pieces


def aligned(rows: Iterable[Row]) -> dict[Row, list[str]]:
    """A piece of the word for each form, which may be empty. A hopeless row is left out.

    The cuts are those with the fewest edits. A second pass favours the pairs of form and piece
    that the first found often, so that like words are cut alike.
    """
    found = {row: pieces for row in dict.fromkeys(rows) if (pieces := _cut(*row, {}))}
    usual = Counter(
        (folded(form), folded(piece))
        for (_, forms), pieces in found.items()
        for form, piece in zip(forms, pieces, strict=True)
    )
    return {row: _cut(*row, usual) or pieces for row, pieces in found.items()}


def _cut(word: str, forms: Sequence[str], usual: Mapping[tuple[str, str], int]) -> list[str]:
    text = "".join(folded(letter)[0] for letter in word)
    forms = ["" if form in NULL_MORPHS and form not in word else folded(form) for form in forms]
    if "".join(forms) == text:
        return [word[a:b] for a, b in pairwise([0, *accumulate(map(len, forms))])]
    if max(len(word), sum(map(len, forms))) > _LONGEST:
        return []
    best: dict[int, tuple[float, float, tuple[int, ...]]] = {0: (0, 0, (0,))}  # cost, edits, ends
    for form in forms:
        reached, best = best, {}
        for start, (cost, edits, ends) in reached.items():
            for end, more in enumerate(_distances(form, text[start:] if form else ""), start):
                if 0 < end < len(text) and unicodedata.combining(text[end]):
                    continue
                total = cost + more + more**2 / 20 + _VANISHING * (start == end)
                total -= _USUAL * log1p(usual.get((form, text[start:end]), 0))
                if total < best.get(end, (inf,))[0] - 1e-9:
                    best[end] = total, edits + more, (*ends, end)
    _, edits, ends = best.get(len(text), (inf, inf, ()))
    is_near = edits <= _MOST_CHANGED * max(len(text), sum(map(len, forms)))
    return [word[a:b] for a, b in pairwise(ends)] if is_near else []


@lru_cache(1 << 15)
def _distances(form: str, text: str) -> list[float]:
    """The edit distance from the form to each beginning of the text, shortest first."""
    row: list[float] = list(range(len(text) + 1))
    bases = list(map(_base, text))
    for letter in form:
        above, row, base = row, [row[0] + 1], _base(letter)
        for at, other in enumerate(text):
            change = 0 if letter == other else _ACCENT if base == bases[at] else 1
            row.append(min(above[at] + change, above[at + 1] + 1, row[at] + 1))
    return row


def _base(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0]
