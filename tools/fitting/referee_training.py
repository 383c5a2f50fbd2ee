"""Fits the referee's network with PyTorch, for the likelihood of any of a word's gold analyses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
import torch
from torch import nn

from morfessor_cat.core.decoding.lattice import Candidates
from morfessor_cat.core.native.strings import Array, Strings, offsets_of, spans
from morfessor_cat.models.referee.evidence import Rows
from morfessor_cat.models.referee.network import Network
from tools.fitting.networks import descend, start_torch
from tools.fitting.referee_examples import Examples
from tools.gold_folder import group_of

WORDS_AN_EPOCH = {"everyday": 1500, "the twenty": 750, "glossed": 300, "eng-freq": 1500}
"""Drawn from each set of a group. Users judge by everyday words, and few families have a set."""
EMPHASIS = {"eng-everyday": 12, "eng": 6}
"""So many times as many. English alone among the everyday sets has few endings, and without it
the referee takes the `y` of `story` for one, as it would be in Polish."""
VARIANT_SHARE = 0.4
"""A variant of a list gives this share of that."""


@dataclass(frozen=True)
class Recipe:
    cut_units: int = 32
    morph_units: int = 31
    epochs: int = 3
    batch: int = 256
    rate: float = 0.012
    decay: float = 2.0
    dropout: float = 0.1
    bonus: float = 0.65
    """Added to each morph's score, since the likeliest path has fewer cuts than are expected.
    A single letter inside a word gets none: that would pay for making both of two rival cuts."""
    bonus_lost: float = 0.08
    """For each step of a word's commonness: readers mind a false cut most in a common word."""
    seed: int = 0


class _Pool:
    """The examples of many lists in one set of arrays, with standardised features."""

    def __init__(self, lists: Sequence[Examples], names: tuple[list[str], list[str]]) -> None:
        rows = [examples.rows(*names) for examples in lists]
        self.words = reduce(Strings.followed_by, (e.candidates.words for e in lists))
        self.all = Candidates(self.words, np.concatenate([e.candidates.is_place for e in lists]))
        self.paths = np.concatenate([examples.paths for examples in lists])
        # A long word counts for more than a short one, but not in proportion.
        self.emphasis = np.concatenate([examples.sizes for examples in lists]) ** -0.5
        self.cuts = np.concatenate([own.cuts for own in rows])
        self.morphs = np.concatenate([own.morphs for own in rows])
        self.first_places = np.searchsorted(self.all.places, self.words.offsets)
        gaps = np.delete(self.cuts, self.first_places[:-1], axis=0)
        self.norms = [(x.mean(0, float), x.std(0, float) + 0.05) for x in (gaps, self.morphs)]
        for values, (centres, scales) in zip((self.cuts, self.morphs), self.norms, strict=True):
            values -= centres
            values /= scales

    def batch(self, words: Array) -> tuple[Rows, Candidates, Array]:
        counts = self.first_places[words + 1] - self.first_places[words]
        morphs = self.all.morphs_of(words)
        rows = Rows.of(
            counts, self.cuts[spans(self.first_places[words], counts)], self.morphs[morphs]
        )
        is_place = self.all.is_place[self.words.positions(words)]
        return rows, Candidates(self.words.take(words), is_place), self.paths[morphs]


class _Module(nn.Module):
    """The twin of `Network`."""

    def __init__(self, cut_features: int, morph_features: int, recipe: Recipe) -> None:
        super().__init__()
        cut_units, morph_units = 1 + recipe.cut_units, 1 + recipe.morph_units
        self.cut, self.morph = (
            nn.Linear(cut_features, cut_units),
            nn.Linear(morph_features, morph_units),
        )
        self.left, self.right = (nn.Linear(cut_units, morph_units, bias=False) for _ in range(2))
        self.output = nn.Parameter(torch.zeros(recipe.morph_units))
        self.direct = torch.zeros(morph_units, cut_units)
        self.direct[0, 0] = 1

    def forward(self, cuts, morphs, lefts, rights):
        cuts = self.cut(cuts)
        cuts = nn.functional.pad(torch.cat([cuts[:, :1], cuts[:, 1:].relu()], 1), (0, 0, 0, 1))
        from_left = cuts @ (self.left.weight + self.direct).T
        morphs = self.morph(morphs) + from_left.index_select(0, lefts)
        morphs = morphs + self.right(cuts).index_select(0, rights)
        return morphs[:, 0] + morphs.relu() @ nn.functional.pad(self.output, (1, 0))


def fitted(
    lists: Sequence[Examples], names: tuple[list[str], list[str]], recipe: Recipe
) -> Network:
    random, pool = start_torch(recipe.seed), _Pool(lists, names)
    module = _Module(*map(len, names), recipe)

    def loss_of(words: Array) -> torch.Tensor:
        """It has the gradient of the true loss, which the kernel works out."""
        rows, morphs, paths = pool.batch(words)
        for values in (rows.cuts, rows.morphs):
            is_kept = random.integers(0, 256, values.shape, np.uint8) >= 256 * recipe.dropout
            values *= is_kept / np.float32(1 - recipe.dropout)
        scores = module(*map(torch.from_numpy, rows))
        gradient = _gradient(morphs, scores.detach().numpy(), paths)
        gradient *= pool.emphasis[words][morphs.owners] / recipe.batch
        return scores @ torch.from_numpy(gradient).float()

    order = np.concatenate([_epoch(lists, random) for _ in range(recipe.epochs)])
    batches = np.split(order, range(recipe.batch, len(order), recipe.batch))
    descend(module, batches, loss_of, recipe.rate, recipe.decay)
    return _as_network(module, names, pool, recipe)


def _epoch(lists: Sequence[Examples], random: np.random.Generator) -> Array:
    drawn = []
    for examples, first in zip(lists, offsets_of(np.array(list(map(len, lists)))), strict=False):
        size = WORDS_AN_EPOCH[group_of(examples.name)] * EMPHASIS.get(examples.name, 1)
        size = size if examples.variant == "full" else round(size * VARIANT_SHARE)
        drawn.append(first + np.resize(random.permutation(len(examples)), size))
    return random.permutation(np.concatenate(drawn))


def _gradient(morphs: Candidates, scores: Array, paths: Array) -> Array:
    """Of the loss by each morph's score: its probability, less that among the gold analyses."""
    firsts = morphs.offsets[:-1]
    totals = np.add.reduceat(paths * scores[:, None], firsts)
    totals[np.add.reduceat(paths, firsts) == 0] = -np.inf
    shares = np.exp(totals - totals.max(axis=1, keepdims=True))
    shares /= shares.sum(axis=1, keepdims=True)
    return morphs.weighed(scores).marginals - np.sum(paths * shares[morphs.owners], axis=1)


def _as_network(
    module: _Module, names: tuple[list[str], list[str]], pool: _Pool, recipe: Recipe
) -> Network:
    """With the standardising and the bonus folded into the weights."""
    weights = {name: value.detach().numpy().T for name, value in module.named_parameters()}
    layers = []
    for name, (centres, scales) in zip(("cut", "morph"), pool.norms, strict=True):
        layer = weights[f"{name}.weight"] / scales[:, None]
        layers.append((layer, weights[f"{name}.bias"] - centres @ layer))
    morph_layer, morph_biases = layers[1]
    morph_biases[0] += recipe.bonus
    morph_layer[np.array(names[1]) == "shape: one letter inside", 0] -= recipe.bonus
    morph_layer[np.array(names[1]) == "counts: rank of the word", 0] -= recipe.bonus_lost
    left = weights["left.weight"] + module.direct.numpy().T
    arrays = *layers[0], left, weights["right.weight"], *layers[1], weights["output"]
    return Network(*map(np.array, names), *(np.ascontiguousarray(a, np.float32) for a in arrays))
