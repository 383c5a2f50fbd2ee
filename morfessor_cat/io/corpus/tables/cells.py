"""Divides lines into cells, with Python's csv module wherever there are quotation marks."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ....core.text.tokens import split_at_spaces
from ...files.reader import LONGEST_RECORD
from .numbers import is_number

DELIMITERS = {
    "\t": "tabs",
    ";": "semicolons",
    ",": "commas",
    "|": "bars",
    ":": "colons",
    "=": "equals signs",
    " ": "spaces",
}
MOST_LINES_IN_A_CELL = 10_000

_BLANKS = re.compile(r"[ \t]+")
_RULE = re.compile(r"[ \t|:+]*[-=]{3}[-= \t|:+]*|```\w* *")
_WORD_WITH_A_HASH = re.compile(r"#\w[^\s,;]*|#[^\s,;]*[\s,;]+\d+\s*")
_CELLS = re.compile(r' *"(?:[^"]++|"")*+"[,;\t|]++[^,;\t|\s]')

Line = tuple[int, str]
"""With its number, from 1."""


def is_blank(line: str) -> bool:
    """Also an empty row of a spreadsheet, or of Markdown."""
    return not line.strip(' \t\xa0,;"' + "|" * (line.count("|") > 1))


def is_rule(line: str) -> bool:
    """Whether the line is drawn across a table or around it, as in Markdown."""
    return bool(_RULE.fullmatch(line))


def is_comment(line: str) -> bool:
    """Not so a hashtag, the word # with its count, or a quoted cell with others after it."""
    text = line.lstrip('" ')
    return text.startswith("#") and not (_WORD_WITH_A_HASH.fullmatch(text) or _CELLS.match(line))


@dataclass(frozen=True)
class Dialect:
    """With no delimiter, a line is one cell."""

    delimiter: str | None = None
    quotes: bool = True
    """Whether quotation marks may enclose a cell."""

    def cells(self, line: str) -> list[str]:
        if self.quotes and '"' in line and (cells := self._unquoted(line)) is not None:
            return cells
        return self.cells_as_written(line)

    def cells_as_written(self, line: str) -> list[str]:
        if self.delimiter != " ":
            return [cell.strip() for cell in line.split(self.delimiter or "\n")]
        # A no-break space may divide thousands, so it is the last resort.
        cells = _BLANKS.split(line.strip())
        return cells if len(cells) > 1 else split_at_spaces(line) or cells

    def records(self, lines: Iterable[Line], width: int = 0) -> Iterator[Line]:
        """The lines, with those that one quoted cell spans put together."""
        if not self.quotes or self.delimiter in (None, " "):
            yield from lines
            return
        opens_a_cell = re.compile(rf'(?:^|[{self.delimiter}]) *"(?:[^"]++|"")*+$').search
        source, ahead = iter(lines), deque[Line]()
        while line := ahead.popleft() if ahead else next(source, None):
            number, text = line
            if text.count('"') % 2 and opens_a_cell(text):
                taken: list[Line] = []
                while len(taken) < MOST_LINES_IN_A_CELL and (
                    more := ahead.popleft() if ahead else next(source, None)
                ):
                    taken.append(more)
                    if more[1].count('"') % 2:
                        break
                rest = [more for _, more in taken]
                whole = "\n".join([text, *rest])
                cells = self._unquoted(whole) if rest else None
                if cells and (
                    len(self.cells_as_written(text)) < len(cells) == width
                    or not self._are_rows(text, rest)
                ):
                    yield number, whole
                    continue
                ahead.extendleft(reversed(taken))
            yield line

    def _are_rows(self, first: str, rest: list[str]) -> bool:
        """Whether the lines are like the first, whose quotation mark is then part of its text."""
        shape = list(map(is_number, self.cells_as_written(first)))
        if not (any(shape) or (self.delimiter == "\t" and len(shape) > 1)):
            return False
        shapes = [list(map(is_number, self.cells_as_written(line))) for line in rest if line]
        return 2 * shapes.count(shape) > len(shapes)

    def _unquoted(self, line: str) -> list[str] | None:
        if len(line) > csv.field_size_limit():
            csv.field_size_limit(max(LONGEST_RECORD, len(line)))
        delimiter = self.delimiter or "\t"
        line = line.replace("\t", " ").strip() if delimiter == " " else line.rstrip(" ")
        try:
            (row,) = csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True)
        except (csv.Error, ValueError):
            return None  # Not quoting, but text with a quotation mark in it.
        return [cell.strip() for cell in row]
