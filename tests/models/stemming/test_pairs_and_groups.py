from collections import Counter, defaultdict
from itertools import combinations

import numpy as np
import pytest
from helpers import random_words

from morfessor_cat.models.paradigms.alternations import Alternations
from morfessor_cat.models.paradigms.splits import ending_splits
from morfessor_cat.models.stemming import learning
from morfessor_cat.models.stemming.links import Links


@pytest.mark.parametrize("seed, hubs", [(0, 1000), (1, 1000), (2, 3)])
def test_alternations_are_the_pairs_whose_tails_recur(seed, hubs):
    words = random_words(seed, 150)
    spellings, by_tails = words.spellings, defaultdict(list)
    tails = Counter(word[at:] for word in spellings for at in range(2, len(word) + 1))
    for one, other in combinations(range(len(words)), 2):
        head = spellings[one]
        while not spellings[other].startswith(head):
            head = head[:-1]
        pair = frozenset(spellings[i][len(head) :] for i in (one, other))
        earlier = [w for w in spellings[:one] if w.startswith(head) and tails[w[len(head) :]] > 3]
        if len(head) >= 2 and min(tails[tail] for tail in pair) > 3 and len(earlier) < hubs:
            by_tails[pair].append((one, other))

    pairs, by_rule = Alternations(words.strings, ending_splits(words.strings), hubs=hubs), {}
    for rule, *both in zip(
        pairs.rules, *pairs.splits.owners[[pairs.left, pairs.right]], strict=True
    ):
        by_rule.setdefault(rule, []).append(tuple(sorted(both)))
    expected = sorted(rows for rows in by_tails.values() if len(rows) >= 3)
    assert sorted(map(sorted, by_rule.values())) == expected != []


@pytest.mark.parametrize("seed", range(5))
def test_groups_merge_as_described(seed):
    generator = np.random.default_rng(seed)
    relatives, words = np.array(list(combinations(range(40), 2)))[generator.random(780) < 0.15].T
    shares = (generator.permutation(1000)[: len(words)] / 1000).astype(np.float32)
    links = sorted(zip(shares.tolist(), words, relatives, strict=True), reverse=True)
    group = [{word} for word in range(40)]
    for share, word, relative in links:
        one, other = group[word], group[relative]
        between = [
            link for link in links if len({*link[1:]} & one) == len({*link[1:]} & other) == 1
        ]
        if share <= learning.LIKELY or one is other:
            continue
        small, large = sorted([len(one), len(other)])
        present = min(len(between) / small / min(large, learning.EXPECTED_LINKS), 1)
        mean = np.mean([link[0] for link in between]) * present**learning.MISSING_LINK_EXPONENT
        of_top = max((p for p, own, _ in between if own == max(min(one), min(other))), default=0)
        if mean / 2 + share / 4 + of_top / 4 > learning.LEAST_SCORE:
            one |= other
            group = [one if own is other else own for own in group]
    found = learning.group_words(40, Links(words, relatives, None, None, None, []), shares)
    assert [set(np.flatnonzero(found == own)) for own in found] == group
    assert 1 < len(set(found)) < 40
