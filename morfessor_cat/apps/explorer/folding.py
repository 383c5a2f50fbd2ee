"""What the page's search needs to fold a word as the model does."""

from __future__ import annotations

import unicodedata
from typing import Any

from ...core.text.alphabet import Alphabet
from ...core.text.spelling import STRESS_MARKS
from ...core.text.units import JOINER, NON_JOINER, SAME_LETTERS, SOFT_HYPHENS

_LAST_LETTER = 0x1E943
"""The last character that has a capital or a presentation form, in Adlam."""


def folding_of(alphabet: Alphabet, separators: str) -> dict[str, Any]:
    """The model itself folds each character that may turn into those of its words."""
    spelling = alphabet.spelling
    present = set(unicodedata.normalize("NFD", "".join(alphabet.units)) + separators)
    changing = (c for c in map(chr, range(_LAST_LETTER + 1)) if _may_change(c))
    folded = {c: spelling.fold(c) for c in (*changing, "’", *(p[0] for p in spelling.look_alikes))}
    ignored = spelling.ignored * spelling.reads_variants
    return {
        "invisible": SOFT_HYPHENS,
        "joined": {} if spelling.keeps_joiners else SAME_LETTERS | {JOINER: "", NON_JOINER: ""},
        "ignored": "".join(mark for mark in ignored if mark not in STRESS_MARKS),
        "stressMarks": "".join(mark for mark in ignored if mark in STRESS_MARKS),
        "letters": {
            character: usual
            for character, usual in folded.items()
            if usual != character and present.issuperset(unicodedata.normalize("NFD", usual))
        },
    }


def _may_change(character: str) -> bool:
    return character.casefold() != character or unicodedata.decomposition(character)[:1] == "<"
