"""Fits the referee's network with PyTorch, for the likelihood of any of a word's gold analyses.

Plain likelihood would cut too seldom, so a rival analysis counts for more, the more its mistakes
cost: the softmax-margin loss of Gimpel and Smith (2010).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from morfessor_cat.core.decoding.lattice import Candidates
from morfessor_cat.core.native.strings import Array, Strings, offsets_of, spans
from morfessor_cat.models.referee.evidence import Rows
from morfessor_cat.models.referee.network import Network
from tools.fitting.networks import descend, start_torch
from tools.fitting.referee_examples import Examples
from tools.gold_folder import family_of, group_of


class Group(NamedTuple):
    words: int
    """Drawn from each of its sets in an epoch."""
    missed_cut: float
    """Its cost. Readers mind a false cut in an everyday word; linguists, a missing one."""
    missed_in_rare_word: float


GROUPS = {
    "everyday": Group(1500, 0.3, 1.4),
    "labelled": Group(2000, 0.3, 1.4),
    "the twenty": Group(1600, 2, 2),
    "glossed": Group(800, 1.7, 1.7),
    "eng-freq": Group(1500, 0.3, 1.4),
    "synthetic": Group(550, 0, 1.3),
    "brief": Group(550, 1, 1),
}
USUAL_LABELS = 3300
"""A ready-made language with more labels than this gives so many more words."""
MOST_LISTS = 8
"""A family's everyday and labelled lists weigh as so many at most. Most are Indo-European."""
FICKLE = ("words", "letters")
"""These groups of evidence help in long lists, but mislead in a family that is new."""
VARIANT_SHARES = {"full": 1, "bare": 0.15, "text": 0.15, "syllables": 0.3}
"""Of its group's words."""


@dataclass(frozen=True)
class Recipe:
    cut_units: int = 32
    morph_units: int = 31
    members: int = 3
    """The seed alone moves one network's score on a short list by up to 6 points."""
    epochs: int = 4
    batch: int = 256
    rate: float = 0.008
    decay: float = 0.7
    dropout: float = 0.1
    group_dropout: float = 0.25
    """The share of words that lack each of the FICKLE groups."""
    false_letter: float = 0.25
    """The cost of a false morph of one letter inside a word."""
    crumb: float = 3.5
    """Its further cost if the word's first or last letter is then alone too, as in `box e s`."""
    seed: int = 0


class Pool:
    """The examples of many lists in one set of arrays, with standardised features."""

    def __init__(self, lists: Sequence[Examples], names: tuple[list[str], list[str]]) -> None:
        self.lists, self.names = lists, names
        rows = [examples.rows(*names) for examples in lists]
        self.words = reduce(Strings.followed_by, (e.candidates.words for e in lists))
        self.all = Candidates(self.words, np.concatenate([e.candidates.is_place for e in lists]))
        self.paths = np.concatenate([examples.paths for examples in lists])
        # A long word counts for more than a short one, but not in proportion.
        self.emphasis = np.concatenate([examples.sizes for examples in lists]) ** -0.5
        self.missed_cuts = np.concatenate(list(map(_costs_of_missed_cuts, lists)))
        self.cuts = np.ascontiguousarray(np.concatenate([own.cuts for own in rows]))
        self.morphs = np.ascontiguousarray(np.concatenate([own.morphs for own in rows]))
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


def _costs_of_missed_cuts(examples: Examples) -> Array:
    group = GROUPS[group_of(examples.name)]
    return np.where(examples.is_rare, group.missed_in_rare_word, group.missed_cut)


class _Module(nn.Module):
    """The twin of one member of `Network`."""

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


def fitted(pool: Pool, may_use: Callable[[str], bool], recipe: Recipe) -> Network:
    """On the lists whose names pass the test."""
    seeds = range(recipe.members * recipe.seed, recipe.members * (recipe.seed + 1))
    members = [_member(pool, may_use, recipe, seed) for seed in seeds]
    weights = (np.array(own, np.float32) for own in zip(*members, strict=True))
    return Network(*map(np.array, pool.names), *weights)


def _member(
    pool: Pool, may_use: Callable[[str], bool], recipe: Recipe, seed: int
) -> tuple[Array, ...]:
    random = start_torch(seed)
    module = _Module(*map(len, pool.names), recipe)
    fickle = [np.char.startswith(pool.names[0], group) for group in FICKLE]

    def loss_of(words: Array) -> torch.Tensor:
        """It has the gradient of the true loss, which the kernel works out."""
        rows, morphs, paths = pool.batch(words)
        for values in (rows.cuts, rows.morphs):
            is_kept = random.integers(0, 256, values.shape, np.uint8) >= 256 * recipe.dropout
            values *= is_kept / np.float32(1 - recipe.dropout)
        places = np.diff(np.searchsorted(morphs.places, morphs.words.offsets))
        for columns in fickle:
            is_kept = np.repeat(random.random(len(words)) >= recipe.group_dropout, places)
            rows.cuts[:, columns] *= is_kept[:, None] / np.float32(1 - recipe.group_dropout)
        scores = module(*map(torch.from_numpy, rows))
        gradient = _gradient(
            morphs, scores.detach().numpy(), paths, pool.missed_cuts[words], recipe
        )
        gradient *= pool.emphasis[words][morphs.owners] / recipe.batch
        return scores @ torch.from_numpy(gradient).float()

    order = np.concatenate([_epoch(pool.lists, may_use, random) for _ in range(recipe.epochs)])
    batches = np.split(order, range(recipe.batch, len(order), recipe.batch))
    descend(module, batches, loss_of, recipe.rate, recipe.decay)
    return _weights_of(module, pool)


def _epoch(
    lists: Sequence[Examples], may_use: Callable[[str], bool], random: np.random.Generator
) -> Array:
    def is_everyday(examples: Examples) -> bool:
        return group_of(examples.name) in ("everyday", "labelled")

    relatives = Counter(family_of(e.name) for e in lists if is_everyday(e) and e.variant == "full")
    drawn = []
    for examples, first in zip(lists, offsets_of(np.array(list(map(len, lists)))), strict=False):
        if may_use(examples.name):
            share = VARIANT_SHARES[examples.variant]
            if is_everyday(examples):
                share *= min(1, MOST_LISTS / relatives[family_of(examples.name)])
            size = round(share * GROUPS[group_of(examples.name)].words)
            if group_of(examples.name) == "labelled" and examples.variant == "full":
                size += max(0, len(examples) - USUAL_LABELS)
            drawn.append(first + np.resize(random.permutation(len(examples)), size))
    return random.permutation(np.concatenate(drawn))


def _gradient(
    morphs: Candidates, scores: Array, paths: Array, missed_cuts: Array, recipe: Recipe
) -> Array:
    """Of the loss by each morph's score: its probability with the costs, less that in the gold."""
    firsts = morphs.offsets[:-1]
    totals = np.add.reduceat(paths * scores[:, None], firsts)
    totals[np.add.reduceat(paths, firsts) == 0] = -np.inf
    shares = np.exp(totals - totals.max(axis=1, keepdims=True))
    shares /= shares.sum(axis=1, keepdims=True)
    owners, starts, ends, edges = morphs.owners, morphs.starts, morphs.ends, morphs.words.offsets
    gold = np.sum(paths * shares[owners], axis=1)
    to_edge = np.minimum(starts - edges[owners], edges[owners + 1] - ends)
    is_false_letter = (ends - starts == 1) * (to_edge > 0) * (1 - gold)
    costs = is_false_letter * (recipe.false_letter + recipe.crumb * (to_edge == 1))
    # To charge for each gold cut that a path lacks is to pay for each that it has.
    costs -= missed_cuts[owners] * np.bincount(starts, gold)[starts]
    return morphs.weighed(scores + costs).marginals - gold


def _weights_of(module: _Module, pool: Pool) -> tuple[Array, ...]:
    """In the order of `Network`, with the standardising folded in."""
    weights = {name: value.detach().numpy().T for name, value in module.named_parameters()}
    layers = []
    for name, (centres, scales) in zip(("cut", "morph"), pool.norms, strict=True):
        layer = weights[f"{name}.weight"] / scales[:, None]
        layers.append((layer, weights[f"{name}.bias"] - centres @ layer))
    left = weights["left.weight"] + module.direct.numpy().T
    return *layers[0], left, weights["right.weight"], *layers[1], weights["output"]
