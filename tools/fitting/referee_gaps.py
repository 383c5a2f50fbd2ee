"""The gaps of an example's gold words, with the referee's evidence at each."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import mean

import numpy as np

from morfessor_cat.decoding._gaps import threshold_for
from morfessor_cat.evaluation.boundaries import bpr
from morfessor_cat.native.strings import Array
from morfessor_cat.referee.evidence import evidence_of
from morfessor_cat.referee.weights import Weights
from morfessor_cat.text.wordlist import forced_pieces
from tools.fitting.referee_examples import Example

BARE_SHARE = 0.25
"""Of the gaps of a list with counts, those that stand for the same list without them."""


class GoldGaps:
    """The arrays lie along the units of the gold words' pieces: what is between their hyphens."""

    def __init__(self, example: Example) -> None:
        words, spelling = example.words, example.words.spelling
        self.language, self.variant = example.language, example.variant
        self._gold = example.gold
        self._pieces: dict[str, list[tuple[int, list[int]]]] = {}
        """For each word: where its pieces lie in the arrays, and where their units do in it."""
        offsets = dict(zip(words.spellings, words.strings.offsets.tolist(), strict=False))
        positions: list[int] = []
        shares: list[float] = []
        depths: list[float] = []
        for word, alternatives in example.gold.items():
            rights = [set(accumulate(map(len, morphs))) for morphs in alternatives]
            self._pieces[word], done = [], 0
            for piece in forced_pieces(word, "-"):
                first = offsets.get(spelling.fold(piece))
                places = [
                    done + gap for gap in (0, *(() if first is None else spelling.gaps(piece)))
                ]
                self._pieces[word].append((len(positions), places))
                positions += range(first or 0, (first or 0) + len(places))
                shares += [-1, *(sum(at in r for r in rights) / len(rights) for at in places[1:])]
                done += len(piece)
            depths += [mean(map(len, rights))] * (len(shares) - len(depths))
        self._shares, self._depths = np.array(shares), np.array(depths)
        self.positions = np.array(positions)
        self.pooled = example.votes.pooled()[positions].astype(float)
        self.features = {
            name: values[positions].astype(np.float32)
            for name, values in evidence_of(words, example.votes)
        }

    def sample(self, names: Sequence[str], size: int) -> tuple[Array, Array, Array]:
        """Features, labels and weights that add up to `size`. Alternatives share a gap by lot."""
        random = np.random.default_rng(0)
        gaps = random.permutation(np.flatnonzero(self._shares >= 0))[:size]
        values = np.zeros((len(gaps), len(names)), np.float32)
        keeps_counts = random.random(len(gaps)) > BARE_SHARE
        for column, name in enumerate(names):
            if name in self.features:
                values[:, column] = self.features[name][gaps]
            if name.startswith("counts"):
                values[:, column] *= keeps_counts
        is_cut = random.random(len(gaps)) < self._shares[gaps]
        # In the score a word of many morphs counts no more than another, and so its gaps less.
        emphasis = self._depths[gaps] ** -0.5
        return values, is_cut, emphasis * size / emphasis.sum()

    def refereed(self, weights: Weights) -> Array:
        odds = sum(weights.get(name, 0) * values for name, values in self.features.items())
        return 1 / (1 + np.exp(-weights["bias"] - odds.astype(float)))

    def score(self, probabilities: Array) -> float:
        """BPR F in percent, with the cuts chosen as a model chooses them."""
        predicted = {}
        for word, pieces in self._pieces.items():
            cuts = []
            for first, places in pieces:
                own = probabilities[first : first + len(places)]
                made = (own >= threshold_for(own)).tolist()
                cuts += [at for at, is_cut in zip(places, [True, *made[1:]], strict=True) if is_cut]
            predicted[word] = [[word[a:b] for a, b in pairwise([*cuts, len(word)])]]
        return 100 * bpr(self._gold, predicted).f
