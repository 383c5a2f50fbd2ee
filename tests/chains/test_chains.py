import json
import random
from itertools import product

import numpy as np
import pytest
from helpers import error_of, made_up_stems, run
from scipy import optimize, sparse

import morfessor_cat as mc
from morfessor_cat.chains import forest
from morfessor_cat.chains.alternations import suffix_allomorphs
from morfessor_cat.chains.contrastive import Contrasts, neighbours
from morfessor_cat.chains.selection import select_words
from morfessor_cat.settings import CHAIN_PRESETS
from morfessor_cat.text.wordlist import WordList


@pytest.fixture(scope="module")
def derivations():
    """A made-up language: each word with its type of step and its parent."""
    generator, steps = random.Random(0), {}
    stems = made_up_stems(400)
    for number, stem in enumerate(stems):
        kind = ("suffix", "repeat", "delete", "modify")[number % 4]
        last = generator.choice("bdgkmn")
        root, shown = {
            "suffix": (stem, stem),
            "repeat": (stem + "u" + last, stem + "u" + last * 2),
            "delete": (stem + "e", stem),
            "modify": (stem + "y", stem + "j"),
        }[kind]
        steps[root] = "stop", None
        steps[root + "wa"] = "suffix", root
        for suffix in generator.sample(["oqo", "ifh", "acz"], 2):
            steps[shown + suffix] = kind, root
        if generator.random() < 0.5:
            steps["zu" + root] = "prefix", root
    for _ in range(150):
        modifier, head = generator.sample(stems[::4], 2)
        steps[modifier + head] = "compound", head
    return steps


@pytest.fixture(scope="module")
def base(derivations):
    return mc.train(
        {word: 50 if kind == "stop" else 5 for word, (kind, _) in derivations.items()},
        "adaptor",
        sweeps=30,
    )


def test_each_of_the_six_transformations_is_recovered(base, derivations):
    model = mc.train(start=base, chains="analyses")
    for kind in ("suffix", "prefix", "repeat", "delete", "modify", "compound"):
        steps = [
            model.analyze(word).chain[0] for word in derivations if derivations[word][0] == kind
        ]
        assert np.mean([(s.type, s.parent) == derivations[s.word] for s in steps]) > 0.9, kind
    root = next(word for word in derivations if word.endswith("y"))
    unseen = model.analyze(f"Zu{root[:-1]}joqo")
    assert unseen.morphemes == ("zu+", root, "+oqo")
    assert (unseen.segments, unseen.root) == (("Zu", root[:-1] + "j", "oqo"), root[:-1] + "j")
    assert unseen.underlying_root == root


@pytest.mark.parametrize("preset", CHAIN_PRESETS)
def test_each_preset_finds_the_families_and_is_saved_whole(preset, base, derivations, tmp_path):
    model = mc.train(start=base, chains=preset)
    words = [word for word, (kind, _) in derivations.items() if kind not in ("prefix", "compound")]
    roots = [{derivations[word][1] or word for word in family} for family in model.families(words)]
    assert sum(len(root) == 1 for root in roots) > 0.95 * len(roots)
    assert len(roots) < 1.15 * 400
    model.save(tmp_path / "m")
    loaded = mc.load(tmp_path / "m")
    assert all(loaded.analyze(word) == model.analyze(word) for word in words[::9])


def test_the_gradient_equals_finite_differences():
    generator = np.random.default_rng(0)
    features = sparse.csr_matrix(generator.normal(size=(40, 7)) * (generator.random((40, 7)) < 0.4))
    contrasts = Contrasts(
        features, generator.normal(size=40), np.arange(40) // 8, np.arange(40) % 8 < 3
    )
    weights = generator.normal(size=7)
    value, gradient = contrasts.loss(weights)
    by_word = np.exp(contrasts.scores(weights)).reshape(5, 8)
    assert value == pytest.approx(
        weights @ weights - np.log(by_word[:, :3].sum(1) / by_word.sum(1)).sum()
    )
    assert gradient == pytest.approx(
        optimize.approx_fprime(weights, lambda w: contrasts.loss(w)[0]), abs=1e-4
    )
    assert {"walkign", "awlkign"} <= set(neighbours("walking"))


@pytest.mark.parametrize("seed", range(8))
def test_the_integer_program_equals_brute_force(seed):
    generator = np.random.default_rng(seed)
    words, costs = np.repeat(np.arange(5), 4), generator.uniform(0, 3, 20)
    affixes = np.where(np.arange(20) % 4, generator.integers(-1, 4, 20), -1)

    def total(edges):
        return costs[list(edges)].sum() + 0.8 * len(set(affixes[list(edges)]) - {-1})

    best = forest.best_forest(costs, words, affixes, 0.8)
    assert best.is_optimal
    assert words[best.edges].tolist() == [0, 1, 2, 3, 4]
    assert total(best.edges) == pytest.approx(
        min(map(total, product(*np.arange(20).reshape(5, 4))))
    )


def test_a_solver_out_of_time_says_so_and_still_gives_a_forest(base, monkeypatch, caplog):
    solve = forest.best_forest
    monkeypatch.setattr(forest, "best_forest", lambda *arguments: solve(*arguments, seconds=1e-9))
    model = mc.train(start=base, chains="forest")
    assert "keeping the best forest" in caplog.text
    assert model.analyze(made_up_stems(400)[0] + "wa").morphemes[-1] == "+wa"


def test_suffixes_under_vowel_harmony_get_one_name():
    back, front = made_up_stems(30, 1), made_up_stems(20, 2)
    suffixes = [consonant + "a" for consonant in "bdgklmnprs"]
    divisions = [*product(back, suffixes), *product(front, (s.replace("a", "ä") for s in suffixes))]
    assert suffix_allomorphs(divisions) == {f"+{s[0]}ä": f"+{s}" for s in suffixes}


def test_data_selection_keeps_the_rare_words_that_relate_to_common_ones():
    stems = made_up_stems(11_000)
    counts = {stem + ending: 2 + n for n, stem in enumerate(stems) for ending in ("", "ing")}
    counts[stems[-1]] = counts["qqqq"] = 1
    words = WordList.from_counts(counts)
    kept = select_words(words, None)
    assert [word for word, keep in zip(words.spellings, kept, strict=True) if not keep] == ["qqqq"]


def test_the_commands_formats(chain_model, model_file, tmp_path):
    chain_model.save(path := tmp_path / "m")

    def output(name, words="Stopped"):
        return run("analyze", "-l", path, "--format", name, stdin=words).out

    assert (
        output("morphemes", "making\nhigher-cost")
        == "making\tmake +ing\nhigher-cost\thigh +er cost\n"
    )
    assert (output("segments", "Making"), output("root", "Making")) == (
        "Making\tMak ing\n",
        "Making\tMak\n",
    )
    assert output("chain", "making").startswith("making\tmaking (delete +ing, ")
    record = json.loads(output("jsonl", "Making"))
    assert (record["root"], record["underlying_root"], record["chain"][0]["parent"]) == (
        "Mak",
        "make",
        "make",
    )
    assert output("families", "make walked making walk") == "make making\nwalked walk\n"
    assert "--chains" in error_of("analyze", "-l", model_file)


def test_without_vectors_it_says_so(write, tmp_path):
    assert (
        "without word vectors" in run("train", "--chains", write("cat\ncats\n"), cwd=tmp_path).err
    )
