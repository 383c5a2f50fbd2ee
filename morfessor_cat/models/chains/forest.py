"""The integer program of Luo et al. 2017, section 3.3: likely edges, few affixes, few roots."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from itertools import compress
from threading import Thread
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, sparse

from ...core.native.strings import Array, offsets_of
from ...progress import Progress
from .candidates import Candidate
from .contrastive import ITERATIONS, Contrasts, named_matrix

AFFIX_COST = 1e-3
"""The paper's alpha."""
ROOT_COST = 0.1
"""The paper's beta."""
SECONDS = 10.0
"""The solver's limit for each round."""
MOST_ROUNDS = 5


class Forest(NamedTuple):
    edges: Array
    """The row that each word takes."""
    is_optimal: bool


def alternate(
    contrasts: Contrasts, steps: Sequence[Candidate], weights: Array, progress: Progress
) -> tuple[Array, frozenset[str]]:
    """Algorithm 1 of Luo et al.: drop the affixes that the best forest does without, and refit.

    It ends on a forest and not on a fit. So each word's best step among those that are kept is
    the program's own edge, and the edges need not be stored.
    """
    needs, names = named_matrix(dict.fromkeys(step.needs(), 1) for step in steps)
    is_kept, is_optimal = np.ones(len(names), bool), True
    progress.stage("Forest")
    for rounds_left in reversed(range(MOST_ROUNDS)):
        real, owners = contrasts.is_real, contrasts.words[contrasts.is_real]
        is_stop = np.diff(owners, prepend=-1) > 0
        costs = ROOT_COST * is_stop - contrasts.log_posteriors(weights)
        best = best_forest(costs, owners, needs[real], AFFIX_COST * (owners[-1] + 1))
        is_optimal &= best.is_optimal
        was_kept, is_kept = is_kept, needs[real][best.edges].getnnz(axis=0) > 0
        if not rounds_left or (is_kept == was_kept).all():
            break
        rows = needs @ ~is_kept == 0
        contrasts, needs = contrasts.only(rows), needs[rows]
        weights = contrasts.fit(weights, ITERATIONS // 4)
        progress.step()
    if not is_optimal:
        progress.warn(
            f"The solver reached its limit of {SECONDS:g} s; keeping the best forest that it found."
        )
    weights[0] -= ROOT_COST  # the weight of stopping
    return weights, frozenset(compress(names, is_kept))


def best_forest(
    costs: Array, words: Array, needs: Any, affix_cost: float, seconds: float = SECONDS
) -> Forest:
    """Choose one row for each word, and pay once for each affix that a chosen row needs.

    `needs` is a sparse matrix of rows by affixes. Rows lie in the order of their words, and each
    word has one that needs nothing.
    """
    firsts = offsets_of(np.bincount(words))[:-1]

    def cheapest(rows: Array) -> Array:
        return np.minimum.reduceat(np.where(rows, costs, np.inf), firsts)[words]

    # Most affixes need no search. One is out if all its rows together could not pay for it, and
    # in if the rows that need nothing else pay for it even against their best rivals.
    is_in, is_out = np.zeros((2, needs.shape[1]), bool)
    while True:
        is_open, unpaid = needs @ is_out == 0, needs @ ~is_in
        gains = np.maximum(cheapest(unpaid == 0) - costs, 0) * is_open
        best = np.lexsort((np.where(is_open, costs, np.inf), words))[firsts]
        rivals = is_open.copy()
        rivals[best] = False
        leads = np.zeros(len(costs))
        leads[best] = np.where(unpaid == 1, cheapest(rivals) - costs, 0)[best]
        undecided = ~(is_in | is_out)
        newly_out = undecided & (needs.T @ gains <= affix_cost)
        newly_in = undecided & ~newly_out & (needs.T @ leads > affix_cost)
        if not (newly_in.any() or newly_out.any()):
            break
        is_in, is_out = is_in | newly_in, is_out | newly_out
    is_optimal = True
    if undecided.any():
        rows = np.flatnonzero(gains)
        open_needs = needs[rows][:, np.flatnonzero(undecided)].tocoo()
        result = _solve(gains[rows], words[rows], open_needs, affix_cost, seconds)
        is_optimal = result.status == 0
        is_in[undecided] = True if result.x is None else result.x[len(rows) :] > 0.5
    allowed = np.where(needs @ ~is_in == 0, costs, np.inf)
    return Forest(np.lexsort((allowed, words))[firsts], is_optimal)


def _solve(gains: Array, words: Array, needs: Any, affix_cost: float, seconds: float) -> Any:
    """The variables are the edges, and after them the affixes."""
    (edges, affixes), each = needs.shape, np.arange(needs.nnz)
    size = edges + affixes
    one_edge = sparse.csr_matrix((np.ones(edges), (words, np.arange(edges))), (words[-1] + 1, size))
    cells = np.tile(each, 2), np.concatenate([needs.row, edges + needs.col])
    if_allowed = sparse.csr_matrix((np.repeat([1.0, -1.0], needs.nnz), cells), (needs.nnz, size))
    return _interruptibly(
        lambda: optimize.milp(
            np.concatenate([-gains, np.full(affixes, affix_cost)]),
            constraints=[
                optimize.LinearConstraint(one_edge, ub=1),  # equation 4
                optimize.LinearConstraint(if_allowed, ub=0),  # equation 5
            ],
            # Given whole affixes, the best edges are whole too.
            integrality=np.arange(size) >= edges,
            bounds=optimize.Bounds(0, 1),
            options={"time_limit": seconds, "mip_rel_gap": 1e-6},
        )
    )


def _interruptibly(work: Callable[[], Any]) -> Any:
    """The solver never looks for Ctrl-C, so it runs on a thread that need not be waited for."""
    outcome: Future[Any] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    while not wait([outcome], 0.1).done:
        pass
    return outcome.result()
