"""morfcat-gloss, from a linguist's file to the same file with guesses in it."""

import csv
import io
import random
import xml.etree.ElementTree as ElementTree

import pytest
from helpers import made_up_stems
from hypothesis import given, settings
from hypothesis import strategies as st
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.io.corpus.gold import read_analyses

DONE = [
    ("Evler güzeldi.", "ev -ler güzel -di", "house -PL nice -PST"),
    ("Köyler geldi.", "köy -ler gel -di", "village -PL come -PST"),
    ("Kedi evde.", "kedi ev -de", "cat house -LOC"),
    ("Atlar köyde.", "at -ler köy -de", "horse -PL village -LOC"),
]
TO_DO = "Kediler evde."
NOTE = "guessed by morfcat-gloss"


@pytest.fixture(scope="module")
def small_model(tmp_path_factory):
    path = tmp_path_factory.mktemp("gloss") / "small.morfcat"
    mc.train({"zzz": 1}, "baseline").save(path)
    return path


@pytest.fixture(scope="module")
def gloss(small_model):
    def glossed(content, *flags):
        result = run("gloss", "-l", small_model, *flags, stdin=content)
        before = content.encode() if isinstance(content, str) else content
        remaining = iter(result.stdout)
        assert all(byte in remaining for byte in before)
        return result

    return glossed


def toolbox(rows=DONE, form="\\ref {n}\n\\tx {}\n\\mb {}\n\\ge {}\n\n"):
    return "".join(form.format(*row, n=n) for n, row in enumerate(rows))


def joined(rows=DONE, between=" "):
    return [(a, *(x.replace(" -", "-").replace(" ", between) for x in rest)) for a, *rest in rows]


def flextext(more=f'<phrase><item type="txt" lang="tr">{TO_DO}</item><words/></phrase>'):
    def item(type, text, lang="tr"):
        return f'<item type="{type}" lang="{lang}">{text}</item>'

    def word(text, morphs, glosses):
        own = "".join(
            f'<morph type="{"suffix" if x[0] == "-" else "root"}">{item("txt", x)}{item("cf", x)}'
            f"{item('gls', gloss, 'en')}</morph>"
            for x, gloss in zip(morphs.replace("-", " -").split(), glosses.split("-"), strict=True)
        )
        return f"<word>{item('txt', text.strip('.'))}<morphemes>{own}</morphemes></word>"

    words = ("".join(map(word, *map(str.split, row))) for row in joined())
    phrases = "".join(f"<phrase><words>{own}</words></phrase>\n" for own in words)
    return (
        '<?xml version="1.0"?>\n<document version="2"><interlinear-text><paragraphs><paragraph>'
        f"<phrases>{phrases}{more}</phrases></paragraph></paragraphs></interlinear-text></document>"
    )


def elan(path, with_morphs=True):
    """Written by pympi. Speaker A is analysed but for one sentence, and B not at all."""
    pympi = pytest.importorskip("pympi")
    file = pympi.Elan.Eaf()
    file.add_linguistic_type("beside", "Symbolic_Association", timealignable=False)
    for speaker, rows in (("A", [*joined(), (TO_DO,)]), ("B", [("Köyde.",)])):
        file.add_tier(f"tx@{speaker}", part=speaker)
        for tier in ("mb@A", "ge@A") if speaker == "A" and with_morphs else ():
            file.add_tier(tier, "beside", "tx@A", part="A")
        for n, (text, *rest) in enumerate(rows):
            file.add_annotation(f"tx@{speaker}", 10 * n, 10 * n + 9, text)
            for tier, value in zip(("mb@A", "ge@A"), rest * with_morphs, strict=False):
                file.add_ref_annotation(tier, "tx@A", 10 * n + 5, value)
    file.to_file(str(path))
    return path.read_bytes()


def examples(rows=DONE, last=(TO_DO, "", "")):
    table = io.StringIO()
    header = ("Primary_Text", "Analyzed_Word", "Gloss")
    csv.writer(table).writerows([header, *joined(rows, "\t"), last])
    return table.getvalue()


def test_toolbox_gets_lines_that_nltk_reads(gloss):
    nltk = pytest.importorskip("nltk.toolbox")
    result, reader = (
        gloss(f"{toolbox()}\\ref 4\n\\tx {TO_DO} Kuşlar\n\\ft Cats.\n"),
        nltk.StandardFormat(),
    )
    reader.open_string(result.out)
    assert list(reader.fields())[-4:] == [
        ("mb", "kedi -ler ev -de Kuş -ler"),
        ("ge", "cat -PL house -LOC *** -PL"),
        ("nt", NOTE),
        ("ft", "Cats."),
    ]
    assert "Filled in 3 of 11 words" in result.err
    assert "words of held-back sentences" in result.err
    assert "The commonest: kuş (1)." in result.err


@pytest.mark.parametrize(
    ("done", "to_do", "wanted"),
    [
        (
            toolbox(joined(), "\\t {}\n\\m {}\n\\g {}\n\n"),
            f"\\t {TO_DO}\n\\m\n\\g \n\\l Cats.",
            f"\\t {TO_DO}\n\\m kedi-ler ev-de\n\\g cat-PL house-LOC\n\\nt {NOTE}\n\\l Cats.",
        ),
        (
            toolbox(joined(), "\\t {} ?\n\\m {} ?\n\\g {} ?\n\n"),
            "\\t Kediler , evde\n\\m kedi-ler , ev-de\n",
            "\\t Kediler , evde\n\\m kedi-ler , ev-de\n"
            f"\\g cat-PL , house-LOC\n\\nt glosses {NOTE}\n",
        ),
        (
            "\\tx köyler      evde\n\\mb köy    -ler ev    -de\n\\ge hamlet -PL  house -LOC\n",
            "\\tx köyde evler\n",
            "\\tx köyde evler\n\\mb köy    -de  ev    -ler\n"
            f"\\ge hamlet -LOC house -PL\n\\nt {NOTE}\n",
        ),
        (
            "\\tx köyler evde\n\\mb köy   -ler ev -de\n\\ge a town -PL  at -LOC\n",
            "\\tx köyde\n",
            f"\\tx köyde\n\\mb köy   -de\n\\ge a.town -LOC\n\\nt {NOTE}\n",
        ),
        (
            "\\tx köyler evde\n\\mb köy -ler\n\\ge town -PL\n\n\\mb ev -de\n\\ge house -LOC\n\n",
            "\\tx köyde evler\n",
            "\\tx köyde evler\n\\mb köy -de\n\\ge town -LOC\n\n"
            f"\\mb ev -ler\n\\ge house -PL\n\\nt {NOTE}\n",
        ),
        (
            toolbox(joined(), "\\dil {}\n\\ek {}\n\\anl {}\n\n"),
            f"\\dil {TO_DO}\n",
            f"\\dil {TO_DO}\n\\ek kedi-ler ev-de\n\\anl cat-PL house-LOC\n\\nt {NOTE}\n",
        ),
    ],
    ids=["empty fields", "glosses only", "aligned", "aligned by bytes", "wrapped", "own markers"],
)
def test_the_files_own_style_is_followed(done, to_do, wanted, gloss):
    assert gloss(done + to_do).out == done + wanted


@settings(max_examples=15)
@given(
    st.lists(st.text("evlrköyAİ -=.'*<&\"", min_size=1, max_size=12), max_size=3),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1254"]),
)
def test_taking_the_additions_out_gives_the_input_back(gloss, texts, line_end, encoding):
    to_do = "".join(f"\\ref x\n\\tx {text}\n\\ft y\n" for text in [*texts, TO_DO])
    before = (toolbox() + to_do).replace("\n", line_end)
    flags = ["-e", encoding] * (encoding == "cp1254")
    after = gloss(before.encode(encoding), *flags).stdout.decode(encoding)
    done = len(toolbox().replace("\n", line_end))
    lines = after[done:].split(line_end)
    assert "\\mb kedi -ler ev -de" in lines
    kept = [line for line in lines if not line.startswith(("\\mb ", "\\ge ", "\\nt "))]
    assert after[:done] + line_end.join(kept) == before


@settings(max_examples=8)
@given(st.lists(st.text("evlrköy -.'<&\",", min_size=1, max_size=8), max_size=3))
def test_the_same_holds_of_xml_and_of_tables(gloss, texts):
    escaped = (text.replace("&", "&amp;").replace("<", "&lt;") for text in [*texts, "köyde"])
    words = "".join(f'<word><item type="txt" lang="tr">{text}</item></word>' for text in escaped)
    before = flextext(f"<phrase><words>{words}</words></phrase>")
    after = gloss(before).out
    ElementTree.fromstring(after)
    first, *rest = after.split('<morphemes analysisStatus="guess">')
    assert rest and first + "".join(x.partition("</morphemes>")[2] for x in rest) == before
    before = examples(last=(" ".join([*texts, "köyde"]), "", ""))
    old, new = (list(csv.reader(io.StringIO(x))) for x in (before, gloss(before).out))
    assert [*(row[:3] for row in new[:-1]), [new[-1][0], "", ""]] == old


def test_flex_gets_guesses_that_point_to_its_lexicon(gloss):
    words = list(ElementTree.fromstring(gloss(flextext()).out).iter("word"))[-3:]
    assert [word[0].text for word in words] == ["Kediler", "evde", "."]
    assert words[0][1].attrib == {"analysisStatus": "guess"}
    assert [(x.get("type"), *(item.text for item in x)) for x in words[0][1]] == [
        ("root", "kedi", "kedi", "cat"),
        ("suffix", "-ler", "-ler", "PL"),
    ]


def test_elan_gets_the_tiers_that_it_lacks(gloss, tmp_path, write):
    import pympi

    file = pympi.Elan.Eaf(str(write(gloss(elan(tmp_path / "in.eaf")).stdout, "out.eaf")))
    values = {name: [x[1] for x in tier[1].values()] for name, tier in file.tiers.items()}
    assert values["mb@A"][-1] == "kedi-ler ev-de"
    assert values["ge@A"][-1] == "cat-PL house-LOC"
    assert (values["mb@B"], values["ge@B"]) == (["köy-de"], ["village-LOC"])
    assert file.get_parameters_for_tier("ge@B")["PARENT_REF"] == "mb@B"
    assert file.get_parameters_for_tier("mb@B")["PARTICIPANT"] == "B"


def test_cldf_gets_cells_and_a_comment(gloss):
    rows = list(csv.reader(io.StringIO(gloss(examples()).out)))
    assert rows[0][-1] == "Comment"
    assert rows[-1] == [TO_DO, "kedi-ler\tev-de", "cat-PL\thouse-LOC", NOTE]


@pytest.mark.parametrize("format", ["toolbox", "flextext", "elan", "cldf"])
def test_our_own_guesses_are_never_gold_and_stay_as_they_are(format, gloss, tmp_path, write):
    texts = {"toolbox": f"{toolbox()}\\tx {TO_DO}\n", "flextext": flextext(), "cldf": examples()}
    before = texts.get(format) or elan(tmp_path / "in.eaf")
    after = gloss(before).stdout
    assert read_analyses(write(after)) == read_analyses(write(before))
    assert gloss(after).stdout == after


def test_a_dictionary_gives_stems_variants_and_glosses(gloss, write):
    dictionary = write("\\lx kitap\n\\va kitab\n\\ge book\n\n\\lx -ı\n\\ge ACC\n", "lexicon.db")
    other = write(toolbox(), "other.txt")
    result = gloss("\\_sh v3.0\n\\tx kitabı evde\n", "-A", dictionary, other)
    assert "\\mb kitap -ı   ev    -de\n\\ge book  -ACC house -LOC\n" in result.out


def test_with_nothing_analysed_the_cuts_are_the_models(model_file, english):
    words = "Unexpectedly walked well-meaning zebras".split()  # noqa: SIM905
    cuts = ("-".join(x for x in english().segment(word) if x != "-") for word in words)
    result = run("gloss", "-l", model_file, stdin=f"\\t {' '.join(words)}\n")
    assert result.out.splitlines()[1:] == [f"\\m {' '.join(cuts)}", f"\\nt {NOTE}"]
    assert "no telling" in result.err


def test_the_neighbours_choose_a_gloss_and_a_new_word_gets_its_underlying_forms():
    generator, stems = random.Random(0), made_up_stems(30)

    def sentence(stem, is_past):
        first, gloss = ("dun", "PST") if is_past else ("iki", "PL")
        return f"{first} {stem}a", f"{first} {stem}um-a", f"{first} {stem}-{gloss}"

    rows = [sentence(x, is_past) for x in stems[1:] for is_past in (True, False)]
    generator.shuffle(rows)
    rows.append((f"{stems[0]}um", f"{stems[0]}um", stems[0]))
    wanted = [sentence(stem, is_past) for stem in stems[:2] for is_past in (True, False)]
    text = toolbox(rows, "\\t {}\n\\m {}\n\\g {}\n\n") + toolbox(wanted, "\\t {}\n\n")
    glossed = toolbox(wanted, f"\\t {{}}\n\\m {{}}\n\\g {{}}\n\\nt {NOTE}\n\n")
    assert run("gloss", "--jobs", 1, stdin=text).out[-len(glossed) :] == glossed


def test_what_cannot_be_done_is_refused_and_nothing_is_lost(write, small_model):
    path = write(f"{toolbox()}\\tx {TO_DO}\n")
    assert "also an input" in error_of("gloss", path, "-o", path, status=2)
    assert "begin each sentence's line with \\tx" in error_of("gloss", stdin="Plain words.\n")
    assert "line 5: this is not one whole XML" in error_of("gloss", stdin=flextext()[:-200] + "<")
    assert "line 7: a quotation mark" in error_of("gloss", stdin=examples() + '"open,,\n')
    latin = "\\tx kuslar\n\\ft été\n".encode("latin-1")
    dictionary = write("\\lx kuş\n\\a kus\n\\ge bird\n\\lx -lar\n".encode("utf-16"), "lexicon.db")
    flags = "-l", small_model, "-e", "latin-1", "-A", dictionary
    assert "cannot hold the 'ş'" in error_of("gloss", *flags, stdin=latin)
