"""Tells the fields of each line that are to be segmented from those that stay as they are."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from ..corpus.column_options import Pick
from ..corpus.tables.cells import Dialect
from ._scanner import FieldDivider

Batch = tuple[bytes, list[int]]
"""A block, with the start and the end of each stretch of it that is to be segmented."""

_LONGEST_FIRST_LINE = 1 << 20
_FIRST_LINE = re.compile(rb"[\r\n]*+([^\r\n]*+)([\r\n]?)")


def chosen_fields(
    blocks: Iterator[tuple[bytes, bool]],
    fields: Pick,
    delimiter: str | None,
    name: str,
    skips_overlong: bool,
) -> Iterator[Batch]:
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
    divider = FieldDivider(fields.ranges(header, name), delimiter)
    if header:
        yield head[: first.end(1)], []
        held = [(head[first.end(1) :], held[-1][1])]
    for block, is_overlong in chain(held, blocks):
        edges = divider.edges(block)
        yield block, [] if is_overlong and skips_overlong else edges


def _first_line(head: bytes) -> re.Match[bytes]:
    match = _FIRST_LINE.match(head)
    assert match
    return match
