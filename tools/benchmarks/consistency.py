"""One stem, one cut: how often a word is cut otherwise inside a longer word than it is alone."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import NamedTuple

FEWEST_LETTERS = 5


class Strays(NamedTuple):
    """Percentages of the stems that stand at the start of a longer word, and at its end."""

    at_start: float
    at_end: float


def stray_stems(
    segment: Callable[[str], list[str]],
    counts: Mapping[str, int],
    holders: Iterable[str] | None = None,
) -> Strays:
    """A stem is a listed word of five letters or more, between the edge of a rarer word and a cut.

    The longer words are `holders`, listed or not, or else the whole list.
    """
    morphs_of = cache(segment)
    found, strayed = [0, 0], [0, 0]
    for word in counts if holders is None else holders:
        morphs = morphs_of(word)
        for cut in range(1, len(morphs)):
            for side, inside in enumerate((morphs[:cut], morphs[cut:])):
                stem = "".join(inside)
                if len(stem) >= FEWEST_LETTERS and counts.get(stem, 0) > counts.get(word, 0):
                    found[side] += 1
                    strayed[side] += morphs_of(stem) != inside
    return Strays(*(100 * bad / max(total, 1) for bad, total in zip(strayed, found, strict=True)))
