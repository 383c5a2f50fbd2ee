"""What the page shows of one word: its letters, its cuts, and its relatives in the word list."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice, pairwise
from typing import Any

import regex

from ...core.decoding.alternatives import Cuts
from ...core.text.units import JOINER
from ...model import Model

MOST_RELATIVES = 12
_MOST_MATCHES = 300
"""Of the commonest words that hold a string, this many are searched for it as a morph."""
_JOINS_ONWARD = regex.compile(r"[\p{jt=D}\p{jt=L}\p{jt=C}]\p{jt=T}*")
_JOINS_BACK = regex.compile(r"[\p{jt=D}\p{jt=R}\p{jt=C}]")


def shown_apart(units: Sequence[str]) -> list[str]:
    """The letters, in the shapes that they have in the word where the script is cursive."""
    joined = [bool(_JOINS_ONWARD.fullmatch(a) and _JOINS_BACK.match(b)) for a, b in pairwise(units)]
    sides = zip([False, *joined], units, [*joined, False], strict=True)
    return [JOINER * before + unit + JOINER * after for before, unit, after in sides]


def relatives(
    model: Model, word: str, cuts: Cuts, segment: Callable[[str], list[str]]
) -> dict[str, Any]:
    """The words that share the stem, and those that share the ending, under these cuts."""
    words, segmenter = model._learned.words, model._segmenter
    read = segmenter.speller.read(words.spelling.fold(word))
    stem = max(segmenter.stems(read, cuts) or read.morphs(cuts), key=len)
    ending = read.morphs(cuts)[-1] if cuts else "".join(read.units[-2:])

    def sharing(morph: str, matches: Iterable[str]) -> dict[str, Any]:
        others = (other for other in matches if other != read.folded)
        found = list(map(segment, islice(others, _MOST_MATCHES)))
        found.sort(key=lambda morphs: morph not in morphs)
        return {"morph": morph, "words": found[:MOST_RELATIVES]}

    return {
        "stem": sharing(stem, (other for other in words.spellings if stem in other)),
        "ending": sharing(ending, (other for other in words.spellings if other.endswith(ending))),
    }
