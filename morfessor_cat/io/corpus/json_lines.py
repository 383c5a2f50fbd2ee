"""Reads JSON, one value a line or one for the whole file, as a table."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ...errors import MorfcatError
from ..files.reader import LONGEST_RECORD
from .column_names import Role, plain, role_of
from .column_options import IF_RUNNING_TEXT
from .tables.delimiters import SAMPLED_ROWS
from .tables.numbers import is_number
from .tables.table import Row, Table

_OPENING = re.compile(r'\s*(?:\[\s*)?(?:\{\s*"(?:[^"\\\n]|\\.)*"\s*:|\[\s*"(?:[^"\\\n]|\\.)*"\s*,)')
_SPACE = re.compile(r"\s*")
_MOST_FIELDS = 200


def is_json(sample: Iterable[str]) -> bool:
    return bool(_OPENING.match("\n".join(islice(filter(_has_content, sample), 5))))


def read_json(
    lines: Iterable[str], name: str, wanted: Collection[str], see: Callable[[str], None]
) -> tuple[Table, Iterator[Row]]:
    """The fields are the columns. Those of an inner object are named like `translation.en`.

    `see` is shown the text of all fields, also of those that are no column.
    """
    records = _records(_values(lines, name), wanted, see)
    first = list(islice(records, SAMPLED_ROWS))
    keys = list(dict.fromkeys(key for _, record in first for key in record))
    if len(keys) > _MOST_FIELDS:
        kept = {"text", *wanted}
        keys = [key for at, key in enumerate(keys) if at < _MOST_FIELDS or key.casefold() in kept]
    rows = (
        (number, [record.get(key, "") for key in keys]) for number, record in chain(first, records)
    )
    sample = list(islice(rows, len(first)))
    table = Table(width=len(keys), names=keys, sample=[cells for _, cells in sample])
    return table, chain(sample, rows)


def _has_content(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith(("#", "//", "```"))


def _values(lines: Iterable[str], name: str) -> Iterator[tuple[int, Any]]:
    numbered = enumerate(lines, 1)
    decoder, is_first = json.JSONDecoder(strict=False), True
    for number, line in numbered:
        if _has_content(line):
            try:
                value = decoder.decode(line.rstrip(", \t"))
            except (ValueError, RecursionError) as error:
                if not is_first:
                    raise _not_json(name, number, error) from None
                rest = chain([line], (line for _, line in numbered))
                yield from _values_across_lines(rest, number, decoder, name)
                return
            is_first = False
            yield number, value


def _values_across_lines(
    lines: Iterable[str], number: int, decoder: json.JSONDecoder, name: str
) -> Iterator[tuple[int, Any]]:
    held, size = [], 0
    for line in lines:
        held.append(line if _has_content(line) else "")
        if (size := size + len(line) + 1) > LONGEST_RECORD:
            raise MorfcatError(
                f"{name} is past the limit of {LONGEST_RECORD >> 20} MiB for JSON that is not one "
                f"value a line, or its line {number} is faulty. Save it as JSON lines."
            )
    text, first, at = "\n".join(held).strip(), number, 0
    while at < len(text):
        try:
            value, end = decoder.raw_decode(text, at)
        except (ValueError, RecursionError) as error:
            raise _not_json(name, first + getattr(error, "lineno", 1) - 1, error) from None
        yield number, value
        end += len(_SPACE.match(text, end)[0])  # type: ignore[index]
        number, at = number + text.count("\n", at, end), end


def _not_json(name: str, number: int, error: Exception) -> MorfcatError:
    cause = getattr(error, "msg", "it is too deep or too large")
    return MorfcatError(
        f"{name}, line {number}: this is not valid JSON ({cause}). Mend it. {IF_RUNNING_TEXT}"
    )


def _records(
    values: Iterator[tuple[int, Any]], wanted: Collection[str], see: Callable[[str], None]
) -> Iterator[tuple[int, dict[str, str]]]:
    """The first values decide what a record is, for the whole file."""
    first = list(islice(values, SAMPLED_ROWS))
    objects = [value for _, value in first if isinstance(value, dict)]
    fields = [field for value in objects for field in value.items()]
    texts = [(key, text) for key, text in fields if isinstance(text, str) and not is_number(text)]
    has_text = any(
        plain(key) in {"text", *wanted}
        or (len(text.split()) > 3 and (len(objects) > 1 or role_of(key) is Role.TEXT))
        for key, text in texts
    )
    numbers = sum(type(x) in (int, float) or is_number(str(x)[:60]) for _, x in fields)
    # In one object of counts, a few that are no numbers are faults, to be reported.
    least = 0.9 if len(objects) == 1 and not any(len(x.split()) > 2 for _, x in texts) else 1
    are_counts = numbers >= least * len(fields) and any(key != "id" for key, _ in fields)
    lists = {key for key, inner in fields if _holds(inner, dict)}
    is_asked_for = any(name.startswith(f"{plain(key)}.") for key in lists for name in wanted)
    inner = lists.pop() if len(lists) == 1 and not (has_text or is_asked_for) else None
    for number, value in chain(first, values):
        records = value if _holds(value, dict | list) else [value]
        if isinstance(value, dict) and are_counts and not has_text:
            records = ({"word": word, "count": count} for word, count in value.items())
        elif isinstance(value, dict) and isinstance(value.get(inner), list):
            records = value.pop(inner)
            see("".join(_flattened(value).values()))
        for record in map(_flattened, records):
            see("".join(record.values()))
            yield number, record


def _holds(value: Any, kind: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(x, kind) for x in value)


def _flattened(record: Any) -> dict[str, str]:
    if isinstance(record, list) and not _holds(record, str):
        record = {f"item {at}": value for at, value in enumerate(record, 1)}
    found: dict[str, list[str]] = {}
    pending = [("" if isinstance(record, dict) else "text", record)]
    while pending:
        key, value = pending.pop()
        if isinstance(value, dict):
            inner = ((f"{key}.{name}" if key else name, x) for name, x in value.items())
            pending += reversed(list(inner))
        elif isinstance(value, list):
            pending += ((key, item) for item in reversed(value))
        elif isinstance(value, str):
            found.setdefault(key, []).append(value.encode("utf-8", "replace").decode().strip())
        elif type(value) in (int, float):
            # With an exponent, 1.125 cannot be taken for thousands.
            text = repr(value)
            found.setdefault(key, []).append(text + "e0" * ("." in text and "e" not in text))
    return {key: " ".join(values) for key, values in found.items()}
