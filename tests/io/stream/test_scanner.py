"""The compiled tokenizer and scanner give what their slow twin gives, on any text."""

import os
import random
import unicodedata
from functools import cache
from types import SimpleNamespace

import pytest
import slow_tokenizer as slow
from helpers import ROOT, english_counts, made_up_language
from hypothesis import given
from hypothesis import strategies as st
from slow_formats import SlowRenderer

import morfessor_cat as mc
from morfessor_cat.core.decoding.segmenter import Segmenter
from morfessor_cat.core.decoding.speller import Speller
from morfessor_cat.core.text.markers import Marker
from morfessor_cat.core.text.tokens import WordFinder, split_at_spaces, stays_whole
from morfessor_cat.io.stream._scanner import FieldDivider
from morfessor_cat.io.stream.rendering import Fallback, Renderer, Style
from morfessor_cat.model import Model
from morfessor_cat.models.training.finishing import with_cut_threshold

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 300))
ASCII = (
    *("a", "Z", "ab", "walked", "Players", "com", "org", "www.", "WWW.", "mailto:", "://", "ftp"),
    *("a@b.c", ".com", "<a", "</", "[a", "&amp", "a" * 15, "a" * 39, "a" * 62, "a." * 4, "1", "12"),
    *".@<>[]&;:-+%_!/,'\"$\\()#\0\x1c",
)
SIGNS = "’‘´·‐־՞՚˥׳״”：‿\u202f\u180e\u200f\u00a0\u00ad\u2060\u200c\u200d\ufe0f−€٣"
LETTERS = (
    *"אבᠮᠣé猫ǃßİIﬁﬀŀǆﻻﻛœŞşʼаoӏΆάΑ\u0301\u0323\u064e\u0654\u0640ي\u05b8Ⅷ𝐚𞤀𠀀👩🇫",
    *"क्षि़ोকোாൊന്ำี่ᄀ\u1161\u11a8한ൎ",
)
# Stems are made of the first string, and take the endings.
SCRIPTS = {
    "कतबघरलसमनद": ("ों", "ी", "्ता", "़ा"),
    "கதபவரலசமனட": ("ோடு", "்கள்"),
    "കതപവരലസമനട": ("ിൽ", "ില്\u200d"),
    "کتبپرلسمند": ("\u200cها", "ی"),
    "אבגדהוזחטי": ('"ל', "ים", "'"),
    "ᠮᠣᠩᠭᠯᠬᠠᠷᠢᠪ": ("\u202fᠤᠨ", "\u180eᠠ"),
    "κτμπρλσάέό": ("ος", "ή"),
    "kfiprlsméș": ("fi", ":n", "·la", "+s", "'s", "-ta"),
}
STYLES = (
    {},
    {"marker": "+ ++"},
    {"tags": True},
    {"stems": True},
    {"stems": True, "tags": True, "marker": " +"},
    {"format": "tsv"},
    {"format": "tsv", "tags": True},
    {"format": "tsv", "stems": True},
)
RICHER_STYLES = (
    {"format": "csv", "whole_clusters": True, "tags": True},
    {"format": "jsonl", "stems": True},
    {"format": "jsonl", "nbest": 3, "whole_clusters": True},
    {"format": "csv", "nbest": 40},
    {"sample": True, "temperature": 3, "seed": 1, "marker": "+ ++", "stems": True},
    {"sample": True, "temperature": 9, "format": "jsonl"},
)


def tokens_of(bits, count, seed=0):
    generator = random.Random(seed)
    return ["".join(generator.choices(bits, k=generator.randint(1, 7))) for _ in range(count)]


@cache
def words_of_every_script():
    generator = random.Random(0)
    stems = [(s, "".join(generator.choices(s, k=4))) for s in SCRIPTS for _ in range(25)]
    words = [stem + ending for script, stem in stems for ending in ("", *SCRIPTS[script])]
    return [*words, *list(made_up_language())[:600], "naïve"]


@cache
def model_named(name):
    if name.startswith("v"):
        return mc.load(ROOT / "tests" / "fixtures" / f"{name}.morfcat")
    words = words_of_every_script()[:: 3 if name == "refined" else 1]
    annotations = {word: [word[:2], word[2:]] for word in [*words[::40], "ñandú"] if word.isalpha()}
    options = {
        "cat-map": {"refine": False, "letters": "!"},
        "refined": {},
        "clusters": {"model": "baseline", "whole_clusters": True, "keep_case": True},
        "annotated": {"model": "cat-ml", "annotations": annotations},
    }
    return mc.train(dict.fromkeys(words, 1), jobs=1, **options[name])


def slow_spans(model):
    """The twin's tokenizer, told which signs the model takes for letters and which it has met."""
    alphabet, letters = model._learned.words.alphabet, model._learned.letters
    spelling = alphabet.spelling
    if not spelling.reads_variants:
        return lambda token: slow.word_spans(token, letters + "’" * ("'" in letters))
    folded = {sign: spelling.fold_unit(sign) for sign in slow.inner_signs()}
    letters += "".join(sign for sign in folded if folded[sign] in [*letters])
    met = [s for s in folded if folded[s] in (*alphabet.units, "-") or s in spelling.ignored]
    return lambda token: slow.word_spans(token, letters, "".join(met))


def check_streams(model, text, styles=STYLES):
    """The text must have no spaces, which could make markers and tags."""
    data = text.encode("utf-8", "surrogateescape")
    text, spans = data.decode("utf-8", "surrogateescape"), slow_spans(model)
    for style in styles:
        chunks = Renderer(model._segmenter, model._learned.letters, Style(**style)).render([data])
        found = b"".join(chunks).decode("utf-8", "surrogateescape")
        expected = SlowRenderer(model, Style(**style), spans).rendered(text)
        assert found.split("\n") == expected.split("\n"), style
        if not style:
            assert b"".join(Marker().undo([found.encode("utf-8", "surrogateescape")])) == data


@pytest.mark.parametrize("letters", ["", "+7", "@:"])
def test_the_tokenizer_finds_what_the_patterns_find(letters):
    finder = WordFinder(letters)
    for bits in (ASCII, (*ASCII, *SIGNS, *LETTERS), (*SIGNS, *"'\":-aאᠮ猫\u0301", "www.a")):
        for token in tokens_of(bits, 8 * ROUNDS):
            assert finder.spans(token) == slow.word_spans(token, letters, slow.inner_signs()), token
            assert stays_whole(token) == slow.stays_whole(token), token
            assert split_at_spaces(token) == slow.ENTRY.findall(token), token


@pytest.mark.parametrize(
    "name", ["refined", "cat-map", "clusters", "annotated", "v1-adaptor", "v2-annotated"]
)
def test_streams_in_every_script_equal_the_twin(name):
    model, words = model_named(name), words_of_every_script()
    words = [*words[::23], *map(str.upper, words[::29]), "ñandú", "naïve", "naïves", "naive"]
    words += [unicodedata.normalize("NFD", word).replace("fi", "ﬁ") for word in words]
    tokens = words + tokens_of((*words, *ASCII, *SIGNS, *LETTERS * 3, "\udcff", "\udce2"), ROUNDS)
    tokens += tokens_of(LETTERS + tuple("\u200c\u200d\u00ad\u200f"), ROUNDS)
    odd = "\0\u0301ab", "ﬀല്\u200dमघ", "ـ", "ــab"
    check_streams(model, "\n".join([*tokens, *odd, "ﬃ" * 66, "ﬃ" * 67, "a" * 200, "a" * 201]))
    some = [*tokens[::9], *odd, "=a\b\1", "ab" * 31 + "c", "ab" * 32, "a" * 201, *words[:9]]
    check_streams(model, "\n".join(some), RICHER_STYLES)
    for token in tokens:
        word = model._segmenter.speller.read(token)
        assert model.segment(token) == word.morphs(model._segmenter.cuts(word))
        assert all(model.segment(token))


@given(text=st.text(max_size=12))
def test_streams_of_any_unicode_equal_the_twin(text):
    check_streams(model_named("cat-map"), f"{text}\nkfip{text}fi".replace(" ", "\n"), STYLES[::2])


def test_bytes_that_are_no_utf8_are_read_as_python_reads_them():
    leads = b"\xc0\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf4\xf5\xff\x80\x8f\x90\x9f\xa0\xbf\xaaa"
    tokens = tokens_of([chr(byte) for byte in leads], 10 * ROUNDS)
    text = "\n".join(tokens).encode("latin-1").decode("utf-8", "surrogateescape")
    check_streams(model_named("v2-baseline"), text, STYLES[:1])


@pytest.mark.parametrize("threshold", [None, 0.2])
def test_the_compiled_search_finds_the_same_alternatives(english, threshold):
    model = Model(with_cut_threshold(english()._learned, threshold)) if threshold else english()
    words = [*english_counts(6400)][::100] + [*english_counts(6040)][6000:]
    words += tokens_of((*words, *"-,'", "19", "\u200c"), 60)
    check_streams(model, "\n".join(words), RICHER_STYLES[1::2])


@pytest.mark.parametrize("name", ["refined", "annotated"])
def test_real_tokens_and_annotated_words_need_no_python(name, monkeypatch):
    model = model_named(name)
    annotated = [word for word in model._learned.annotated if word.isascii()]
    text = "(“Bakidiq”), BAKIDIQ: <b>a-b's</b> 3.14 www.a.org कतबघों وَکِتَـبُ\u200cها "
    text += " ".join([*annotated, *map(str.title, annotated)])
    assert bool(annotated) == (name == "annotated")
    assert [model._splitter.segment(w) for w in annotated] == [[w[:2], w[2:]] for w in annotated]
    monkeypatch.setattr(Fallback, "read", None)
    monkeypatch.setattr(Fallback, "options", None)
    check_streams(model, text.replace(" ", "\n"), (*STYLES, *RICHER_STYLES[:2], *RICHER_STYLES[3:]))


def test_a_closed_set_of_units_may_cut_numbers():
    learned = mc.train(
        {"a1": 1, "b2": 1, "c1": 1, "d2": 1, "a": 1, "b": 1, "c": 1, "d": 1}, "baseline"
    )._learned
    speller = Speller(learned.words, "-", None, is_closed=True)
    model = SimpleNamespace(_learned=learned)
    model._segmenter = Segmenter(speller, learned.segmenter().decoder, {})
    assert len(model._segmenter.nbest(speller.read("1212"), 9)) == 8
    check_streams(model, "1212\na121\n77", [{"format": "jsonl", "sample": True, "temperature": 99}])


@pytest.mark.parametrize("edges", [[0], [2, 1], [0, 9]])
def test_the_scanner_checks_its_edges(edges):
    scanner = Renderer(model_named("v2-baseline")._segmenter, "", Style())._scanner()
    with pytest.raises(ValueError, match="edges"):
        scanner.scan(b"abc", edges)


@pytest.mark.parametrize("delimiter", ["\t", " ", ",", "¦"])
def test_the_field_divider_agrees_with_split(delimiter):
    for text in tokens_of(("a", "é", "§", delimiter, delimiter, "\n"), ROUNDS):
        data = text.encode()
        edges = FieldDivider([range(1, 2)], delimiter).edges(data)
        found = [data[a:b].decode().strip() for a, b in zip(edges[::2], edges[1::2], strict=True)]
        rows = [line.split(delimiter.strip(" ") or None) for line in text.split("\n")]
        assert list(filter(None, found)) == [row[1] for row in rows if row[1:2] and row[1]]
