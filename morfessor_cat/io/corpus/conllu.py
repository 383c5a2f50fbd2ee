"""Reads CoNLL-U, the format of Universal Dependencies. CoNLL-U Plus names its own columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ...errors import MorfcatError
from .column_options import IF_RUNNING_TEXT
from .tables.cells import Dialect

FIELDS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")

_COLUMNS = re.compile(r'[ "]*#\s*global\.columns\s*=\s*([^"]*\w)')
_ID = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")
_HEAD = re.compile(r"\d+|_")
_DIALECTS = [Dialect("\t", quotes=False), Dialect(" ", quotes=False), Dialect("\t")]


def fields_of(sample: Sequence[str]) -> Sequence[str] | None:
    """The names of the columns, or None if the lines are no treebank."""
    for line in sample[:20]:
        if declared := _COLUMNS.match(line):
            return tuple(declared[1].upper().split())
    rows = [_token(line, FIELDS) for line in sample[:200] if _is_token(line)]
    fitting = [row for row in rows if row and _HEAD.fullmatch(row["HEAD"])]
    # A ranked list of ten columns has neither empty fields nor a second sentence.
    has_empty_fields = any("_" in row.values() for row in fitting)
    is_treebank = has_empty_fields or sum(row["ID"] == "1" for row in fitting) > 1
    return FIELDS if len(fitting) > 0.8 * len(rows) and is_treebank else None


def tokens_of(
    lines: Iterable[str], name: str, fields: Sequence[str], as_written: bool
) -> Iterator[dict[str, str]]:
    """A contraction such as `zum` has a row, and so have the `zu` and `dem` that it stands for.

    `as_written` takes the first, and otherwise the others are taken.
    """
    covered = 0
    for number, line in enumerate(lines, 1):
        if not _is_token(line):
            continue
        token = _token(line, fields)
        if not (token and (parts := _ID.fullmatch(token.get("ID", "1")))):
            raise MorfcatError(
                f"{name}, line {number}: expected CoNLL-U's {len(fields)} fields, with tabs "
                f"between them. Mend the line. {IF_RUNNING_TEXT}"
            )
        first, kind = int(parts[1]), parts[2]
        if kind == "-" and as_written:
            covered = int(parts[3])
        elif kind or first <= covered:
            covered = 0 if not kind and first == covered else covered
            continue
        yield token


def _is_token(line: str) -> bool:
    text = line.strip(' \t"')
    return bool(text) and not text.startswith("#") and not text.upper().startswith("ID\tFORM")


def _token(line: str, fields: Sequence[str]) -> dict[str, str] | None:
    for dialect in _DIALECTS:
        cells = dialect.cells(line.strip())
        if len(cells) == len(fields):
            token = dict(zip(fields, cells, strict=True))
            if _ID.fullmatch(token.get("ID", "1")):
                return token
    return None
