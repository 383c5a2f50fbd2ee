"""Decides from the first rows how a table is read, or that it is running text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...errors import MorfcatError
from ...progress import Progress
from .account import letters_in
from .column_names import Role, is_exact, plain, role_of
from .column_options import IF_RUNNING_TEXT, Selection
from .tables.cells import DELIMITERS, Dialect, is_blank, is_comment, is_rule
from .tables.column_types import TextColumns, WordColumns, assign_roles
from .tables.columns import FEWEST_FOR_A_PATTERN, are_phones, listed, share_of
from .tables.delimiters import (
    SAMPLED_ROWS,
    are_words_with_numbers,
    content_lines,
    find_bare_words,
    find_tables,
)
from .tables.table import Row, Table

_MOST_UNNAMED = 1 / 3
"""Of the letters of a regular table, the share that a guess may leave out with no name for it."""
_LABEL = r"""[\s-]*(?:[\\@%*$#][a-zA-Z]|[<{[]\S+$|"?[\w.-]+"?(?::\s| ?=| "))"""


@dataclass(frozen=True)
class Layout:
    """With no columns, the whole file is running text."""

    description: str = "running text"
    """For the user. It ends the sentence "Reading FILE as ..."."""
    table: Table = Table()  # noqa: RUF009 (it is frozen)
    columns: WordColumns | TextColumns | None = None
    counts_are_optional: bool = False
    """As in Morfessor's lists, where a row without a count has 1."""
    warnings: tuple[str, ...] = ()

    @property
    def rest(self) -> str:
        """A name for all that is not read."""
        assert self.columns is not None
        others = [c for c in self.table.columns if c.is_lettered and c.index not in self.columns]
        return listed([*others, "any header or comments"], "and")

    def announce(self, name: str, progress: Progress) -> None:
        progress.note(f"Reading {name} as {self.description}.")
        for warning in self.warnings:
            progress.warn(warning)
        for column in self.table.columns:
            if column.name == "Language_ID" and len(languages := sorted({*column.filled})) > 1:
                progress.warn(
                    f"{name} holds several languages: {listed(languages, 'and')}. "
                    "All are read. To learn one, keep only its rows."
                )

    def text_of(self, rows: Iterable[Row], name: str, progress: Progress) -> Iterator[str]:
        assert isinstance(self.columns, TextColumns)
        table, lacking = self.table, 0
        *earlier, last = self.columns.ranges
        for _, cells in rows:
            # Cells too many come of delimiters in the text.
            extra = max(0, len(cells) - table.width) if table.dialect.delimiter != " " else 0
            chosen = [cell for part in earlier for cell in cells[part.start : part.stop]]
            chosen += cells[last.start : last.stop + extra]
            if len(cells) < table.width and not any(chosen):
                chosen = [cell for cell in cells if len(cells) == 1 or " " in cell]
            lacking += not any(chosen)
            yield " ".join(chosen)
        if lacking:
            progress.warn(f"{lacking:,} row(s) of {name} have no text.")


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
    return Layout(f"JSON: running text from {_described(table, columns)}", table, columns)


def table_layout(sample: Sequence[str], name: str, selection: Selection, letters: str) -> Layout:
    """`letters` are the signs that the user has declared to be letters."""
    tables = find_tables(sample, selection.names, gaps_allowed=selection.input_format == "list")
    tables = [x for x in tables if x.numeric or x.names or x.dialect.delimiter not in set(letters)]
    if selection.text or selection.word:
        named = [table for table in tables if selection.names & set(map(plain, table.names))]
        tables = (
            named
            or _as_the_flag_says(sample, selection)
            or list(filter(_is_more_than_prose, tables))
            or _spaced_fields(sample, selection)
        )
    is_told = selection.text or selection.wants_a_list
    for table in tables:
        columns = assign_roles(table, selection, name)
        if columns and (is_told or _accounts_for(sample, table, columns)):
            return _table(table, columns, name, selection)
    if bare := find_bare_words(sample, insist=selection.wants_a_list):
        columns = assign_roles(bare, selection, name) if selection.word or selection.count else None
        columns = columns or WordColumns(bare.columns[0])
        if is_told or _accounts_for(sample, bare, columns):
            return _table(bare, columns, name, selection)
    if are_words_with_numbers(sample):
        raise MorfcatError(
            f"{name} looks like a word list, but its columns do not line up. Save it with tabs "
            f"between them. {IF_RUNNING_TEXT}"
        )
    seen = tables[0].columns if tables and not tables[0].may_be_prose else []
    width = sum(2 * len(column.filled) > len(column.cells) for column in seen)
    if width > 1:
        remedy = "To read some only, pass --text-column or --word-column."
        return Layout(warnings=(f"Reading all {width} columns of {name}. {remedy}",))
    warning = (
        f"{name} looks structured, but is in no format that is known here, so its labels and "
        "markup are read as words. If they are none, take its text out first."
    )
    return Layout(warnings=(warning,) if _is_structured(sample, letters) else ())


def _accounts_for(sample: Sequence[str], table: Table, columns: WordColumns | TextColumns) -> bool:
    """Whether a guess has a name for the letters that it leaves out. Else it loses to prose."""
    size, is_bare = len(table.sample), table.dialect.delimiter is None
    has_features = size > 2 and any(column.holds_features for column in table.columns)
    is_tabular = has_features or table.numeric or table.dialect.delimiter == "\t"
    if any(map(is_exact, table.names)) or (size > 1 and is_tabular):
        return True  # Prose has no such columns, so their numbers name them.
    is_regular = size >= (3 if is_bare else FEWEST_FOR_A_PATTERN) and not table.may_be_prose
    named = {
        column.index
        for column in table.columns
        if column.index in columns
        or (size > 1 and column.holds_codes and not column.is_prose)
        or (is_regular and (column.holds_labels or column.holds_tags or are_phones(column.filled)))
    }
    rows = [cells for _, cells in table.rows(table.body(sample))]
    cells = [(min(at, table.width - 1), cell) for row in rows for at, cell in enumerate(row)]
    explained = letters_in("".join(cell for at, cell in cells if at in named))
    # Above a regular table, the other lines are its title and comments.
    seen = letters_in("".join((cell for _, cell in cells) if is_regular else sample))
    return seen - explained <= _MOST_UNNAMED * seen * is_regular


def _is_structured(sample: Sequence[str], letters: str) -> bool:
    """Whether most lines begin with a label, or many tokens hold the signs of markup."""
    lines = [line[:1000] for line in sample[:SAMPLED_ROWS] if line.strip()]
    signs = set("{}<>=|\\_") - set(letters)
    is_marked = share_of(signs.intersection, " ".join(lines).split()[:1000]) > 0.3
    return len(lines) > 2 and (is_marked or share_of(re.compile(_LABEL).match, lines) > 0.5)


def _as_the_flag_says(sample: Sequence[str], selection: Selection) -> list[Table]:
    """The table whose first line has the flag's name, however its rows look; or whole sentences."""
    (number, line), *rows = content_lines(sample[:SAMPLED_ROWS]) or [(0, "")]
    is_first = selection.text is not None and selection.text.text == "1"
    for dialect in map(Dialect, "\t;,|"):
        names = dialect.cells(line)
        is_text = is_first and len(names) == 1 and is_exact(line) and role_of(line) is Role.TEXT
        if selection.names & set(map(plain, names)) or (is_text and "\t" not in "".join(sample)):
            cells = [dialect.cells(row) for _, row in dialect.records(rows, len(names))]
            return [Table(dialect, len(names), sample[:number], names, sample=cells)]
    lines = Table(Dialect("\t"), sample=[[row] for _, row in rows])
    is_whole = is_first and all(table.may_be_prose for table in find_tables(sample))
    return [lines] if is_whole and lines.columns[0].holds_sentences else []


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
    source = (
        f"{_described(table, columns)} of a table{f' {form}' * (table.width > 1)}{_below(table)}"
    )
    return Layout(f"running text, from {source}", table, columns)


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
    return Layout(description, table, columns, is_told or table.has_gaps, tuple(warnings))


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
