import numpy as np
import pytest
from helpers import PREFIXES, SUFFIXES, english_counts, morphs_of, tagged

import morfessor_cat as mc
from morfessor_cat.categories.cat_ml import join_noise
from morfessor_cat.categories.corpus import Corpus
from morfessor_cat.settings import KINDS
from morfessor_cat.text.wordlist import WordList


@pytest.mark.parametrize("kind", KINDS)
def test_a_made_up_language_is_recovered_and_tagged(kind, language):
    model = mc.train(dict.fromkeys(language, 1), kind)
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
    model = mc.train(dict.fromkeys(words, 1), kind)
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


def test_the_lexicon_is_a_hierarchy_of_its_own_entries(english):
    entries = {entry.morph: entry for entry in english().lexicon()}
    structured = [entry for entry in entries.values() if entry.parts]
    assert any(part.parts for entry in structured for part in entry.parts)
    for entry in structured:
        assert "".join(part.text for part in entry.parts) == entry.morph
        assert all(entries[part.text].parts == part.parts for part in entry.parts)


def test_function_words_stay_whole():
    counts = english_counts(20_000)
    model, by_types = mc.train(counts), mc.train(dict.fromkeys(counts, 1))
    common = list(counts)[:50]
    assert sum(len(by_types.segment(word)) > 1 for word in common) > 1
    assert all(model.segment(word) == [word] for word in common)
    assert model.segment("years") == ["year", "s"]


def test_noise_joins_its_shorter_neighbour_but_no_affix():
    words = WordList.from_counts({"flustered": 2, "unaed": 1})
    starts = np.array([2, 0, 0, 4, 4, 0, 0, 3, 0, 1, 0, 4, 3, 0], np.uint8)
    joined = join_noise(Corpus.flat(words, starts), stem_length=3)
    assert morphs_of(words, joined) == [["fluster", "ed"], ["un", "a", "ed"]]
