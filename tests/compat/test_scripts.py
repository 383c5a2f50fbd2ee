"""Scripts of the kinds that are public, each run with Morfessor and with `compat`."""

import math
import pickle
import random
from pathlib import Path

import morfessor
import pytest

from morfessor_cat import compat


def words():
    return Path("test.txt").read_text("utf-8").split()


def rounded(paths):
    return [(morphs, round(cost, 6)) for morphs, cost in paths]


def segment_a_text(module):
    model = module.MorfessorIO(encoding="UTF-8").read_binary_model_file("model.bin")
    return rounded(model.viterbi_segment(word, *more) for word in words() for more in ((), (0, 30)))


def make_a_pronunciation_lexicon(module):
    model = module.io.MorfessorIO("utf-8").read_any_model("model.segm")
    lexicon = dict(model.get_constructions())
    paths = (path for word in words() for path in model.viterbi_nbest(word, 3))
    return sorted(rounded(path for path in paths if all(morph in lexicon for morph in path[0])))


def look_up_or_decode(module):
    model, found = module.MorfessorIO().read_binary_model_file("model.bin"), []
    for word in words():
        try:
            found.append(model.segment(word))
        except KeyError:
            found.append(round(model.forward_logprob(word), 6))
    return found, model.tokens, model.types, sorted(model.get_compounds())


def convert_a_model(module):
    io, model = module.MorfessorIO("utf-8"), module.baseline.BaselineModel()
    model.load_segmentations(io.read_segmentation_file("model.segm"))
    io.write_segmentation_file("out.gz", model.get_segmentations())
    io.write_lexicon_file("lexicon", model.get_constructions())
    rows = list(io.read_segmentation_file("out.gz"))
    return rows, Path("lexicon").read_bytes(), round(model.get_cost())


def read_and_dampen(module):
    io, model = module.MorfessorIO("utf-8", lowercase=True), module.BaselineModel()
    data = [*io.read_corpus_files(["train.txt"]), *io.read_corpus_list_file("list.txt")]
    model.load_data(data, 2, count_modifier=lambda count: round(math.log(count + 1, 2)))
    return data, list(model.get_segmentations()), io.read_annotations_file("gold.txt")


def segment_phones(module):
    model = module.MorfessorIO().read_binary_model_file("phones.bin")
    return rounded(model.viterbi_segment(tuple(f"{c}1" for c in word)) for word in words())


@pytest.mark.parametrize(
    "script",
    [
        segment_a_text,
        make_a_pronunciation_lexicon,
        look_up_or_decode,
        convert_a_model,
        read_and_dampen,
        segment_phones,
    ],
)
def test_a_script_gets_what_morfessor_gives_it(script):
    assert script(compat) == script(morfessor)


def test_training_finds_as_cheap_a_model_as_theirs():
    compat.utils.show_progress_bar = False
    costs = []
    for module in (morfessor, compat):
        random.seed(0)
        model = module.BaselineModel(forcesplit_list=["-"], corpusweight=0.7)
        model.load_data(module.MorfessorIO("utf-8").read_corpus_file("test.txt"))
        costs.append(model.train_batch()[1])
    assert costs[1] < 1.01 * costs[0]
    again = pickle.loads(pickle.dumps(model))
    assert again.viterbi_segment("unwalked") == model.viterbi_segment("unwalked")


def test_a_missing_model_is_an_os_error_and_an_untrained_one_says_so():
    with pytest.raises(FileNotFoundError):
        compat.MorfessorIO().read_binary_model_file("absent.bin")
    with pytest.raises(compat.MorfessorException, match="Train it"):
        compat.BaselineModel().viterbi_segment("word")
