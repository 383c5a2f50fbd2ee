"""What the model under the layer makes of a string: the prior of each step."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from ..decoding.alternatives import NO_CUT
from ..decoding.hierarchy import CATEGORIES
from ..decoding.segmenter import Segmenter
from ..decoding.speller import Part, Word

FORBIDDEN = -1000.0
"""The odds where `nosplit` or a script's clusters allow no cut."""
UNSTATED = 2.0
"""The odds of a model that gives cuts without probabilities."""
MARGIN, LEAST_SHARE = 0.5, 0.002
USUAL_THRESHOLD = 0.35
"""Near where the choice of cuts by their expected score draws its line."""
REFEREE_TRUST = 2.0
"""Times the referee's log odds, which are better calibrated than a sampler's shares."""


class Evidence(NamedTuple):
    """For each unit: the log odds that a morph begins there, and its morph's category.

    The odds are positive just where the model cuts, so alone they give its own segmentation.
    """

    odds: list[float]
    categories: list[int]

    def spans(self) -> Iterable[tuple[int, int]]:
        """Of the model's morphs."""
        cuts = (at for at, odds in enumerate(self.odds) if at and odds > 0)
        return pairwise((0, *cuts, len(self.odds)))

    def part(self, start: int, end: int) -> Evidence:
        return Evidence(self.odds[start:end], self.categories[start:end])

    def uncut_to(self, length: int, category: int) -> Evidence:
        more = length - len(self.odds)
        return Evidence(self.odds + [-UNSTATED] * more, self.categories + [category] * more)


def evidence_for_units(units: list[str], segmenter: Segmenter) -> Evidence:
    parts = [Part(0, len(units), segmenter.speller.piece(units))]
    return evidence_for(Word(units, "".join(units), parts), segmenter)


def evidence_for(word: Word, segmenter: Segmenter) -> Evidence:
    cuts, decoder = segmenter.cuts(word), segmenter.decoder
    if decoder.gives_cut_probabilities:
        gaps, shares = decoder.gaps, segmenter.cut_probabilities(word)
        even = _log_odds(gaps.final_threshold or USUAL_THRESHOLD)
        trust = REFEREE_TRUST if gaps.is_refined else 1
        odds = [0.0, *(trust * (_log_odds(share) - even) for share in shares)]
    else:
        odds = [UNSTATED if at in cuts else -UNSTATED for at in range(len(word.units))]
    odds = [max(x, MARGIN) if at in cuts else min(x, -MARGIN) for at, x in enumerate(odds)]
    for start, _, piece in word.parts:
        for at, allowed in enumerate(piece.allowed if piece else b"", start):
            if allowed == NO_CUT and at not in cuts:
                odds[at] = FORBIDDEN
    categories = []
    spans = pairwise((0, *cuts, len(word.units)))
    for (start, end), name in zip(spans, segmenter.categories(word, cuts), strict=True):
        categories += [CATEGORIES.index(name)] * (end - start)
    return Evidence(odds, categories)


def _log_odds(share: float) -> float:
    return math.log((share + LEAST_SHARE) / (1 - share + LEAST_SHARE))
