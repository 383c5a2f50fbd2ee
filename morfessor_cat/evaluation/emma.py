"""Scores for morphemes, whose names need not match the gold standard's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

from .scores import Analyses, Scores

_TIE = 1e-5
"""Of alternatives that match equally well, the shorter wins, whatever their order in the file."""


def emma(gold: Analyses, predicted: Analyses) -> Scores:
    """EMMA (Spiegler and Monson 2010): each predicted morpheme stands for at most one gold one."""
    gold_names, gold_counts = _word_by_morpheme(gold, list(gold), shared=True)
    names, counts = _word_by_morpheme(predicted, list(gold), shared=True)
    together = (counts.T @ gold_counts).tocsr()
    # A spare column for each row lets a morpheme go unmatched. The matching takes no zeros.
    together.data += 1
    rows, columns = min_weight_full_bipartite_matching(
        sparse.hstack([together, sparse.identity(len(names))], format="csr"), maximize=True
    )
    renamed = {
        names[r]: gold_names[c] for r, c in zip(rows, columns, strict=True) if c < len(gold_names)
    }
    precision = recall = 0.0
    for word, rights in gold.items():
        mades = [Counter(renamed.get(name, " ") for name in made) for made in predicted[word]]
        hits = np.array([[(Counter(right) & made).total() for made in mades] for right in rights])
        sizes = np.add.outer([len(right) for right in rights], [made.total() for made in mades])
        worth = hits * (1 + _TIE / sizes)
        for right, made in zip(*linear_sum_assignment(worth, maximize=True), strict=True):
            precision += hits[right, made] / mades[made].total() / len(mades)
            recall += hits[right, made] / len(rights[right]) / len(rights)
    return Scores(precision / len(gold), recall / len(gold))


def emma2(gold: Analyses, predicted: Analyses) -> Scores:
    """EMMA-2 (Virpioja et al. 2011), as morphoeval computes it: a many-to-one mapping each way."""
    gold_counts = _word_by_morpheme(gold, list(gold), shared=False)[1]
    counts = _word_by_morpheme(predicted, list(gold), shared=False)[1]
    return Scores(_covered(counts, gold_counts), _covered(gold_counts, counts))


def _covered(own: Any, other: Any) -> float:
    """The mean share of a word's morphemes that the other side's account for."""
    together = (own.T @ other).tocsr()
    together.sort_indices()
    partners = np.asarray(together.argmax(axis=1)).ravel()
    wanted = np.asarray(own.sum(axis=1)).ravel()
    offered = other @ np.bincount(partners, minlength=other.shape[1])
    return float(np.mean(np.minimum(offered, wanted) / wanted))


def _word_by_morpheme(
    analyses: Analyses, words: Sequence[str], shared: bool
) -> tuple[list[str], Any]:
    """The morphemes, and their counts in each word. Alternatives may share the word's weight."""
    ids: dict[str, int] = {}
    rows, columns, weights = [], [], []
    for row, word in enumerate(words):
        for morphemes in analyses[word]:
            for morpheme in sorted(morphemes):
                rows.append(row)
                columns.append(ids.setdefault(morpheme, len(ids)))
                weights.append(1 / len(analyses[word]) if shared else 1)
    return list(ids), sparse.csr_matrix((weights, (rows, columns)), shape=(len(words), len(ids)))
