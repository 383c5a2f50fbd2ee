"""Recognises the formats that have a syntax of their own, as against plain rows and prose."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import MorfcatError
from . import conllu
from .json_lines import is_json
from .tables.cells import is_comment
from .tables.delimiters import SAMPLED_ROWS

TIERED_FORMATS = ("toolbox", "flextext", "elan", "praat")

_FIRST_ELEMENT = r"(?si)(?:\s|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?([\w:.-]+)[\s>/\[]"
_HTML_ELEMENTS = (
    "(?i)html|head|body|meta|link|title|style|script|div|p|h[1-6]|ul|ol|table|span|a|section"
    "|article|main|header|nav"
)
_TEXTGRID = r'(?s)\s*(?:.{0,20}"ooTextFile.{0,40}"TextGrid|"Praat chronological)'


def marked_format(sample: Sequence[str], name: str) -> str | None:
    """The format's name, if it is one that we read. Those that we do not read are refused."""
    head = "\n".join(sample).lstrip()
    element = re.match(_FIRST_ELEMENT, head) if head.startswith("<") else None
    root = element[1] if element else ""
    if head.startswith("{\\rtf"):
        raise MorfcatError(
            f"{name} is an RTF document. Open it in a word processor, and save it as plain text."
        )
    if root == "mediawiki":
        raise MorfcatError(
            f"{name} is a MediaWiki dump, whose pages are in wiki markup. Extract their text "
            "first, as with WikiExtractor (pip install wikiextractor), and give its output."
        )
    if root == "ANNOTATION_DOCUMENT":
        return "elan"
    if root in ("document", "interlinear-text") and "<interlinear-text" in head:
        return "flextext"
    if head.startswith("<?xml"):
        return "html" if root.lower() == "html" else "xml"
    if is_json(sample):
        return "jsonl"
    if "<" in head and _is_html(head, root, name):
        return "html"
    if re.match(_TEXTGRID, head):
        return "praat"
    if "\\" in head and _has_backslash_fields(sample):
        has_verses = re.search(r"\\v\s+\d[\d,-]*[ab]?[ \t]+\S", head) and "\n\\tx " not in head
        return "usfm" if has_verses else "toolbox"
    return "conllu" if conllu.fields_of(sample) else None


def _is_html(head: str, root: str, name: str) -> bool:
    """A whole page, or a part of one."""
    is_named_so = re.search(r"(?i)\.x?html?(\.\w+)?$", name) and "</" in head
    has_page = re.search(r"(?im)^\s*<(?:!doctype )?html", head[:1000])
    is_word_list = re.match(r"<\w+>[ \t,;]+\d+\n", head)  # whose commonest token is a tag
    return bool(re.fullmatch(_HTML_ELEMENTS, root) or is_named_so or has_page) and not is_word_list


def _has_backslash_fields(sample: Sequence[str]) -> bool:
    """LaTeX has backslashes too, but braces follow most of its commands."""
    lines = [line for line in sample[:SAMPLED_ROWS] if line.strip() and not is_comment(line)]
    are_fields = [bool(re.match(r" *\\[\w@+.-]+(\s|$)", line)) for line in lines]
    commands = sum(bool(re.search(r"\\[a-zA-Z]+[{[]", line)) for line in lines)
    fields = sum(are_fields)
    return fields > max(1, 10 * commands) and (are_fields[0] or 2 * fields > len(lines))
