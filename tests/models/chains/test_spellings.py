"""Changes in stems, spellings of suffixes, and the units of other scripts."""

import random
from itertools import product

import pytest
from helpers import made_up_stems
from hypothesis import given
from hypothesis import strategies as st

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.chains.affixes import alternating_tails, suffix_allomorphs
from morfessor_cat.models.chains.layer import Coder
from morfessor_cat.models.chains.spelling import Change, SpellingSurvey, Undoer

STEMS = made_up_stems(120)


def rules_of(divisions, words):
    counts = dict.fromkeys(words, 1)
    tails = alternating_tails(WordList.from_counts(counts), 3)
    last_suffix = {head + suffix: len(suffix) for head, suffix in divisions}
    return SpellingSurvey(divisions, last_suffix, counts, tails, "aeiouyä").rules()


@pytest.mark.parametrize(
    ("free", "bound", "change"),
    [
        ("aus", "äus", Change("a", "ä", 2)),
        ("ukka", "uka", Change("kk", "k", 1)),
        ("aan", "an", Change("aa", "a", 1)),
        ("ty", "ti", Change("y", "i")),
        ("op", "opp", Change("p", "pp")),
        ("ote", "ot", Change("e", "")),
        ("kel", "kl", Change("e", "", 1)),
        ("ap", "ab", Change("p", "b")),
    ],
    ids=["umlaut", "gradation", "long vowel", "y", "doubling", "dropped e", "lost", "voiced"],
)
def test_a_regular_change_is_learned_and_no_other(free, bound, change):
    changing, plain = STEMS[:40], STEMS[40:]
    divisions = [(stem + bound, "er") for stem in changing]
    divisions += [*product(plain, ("er", "chen")), *((stem + free, "chen") for stem in changing)]
    words = [*plain, *(stem + free for stem in changing), *map("".join, divisions)]
    learned = rules_of(divisions, words)
    assert list(learned.regular_before("er")) == [change]
    assert not learned.regular_before("chen")


def test_inflected_siblings_are_not_taken_for_changed_stems():
    divisions = list(product(STEMS, ("o", "ando")))
    words = list(map("".join, divisions))
    assert not rules_of(divisions, words).before


@given(st.text("ab", min_size=1, max_size=5))
def test_undoing_all_changes_at_once_equals_undoing_each(head):
    pairs = [("a", "b"), ("aa", "a"), ("b", "bb"), ("a", "")]
    changes = [Change(old, new, after) for old, new in pairs for after in range(4)]
    each = [(stem, change) for change in changes if (stem := change.undone(head))]
    assert sorted(Undoer(changes)(head)) == sorted(each)
    assert all(change.applied(stem) == head for stem, change in each)


def test_suffixes_under_vowel_harmony_get_one_name():
    back, front = made_up_stems(30, 1), made_up_stems(20, 2)
    suffixes = [consonant + "a" for consonant in "bdgklmnprs"]
    divisions = [*product(back, suffixes), *product(front, (s.replace("a", "ä") for s in suffixes))]
    assert suffix_allomorphs(divisions) == {f"{s[0]}ä": s for s in suffixes}


def test_misspellings_do_not_part_two_letters_of_a_harmony():
    stems = {vowel: made_up_stems(30, seed) for seed, vowel in enumerate("iıuü", 1)}
    stems["ı"] += stems["i"][:3]
    divisions = [(s, c + v) for v in stems for s in stems[v] for c in "bdgklmnprstvyz"]
    divisions += [(s, c + v) for v in "iı" for s in stems[v][3:30] for c in "cfhjqwxç"]
    names = suffix_allomorphs(divisions)
    assert len({names.get("b" + vowel, "b" + vowel) for vowel in stems}) == 1


@given(st.lists(st.sampled_from(["a", "क़", "e\u0301", "\U000f0000", "\U000f0001", "+"])))
def test_each_unit_is_coded_as_one_character(units):
    coder = Coder(["e\u0301"]).including(units)
    assert coder.units(coder.encode(units)) == units


def inflected(stems, endings):
    generator = random.Random(0)
    forms = {stem + end: 5 for stem in stems for end in endings if generator.random() < 0.8}
    return forms | dict.fromkeys(stems, 50)


def test_a_suffix_may_begin_at_a_vowel_sign():
    generator = random.Random(0)
    letters = [*"कगचजतदनपबमरलस", "ज़"], "ािीुू"
    stems = ["".join(map(generator.choice, (letters * 3)[:5])) for _ in range(200)]
    model = mc.train(inflected([*stems, "किताब", "बाज़ार"], ("ों", "ें")), chains=True)
    for stem, ending in product(("किताब", "बाज़ार"), ("ों", "ें")):
        assert model.analyze(stem + ending).morphemes == (stem, "+" + ending)
        assert model.family(stem + ending) == model.family(stem)


def test_joined_and_unjoined_spellings_share_a_key():
    generator = random.Random(0)
    stems = ["".join(generator.choices("بتجسشفکگلمن", k=4)) for _ in range(200)]
    model = mc.train(inflected([*stems, "کتاب"], ("ها", "ی")), chains=True)
    assert {model.family(word) for word in ("کتاب", "کتابها", "کتاب\u200cها")} == {"کتاب"}
    assert model.analyze("کتاب\u200cها").segments == ("کتاب\u200c", "ها")


def test_turkish_capitals_share_a_key_with_small_letters():
    model = mc.train(inflected([*STEMS, "ışık", "işçi"], ("lar", "ın")), chains=True)
    assert model.families(["IŞIKLAR", "ışık", "İŞÇİ", "işçilar"]) == [
        ["IŞIKLAR", "ışık"],
        ["İŞÇİ", "işçilar"],
    ]
