"""Gold files, grammars and vectors, as other programs write them."""

import pickle
import unicodedata

import pytest
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.core.text.spelling import Spelling
from morfessor_cat.evaluation.scoring import METRICS
from morfessor_cat.io.corpus.gold import read_analyses, read_families
from morfessor_cat.io.files.reader import AUTOMATIC
from morfessor_cat.io.formats.vectors import read_vectors
from morfessor_cat.models.adaptor.grammar import Grammar
from morfessor_cat.progress import SILENT

MORPHS = {"walked": "walk ed", "word": "word", "unkindly": "un kind ly", "dogs": "dog s"}
GOLD = {word: [morphs.split()] for word, morphs in MORPHS.items()}


def table(form="{w}\t{m}", between=" ", header=""):
    rows = enumerate(MORPHS.items(), 1)
    return header + "".join(
        form.format(w=word, m=morphs.replace(" ", between), n=n) + "\n"
        for n, (word, morphs) in rows
    )


def scores(gold, predicted, *flags):
    return run("evaluate", gold, predicted, *flags).out.splitlines()[1].split("\t")[1:]


@pytest.mark.parametrize("surface", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        table("{w}\t{m}\t010", " @@"),
        table(between="@@ "),
        *(table(between=sign) for sign in ("\t", "+", " + ", "-", "|", "/")),
        table("{w},{m}", ","),
        table("{w};{m}", ";"),
        table("{n}\t{w}\t{m}\tNOUN"),
        table("NOUN\t{w}\t{m}"),
        table("{m}\t{w}"),
        table("{m},{w}", header="segmentation,word\n"),
        table(header="word\tmorphemes\n"),
        table(header="Test set, 2024\n\nWort\tZerlegung\n"),
        table("{w} {m}", header="word segmentation\n"),
        table("{n},{m},x y,{w}", header="id,gold,gloss,form\n"),
        table(between="\t", header="word\tmorph 1\tmorph 2\tmorph 3\n"),
    ],
    ids=lambda text: repr(text[:22]),
)
def test_each_layout_gives_the_same_analyses(text, surface, write):
    assert read_analyses(write(text), surface=surface) == GOLD


@pytest.mark.parametrize("metric", METRICS)
def test_sigmorphons_files_under_every_metric(metric, write):
    gold = write(table("{w}\t{m}\t010", " @@"), "gold")
    assert set(scores(gold, write(table()), "--metric", metric)) == {"1.0000"}


def test_labels_are_dropped_from_surface_morphs_alone(write):
    path = write("walked\twalk:walk_V ed:+PAST\nsheep\tsheep:sheep_N ~:+PL\n")
    assert read_analyses(path) == {"walked": [["walk", "ed"]], "sheep": [["sheep"]]}
    signed = read_analyses(write("undid\tun+ did\nwalks\twalk +s\n"), surface=False)
    assert signed == {"undid": [["un+", "did"]], "walks": [["walk", "+s"]]}
    hyphens = read_analyses(write("dogs\tdog-s\ne-mails\te-mail-s\n"))
    assert hyphens["e-mails"] == [["e", "-", "mail", "s"]]


@pytest.mark.parametrize("first", ["word\tword", "words\tword", "stems\tstem", "went\tgo"])
@pytest.mark.parametrize("header", ["", "word\troot\n", "Lemma\tStem\n"])
def test_a_header_is_skipped_and_no_row_is(first, header, write):
    roots = read_analyses(write(f"{header}{first}\nwalked\twalk\n"), surface=False, roots=True)
    assert roots == {first.split()[0]: [first.split()[1:]], "walked": [["walk"]]}


@pytest.mark.parametrize(
    "fault", ["stopped\tstop ed", "went\tgo ed", "stopped", "Hoping\thope ing"]
)
@pytest.mark.parametrize("header", ["", "word\tmorphs\n"])
def test_a_faulty_first_row_is_named(fault, header, write):
    with pytest.raises(mc.MorfcatError, match=f"line {1 + bool(header)}: "):
        read_analyses(write(table(header=f"{header}{fault}\n")))


def test_morphemes_and_alternatives_in_columns_of_their_own(write):
    path = write("went\tgo\t+PAST\nhoping\thope\ting\nthe\tthe\n")
    assert read_analyses(path, surface=False)["hoping"] == [["hope", "ing"]]
    path = write("unkindly\tun kind ly\tunkind ly\ndogs\tdog s\n")
    assert read_analyses(path)["unkindly"] == [["un", "kind", "ly"], ["unkind", "ly"]]


def test_two_readings_are_named_and_a_flag_chooses(write):
    gold = write(table("{w}\t{w}\t{m}", header="word\tpredicted\tgold\n"), "gold")
    assert "column 2 (predicted) or column 3 (gold)" in error_of("evaluate", gold, gold)
    assert scores(gold, write(table()), "--analysis-column", "gold") == ["1.0000"] * 3
    model = mc.train(MORPHS.keys(), "baseline", annotations=gold, analysis_column=3)
    assert model.segment("unkindly") == ["un", "kind", "ly"]
    tagged = write("went\tgo\tVERB\ndogs\tdog\tNOUN\n", "tagged")
    assert "column 2 and column 3" in error_of("evaluate", tagged, tagged, "--metric", "emma")
    assert scores(tagged, write("went\tgo\ndogs\tdog\n"), "--metric", "root") == ["1.0000"]


@pytest.mark.parametrize("of_words", ["NFC", "NFD"])
@pytest.mark.parametrize("of_morphs", ["NFC", "NFD"])
def test_words_match_in_any_normalisation_form(of_words, of_morphs, write):
    # Before a vowel sign, between the parts of one, after a nukta, and inside a syllable.
    morphs = ["किताब ों", "மரம ோ", "கெ ாடு", "ল\u09dc ো", "café s", "가 \u11ab다"]

    def written(words, parts):
        return "".join(
            f"{unicodedata.normalize(words, text.replace(' ', ''))}\t"
            f"{unicodedata.normalize(parts, text)}\n"
            for text in morphs
        )

    gold = write(written(of_words, of_morphs), "gold")
    for metric in ("bpr", "boundaries", "emma"):
        assert scores(gold, write(written("NFD", "NFC")), "--metric", metric) == ["1.0000"] * 3
    model = mc.train(["x"], "baseline", annotations=gold)
    assert model.segment("மரமோ") == ["மரம", "ோ"]
    assert model.segment("மரமெ\u0bbe".replace("ெ", "ே")) == ["மரம", "ே\u0bbe"]


@pytest.mark.parametrize(
    "text",
    [
        "a ab\nc\nd de\n",
        "a,ab\nc,\nd,de\n",
        '"a";"ab"\n"c"\n"d";"de"\n',
        "1\ta ab\n2\tc\n3\td de\n",
    ],
)
def test_families(text, write):
    assert read_families(write(text)) == [["a", "ab"], ["c"], ["d", "de"]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_text_model_is_scored_however_it_was_saved(encoding, write):
    model = "".join(f"1 {morphs.replace(' ', ' + ')}\r" for morphs in MORPHS.values())
    assert scores(write(table(), "gold"), write(model.encode(encoding))) == ["1.0000"] * 3


def test_a_cut_inside_a_composed_letter_is_not_the_cut_after_it(write):
    gold, predicted = write("கொடு\tகெ ாடு\n", "gold"), write("கொடு\tகொ டு\n")
    assert scores(gold, predicted) == ["0.0000"] * 3


def test_letters_in_hex():
    rules = "Word --> Stem\nStem --> fffe6500 (fffee900) FFFE3004 fffe3dd800de\n"
    assert Grammar.parse(rules, "").rules[1].children == ("(e)", "(é)", "(а)", "(😀)")
    with pytest.raises(mc.MorfcatError, match="line 2: fffe3dd8 is half a character"):
        Grammar.parse("Word --> Stem\nStem --> fffe3dd8", "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3 2\ncat 1 2\ndog 3 4\n", "declares 3 vectors, and it holds 2"),
        ("1 3\ncat 1 2\n", "line 2: expected a word and 3 numbers"),
        ((793712314).to_bytes(4, "little") + bytes(range(200)), r"fastText model.*\.vec"),
        (pickle.dumps({"gensim": 1}), "save_word2vec_format"),
    ],
    ids=range(4),
)
def test_vectors_that_cannot_be_used(content, message, write):
    with pytest.raises(mc.MorfcatError, match=message):
        read_vectors(write(content), {"cat"}, Spelling(), AUTOMATIC, SILENT)


def test_short_morphs_that_spell_their_words_are_not_taken_for_phones(write):
    wanted = {f"{a}{b}s": [[a + b, "s"]] for a in "bcdf" for b in "aeio"}
    assert read_analyses(write("".join(f"{w}\t{w[:2]} s\n" for w in wanted))) == wanted
