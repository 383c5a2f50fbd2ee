import pickle

import pytest

import morfessor_cat as mc


@pytest.mark.parametrize("counts", [{"a": 1}, {"cat": 2, "cats": 1}, {"42": 1}, {"\u0301": 1}])
def test_a_list_too_short_for_any_rule_leaves_words_alone(counts):
    model = pickle.loads(pickle.dumps(mc.train(counts, "baseline")))
    assert model.stemmer().stemWords(["Cats", "dogs", ""]) == ["cats", "dogs", ""]
