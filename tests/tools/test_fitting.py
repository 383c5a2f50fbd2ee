"""The scripts that fit the shipped weights, on made-up examples."""

import importlib.util
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from helpers import ROOT, made_up_language

from morfessor_cat.models.referee.network import Network


@pytest.fixture(autouse=True)
def tools_on_the_path(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)


@pytest.fixture
def torch():
    if not importlib.util.find_spec("torch"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("fitting needs the `referee` extra")


@pytest.mark.parametrize("script", ["stems", "families"])
def test_a_network_of_links_learns_what_no_line_divides(script, torch):
    from tools.fitting.networks import LinkExamples

    def examples(seed):
        features = np.random.default_rng(seed).normal(size=(20_000, 3)) * (1, 50, 1) + (0, 0, 9)
        return LinkExamples(features, features[:, 0] * features[:, 1] > 0, np.ones(len(features)))

    weights = importlib.import_module(f"tools.fitting.{script}").fit([examples(0), examples(1)])
    features, is_true, _ = examples(2)
    hidden = np.maximum(features @ weights["hidden"].T + weights["hidden_bias"], 0)
    assert np.mean((hidden @ weights["output"] + weights["bias"] > 0) == is_true) > 0.8


def test_the_chain_prior_favours_the_right_steps_of_the_lists_that_it_may_use():
    from tools.fitting.chains import Choice, Problem

    lists = [
        [Choice([{"one": 1.0}, {"other": 1.0}], [0, 0], [is_first, not is_first])] * 9
        for is_first in (True, False)
    ]
    problem = Problem(lists)
    for uses, winner in (([True, False], "one"), ([False, True], "other")):
        weights = dict(zip(problem.names, problem.fit(uses), strict=True))
        assert weights[winner] > 1 > -1 > min(weights.values())


def test_synthetic_languages_spell_their_gold_and_range_from_free_stems_to_bound_ones():
    from tools.fitting.synthetic import synthetic_list

    free = []
    for seed in range(12):
        counts, gold = synthetic_list(seed, 2000)
        assert len(counts) == 2000
        assert all("".join(morphs) == word and all(morphs) for word, [morphs] in gold.items())
        stems = ["".join(morphs[:-1]) for [morphs] in gold.values() if len(morphs) > 1]
        free.append(np.mean([stem in counts for stem in stems]))
    assert min(free) < 0.2 < 0.6 < max(free)
    assert synthetic_list(11, 2000) == (counts, gold)
    assert sum(synthetic_list(11, 2000, tokens=500)[0].values()) == 500


def test_a_set_with_no_held_out_referee_is_an_error():
    from tools.gold_folder import READY_MADE, held_out_referee

    english, polish, finnish = map(held_out_referee, ("eng-everyday", "pol", "fin-everyday"))
    assert (english.output == polish.output).all()
    assert (english.output != finnish.output).all()
    assert all(held_out_referee(code).output.any() for code in READY_MADE.values())
    assert (held_out_referee("ukr").output == english.output).all()
    with pytest.raises(LookupError, match="without the family of xyz"):
        held_out_referee("xyz")


def test_the_tool_fits_a_referee_that_carries_over_to_another_language(tmp_path, torch):
    for seed, name in enumerate(("one-everyday", "two-everyday")):
        language, folder = made_up_language(stems=60, seed=seed), tmp_path / "gold" / name
        folder.mkdir(parents=True)
        (folder / "words.txt").write_text("\n".join(language))
        rows = (f"{word}\t{' '.join(m for m, _ in morphs)}\n" for word, morphs in language.items())
        (folder / "gold.tsv").write_text("".join(rows))
    shutil.copytree(ROOT / "tools", tmp_path / "tools")  # it saves beside itself
    command = [sys.executable, "-m", "tools.fitting.referee", "gold", "-o", "w.npz", "--gold-only"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path)
    assert float(printed.stdout.split("| the referee | ")[1].split()[0]) > 90
    with np.load(tmp_path / "w.npz") as saved:
        assert "paradigms: best affinity" in Network(**saved).cut_names
