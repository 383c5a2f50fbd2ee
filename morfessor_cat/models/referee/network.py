"""The referee's network, and its shipped weights. tools/fitting/referee.py fits them.

A cut's features go through one hidden layer. A morph's go through a second, which also takes the
hidden values of the cuts at its two ends. A morph's score includes that of the cut that begins it.
"""

from __future__ import annotations

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array
from .evidence import Rows


class Network(NamedTuple):
    """The mean of a few members, fitted with other seeds. Each array of weights has a row a member.

    In each layer, the first column is linear and adds to the score; the others are ReLUs.
    """

    cut_names: Array
    morph_names: Array
    cut_layer: Array
    cut_biases: Array
    left_layer: Array
    """From the hidden values of the cut that begins a morph, to the morph's layer."""
    right_layer: Array
    morph_layer: Array
    morph_biases: Array
    output: Array

    def scores(self, rows: Rows) -> Array:
        """That of each candidate morph."""
        return np.mean([self._scores_of(member, rows) for member in range(len(self.output))], 0)

    def _scores_of(self, member: int, rows: Rows) -> Array:
        cuts = np.zeros((len(rows.cuts) + 1, self.cut_biases.shape[1]), np.float32)
        cuts[:-1] = rows.cuts @ self.cut_layer[member] + self.cut_biases[member]
        np.maximum(cuts[:, 1:], 0, out=cuts[:, 1:])
        morphs = rows.morphs @ self.morph_layer[member]
        morphs += (cuts @ self.left_layer[member] + self.morph_biases[member]).take(rows.lefts, 0)
        morphs += (cuts @ self.right_layer[member]).take(rows.rights, 0)
        linear = morphs[:, 0].copy()
        return linear + np.maximum(morphs, 0, out=morphs)[:, 1:] @ self.output[member]


def shipped_network() -> Network:
    with files(__package__).joinpath("weights.npz").open("rb") as stream, np.load(stream) as saved:
        return Network(**saved)
