import _thread
import signal
import threading
from itertools import product

import numpy as np
import pytest
from helpers import made_up_stems
from scipy import optimize, sparse

from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.chains import forest
from morfessor_cat.models.chains.contrastive import Contrasts, Neighbourhoods
from morfessor_cat.models.chains.training import select_words


def test_the_loss_is_the_equation_and_its_gradient_equals_finite_differences():
    generator = np.random.default_rng(0)
    features = generator.normal(size=(40, 7)) * (generator.random((40, 7)) < 0.4)
    priors, weights = generator.normal(size=40), generator.normal(size=7)
    rows = np.arange(40)
    contrasts = Contrasts(sparse.csr_matrix(features), priors, rows // 8, rows % 8 < 3)
    value, gradient = contrasts.loss(weights)
    by_word = np.exp(features @ weights).reshape(5, 8)
    real = (by_word * np.exp(priors).reshape(5, 8))[:, :3]
    assert value == pytest.approx(weights @ weights - np.log(real.sum(1) / by_word.sum(1)).sum())
    assert gradient == pytest.approx(
        optimize.approx_fprime(weights, lambda w: contrasts.loss(w)[0]), abs=1e-4
    )


def test_neighbours_are_as_long_as_their_word_and_are_no_words():
    words = ["".join(letters) for letters in product("abc", repeat=4)][::2]
    neighbourhoods = Neighbourhoods(words, set(words), 0)
    found = [other for word in words for other in neighbourhoods.of(word)]
    assert len(found) > len(words)
    assert {len(other) for other in found} == {4}
    assert not set(found) & set(words)


@pytest.mark.parametrize("seed", range(30))
def test_the_integer_program_equals_brute_force(seed):
    generator = np.random.default_rng(seed)
    words, costs = np.repeat(np.arange(8), 4), generator.uniform(0, 3, 32)
    needs = (generator.random((32, 5)) < 0.3) & (np.arange(32) % 4 > 0)[:, None]

    def total(paid):
        allowed = np.where(needs[:, ~np.array(paid)].any(axis=1), np.inf, costs)
        return allowed.reshape(8, 4).min(axis=1).sum() + 1.2 * sum(paid)

    best = forest.best_forest(costs, words, sparse.csr_matrix(needs.astype(float)), 1.2)
    assert best.is_optimal
    assert words[best.edges].tolist() == list(range(8))
    assert costs[best.edges].sum() + 1.2 * needs[best.edges].any(axis=0).sum() == pytest.approx(
        min(map(total, product((False, True), repeat=5)))
    )


def tied_program():
    """Either affix would serve all three words, so only a search can choose."""
    needs = sparse.csr_matrix(np.tile([[0.0, 0], [1, 0], [0, 1]], (3, 1)))
    return np.tile([1.0, 0, 0], 3), np.repeat(np.arange(3), 3), needs, 2.0


def test_a_solver_out_of_time_still_gives_each_word_an_edge():
    best = forest.best_forest(*tied_program(), seconds=1e-9)
    assert (best.edges // 3).tolist() == [0, 1, 2]


def test_ctrl_c_does_not_wait_for_the_solver(monkeypatch, request):
    released, solver_threads = threading.Event(), []

    def endless(*_, **__):
        solver_threads.append(threading.current_thread())
        _thread.interrupt_main()
        released.wait()

    monkeypatch.setattr(optimize, "milp", endless)
    # A job in the background ignores the signal, and would wait for ever.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    with pytest.raises(KeyboardInterrupt):
        forest.best_forest(*tied_program())
    assert solver_threads[0].daemon
    released.set()


def test_data_selection_keeps_the_rare_words_that_relate_to_common_ones():
    stems = made_up_stems(11_000)
    counts = {stem + ending: 2 + n for n, stem in enumerate(stems) for ending in ("", "ing")}
    counts[stems[-1]] = counts["qqqq"] = 1
    words = WordList.from_counts(counts)
    kept = select_words(words, None)
    assert [word for word, keep in zip(words.spellings, kept, strict=True) if not keep] == ["qqqq"]
