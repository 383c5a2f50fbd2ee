"""The table of paradigms, against a search of the list."""

from collections import defaultdict

import numpy as np
import pytest
from helpers import english_counts

from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.paradigms.table import Paradigms, mirrored


def splits_of(words, table):
    for owner, cut in zip(table.owners.tolist(), table.cuts.tolist(), strict=True):
        word, at = words.spellings[owner], cut - words.strings.offsets[owner]
        yield word[:at], word[at:]


def test_the_siblings_of_a_split_are_those_that_a_search_finds():
    words = WordList.from_counts(english_counts(1200))
    table, logs = Paradigms(words.strings), np.log(words.counts)
    log_of, heads_of = dict(zip(words.spellings, logs, strict=True)), defaultdict(set)
    for word in words.spellings:
        for at in range(max(2, len(word) - 6), len(word) + 1):
            heads_of[word[at:]].add(word[:at])
    heads_of = {tail: heads for tail, heads in heads_of.items() if len(heads) > 1}
    splits = list(splits_of(words, table))
    assert sorted(splits) == sorted((h, tail) for tail, heads in heads_of.items() for h in heads)
    for (head, tail), found in zip(splits, np.transpose(table.siblings(logs)), strict=True):
        own = heads_of[tail]
        others = [t for t, heads in heads_of.items() if head in heads and t[:1] != tail[:1]]
        shared = np.array([len(own & heads_of[other]) - 1 for other in others])
        affinity = shared / np.sqrt([len(own) * len(heads_of[other]) for other in others])
        wanted = [
            *(max(shared, default=0), max(affinity, default=0), sum(affinity)),
            *(sum(affinity > 0.08), affinity @ affinity),
            affinity @ [log_of[head + other] for other in others],
        ]
        assert found == pytest.approx(wanted, rel=1e-4)


def test_the_closest_tails_of_english_are_its_inflections():
    words = WordList.from_counts(english_counts(6000))
    table = Paradigms(words.strings)
    number = {tail: n for (_, tail), n in zip(splits_of(words, table), table.tails, strict=True)}
    closest = np.argmax(table.shared[number["ed"]] / np.sqrt(table.sizes))
    assert closest == number["ing"]


def test_mirrored_words_are_spelled_backwards():
    words = WordList.from_counts({"redo": 3, "a": 2, "undo": 1})
    assert words.alphabet.unpack(mirrored(words.strings)) == ["oder", "a", "odnu"]


@pytest.mark.parametrize("counts", [{"a": 1}, {"ab": 1}, {"ab": 1, "cd": 1}])
def test_a_tiny_list_has_no_paradigms(counts):
    words = WordList.from_counts(counts)
    table = Paradigms(words.strings)
    assert not table.siblings(words.counts).most_shared.any()
    assert not table.possible_siblings().most_shared.any()
