"""A table in a text file: where its rows begin, and how they divide into cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from .cells import Dialect, Line, is_comment, is_rule
from .columns import Column
from .numbers import is_grouped, is_number

Row = tuple[int, list[str]]
"""A line's number, and its cells."""


@dataclass(frozen=True, eq=False)
class Table:
    dialect: Dialect = field(default_factory=Dialect)
    width: int = 1
    heading: Sequence[str] = ()
    """The lines above the first row."""
    names: Sequence[str] = ()
    """One for each column, or none."""
    numeric: frozenset[int] = frozenset()
    wrappings: Mapping[int, re.Pattern[str]] = field(default_factory=dict)
    """Signs around each cell of a column, as in `('the', 5120)`."""
    sample: Sequence[list[str]] = ()
    has_gaps: bool = False
    """Whether many rows are a word alone."""
    may_be_prose: bool = False
    """Whether the delimiter stands as punctuation does, before a space."""

    @cached_property
    def columns(self) -> list[Column]:
        names = self.names or [""] * self.width
        return [
            Column(at, name, [row[at] if at < len(row) else "" for row in self.sample])
            for at, name in enumerate(names)
        ]

    def body(self, lines: Iterable[str]) -> Iterator[Line]:
        return islice(enumerate(lines, 1), len(self.heading), None)

    def rows(self, body: Iterable[Line]) -> Iterator[Row]:
        """Without empty rows and comments, or the header where files were put end to end."""
        for number, line in self.dialect.records(body, self.width):
            cells = self.cells(line)
            if any(cells) and not self._is_no_row(line, cells):
                yield number, cells

    def cells(self, line: str) -> list[str]:
        cells = self.dialect.cells(line)
        while len(cells) > self.width and not cells[-1]:
            cells.pop()
        if len(cells) > self.width:
            cells = self._with_thousands_joined(cells)
        for at, wrapping in self.wrappings.items():
            if at < len(cells) and (match := wrapping.fullmatch(cells[at])):
                cells[at] = match[1]
        return cells

    def _is_no_row(self, line: str, cells: list[str]) -> bool:
        if self.dialect.delimiter is None:
            return line.startswith("# ")
        if self.numeric and all(at < len(cells) and cells[at].isdecimal() for at in self.numeric):
            return len(cells) != self.width and is_comment(line)
        is_full = len(cells) == self.width and all(is_number(cells[at]) for at in self.numeric)
        return line in self._heading or is_rule(line) or (is_comment(line) and not is_full)

    @cached_property
    def _heading(self) -> frozenset[str]:
        return frozenset(self.heading)

    def _with_thousands_joined(self, cells: list[str]) -> list[str]:
        """`the,5,120` as two cells, if that can be done in just one way."""
        delimiter, size = self.dialect.delimiter, len(cells) - self.width + 1
        if delimiter not in (",", " "):
            return cells
        ways = [
            [*cells[:at], joined, *cells[at + size :]]
            for at in self.numeric
            if is_grouped(joined := delimiter.join(cells[at : at + size]))
        ]
        return ways[0] if len(ways) == 1 else cells
