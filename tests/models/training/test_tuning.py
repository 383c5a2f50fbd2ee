"""Aiming for a number of morphs."""

import logging

import pytest
from helpers import english_counts

import morfessor_cat as mc

WORDS = english_counts(1500)


def sized(kind, target):
    model = mc.train(WORDS, kind, num_morph_types=target)
    return len({morph for word in WORDS for morph in model.segment(word)})


@pytest.mark.parametrize("kind", ["baseline", "cat-ml", "cat-map"])
@pytest.mark.parametrize("target", [60, 1200])
def test_the_output_has_about_as_many_morphs_as_were_asked_for(kind, target, caplog):
    with caplog.at_level(logging.INFO):
        size = sized(kind, target)
    assert size == pytest.approx(target, rel=0.1)
    assert f"reached {size}." in caplog.text
    assert "cannot" not in caplog.text


@pytest.mark.parametrize(("target", "cause"), [(5, "different letters"), (9000, "only 1500 words")])
def test_a_number_out_of_reach_is_warned_of(target, cause, caplog):
    sized("baseline", target)
    assert "cannot come closer" in caplog.text
    assert cause in caplog.text
