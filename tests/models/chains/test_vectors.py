import gzip
import random

import numpy as np
import pytest
from helpers import made_up_stems

import morfessor_cat as mc
from morfessor_cat.core.text.spelling import Spelling
from morfessor_cat.io.files.reader import AUTOMATIC
from morfessor_cat.io.formats.vectors import read_vectors
from morfessor_cat.progress import SILENT

VECTORS = {"Cat": [0.5, -1, 2], "cat": [9, 9, 9], "dog": [1, 0, 0.25], "pöllö": [3, 2, 1]}
GLOVE = "".join(f"{word} {' '.join(map(str, values))}\n" for word, values in VECTORS.items())


def binary(end):
    return b"4 3\n" + b"".join(
        w.encode() + b" " + np.float32(v).tobytes() + end for w, v in VECTORS.items()
    )


def read(path):
    return read_vectors(path, {"cat", "pöllö", "absent"}, Spelling(), AUTOMATIC, SILENT)


@pytest.mark.parametrize(
    "content",
    [
        GLOVE,
        "4 3\n" + GLOVE.replace("\n", " \r\n"),
        GLOVE + ". . . 1 2 3\n",
        GLOVE.encode("utf-16"),
        binary(b"\n"),
        gzip.compress(binary(b"")),
    ],
    ids=range(6),
)
def test_each_format_gives_the_needed_words_alone(content, write):
    assert {w: v.tolist() for w, v in read(write(content)).items()} == {
        "cat": [0.5, -1, 2],
        "pöllö": [3, 2, 1],
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (binary(b"\n")[:-6], "truncated"),
        (GLOVE + "x 1\n", "line 5"),
        ("cat 1 nan\n", "finite"),
        ("x 1 2\n", "none of"),
    ],
)
def test_a_bad_file_is_explained(content, message, write):
    with pytest.raises(mc.MorfcatError, match=message):
        read(write(content))


def test_given_vectors_weigh_in_and_travel_in_the_model(language, write, tmp_path):
    generator = np.random.default_rng(0)
    meanings = {stem: generator.normal(size=120) for stem in made_up_stems(200)}
    stem_of = {
        word: next(m for m, tag in morphs if tag == "STM") for word, morphs in language.items()
    }
    path = write(
        "".join(f"{w} {' '.join(map(str, meanings[s].round(3)))}\n" for w, s in stem_of.items())
    )
    model = mc.train(dict.fromkeys(language, 1), chains="original", vectors=path)
    assert model._learned.chains.weights["cosine"] > 1
    model.save(tmp_path / "m")
    path.unlink()
    assert mc.load(tmp_path / "m").analyze("bakidiq") == model.analyze("bakidiq")


def test_random_vectors_get_no_weight(language, write):
    """Having a vector at all must not tell a word from its neighbours."""
    rows = np.random.default_rng(0).normal(size=(len(language), 50)).round(3)
    lines = (
        f"{word} {' '.join(map(str, row))}\n" for word, row in zip(language, rows, strict=True)
    )
    model = mc.train(dict.fromkeys(language, 1), chains=True, vectors=write("".join(lines)))
    assert abs(model._learned.chains.weights.get("cosine", 0)) < 0.5


def test_running_text_gives_vectors_that_know_its_topics():
    generator, stems = random.Random(0), made_up_stems(300)
    lines = (" ".join(generator.choices(stems[n % 10 :: 10], k=60)) for n in range(2000))
    learned = mc.train(lines, chains=True)._learned
    vectors = learned.chains.vectors.by_word(learned.words)
    assert vectors[stems[0]] @ vectors[stems[10]] > vectors[stems[0]] @ vectors[stems[1]] + 0.3
