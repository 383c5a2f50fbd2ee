"""The kernels against a plain transcription of equations 3 to 19."""

import math
from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest
from helpers import random_starts, random_words

from morfessor_cat.core.decoding.hierarchy import BOUNDARY
from morfessor_cat.core.native.strings import Strings, offsets_of
from morfessor_cat.models.categories import _tagging, cat_map
from morfessor_cat.models.categories.corpus import Corpus
from morfessor_cat.models.categories.hmm import ALLOWED, Estimate
from morfessor_cat.models.categories.usage import Sigmoids


def estimate_for(seed):
    words = random_words(seed, count=60, longest=9, dampening=("none", "ones")[seed % 2])
    corpus = Corpus.flat(words, random_starts(words, seed))
    sigmoids = Sigmoids.choose(corpus, perplexity_threshold=2.0)
    return Estimate.from_usage(corpus, sigmoids).retagged(2), sigmoids


def universal_cost(n):  # eq. 14
    bits = math.log2(2.865)
    while (n := math.log2(n)) > 0:
        bits += n
    return bits * math.log(2)


def cost_from_scratch(search, before, parameters):
    units, lengths, parts, part_tags, sides, tag_costs = search.lexicon()
    words, (ids, tags) = before.words, search.corpus()
    spellings = words.alphabet.unpack(Strings(units, offsets_of(lengths)))
    uses, corpus = Counter(), 0.0
    for number, (first, last) in enumerate(pairwise(before.offsets)):
        tokens = [(ids[i], tags[i]) for i in range(first, last) if ids[i] >= 0]
        assert "".join(spellings[morph] for morph, _ in tokens) == words.spellings[number]
        for a, b in pairwise([BOUNDARY, *(tag for _, tag in tokens), BOUNDARY]):
            corpus += words.weights[number] * parameters.transitions[a, b]  # eq. 7
        for token in tokens:
            uses[token] += int(words.weights[number])
    lexicon, pending, priors = set(), [morph for morph, _ in uses], 0.0
    in_corpus = uses.copy()
    while pending:
        if (morph := pending.pop()) in lexicon:
            continue
        lexicon.add(morph)
        priors += sum(map(universal_cost, sides[morph]))
        if parts[morph, 0] < 0:  # eq. 10a
            letters = words.alphabet.ids(spellings[morph])
            priors += parameters.unit_costs[letters].sum() + parameters.length_costs[len(letters)]
        else:  # eq. 10b
            assert "".join(spellings[part] for part in parts[morph]) == spellings[morph]
            priors += parameters.pair_costs[tuple(part_tags[morph])]
            uses.update(zip(parts[morph], part_tags[morph], strict=True))
            pending += list(parts[morph])
    total, size = uses.total(), len(lexicon)
    for (morph, tag), count in uses.items():  # eq. 6
        frequency = sum(uses[morph, other] for other in range(4))
        emission = tag_costs[morph, tag] - math.log(frequency / total)
        corpus += in_corpus[morph, tag] * emission
        priors += (count - in_corpus[morph, tag]) * emission
    priors += math.log(math.comb(total - 1, size - 1)) - math.lgamma(size + 1)  # eqs. 12 and 3
    return parameters.corpus_weight * corpus + priors


@pytest.mark.parametrize("seed", range(10))
def test_kept_cost_equals_cost_from_scratch_and_never_rises(seed):
    generator = np.random.default_rng(seed)
    estimate, sigmoids = estimate_for(seed)
    gains = Counter()
    for _ in range(3):
        corpus = estimate.corpus
        parameters = cat_map.parameters_of(estimate, sigmoids, generator.uniform(0.3, 1.2))
        search = cat_map.search_from(estimate, parameters)
        groups = Strings(*cat_map.pair_groups(corpus))
        if not len(groups):
            break
        for move in generator.choice(["split", "join"], 12):
            before = search.cost()
            if move == "split":
                order = generator.integers(len(corpus.morphs), size=40, dtype=np.int32)
                search.split(order, corpus.words.cuttable(corpus.morphs))
            else:
                some = groups.take(generator.integers(len(groups), size=10))
                search.join(some.units, some.offsets)
            assert search.cost() == pytest.approx(cost_from_scratch(search, corpus, parameters))
            assert search.cost() <= before + 1e-6
            gains[move] += before - search.cost()
        corpus = cat_map.result_of(search, corpus)
        estimate = Estimate.from_usage(corpus, sigmoids, estimate.transitions).retagged()
    assert min(gains["split"], gains["join"]) > 0


def test_usage_follows_equations_13_and_16_to_19():
    estimate, shape = estimate_for(1)
    corpus, lengths = estimate.corpus, estimate.corpus.morphs.lengths
    contexts = {(morph, side): Counter() for morph in range(len(lengths)) for side in (0, 1)}
    for first, last in pairwise(corpus.offsets):
        row = [None, *corpus.ids[first:last], None]
        for at, side in product(range(1, len(row) - 1), (0, 1)):
            if (other := row[at + 2 * side - 1]) is None or lengths[other] > 3:
                contexts[row[at], side][other] += 1
    for morph, length in enumerate(lengths):
        left, right = (
            math.prod((n / seen.total()) ** (-n / seen.total()) for n in seen.values())
            for seen in (contexts[morph, 0], contexts[morph, 1])
        )
        assert estimate.perplexities[morph] == pytest.approx([left, right])
        prefix, suffix = (1 / (1 + math.exp(-5 * (side - 2))) for side in (right, left))
        stem = 1 / (1 + math.exp(-2 * (length - shape.length_threshold)))
        noise = max(0.001, (1 - prefix) * (1 - suffix) * (1 - stem))
        squares = np.array([prefix, stem, suffix]) ** 2
        expected = [*(squares * (1 - noise) / squares.sum()), noise]
        assert estimate.probabilities[morph] == pytest.approx(expected)


def test_tagging_equals_exhaustive_search():
    generator = np.random.default_rng(0)
    emissions = generator.uniform(0, 5, (6, 4))
    transitions = np.where(ALLOWED, generator.uniform(0, 3, (5, 5)), np.inf)
    for length in [1, 2, 3, 4, 5] * 6:
        ids = generator.integers(6, size=length, dtype=np.int32)

        def cost(tags, ids=ids):
            steps = pairwise([BOUNDARY, *tags, BOUNDARY])
            return emissions[ids, tags].sum() + sum(transitions[step] for step in steps)

        tags = _tagging.best_tags(ids, np.array([0, length]), emissions, transitions)
        assert cost(tags) == pytest.approx(min(map(cost, product(range(4), repeat=length))))
