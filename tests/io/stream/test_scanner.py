"""The compiled tokenizer and scanner give what their slow twin gives, on any text."""

import os
import random
import unicodedata
from functools import cache

import pytest
import slow_tokenizer as slow
from helpers import ROOT, made_up_language
from hypothesis import given
from hypothesis import strategies as st

import morfessor_cat as mc
from morfessor_cat.core.text.markers import Marker
from morfessor_cat.core.text.tokens import WordFinder, split_at_spaces, stays_whole
from morfessor_cat.io.stream._scanner import FieldDivider, Scanner
from morfessor_cat.io.stream.rendering import Renderer, Style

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
        assert found.split("\n") == slow.rendered(model, text, spans, **style).split("\n"), style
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


def test_real_tokens_need_no_python():
    model = model_named("cat-map")
    text = "(“Bakidiq”), BAKIDIQ: <b>a-b's</b> 3.14 www.a.org ".encode()
    text += "कतबघों وَکِتَـبُ\u200cها ﬁlmés bakïdiq".encode()
    for style in STYLES:
        renderer = Renderer(model._segmenter, "", Style(**style))
        scanner = Scanner(None, renderer._compiled_writer(), "format" in style)
        assert scanner.scan(text, [0, len(text)]) == b"".join(renderer.render([text]))


@pytest.mark.parametrize("edges", [[0], [2, 1], [0, 9]])
def test_the_scanner_checks_its_edges(edges):
    with pytest.raises(ValueError, match="edges"):
        Scanner(bytes, None, False).scan(b"abc", edges)


@pytest.mark.parametrize("delimiter", ["\t", " ", ",", "¦"])
def test_the_field_divider_agrees_with_split(delimiter):
    for text in tokens_of(("a", "é", "§", delimiter, delimiter, "\n"), ROUNDS):
        data = text.encode()
        edges = FieldDivider([range(1, 2)], delimiter).edges(data)
        found = [data[a:b].decode().strip() for a, b in zip(edges[::2], edges[1::2], strict=True)]
        rows = [line.split(delimiter.strip(" ") or None) for line in text.split("\n")]
        assert list(filter(None, found)) == [row[1] for row in rows if row[1:2] and row[1]]
