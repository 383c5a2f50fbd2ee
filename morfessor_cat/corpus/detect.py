"""Tells what kind of file there is to learn from, says so, and gives its entries or its text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from ..errors import MorfcatError
from ..files.reader import chunks_of_lines, lines_of, whole_lines_of
from ..progress import Progress
from . import conllu
from .column_options import Selection
from .json_lines import is_json, read_json
from .mistaken_inputs import are_file_names, is_gold, is_text_model
from .tables.cells import DELIMITERS, Dialect, is_blank, is_comment, is_rule
from .tables.column_types import TextColumns, WordColumns, assign_roles
from .tables.columns import Column, has_letter, listed
from .tables.delimiters import (
    SAMPLED_ROWS,
    are_words_with_numbers,
    content_lines,
    find_bare_words,
    find_tables,
    is_only_a_header,
)
from .tables.table import Row, Table
from .word_lists import Entry, ListReader

_SAMPLE_BYTES, _MOST_SAMPLE_BYTES = 1 << 15, 1 << 18
_FEWEST_SAMPLED_LINES = 15


@dataclass(frozen=True)
class Corpus:
    """One of the two is empty."""

    entries: Iterable[Entry] = ()
    text: Iterable[bytes] = ()


def open_corpus(
    chunks: Iterable[bytes], name: str, selection: Selection, progress: Progress
) -> Corpus:
    """`chunks` are UTF-8, and so is the text."""
    return _Opener(iter(chunks), name, selection, progress).corpus()


def _sampled(chunks: Iterator[bytes]) -> tuple[bytes, list[str]]:
    """The bytes that were taken from the chunks, and the first lines, unless the file is blank."""
    head, size = b"", _SAMPLE_BYTES
    while True:
        while len(head) <= size and (chunk := next(chunks, b"")):
            head += chunk
        lines = list(lines_of([head[:size]]))
        if len(head) <= size:
            return head, lines if head.strip() else []
        # Rows may be long, and an alphabetical list may open with pages of numbers.
        lettered = sum(bool(has_letter(line)) for line in lines[-2 * _FEWEST_SAMPLED_LINES :])
        if lettered >= _FEWEST_SAMPLED_LINES:
            return head, lines[:-1]  # The last is cut short.
        if size == _MOST_SAMPLE_BYTES:
            return head, lines or [""]
        size *= 2


class _Opener:
    def __init__(
        self, chunks: Iterator[bytes], name: str, selection: Selection, progress: Progress
    ) -> None:
        self.name, self.selection, self.progress = name, selection, progress
        head, self.sample = _sampled(chunks)
        if not self.sample:
            raise MorfcatError(f"{name} is empty. Give running text or a list of words.")
        self.chunks = chain([head], chunks)

    def corpus(self) -> Corpus:
        sample, selection = self.sample, self.selection
        kind, is_open = selection.input_format, selection.input_format in ("auto", "list")
        if kind == "text" and not selection.text:
            return self._running_text()
        if kind == "jsonl" or (kind != "conllu" and is_json(sample)):
            return self._json()
        if kind == "conllu" or conllu.is_conllu(sample):
            return self._treebank()
        if is_open and not (selection.word or selection.count or selection.text):
            self._check_purpose()
        tables = find_tables(sample, selection.names, gaps_allowed=kind == "list")
        if selection.text or selection.word:
            tables = list(filter(_is_more_than_prose, tables)) or self._fields_between_spaces()
        for table in tables:
            if roles := assign_roles(table, selection, self.name):
                return self._table(table, roles)
        bare = find_bare_words(sample, insist=selection.wants_a_list)
        if bare is None:
            if are_words_with_numbers(sample):
                raise MorfcatError(
                    f"{self.name} looks like a word list, but its columns do not line up. Save it "
                    "with tabs between them, or pass --input-format text if it is running text."
                )
            if tables and not tables[0].may_be_prose:
                self._point_out_columns(tables[0])
            return self._running_text()
        roles = (
            assign_roles(bare, selection, self.name) if selection.word or selection.count else None
        )
        return self._table(bare, roles or WordColumns(bare.columns[0]))

    def _check_purpose(self) -> None:
        if is_text_model(self.sample):
            raise MorfcatError(
                f"{self.name} is a model of Morfessor's or FlatCat's, whose morphs are not words. "
                "Open it with -l, or pass --input-format text to read it as running text."
            )
        if is_gold(self.sample):
            raise MorfcatError(
                f"{self.name} holds words with their analyses, like a gold standard. Give it to "
                "morfcat-train with -A to learn from them, or pass --word-column 1 for its words "
                "alone, or --input-format text to read it as running text."
            )
        if is_only_a_header(self.sample):
            raise MorfcatError(f"{self.name} has a header and no rows. Export it again.")
        if are_file_names(self.sample):
            self.progress.warn(
                f"The lines of {self.name} are names of files, such as {self.sample[0]!r:.60}, "
                "and the names are what is read. To read the files, give them as arguments, or "
                "to mc.train as a list of pathlib.Path."
            )

    def _fields_between_spaces(self) -> list[Table]:
        """Such as an utterance's id and its words, of which there may be any number."""
        dialect = Dialect(" ", quotes=False)
        rows = [dialect.cells(line) for _, line in content_lines(self.sample[:SAMPLED_ROWS])]
        is_divided = 2 * sum(len(row) > 1 for row in rows) > len(rows)
        if not (is_divided or self.selection.text):
            return []
        return [Table(dialect, max(1, min(map(len, rows), default=1)), sample=rows)]

    def _point_out_columns(self, table: Table) -> None:
        columns = [column for column in table.columns if 2 * len(column.filled) > len(column.cells)]
        if len(columns) > 1:
            self.progress.warn(
                f"Reading all {len(columns)} columns of {self.name}. "
                "To read some only, pass --text-column or --word-column."
            )

    def _say(self, reading: str) -> None:
        self.progress.note(f"Reading {self.name} as {reading}.")

    def _running_text(self) -> Corpus:
        self._say("running text")
        return Corpus(text=self.chunks)

    def _treebank(self) -> Corpus:
        pick = self.selection.text or self.selection.word
        at = pick.index(conllu.FIELDS, self.name, len(conllu.FIELDS)) if pick else conllu.FORM
        self._say(f"CoNLL-U: running text from {Column(at, conllu.FIELDS[at], ())}")
        return Corpus(text=chunks_of_lines(conllu.tokens_of(lines_of(self.chunks), self.name, at)))

    def _json(self) -> Corpus:
        selection = self.selection
        table, rows = read_json(whole_lines_of(self.chunks, self.name), self.name, selection.names)
        if "text" in table.names and not (selection.text or selection.wants_a_list):
            # The field's name is a convention, so whatever stands beside sentences is no rival.
            text = table.columns[table.names.index("text")]
            if text.is_prose or not any(column.is_numeric for column in table.columns):
                selection = Selection.of(text_column="text")
        roles = assign_roles(table, selection, self.name) if table.width else None
        if roles is None:
            raise MorfcatError(
                f"{self.name} is JSON, but no field is plainly its text or its words. Choose with "
                f"--text-column or --word-column from: {', '.join(table.names):.200}"
            )
        if isinstance(roles, TextColumns):
            self._say(f"JSON: running text from {_described(table, roles)}")
            return Corpus(text=chunks_of_lines(self._text_of(table, rows, roles)))
        reader = self._list_reader(table, roles, "JSON")
        return Corpus(entries=reader.entries(rows))

    def _table(self, table: Table, roles: WordColumns | TextColumns) -> Corpus:
        form = f"separated by {DELIMITERS[table.dialect.delimiter or ' ']}"
        if isinstance(roles, WordColumns):
            reader = self._list_reader(table, roles, form)
            return Corpus(entries=reader.entries_of_lines(lines_of(self.chunks)))
        self._say(f"running text, from {_described(table, roles)} of a table {form}{_below(table)}")
        rows = table.rows(table.body(whole_lines_of(self.chunks, self.name)))
        return Corpus(text=chunks_of_lines(self._text_of(table, rows, roles)))

    def _list_reader(self, table: Table, roles: WordColumns, form: str) -> ListReader:
        words, counts = roles.words, roles.counts
        if counts:
            order = "count word" if counts.index < words.index else "word count"
            kind, used = f"({order}, {form})", f": words from {words}, counts from {counts}"
        elif table.width > 1:
            kind, used = f"without counts ({form})", f": words from {words}"
        else:
            kind, used = "without counts", ""
        self._say(f"a word list {kind}{_below(table)}{used}")
        if roles.passed_over:
            self.progress.warn(
                f"{self.name} has no counts, so each word counts once: {roles.passed_over}. "
                "Pass --count-column if that is wrong."
            )
        is_told = self.selection.input_format == "list"
        if counts and table.has_gaps and not is_told:
            self.progress.warn(
                f"Some rows of {self.name} have no count. Each of those counts once."
            )
        return ListReader(table, roles, self.name, self.progress, is_told or table.has_gaps)

    def _text_of(self, table: Table, rows: Iterable[Row], roles: TextColumns) -> Iterator[str]:
        delimiter, lacking = table.dialect.delimiter, 0
        *earlier, last = roles.ranges
        for _, cells in rows:
            # Cells too many come of delimiters in the text.
            extra = max(0, len(cells) - table.width) if delimiter != " " else 0
            chosen = [cell for part in earlier for cell in cells[part.start : part.stop]]
            chosen += cells[last.start : last.stop + extra]
            if len(cells) < table.width and not any(chosen):
                chosen = [cell for cell in cells if len(cells) == 1 or " " in cell]
            lacking += not any(chosen)
            yield " ".join(chosen)
        if lacking:
            self.progress.warn(f"{lacking:,} row(s) of {self.name} have no text.")


def _is_more_than_prose(table: Table) -> bool:
    """Whether the delimiter divides columns, and not only clauses."""
    return (
        bool(table.numeric or table.names)
        or not table.may_be_prose
        or not table.columns[0].is_prose
    )


def _described(table: Table, roles: TextColumns) -> str:
    parts: list[object] = []
    for part in roles.ranges:
        if part.stop > table.width:
            parts.append(f"column {part.start + 1}" + " on" * (len(part) > 1))
        else:
            parts += table.columns[part.start : part.stop]
    return listed(parts, "and")


def _below(table: Table) -> str:
    lines: Sequence[str] = [
        line for line in table.heading if not (is_blank(line) or is_rule(line) or is_comment(line))
    ]
    return f" below {len(lines)} header line(s)" if lines else ""
