"""Teaches a model of any kind the cuts of annotated words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..decoding.alternatives import Cuts
from ..decoding.gaps import GapScorer
from ..decoding.lattice import LEAST_PROBABILITY, MOST_PLACES, Candidates, Lattice, likeliest_places
from ..decoding.morphs import MorphScorer
from ..learned import Learned
from ..native.strings import Array, Strings, offsets_of
from ..referee.learner import taught_lattice
from ..settings import AdaptorSettings
from .refining import cut_again


def with_annotations(learned: Learned, annotated: Mapping[str, Cuts]) -> Learned:
    """`annotated` holds the cuts of folded words. Whatever was taught before is learned afresh."""
    chosen = {name: value for name, value in learned.chosen.items() if name != "cut_threshold"}
    learned = replace(learned, annotated=dict(annotated), chosen=chosen, chains=None)
    words, seed, lessons = learned.words, learned.settings.seed, _lessons(learned)
    known, untaught = _untaught(learned)
    if not (lessons and len(known)):
        return learned
    listed = words.take(known)
    pieces, lattice = _packed(list(lessons)), untaught
    indices = listed.strings.find(pieces)
    if len(outside := np.flatnonzero(indices < 0)):  # They join the list for the lesson.
        others = pieces.take(outside)
        scorer = MorphScorer.fitted(words, known, untaught, seed)
        splitter = replace(learned, gaps=scorer).segmenter().decoder.splitter
        given = (piece for piece, index in zip(lessons, indices, strict=True) if index < 0)
        guesses = [splitter.shares_of(list(piece), b"\1" * len(piece)) for piece in given]
        added = _lattice_of(others, np.concatenate(guesses))
        lattice = Lattice(*map(np.concatenate, zip(untaught, added, strict=True)))
        indices[outside] = len(listed) + np.arange(len(outside))
        counts = np.pad(listed.counts, (0, len(outside)), "edge")
        listed = replace(listed, strings=listed.strings.followed_by(others), counts=counts)
    is_cut = np.zeros(len(listed.strings.units), bool)
    for start, cuts in zip(listed.strings.offsets[indices], lessons.values(), strict=True):
        is_cut[start + np.array([0, *cuts])] = True
    lattice = taught_lattice(listed, lattice, indices, is_cut)
    size = Candidates(listed.strings, lattice.places).offsets[len(known)]
    lattice = Lattice(lattice.places[: len(untaught.places)], lattice.scores[:size])
    scorer = MorphScorer.fitted(words, known, lattice, seed)
    threshold = getattr(learned.settings, "cut_threshold", None)
    return cut_again(learned, replace(scorer, untaught=untaught, threshold=threshold))


def _lessons(learned: Learned) -> dict[tuple[int, ...], Cuts]:
    """The units and the cuts of the annotated words, or of their pieces between separators."""
    read = learned.segmenter().speller.read
    return {
        tuple(part.piece.units): part.own(cuts)
        for word, cuts in sorted(learned.annotated.items())
        for part in read(word).parts
        if part.piece and 1 < len(part.piece.units) <= MOST_PLACES
    }


def _untaught(learned: Learned) -> tuple[Array, Lattice]:
    """The words to look up, and their candidate morphs by the model without annotations."""
    words, gaps = learned.words, learned.gaps or GapScorer()
    if isinstance(gaps, MorphScorer):
        return gaps.known, gaps.untaught or gaps.lattice
    known = gaps.known
    if not len(known):
        known = np.random.default_rng(0).permutation(len(words))  # to break ties between counts
        known = known[words.strings.lengths[known] <= MOST_PLACES]
        known = known[np.argsort(-words.counts[known], kind="stable")]
        known = np.sort(known[: AdaptorSettings.max_words])
    plain = replace(learned, gaps=replace(gaps, corrections=None), annotated={})
    strings = words.strings.take(known)
    is_cut = plain.segmenter().decoder.starts(strings, words.cuttable(strings)) > 0
    # Halfway to the model's own cuts, so that those are the likeliest.
    shares = gaps.probabilities() if len(gaps.known) else is_cut
    return known, _lattice_of(strings, 0.49 * shares + 0.51 * is_cut)


def _lattice_of(words: Strings, probabilities: Array) -> Lattice:
    morphs = Candidates(words, likeliest_places(words, probabilities, LEAST_PROBABILITY))
    return morphs.lattice(morphs.independent_scores(probabilities))


def _packed(pieces: list[tuple[int, ...]]) -> Strings:
    units = np.array([unit for piece in pieces for unit in piece], np.int32)
    return Strings(units, offsets_of(np.array(list(map(len, pieces)))))
