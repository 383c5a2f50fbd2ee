"""Fits the package's small networks with PyTorch. Each runs on numpy alone once it is fitted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from morfessor_cat.core.native.strings import Array
from morfessor_cat.models.stemming.links import Weights

STEPS, BATCH, RATE = 2000, 512, 0.02
"""For a network that scores links."""


def start_torch(seed: int) -> np.random.Generator:
    """Call this before making a module, so that the same seed gives the same weights."""
    torch.set_num_threads(1)
    torch.manual_seed(seed)
    return np.random.default_rng(seed)


def descend(
    module: nn.Module,
    batches: Sequence[Array],
    loss_of: Callable[[Array], torch.Tensor],
    rate: float,
    decay: float = 0,
) -> None:
    """AdamW, at a rate that falls to 0."""
    optimiser = torch.optim.AdamW(module.parameters(), rate, weight_decay=decay, fused=True)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0, len(batches))
    for batch in batches:
        optimiser.zero_grad()
        loss_of(batch).backward()
        optimiser.step()
        schedule.step()


class LinkExamples(NamedTuple):
    """Candidate links between two words, from one set of labels."""

    features: Array
    is_true: Array
    weights: Array


def fit_links(
    examples: Sequence[LinkExamples],
    hidden_units: int,
    penalty: float,
    least_spread: float,
    sets_differ: bool = False,
) -> Weights:
    """A linear term and one hidden layer, with a penalty on the squares of their weights.

    `least_spread` keeps a feature that is all but constant here from blowing up where it varies.
    If the sets differ in how readily they link, each has an intercept that is dropped at the end.
    """
    random = start_torch(0)
    features, labels, weights = map(np.concatenate, zip(*examples, strict=True))
    sets = np.repeat(np.arange(len(examples)), [len(own.weights) for own in examples])
    mean, spread = features.mean(axis=0), features.std(axis=0) + least_spread
    inputs, labels = torch.tensor((features - mean) / spread).float(), torch.tensor(labels).float()
    hidden, output = nn.Linear(len(mean), hidden_units), nn.Linear(hidden_units, 1)
    linear, intercepts = nn.Linear(len(mean), 1, bias=False), nn.Embedding(len(examples), 1)
    layers = nn.ModuleList([hidden, output, linear, intercepts])
    nn.init.zeros_(intercepts.weight)

    def loss_of(rows: Array) -> torch.Tensor:
        logits = output(hidden(inputs[rows]).relu()) + linear(inputs[rows])
        if sets_differ:
            logits = logits + intercepts(torch.from_numpy(sets[rows]))
        loss = nn.functional.binary_cross_entropy_with_logits(logits[:, 0], labels[rows])
        return loss + penalty / 2 * sum(layer.weight.square().sum() for layer in layers)

    batches = random.choice(len(labels), (STEPS, BATCH), p=weights / weights.sum())
    descend(layers, list(batches), loss_of, RATE)
    layers.requires_grad_(False)
    # The linear term becomes two more units, since x = max(x, 0) - max(-x, 0).
    units = np.vstack([hidden.weight, linear.weight, -linear.weight]) / spread
    found = {
        "hidden": units,
        "hidden_bias": np.append(hidden.bias, [0, 0]) - units @ mean,
        "output": np.append(output.weight, [1, -1]),
        "bias": output.bias.numpy(),
    }
    return {name: array.astype(np.float32) for name, array in found.items()}
