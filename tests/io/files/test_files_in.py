"""However a file was saved, it gives the clean file's words, or a message."""

import bz2
import csv
import gzip
import io
import lzma
import os
import unicodedata

import pytest
import wordfreq
from helpers import CORPORA
from helpers import run as run_apart
from in_process import counts_of, error_of, run

import morfessor_cat as mc
from morfessor_cat.io.corpus.gold import read_affixes, read_analyses
from morfessor_cat.io.files.reader import Reader, lines_of
from morfessor_cat.languages.word_lists import word_counts

ROWS = [
    (word, int(count))
    for count, word in map(
        str.split, (CORPORA / "finnish.txt").read_text("utf-8").splitlines()[3::60]
    )
]
CLEAN = "".join(f"{count} {word}\n" for word, count in ROWS)


def lines(form):
    return "".join(form.format(w=w, n=n, rank=rank) + "\n" for rank, (w, n) in enumerate(ROWS, 1))


def spreadsheet(delimiter, above=(), thousands="", **options):
    text = io.StringIO()
    rows = [[word, f"{count:,}".replace(",", thousands)] for word, count in ROWS]
    csv.writer(text, delimiter=delimiter, **options).writerows(
        [*above, *rows[:9], ["", ""], *rows[9:]]
    )
    return text.getvalue()


LAYOUTS = {
    "word count": lines("{w} {n}"),
    "uniq -c": "     12 \n" + lines("{n:7} {w}"),
    "tsv": lines("{w}\t{n}"),
    "tsv, count first": lines("{n}\t{w}"),
    "ranked": "rank\tword\tcount\n" + lines("{rank}\t{w}\t{n}"),
    "decimal counts": lines("{w},{n}.0"),
    "csv": spreadsheet(","),
    "csv, quoted": spreadsheet(",", [["word", "count"]], quoting=csv.QUOTE_ALL),
    "csv, thousands": spreadsheet(",", [["単語", "頻度"]], ","),
    "semicolons": spreadsheet(";", [["Sanojen yleisyys, 2024", ""], [], ["sana", "määrä"]], "."),
    "semicolons, spaces": "sep=;\n" + spreadsheet(";", [["слово", "частота"]], "\xa0"),
    "title like a row": "Counts 2024\n\nword count\n" + lines("{w} {n}"),
    "spaced thousands": "".join(f"{n:,} {w}\n".replace(",", " ") for w, n in ROWS),
    "comment header": "# made by hand\n#version: 2 of 3\n" + CLEAN,
    "repeated": "".join(f"{n - 1} {w}\n1 {w.upper()}\n" for w, n in ROWS),
    "total row": spreadsheet(",") + f"Yhteensä,{sum(n for _, n in ROWS)}\r\n",
    "reversed": "".join(reversed(CLEAN.splitlines(True))),
    "no last line end": CLEAN.rstrip(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
}
SAVED = {
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    **{name: CLEAN.encode(name) for name in ("latin-1", "cp1252", "mac-roman")},
    **{m.__name__: m.compress(CLEAN.encode()) for m in (gzip, bz2, lzma)},
    "gzip of utf-16": gzip.compress(CLEAN.encode("utf-16")),
}


@pytest.fixture
def model_bytes(tmp_path):
    def trained(source, **options):
        mc.train(source, "baseline", **options).save(tmp_path / "m")
        return (tmp_path / "m").read_bytes()

    return trained


@pytest.mark.parametrize("form", [*LAYOUTS, *SAVED])
def test_each_form_of_a_list_gives_the_same_model(form, write, model_bytes):
    assert model_bytes(write((LAYOUTS | SAVED)[form])) == model_bytes(dict(ROWS))


@pytest.mark.parametrize("form", ["{w}", '"{w}"', "{w};;", "  {w}\t"])
def test_bare_words(form, write, model_bytes):
    assert model_bytes(write(lines(form))) == model_bytes({word: 1 for word, _ in ROWS})


def test_an_entry_is_a_word_whatever_it_holds(write):
    entries = ["#tag", "#", "a,b", '"', "ne+x'", "1990", "c/o", "</s>", "e.g."]
    for form in ("{n} {w}\n", "{w}\t{n}\n", "{w},{n}\n"):
        text = "".join(form.format(w=w, n=n) for w, n in [*((e, 7) for e in entries), *ROWS])
        assert {f"7 {entry}" for entry in entries} <= set(
            run("count", write(text)).out.splitlines()
        )


def test_several_files_standard_input_and_any_locale(write, tmp_path, model_bytes):
    halves = CLEAN.splitlines(True)
    first, second = write("".join(halves[::2]).encode("utf-16"), "a"), "".join(halves[1::2])
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    arguments = first, "-", "--model", "baseline", "-s", tmp_path / "both"
    run_apart("train", *arguments, stdin=gzip.compress(second.encode()), env=locale)
    assert (tmp_path / "both").read_bytes() == model_bytes(dict(ROWS))
    assert run_apart("count", stdin=CLEAN, env=locale).out == CLEAN


def test_text_and_lists_are_told_apart_and_that_can_be_overridden(write):
    for text, taken_for in (
        ((CORPORA / "story.txt").read_text(), "running text"),
        ("1\tA numbered sentence here.\n2\tAnd one more of them.\n", "running text"),
        ("我们今天去学校，他们在家。\n你好吗？我很好。\n", "running text"),
        ("in the year 1990\nall was well\nwe thought\n", "running text"),
        (CLEAN, "a word list (count word"),
        ("cats\ndogs\n", "a word list without counts"),
    ):
        assert f"as {taken_for}" in run("count", write(text)).err
    assert (
        run("count", "--input-format", "text", stdin="5 cats\n2 dogs\n").out == "1 cats\n1 dogs\n"
    )
    assert run("count", "--traindata-list", stdin="a, b!\n").out == "1 a,\n1 b!\n"


@pytest.mark.parametrize("row", ["many cats", "-3 cats", "2.5 cats", "cats", "1e99 cats"])
def test_a_bad_row_is_named(row, write):
    with pytest.raises(
        mc.MorfcatError, match=rf"input.txt, line {len(ROWS) + 1}: .*--input-format"
    ):
        mc.train(write(f"{CLEAN}{row}\n"))


def test_a_flawed_first_row_is_not_taken_for_the_header(write):
    with pytest.raises(mc.MorfcatError, match="line 2: the count 'n/a'"):
        mc.train(write("word,count\ncats,n/a\n" + lines("{w},{n}")))
    assert "7 york\n" in run("count", write("word,count\nnew york,7\n" + lines("{w},{n}"))).out


def test_too_little_evidence_is_no_ground_for_a_guess(write):
    assert "a guess is unsafe" in error_of(
        "count", write("pöllö 1\nääni 1\nyö 1\n".replace(" 1", " 0.5 1.0").encode("cp1252"))
    )


@pytest.mark.parametrize(
    ("language", "encoding"),
    [
        ("ru", "cp1251"),
        ("ru", "koi8-r"),
        ("tr", "cp1254"),
        ("de", "cp1252"),
        ("el", "cp1253"),
        ("ja", "cp932"),
        ("fr", "cp1252"),
        ("it", "cp1252"),
        ("cs", "cp1250"),
        ("pl", "iso8859-2"),
        ("ar", "cp720"),
        ("he", "cp862"),
        ("el", "cp737"),
    ],
)
def test_code_pages_are_guessed_and_announced(language, encoding, write):
    data = "\n".join(word_counts(language, 1500)[0]).encode(encoding, "ignore")
    result = run("count", write(data))
    assert result.out == run("count", stdin=data.decode(encoding)).out
    assert "guessed the encoding" in result.err


@pytest.mark.parametrize(("language", "encoding"), [("fr", "cp1252"), ("sl", "cp1250")])
def test_a_short_list_is_read_in_the_alphabet_of_one_language(language, encoding):
    words = [
        w
        for w in word_counts(language, 4000)[0]
        if w.encode(encoding, "ignore") == w.encode(encoding, "replace")
    ]
    for start in range(10):
        counts = {word: 1 + 37 * n % 900 for n, word in enumerate(words[start::20])}
        text = "".join(f"{word}\t{count}\n" for word, count in counts.items())
        assert counts_of(text.encode(encoding)) == counts


@pytest.mark.parametrize(
    "place", [b"the bi\0rd sang\n", b"\0the bird sang\n", b"the bird sang\0\0\0\0\0\n"]
)
@pytest.mark.parametrize("encoding", [(), ("-e", "utf-8")])
def test_a_stray_nul_is_forgiven_when_asked(place, encoding):
    data = b"dogs walked home \n" + place + b"frogs hopped away\n"
    assert counts_of(data, "--errors", "ignore", *encoding) == counts_of(data.replace(b"\0", b""))
    message = error_of("count", *encoding, stdin=data)
    assert "line 2" in message
    assert "--errors ignore" in message


@pytest.mark.parametrize("encoding", ["iso8859-6", "cp1256"])
def test_a_few_arabic_words_are_read_in_one_script(encoding):
    words = wordfreq.top_n_list("ar", 1200)
    for start in range(0, 1200, 200):
        data = " ".join(words[start : start + 8]).encode(encoding, "ignore") + b"\n"
        assert counts_of(data) == counts_of(data.decode(encoding))


def test_a_binary_file_is_not_forgiven():
    data = bytes(range(256)).replace(b"a", b"\0").replace(b"1", b"\0") * 20
    assert "binary file, not text" in error_of("count", "--errors", "ignore", stdin=data)


def test_a_few_foreign_names_far_into_english_are_western(write):
    text = "plain words of english\n" * 60_000 + "café naïve señor søren garçon crème\n"
    assert "1 señor\n" in run("count", write(text.encode("latin-1"))).out


@pytest.mark.parametrize("line", ["päivää kaikille\n", "hello everyone\n"])
def test_a_stray_byte_far_into_a_file_is_named(line, write):
    path = write(line.encode() * 90_000 + b"caf\xe9 au lait\n" + line.encode())
    message = error_of("count", path)
    assert all(part in message for part in ("input.txt, line 90001", "0xE9", "-e", "--errors"))
    assert "1 caf\n" in run("count", path, "--errors", "replace").out
    assert "1 café\n" in run("count", path, "-e", "latin-1").out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n\n", "is empty"),
        (b"... !? 56! ()\n", "no words"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\xff" * 9, "binary"),
        (b"PK\x03\x04\x14\xff", "zip archive"),
        (gzip.compress(CLEAN.encode())[:-30], "truncated"),
        (bz2.compress(CLEAN.encode())[:-30], "truncated"),
        (lzma.compress(CLEAN.encode())[:-30], "truncated"),
        (gzip.compress(CLEAN.encode())[:-8] + bytes(8), "damaged"),
        ("hyvää päivää".encode()[:-1], "truncated"),
        (CLEAN.encode("utf-16")[:-1], "truncated"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_message_and_costs_no_model(content, cause, write):
    old = write("the old model", "old.morfcat")
    message = error_of("train", write(content), "-s", old)
    assert cause in message
    assert "input.txt" in message
    assert old.read_text() == "the old model"
    assert len(list(old.parent.iterdir())) == 2


def test_chunks_may_end_anywhere():
    text = "ä€😀\r\nb\u2028c\x85\rd"
    for encoding in ("utf-8", "utf-16"):
        data = text.encode(encoding)
        chunks = [data[:2], *(data[i : i + 1] for i in range(2, len(data)))]
        assert list(lines_of(Reader("x", chunks=chunks))) == ["ä€😀", "b\u2028c\x85", "d"]


def test_running_text_loses_its_noise_and_keeps_its_words():
    text = "Don't e-mail bob@a.org, see https://a.org/walking <noise> 3.14 mp3 'twice' (don't)!"
    assert run("count", stdin=text).out.split()[1::2] == [
        "Don't",
        "don't",
        "e-mail",
        "see",
        "twice",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", ["{}\t{}\r\n", "{} {}\r", '{},"{}"\n', '"{}"\t"{}"\n', "{};{}\n"])
def test_gold_and_affix_files_go_through_the_same_reader(encoding, form, write):
    gold = {w: [[w[:2], w[2:]], [w]] for w, _ in ROWS if len(w) > 3}
    rows = [("word", "morphs"), *((w, ", ".join(map(" ".join, a))) for w, a in gold.items())]
    text = "".join(form.format(*row) for row in rows)
    assert read_analyses(write(gzip.compress(text.encode(encoding)))) == gold
    affixes = "###SUFFIXES###\r\n" + "\r\n".join(gold)
    assert read_affixes(write(affixes.encode(encoding))) == ((), tuple(sorted(gold)))
