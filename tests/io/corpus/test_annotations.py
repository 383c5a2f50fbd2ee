"""What -A learns from: underlying morphemes, morph types, dictionaries, and never a guess."""

import pytest
from helpers import made_up_language, tagged
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.io.corpus.annotations import read_annotations
from morfessor_cat.io.files.reader import AUTOMATIC
from morfessor_cat.progress import SILENT

LIFT = """<?xml version="1.0" encoding="UTF-8"?>
<lift version="0.13">
<entry id="a"><lexical-unit><form lang="tr"><text>kitap</text></form></lexical-unit>
 <trait name="morph-type" value="root"/><variant><form lang="tr"><text>kitab</text></form></variant>
 <sense><gloss lang="en"><text>book</text></gloss></sense></entry>
<entry id="b"><lexical-unit><form lang="tr"><text>ler</text></form></lexical-unit>
 <trait name="morph-type" value="suffix"/>
 <sense><gloss lang="en"><text>PL</text></gloss></sense></entry>
<entry id="c" dateDeleted="2020-01-01">
 <lexical-unit><form lang="tr"><text>gone</text></form></lexical-unit></entry>
</lift>"""
FLEX = """<document><interlinear-text><paragraphs><paragraph><phrases><phrase><words>
<word><item type="txt" lang="tr">evler</item><morphemes analysisStatus="humanApproved">
 <morph><item type="txt" lang="tr">ev</item></morph>
 <morph><item type="txt" lang="tr"><run lang="tr">-ler</run></item></morph></morphemes></word>
<word><item type="txt" lang="tr">kadın</item><morphemes analysisStatus="guessByHumanApproved">
 <morph><item type="txt" lang="tr">kad</item></morph>
 <morph><item type="txt" lang="tr">-ın</item></morph></morphemes></word>
</words></phrase></phrases></paragraph></paragraphs></interlinear-text></document>"""


@pytest.fixture
def read(write):
    return lambda text: read_annotations([write(text)], AUTOMATIC, SILENT)


def cuts(annotations):
    return [" ".join(own[0]) for own in annotations.analyses.values()]


@pytest.fixture(scope="module")
def untaught():
    return mc.train(dict.fromkeys(made_up_language(60), 1), jobs=1)


def test_underlying_morphemes_are_aligned_and_the_hopeless_counted(read, write):
    text = "hoping\thope ing\nAtlar\tat -lAr\nsheep\tsheep Ø\ngözü\tgöz-I\nwent\tgo ed\n"
    assert cuts(read(text)) == ["hop ing", "At lar", "sheep", "göz ü"]
    words = write("x\n", "words")
    result = run("train", words, "--model", "baseline", "-A", write(text), "-s", f"{words}.m")
    assert result.err.count("Left out 1 row(s)") == 1
    assert "line 5: the morphs 'go ed' do not spell 'went'" in result.err


@pytest.mark.parametrize(
    "text",
    [
        FLEX,
        "\\tx evler   geldiler  kuşlar\n\\mb ev    -ler *geldiler *kuş -lar\n\\ge house -PL  ***\n",
        "\\tx evler\n\\mb ev -ler\n\\tx kadın\n\\mb kad -ın\n\\nt guessed by morfcat-gloss\n",
    ],
    ids=["FLEx's", "Toolbox's", "ours"],
)
def test_a_guess_is_never_gold(text, read):
    assert cuts(read(text)) == ["ev ler"]


def test_wrapped_lines_and_cldf(read):
    wrapped = "\\tx evler uzaktı\n\\mb ev -ler\n\\ge house -PL\n\n\\mb uzak -tı\n\\ge far -PST\n"
    table = "Examples\nID, Primary Text, Analyzed_Word\n1,Evler uzaktı.,ev-ler{}uzak-tı\n"
    assert cuts(read(wrapped * 2)) == ["ev ler", "uzak tı"]
    assert (
        cuts(read(table.format("\t"))) == cuts(read(table.format("\\t"))) == ["Ev ler", "uzak tı"]
    )


@pytest.mark.parametrize(
    "text", [LIFT, "\\_sh v3.0 MDF\n\\lx kitap\n\\a kitab\n\\ge book\n\n\\lx -ler\n\\ge PL\n"]
)
def test_dictionaries(text, read):
    assert [(*morpheme[:3], variants) for morpheme, variants in read(text).entries] == [
        ("kitap", "book", "STM", ("kitab",)),
        ("ler", "PL", "SUF", ()),
    ]


@pytest.mark.parametrize("text", ["b-\n-n\n", "b-, -n\n", "# affixes\nb-\tIII\n-n\tPFT\n"])
def test_a_plain_list(text, read):
    assert read(text).typed == [[("b", "PRE")], [("n", "SUF")]]


def test_a_table_with_an_affix_in_it_is_no_list(read):
    assert cuts(read("-ing\t-ing\nwalked\twalk ed\ndogs\tdog s\n")) == ["-ing", "walk ed", "dog s"]


def test_morph_types_hold_in_new_words_and_after_saving(untaught, write, tmp_path):
    word, other = [x for x, morphs in made_up_language(60).items() if morphs[0][0] == "wex"][:2]
    assert tagged(untaught, word)[0] == ("wex", "PRE")
    text = f"\\tx {word} lumu\n\\mb wex -{word[3:]} lu- mu\n"
    mc.train(start=untaught, annotations=write(text)).save(tmp_path / "model")
    model = mc.train(start=tmp_path / "model", annotations={"x": ["x"]})
    assert tagged(model, word) == [("wex", "STM"), (word[3:], "SUF")]
    assert model.stems("lumu") == ["mu"]
    assert tagged(model, other)[0] == ("wex", "STM")
    assert "wex" in [entry.morph for entry in model.lexicon("STM")]


def test_a_dictionary_moves_the_cuts(untaught, write):
    word = next(x for x, morphs in made_up_language(60).items() if morphs == [(x, "STM")])
    assert untaught.segment(word) == [word]
    model = mc.train(start=untaught, annotations=write(f"{word[:-1]}\n-{word[-1]}\n"))
    assert tagged(model, word) == [(word[:-1], "STM"), (word[-1], "SUF")]


def test_a_suffix_that_is_always_respelled_is_not_unlearned(untaught, write):
    language = made_up_language(60)
    rows = [f"{x}\t{' '.join(m for m, _ in own)}" for x, own in list(language.items())[:150]]
    taught = mc.train(start=untaught, annotations=write("\n".join(rows).replace(" ohy", " OhI")))
    words = [word for word in list(language)[150:] if word.endswith("ohy")]
    before, after = (sum(x.segment(w)[-1] == "ohy" for w in words) for x in (untaught, taught))
    assert after >= before > 10


def test_several_files_and_wildcards(write, tmp_path):
    write("walked\twal ked\n", "a.tsv"), write("dogs\tdo gs\n", "b.tsv")
    other, to_do = write("cats\tca ts\n", "c.txt"), write("\\tx not\n\\ft yet\n", "d.tsv")
    flags = write("x\n"), "--model", "baseline", "-s", tmp_path / "model"
    result = run("train", *flags, "-A", tmp_path / "*.tsv", "-A", other)
    model = mc.load(tmp_path / "model")
    assert [model.segment(x)[0] for x in ("walked", "dogs", "cats")] == ["wal", "do", "ca"]
    assert "d.tsv has no analysed words" in result.err
    assert "no tier of morphs" in error_of("train", *flags, "-A", to_do)
