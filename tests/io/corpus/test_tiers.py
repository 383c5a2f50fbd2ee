"""Toolbox, FLEx, ELAN and Praat: the tier that holds the language, and the tier of its morphs."""

import contextlib
import gzip
import os
import random
import tracemalloc
from collections import Counter

import pytest
from in_process import counts_of, error_of, run

import morfessor_cat as mc
from morfessor_cat.io.corpus.column_options import UNSPECIFIED, Pick
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.corpus.reading import open_corpus
from morfessor_cat.progress import SILENT

# Sentences, each with its words' morphs and its translation.
SENTENCES = [
    ("Köyler güzel.", ["köy -ler", "güzel"], "The villages are lovely."),
    (
        "Gözlüğü düştü, gördük!",
        ["göz -lüğ -ü", "düş -tü", "gör -dü -k"],
        "We saw her glasses fall.",
    ),
]
WORDS = dict.fromkeys(["Köyler", "güzel", "Gözlüğü", "düştü", "gördük"], 1)
MORPHS = ["Köy ler", "güzel", "Göz lüğ ü", "düş tü", "gör dü k"]
GOLD = {morphs.replace(" ", ""): [morphs.split()] for morphs in MORPHS}


def toolbox(form, header=""):
    return header + "".join(
        form.format(n=n, text=text, spaced="  ".join(morphs), translation=translation,
                    joined=" ".join(morphs).replace(" -", "-"),
                    bare=" ".join(morphs).replace(" -", " "))
        for n, (text, morphs, translation) in enumerate(SENTENCES)
    )  # fmt: skip


def flextext(phrase="phrase", baseline=False):
    def item(type, text, lang="tr"):
        return f'<item type="{type}" lang="{lang}">{text}</item>'

    def word(text, morphs):
        parts = (
            f"<morph>{item('txt', m)}{item('cf', m + 'x')}{item('gls', 'thing', 'en')}</morph>\n"
            for m in morphs.split()
        )
        forms = item("txt", text.strip(".,!")) + item("txt", "fonetik", "tr-fonipa")
        return f"<word>{forms}<morphemes>{''.join(parts)}</morphemes></word>\n"

    phrases = (
        f"<{phrase}>{item('segnum', 1)}{item('txt', text) * baseline}<words>"
        f"{''.join(map(word, text.split(), morphs))}<word>{item('punct', '.')}</word></words>"
        f"{item('gls', translation, 'en')}</{phrase}>\n"
        for text, morphs, translation in SENTENCES
    )
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<document version="2"><interlinear-text>'
        f"{item('title', 'Masal')}<paragraphs><paragraph><phrases>{''.join(phrases)}"
        "</phrases></paragraph></paragraphs></interlinear-text></document>\n"
    )


def timed():
    """Each level's texts, with their start, their end and the number of their parent."""
    levels = {level: [] for level in ("id", "text", "translation", "word", "morph", "phone")}
    for n, (text, morphs, translation) in enumerate(SENTENCES):
        for level, value in (("id", f"story.00{n}"), ("text", text), ("translation", translation)):
            levels[level].append((value, 100 * n, 100 * n + 90, n))
        for at, (word, own) in enumerate(zip(text.split(), morphs, strict=True)):
            start, parent = 100 * n + 30 * at, len(levels["word"])
            levels["word"].append((word, start, start + 30, n))
            for level, parts, size in (("morph", own.split(), 10), ("phone", word, 3)):
                levels[level] += [
                    (part, start + size * k, start + size * (k + 1), parent)
                    for k, part in enumerate(parts)
                ]
    return levels


def elan(*tiers, backwards=False):
    """A tier is a name, a level or its rows, and perhaps a parent to refer to and attributes."""
    body = ""
    for name, level, parent, attributes in ((*tier, "", "")[:4] for tier in tiers):
        rows, items = timed()[level] if isinstance(level, str) else level, []
        for n, (text, start, end, above) in enumerate(rows):
            tag, links = "ALIGNABLE", f'TIME_SLOT_REF1="ts{start}" TIME_SLOT_REF2="ts{end}"'
            if parent:
                tag, links = "REF", f'ANNOTATION_REF="{parent}{above}"'
                links += f' PREVIOUS_ANNOTATION="{name}{n - 1}"' * (
                    n > 0 and rows[n - 1][3] == above
                )
            items.append(
                f'<ANNOTATION><{tag}_ANNOTATION ANNOTATION_ID="{name}{n}" {links}>'
                f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE></{tag}_ANNOTATION></ANNOTATION>\n"
            )
        attributes += f' PARENT_REF="{parent}"' * bool(parent)
        items = items[::-1] if backwards else items
        body += f'<TIER TIER_ID="{name}" {attributes}>\n{"".join(items)}</TIER>\n'
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="ts{n}" TIME_VALUE="{n}"/>\n' for n in range(200))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<ANNOTATION_DOCUMENT FORMAT="3.0">\n'
        f"<TIME_ORDER>{slots}</TIME_ORDER>\n{body}</ANNOTATION_DOCUMENT>\n"
    )


def praat(*tiers, style="long"):
    def line(label, value):
        return f"    {label} = {value}\n" if style == "long" else f"{value}\n"

    def span(start, end):
        return line("xmin", start / 100) + line("xmax", end / 100)

    text = (
        span(0, 200) + ("tiers? <exists>\n" * (style != "chronological")) + line("size", len(tiers))
    )
    later = ""
    for number, (name, level) in enumerate(tiers, 1):
        rows = [*(timed()[level] if isinstance(level, str) else level), ("sil", 195, 200, 0)]
        text += f"item [{number}]:\n" * (style == "long")
        text += line("class", '"IntervalTier"') + line("name", f'"{name}"') + span(0, 200)
        cells = [
            span(a, b) + line("text", '"{}"'.format(x.replace('"', '""'))) for x, a, b, _ in rows
        ]
        if style == "chronological":
            later += "".join(f'! the "{name}" tier, 1 of 2:\n{number} {cell}' for cell in cells)
        else:
            text += line("intervals: size", len(rows)) + "".join(cells)
    if style == "chronological":
        return '"Praat chronological TextGrid text file"\n' + text + later
    return 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n' + text


TREE = [("ref@A", "id"), ("ft@A", "translation", "ref@A"), ("tx@A", "text", "ref@A")]
TREE += [("mb@A", "morph", "wd@A"), ("wd@A", "word", "tx@A")]
GRID = [("phones", "phone"), ("English", "translation"), ("words", "word"), ("morphs", "morph")]
GLOSSED = {
    "toolbox": toolbox(
        "\\ref a.{n}\n\\tx {text}\n\\mb {spaced}\n\\ge eye -PL\n\n\\ft {translation}\n",
        "\\_sh v3.0  400  Text\n\n\\id A village story\n",
    ),
    "glossing": toolbox("\\t {text}\n\\m {joined}\n\\g eye-PL\n\\l {translation}\n\n"),
    "morphs without hyphens": toolbox("\\tx {text}\n\\mb {bare}\n\\ft {translation}\n"),
    "own markers": toolbox(
        "\\no s{n}\n\\dil {text}\n\\ek {joined}\n\\anl eye-PL\n\\cev {translation}\n",
        "\\ad Masal\n",
    ),
    "wrapped": "\\tx Köyler\n\\mb köy -ler\n\\tx güzel.\n\\mb güzel\n\\ft Villages\nare lovely\n"
    "\\tx Gözlüğü düştü,\ngördük!\n\\mb göz-lüğ-ü düş-tü-Ø\ngör-dü-k\n",
    "flextext": flextext(),
    "flextext with a baseline": flextext("word", baseline=True),
    "elan": elan(*TREE),
    "elan, out of order": elan(*TREE, backwards=True),
    "elan, by time": elan(*GRID),
    "elan, own names": elan(
        ("çeviri", "translation", "Ayşe"), ("Ayşe", "text"), ("ekler", "morph")
    ),
    "elan, by type": elan(
        ("one", "translation", "", 'LINGUISTIC_TYPE_REF="translation"'),
        ("two", "text"),
        ("three", "morph", "", 'LINGUISTIC_TYPE_REF="morphemes"'),
    ),
    **{
        f"praat, {style}": praat(*GRID, style=style) for style in ("long", "short", "chronological")
    },
    "praat, own names": praat(
        ("ses", "phone"), ("Ayşe", "text"), ("çeviri", "translation"), ("ekler", "morph")
    ),
}


@pytest.mark.parametrize("name", GLOSSED)
def test_the_words_and_their_morphs(name, write):
    assert counts_of(GLOSSED[name]) == WORDS
    assert read_analyses(write(GLOSSED[name])) == GOLD


@pytest.mark.parametrize("name", ["toolbox", "flextext", "elan", "praat, long"])
def test_however_the_file_was_saved(name, write):
    text = GLOSSED[name].replace("\n", "\r\n")
    declared = text.replace("utf-8", "UTF-8").replace("UTF-8", "ISO-8859-9")
    saved = [text.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")]
    for data in (*saved, declared.encode(), gzip.compress(text.replace("\n", "").encode())):
        assert counts_of(data) == WORDS
        assert read_analyses(write(data)) == GOLD
    flags = [] if "xml" in text else ["-e", "cp1254"]
    assert counts_of(declared.encode("iso8859-9"), *flags) == WORDS


@pytest.mark.parametrize(
    ("name", "taken", "other"),
    [
        ("toolbox", "tx", "\\ft"),
        ("flextext", "word-txt-tr", "phrase-gls"),
        ("elan", "tx@A", "ft"),
        ("praat, short", "words", "2"),
    ],
)
def test_the_tier_is_announced_and_another_can_be_named(name, taken, other):
    assert f"from the tier(s) {taken}. Left out: " in run("count", stdin=GLOSSED[name]).err
    translations = " ".join(translation for *_, translation in SENTENCES)
    assert counts_of(GLOSSED[name], "--text-column", other) == counts_of(translations)
    assert taken in error_of("count", "--text-column", "absent", stdin=GLOSSED[name])


def test_every_speaker_is_read():
    first, second = ([row] for row in timed()["text"])
    at_once = [(second[0][0], 0, 90, 0)]
    words = [(word, 0, 0, 0) for word in first[0][0].split()]
    for text in (
        elan(("tx@A", first), ("tx@B", at_once)),
        elan(("Ali", first, "", 'PARTICIPANT="A"'), ("Can", at_once, "", 'PARTICIPANT="C"')),
        elan(("Ali", first), ("words", words, "Ali"), ("Can", second), ("English", "translation")),
        praat(("Ali", first), ("Can", second), ("notes", "translation")),
        praat(("M - words", first), ("M - phones", "phone"), ("P - words", at_once)),
        f"\\tx@A {first[0][0]}\n\\ft@A one\n\\genre tale\n\\tx@B {second[0][0]}\n\\ft@B two\n",
    ):
        assert counts_of(text) == WORDS


@pytest.mark.parametrize(
    ("first", "second", "participants"),
    [("Speaker 1", "Speaker 2", "PQ"), ("F", "M", "FM"), ("AK", "ES", "PQ"), ("F", "M", ("", ""))],
)
def test_a_speaker_may_have_any_name(first, second, participants):
    one, other = (f'PARTICIPANT="{participant}"' for participant in participants)
    text = elan(
        (first, [("Köyler güzel", 0, 9, 0)], "", one),
        (second, [("Gözlüğü düştü gördük", 20, 29, 0)], "", other),
    )
    assert counts_of(text) == WORDS


def test_speakers_under_one_title():
    tiers = [
        (f"{speaker}_word-txt-tr", [(text, 0, 0, 0)], "title", f'PARTICIPANT="{speaker}"')
        for speaker, text in (("A", "Köyler güzel"), ("B", "Gözlüğü düştü gördük"))
    ]
    assert counts_of(elan(("title", [("A talk", 0, 99, 0)]), *tiers)) == WORDS


def test_a_tier_that_is_half_filled_gives_way_to_a_full_one():
    assert counts_of(elan(("tx", timed()["text"][:1]), ("words", "word"))) == WORDS


def test_a_dictionary_gives_its_headwords():
    text = "\\_sh v3.0 400 MDF 4.0\n\\lx göz\n\\ps n\n\\de the organ\nof sight\n\\xv Gözü var\n"
    assert counts_of(text + "\\lx köy\n\\ge village\n") == {"göz": 1, "köy": 1}
    assert counts_of(text, "--text-column", "lx,xv") == {"göz": 1, "Gözü": 1, "var": 1}


def test_scripture_loses_its_notes_and_references():
    text = (
        "\\id MRK a draft\n\\h Markos\n\\c 1\n\\r (Matta 3:1)\n\\p\n"
        '\\v 1 \\w Köyler|lemma="köy"\\w*\\f + \\fr 1:1 \\ft a note\\f* güzel.\n'
        "\\q1 \\wj Gözlüğü\\wj* düştü, \\v 2 gördük!\n"
    )
    assert counts_of(text) == WORDS


def test_latex_is_running_text():
    text = "\\noindent Some \\emph{words}\n\\item more\n\\item words\n"
    assert "as running text" in run("count", stdin=text).err


def test_praats_quotation_marks_and_lines():
    text = praat(("words", [('"Köyler"\n! 3 güzel', 0, 9, 0)]))
    assert counts_of(text) == {"Köyler": 1, "güzel": 1}


@pytest.mark.parametrize("name", ["flextext", "elan", "praat, long", "praat, short"])
def test_a_file_that_is_cut_short_or_doubled_is_refused(name):
    assert "line " in error_of("count", stdin=GLOSSED[name][:-25])
    assert "line " in error_of("count", stdin=GLOSSED[name] * 2)


def test_damage_ends_in_a_result_or_in_our_own_error(write):
    generator = random.Random(0)
    for number in range(int(os.environ.get("FUZZ_ROUNDS", 200))):
        text = generator.choice(list(GLOSSED.values()))
        for _ in range(generator.randint(1, 3)):
            at, junk = generator.randrange(len(text)), generator.choice(['"', *"\n -=<0.\\*", ""])
            text = text[:at] + junk + text[at + generator.choice((0, 1, 1, 9)) :]
        with contextlib.suppress(mc.MorfcatError):
            corpus = open_corpus([text.encode()], "file", UNSPECIFIED, SILENT)
            assert all(isinstance(chunk, bytes) for chunk in corpus.text)
            analyses = read_analyses(write(text, str(number)))
            assert all("".join(own[0]) == word and all(own[0]) for word, own in analyses.items())


def test_entities_are_not_expanded():
    doctype = '<!DOCTYPE ANNOTATION_DOCUMENT [<!ENTITY a "aaaa">]>\n<ANNOTATION_DOCUMENT'
    text = GLOSSED["elan"].replace("<ANNOTATION_DOCUMENT", doctype).replace("güzel", "&a;")
    assert "line 2: XML entities" in error_of("count", stdin=text)


def test_the_signs_of_glossing(write):
    text = "\\t 'Sumulat' bibili, e-mails John's: ta'\n\\m s<um>ulat bi~bili e-mail-s John='s ta'\n"
    analyses = ["S um ulat", "bi bili", "e - mail s", "John 's", "ta'"]
    assert read_analyses(write(text)) == {x.replace(" ", ""): [x.split()] for x in analyses}
    assert read_analyses(write("\\m köy-ler güzel\n\\g village-PL lovely\n")) == {
        "köyler": [["köy", "ler"]],
        "güzel": [["güzel"]],
    }


def test_underlying_morphemes_are_left_out_or_scored_by_emma(write):
    gold = write(GLOSSED["glossing"].replace("lüğ-ü", "lük-I"), "gold")
    assert read_analyses(gold, surface=False)["Gözlüğü"] == [["göz", "lük", "I"]]
    predicted = write("".join(f"{x.replace(' ', '')}\t{x}\n" for x in MORPHS).lower())
    result = run("evaluate", gold, predicted)
    assert result.out.endswith("1.0000\t1.0000\t1.0000\n")
    assert "Left out 1 row(s)" in result.err
    assert "line 7: the morphs 'göz lük I' do not spell 'Gözlüğü'" in result.err


def test_one_file_serves_as_the_text_and_as_its_annotation(write):
    path = write(GLOSSED["elan"])
    assert mc.train(path, "baseline", annotations=path).segment("gözlüğü") == ["göz", "lüğ", "ü"]


def test_a_flag_names_the_tier_of_morphs(write):
    path = write("\\tx köyler\n\\mb köy-ler\n\\ph köyl-er\n")
    assert read_analyses(path, analysis_column=Pick.of("", "ph")) == {"köyler": [["köyl", "er"]]}
    assert "no tier of morphs" in error_of("evaluate", *[write(praat(("words", "word")))] * 2)


@pytest.mark.parametrize("format", ["elan", "html"])
def test_memory_does_not_grow_with_the_file(format):
    slot = '<TIME_SLOT TIME_SLOT_ID="ts{0}" TIME_VALUE="{0}"/>'
    row = '<ANNOTATION><A ID="a{}"><ANNOTATION_VALUE>{}</ANNOTATION_VALUE></A></ANNOTATION>'

    def chunks(size):
        yield b"<html>" if format == "html" else b"<ANNOTATION_DOCUMENT>"
        for n in range(4 * size * (format == "elan")):
            yield slot.format(n).encode()
        yield b'<TIER TIER_ID="tx">'
        for n in range(size // 4):
            yield (row if format == "elan" else "<p id={}>{}").format(n, "word " * 600).encode()
        yield b"</TIER></ANNOTATION_DOCUMENT>"

    def peak(size):
        tracemalloc.start()
        text = open_corpus(chunks(size), "file", UNSPECIFIED, SILENT).text
        assert sum((Counter(word=x.count(b"word")) for x in text), Counter())["word"] == 150 * size
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    peak(4)  # The parser loads.
    assert peak(10_000) < peak(5000) + 200_000
