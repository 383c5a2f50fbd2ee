"""Each format gives the words of its language, and none of its markup or translations."""

import tracemalloc
from collections import Counter
from contextlib import suppress
from itertools import chain, repeat

import pytest
from in_process import counts_of, error_of, run

from morfessor_cat.errors import MorfcatError
from morfessor_cat.io.corpus.column_options import UNSPECIFIED
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.corpus.reading import open_corpus
from morfessor_cat.progress import SILENT

WORDS = dict.fromkeys(["Köyler", "güzel", "Gözlüğü", "düştü"], 1)
TMX = """<?xml version="1.0"?><!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx><header><note>Hi</note></header>
<body><tu><prop type="x">farm</prop><tuv xml:lang="en-GB"><seg>Villages are nice</seg></tuv>
<tuv xml:lang="TR-tr"><note>check</note><seg>K&ouml;y<bpt i="1">&lt;b&gt;</bpt>ler <hi>güzel</hi>
</seg></tuv></tu><tu><tuv lang="tr-TR"><seg>Gözlüğü düştü</seg></tuv></tu></body></tmx>"""
FILES = {
    "srt": "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>Köy</i>ler\n- güzel [door slams]\n\n"
    '2\n00:00:03,000 --> 00:00:04,000 X1:1\n<font color="red">Gözlüğü</font>\n\ndüştü\n',
    "webvtt": "WEBVTT a title\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nNOTE a remark\n\n"
    "intro\n00:01.000 --> 00:02.000 align:start\n<v Ayşe>Köyler <c.loud>g&uuml;zel</c>\n\nnext\n"
    "00:03.000 --> 00:04.000\n<ruby>Gözlüğü<rt>gloss</rt></ruby> <00:03.500>düştü\n",
    "ass": "[Script Info]\nTitle: Story\n\n[Events]\nFormat: Layer, Start, End, Style, Text\n"
    "Dialogue: 0,0:00:01.00,0:00:03.00,Default,{\\fnArial}Köyler,\\Ngü{\\i1}zel{a remark}\n"
    "Comment: 0,0:00:01.00,0:00:03.00,Default,not shown\n"
    "Dialogue: 0,0:00:04.00,0:00:05.00,Default,{\\p1}m 0 0 l 9 9{\\p0}Gözlüğü\\hdüştü\n",
    "chat": "@UTF8\n@Begin\n@Participants:\tCHI Child,\n\tMOT Mother\n"
    "*CHI:\t&-um <Köy(ler) gü:zel@c> [/] xxx 0ve [=! laughs and\n\tpoints] . \x151_2\x15\n"
    "%mor:\tn|köy-PL\n\tadj|güzel .\n*MOT:\t+< Gözlüğü &=coughs\n\tdüştü +...\n@End\n",
    "aligned usfm": '\\id MRK draft\n\\c 1\n\\p\n\\v 1\n\\zaln-s |x-strong="G1"\nx-a="b"\\*'
    '\\w Köyler|x-occurrence="1"\\w*\\zaln-e\\*\n\\w güzel|lemma\\w*\n\\v 2\n'
    "\\wj Gözlüğü |düştü\\wj*\n",
    "study usfm": "\\id MRK\n\\h Mark \\c 1 \\p \\v 1a "
    "Köyler\\ef - \\ft a \\+w note\\+w*\\ef*güzel\n"
    "\\esb \\p aside \\esbe \\p \\v 2 \\nd Göz\\nd*lüğü \\x + never closed\n\\c 2 \\v 1 düştü\n",
    "elan export": '"#file:///a.wav -- offset: 0"\n\nft\t\t00:00:00.000\t00:00:01.500\tVillages\n'
    "tx\t\t00:00:00.000\t00:00:01.500\tKöyler güzel\nft\t\t00:00:02.000\t00:00:03.000\tIt fell\n"
    "tx\t\t00:00:02.000\t00:00:03.000\tGözlüğü düştü\ta.eaf\n",
    "elan export, in milliseconds": "Ali\tA\t0\t900\t900\tKöyler güzel\n"
    "Can\tC\t500\t800\t300\tGözlüğü düştü\nnotes\tA\t0\t900\t900\tloud\n",
    "lift": '<lift><header><form lang="en"><text>Field</text></form></header>'
    + "".join(
        f'<entry><lexical-unit><form lang="tr"><text>'
        f"{word[:2]}<span>{word[2:]}</span></text></form>"
        '<form lang="tr-fonipa"><text>køjlæɾ</text></form></lexical-unit>'
        '<sense><gloss lang="en"><text>a thing</text></gloss></sense></entry>'
        for word in WORDS
    )
    + "</lift>",
    "exmaralda": "<basic-transcription><head><speakertable><abbreviation>ALI</abbreviation>"
    '</speakertable></head><basic-body><tier id="A" category="v" type="t">'
    '<event start="T0" end="T1">Köy</event>\n<event start="T1" end="T2">ler </event>'
    '<event start="T2" end="T3">güzel </event></tier><tier id="B" category="en" type="a">'
    '<event start="T0" end="T3">Villages</event></tier><tier id="C" category="v" type="t">'
    '<event start="T4" end="T5">Gözlüğü</event><event start="T5" end="T6">düştü</event></tier>'
    "</basic-body></basic-transcription>",
    "tei": '<TEI xmlns="x" xml:lang="tr"><teiHeader><title>Tale</title></teiHeader><text><body><p>'
    'Köy-\n<lb break="no"/>ler<note>plural</note><lb/><choice><abbr>gzl</abbr><expan>güzel</expan>'
    "</choice></p><s><w>Göz<del>x</del>lüğü</w><w>düştü</w></s>"
    '<div type="translation" xml:lang="en">Villages are nice</div></body></text></TEI>',
    "flextext": '<document><interlinear-text><phrases><phrase><item type="txt" lang="tr">'
    "<run>Köyler gü</run><run>zel </run>Gözlüğü düştü</item></phrase></phrases>"
    "</interlinear-text></document>",
    "feed": '<?xml version="1.0"?><rss><title><![CDATA[Köyler güzel]]></title><b>Gözlüğü</b>'
    "<note>düştü</note></rss>",
    "cldf forms": "ID,Language_ID,Parameter_ID,Form,Segments,Cognacy\n"
    + "".join(f"{n},tur,p,{word},{' '.join(word)},{9 * n}\n" for n, word in enumerate(WORDS)),
    "cldf examples": "ID,Language_ID,Primary_Text,Analyzed_Word,Translated_Text\n"
    "1,tur,Köyler güzel,Köy-ler\tgüzel,Villages are nice\n"
    "2,tur,Gözlüğü düştü,Göz\tdüş-tü,It fell\n",
    "html": "<body><p hidden>one<p>Köyler<ul><li hidden>two<ul><li>three</ul><li>güzel</ul>"
    '<table><tr style="display:none"><td>four<tr><td hidden>five<td><ruby><rb>Göz<rt>x<rb>lüğü'
    "<rt>y</ruby></table><div><span hidden>six</div>düştü",
}


@pytest.mark.parametrize("name", FILES)
def test_only_the_language_is_read(name):
    text = FILES[name]
    for data in (text, text.replace("\n", "\r\n").encode("utf-16")):
        assert counts_of(data) == WORDS


def test_a_flag_names_a_language_a_speaker_or_an_element():
    assert "several languages: en-gb and tr-tr" in error_of("count", stdin=TMX)
    assert counts_of(TMX, "--text-column", "tr") == WORDS
    assert "no tier 'sw'" in error_of("count", "--text-column", "sw", stdin=TMX)
    assert counts_of(FILES["chat"], "--text-column", "MOT").keys() == {"Gözlüğü", "düştü"}
    assert counts_of(FILES["feed"], "--text-column", "title").keys() == {"Köyler", "güzel"}
    assert counts_of(FILES["lift"], "--text-column", "gloss") == {"a": 4, "thing": 4}
    assert counts_of(FILES["elan export"], "--text-column", "5").keys() > {"Villages", "güzel"}


def test_xml_of_an_unknown_kind_and_several_languages_are_pointed_out():
    assert "not known here" in run("count", stdin=FILES["feed"]).err
    assert (
        "languages: aze and tur" in run("count", stdin=FILES["cldf forms"] + "9,aze,p,ev,e v,1").err
    )


def test_phones_are_no_morphs(write):
    with pytest.raises(MorfcatError, match=r"phones in column 5 \(Segments\)"):
        read_analyses(write(FILES["cldf forms"]))


@pytest.mark.parametrize(
    ("options", "good", "bad"),
    [
        ("FORBIDDENWORD d\nNEEDAFFIX h", "h", "Nd"),
        ("FLAG long\nFORBIDDENWORD ab", "xaby", "xyab"),
        ("FLAG num\nFORBIDDENWORD 12", "112,1", "3,12"),
        ("AF 2\nAF N\nAF Nd\nFORBIDDENWORD d", "1", "2"),
    ],
)
def test_hunspells_forbidden_words(options, good, bad, write):
    write(f"SET UTF-8\n{options}\n", "de.aff")
    assert (
        run("count", write(f"2\nUrkunde/{good}\nUhrkunde/{bad}\n", "de.dic")).out == "1 Urkunde\n"
    )


@pytest.mark.parametrize(
    ("label", "encoding", "word"),
    [
        ("iso-8859-9", "cp1254", "Türkiye’de"),
        ("shift_jis", "cp932", "髙橋"),
        ("x-gbk", "gbk", "镕"),
    ],
)
def test_a_label_names_the_code_page_that_browsers_use(label, encoding, word):
    assert counts_of(f'<html><meta charset="{label}"><p>{word}'.encode(encoding)) == {word: 1}


@pytest.mark.parametrize(
    ("start", "unit"),
    [
        ("<html><p>hi", "<!-- word "),
        ("<html><p>hi", "<script>word "),
        ("<html><p>hi", "if a<b then " + "go" * 200),
        ("<html><p>hi", "<div>" + "go " * 2000),
        ('<?xml version="1.0"?><a>', "<b>" + "go " * 200),
        ("\\id GEN\n\\c 1\n\\v 1 hi ", "\\f + " + "note " * 200),
    ],
    ids=range(6),
)
def test_memory_is_flat_when_markup_is_never_closed(start, unit):
    chunk = (unit * (60_000 // len(unit)) + "\n").encode()

    def peak(size):
        tracemalloc.start()
        with suppress(MorfcatError):
            chunks = chain([start.encode()], repeat(chunk, size))
            Counter(map(len, open_corpus(chunks, "file", UNSPECIFIED, SILENT).text))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak(20) + 300_000 > peak(60)


@pytest.mark.parametrize(
    ("data", "encoding", "is_restorable"),
    [
        (b"walked \xfb\xfc\n", "cp932", False),
        (b"walked \xa2\xcc\n", "big5", False),
        (b"walked \x1b$@El\x1b(J", "iso2022_jp", False),
        ("walked 東京".encode("iso2022_jp"), "iso2022_jp", True),
        ("walked 東京".encode("cp932"), "cp932", True),
    ],
)
def test_a_file_is_replaced_only_if_its_bytes_can_come_back(data, encoding, is_restorable, write):
    path = write(data)
    result = run("join", path, "-o", path, "-e", encoding, status=0 if is_restorable else 2)
    assert is_restorable or "other bytes" in result.err
    assert path.read_bytes() == data
