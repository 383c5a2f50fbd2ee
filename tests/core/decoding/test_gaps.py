"""The cutter that judges each gap by itself."""

from dataclasses import replace

import numpy as np
from helpers import english_counts

import morfessor_cat as mc


def test_the_weights_foretell_the_votes_on_words_outside_the_list():
    counts, options = english_counts(6000), {"refine": False, "sweeps": 3}
    removed = [word for word in list(counts)[2000::10] if word.isalpha()]
    rest = {word: counts[word] for word in counts.keys() - removed}
    full, partial = (mc.train(own, "adaptor", **options)._learned for own in (counts, rest))
    no_weights = replace(partial.cutter, weights=partial.cutter.weights[:0])

    def shares(learned):
        segmenter = learned.segmenter()
        words = map(segmenter.speller.read, removed)
        return np.concatenate(list(map(segmenter.cut_probabilities, words)))

    weights_error, lexicon_error = (
        np.mean((shares(learned) - shares(full)) ** 2)
        for learned in (partial, replace(partial, cutter=no_weights))
    )
    assert weights_error < 0.7 * lexicon_error
