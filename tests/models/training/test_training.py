import pytest
from helpers import english_counts, made_up_language, quickly, tagged

import morfessor_cat as mc
from morfessor_cat.settings import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_training_goes_on_from_a_model(kind, language):
    first = mc.train(dict.fromkeys(language, 1), kind, keep_case=True, **quickly(kind))
    more = {word.replace("iq", "ñø"): 1 for word in made_up_language(seed=5)}
    second = mc.train(more, start=first)
    assert (second.kind, second.settings["keep_case"]) == (kind, True)
    assert set(second._learned.words.spellings) == {*language, *more}
    assert [second.segment("bakid" + suffix) for suffix in ("iq", "ñø")] == [
        ["bakid", "iq"],
        ["bakid", "ñø"],
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_annotated_words_come_out_as_given_and_teach_the_rest(kind, language, tmp_path):
    def finer(word):  # a convention that no unsupervised model could know
        return " ".join(morph for morph, _ in language[word]).replace("ohy", "oh y").split()

    annotations = {word: finer(word) for word in list(language)[::6]} | {"o-dd": ["o-d", "d"]}
    mc.train(dict.fromkeys(language, 1), kind, annotations=annotations, **quickly(kind)).save(
        tmp_path / "m"
    )
    model = mc.load(tmp_path / "m")
    assert all(model.segment(word) == morphs for word, morphs in annotations.items())
    assert sum(model.segment(word) == finer(word) for word in language) > 0.97 * len(language)
    assert model.segment_text("Zudrofalohy O-dd") == "Zu@@ drofal@@ oh@@ y O-d@@ d"
    assert [category for _, category in tagged(model, "zubakidiq")] == ["PRE", "STM", "SUF"]
    assert model.nbest("bakidohy", 3)[0][0] == ["bakid", "oh", "y"]


@pytest.mark.parametrize("kind", ["baseline", "cat-map", "adaptor"])
def test_a_development_set_moves_the_granularity(kind, english):
    words = list(english_counts(6000))[::20]

    def cuts(development):
        model = mc.train(start=english(kind), development=development)
        return sum(len(model.segment(word)) for word in words)

    assert cuts({word: [word] for word in words}) < 0.9 * cuts({word: list(word) for word in words})


def test_rare_words_can_be_dropped():
    assert mc.train({"Cat": 1, "cat": 1, "dog": 1}, min_count=2)._learned.words.spellings == ["cat"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "words", [["a"], ["aaaaaaaa"], ["-"], ["ab", "b" * 200], ["猫", "犬"]], ids=len
)
def test_the_smallest_inputs_train(kind, words):
    model = mc.train(dict.fromkeys(words, 3), kind, chains="forest", **quickly(kind))
    for word in [*words, "other"]:
        assert "".join(model.segment(word)) == "".join(model.analyze(word).segments) == word


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ({}, {}, "no words"),
        ({"a": -1}, {}, "whole count"),
        ({"a": "x"}, {}, "whole count"),
        ([b"bytes"], {}, "must be str"),
        (7, {}, "cannot learn from int"),
        (None, {}, "nothing to learn from"),
        (["a b"], {"model": "bpe"}, "use one of baseline"),
        (["a b"], {"colour": 1}, "no setting colour"),
        (["a b"], {"annotations": {"cats": ["dog", "s"]}}, "spell 'cats'"),
    ],
)
def test_bad_arguments_are_named(source, options, message):
    with pytest.raises(mc.MorfcatError, match=message):
        mc.train(source, **options)
