import json
import random
from dataclasses import replace
from itertools import accumulate, product

import numpy as np
import pytest
from helpers import ROOT, english_counts, error_of, made_up_stems, run

import morfessor_cat as mc
from morfessor_cat.models.chains import forest
from morfessor_cat.models.chains.layer import shipped_weights
from morfessor_cat.settings import CHAIN_PRESETS


def with_layer(model, layer):
    return mc.Model(replace(model._learned, chains=layer))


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
    return mc.train({word: 50 if kind == "stop" else 5 for word, (kind, _) in derivations.items()})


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


def test_a_solver_out_of_time_says_so_and_still_gives_a_forest(base, monkeypatch, caplog):
    solve = forest.best_forest
    monkeypatch.setattr(
        forest, "best_forest", lambda *given: solve(*given)._replace(is_optimal=False)
    )
    model = mc.train(start=base, chains="forest")
    assert "keeping the best forest" in caplog.text
    assert model.analyze(made_up_stems(400)[0] + "wa").morphemes[-1] == "+wa"
    # It pays for its changes of spelling as for affixes, and takes no step that it did not pay for.
    assert {"suffix wa", "change e>", "change y>j"} <= model._learned.chains.kept
    poorer = replace(model._learned.chains, kept=model._learned.chains.kept - {"change y>j"})
    word = made_up_stems(400)[3] + "joqo"
    assert model.analyze(word).chain[0].type == "modify"
    assert with_layer(model, poorer).analyze(word).chain[0].type != "modify"


def test_learned_weights_mend_what_the_model_underneath_misses(chain_model):
    layer = chain_model._learned.chains

    def without_stem_keys(weights):  # which alone would find these parents
        weights = {name: x for name, x in weights.items() if "stem key" not in name}
        return with_layer(chain_model, replace(layer, weights=weights))

    learned, unlearned = map(without_stem_keys, (layer.weights, shipped_weights().prior))
    known = english_counts(6000)
    parents = {
        stem.removesuffix("e") + suffix: stem
        for stem, suffix in product(known, ("ing", "ed"))
        if len(stem) > 3 and stem + "s" in known and stem.removesuffix("e") + suffix in known
    }

    def errors(model):
        return sum(model.analyze(word).chain[0].parent != stem for word, stem in parents.items())

    assert errors(learned) < min(0.05 * len(parents), errors(unlearned) / 2)


@pytest.mark.parametrize(
    ("word", "morphemes", "family"),
    [
        ("companies", "company +s", "company"),
        ("studies", "study +s", "study"),
        ("writing", "write +ing", "write"),
        ("Stopped", "stop +ed", "stop"),
        ("makes", "make +s", "make"),
        ("way", "way", "way"),
        ("sorry", "sorry", "sorry"),
        ("well-wanted", "well want +ed", "well-want"),
    ],
)
def test_everyday_words(word, morphemes, family, chain_model):
    assert " ".join(chain_model.analyze(word).morphemes) == morphemes
    assert chain_model.family(word) == family


def test_every_word_has_a_stem(chain_model):
    for word in list(english_counts(6000))[::5]:
        morphemes = chain_model.analyze(word).morphemes
        assert any(name.strip("+") == name for name in morphemes), word
        assert not morphemes[0].startswith("+"), word


def test_a_common_suffix_that_opens_a_compound_is_a_stem_there(chain_model):
    layer = chain_model._learned.chains
    suffixes = layer.suffixes._replace(in_lexicon={"work": 1000, "s": 1000})
    layer = replace(layer, suffixes=suffixes)
    assert with_layer(chain_model, layer).analyze("work-force").morphemes == ("work", "force")


@pytest.fixture(scope="module")
def layered(shipped):
    return mc.train(start=shipped, chains=True)


def test_short_stems_join_their_inflections(layered):
    forms = {"boxes": "box", "classes": "class", "heroes": "hero", "lies": "lie", "used": "use"}
    forms |= {"died": "die", "goes": "go"}
    assert {word: layered.family(word) for word in forms} == forms
    assert [layered.analyze(word).morphemes for word in ("died", "going", "acidified")] == [
        ("die", "+ed"),
        ("go", "+ing"),
        ("acid", "+ify", "+ed"),
    ]


def test_a_very_common_form_of_a_two_letter_stem_is_analysed(layered):
    assert layered.analyze("goes").morphemes == ("go", "+s")


def test_a_chain_keeps_the_cuts_that_the_model_is_sure_of(layered):
    segmenter, checked = layered._segmenter, 0
    for word in filter(str.isalpha, list(english_counts(20_000))[::20]):
        shares = segmenter.cut_probabilities(segmenter.speller.read(word))
        made = set(accumulate(map(len, layered.analyze(word).segments[:-1])))
        for at in (at for at, share in enumerate(shares, 1) if share >= 0.9):
            assert made & {at - 1, at, at + 1}, word
            checked += 1
    assert checked > 300


def test_a_chain_follows_an_annotation_but_may_undo_its_spelling(chain_model):
    given = ["butter fly", "wanted", "m other", "stop ping"]
    annotations = {text.replace(" ", ""): text.split() for text in given}
    model = mc.train(start=chain_model, annotations=annotations)
    found = [" ".join(model.analyze(word).segments) for word in annotations]
    assert found[:3] == given[:3]
    assert model.analyze("stopping").morphemes == ("stop", "+ing")


def test_a_family_holds_whole_stem_keys_and_derived_words_but_no_look_alikes(layered):
    families, stem = {}, layered.stemmer().stemWord
    for word in english_counts(9000):
        assert families.setdefault(stem(word), layered.family(word)) == layered.family(word)
    for pair in (
        "govern government",
        "quick quickly",
        "dark darkness",
        "run running",
        "trandify trandified",
    ):
        assert len(layered.families(pair.split())) == 1, pair
    for pair in ("moth mother", "sum summer", "corn corner", "way highway", "happy unhappy"):
        assert len(layered.families(pair.split())) == 2, pair


@pytest.mark.parametrize("name", ["v1-analyses", "v1-forest", "v2-analyses", "v2-forest"])
def test_an_old_layer_gets_families_which_saving_fixes(name, tmp_path):
    old = mc.load(ROOT / "tests" / "fixtures" / f"{name}.morfcat")
    assert old.families(["years", "working", "year", "work"]) == [
        ["years", "year"],
        ["working", "work"],
    ]
    old.save(tmp_path / "m")
    saved = mc.load(tmp_path / "m")
    assert saved._learned.chains.families.keys.tolist() == old._learned.family_table.keys.tolist()
    assert all(saved.analyze(w).morphemes == old.analyze(w).morphemes for w in english_counts(100))


def test_a_key_does_not_depend_on_what_was_asked_before(chain_model):
    words = list(english_counts(8000))[::20]
    one, other = (mc.Model(chain_model._learned) for _ in range(2))
    assert [one.family(w) for w in words] == [other.family(w) for w in reversed(words)][::-1]


@pytest.mark.parametrize(
    "forms",
    [
        "blorfant blorfants blorfanted blorfanting",
        "glompade glompades glompaded glompading",
        "trandify trandifies trandified",
    ],
)
def test_unseen_relatives_share_a_key(forms, chain_model):
    assert len(chain_model.families(forms.split())) == 1


def test_nosplit_holds_in_analyses(derivations):
    model = mc.train(dict.fromkeys(list(derivations)[:600], 1), nosplit_re=".w", chains=True)
    assert not any("wa" in model.analyze(stem + "wa").segments for stem in made_up_stems(40))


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
    assert output("underlying-root", "Making") == output("family", "Making") == "Making\tmake\n"
    assert output("families", "make walked making walk") == "make making\nwalked walk\n"
    assert "--chains" in error_of("analyze", "-l", model_file)
    (words := tmp_path / "words").write_text("making")
    error_of("analyze", "-l", path, words, "-o", words, status=2)
    assert words.read_text() == "making"


def test_without_vectors_it_says_so(write, tmp_path):
    assert (
        "without word vectors" in run("train", "--chains", write("cat\ncats\n"), cwd=tmp_path).err
    )
