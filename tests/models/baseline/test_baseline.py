import math
from collections import Counter

import numpy as np
import pytest
from helpers import morphs_of, random_starts, random_words
from scipy import stats

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.baseline._splitter import Splitter
from morfessor_cat.models.baseline.search import end_marker_costs, gamma_costs


def cost_from_scratch(words, segmentation, unit_costs, length_costs, weight):
    counts = Counter()
    for morphs, times in zip(segmentation, words.weights.tolist(), strict=True):
        for morph in morphs:
            counts[morph] += times
    tokens, size, ends = counts.total(), len(counts), int(words.weights.sum())
    corpus = -sum(n * math.log(n / (tokens + ends)) for n in [*counts.values(), ends])  # eq. 7
    forms = sum(  # eq. 10a
        length_costs[len(morph)] + sum(unit_costs[words.alphabet.ids(morph)]) for morph in counts
    )
    frequencies = math.log(math.comb(tokens - 1, size - 1))  # eq. 12
    return weight * corpus + forms + frequencies - math.log(math.factorial(size))  # eq. 3


def splitter_for(words, starts, *costs):
    strings = words.strings
    return Splitter(
        strings.units, strings.offsets, words.weights, words.cuttable(strings), starts, *costs
    )


@pytest.mark.parametrize("seed", range(12))
def test_kept_cost_equals_cost_from_scratch(seed):
    generator = np.random.default_rng(seed)
    words = random_words(seed, dampening=("none", "log", "ones")[seed % 3])
    lengths = gamma_costs(1, 7) if seed % 2 else end_marker_costs(1, 4, 7)
    costs = [generator.uniform(0.5, 3, 4), lengths, generator.uniform(0.2, 1.5)]
    splitter = splitter_for(words, random_starts(words, seed), *costs)
    for move in range(25):
        expected = cost_from_scratch(words, morphs_of(words, splitter.starts()), *costs)
        assert splitter.cost() == pytest.approx(expected, abs=1e-6)
        splitter.resplit_words(generator.integers(len(words), size=6, dtype=np.int32))
        if move % 7 == 0:
            costs[0] = generator.uniform(0.5, 3, 4)
            splitter.set_form_costs(*costs[:2])


@pytest.mark.parametrize("word", ["abab", "abcd", "cdab", "efef", "abef", "gh"])
def test_a_word_takes_its_cheapest_cut(word):
    words = WordList.from_counts({"ab": 9, "cd": 8, "ghi": 7, word: 1}, "none")
    costs = np.full(len(words.alphabet), 2.5), end_marker_costs(1, 3, 4), 1.0
    splitter = splitter_for(words, words.strings.whole(), *costs)
    splitter.resplit_words(np.array([3], np.int32))
    ways = [[word], *([word[:cut], word[cut:]] for cut in range(1, len(word)))]
    least = min(cost_from_scratch(words, [["ab"], ["cd"], ["ghi"], way], *costs) for way in ways)
    assert splitter.cost() == pytest.approx(least)


def test_the_length_prior_is_a_gamma_density_scaled_to_the_script():
    lengths = np.arange(1, 9)
    assert gamma_costs(2, 8)[1:] == pytest.approx(-stats.gamma(6, scale=0.5).logpdf(lengths))


def test_the_kernel_checks_its_arrays():
    words = random_words(0)
    with pytest.raises(ValueError, match="outside"):
        splitter_for(words, words.strings.whole(), np.ones(1), np.ones(9), 1)
    with pytest.raises(ValueError, match="longest"):
        splitter_for(words, words.strings.whole(), np.ones(4), np.ones(2), 1)


def test_weight_and_dampening_set_the_granularity(language):
    counts = dict.fromkeys(language, 30)

    def size(**settings):
        return len(mc.train(counts, "baseline", **settings).lexicon())

    assert size() < size(corpus_weight=8)
    assert size() < size(dampening="log") <= size(dampening="none")
