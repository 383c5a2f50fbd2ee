import math
from itertools import pairwise, product

import numpy as np
import pytest
from helpers import all_cuts, random_words

from morfessor_cat.core.decoding._viterbi import Viterbi
from morfessor_cat.core.decoding.alternatives import CUT, FREE, NO_CUT, best_independent_cuts
from morfessor_cat.core.decoding.hierarchy import BOUNDARY, STM
from morfessor_cat.models.categories.hmm import ALLOWED


@pytest.mark.parametrize("seed", range(6))
def test_viterbi_equals_exhaustive_search(seed):
    generator = np.random.default_rng(seed)
    morphs = random_words(seed, count=12, longest=3)
    emissions = generator.uniform(0, 6, (len(morphs), 4))
    transitions = np.where(ALLOWED, generator.uniform(0, 3, (5, 5)), np.inf)
    unit_costs, new_costs = generator.uniform(1, 2, 4), generator.uniform(1, 6, (6, 4))
    viterbi = Viterbi(
        morphs.strings.units, morphs.strings.offsets, emissions, transitions, unit_costs, new_costs
    )

    def cost(word, cuts, tags, cuts_given):
        total = sum(transitions[step] for step in pairwise([BOUNDARY, *tags, BOUNDARY]))
        for (start, end), tag in zip(pairwise((0, *cuts, len(word))), tags, strict=True):
            morph, options = word[start:end], [math.inf]
            if morph in morphs.spellings:
                options.append(emissions[morphs.spellings.index(morph), tag])
            if tag == STM or cuts_given:
                spelling = unit_costs[morphs.alphabet.ids(morph)].sum()
                options.append(spelling + new_costs[len(morph), tag])
            total += min(options)
        return total

    for number, word in enumerate(random_words(seed + 50, 15, "abcd", 5).spellings):
        given = number % 3 == 0
        choices = [NO_CUT, CUT] if given else [FREE, FREE, FREE, NO_CUT, CUT]
        allowed = generator.choice(choices, len(word)).astype(np.uint8)
        allowed[0] = CUT if given else FREE
        least = min(
            cost(word, cuts, tags, given)
            for cuts in all_cuts(len(word))
            if all(allowed[at] != (NO_CUT if at in cuts else CUT) for at in range(1, len(word)))
            for tags in product(range(4), repeat=len(cuts) + 1)
        )
        packed = morphs.alphabet.pack([word])
        starts, _, costs = viterbi.decode(packed.units, packed.offsets, allowed)
        assert costs[0] == pytest.approx(least)
        path = np.flatnonzero(starts)[1:], starts[starts > 0] - 1
        assert cost(word, *path, given) == pytest.approx(least)


@pytest.mark.parametrize("kind", ["baseline", "cat-ml"])
def test_nbest_ranks_every_segmentation_of_a_short_word(kind, english):
    model = english(kind)
    options = model.nbest("walks", 100)
    shares = [share for _, share in options]
    assert len({tuple(morphs) for morphs, _ in options}) == len(options) == 16
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(1)


def test_baseline_nbest_probabilities_are_those_of_the_unigram_model(english):
    model = english("baseline")
    counts = {entry.morph: entry.count for entry in model.lexicon()}
    total = sum(counts.values()) + len(model._learned.words)
    known = [(m, p) for m, p in model.nbest("stands", 32) if all(morph in counts for morph in m)]
    ratios = [p / math.prod(counts[morph] / total for morph in m) for m, p in known[:3]]
    assert ratios == pytest.approx([ratios[0]] * 3)


def test_independent_cuts_equal_exhaustive_search():
    odds = np.array([-np.inf, 1.5, -0.3, -np.inf, 0.2, -2])
    chance = 1 / (1 + np.exp(-odds))
    exact = {
        cuts: math.prod(chance[at] if at in cuts else 1 - chance[at] for at in range(6))
        for cuts in all_cuts(6)
    }
    found = best_independent_cuts(odds, 5)
    assert list(found) == sorted(exact, key=exact.get, reverse=True)[:5]
    assert [math.exp(-cost) for cost in found.values()] == pytest.approx([exact[c] for c in found])
