"""Signs inside words, declared letters, optional marks and look-alike letters."""

import random
import unicodedata
from itertools import accumulate

import pytest
from helpers import ROOT
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.core.text.tokens import split_at_spaces
from morfessor_cat.io.files.quoting import quoted


def counted(text, *flags):
    result = run("count", "--jobs", 1, "--input-format", "text", *flags, stdin=text)
    return {split_at_spaces(line)[1] for line in result.out.splitlines()}, result.err


def trained(stems, endings, more=(), **options):
    """A model that has learned to cut each of the stems from each of the endings."""
    words = [stem + ending for stem in stems.split() for ending in ["", *endings.split()]]
    return mc.train(dict.fromkeys([*words, *more], 1), "baseline", corpus_weight=0.7, **options)


def read(model, word):
    return model._segmenter.speller.read(word).folded


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Bu so‘z to‘g‘ri.", "Bu so‘z to‘g‘ri"),
        ("ko‘l bo‘y o‘n so‘m qo‘l tog‘.", "ko‘l bo‘y o‘n so‘m qo‘l tog‘"),
        ("‘well’ said", "well said"),
        ("EU:n kanta: hyvä", "EU:n kanta hyvä"),
        ("paral·lel, intel·ligent", "paral·lel intel·ligent"),
        ('ארה"ב צה״ל תנ”ך "בית"', 'ארה"ב צה״ל תנ”ך בית'),
        ("ג'ורג' וכו׳ 'בית'", "ג'ורג' וכו׳ בית"),
        ('said"no" to', "said no to"),
        ("Ինչպե՞ս գնա՛ կ՚ըսէ։", "Ինչպե՞ս գնա՛ կ՚ըսէ"),
        ("non\u2011stop בית־ספר up\u2014down", "non\u2011stop בית־ספר up down"),
        ("ᠨᠣᠮ\u202fᠢ ᠰᠠᠷ\u180eᠠ oui\u202f! M\u202fRoy", "ᠨᠣᠮ\u202fᠢ ᠰᠠᠷ\u180eᠠ oui M Roy"),
        ("ma˥˩ ta꞉ni don´t", "ma˥˩ ta꞉ni don´t"),
        ("کتا\u200fب\u200f", "کتا\u200fب"),
        ("他说:你好 他说：hi", "他说 你好 hi"),
        ("end.Next see:www.a.org/b", "end Next see"),
    ],
)
def test_signs_inside_words(text, words):
    assert counted(text)[0] == set(words.split(" "))


def test_a_word_list_keeps_mongolian_suffixes():
    words = "ᠨᠣᠮ\u202fᠢ", "ᠭᠠᠯ\u202fᠤᠨ"
    counts = run("count", stdin="".join(f"3 {word}\n" for word in words)).out
    assert counts == "".join(f"3 {word}\n" for word in words)
    model = mc.train(dict.fromkeys(words, 1), "baseline")
    assert model.segment("ᠤᠰᠤ\u202fᠳᠤ")[0] == "ᠤᠰᠤ\u202f"


def test_a_sign_joins_in_a_stream_only_if_the_model_has_met_it():
    stems, endings = "kala talo katu meri puu suo", "ssa lla n"
    with_colons = trained(stems, endings, ["eu:n", "tv:n"])
    assert with_colons.segment_text("talo:n") == "@@ ".join(with_colons.segment("talo:n"))
    assert trained(stems, endings).segment_text("talossa:kalan") == "talo@@ ssa:kala@@ n"


@pytest.mark.parametrize(("sign", "last"), [("!", "ti!"), ("?", "ti?"), ("/", "ti/"), (".", "ti")])
def test_the_note_names_a_flag_that_works(sign, last, tmp_path):
    text = "ka#na su#mo la#i ka#nas ti#".replace("#", sign)
    words, note = counted(text)
    assert "na" in words
    assert note.count("--letters") == 1
    assert f"as in ka{sign}na." in note and f"--letters {quoted(sign)}" in note
    words, note = counted(text, "--letters", sign)
    assert words == {*text.split()[:-1], last} and "--letters" not in note
    run("train", "--model", "baseline", "--letters", sign, "-s", tmp_path / "m", stdin=text)
    assert mc.load(tmp_path / "m").settings["letters"] == sign
    tagged = run("segment", "-l", tmp_path / "m", "--tags", stdin=f"la{sign}i").out
    assert f"/STM{sign}" not in tagged
    assert mc.train([f"zo{sign}zo"], start=tmp_path / "m").lexicon()
    assert (
        f"zo{sign}zo" in mc.train([f"a zo{sign}zo."], start=tmp_path / "m")._learned.words.spellings
    )


def test_ordinary_punctuation_gets_no_note():
    text = "a—b c—d e—f U.S. e.g. i.e. a.m. www.a.org www.b.org www.c.org 你，好 我，们 他，说"
    assert "--letters" not in counted(text)[1]


def test_letters_are_checked():
    assert "without spaces" in error_of("count", "--letters", "! ?", stdin="a", status=2)
    with pytest.raises(mc.MorfcatError, match="one string"):
        mc.train({"a": 1}, letters=["!"])


@pytest.mark.parametrize(
    ("stems", "endings", "written"),
    [
        ("درس قلم بيت علم سفر حرف", "ون ات ها", ["دَرْسُ ونَ", "ـقـلـمـ ات", "ﻗﻠﻢ ﺎﺕ", "علم\u200f ها"]),
        ("ספר ילד דבר גדל שמר כתב", "ים ות נו", ["דְּבָ֑רִ ים", "\ufb2aמר נו"]),
        ("ܟܬܒ ܡܠܟ ܩܛܠ ܫܡܥ ܥܒܕ ܢܦܩ", "ܝܢ ܘܢ ܬܐ", ["ܟܳܬܒܺ ܝܢ"]),
        ("дом сад лес мост порт нос", "ами ов ах", ["до́м ами", "мост а̀х", "caд ами", "ЛЕС ОВ"]),
        ("տուն քար ծառ սար ջուր հաց", "երը ով ից", ["քա՞ր ով", "սար ի՛ց"]),
        ("coeur fleur fin soufl tour mur", "s ette age", ["cœur s", "ﬂeur ette", "ｆｉｎ s"]),
        ("amic port mur serv lup camp", "orum is us", ["amīc ōrum", "lŭp ŭs", "se\u0301rv is"]),
        ("ţar şar verd mar alb roş", "ilor ele ul", ["țar ilor", "ROȘ UL"]),
        ("koʻl qoʻl yoʻl togʻ bosh ish", "lar da ni", ["ko'l lar", "qo’l da", "yo‘l ni"]),
        ("élèv fêt rêv tabl port écol", "es ons ait", ["ELEV ES", "Ecol es", "FET ONS"]),
        ("λόγ δρόμ νόμ τόπ χρόν κόσμ", "ος ους ων", ["ΔΡΟΜ ΟΥΣ", "Κόσμ ος"]),
    ],
)
def test_a_word_with_optional_marks_is_cut_where_the_plain_word_is(stems, endings, written):
    model = trained(stems, endings)
    for morphs in map(str.split, written):
        word = "".join(morphs)
        assert read(model, word) in model._learned.words.spellings
        assert model.segment(word) == morphs
        assert model.segment_text(f"({word})") == f"({'@@ '.join(morphs)})"


def test_no_cut_falls_inside_a_ligature():
    model = trained("wolf calf elf shelf roof leaf", "ish ing ful")
    assert model.segment("wolfish") == ["wolf", "ish"]
    assert model.segment_text("wolﬁsh") == "wolﬁsh"
    assert all(all(morphs) for morphs, _ in model.nbest("wolﬁsh", 30))
    taught = mc.train(start=model, annotations={"elﬁng": ["elﬁ", "ng"], "elfish": ["elf", "ish"]})
    assert (taught.segment("elfing"), taught.segment("elﬁsh")) == (["elfi", "ng"], ["elﬁsh"])


@pytest.mark.parametrize(
    "words",
    [
        "ọkọ ọkọ́ ọkọ̀ igba igbá ìgbà",
        "ma má mà mả mã mạ",
        "كَتَبَ كُتُب كُتِبَ عَلِمَ عِلْم",
        "за́мок замо́к " + " ".join(a + b for a in "бвгдж" for b in "аоуыэяю"),
        "على علي",
        "سړی سړي ستوری ستوري لرګی لرګي",
        "oʻt oʼt",
        "все всё мои мой",
    ],
)
def test_marks_that_tell_words_apart_stay(words):
    model = mc.train(dict.fromkeys(words.split(), 1), "baseline")
    assert len({read(model, word) for word in words.split()}) == len(words.split())
    assert len(model._learned.words) == len(words.split())


def test_variants_in_the_list_are_one_word():
    counts = {"كتاب": 50, "كِتَاب": 2, "كُتّاب": 1, "کتاب": 3, "ţară": 2, "țară": 5, "ﬁn": 1, "fin": 1}
    words = mc.train(counts, "baseline")._learned.words
    assert dict(zip(words.spellings, words.counts, strict=True)) == {
        "كتاب": 56,
        "țară": 7,
        "fin": 2,
    }


def test_a_stray_letter_stays_only_in_its_own_words():
    generator = random.Random(0)
    words = ["".join(generator.choices("abcefginr", k=6)) for _ in range(2500)]
    model = mc.train(dict.fromkeys([*words, "café", "cafe"], 1), "baseline")
    assert [read(model, word) for word in ("café", "cafés")] == ["café", "cafes"]
    taught = mc.train(start=model, annotations={"cafés": ["c", "af", "és"], "gñer": ["g", "ñer"]})
    assert taught.segment_text("cafés gñer") == "c@@ af@@ és g@@ ñer"
    for word in words[:300]:
        stressed = unicodedata.normalize("NFC", word.replace("e", "e\u0301"))
        ends = (list(accumulate(map(len, model.segment(w)))) for w in (word, stressed))
        assert next(ends) == next(ends)


@pytest.mark.parametrize("name", ["v1-cat-map", "v2-cat-map"])
def test_saved_models_read_as_they_did(name, tmp_path):
    mc.load(ROOT / "tests" / "fixtures" / f"{name}.morfcat").save(tmp_path / "m")
    model = mc.load(tmp_path / "m")
    for word in ("ﬁlled", "wálked", "دَرْسـ"):
        assert read(model, word) == word
    for sign in "‘:·\u2010\u202f":
        assert model.segment_text(f"a{sign}a") == f"a{sign}a"
