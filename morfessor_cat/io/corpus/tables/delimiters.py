"""Finds the table in the first lines of a file: its delimiter, its width and its header."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ....core.text.tokens import split_at_spaces
from ..column_names import Role, is_exact, plain, role_of
from .cells import DELIMITERS, Dialect, Line, is_blank, is_comment, is_rule
from .columns import FEWEST_FOR_A_PATTERN, Column, has_letter, is_unspaced_text, is_year, share_of
from .numbers import descends, is_number, whole_number
from .table import Table

MOST_HEADER_LINES = 12
SAMPLED_ROWS = 300

_MOST_COLUMNS = 500
_MOST_WORDS_IN_A_TITLE = 40
_MOST_TITLES_LIKE_ROWS = 4
_FLAWED_NUMBER = re.compile(r"n/?a|nan|null|none|-?inf(?:inity)?|#.+|[-–?]|.*\b\d+", re.IGNORECASE)
_NUMBER_ROLES = (Role.COUNT, Role.SHARE, Role.OTHER, Role.MAYBE_COUNT)
_WRAPPINGS = [
    re.compile(pattern)
    for pattern in (
        r"""[(\[]?['"“‘„](.+)['"”’“][)\]]?[:,;]?""",
        r"[(\[]?(\d+(?:[.,]\d+)*)(?:[)\]][,;]?|[,;:x×])",
        r"(.*\w):",
    )
]
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_COMMA_IN_A_NUMBER = re.compile(r"(?<=\d),(?=\d)")


def content_lines(sample: Sequence[str]) -> list[Line]:
    return [
        (number, line)
        for number, line in enumerate(sample, 1)
        if not (is_blank(line) or is_comment(line) or line.lstrip('"').startswith("sep="))
    ]


def find_tables(
    sample: Sequence[str], named: Collection[str] = (), gaps_allowed: bool = False
) -> list[Table]:
    """The tables of several columns that the lines could be, the most regular first.

    `named` holds names that the user expects in the header.
    """
    later = _later([line for _, line in content_lines(sample[: 2 * SAMPLED_ROWS])])
    delimiters = [delimiter for delimiter in DELIMITERS if any(delimiter in line for line in later)]
    if " " not in delimiters and any(len(line.split()) > 1 for line in sample[:SAMPLED_ROWS]):
        delimiters.append(" ")
    between_cells = share_of(lambda line: "," in _COMMA_IN_A_NUMBER.sub("", line), later)
    if "," in delimiters and between_cells < 0.5:
        delimiters.append(delimiters.pop(delimiters.index(",")))
    found: list[tuple[float, Table]] = []
    for delimiter in delimiters:
        quotes = delimiter != " " or share_of(lambda line: line.count('"') > 1, later) > 0.5
        search = _Search(Dialect(delimiter, quotes), sample, named, gaps_allowed)
        if result := search.table():
            found.append(result)
    return [table for _, table in sorted(found, key=_rank)]


def _rank(result: tuple[float, Table]) -> tuple[bool, float]:
    """A known header goes first, and then the most rows that fit."""
    fitting, table = result
    is_headed = table.names and all(map(role_of, table.names)) and not table.may_be_prose
    # The semicolons of `V;IND;1;SG` line up as well as the tabs around it do.
    has_features = any(column.holds_features for column in table.columns)
    return not is_headed, -fitting * (1.2 if has_features else 1)


def are_words_with_numbers(sample: Sequence[str]) -> bool:
    """Whether the lines are like a word list's, though they may not line up."""

    def is_entry(line: str) -> bool:
        tokens = line.split()
        return len(tokens) > 1 and sum(not is_number(token) for token in tokens) == 1

    lines = _later([line for _, line in content_lines(sample[:SAMPLED_ROWS])])
    return len(lines) >= FEWEST_FOR_A_PATTERN and share_of(is_entry, lines) > 0.9


def is_only_a_header(sample: Sequence[str]) -> bool:
    lines = content_lines(sample[: MOST_HEADER_LINES + 1])
    rows = [Dialect(delimiter).cells(line) for _, line in lines[:1] for delimiter in "\t;,"]
    return len(lines) == 1 and any(
        sum(map(is_exact, row)) > 1 and all(map(role_of, row)) for row in rows
    )


def find_bare_words(sample: Sequence[str], insist: bool = False) -> Table | None:
    """The table of one column, if nearly every line is one word."""
    lines = content_lines(sample)
    if not lines:
        return Table(heading=sample)
    texts = [line.strip() for _, line in lines]
    quotes = all(text[:1] == text[-1:] == '"' for text in texts[-20:])
    wrappings = _wrappings([[text] for text in _later(texts)], 1) if not quotes else {}
    single = [len(split_at_spaces(text)) == 1 for text in texts]
    titles = single.index(True) if any(single[: MOST_HEADER_LINES + 1]) else len(single)
    rows = single[titles:]
    is_list = len(rows) >= max(1, 3 * titles) and sum(rows) >= 0.9 * len(rows)
    if not is_list or is_unspaced_text(texts[:SAMPLED_ROWS]):
        if not insist:
            return None
        titles, quotes = 0, False
    elif insist:  # `10 teacup` is a row then
        titles = next((at for at in range(titles) if texts[at].split()[0].isdecimal()), titles)
    heading = sample[: lines[titles][0] - 1]
    rows_seen = [[text] for text in texts[titles:SAMPLED_ROWS]]
    return Table(Dialect(None, quotes), 1, heading, wrappings=wrappings, sample=rows_seen)


class _Search:
    """Tries to read the sample as a table with one given delimiter."""

    def __init__(
        self, dialect: Dialect, sample: Sequence[str], named: Collection[str], gaps_allowed: bool
    ) -> None:
        self.dialect, self.sample, self.named = dialect, sample, named
        records = _without_comments(dialect.records(enumerate(sample, 1)), dialect)
        # Numbers and signs fill the top of an alphabetical list, and tell nothing of its columns.
        self.lines = list(islice(records, MOST_HEADER_LINES + 1))
        self.lines += islice((line for line in records if has_letter(line[1])), SAMPLED_ROWS)
        without_space = re.compile(
            rf"(?<!\d)[{dialect.delimiter}]\S|[{dialect.delimiter}][^\s\d]"
        ).search
        self.may_be_prose = dialect.delimiter != "\t" and (
            dialect.delimiter == " "
            or share_of(without_space, _later([x for _, x in self.lines])) < 0.9
        )
        self.rows = [dialect.cells(line) for _, line in self.lines]
        grouped = re.compile(rf"\d[{dialect.delimiter}]\d{{3}}\b").search
        self.may_have_thousands = dialect.delimiter in (",", " ") and any(
            grouped(line) for _, line in self.lines
        )
        lone = sum(map(_is_lone_word, self.rows[0 if gaps_allowed else 1 :]))
        size = len(self.rows)
        self.has_gaps = lone > 0 if gaps_allowed else max(1, 0.1 * size) < lone <= 0.9 * size

    def table(self) -> tuple[float, Table] | None:
        """The number of lines that fit the table, and the table; or None if there is none."""
        usable = [row for row in self.rows if not (self.has_gaps and _is_lone_word(row))]
        later = _later([row for row in usable if any(map(has_letter, row))] or usable)
        divided = [row for row in later if len(row) > 1]
        if not divided or 2 * len(divided) < len(later):
            return None
        if (
            min(map(len, divided)) > _MOST_COLUMNS
            or (width := self._width(divided)) > _MOST_COLUMNS
        ):
            return None
        table = self._shaped(divided, width)
        header = self._known_header(table)
        if header is not None:
            table = self._under(header, table, divided)
            first = header + 1
        elif (first := self._first_row(table)) < 0:
            return None
        rows = [table.cells(line) for _, line in self.lines[first:]]
        has_gaps = self.has_gaps and table.width == 2 and len(table.numeric) == 1
        fitting = [row for row in rows if self._fits(table, row)]
        if not fitting or (header is None and len(rows) < first) or self._is_mostly_above(first):
            return None
        lone = sum(map(_is_lone_word, rows)) if has_gaps else 0
        share = (len(fitting) + lone) / len(rows)
        if share <= (0.95 if has_gaps else 0.6):
            return None
        table = replace(
            table,
            heading=self.sample[: self.lines[first][0] - 1],
            names=table.names or self._other_names(table, first),
            sample=[row for row in fitting if any(map(has_letter, row))] or fitting,
            has_gaps=has_gaps,
            may_be_prose=self.may_be_prose,
        )
        spanned = sum(line.count("\n") for _, line in self.lines[first:])
        # Any line with the delimiter in it fits a table that has neither numbers nor a header.
        return (len(fitting) + spanned) * (1 if table.numeric or table.names else 0.9), table

    def _is_mostly_above(self, first: int) -> bool:
        """Whether this is a text with a table in it, and not a table with a title."""
        above, below = (
            sum(len(line.split()) for _, line in part)
            for part in (self.lines[:first], self.lines[first:])
        )
        return above > max(_MOST_WORDS_IN_A_TITLE, below)

    def _width(self, rows: list[list[str]]) -> int:
        width, agreeing = _commonest(list(map(len, rows)))
        if self.may_have_thousands:
            joined = [_thousands_joined(row) for row in rows]
            joined_width, joined_agreeing = _commonest(list(map(len, joined)))
            if joined_width > 1 and joined != rows:
                if joined_agreeing > agreeing:
                    return joined_width
                if joined_agreeing == agreeing and self._are_thousands(rows, joined):
                    return joined_width
        # Prose in the last column may hold the delimiter any number of times.
        return width if agreeing > 0.6 * len(rows) else sorted(map(len, rows))[len(rows) // 10]

    def _are_thousands(self, rows: list[list[str]], joined: list[list[str]]) -> bool:
        """Whether `5,120` is one number or two cells, when the widths allow both."""
        if any(re.fullmatch(r"0\d\d", cell) for row in rows for cell in row):
            return True
        numbers = [next((int(cell) for cell in row if cell.isdecimal()), None) for row in joined]
        return self.dialect.delimiter == " " and (len(rows) < 4 or descends(numbers))

    def _shaped(self, rows: list[list[str]], width: int) -> Table:
        rows = [_thousands_joined(row) if len(row) > width else row for row in rows]
        wrappings = _wrappings(rows, width)
        numeric = []
        for at in range(width):
            cells = [row[at] for row in rows if at < len(row) and row[at]]
            if at in wrappings:
                cells = [wrappings[at].sub(r"\1", cell) for cell in cells]
            if 2 * len(cells) >= len(rows) and share_of(is_number, cells) >= 0.5:
                numeric.append(at)
        return Table(self.dialect, width, numeric=frozenset(numeric), wrappings=wrappings)

    def _fits(self, table: Table, row: list[str]) -> bool:
        if self.dialect.delimiter in (" ", ":", "=") and len(row) != table.width:
            return False
        if not table.numeric:
            return len(row) >= table.width
        # Of several columns of numbers, one may have holes.
        numbers = [row[at] for at in table.numeric if at < len(row) and row[at]]
        return len(row) > 1 and share_of(is_number, numbers) > 0.5

    def _known_header(self, table: Table) -> int | None:
        """The first line that names columns as we know them. Whatever is above it is a title."""
        like_rows = 0
        for at, (_, line) in enumerate(self.lines[:MOST_HEADER_LINES]):
            row = self._names_in(line, table)
            is_known = self._is_known_header(row, table, is_surer=like_rows > 0)
            if is_known and at + 1 < len(self.lines) and not self._is_above_a_header(at, table):
                return at
            like_rows += self._fits(table, table.cells(line))
            if like_rows > _MOST_TITLES_LIKE_ROWS:
                break
        return None

    def _is_above_a_header(self, at: int, table: Table) -> bool:
        """A title such as "Word frequencies" would make a header too."""
        (number, _), (next_number, line) = self.lines[at : at + 2]
        below = self._names_in(line, table)
        if len(below) < 2 or self._fits(table, table.cells(line)) or any(map(is_number, below)):
            return False
        is_apart = any(map(is_blank, self.sample[number : next_number - 1]))
        return is_apart or self._is_known_header(below, table, is_surer=True)

    def _is_known_header(self, row: list[str], table: Table, is_surer: bool) -> bool:
        if not 2 <= len(row) <= _MOST_COLUMNS:
            return False
        if self.dialect.delimiter == " " and abs(len(row) - table.width) > 1:
            return False
        over_numbers = [row[at] for at in table.numeric if at < len(row)]
        if any(plain(cell) in self.named and not is_number(cell) for cell in row):
            return True
        if row == list(map(str, range(table.width))) or row == ["", "0", "1"]:  # from pandas
            return not is_surer
        if len(row) == table.width and over_numbers:
            if is_surer:
                roles = [role_of(cell) for cell in row if not is_number(cell)]
                names_numbers = any(role_of(cell) in _NUMBER_ROLES for cell in over_numbers)
                is_sure = Role.WORD in roles or any(map(is_exact, over_numbers))
                return len(roles) == len(row) and names_numbers and is_sure
            names = [cell for cell in over_numbers if cell.casefold() not in ("n/a", "nan")]
            return not all(map(is_number, over_numbers)) and any(map(role_of, names))
        if any(map(is_number, row)) or any(len(cell.split()) > 3 for cell in row):
            return False
        known = sum(map(is_exact, row))
        if self.may_be_prose and not table.numeric:
            return known == len(row) and self.dialect.delimiter != " " and not is_surer
        is_sure = len(row) == table.width and not is_surer and self.dialect.delimiter != " "
        names_text = any(is_exact(c) and role_of(c) in (Role.TEXT, Role.WORD) for c in row)
        return (known > 1 and len(set(row)) == len(row)) or (is_sure and names_text)

    def _names_in(self, line: str, table: Table) -> list[str]:
        names = self.dialect.cells(line)
        if self.dialect.delimiter == " " and '"' not in line:
            aligned = _WIDE_GAP.split(line.strip())  # Then a name may have several words.
            unnamed = len(_WIDE_GAP.split(self.lines[-1][1].strip())) - len(aligned)
            if len(aligned) > 1 and (len(names) != table.width or unnamed in (0, 1)):
                names = aligned
        while len(names) > table.width and not names[-1]:
            names.pop()
        return [name.strip("'\"“”:()*") for name in names] if table.wrappings else names

    def _under(self, header: int, table: Table, rows: list[list[str]]) -> Table:
        """The table as wide as its header says."""
        names = self._names_in(self.lines[header][1], table)
        if len(names) == table.width:
            return replace(table, names=names)
        are_thousands = self._have_thousands(rows, len(names))
        if len(names) == table.width - 1 and 0 in table.numeric:
            first = Column(0, "", [row[0] for row in rows])
            is_index = first.variety == 1 and max(first.numbers, default=0) < 2 * len(self.rows)
            is_sure = self.dialect.delimiter != " " or self.dialect.quotes
            is_named = first.holds_ranks(fewest=2) or (not are_thousands and (is_index or is_sure))
            if is_named and all(map(str.isdecimal, first.cells)):
                return replace(table, names=["", *names])  # R leaves its row names unnamed
        if self.dialect.delimiter == " " and not are_thousands:
            return table  # There is no telling which name is whose.
        return replace(self._shaped(rows, len(names)), names=names)

    def _have_thousands(self, rows: list[list[str]], width: int) -> bool:
        return self.may_have_thousands and all(len(_thousands_joined(row)) == width for row in rows)

    def _first_row(self, table: Table) -> int:
        """Where the rows begin when no header was recognised. -1 if there is no row."""
        rows = [table.cells(line) for _, line in self.lines[: MOST_HEADER_LINES + 1]]
        fitting = [self._fits(table, row) for row in rows]
        if self.has_gaps and table.numeric:
            fitting = [fits or _is_lone_word(row) for fits, row in zip(fitting, rows, strict=True)]
        if not any(fitting):
            return -1
        first = fitting.index(True)
        # A title such as "Counts 2024" looks like a row, but an empty row and a header follow it.
        if fitting[:3] == [True, False, True] and self.lines[1][0] > self.lines[0][0] + 1:
            first = 2
        elif first == 0 and _is_dated_title(rows, table):
            return 2 if fitting[1:3] == [False, True] else 1
        # A flawed first row must not pass for more header: it is read, or named in an error.
        while first and self._is_flawed_row(table, rows, first - 1):
            first -= 1
        return first

    def _is_flawed_row(self, table: Table, rows: list[list[str]], at: int) -> bool:
        if not table.numeric or self.dialect.delimiter == " ":
            return False
        row, is_adjacent_below = rows[at], self.lines[at][0] + 1 == self.lines[at + 1][0]
        over_numbers = [row[n] for n in table.numeric if n < len(row) and row[n]]
        texts = [cell for cell in row if cell]
        if over_numbers and len(texts) > 1:
            is_flawed = all(map(_FLAWED_NUMBER.fullmatch, over_numbers))
        else:  # a word or a sentence, whose number is missing
            is_sentence = len(texts) > 1 and any(len(cell.split()) > 3 for cell in texts)
            is_flawed = is_sentence or (len(row) > 1 and _is_lone_word(row) and texts[0].islower())
        if is_flawed and is_adjacent_below and not any(map(is_exact, texts)):
            return True
        is_adjacent_above = at > 0 and self.lines[at - 1][0] + 1 == self.lines[at][0]
        above = rows[at - 1]
        is_full = len(above) == table.width and all(above) and not self._fits(table, above)
        return is_adjacent_above and is_full

    def _other_names(self, table: Table, first: int) -> list[str]:
        """Column names that we do not know, from the line or comment above the rows."""
        above = [line for line in self.sample[: self.lines[first][0] - 1] if not is_blank(line)]
        line = next((line for line in reversed(above) if not is_rule(line)), "")
        for text in (line.lstrip("# "), line):
            names = self._names_in(text, table)
            is_known = self._is_known_header(names, table, is_surer=False)
            is_plain = not is_comment(line) and sum(map(bool, names)) > 1
            if len(names) == table.width and (is_known or is_plain):
                return names if is_known or not any(map(is_number, names)) else []
        return []


def _without_comments(records: Iterable[Line], dialect: Dialect) -> Iterator[Line]:
    """Nor empty rows. Below the first row, a line with as many cells is a row, such as a tweet."""
    width = 0
    for number, line in records:
        if not (is_blank(line) or is_rule(line)):
            is_row = not is_comment(line)
            if is_row or (dialect.delimiter != " " and len(dialect.cells(line)) == width > 1):
                width = width or len(dialect.cells(line))
                yield number, line


def _later(rows: list) -> list:
    """The rows that are surely below any header."""
    return rows[min(len(rows) // 2, MOST_HEADER_LINES) :]


def _commonest(widths: list[int]) -> tuple[int, int]:
    return max(Counter(widths).items(), key=lambda item: (item[1], -item[0]))


def _is_lone_word(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return len(filled) == 1 and len(split_at_spaces(filled[0])) == 1 and not is_number(filled[0])


def _is_dated_title(rows: list[list[str]], table: Table) -> bool:
    """Whether the first row has a year for a count, and is out of the order of the others."""
    if len(table.numeric) != 1:
        return False
    (at,) = table.numeric
    first, *others = [whole_number(row[at]) if at < len(row) else None for row in rows]
    others = others[1:] if others and others[0] is None else others
    is_title = not any(cell.islower() for cell in rows[0])
    return is_title and is_year(first) and descends(others) and not descends([first, *others])


def _thousands_joined(row: list[str]) -> list[str]:
    joined: list[str] = []
    goes_on = False
    for cell in row:
        if goes_on and len(cell) == 3 and cell.isdecimal():
            joined[-1] += cell
        else:
            joined.append(cell)
            goes_on = len(cell) <= 3 and cell.isdecimal() and cell[0] != "0"
    return joined


def _wrappings(rows: list[list[str]], width: int) -> dict[int, re.Pattern[str]]:
    found: dict[int, re.Pattern[str]] = {}
    for at in range(width):
        cells = [row[at] for row in rows[:: 1 + len(rows) // 30] if at < len(row)]
        for wrapping in _WRAPPINGS:
            if len(cells) > 1 and share_of(wrapping.fullmatch, cells) > 0.9:
                found.setdefault(at, wrapping)
    return found
