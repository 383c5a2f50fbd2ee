from itertools import pairwise

import numpy as np
import pytest
from helpers import PREFIXES, SUFFIXES, english_counts, morphs_of, tagged

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.baseline.search import train_baseline
from morfessor_cat.models.categories.cat_ml import join_noise
from morfessor_cat.models.categories.corpus import Corpus
from morfessor_cat.models.training.models import Start, learn_morfessor
from morfessor_cat.settings import KINDS, RefinableSettings


@pytest.mark.parametrize("kind", KINDS)
def test_a_made_up_language_is_recovered_and_tagged(kind, language):
    model = mc.train(
        dict.fromkeys(language, 1), kind, **{"sweeps": 30} if kind == "adaptor" else {}
    )
    right = sum(tagged(model, word) == morphs for word, morphs in language.items())
    assert right > 0.93 * len(language)
    assert {entry.morph for entry in model.lexicon("PRE")[:2]} == set(PREFIXES)
    assert {entry.morph for entry in model.lexicon("SUF")[:4]} == set(SUFFIXES)
    assert tagged(model, "zukrondulbiq") == [("zu", "PRE"), ("krondulb", "STM"), ("iq", "SUF")]


@pytest.mark.parametrize("kind", ["cat-ml", "cat-map", "adaptor"])
def test_thresholds_follow_a_script_of_syllables(kind):
    generator = np.random.default_rng(0)
    syllables = [chr(0xAC00 + 28 * number) for number in range(390)]
    stems = {"".join(generator.choice(syllables[8:], 2)) for _ in range(500)}
    words = {s + e: [s, e] for s in sorted(stems) for e in generator.choice(syllables[:8], 4)}
    model = mc.train(dict.fromkeys(words, 1), kind, **{"sweeps": 30} if kind == "adaptor" else {})
    assert model.settings["length_threshold"] < 2
    right = sum(tagged(model, w) == [(s, "STM"), (e, "SUF")] for w, (s, e) in words.items())
    assert right > 0.95 * len(words)


def test_the_threshold_grows_with_the_list_and_can_be_set(english):
    small = mc.train(english_counts(800))
    assert 3 <= small.settings["perplexity_threshold"] < english().settings["perplexity_threshold"]
    strict = mc.train(english_counts(6000), perplexity_threshold=5000, length_threshold=4)
    assert (strict.settings["perplexity_threshold"], strict.settings["length_threshold"]) == (
        5000,
        4,
    )
    assert len(strict.lexicon("SUF")) < len(english().lexicon("SUF"))


def test_the_search_builds_a_hierarchy_of_its_own_entries():
    model = mc.train(english_counts(3000), refine=False)
    entries = {entry.morph: entry for entry in model.lexicon(raw=True)}
    structured = [entry for entry in entries.values() if entry.parts]
    assert any(part.parts for entry in structured for part in entry.parts)
    for entry in structured:
        assert "".join(part.text for part in entry.parts) == entry.morph
        assert all(entries[part.text].parts == part.parts for part in entry.parts)


def test_function_words_stay_whole_on_the_shipped_list_unless_the_rule_is_off():
    words = WordList.from_counts(english_counts(30_000))
    start = Start(train_baseline(words, length_prior=True), 1.0)
    settings = RefinableSettings(refine=False)

    def cut_words(function_words):
        learned = learn_morfessor("cat-map", settings, words, start, function_words=function_words)
        segment = learned.segmenter().segment
        assert segment("years") == ["year", "s"]
        return {word for word in words.spellings[:50] if len(segment(word)) > 1}

    # The rule cannot reach `they`, which `the` outnumbers.
    assert cut_words(True) == {"they"}
    assert cut_words(False) >= {"are", "this", "was"}


@pytest.mark.parametrize("kind", ["baseline", "baseline-length", "cat-ml", "cat-map"])
@pytest.mark.parametrize("continues", [False, True])
def test_a_higher_weight_gives_longer_morphs(kind, continues):
    words = WordList.from_counts(english_counts(1500))

    def learned(weight, start=None):
        paper = {"refine": False} if kind == "cat-map" else {}
        settings = KINDS[kind](corpus_weight=weight, **paper)
        return learn_morfessor(kind, settings, words, start)

    start = Start(learned(1.0).starts, 1.0) if continues else None
    segments = [learned(weight, start).segmenter().segment for weight in (0.1, 0.3, 0.5, 1, 2)]
    morphs = [sum(len(segment(word)) for word in words.spellings) for segment in segments]
    assert all(more > 1.05 * fewer for more, fewer in pairwise(morphs))


def test_noise_joins_its_shorter_neighbour_but_no_affix():
    words = WordList.from_counts({"flustered": 2, "unaed": 1})
    starts = np.array([2, 0, 0, 4, 4, 0, 0, 3, 0, 1, 0, 4, 3, 0], np.uint8)
    joined = join_noise(Corpus.flat(words, starts), stem_length=3)
    assert morphs_of(words, joined) == [["fluster", "ed"], ["un", "a", "ed"]]
