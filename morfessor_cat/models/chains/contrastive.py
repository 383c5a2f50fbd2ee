"""Contrastive estimation (Smith and Eisner 2005): words should outweigh their neighbours."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from random import Random
from typing import Any

import numpy as np
from scipy import optimize, sparse

from ...core.native.strings import Array, offsets_of
from ...progress import Progress
from .candidates import Candidate
from .prior import departures
from .scorer import ChainScorer, Node, score

PENALTY = 1.0
"""The papers' lambda."""
NEIGHBOURS, TRIES = 2, 8
ITERATIONS = 40


class Neighbourhoods:
    """Crosses a word with others at a letter that they share: mother and bathe give bather.

    Such a string sounds like a word, and so has a parent by chance as often as a real root has.
    The papers' swapped letters hardly ever leave one, which makes every parent look true.
    """

    def __init__(self, words: Iterable[str], known: Container[str], seed: int) -> None:
        self._known, self._random = known, Random(seed)
        self._having: dict[tuple[int, str], list[str]] = defaultdict(list)
        for word in words:
            for at, letter in enumerate(word):
                self._having[at, letter].append(word)
                self._having[at - len(word), letter].append(word)

    def of(self, word: str) -> list[str]:
        """Strings of the same length that are no words. They keep its end and its start in turn."""
        found: list[str] = []
        for _ in range(TRIES if len(word) > 1 else 0):
            keeps_end = len(found) % 2 == 0
            at = self._random.randrange(1, len(word)) - (0 if keeps_end else len(word) + 1)
            other = self._random.choice(self._having.get((at, word[at])) or [word])
            crossed = other[:at] + word[at:] if keeps_end else word[:at] + other[at:]
            if crossed != word and crossed not in self._known and crossed not in found:
                found.append(crossed)
                if len(found) == NEIGHBOURS:
                    break
        return found


@dataclass(frozen=True)
class Contrasts:
    """A row of features for each candidate of each word and of its neighbours, word by word."""

    features: Any
    priors: Array
    """The log of how well a row agrees with the model underneath. Only real rows have one."""
    words: Array
    """The word that each row belongs to, counted from 0."""
    is_real: Array
    """Whether a row is the word's own, and not a neighbour's."""

    def only(self, rows: Array) -> Contrasts:
        return Contrasts(*(column[rows] for column in vars(self).values()))

    def log_posteriors(self, weights: Array) -> Array:
        """Of the real rows."""
        scores = (self.features @ weights + self.priors)[self.is_real]
        words = self.words[self.is_real]
        return scores - log_sums(scores, words)[0][words]

    def loss(self, weights: Array) -> tuple[float, Array]:
        """Minus equation 3 of Bergmanis and Goldwater, and its gradient.

        The prior weighs the numerator's terms alone, so the weights must foretell the word and its
        segmentation. That is what sets stopping against cutting: the neighbours cannot.
        """
        scores, real = self.features @ weights, self.is_real
        all_totals, shares = log_sums(scores, self.words)
        real_totals, real_shares = log_sums(scores[real] + self.priors[real], self.words[real])
        shares[real] -= real_shares
        value = all_totals.sum() - real_totals.sum() + PENALTY * np.sum(weights**2)
        return float(value), self.features.T @ shares + 2 * PENALTY * weights

    def fit(self, start: Array, iterations: int = ITERATIONS) -> Array:
        # Common features have far steeper gradients than rare ones. Evening that out saves steps.
        uses = np.bincount(self.features.indices, minlength=len(start))
        scale = 1 / np.sqrt(2 * PENALTY + uses / 50)

        def scaled_loss(scaled: Array) -> tuple[float, Array]:
            value, gradient = self.loss(scaled * scale)
            return value, gradient * scale

        options = {"maxiter": iterations, "ftol": 1e-6, "maxcor": 6}
        best = optimize.minimize(
            scaled_loss, start / scale, jac=True, method="L-BFGS-B", options=options
        )
        return best.x * scale


def log_sums(scores: Array, groups: Array) -> tuple[Array, Array]:
    """The log of each group's total of exp(score), and each row's share. Groups lie in order."""
    firsts = offsets_of(np.bincount(groups))[:-1]
    highest = np.maximum.reduceat(scores, firsts)
    weights = np.exp(scores - highest[groups])
    totals = np.add.reduceat(weights, firsts)
    return highest + np.log(totals), weights / totals[groups]


def named_matrix(rows: Iterable[Mapping[str, float]]) -> tuple[Any, list[str]]:
    """A sparse matrix, and the names of its columns in order of first use."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    columns, values, ends = array("i"), array("d"), array("q", [0])
    for row in rows:
        columns.extend(map(numbers.__getitem__, row))
        values.extend(row.values())
        ends.append(len(columns))
    parts = tuple(map(np.array, (values, columns, ends)))
    return sparse.csr_matrix(parts, (len(ends) - 1, len(numbers))), list(numbers)


def contrasts_of(
    words: Sequence[str],
    scorer: ChainScorer,
    prior: Mapping[str, float],
    seed: int,
    progress: Progress,
) -> tuple[Contrasts, list[str], list[Candidate]]:
    """With the names of its columns, stopping first, and the step of each row."""
    neighbourhoods, known = Neighbourhoods(words, scorer.counts, seed), scorer.counts
    all_steps: list[Candidate] = []
    priors: list[float] = []
    owners: list[int] = []
    is_real: list[bool] = []

    def rows() -> Iterator[Mapping[str, float]]:
        for number, node in enumerate(_nodes(words, scorer, progress)):
            for text in (node.text, *neighbourhoods.of(node.text)):
                steps = scorer.steps(own := node._replace(text=text))
                yield from scorer.describe(own, steps)
                if text == node.text:
                    priors.extend(
                        score(row, prior) for row in departures(steps, own.cutting, known)
                    )
                all_steps.extend(steps)
                owners.extend([number] * len(steps))
                is_real.extend([text == node.text] * len(steps))

    progress.stage("Chain candidates", len(words))
    matrix, names = named_matrix(rows())
    # A feature of one row could only learn that row by heart.
    kept = np.union1d(np.flatnonzero(np.bincount(matrix.indices) > 1), [0])
    row_priors = np.zeros(len(owners))
    row_priors[is_real] = priors
    contrasts = Contrasts(matrix[:, kept], row_priors, np.array(owners), np.array(is_real))
    return contrasts, [names[at] for at in kept], all_steps


def _nodes(words: Sequence[str], scorer: ChainScorer, progress: Progress) -> Iterator[Node]:
    """Each word; and what precedes one of its cuts, if that is no word, since chains go there."""
    for number, word in enumerate(words):
        yield (node := scorer.node(word))
        cuts = node.cutting.cuts
        if cuts and word[: (cut := cuts[number % len(cuts)])] not in scorer.counts:
            yield scorer.inner(node, word[:cut], 0, cut)
        progress.step()
