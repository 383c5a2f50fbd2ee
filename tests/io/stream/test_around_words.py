"""Tags, fields, spreadsheets and a decoder's loose ends."""

import csv
import io
import ntpath
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_process import counts_of, error_of, run

from morfessor_cat.core.text.markers import Marker
from morfessor_cat.errors import MorfcatError
from morfessor_cat.io.corpus.column_options import Pick
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.stream import files
from morfessor_cat.io.stream.rendering import Renderer, Style


def rendered(model, chunks, **style):
    return b"".join(Renderer(model._segmenter, "", Style(**style)).render(chunks)).decode()


def bytewise(text):
    return [character.encode() for character in text]


@pytest.mark.parametrize(
    "tag",
    [
        '<seg id="walked">',
        "<a href='x' title=\"dogs > walked, played\" hidden>",
        "<input checked value = walked />",
        '<img alt="dogs"\n     title="walked\nhome">',
        "<walked />",
        '<?xml version="1.0" walked?>',
        "<!-- dogs walked -->",
    ],
)
def test_a_tag_stays_whole(tag, english):
    text, expected = f"walked{tag}walked {tag}{tag}", f"walk@@ ed{tag}walk@@ ed {tag}{tag}"
    assert english().segment_text(text) == expected
    assert rendered(english(), bytewise(text)) == expected
    assert counts_of(text, "--input-format", "text") == {"walked": 2}


@pytest.mark.parametrize("text", ["a <b walked c> d", "a < walked = 3 > b", '<a b="walked\n'])
def test_prose_between_angle_brackets_is_no_tag(text, english):
    assert rendered(english(), bytewise(text)) == text.replace("walked", "walk@@ ed")


@pytest.mark.parametrize(
    ("fields", "delimiter", "text"),
    [
        ("2-", None, "w W  W\n  w\tW\n\nw\r\nw W"),
        ("2", None, "w w\tW W\tw\n\tW\n"),
        ("-1,3", None, "W w W w\nW\n"),
        ("text", None, "walked\ttext\nw\tW W\n"),
        ("2", ",", 'w,"W, ""W""\nW",w\nw"w,W,w\n'),
        ("2-", " ", "w\tW W\n"),
    ],
)
def test_only_the_chosen_fields_are_segmented(fields, delimiter, text, english, model_file):
    def spelled(chosen):
        return "".join({"w": "played", "W": chosen}.get(c, c) for c in text.replace("walked", "X"))

    source, expected = (spelled(word).replace("X", "walked") for word in ("walked", "walk@@ ed"))
    flags = f"--fields={fields}", *("--delimiter", delimiter) * bool(delimiter)
    assert run("segment", "-l", model_file, *flags, stdin=source).out == expected
    style = {"fields": Pick.of("", fields), "delimiter": delimiter}
    assert rendered(english(), bytewise(source), **style) == expected
    table = rendered(english(), [source.encode()], format="tsv", **style)
    assert (table.count("walked"), table.count("played")) == (text.count("W"), 0)


BITS = ["walked", " ", "\t", "\n", ",", '"', "<a", " b=", ">", "<", "'", "@@", "\\"]


@given(bits=st.lists(st.sampled_from(BITS), max_size=16), delimiter=st.sampled_from([None, ","]))
def test_tags_and_fields_do_not_depend_on_how_the_stream_is_cut(english, bits, delimiter):
    text = "".join(bits)
    for style in ({}, {"fields": Pick.of("", "2"), "delimiter": delimiter}):
        segmented = rendered(english(), [text.encode()], **style)
        assert rendered(english(), bytewise(text), **style) == segmented
        assert b"".join(Marker().undo([segmented.encode()], drop_dangling=False)).decode() == text


def test_faults_in_fields(model_file):
    assert "no column 'text'" in error_of(
        "segment", "-l", model_file, "--fields", "text", stdin="a\tb"
    )
    for flags in (("--fields", "0"), ("--delimiter", ","), ("--fields", "1", "--delimiter", "ab")):
        error_of("segment", "-l", model_file, *flags, status=2)


def test_no_cell_of_csv_is_a_formula(model_file, write):
    words = ["=1+1", "+SUM(1)", "-2", "@x", '"Hello', "a,b", "\\=", "walked"]
    data = run("segment", "-l", model_file, "--format", "csv", stdin=" ".join(words)).stdout
    header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert (data[:3], header, rows[-1]) == (
        b"\xef\xbb\xbf",
        ["word", "morphs"],
        ["walked", "walk ed"],
    )
    assert not [cell for row in rows for cell in row if cell[0] in "=+-@"]
    assert [row[0].removeprefix("\\") for row in rows] == words
    assert list(read_analyses(write(data))) == words
    table = run("segment", "-l", model_file, "--format", "tsv", stdin=" ".join(words)).out
    assert [line.split("\t")[0] for line in table.splitlines()] == words


@pytest.mark.parametrize(
    ("marker", "text", "joined"),
    [
        (
            "@@ ",
            "dog@@ s walk@@\r\na@@b@@\t-0.3\nwalk@@ \nwalk@@",
            "dogs walk\r\na@@b\t-0.3\nwalk\nwalk",
        ),
        (" +", "+ed dog +s a+b\n+ing\n", "ed dogs a+b\ning\n"),
        ("+ +", "+ed dog+ +s walk+\n", "ed dogs walk\n"),
    ],
)
def test_dangling_markers_are_dropped_when_asked(marker, text, joined):
    assert run("join", "--marker", marker, "--drop-dangling", stdin=text).out == joined
    assert b"".join(Marker(marker).undo(bytewise(text), True)).decode() == joined
    assert run("join", "--marker", marker, stdin=text).out == text.replace(marker, "")


def test_inputs_on_two_windows_drives_get_a_folder_each(monkeypatch):
    monkeypatch.setattr(files, "os", SimpleNamespace(path=ntpath))
    one_drive = ["C:\\texts\\a.txt", "c:\\texts\\old\\a.txt"]
    assert list(files.relative_names(one_drive).values()) == ["a.txt", "old\\a.txt"]
    names = files.relative_names(["C:\\texts\\a.txt", "D:\\a.txt", "\\\\host\\share\\a.txt"])
    assert list(names.values()) == ["C\\texts\\a.txt", "D\\a.txt", "host\\share\\a.txt"]


def test_results_that_differ_only_in_case_are_refused_on_a_mac(monkeypatch, tmp_path):
    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="darwin"))
    with pytest.raises(MorfcatError, match="would overwrite"):
        files.outputs_in(tmp_path / "out", [tmp_path / "A.txt.gz", tmp_path / "a.txt"])
