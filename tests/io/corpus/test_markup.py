"""HTML gives the text that a reader sees."""

from collections import Counter

import pytest
from in_process import counts_of, run

from morfessor_cat.io.corpus.markup import visible_text
from morfessor_cat.progress import SILENT

WORDS = dict.fromkeys(["Größe", "für", "unschöne", "Bäume"], 1)
PAGE = """<!-- saved --><!DOCTYPE html>
<html><head><meta charset="{}"><title>tab</title><style>p {{ color: red }}</style>
<script>if (a <b) {{ write("</p>hidden") }}</script></head>
<body><![if old]><![odd]><h1 title="a > b">Gr&ouml;&#223;e</h1><p>f&#xFC;r<br>un<b>schön</b>e
<div hidden>one <div>two</div> three</div><span style="display: none">four</span>
<img hidden alt="five"><noscript>six</noscript><!-- seven <p> -->
<table><tr><td><ruby>Bäu<rt>boy</ruby>me<sup>1</sup><td>&nbsp;&lt;</table>
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "cp850"])
def test_a_page_however_it_was_saved(encoding):
    assert counts_of(PAGE.format(encoding).replace("\n", "\r\n").encode(encoding)) == WORDS


def test_a_declaration_that_is_out_of_date_does_no_harm():
    assert counts_of(PAGE.format("koi8-r")) == WORDS


def test_chunks_may_end_anywhere():
    page = PAGE.format("utf-8")
    for chunks in ([page.encode()], (letter.encode() for letter in page)):
        text = b"".join(visible_text(chunks, "", Counter(), SILENT)).decode()
        assert text.split() == [*WORDS, "1", "<"]


@pytest.mark.parametrize(
    "text",
    [
        "<p>Größe f&uuml;r</p><p>un<i>schöne</i> Bäume</p>",
        '<?xml version="1.0"?>\n<html xmlns="x"><script/>Größe f&uuml;r unschöne Bäume</html>',
        '<?xml version="1.0"?>\n<text><w>Größe</w><w>f&#252;r</w><![CDATA[unschöne Bäume]]></text>',
    ],
    ids=range(3),
)
def test_fragments_and_xml(text):
    assert counts_of(text) == WORDS


def test_a_flag_reads_html_that_begins_as_text():
    assert counts_of("Größe f&uuml;r un<b>schöne</b> Bäume", "--input-format", "html") == WORDS


def test_an_element_that_hides_the_rest_is_pointed_out():
    assert "Add its </svg>" in run("count", stdin="<body>one <svg>two</body>").err
    assert counts_of("<p>one <svg></svg><p>two") == {"one": 1, "two": 1}


def test_tags_in_other_files_do_not_make_them_html():
    assert counts_of("<p> 90\nthe 50\n</p> 40\nof 9\nto 8\nin 3\n")["the"] == 50
    assert "as JSON" in run("count", stdin='{"id": "a", "text": "<html> some words"}\n').err
