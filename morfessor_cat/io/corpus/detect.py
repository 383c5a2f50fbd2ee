"""Looks at the first lines of a file, and decides how it is to be read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ...errors import MorfcatError
from ..files.reader import lines_of
from . import conllu
from .column_options import IF_RUNNING_TEXT, Selection
from .dictionaries import is_hunspell, is_pronouncing
from .layout import Layout
from .mistaken_inputs import are_file_names, refuse_models_and_gold
from .syntax import marked_format
from .tables.cells import DELIMITERS, Dialect, is_blank, is_comment, is_rule
from .tables.column_types import TextColumns, WordColumns, assign_roles
from .tables.columns import Column, has_letter, listed
from .tables.delimiters import (
    SAMPLED_ROWS,
    are_words_with_numbers,
    content_lines,
    find_bare_words,
    find_tables,
)
from .tables.table import Table

_SAMPLE_BYTES, _MOST_SAMPLE_BYTES = 1 << 15, 1 << 18
_FEWEST_SAMPLED_LINES = 15
_DESCRIPTIONS = {
    "text": "running text",
    "jsonl": "JSON",
    "html": "HTML: its visible text",
    "xml": "XML: the text of all its elements",
    "hunspell": "a Hunspell dictionary: its words, without the forms that their flags allow",
    "pronunciations": "a pronouncing dictionary: words from column 1",
    "usfm": "USFM: its text, without notes and references",
    "toolbox": "a file of backslash fields (Toolbox)",
    "flextext": "FLEx's interlinear text",
    "elan": "an ELAN file",
    "praat": "a Praat TextGrid",
}


def sampled(chunks: Iterable[bytes]) -> tuple[list[str], Iterator[bytes]]:
    """The first lines, or none if the file is blank; and all of the chunks, still to be read."""
    chunks, head, size = iter(chunks), b"", _SAMPLE_BYTES
    while True:
        while len(head) <= size and (chunk := next(chunks, b"")):
            head += chunk
        lines, whole = list(lines_of([head[:size]])), chain([head], chunks)
        if len(head) <= size:
            return lines if head.strip() else [], whole
        # Rows may be long, and an alphabetical list may open with pages of numbers.
        lettered = sum(bool(has_letter(line)) for line in lines[-2 * _FEWEST_SAMPLED_LINES :])
        if lettered >= _FEWEST_SAMPLED_LINES:
            return lines[:-1], whole  # The last is cut short.
        if size == _MOST_SAMPLE_BYTES:
            return lines or [""], whole
        size *= 2


def detect(sample: Sequence[str], name: str, selection: Selection) -> Layout:
    """JSON's fields and a file's tiers may lie past the sample, so they are chosen later."""
    if not sample:
        raise MorfcatError(f"{name} is empty. Give running text or a list of words.")
    format = selection.input_format
    if format in ("auto", "list") or (format == "text" and selection.text):
        format = marked_format(sample, name) or "table"
    may_be_anything = format == "table" and not (
        selection.word or selection.count or selection.text
    )
    if may_be_anything and is_hunspell(sample, name):
        format = "hunspell"
    elif may_be_anything and is_pronouncing(sample):
        format = "pronunciations"
    if format == "conllu":
        return _treebank(conllu.fields_of(sample) or conllu.FIELDS, name, selection)
    if format != "table":
        return Layout(format, _DESCRIPTIONS[format])
    if may_be_anything:
        refuse_models_and_gold(sample, name)
    layout = _table_or_text(sample, name, selection)
    if may_be_anything and are_file_names(sample):
        warning = (
            f"The lines of {name} are names of files, such as {sample[0]!r:.60}, and the names are "
            "what is read. To read the files, give them as arguments, or to mc.train as a list of "
            "pathlib.Path."
        )
        return replace(layout, warnings=(*layout.warnings, warning))
    return layout


def json_layout(table: Table, name: str, selection: Selection) -> Layout:
    """`table` holds the first records, with a column for each field."""
    if "text" in table.names and not (selection.text or selection.wants_a_list):
        # The field's name is a convention, so whatever stands beside sentences is no rival.
        text = table.columns[table.names.index("text")]
        if text.is_prose or not any(column.is_numeric for column in table.columns):
            selection = Selection.of(text_column="text")
    columns = assign_roles(table, selection, name) if table.width else None
    if columns is None:
        raise MorfcatError(
            f"{name} is JSON, but no field is plainly its text or its words. Choose with "
            f"--text-column or --word-column from: {', '.join(table.names):.200}"
        )
    if isinstance(columns, WordColumns):
        return _word_list(table, columns, "JSON", name, selection)
    return Layout("jsonl", f"JSON: running text from {_described(table, columns)}", table, columns)


def _treebank(fields: Sequence[str], name: str, selection: Selection) -> Layout:
    pick = selection.text or selection.word
    if not pick and "FORM" not in fields:
        raise MorfcatError(
            f"{name} is CoNLL-U Plus without a column FORM. "
            f"Choose with --text-column from: {', '.join(fields):.200}"
        )
    at = pick.index(fields, name, len(fields)) if pick else fields.index("FORM")
    description = f"CoNLL-U: running text from {Column(at, fields[at], ())}"
    table = Table(width=len(fields), names=fields)
    return Layout("conllu", description, table, TextColumns([range(at, at + 1)]))


def _table_or_text(sample: Sequence[str], name: str, selection: Selection) -> Layout:
    tables = find_tables(sample, selection.names, gaps_allowed=selection.input_format == "list")
    if selection.text or selection.word:
        tables = list(filter(_is_more_than_prose, tables)) or _spaced_fields(sample, selection)
    for table in tables:
        if columns := assign_roles(table, selection, name):
            return _table(table, columns, name, selection)
    if bare := find_bare_words(sample, insist=selection.wants_a_list):
        columns = assign_roles(bare, selection, name) if selection.word or selection.count else None
        return _table(bare, columns or WordColumns(bare.columns[0]), name, selection)
    if are_words_with_numbers(sample):
        raise MorfcatError(
            f"{name} looks like a word list, but its columns do not line up. Save it with tabs "
            f"between them. {IF_RUNNING_TEXT}"
        )
    seen = tables[0].columns if tables and not tables[0].may_be_prose else []
    width = sum(2 * len(column.filled) > len(column.cells) for column in seen)
    warning = (
        f"Reading all {width} columns of {name}. "
        "To read some only, pass --text-column or --word-column."
    )
    return Layout("text", _DESCRIPTIONS["text"], warnings=(warning,) if width > 1 else ())


def _is_more_than_prose(table: Table) -> bool:
    """Whether the delimiter divides columns, and not only clauses."""
    is_plain = not (table.numeric or table.names)
    return not (is_plain and table.may_be_prose and table.columns[0].is_prose)


def _spaced_fields(sample: Sequence[str], selection: Selection) -> list[Table]:
    """Such as an utterance's id and its words, of which there may be any number."""
    dialect = Dialect(" ", quotes=False)
    rows = [dialect.cells(line) for _, line in content_lines(sample[:SAMPLED_ROWS])]
    is_divided = 2 * sum(len(row) > 1 for row in rows) > len(rows)
    if not (is_divided or selection.text):
        return []
    return [Table(dialect, max(1, min(map(len, rows), default=1)), sample=rows)]


def _table(
    table: Table, columns: WordColumns | TextColumns, name: str, selection: Selection
) -> Layout:
    form = f"separated by {DELIMITERS[table.dialect.delimiter or ' ']}"
    if isinstance(columns, WordColumns):
        return _word_list(table, columns, form, name, selection)
    source = f"{_described(table, columns)} of a table {form}{_below(table)}"
    return Layout("table", f"running text, from {source}", table, columns)


def _word_list(
    table: Table, columns: WordColumns, form: str, name: str, selection: Selection
) -> Layout:
    words, counts = columns.words, columns.counts
    if counts:
        order = "count word" if counts.index < words.index else "word count"
        kind, used = f"({order}, {form})", f": words from {words}, counts from {counts}"
    elif table.width > 1:
        kind, used = f"without counts ({form})", f": words from {words}"
    else:
        kind, used = "without counts", ""
    is_told, warnings = selection.input_format == "list", []
    if columns.passed_over:
        warnings.append(
            f"{name} has no counts, so each word counts once: {columns.passed_over}. "
            "Pass --count-column if that is wrong."
        )
    if counts and table.has_gaps and not is_told:
        warnings.append(f"Some rows of {name} have no count. Each of those counts once.")
    description = f"a word list {kind}{_below(table)}{used}"
    return Layout("table", description, table, columns, is_told or table.has_gaps, tuple(warnings))


def _described(table: Table, columns: TextColumns) -> str:
    parts: list[object] = []
    for part in columns.ranges:
        if part.stop > table.width:
            parts.append(f"column {part.start + 1}" + " on" * (len(part) > 1))
        else:
            parts += table.columns[part.start : part.stop]
    return listed(parts, "and")


def _below(table: Table) -> str:
    size = sum(not (is_blank(line) or is_rule(line) or is_comment(line)) for line in table.heading)
    return f" below {size} header line(s)" if size else ""
