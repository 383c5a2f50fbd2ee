"""Files of backslash fields: Toolbox, Shoebox, MDF dictionaries, and glossed examples."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ...files.reader import whole_lines_of
from ..tables.cells import MOST_LINES_IN_A_CELL, is_comment
from ..tables.delimiters import SAMPLED_ROWS
from .annotations import Annotation, Tier

_FIELD = re.compile(r" *\\([\w@+.-]+)(?:\s|$)")


def has_backslash_fields(sample: Sequence[str]) -> bool:
    """LaTeX has backslashes too, but braces follow most of its commands."""
    lines = [line for line in sample[:SAMPLED_ROWS] if line.strip() and not is_comment(line)]
    markers = [field[1] for field in map(_FIELD.match, lines) if field]
    commands = sum(bool(re.search(r"\\[a-zA-Z]+[{[]", line)) for line in lines)
    # A marker is short or comes again, unlike a word of prose that a backslash happens to precede.
    are_short = 2 * sum(x.isascii() and len(x.partition("@")[0]) < 4 for x in markers) >= len(
        markers
    )
    is_usual = len({*markers}) < len(markers) or {"_sh", "ref", "tx", "lx"} & {*markers}
    if len(markers) <= max(1, 10 * commands) or not (are_short or is_usual):
        return False
    return bool(_FIELD.match(lines[0])) or 2 * len(markers) > len(lines)


def toolbox_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    """A line of text and the lines below it are a bundle, which ends where a marker comes again."""
    bundle, seen = 0, set[str]()
    for marker, text, line in _fields(chunks, name):
        if marker.startswith("_"):  # Toolbox's own header
            continue
        if marker in seen:
            bundle, seen = bundle + 1, set()
        seen.add(marker)
        speaker = marker.partition("@")[2]  # as ELAN exports them
        yield Annotation(Tier(marker, f"\\{speaker}"), text, line, parent=str(bundle))


def _fields(chunks: Iterable[bytes], name: str) -> Iterator[tuple[str, str, int]]:
    """Each marker with its text and its line. A line without a marker goes on from the last."""
    marker, parts, first = "", list[str](), 0
    for number, line in enumerate(whole_lines_of(chunks, name), 1):
        if field := _FIELD.match(line):
            if marker:
                yield marker, " ".join(parts), first
            marker, parts, first = field[1], [line[field.end() :]], number
        elif not line.startswith("# "):
            parts.append(line)
            if len(parts) > MOST_LINES_IN_A_CELL:  # in parts, so that memory stays flat
                yield marker or "_", " ".join(parts), first
                parts = []
    if marker:
        yield marker, " ".join(parts), first
