"""Against the PyPI package morfessor."""

import os
import pickle
import random

import morfessor
import pytest
from helpers import english_counts, error_of, run, tagged

import morfessor_cat as mc
from morfessor_cat.languages.word_lists import word_counts

WORDS = list(english_counts(3000))


@pytest.fixture(scope="module")
def theirs():
    random.seed(0)
    model = morfessor.BaselineModel(forcesplit_list=["-"], nosplit_re="qu")
    model.load_data([(1, word) for word in WORDS[:2000]])
    model.train_batch()
    return model


def agreement(ours, theirs):
    return min(
        sum(ours.segment(w) == theirs.viterbi_segment(w, smoothing)[0] for w in WORDS) / len(WORDS)
        for smoothing in (0, 1)
    )


@pytest.mark.parametrize("form", ["text", "text.gz", "pickle", "pickle 2", "reduced"])
def test_their_models_segment_here_as_there(form, theirs, tmp_path):
    path, io = tmp_path / form, morfessor.MorfessorIO(encoding="utf-8")
    model = pickle.loads(pickle.dumps(theirs))
    if form == "reduced":
        model.make_segment_only()
    if form.startswith("text"):
        io.write_segmentation_file(str(path), model.get_segmentations())
    elif form == "pickle 2":
        path.write_bytes(pickle.dumps(model, 2))
    else:
        io.write_binary_model_file(str(path), model)
    assert agreement(mc.load(path), theirs) >= 0.95


def test_their_model_of_an_indic_script_cuts_here_as_there(tmp_path):
    words, path = list(word_counts("hi", 1200)[0]), str(tmp_path / "hindi.txt")
    random.seed(0)
    model = morfessor.BaselineModel()
    model.load_data([(1, word) for word in words])
    model.train_batch()
    morfessor.MorfessorIO(encoding="utf-8").write_segmentation_file(path, model.get_segmentations())
    ours, cuts = mc.load(path), [model.viterbi_segment(word, 0)[0] for word in words]
    assert sum(not all(morph[0].isalpha() for morph in morphs) for morphs in cuts) > 200
    assert sum(ours.segment("".join(morphs)) == morphs for morphs in cuts) >= 0.99 * len(words)


def test_our_baseline_segments_there_as_here(tmp_path):
    ours = mc.train(english_counts(2000), "baseline")
    ours.save(tmp_path / "m")
    run("export", "-l", tmp_path / "m", "--format", "morfessor", "-o", tmp_path / "m.txt")
    theirs = morfessor.BaselineModel()
    theirs.load_segmentations(
        morfessor.MorfessorIO(encoding="utf-8").read_segmentation_file(str(tmp_path / "m.txt"))
    )
    assert agreement(ours, theirs) >= 0.95


@pytest.mark.parametrize("protocol", [0, 2, 5])
def test_any_other_pickle_is_refused_by_name_and_never_run(protocol, write, tmp_path):
    class MakesAFolder:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "made"),)

    assert f"{os.mkdir.__module__}.mkdir" in error_of(
        "segment", "-l", write(pickle.dumps(MakesAFolder(), protocol))
    )
    assert not (tmp_path / "made").exists()
    with pytest.raises(mc.MorfcatError, match="not one of a Morfessor"):
        mc.load(write(pickle.dumps({"a": 1})))


def test_flatcats_analyses_keep_their_tags(write, model_file, english):
    model = mc.load(
        write("# FlatCat\n2 un/PRE + do/STM + ing/SUF\n1 es/ZZZ + sent/STM\n1 tie/STM\n")
    )
    assert tagged(model, "undoing") == [("un", "PRE"), ("do", "STM"), ("ing", "SUF")]
    assert model.segment("essent") == ["es", "sent"]
    assert tagged(model, "untie") == [("un", "PRE"), ("tie", "STM")]
    back = mc.load(write(run("export", "-l", model_file, "--format", "flatcat").out))
    assert sum(tagged(back, word) == tagged(english(), word) for word in WORDS) > 0.97 * len(WORDS)


def test_their_baseline_goes_on_to_a_categories_model(theirs, tmp_path):
    (tmp_path / "theirs.bin").write_bytes(pickle.dumps(theirs))
    run("train", "-l", "theirs.bin", "--model", "cat-map", cwd=tmp_path)
    model = mc.load(tmp_path / "theirs.morfcat")
    assert (model.kind, tagged(model, "playing")) == ("cat-map", [("play", "STM"), ("ing", "SUF")])
