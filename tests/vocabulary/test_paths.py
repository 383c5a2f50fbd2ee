"""The lattice and its kernel, against every segmentation of small words."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from morfessor_cat.vocabulary._paths import Paths
from morfessor_cat.vocabulary.lattice import BYTES, Lattice
from morfessor_cat.vocabulary.words import CUT, FREE, INSIDE, Word

FALSE, MISSED = 3, 1


def random_words(generator):
    texts = ("".join(generator.choices("abé猫", k=generator.randint(1, 7))) for _ in range(12))
    kinds = [INSIDE, INSIDE, CUT, FREE]
    return [
        Word(text, FREE + b"".join(generator.choices(kinds, k=len(text) - 1)), generator.random())
        for text in texts
    ]


def slow_cost(word, kept):
    """Of the path with the fewest tokens, and then the fewest faults."""

    def length(ends):
        tokens = faults = 0
        for start, end in pairwise(ends):
            piece = word.text[start:end]
            if piece not in kept and len(piece) > 1:
                return np.inf, 0
            tokens += 1 if piece in kept else 1 + len(piece.encode())
            faults += MISSED * word.gaps[start + 1 : end].count(CUT)
            faults += FALSE * (word.gaps[end : end + 1] == INSIDE)
        return tokens, faults

    size = len(word.text)
    cuts = (cuts for count in range(size) for cuts in combinations(range(1, size), count))
    tokens, faults = min(length((0, *inner, size)) for inner in cuts)
    return tokens * word.occurrences + faults / 4


def arguments_for(words):
    lattice = Lattice(words)
    faults = (FALSE * lattice.false_cuts + MISSED * lattice.missed_cuts).astype(np.uint8)
    edges = [lattice.starts, lattice.ends, lattice.pieces, lattice.tokens, faults]
    prices = np.array([word.occurrences for word in words]), np.full(len(words), 0.25)
    return lattice, [edges, lattice.word_edges, *prices, np.arange(lattice.size) == BYTES]


@pytest.mark.parametrize("seed", range(4))
def test_a_pieces_worth_is_the_change_in_cost(seed):
    generator = random.Random(seed)
    lattice, arguments = arguments_for(words := random_words(generator))
    paths, kept = Paths(*arguments), set()
    for piece in generator.choices(range(1, min(lattice.size, 30)), k=40):
        text = lattice.spell(piece)
        worth = sum(slow_cost(w, kept - {text}) - slow_cost(w, kept | {text}) for w in words)
        assert paths.worth(piece) == pytest.approx(worth, abs=1e-9)
        edges = np.flatnonzero(lattice.pieces == piece)
        if len(set(np.searchsorted(lattice.word_edges, edges, "right"))) == len(edges):
            assert paths.worths(text in kept)[piece] == pytest.approx(worth, abs=1e-9)
        paths.toggle(piece)
        kept ^= {text}


def test_candidates_are_runs_of_morphs_and_stretches_of_one():
    lattice = Lattice([Word("abcd", FREE + INSIDE + CUT + CUT, 1), Word("xbc", FREE + CUT * 2, 1)])
    pieces = {lattice.spell(piece): piece for piece in range(1, lattice.size)}
    assert set(pieces) == {*"abcdx", "ab", "abc", "abcd", "cd", "xb", "bc", "xbc"}
    # A candidate of one word is open to the other too, where it makes a false cut and misses one.
    assert lattice.missed_cuts[lattice.pieces == pieces["bc"]].tolist() == [1, 1]
    assert lattice.false_cuts[lattice.pieces == pieces["a"]].tolist() == [True]


def test_the_edges_taken_are_those_of_the_shortest_path():
    lattice, arguments = arguments_for([Word("abc", FREE + INSIDE + CUT, 1.0)])
    arguments[-1] = lattice.lengths < 3
    taken = lattice.pieces[Paths(*arguments).taken()]
    assert list(map(lattice.spell, taken)) == ["ab", "c"]


def test_bad_arrays_are_refused():
    lattice, (edges, *rest) = arguments_for(random_words(random.Random(0)))
    for at, bad in [(0, edges[0][::-1].copy()), (1, edges[0]), (2, -edges[2]), (3, edges[3][1:])]:
        with pytest.raises(ValueError):
            Paths([*edges[:at], bad, *edges[at + 1 :]], *rest)
    with pytest.raises(ValueError, match="no piece"):
        Paths(edges, *rest).toggle(lattice.size)
