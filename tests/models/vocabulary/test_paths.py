"""The graph and its kernel, against every segmentation of small words."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from morfessor_cat.models.vocabulary._paths import Paths
from morfessor_cat.models.vocabulary.graph import BYTES, PieceGraph
from morfessor_cat.models.vocabulary.words import CUT, FREE, INSIDE, Word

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
    graph = PieceGraph(words)
    faults = (FALSE * graph.false_cuts + MISSED * graph.missed_cuts).astype(np.uint8)
    edges = [graph.starts, graph.ends, graph.pieces, graph.tokens, faults]
    prices = np.array([word.occurrences for word in words]), np.full(len(words), 0.25)
    return graph, [edges, graph.word_edges, *prices, np.arange(graph.size) == BYTES]


@pytest.mark.parametrize("seed", range(4))
def test_a_pieces_worth_is_the_change_in_cost(seed):
    generator = random.Random(seed)
    graph, arguments = arguments_for(words := random_words(generator))
    paths, kept = Paths(*arguments), set()
    for piece in generator.choices(range(1, min(graph.size, 30)), k=40):
        text = graph.spell(piece)
        worth = sum(slow_cost(w, kept - {text}) - slow_cost(w, kept | {text}) for w in words)
        assert paths.worth(piece) == pytest.approx(worth, abs=1e-9)
        edges = np.flatnonzero(graph.pieces == piece)
        if len(set(np.searchsorted(graph.word_edges, edges, "right"))) == len(edges):
            assert paths.worths(text in kept)[piece] == pytest.approx(worth, abs=1e-9)
        paths.toggle(piece)
        kept ^= {text}


def test_candidates_are_runs_of_morphs_and_stretches_of_one():
    graph = PieceGraph([Word("abcd", FREE + INSIDE + CUT + CUT, 1), Word("xbc", FREE + CUT * 2, 1)])
    pieces = {graph.spell(piece): piece for piece in range(1, graph.size)}
    assert set(pieces) == {*"abcdx", "ab", "abc", "abcd", "cd", "xb", "bc", "xbc"}
    # A candidate of one word is open to the other too, where it makes a false cut and misses one.
    assert graph.missed_cuts[graph.pieces == pieces["bc"]].tolist() == [1, 1]
    assert graph.false_cuts[graph.pieces == pieces["a"]].tolist() == [True]


def test_the_edges_taken_are_those_of_the_shortest_path():
    graph, arguments = arguments_for([Word("abc", FREE + INSIDE + CUT, 1.0)])
    arguments[-1] = graph.lengths < 3
    taken = graph.pieces[Paths(*arguments).taken()]
    assert list(map(graph.spell, taken)) == ["ab", "c"]


def test_bad_arrays_are_refused():
    graph, (edges, *rest) = arguments_for(random_words(random.Random(0)))
    for at, bad in [(0, edges[0][::-1].copy()), (1, edges[0]), (2, -edges[2]), (3, edges[3][1:])]:
        with pytest.raises(ValueError):
            Paths([*edges[:at], bad, *edges[at + 1 :]], *rest)
    with pytest.raises(ValueError, match="no piece"):
        Paths(edges, *rest).toggle(graph.size)
