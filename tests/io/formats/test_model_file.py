import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import CORPORA, ROOT, english_counts, quickly

import morfessor_cat as mc
from morfessor_cat.settings import KINDS

FIXTURES = ROOT / "tests" / "fixtures"
WORDS = [*list(english_counts(9000))[::40], "well-zorped"]


def behaviour(model):
    return (
        [(model.parse(w), model.nbest(w, 2)) for w in WORDS],
        model.lexicon(),
        dict(model.settings),
    )


@pytest.mark.parametrize("kind", [*KINDS, "annotated"])
def test_a_model_survives_saving_and_pickling(kind, tmp_path):
    counts = english_counts(900)
    if kind == "annotated":
        model = mc.train(
            counts,
            annotations={w: [w[:-1], w[-1]] for w in WORDS[1:] if w[1:]}
            | {w: [w] for w in list(counts)[::20]},
        )
    else:
        model = mc.train(counts, kind, **quickly(kind))
    model.save(tmp_path / "a")
    loaded = mc.load(tmp_path / "a")
    assert behaviour(loaded) == behaviour(model) == behaviour(pickle.loads(pickle.dumps(model)))
    loaded.save(tmp_path / "b")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_model_is_immutable_and_thread_safe(each_model):
    with pytest.raises(AttributeError):
        each_model.kind = "other"
    text = " ".join(english_counts(9000))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(each_model.segment_text, [text] * 8)) == {each_model.segment_text(text)}


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_input_and_seed_give_the_same_bytes(kind):
    def trained(**options):
        return pickle.dumps(
            mc.train(CORPORA / "story.txt", kind, chains=True, **quickly(kind), **options)
        )

    assert trained(seed=1, jobs=1) == trained(seed=1, jobs=3) != trained(seed=2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data[:-9], "damaged"),
        (lambda data: data[:20], "damaged"),
        (lambda data: data[:99] + b"?" + data[100:], "damaged"),
        (lambda data: data[:8] + b"\x05" + data[9:], "version 5, newer"),
        (lambda data: b"Just some text.\n", "is not a model"),
        (lambda data: b"12 cats\n9 dogs\n", "is not a model"),
        (lambda data: b"\x89PNG\r\n\x1a\n\0\0", "is not a model"),
        (lambda data: b"", "is empty"),
    ],
)
def test_a_bad_file_says_what_it_is(change, message, model_file, write):
    with pytest.raises(mc.MorfcatError, match=message):
        mc.load(write(change(model_file.read_bytes())))


@pytest.mark.parametrize("name", json.loads((FIXTURES / "expected.json").read_text()))
def test_models_of_every_release_open_whole(name):
    """The fixtures are for good: add to them, and never regenerate them."""
    expected = json.loads((FIXTURES / "expected.json").read_text())[name]
    model = mc.load(FIXTURES / name)
    assert expected["settings"].items() <= json.loads(json.dumps(dict(model.settings))).items()
    assert len(model.lexicon()) == expected["morphs"]
    assert {word: str(model.parse(word)) for word in expected["trees"]} == expected["trees"]
    for word, morphemes in expected["morphemes"].items():
        assert " ".join(model.analyze(word).morphemes) == morphemes
    for word, key in expected.get("stems", {}).items():
        assert model.stemmer().stemWord(word) == key
    for word, key in expected.get("families", {}).items():
        assert model.family(word) == key


@pytest.mark.parametrize("name", json.loads((FIXTURES / "cuts.json").read_text("utf-8")))
def test_models_of_every_release_cut_known_and_new_words_as_they_did(name):
    model = mc.load(FIXTURES / name)
    for morphs in json.loads((FIXTURES / "cuts.json").read_text("utf-8"))[name].split():
        assert model.segment(morphs.replace("|", "")) == morphs.split("|")


@pytest.mark.parametrize("name", ["v1-cat-map", "v3-cat-map"])
def test_a_model_pickled_by_an_earlier_release_loads(name):
    model = pickle.loads((FIXTURES / f"{name}.pickle").read_bytes())
    assert behaviour(model) == behaviour(mc.load(FIXTURES / f"{name}.morfcat"))
