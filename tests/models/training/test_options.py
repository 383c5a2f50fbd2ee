"""Each option on each kind of model: it moves the cuts, or says that it does not."""

import functools

import pytest
from helpers import english_counts

import morfessor_cat as mc

COUNTS = dict(list(english_counts(1500).items())[300:])
WORDS = list(COUNTS)
KINDS = {
    "baseline": {"model": "baseline"},
    "baseline-length": {"model": "baseline-length"},
    "cat-ml": {"model": "cat-ml"},
    "paper": {"refine": False},
    "default": {},
    "adaptor": {"model": "adaptor", "sweeps": 2},
    "grammar": {"model": "adaptor", "sweeps": 2, "grammar": "PrStSu"},
}
OPTIONS = {
    "corpus_weight": 0.3,
    "perplexity_threshold": 900,
    "length_threshold": 7,
    "dampening": "none",
    "development": {word: [word] for word in WORDS[::30]},
    "num_morph_types": 700,
    "cut_threshold": 0.9,
    "refine": False,
}
# Moves the cuts; moves them and says that it is the paper's model; has no effect and says so; is
# refused; is as asked already. One column an option.
TABLE = {
    "baseline": "moves refused refused moves moves moves refused idle",
    "baseline-length": "moves refused refused moves moves moves refused idle",
    "cat-ml": "moves moves moves moves moves moves refused idle",
    "paper": "moves moves moves moves moves moves refused same",
    "default": "paper paper paper paper paper paper moves moves",
    "adaptor": "paper paper paper refused paper paper moves moves",
    "grammar": "idle idle idle refused moves moves moves same",
}
# No weight or threshold gives these kinds 700 morphs on so short a list. They come this close.
MISSES = {"cat-ml": 80, "adaptor": 250, "grammar": 390}


def cuts_of(model):
    return [model.segment(word) for word in WORDS]


@functools.cache
def plain(kind, **options):
    return mc.train(COUNTS, jobs=1, **KINDS[kind] | options)


@pytest.mark.parametrize("option", OPTIONS)
@pytest.mark.parametrize("kind", KINDS)
def test_an_option_does_what_it_says(kind, option, caplog):
    outcome = dict(zip(OPTIONS, TABLE[kind].split(), strict=True))[option]
    options = KINDS[kind] | {option: OPTIONS[option]}
    if outcome == "refused":
        with pytest.raises(mc.MorfcatError, match=r"threshold|dampening"):
            mc.train(COUNTS, **options)
        return
    before = plain(kind, refine=False) if outcome == "paper" else plain(kind)
    caplog.clear()
    model = mc.train(COUNTS, jobs=1, **options)
    assert (cuts_of(model) != cuts_of(before)) == (outcome in ("moves", "paper"))
    assert ("has no effect" in caplog.text) == (outcome == "idle")
    assert ("the paper's model" in caplog.text) == (outcome == "paper")
    is_refined = kind in ("default", "adaptor") and option == "cut_threshold"
    assert model.settings.get("refine", False) == is_refined
    if option == "num_morph_types":
        size = len({morph for morphs in cuts_of(model) for morph in morphs})
        assert abs(size - 700) <= MISSES.get(kind, 70)
        assert (f"reached {size}. This model cannot" in caplog.text) == (kind in MISSES)


def test_an_option_of_the_paper_s_search_gives_the_same_model_as_no_refine():
    assert cuts_of(mc.train(COUNTS, corpus_weight=1.0)) == cuts_of(plain("paper"))
    assert mc.train(COUNTS, corpus_weight=1.0, refine=True).settings["refine"]


@pytest.mark.parametrize("kind", ["baseline", "paper", "default"])
def test_going_on_from_a_model_keeps_whether_it_was_refined(kind):
    more = mc.train({"zorped": 5}, "cat-map", start=plain(kind))
    assert more.settings["refine"] == (kind == "default")


@pytest.mark.parametrize("kind", ["paper", "default", "grammar"])
def test_the_cut_threshold_holds_under_annotations(kind):
    annotations = {word: plain("default").segment(word) for word in WORDS[::60]}
    coarse = mc.train(start=plain(kind), annotations=annotations, cut_threshold=0.95)
    fine = mc.train(start=coarse, cut_threshold=0.05)
    assert [model.settings["cut_threshold"] for model in (coarse, fine)] == [0.95, 0.05]
    assert sum(map(len, cuts_of(coarse))) < 0.85 * sum(map(len, cuts_of(fine)))
    assert all(fine.segment(word) == morphs for word, morphs in annotations.items())
