"""The prior of a step: how far it departs from the segmentation of the model underneath."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...core.decoding.alternatives import NO_CUT
from ...core.decoding.hierarchy import CATEGORIES, PRE, STM, SUF
from ...core.decoding.segmenter import Segmenter
from ...core.decoding.speller import Word
from .candidates import FORBIDDEN, Candidate

UNSTATED = 2.0
"""The log odds of a cut by a model that gives no probabilities."""
MARGIN, LEAST_SHARE = 0.5, 0.002
"""These keep the log odds away from zero and from infinity."""
USUAL_THRESHOLD = 0.35
"""About the probability above which a model cuts, if it has no threshold of its own."""
REFEREE_TRUST = 2.0
"""Multiplies the referee's log odds, which are better calibrated than a sampler's shares."""
SURE = 0.9
"""A chain keeps a cut that has this probability."""
CONTRADICTION = {"contradictions": -50.0}
"""Not fitted. Such a step is taken only if all the others contradict the model too."""


class Cutting(NamedTuple):
    """How the model underneath cuts a string."""

    odds: list[float]
    """For each unit, the log odds that a morph begins there: positive just where the model cuts."""
    categories: list[int]
    """For each unit, the category of its morph."""
    is_firm: list[bool]
    """For each unit, whether a sure cut comes before it, or an annotation says if one does."""

    @property
    def cuts(self) -> list[int]:
        return [at for at, odds in enumerate(self.odds) if at and odds > 0]

    def spans(self) -> Iterable[tuple[int, int]]:
        return pairwise((0, *self.cuts, len(self.odds)))

    def part(self, start: int, end: int) -> Cutting:
        part = Cutting(self.odds[start:end], self.categories[start:end], self.is_firm[start:end])
        if start < end < len(self.odds) and self.odds[end] < 0:
            part.is_firm[-1] = False  # `hous es` is house +s, which only undoes a spelling
        return part

    def lengthened(self, length: int, category: int) -> Cutting:
        more = length - len(self.odds)
        odds, categories = self.odds + [-UNSTATED] * more, self.categories + [category] * more
        return Cutting(odds, categories, self.is_firm + [False] * more)


def cutting_of(word: Word, segmenter: Segmenter) -> Cutting:
    cuts, cutter = segmenter.cuts(word), segmenter.decoder.cutter
    is_firm = [segmenter.is_annotated(word)] * len(word.units)
    if cutter.gives_probabilities:
        shares = segmenter.cut_probabilities(word)
        even = _log_odds(cutter.threshold or USUAL_THRESHOLD)
        trust = REFEREE_TRUST if cutter.is_refereed else 1
        odds = [0.0, *(trust * (_log_odds(share) - even) for share in shares)]
        for at in cuts:
            is_firm[at] |= shares[at - 1] >= SURE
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
    return Cutting(odds, categories, is_firm)


def _log_odds(share: float) -> float:
    return math.log((share + LEAST_SHARE) / (1 - share + LEAST_SHARE))


def departures(
    steps: Sequence[Candidate], cutting: Cutting, known: Container[str]
) -> Iterator[dict[str, float]]:
    """The features of each step's prior. All are 0 for a step that the model would take."""
    odds, cuts, respelled = cutting.odds, cutting.cuts, _respelled(steps)
    for step in steps:
        made = cuts_made(step, odds)
        against = [] if step.changes else [odds[at] for at in made if odds[at] < 0]
        passed = [odds[at] for at in cuts if step.adds(at) and at not in made]
        is_plain = step.type in ("suffix", "compound")
        yield {
            "cut": sum(against),
            # The model knows no changes of spelling, so its doubt means less there.
            "cut after a change": min(0, odds[made[0]]) if step.changes else 0,
            "cuts passed over": sum(passed),
            "wrong category": bool(made) and _is_mistaken(step, made[0], cutting),
            # Both `hop` and `hope` would explain `hoping`, and no neighbour can tell which does.
            "left misspelled": respelled.get(step.cut, 0) * is_plain,
            "each cut in a root": len(passed) * (step.type == "stop"),
            "each departure to no word": len(against + passed) * (step.parent not in known),
            "contradictions": _contradictions(step, made, cutting, known),
        }


def _contradictions(
    step: Candidate, made: list[int], cutting: Cutting, known: Container[str]
) -> int:
    """The firm cuts that a step leaves out, and the cuts that it may not add.

    It may add none to an annotated word, and only one that finds a word to any other.
    """
    odds, is_firm = cutting.odds, cutting.is_firm
    made = made[:1] if step.changes else made
    left_out = sum(is_firm[at] and step.adds(at) and at not in made for at in cutting.cuts)
    finds_word = bool(step.changes) or step.parent in known
    return left_out + sum(odds[at] < 0 and (is_firm[at] or not finds_word) for at in made)


def cuts_made(step: Candidate, odds: Sequence[float]) -> list[int]:
    """For a changed last letter, they are the places that would do, the likeliest first."""
    made = [step.cut] if step.added else []
    if step.changes and not step.changes[0].after:
        # A letter that changes may have gone to either morph: `stop ping`, `bake d`.
        near = range(max(1, step.cut - (step.type != "delete")), min(len(odds), step.cut + 2))
        return sorted(near, key=odds.__getitem__, reverse=True)
    if step.type == "compound":
        return made + [step.cut - 1] * (len(step.added) - 1)
    for affix in step.added[:-1]:
        made.append(made[-1] + (-len(affix) if step.type == "prefix" else len(affix)))
    return made


def _is_mistaken(step: Candidate, made: int, cutting: Cutting) -> bool:
    """Whether the model cuts there too, but between morphs of other categories."""
    cut, categories = max(step.cut, made), cutting.categories
    if cutting.odds[made] <= 0:
        return False
    if step.type == "compound":
        return STM not in categories[:cut] or categories[cut] == SUF
    if step.type == "prefix":
        return not categories[0] == PRE == categories[cut - 1]
    return not categories[-1] == SUF == categories[cut]


def _respelled(steps: Sequence[Candidate]) -> dict[int, float]:
    """The cuts before which a change of spelling finds a parent, with how regular it is."""
    places: dict[int, float] = {}
    for step in steps:
        if len(step.changes) == 1:
            # Few stems double, but a doubled letter at a cut is seldom anything else.
            doubles = step.type == "repeat"
            for at in (step.cut, step.cut - doubles):
                places[at] = max(places.get(at, 0), doubles or step.regularity)
    return places
