"""What annotated words teach about the others."""

from itertools import pairwise

import numpy as np
import pytest
from helpers import all_cuts

import morfessor_cat as mc
from morfessor_cat.core.decoding.lattice import Candidates
from morfessor_cat.core.native.strings import Strings
from morfessor_cat.models.referee.regression import Design, Group, Measure, fit


def test_the_fit_is_at_the_optimum_over_every_segmentation():
    random = np.random.default_rng(0)
    morphs = Candidates(Strings(np.zeros(5, np.int32), np.array([0, 5])), np.ones(5))
    spans = list(zip(morphs.starts.tolist(), morphs.ends.tolist(), strict=True))
    paths = {cuts: [spans.index(span) for span in pairwise((0, *cuts, 5))] for cuts in all_cuts(5)}
    gaps, whole = (
        Design([Measure(random.normal(size=n), 1, 0.5), Group(np.arange(n) % 3, 2)], np.arange(n))
        for n in (5, len(spans))
    )
    is_right = np.isin(np.arange(len(spans)), paths[2, 3])

    def loss(weights):
        scores = gaps.scores(weights[:4])[morphs.starts] + whole.scores(weights[4:])
        totals = [scores[path].sum() for path in paths.values()]
        return np.logaddexp.reduce(totals) - scores[is_right].sum() + 2 * weights @ weights

    weights = np.concatenate(fit(morphs, is_right, gaps, whole, 0.5))
    assert all(loss(weights + step) > loss(weights) for step in [*np.eye(8) / 20, *-np.eye(8) / 20])


@pytest.fixture(scope="module")
def finer(language):
    return {
        word: " ".join(morph for morph, _ in tagged).replace("ohy", "oh y").split()
        for word, tagged in language.items()
    }


def test_teaching_a_taught_model_starts_from_the_untaught_one(small_model, finer):
    words = list(finer)[::30]
    mistaken = mc.train(start=small_model, annotations={w: [w[0], w[1:]] for w in words})
    right = {word: finer[word] for word in words}
    once, again = (mc.train(start=model, annotations=right) for model in (small_model, mistaken))
    assert all(once.segment(word) == again.segment(word) for word in [*finer, "zudrofalohy"])


def test_words_outside_the_list_teach_too(small_model, finer):
    stems = [word for word, morphs in finer.items() if len(morphs) == 1][:20]
    given = {f"{stem}kaohy": [f"{stem}ka", "oh", "y"] for stem in stems}
    model = mc.train(start=small_model, annotations=given)
    listed = [word for word in finer if word.endswith("ohy")]
    assert np.mean([model.segment(word)[-2:] == ["oh", "y"] for word in listed]) > 0.95


def test_a_word_or_two_do_not_upset_a_good_model(english):
    model = english()
    words = model._learned.words.spellings[::5]
    for given in ({"walked": ["walk", "ed"]}, {"things": ["things"], "about": ["a", "bout"]}):
        taught = mc.train(start=model, annotations=given)
        assert np.mean([taught.segment(word) == model.segment(word) for word in words]) > 0.97


def test_a_stem_that_the_user_gives_counts_wherever_it_recurs(small_model, language):
    forms = {}
    for word, tagged in language.items():
        morphs = [morph for morph, _ in tagged]
        stem = next(morph for morph, category in tagged if category == "STM")
        is_compound = sum(map(ord, stem)) % 2  # Nothing but the stem itself tells.
        parts = [stem[:2], stem[2:]] if is_compound else [stem]
        at = morphs.index(stem)
        forms.setdefault(stem, {})[word] = [*morphs[:at], *parts, *morphs[at + 1 :]]
    forms = [list(own.items()) for own in forms.values()][:60]
    model = mc.train(start=small_model, annotations=dict(f for own in forms for f in own[:2]))
    assert np.mean([model.segment(w) == morphs for own in forms for w, morphs in own[2:]]) > 0.9
