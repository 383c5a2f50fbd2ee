"""Scores every word's candidate morphs again, in the manner of the annotated words."""

from __future__ import annotations

import numpy as np

from ...core.decoding.lattice import Candidates, Lattice, likeliest_places
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from .learner_evidence import Lessons, gap_features, morph_features
from .places import Places
from .regression import Design, fit, log_chances

LEAST_ODDS = -4.5
"""The log odds of a cut, in the first pass, from which a morph may begin there in the second."""
LEAST_RIVAL = 0.02
"""The untaught probability from which a false cut of an annotated word is learned from."""


def taught_lattice(words: WordList, untaught: Lattice, annotated: Array, is_cut: Array) -> Lattice:
    """`annotated` holds the indices of words, and `is_cut` their morphs' starts along all units.

    A first pass judges each gap alone, to leave fewer morphs for the second to score.
    """
    strings = words.strings
    positions, own_strings = strings.positions(annotated), strings.take(annotated)
    is_known = np.zeros(len(is_cut), bool)
    is_known[positions] = True
    lessons = Lessons(Places(words), untaught, is_known, is_cut)
    gaps = Design(gap_features(lessons), positions)
    everywhere = Candidates(own_strings, np.ones(len(positions), bool))
    is_right = _lie_between(everywhere, is_cut[positions])
    odds = gaps.scores(fit(everywhere, is_right, gaps, None, lessons.freedom)[0])
    odds[words.cuttable(strings) == 0] = -np.inf
    del everywhere  # It has the square of the words' lengths.

    # The first pass knows the annotated words by heart, so they keep the untaught rivals too.
    is_place = likeliest_places(strings, odds, LEAST_ODDS)
    is_place |= is_known & (is_cut | (lessons.probabilities > LEAST_RIVAL))
    morphs, examples = Candidates(strings, is_place), Candidates(own_strings, is_place[positions])
    rows, is_right = morphs.morphs_of(annotated), _lie_between(examples, is_cut[positions])
    gaps.keep_only(morphs.places, examples.places)
    whole = Design(morph_features(lessons, morphs, rows, is_right), rows)
    freedom = lessons.freedom
    del lessons  # The fit is the peak of memory.
    gap_weights, morph_weights = fit(examples, is_right, gaps, whole, freedom)
    scores = gaps.scores(gap_weights)[morphs.first_places] + whole.scores(morph_weights)
    marginals = morphs.weighed(scores).marginals
    marginals[rows] = is_right
    return morphs.lattice(log_chances(morphs, marginals, 1e-7))


def _lie_between(morphs: Candidates, is_cut: Array) -> Array:
    """Whether each morph reaches from a cut to the next."""
    cuts = np.append(np.flatnonzero(is_cut), len(is_cut))
    return is_cut[morphs.starts] & (cuts[np.cumsum(is_cut)[morphs.starts]] == morphs.ends)
