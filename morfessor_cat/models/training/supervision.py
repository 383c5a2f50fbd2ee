"""Teaches a model of any kind the cuts of annotated words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...core.decoding.alternatives import Cuts
from ...core.decoding.lattice import MOST_PLACES, Candidates, Lattice, lattice_of_gaps
from ...core.decoding.morphs import MorphCutter
from ...core.native.strings import Array, Strings, offsets_of
from ...progress import Progress
from ...settings import AdaptorSettings
from ..learned import Learned
from ..referee.learner import taught_lattice
from ..referee.stems import with_settled_stems
from .finishing import with_cutter, with_settings
from .plan import Plan


def annotate(
    learned: Learned, plan: Plan, annotated: Mapping[str, Cuts], progress: Progress
) -> Learned:
    """A model that is kept, and has nothing new to learn, stays as it is."""
    if not annotated or (plan.kept and learned.annotated and not plan.annotations):
        return learned
    progress.stage("Annotated words")
    return with_settings(with_annotations(learned, annotated), learned.settings)


def with_annotations(learned: Learned, annotated: Mapping[str, Cuts]) -> Learned:
    """`annotated` holds the cuts of folded words. Whatever was taught before is learned afresh."""
    chosen = {name: value for name, value in learned.chosen.items() if name != "cut_threshold"}
    learned = replace(learned, annotated=dict(annotated), chosen=chosen, chains=None)
    words, seed, lessons = learned.words, learned.settings.seed, _lessons(learned)
    known = words_to_look_up(learned)
    if not (lessons and len(known)):
        return learned
    untaught = learned.cutter.untaught_lattice(words, learned.starts, learned.lexicon, known)
    listed = words.take(known)
    pieces, lattice = _packed(list(lessons)), untaught
    indices = listed.strings.find(pieces)
    if len(outside := np.flatnonzero(indices < 0)):  # They join the list for the lesson.
        others = pieces.take(outside)
        cutter = MorphCutter.fitted(words, known, untaught, seed)
        kernel = cutter.kernel(cutter.known_words(words), None)
        given = (piece for piece, index in zip(lessons, indices, strict=True) if index < 0)
        guesses = [kernel.shares_of(list(piece), b"\1" * len(piece)) for piece in given]
        added = lattice_of_gaps(others, np.concatenate(guesses))
        lattice = Lattice(*map(np.concatenate, zip(untaught, added, strict=True)))
        indices[outside] = len(listed) + np.arange(len(outside))
        counts = np.pad(listed.counts, (0, len(outside)), "edge")
        listed = replace(listed, strings=listed.strings.followed_by(others), counts=counts)
    is_cut = np.zeros(len(listed.strings.units), bool)
    for start, cuts in zip(listed.strings.offsets[indices], lessons.values(), strict=True):
        is_cut[start + np.array([0, *cuts])] = True
    lattice = taught_lattice(listed, lattice, indices, is_cut)
    lattice = with_settled_stems(listed, lattice, indices)
    size = Candidates(listed.strings, lattice.places).offsets[len(known)]
    lattice = Lattice(lattice.places[: len(untaught.places)], lattice.scores[:size])
    cutter = MorphCutter.fitted(words, known, lattice, seed)
    threshold = getattr(learned.settings, "cut_threshold", None)
    return with_cutter(learned, replace(cutter, untaught=untaught, threshold=threshold))


def _lessons(learned: Learned) -> dict[tuple[int, ...], Cuts]:
    """The units and the cuts of the annotated words, or of their pieces between separators."""
    read = learned.segmenter().speller.read
    return {
        tuple(part.piece.units): part.own(cuts)
        for word, cuts in sorted(learned.annotated.items())
        for part in read(word).parts
        if part.piece and 1 < len(part.piece.units) <= MOST_PLACES
    }


def words_to_look_up(learned: Learned) -> Array:
    """The cutter's known words, or else the commonest."""
    if len(learned.cutter.known):
        return learned.cutter.known
    fits = learned.words.strings.lengths <= MOST_PLACES
    return np.sort(learned.words.commonest(AdaptorSettings.max_words, 0, fits))


def _packed(pieces: list[tuple[int, ...]]) -> Strings:
    units = np.array([unit for piece in pieces for unit in piece], np.int32)
    return Strings(units, offsets_of(np.array(list(map(len, pieces)))))
