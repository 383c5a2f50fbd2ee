"""The choice among whole segmentations, against a list of them all."""

import math
import random
from itertools import combinations, pairwise

import numpy as np
import pytest
from helpers import english_counts

import morfessor_cat as mc
from morfessor_cat.core.decoding import _morphs
from morfessor_cat.core.decoding.alternatives import CUT, FREE, NO_CUT, best_morphs
from morfessor_cat.core.decoding.lattice import MOST_GAPS, Candidates, likeliest_places
from morfessor_cat.core.native.strings import Strings, offsets_of


def strings_of(*lengths):
    return Strings(np.zeros(sum(lengths), np.int32), offsets_of(np.array(lengths)))


def random_candidates(seed):
    generator = np.random.default_rng(seed)
    words = strings_of(*generator.integers(1, 9, 40))
    morphs = Candidates(words, words.whole() | (generator.random(len(words.units)) < 0.6))
    return morphs, generator.normal(0, 2, len(morphs.starts)).astype(np.float32)


def every_path(scores, first, end):
    """The probability of each set of cuts, from a mapping of spans to scores."""
    gaps = sorted({start for start, _ in scores if first < start < end})
    weights = {
        cuts: math.exp(sum(scores[span] for span in pairwise((first, *cuts, end))))
        for size in range(len(gaps) + 1)
        for cuts in combinations(gaps, size)
    }
    return {cuts: weight / sum(weights.values()) for cuts, weight in weights.items()}


def crumbs(cuts, length):
    edges = {0, *cuts, length}
    return {at for at in edges if {at - 1, at + 1} <= edges}


def test_probabilities_and_best_paths_are_those_of_all_segmentations():
    morphs, scores = random_candidates(0)
    spans = list(zip(morphs.starts.tolist(), morphs.ends.tolist(), strict=True))
    weighed, score_of = morphs.weighed(scores), dict(zip(spans, scores.tolist(), strict=True))
    for first, end in pairwise(morphs.words.offsets.tolist()):
        paths = every_path(score_of, first, end)
        ranked = sorted(paths, key=paths.get, reverse=True)
        assert tuple(first + np.flatnonzero(weighed.starts[first:end])[1:]) == ranked[0]
        for at in range(first + 1, end):
            wanted = sum(p for cuts, p in paths.items() if at in cuts)
            assert weighed.cut_probabilities[at] == pytest.approx(wanted, abs=1e-4)
        own = [span for span in spans if first <= span[0] < end]
        for span in own:
            wanted = sum(p for cuts, p in paths.items() if span in pairwise((first, *cuts, end)))
            assert weighed.marginals[spans.index(span)] == pytest.approx(wanted, abs=1e-4)
        scored = [(a - first, b - first, score_of[a, b]) for a, b in own]
        ranked = [tuple(cut - first for cut in cuts) for cuts in ranked]
        free, best = bytes([FREE]) * (end - first), ranked[0]
        whole = [cuts for cuts in ranked if crumbs(cuts, len(free)) <= crumbs(best, len(free))]
        assert list(best_morphs(scored, free, best, 0, 200)) == whole


def test_independent_scores_give_back_their_probabilities():
    morphs, _ = random_candidates(1)
    shares = np.random.default_rng(1).uniform(0.05, 0.95, len(morphs.is_place)) * morphs.is_place
    shares[morphs.words.offsets[:-1]] = 1
    found = morphs.weighed(morphs.independent_scores(shares)).cut_probabilities
    assert found == pytest.approx(shares, abs=1e-3)


def test_a_stored_lattice_keeps_the_probabilities_and_drops_unlikely_cuts():
    morphs, scores = random_candidates(2)
    scores -= 2
    lattice, exact = morphs.lattice(scores), morphs.weighed(scores)
    assert 0 < len(lattice.scores) < len(scores)
    stored = lattice.weighed(morphs.words)
    assert stored.cut_probabilities == pytest.approx(exact.cut_probabilities, abs=0.06)
    assert ((lattice.places == 2) == (stored.starts > 0)).all()


def test_a_low_threshold_makes_one_of_two_rival_cuts_but_both_sides_of_a_true_letter():
    morphs = Candidates(strings_of(5), np.array([1, 0, 0, 1, 1]))

    def cuts(box_es, boxe_s, box_e_s):
        # box, boxe, boxes, e, es, s
        lattice = morphs.lattice(np.log([1, boxe_s, 0.01, box_e_s, box_es, 1]))
        return np.flatnonzero(lattice.weighed(morphs.words, 0.1).starts).tolist()

    assert cuts(0.55, 0.4, 0.05) == [0, 3]
    assert cuts(0.3, 0.6, 0.1) == [0, 4]
    assert cuts(0.3, 0.2, 0.5) == [0, 3, 4]


def test_a_long_word_keeps_its_likeliest_gaps():
    merits = np.concatenate([np.linspace(0.2, 0.9, 30), [0, 0.05, 0.5]])
    places = np.flatnonzero(likeliest_places(strings_of(30, 3), merits, 0.1))
    assert places.tolist() == [0, *range(30 - MOST_GAPS, 30), 30, 32]


@pytest.mark.parametrize(
    ("places", "scores"), [([1, 1], 2), ([1, 1], 4), ([0, 1], 1), ([1] * 100, 5050)]
)
def test_the_kernel_refuses_arrays_that_do_not_fit(places, scores):
    with pytest.raises(ValueError, match="morphs"):
        _morphs.weigh(np.uint8(places), np.int64([0, len(places)]), np.zeros(scores, np.float32))


def test_an_unseen_word_gets_its_best_candidates_within_what_is_allowed(english):
    decoder, generator = english()._segmenter.decoder, random.Random(0)
    speller, known = english()._segmenter.speller, english_counts(6000)
    agreed, unseen = 0, [word for word in english_counts(6400) if word not in known]
    for word in unseen:
        piece = speller.piece(list(word))
        scored = decoder.kernel.scored_morphs(*piece.arrays())
        made = decoder.cuts(piece)
        agreed += made == next(iter(best_morphs(scored, piece.allowed, made, 0, 4)))
        rules = bytes([FREE, *generator.choices((FREE, CUT, NO_CUT), k=len(word) - 1)])
        for cuts in decoder.alternatives(piece._replace(allowed=rules), 4):
            assert all((at in cuts) == (r == CUT) for at, r in enumerate(rules) if r != FREE)
    # The search for alternatives is a little wider than that for the best.
    assert agreed > 0.98 * len(unseen)


def test_words_outside_the_list_are_cut_as_they_would_have_been_in_it(english):
    counts = english_counts(6000)
    removed = set(list(counts)[2000::10])
    without = mc.train({word: count for word, count in counts.items() if word not in removed})
    cut = [word for word in removed if len(english().segment(word)) > 1]
    assert len(cut) > 100
    assert sum(without.segment(word) == english().segment(word) for word in cut) > 0.75 * len(cut)
