"""Teaches a model the categories of a linguist's morphs, and to cut where a dictionary's lie."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...core.decoding.hierarchy import CATEGORIES, PRE, STM, SUF
from ...core.decoding.lattice import Candidates, likeliest_places
from ...core.decoding.morphs import MorphCutter
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ..learned import Learned
from ..referee.regression import log_chances
from .finishing import with_cutter
from .plan import Plan
from .supervision import words_to_look_up

_LEAST_PROBABILITY = 0.05
_AFFIX, _SHARED_STEM, _STEM, _PER_LETTER = 0.7, 0.7, 2.0, 0.6
"""What is added to a morph's log odds. A shared stem is what listed affixes leave of two words."""

Units = tuple[int, ...]


def with_morph_types(learned: Learned, plan: Plan) -> Learned:
    """If a dictionary changes the cuts, annotated words are to be taught again afterwards."""
    fold, earlier = learned.words.spelling.fold, plan.start.typed if plan.start else ()
    given = [tuple((fold(x), CATEGORIES.index(tag)) for x, tag in own) for own in plan.typed]
    is_new = any(len(own) == 1 for own in {*given} - {*learned.typed})
    learned = replace(learned, typed=tuple(dict.fromkeys([*given, *earlier])))
    if not (is_new or (earlier and not plan.kept)):
        return learned
    words, known = learned.words, words_to_look_up(learned)
    entries = [own[0] for own in learned.typed if len(own) == 1]
    if not (entries and len(known)):
        return learned
    listed = words.take(known)
    untaught = learned.cutter.untaught_lattice(words, learned.starts, learned.lexicon, known)
    _, starts, shares = untaught.weighed(listed.strings)
    # The model's own cuts stay the likeliest wherever the dictionary is silent.
    shares = np.where(starts > 0, shares.clip(0.55, 1 - _LEAST_PROBABILITY), shares.clip(0, 0.45))
    bonuses = _bonuses(listed, entries)
    edges = [edge for span in bonuses for edge in span if edge < len(shares)]
    shares[edges] = shares[edges].clip(_LEAST_PROBABILITY)
    shares *= listed.cuttable(listed.strings) > 0
    morphs = Candidates(listed.strings, likeliest_places(listed.strings, shares, 0.01))
    spans = zip(morphs.starts.tolist(), morphs.ends.tolist(), strict=True)
    scores = morphs.independent_scores(np.where(listed.strings.whole(), 1, shares))
    scores += [bonuses.get(span, 0) for span in spans]
    lattice = morphs.lattice(log_chances(morphs, morphs.weighed(scores).marginals, 1e-7))
    cutter = MorphCutter.fitted(words, known, lattice, learned.settings.seed)
    threshold = getattr(learned.settings, "cut_threshold", None)
    return with_cutter(replace(learned, annotated={}), cutter.with_threshold(threshold))


def _bonuses(words: WordList, entries: Sequence[tuple[str, int]]) -> dict[tuple[int, int], float]:
    """For the spans, along all the units, of the listed morphs that stand in their proper place."""
    listed: dict[int, set[Units]] = {PRE: set(), STM: set(), SUF: set()}
    for morph, tag in entries:
        units = tuple(words.alphabet.ids(words.spelling.units(morph)))
        listed[tag].add(units[::-1] if tag == SUF else units)
    bonuses: dict[tuple[int, int], float] = {}
    middles: dict[tuple[int, int], Units] = {}
    for first, word in _units(words.strings.units, words.strings.offsets):
        size = len(word)
        prefixes = list(_runs(word, listed[PRE]))
        suffixes = [(size - b, size - a) for a, b in _runs(word[::-1], listed[SUF])]
        for a, b in (*prefixes, *suffixes):
            bonuses[first + a, first + b] = _AFFIX + _PER_LETTER * (b - a - 1)
        starts, ends = {0, *(b for _, b in prefixes)}, {size, *(a for a, _ in suffixes)}
        middles |= {(first + a, first + b): word[a:b] for a in starts for b in ends if a < b}
    uses = Counter(middles.values())
    for span, units in middles.items():
        if units in listed[STM]:
            bonuses[span] = _STEM + _PER_LETTER * 2 * len(units)
        elif uses[units] > 1 and len(units) > 2:
            bonuses[span] = bonuses.get(span, _SHARED_STEM)
    return bonuses


def _units(units: Array, offsets: Array) -> Iterator[tuple[int, Units]]:
    return ((a, tuple(units[a:b].tolist())) for a, b in pairwise(offsets.tolist()))


def _runs(word: Units, affixes: Collection[Units]) -> Iterator[tuple[int, int]]:
    """The spans of the affixes that follow one another from the word's start, and leave a stem."""
    reached = {0}
    for start in (start for start in range(len(word)) if start in reached):
        for end in (end for end in range(start + 1, len(word) - 1) if word[start:end] in affixes):
            reached.add(end)
            yield start, end
