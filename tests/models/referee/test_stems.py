"""One stem, one cut."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT, english_counts, morphs_of

import morfessor_cat as mc
from morfessor_cat.core.decoding.lattice import CHOSEN, Candidates
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.referee.stems import with_settled_stems


@pytest.fixture
def stray_stems(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from tools.benchmarks.consistency import stray_stems

    return stray_stems


def settled(guesses, counts=None, annotated=()):
    """Each guess is a word, with + at a sure cut, ? at a likely one and . at an unlikely one."""
    chances = {"+": 0.999, "?": 0.7, ".": 0.3}
    by_word = {"".join(filter(str.isalpha, guess)): guess for guess in guesses}
    words = WordList.from_counts(dict.fromkeys(by_word, 1) | (counts or {}))
    shares = np.array(
        [
            chances.get(before, 0)
            for word in words.spellings
            for before, letter in zip("+" + by_word[word], by_word[word], strict=False)
            if letter.isalpha()
        ]
    )
    morphs = Candidates(words.strings, shares)
    indices = np.array([words.spellings.index(word) for word in annotated], int)
    lattice = with_settled_stems(words, morphs.lattice(morphs.independent_scores(shares)), indices)
    is_cut = lattice.places == CHOSEN
    assert (is_cut == (lattice.weighed(words.strings).starts > 0)).all()
    return {" ".join(own) for own in morphs_of(words, is_cut)}


def test_a_longer_word_follows_its_stem_at_either_end():
    found = settled(["zimm.er", "wohn+zimm?er", "zimm?er+chen"], {"zimmer": 50})
    assert found == {"zimmer", "wohn zimmer", "zimmer chen"}
    found = settled(["geburt+s?tag", "geburt+s.tag+e"], {"geburtstag": 50})
    assert found == {"geburt s tag", "geburt s tag e"}


def test_many_holders_overrule_a_stem_s_own_doubtful_cut():
    found = settled(["zimm?er", "wohn+zimm.er", "bade+zimm.er", "zimm.er+n"])
    assert found == {"zimmer", "wohn zimmer", "bade zimmer", "zimmer n"}


def test_a_rare_fragment_does_not_rule_a_common_word():
    assert "wohn ung en" in settled(["ung.en", "wohn+ung?en"], {"wohnungen": 50})


def test_an_annotated_word_stays_as_it_is_and_decides_its_stem():
    guesses, counts = ["zimm.er", "wohn+zimm+er", "zimm.er+n"], {"zimmer": 500}
    assert "zimmer n" in settled(guesses, counts)
    assert settled(guesses, counts, ["wohnzimmer"]) == {"zimm er", "wohn zimm er", "zimm er n"}
    assert "zimm er" in settled(["zimm?er", "wohn+zimm.er", "zimm.er+n"], None, ["zimmer"])


def test_the_measure_counts_the_stems_that_stray(stray_stems):
    cuts = ["zimmer", "wohn zimm er", "bade zimmer", "zimmer n", "haus", "hau s tür"]
    morphs = {cut.replace(" ", ""): cut.split() for cut in cuts}
    counts = dict.fromkeys(morphs, 1) | {"zimmer": 2, "haus": 2}
    assert stray_stems(morphs.get, counts) == (0, 50)
    assert stray_stems(morphs.get, counts, ["wohnzimmer"]) == (0, 100)


@pytest.mark.parametrize("annotations", [None, {"government": ["government"]}])
def test_a_saved_model_cuts_a_stem_one_way_in_listed_and_unseen_words(
    annotations, english, stray_stems, tmp_path
):
    mc.train(start=english(), annotations=annotations).save(tmp_path / "m")
    model, counts = mc.load(tmp_path / "m"), english_counts(6000)
    unseen = [word for word in english_counts(20_000) if word not in counts]
    assert max(stray_stems(model.segment, counts)) < 3
    assert max(stray_stems(model.segment, counts, unseen)) < 4
    if annotations:
        assert model.segment("governments") == ["government", "s"]
    # Files from before this rule do not name a shortest stem, and cut as they did.
    learned = model._learned
    older = mc.Model(replace(learned, cutter=replace(learned.cutter, shortest_stem=0)))
    older.save(tmp_path / "m")
    assert max(stray_stems(mc.load(tmp_path / "m").segment, counts, unseen)) > 4
