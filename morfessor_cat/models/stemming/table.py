"""What a model keeps of its stemmer. Every key follows from it without any arithmetic on floats."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array, Strings, offsets_of
from ...core.text.spelling import code_points

LONGEST_AFFIX = 8


class StemTable(NamedTuple):
    keys: Array
    """For each of the commonest words, the index of the word that is its key."""
    affixes: Strings
    """Without accents, as code points. They are numbered from 1, and 0 is the empty affix."""
    rules: Array
    """Rows that lead from an unlisted word to a listed relative, the surest first.

    Each has a prefix, a suffix, the two that replace them, and the shortest stem that will do.
    """
    endings: Array
    """Rows for words with no listed relative: an ending, and how many of its letters to drop."""
    clitics: tuple[str, ...] = ()
    """What a word loses first, such as `l'` and `'s`. Formats 1 to 3 have none."""

    def to_arrays(self, prefix: str) -> dict[str, Array]:
        arrays = {
            "keys": self.keys,
            "affixes.units": self.affixes.units,
            "affixes.lengths": self.affixes.lengths,
            "rules": self.rules.ravel(),
            "endings": self.endings.ravel(),
        }
        if self.clitics:
            arrays["clitics"] = code_points("\n".join(self.clitics)).astype(np.int32)
        return {prefix + name: array for name, array in arrays.items()}

    @classmethod
    def from_arrays(cls, get: Callable[..., Array], word_count: int) -> StemTable:
        """`get(name, type, shape, low, high)` gives an array, or raises ValueError or KeyError."""
        keys = get("keys", np.int32, None, 0, word_count - 1)
        offsets = offsets_of(get("affixes.lengths", np.int64, None, 1, LONGEST_AFFIX))
        units = get("affixes.units", np.int32, (offsets[-1],), 0, sys.maxunicode)
        affixes = Strings(units, offsets)
        rules = get("rules", np.int32, None, 0, 2**31 - 1).reshape(-1, 5)
        endings = get("endings", np.int32, None, 0, max(len(affixes), LONGEST_AFFIX)).reshape(-1, 2)
        if not keys.max(initial=0) < len(keys) <= word_count or np.append(
            rules[:, :4], endings[:, 0]
        ).max(initial=0) > len(affixes):
            raise ValueError("bad stems")
        try:
            clitics = "".join(map(chr, get("clitics", np.int32, None, 0, sys.maxunicode)))
        except KeyError:
            clitics = ""
        return cls(keys, affixes, rules, endings, tuple(clitics.split()))
