"""Reads the text of a treebank in CoNLL-U, the format of Universal Dependencies."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ..errors import MorfcatError
from .tables.cells import Dialect

FIELDS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
FORM = FIELDS.index("FORM")

_ID = re.compile(r"(\d{1,9})(?:([-.])(\d{1,9}))?")
_HEAD = re.compile(r"\d+|_")
_DIALECTS = [Dialect("\t", quotes=False), Dialect(" ", quotes=False), Dialect("\t")]


def is_conllu(sample: Sequence[str]) -> bool:
    rows = [_fields(line) for line in sample[:200] if _is_token(line)]
    fitting = [row for row in rows if row and _HEAD.fullmatch(row[FIELDS.index("HEAD")])]
    # A ranked list of ten columns has neither empty fields nor a second sentence.
    is_treebank = any("_" in row for row in fitting) or sum(row[0] == "1" for row in fitting) > 1
    return len(fitting) > 0.8 * len(rows) and is_treebank


def tokens_of(lines: Iterable[str], name: str, column: int = FORM) -> Iterator[str]:
    """The forms as they were written: `zum`, and not the `zu` and `dem` that it stands for."""
    covered = 0
    for number, line in enumerate(lines, 1):
        if not _is_token(line):
            continue
        fields = _fields(line)
        if not (fields and (parts := _ID.fullmatch(fields[0]))):
            raise MorfcatError(
                f"{name}, line {number}: expected CoNLL-U's ten fields, with tabs between them. "
                "Mend the line, or pass --input-format text if this is running text."
            )
        first, kind = int(parts[1]), parts[2]
        if kind == "-":
            covered = int(parts[3]) if column == FORM else 0
        elif kind == "." or first <= covered:
            covered = 0 if not kind and first == covered else covered
            continue
        yield fields[column]


def _is_token(line: str) -> bool:
    text = line.strip(' \t"')
    return bool(text) and not text.startswith("#") and not text.upper().startswith("ID\tFORM")


def _fields(line: str) -> list[str] | None:
    for dialect in _DIALECTS:
        fields = dialect.cells(line.strip())
        if len(fields) == len(FIELDS) and _ID.fullmatch(fields[0]):
            return fields
    return None
