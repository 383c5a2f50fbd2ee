"""Teaches a model's gap scorer the cuts of annotated words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..decoding._gaps import MEASURE_NAMES, key_of
from ..decoding.alternatives import Cuts
from ..decoding.gaps import Corrections, GapScorer, as_bytes
from ..decoding.lattice import LEAST_PROBABILITY, Candidates, likeliest_places
from ..decoding.morphs import MorphScorer
from ..learned import Learned
from ..native.strings import Array, Strings, offsets_of, spans
from ..referee.regression import regress
from ..referee.second_opinion import second_opinion
from ..text.wordlist import WordList
from .refining import cut_again

FEWEST_KNOWN = 30
"""With fewer annotated words in the list, a second opinion has too little to go on."""


class _Lessons(NamedTuple):
    """The annotated words' pieces, and a row for each of their gaps."""

    pieces: Strings
    keys: Array
    measures: Array
    is_cut: Array

    def corrections(self, trust: float, rows: Array | slice = slice(None)) -> Corrections:
        """Untaught, they repeat the model underneath, with its log odds times `trust`."""
        prior = trust * (np.array(MEASURE_NAMES) == "odds")
        fit = regress(self.measures[rows], self.keys[rows], self.is_cut[rows], prior)
        named = np.array(list(map(key_of, MEASURE_NAMES)), np.uint64)
        weights = np.append(fit.measure_weights, fit.key_weights).astype(np.float32)
        return Corrections(np.append(named, fit.keys), weights)


def with_annotations(learned: Learned, annotated: Mapping[str, Cuts]) -> Learned:
    """`annotated` holds the cuts of folded words."""
    if isinstance(learned.gaps, MorphScorer):
        return _over_lattice(learned, learned.gaps, annotated)
    untaught = Corrections(np.zeros(0, np.uint64), np.zeros(0, np.float32))
    gaps = replace(learned.gaps or GapScorer(), corrections=untaught)
    lessons = _lessons(replace(learned, gaps=gaps, annotated={}), annotated)
    chosen = {name: value for name, value in learned.chosen.items() if name != "cut_threshold"}
    learned = replace(learned, annotated=dict(annotated), chosen=chosen, chains=None)
    if lessons is None:
        return learned
    # A model without probabilities is sure of every cut, and wrong about many.
    corrections = lessons.corrections(trust=1.0 if len(gaps.weights) else 0.5)
    if not gaps.is_refined:  # the tagger reads this lexicon, which must therefore stay
        return replace(learned, gaps=replace(gaps, corrections=corrections))
    corrections = _reviewed(corrections, lessons, gaps, learned.words)
    return cut_again(learned, replace(gaps, corrections=corrections))


def _over_lattice(learned: Learned, scorer: MorphScorer, annotated: Mapping[str, Cuts]) -> Learned:
    """The tagger corrects the known words' probabilities, and the scorer is fitted to those."""
    words, seed, untaught = learned.words, learned.settings.seed, scorer.untaught or scorer.lattice
    strings = scorer.known_strings(words)
    shares = as_bytes(untaught.weighed(strings).cut_probabilities)
    gaps = GapScorer(scorer.known, shares, threshold=None, is_refined=True).fitted(words, seed)
    taught = with_annotations(replace(learned, gaps=gaps), annotated)
    assert isinstance(taught.gaps, GapScorer)
    cuttable = scorer.of_known(words, words.cuttable(words.strings))
    probabilities = taught.gaps.kernel(words).cut_known(cuttable)[1]
    morphs = Candidates(strings, likeliest_places(strings, probabilities, LEAST_PROBABILITY))
    lattice = morphs.lattice(morphs.independent_scores(probabilities))
    fitted = MorphScorer.fitted(words, scorer.known, lattice, seed)
    return cut_again(taught, replace(fitted, untaught=untaught, threshold=scorer.threshold))


def _lessons(learned: Learned, annotated: Mapping[str, Cuts]) -> _Lessons | None:
    segmenter = learned.segmenter()
    parts = [
        (part.piece, part.own(cuts))
        for word, cuts in sorted(annotated.items())
        for part in segmenter.speller.read(word).parts
        if part.piece
    ]
    is_cut = [at in cuts for piece, cuts in parts for at in range(1, len(piece.units))]
    if not is_cut:
        return None
    described = (segmenter.decoder.splitter.describe(*piece) for piece, _ in parts)
    keys, measures = map(np.concatenate, zip(*described, strict=True))
    units = [piece.arrays()[0] for piece, _ in parts]
    pieces = Strings(np.concatenate(units), offsets_of(np.array(list(map(len, units)))))
    return _Lessons(pieces, keys, measures, np.array(is_cut))


def _reviewed(
    corrections: Corrections, lessons: _Lessons, gaps: GapScorer, words: WordList
) -> Corrections:
    """With a second opinion on the words that are looked up."""
    known = words.take(gaps.known)
    found, sizes = known.strings.find(lessons.pieces), lessons.pieces.lengths - 1
    if len(np.unique(found[sizes > 0])) < FEWEST_KNOWN:
        return corrections
    owners, cuttable = np.repeat(found, sizes), known.cuttable(known.strings)
    kernel = gaps.kernel(words)

    def verdicts(left_out: Array) -> Array:
        rows = ~np.isin(owners, left_out)
        taught = corrections if rows.all() else lessons.corrections(1.0, rows)
        assert kernel.tagger
        kernel.tagger.learn(taught.table())
        return kernel.cut_known(cuttable)[1]

    positions = spans(known.strings.offsets[found] + 1, sizes)[owners >= 0]
    is_cut, prior = lessons.is_cut[owners >= 0], gaps.probabilities()
    shares = second_opinion(known, prior, positions, is_cut, verdicts)
    return replace(corrections, shares=as_bytes(shares * cuttable))
