"""Abugidas, capitals and invisible characters."""

import random
import unicodedata
from itertools import accumulate

import pytest
import regex
from helpers import CORPORA, quickly, tagged
from hypothesis import given
from hypothesis import strategies as st

import morfessor_cat as mc
from morfessor_cat.core.text.spelling import Spelling, has_dotless_i
from morfessor_cat.settings import KINDS

ENDINGS = ("", "ों", "ें", "ता", "्या")
BLOCKS = [(0x900, 0xDFF), (0xE00, 0xFFF), (0x1000, 0x109F), (0x1780, 0x17FF)]
CHARACTERS = [
    c for a, b in BLOCKS for c in map(chr, range(a, b + 1)) if unicodedata.category(c)[0] in "LM"
]
LETTERS = [c for c in CHARACTERS if c.isalpha()]
SIGNS = [c for c in CHARACTERS if not c.isalpha()] + ["\u200c", "\u200d", "\u00ad"] * 9
SYLLABLES = st.tuples(st.sampled_from(LETTERS), st.sampled_from(["", *SIGNS])).map("".join)


def devanagari():
    generator = random.Random(0)
    stems = {"".join(generator.choices("कखगचजटदनपबमरलवसह", k=4)) for _ in range(100)}
    return {stem + ending: [stem, ending] for stem in sorted(stems) for ending in ENDINGS}


@pytest.mark.parametrize(
    "units",
    [
        "क ि त ा ब ो ं",
        "श ब ् द",
        "ल ड\u093c क ा",  # a nukta
        "ক \u09c7\u09be ন",  # two-part vowels, decomposed
        "க \u0bc6\u0bbe ட",
        "ಕ \u0cc6\u0cc2\u0cd5",
        "ก \u0e35\u0e48",  # a tone mark
        "അ വ ന\u0d4d\u200d മ",  # a chillu, as it was once spelled
        "e\u0301 t e\u0301",
        "👩\u200d👩\u200d👧 ✈\ufe0f",
        "a\u00ad b",
        "한 국",
    ],
)
def test_units(units):
    assert list(Spelling().units(units.replace(" ", ""))) == units.split()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("ক\u09c7\u09beন", "ক\u09cbন"),
        ("അവന\u0d4d\u200d", "അവ\u0d7b"),
        ("ڪتاب\u200cها", "ڪتابها"),
        ("un\u00adex\u2060pected", "unexpected"),
        ("ΟΔΟΣ", "οδος"),
        ("STRAẞE", "straße"),
    ],
)
def test_two_spellings_of_a_word_are_one(one, other):
    spelling = Spelling()
    assert spelling.fold(one) == spelling.fold(other)
    assert len(spelling.units(one)) == len(spelling.units(other))


@given(word=st.lists(SYLLABLES, min_size=1, max_size=6).map("".join), whole=st.booleans())
def test_folding_and_normal_forms_move_no_gap(word, whole):
    spelling = Spelling(whole_clusters=whole)
    units = spelling.units(word)
    assert "".join(units) == word
    if not whole:
        folded = list(map(spelling.fold_unit, units))
        assert list(spelling.units("".join(folded))) == folded
    assert spelling.fold(unicodedata.normalize("NFD", word)) == spelling.fold(word)


@pytest.mark.parametrize("kind", KINDS)
def test_a_suffix_may_begin_with_a_sign(kind):
    language = devanagari()
    model = mc.train(dict.fromkeys(language, 1), kind, **quickly(kind))
    right = sum(model.segment(word)[0] == stem for word, (stem, _) in language.items())
    assert right > 0.9 * len(language)
    assert model.segment_text("ोबदलमों बदलमों").endswith("बदलम@@ ों")


def test_a_script_that_the_model_has_not_met_keeps_its_clusters(english):
    word = "unशब्दोंकिताबें"
    ends = set(accumulate(map(len, regex.findall(r"\X", word))))
    assert all(set(accumulate(map(len, m))) <= ends for m, _ in english().nbest(word, 30))


def test_annotated_cuts_come_out_as_given_or_are_counted(caplog):
    given = {"किताबों": ["किताब", "ों"], "शब्द": ["शब्", "द"], "बड\u093cा": ["बड", "\u093cा"]}
    model = mc.train({"किताब": 1}, annotations=given)
    assert [model.segment(word) for word in given] == [*list(given.values())[:2], ["बड\u093cा"]]
    assert "Left out 1 cut(s) of the annotations" in caplog.text
    assert mc.train({"किताब": 1}, annotations=given, whole_clusters=True).segment("किताबों") == [
        "किताबों"
    ]
    assert "Left out 3 cut(s) of the annotations" in caplog.text


def test_an_imported_model_s_lost_cuts_are_counted(write, caplog):
    assert mc.load(write("1 घर + ों\n1 घर\n1 बड + \u093cा\n")).segment("घरों") == ["घर", "ों"]
    assert "Left out 1 cut(s) of" in caplog.text


def test_the_capital_i_is_learned_from_the_words(english, tmp_path):
    lines = (CORPORA / "turkish.txt").read_text("utf-8").splitlines()[3:2500]
    mc.train(lines, "cat-ml").save(tmp_path / "m")
    model, words = mc.load(tmp_path / "m"), [line.split()[1] for line in lines if "ı" in line]

    def capitals(text):
        return text.replace("i", "İ").upper()

    assert sum(len(model.segment(word)) > 1 for word in words) > 300
    for word in words:
        assert model.segment(capitals(word)) == list(map(capitals, model.segment(word)))
    assert model.segment_text(capitals(" ".join(words))) == capitals(
        model.segment_text(" ".join(words))
    )
    assert english().segment("WORKING") == ["WORK", "ING"]
    assert not has_dotless_i([*english()._learned.words.spellings, "diyarbakır", "İzmir"])


def test_a_soft_hyphen_ends_no_word_and_is_no_part_of_a_stem(english):
    assert english().segment_text("wor\u00adk\u00ading") == "wor\u00adk\u00ad@@ ing"
    assert english().stems("wor\u00adk\u00ading") == ["work"]
    assert mc.train(["a pain\u00adter and a painter"])._learned.words.spellings[:2] == [
        "a",
        "painter",
    ]


@pytest.mark.parametrize("refine", [True, False])
def test_a_non_joiner_is_a_cut(refine):
    generator = random.Random(0)
    stems = sorted({"".join(generator.choices("بتسشفقکلمن", k=4)) for _ in range(80)})
    counts = {stem + ending: 1 for stem in stems for ending in ("", "\u200cها", "ی")}
    model = mc.train(counts | {"جنگل\u200cزار": 1}, refine=refine)
    for word in (stems[0] + "\u200cها", stems[0] + "ها"):
        assert [category for _, category in tagged(model, word)] == ["STM", "SUF"]
        assert model.stems(word) == [stems[0]]
    assert "ضظ\u200c" in model.segment("ضظ\u200cغع")
    assert all(
        morphs[0] == "ضظ\u200c" or morphs[1] == "ظ\u200c"
        for morphs, _ in model.nbest("ضظ\u200cغع", 4)
    )
    for morphs, _ in model.nbest("ضظ\u200cغع", 4):
        assert 3 in accumulate(map(len, morphs))
    if refine:  # the joined spelling learns it too
        assert 4 in accumulate(map(len, model.segment("جنگلزار")))
