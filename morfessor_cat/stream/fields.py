"""Tells the fields of each line that are to be segmented from those that stay as they are."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from ..corpus.column_options import TO_THE_END, Pick
from ..corpus.tables.cells import Dialect

Stretches = list[tuple[bytes, bool]]
"""A block's bytes in order, with True for those that are to be segmented."""

_LONGEST_FIRST_LINE = 1 << 20
_LINE_END = re.compile(rb"[\r\n]")
_FIRST_LINE = re.compile(rb"[\r\n]*+([^\r\n]*+)([\r\n]?)")


def chosen_fields(
    blocks: Iterator[tuple[bytes, bool]],
    fields: Pick,
    delimiter: str | None,
    name: str,
    skips_overlong: bool,
) -> Iterator[Stretches]:
    """Without a delimiter, tabs divide the fields if the first line has one, and else spaces do."""
    held, head = [], b""
    for block, is_overlong in blocks:
        held.append((block, is_overlong))
        head += block
        if _first_line(head)[2] or len(head) > _LONGEST_FIRST_LINE:
            break
    if not head:
        return
    first = _first_line(head)
    delimiter = delimiter or ("\t" if b"\t" in first[1] else " ")
    header = Dialect(delimiter).cells(first[1].decode("utf-8", "replace")) if fields.names else []
    divider = _Divider(fields.ranges(header, name), delimiter)
    if header:
        yield [(head[: first.end(1)], False)]
        held = [(head[first.end(1) :], held[-1][1])]
    for block, is_overlong in chain(held, blocks):
        stretches = divider.divide(block)
        yield [(block, False)] if is_overlong and skips_overlong else stretches


def _first_line(head: bytes) -> re.Match[bytes]:
    match = _FIRST_LINE.match(head)
    assert match
    return match


class _Divider:
    """It keeps its place from block to block."""

    def __init__(self, ranges: list[range], delimiter: str) -> None:
        self._ranges, self._spaces = ranges, delimiter == " "
        last = ranges[-1]
        self._last_change = last.start if last.stop == TO_THE_END else last.stop
        # In CSV, a quoted field may hold the delimiter and line ends. Sentences in TSV are bare.
        self._quotes = delimiter not in " \t"
        between = rb"[ \t]+" if self._spaces else re.escape(delimiter.encode())
        self._marks = re.compile(rb"[\r\n]|" + between + b'|"' * self._quotes)
        self._field, self._is_empty = 0, True
        self._is_quoted = self._in_quotes = False

    def divide(self, block: bytes) -> Stretches:
        stretches: Stretches = []
        start = at = 0
        is_chosen = self._is_chosen()
        while True:
            is_settled = self._field >= self._last_change and not self._quotes
            mark = (_LINE_END if is_settled else self._marks).search(block, at)
            if mark is None:
                break
            self._is_empty &= mark.start() == at
            at = mark.end()
            self._pass(mark[0])
            if self._is_chosen() != is_chosen:
                end = mark.start() if is_chosen else at
                stretches.append((block[start:end], is_chosen))
                start, is_chosen = end, not is_chosen
        self._is_empty &= at == len(block)
        return [*stretches, (block[start:], is_chosen)]

    def _pass(self, mark: bytes) -> None:
        if mark == b'"':
            self._is_quoted |= self._is_empty
            self._in_quotes, self._is_empty = self._is_quoted and not self._in_quotes, False
        elif not self._in_quotes:
            is_more_space = self._spaces and self._is_empty
            self._field = 0 if mark in b"\r\n" else self._field + (not is_more_space)
            self._is_empty, self._is_quoted = True, False

    def _is_chosen(self) -> bool:
        return any(self._field in part for part in self._ranges)
