"""Text without spaces, in a made-up language with Thai letters."""

import base64
import json
import pickle
import random
from itertools import accumulate, pairwise

import pytest
from helpers import ROOT, made_up_stems
from in_process import run

import morfessor_cat as mc
from morfessor_cat.core.text import runs

THAI = str.maketrans("bdgklmnprstvaeiou", "บดกคลมนปรสตวา\u0e34\u0e35\u0e38ะ")
WORDS = [stem.translate(THAI) for stem in made_up_stems(60)]


def words(count, seed=1, among=WORDS):
    return random.Random(seed).choices(among, k=count)


def share_found(wanted, morphs):
    wanted, found = (set(pairwise(accumulate(map(len, m), initial=0))) for m in (wanted, morphs))
    return len(wanted & found) / len(wanted)


@pytest.fixture(scope="module")
def thai():
    """It has seen one run of 9,000 letters, and nothing else."""
    return mc.train(["".join(words(1500, seed=0))], "baseline")


def test_a_model_learns_from_a_long_run_and_cuts_another(thai):
    wanted = words(600)
    morphs = pickle.loads(pickle.dumps(thai)).segment(text := "".join(wanted))
    assert "".join(morphs) == text and share_found(wanted, morphs) > 0.9
    assert thai.segment_text(f"({text}) 12") == f"({'@@ '.join(morphs)}) 12"


def test_the_default_model_learns_from_runs_that_are_too_long_for_its_sampler():
    lines = ["".join(words(15, seed)) for seed in range(50)]
    model, wanted = mc.train(dict.fromkeys(lines, 1) | {"".join(words(99, 99)): 1}), words(200)
    assert share_found(wanted, model.segment("".join(wanted))) > 0.8


def test_any_script_may_lack_spaces():
    stems = made_up_stems(60)
    model = mc.train(["".join(words(50, seed, stems)) for seed in range(30)], "baseline")
    wanted = words(200, 99, stems)
    assert share_found(wanted, model.segment("".join(wanted))) > 0.9


def test_a_list_of_words_is_not_divided_and_still_cuts_runs():
    counts = dict.fromkeys([*WORDS, long := "".join(WORDS[:6])], 1)
    model = mc.train(counts, "baseline")
    assert set(model._learned.words.spellings) == {*WORDS, long}
    assert len(model.segment("".join(words(100)))) > 50


def test_junk_stays_whole_and_so_does_any_long_token_of_a_spaced_language(thai, english):
    junk = base64.b32encode(random.Random(0).randbytes(500)).decode()
    for token in junk, "walked" * 100, "http://a.org/" + "".join(words(100)):
        assert thai.segment(token) == english().segment(token) == [token]


def test_an_older_model_leaves_long_runs_whole():
    model = mc.load(ROOT / "tests" / "fixtures" / "v3-cat-map.morfcat")
    assert model.segment(text := "".join(words(100))) == [text]


@pytest.mark.parametrize("odd", ["", "7" * 300, "\u0e48" * 300, "-" * 70, "ﬃ" * 70, "\u00ad" * 70])
def test_every_view_of_a_long_run_has_the_same_morphs(thai, odd):
    text = "".join(words(60)) + odd + "".join(words(60, 2))
    morphs = thai.segment(text)
    assert "".join(morphs) == text and len(morphs) > 100
    assert [leaf.text for leaf in thai.parse(text).leaves()] == morphs
    options = thai.nbest(text, 3)
    assert options[0][0] == morphs and len({tuple(option) for option, _ in options}) == 3
    assert {"".join(option) for option, _ in options} == {"".join(thai.sample(text, 1))} == {text}


def test_the_commands_cut_a_token_of_any_size(thai, tmp_path, monkeypatch):
    thai.save(model := tmp_path / "thai.morfcat")
    text = "".join(wanted := words(1000))
    record = json.loads(run("segment", "-l", model, "--format", "jsonl", stdin=text).out)
    assert record["morphs"] == thai.segment(text)
    assert len(record["categories"]) == len(record["morphs"])
    monkeypatch.setattr(runs, "MAX_TOKEN_BYTES", 4000)
    cut = run("segment", "-l", model, stdin=text).out
    assert cut.replace("@@ ", "") == text and share_found(wanted, cut.split("@@ ")) > 0.9


def test_overlong_tokens_are_divided_alike_however_they_arrive(monkeypatch):
    monkeypatch.setattr(runs, "MAX_TOKEN_BYTES", 100)
    data = f"a {''.join(words(50))} b".encode()

    def tokens(size):
        chunks = (data[at : at + size] for at in range(0, len(data), size))
        return [token.decode() for block in runs.blocks_of_runs(chunks) for token in block.split()]

    assert tokens(1) == tokens(77) == tokens(9999)
    assert max(map(len, tokens(1))) == 33 and "".join(tokens(1)) == data.decode().replace(" ", "")
