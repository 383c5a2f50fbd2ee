"""Reads the entries of a word list, once its columns are known."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat
from operator import itemgetter

from ...core.text.wordlist import MAX_COUNT
from ...errors import MorfcatError
from ...progress import Progress
from .column_options import IF_RUNNING_TEXT
from .tables.column_types import WordColumns
from .tables.columns import has_letter
from .tables.numbers import (
    decimal_mark,
    fraction,
    is_grouped,
    is_number,
    power_to_whole,
    whole_number,
)
from .tables.table import Row, Table

Entry = tuple[str, int]

_BATCH = 200
_COUNT_FIRST = re.compile(r"(\d{1,15})\s+(.+)")
_TOTALS = {"total", "totals", "grand total", "sum", "summe", "gesamt", "yhteensä", "итого", "всего"}
_REMEDY = f"Mend the line. {IF_RUNNING_TEXT}"


@dataclass(frozen=True)
class ListReader:
    table: Table
    columns: WordColumns
    name: str
    progress: Progress
    counts_are_optional: bool = False
    """As in Morfessor's lists, where a row without a count has 1."""

    def entries_of_lines(self, lines: Iterable[str]) -> Iterator[Entry]:
        table = self.table
        if table.wrappings or table.width > 2 or (table.width == 2 and not self._is_plain):
            return self.entries(table.rows(table.body(lines)))
        entries = chain.from_iterable(self._in_batches(islice(lines, len(table.heading), None)))
        return self._without_total(entries) if self.columns.counts else entries

    def entries(self, rows: Iterable[Row]) -> Iterator[Entry]:
        if self.columns.counts is None:
            return self._uncounted(rows)
        if self._is_plain:
            return self._without_total(self._counted(rows))
        return self._without_total(self._counted_with_care(rows))

    @property
    def _is_plain(self) -> bool:
        counts = self.columns.counts
        return counts is not None and all(map(str.isdecimal, counts.filled))

    def _in_batches(self, lines: Iterator[str]) -> Iterator[Iterable[Entry]]:
        """The fast path for plain lists: a batch of flawless rows is divided all at once."""
        table, word_at = self.table, self.columns.words.index
        delimiter, number = table.dialect.delimiter or " ", len(table.heading) + 1
        row = [r"\d{1,14}+"] * table.width
        row[word_at] = rf'[^\s"{delimiter}]++'
        between = r"[ \t]++" if delimiter == " " else re.escape(delimiter)
        are_flawless = re.compile(rf"(?: *+{between.join(row)}\n)*+").fullmatch
        while batch := list(islice(lines, _BATCH)):
            text = "\n".join(batch) + "\n"
            if not are_flawless(text):
                rows = table.rows(enumerate(batch, number))
                yield self._counted(rows) if self.columns.counts else self._uncounted(rows)
            elif self.columns.counts:
                cells = text.replace(delimiter, " ").split()
                yield zip(cells[word_at::2], map(int, cells[1 - word_at :: 2]), strict=True)
            else:
                yield zip(text.split(), repeat(1))
            number += len(batch)

    def _uncounted(self, rows: Iterable[Row]) -> Iterator[Entry]:
        at, is_bare = self.columns.words.index, self.table.width == 1
        is_alone = sum(bool(column.filled) for column in self.table.columns) <= 1
        is_alone &= self.table.dialect.delimiter != " "
        for _, cells in rows:
            if is_bare and self.counts_are_optional and (row := _COUNT_FIRST.fullmatch(cells[0])):
                yield row[2], int(row[1])
            elif is_alone or len(cells) == 1:
                yield " ".join(cells), 1
            elif at < len(cells):
                yield cells[at], 1

    def _counted(self, rows: Iterable[Row]) -> Iterator[Entry]:
        for number, cells in rows:
            word, count = self._word_and_count(number, cells)
            yield word, self._whole(count, number)

    def _counted_with_care(self, rows: Iterable[Row]) -> Iterator[Entry]:
        """Only the whole column tells whether `1.250` is a frequency or has thousands."""
        read = [(number, *self._word_and_count(number, cells)) for number, cells in rows]
        counts = [count for _, _, count in read]
        mark = decimal_mark(counts)
        if mark is None:
            yield from ((word, self._whole(count, number)) for number, word, count in read)
            return
        values = []
        for number, _, count in read:
            value = fraction(count, mark)
            if value is None or value > MAX_COUNT:
                raise self._bad_count(count, number, "a number")
            values.append(value)
        power = power_to_whole(values)
        self.progress.note(
            f"The frequencies in {self.name} have decimals. "
            f"Multiplying them by {10**power:,} to make counts."
        )
        for (_, word, _), value in zip(read, values, strict=True):
            yield word, max(1, round(value.scaleb(power)))  # 0.00 is rare, and not absent

    def _word_and_count(self, number: int, cells: list[str]) -> tuple[str, str]:
        table, counts = self.table, self.columns.counts
        assert counts is not None
        word_at, count_at, delimiter = (
            self.columns.words.index,
            counts.index,
            table.dialect.delimiter,
        )
        if len(cells) == 1 and delimiter == " " and cells[0].isdecimal() and count_at == 0:
            return "", "0"  # what `uniq -c` makes of empty lines
        if len(cells) > table.width and delimiter:
            cells = self._narrowed(cells, word_at, count_at, delimiter)
        if self.counts_are_optional and cells:
            if len(cells) == 1:
                return cells[0], "1"
            if word_at < len(cells) and not "".join(cells[count_at : count_at + 1]):
                return cells[word_at], "1"
        if len(cells) <= max(word_at, count_at):
            optional = " With --traindata-list, a word alone counts once." * (len(cells) == 1)
            raise MorfcatError(
                f"{self.name}, line {number}: expected a word and its count, as in the other "
                f"rows. {_REMEDY}{optional}"
            )
        return cells[word_at], cells[count_at]

    def _narrowed(self, cells: list[str], word_at: int, count_at: int, delimiter: str) -> list[str]:
        """Join the extra cells of a row into its word or count. Empty if that is unclear."""
        size = len(cells) - self.table.width + 1
        joined = delimiter.join(cells[count_at : count_at + size])
        if delimiter in ", " and is_grouped(joined):
            return [*cells[:count_at], joined, *cells[count_at + size :]]
        word = cells[word_at : word_at + size]
        as_one_word = [*cells[:word_at], delimiter.join(word), *cells[word_at + size :]]
        if delimiter == " ":
            is_phrase = self.counts_are_optional and count_at == 0 and cells[0].isdecimal()
            return as_one_word if is_phrase else []
        # A number next to the count may be part of it: its thousands, or its decimals.
        beside = cells[count_at + 1] if word_at > count_at else word[-1]
        if delimiter == "," and is_number(beside) and has_letter("".join(word)):
            return []
        if delimiter in "\t;|" and is_number(cells[count_at]) and cells[word_at]:
            return cells  # with a remark at its end
        if (
            word_at < count_at
            and is_number(cells[count_at])
            and not is_number(as_one_word[count_at])
        ):
            return cells
        return as_one_word

    def _whole(self, count: str, number: int) -> int:
        whole = whole_number(count)
        if whole is None or whole > MAX_COUNT:
            raise self._bad_count(count, number, "a whole number")
        return whole

    def _bad_count(self, count: str, number: int, wanted: str) -> MorfcatError:
        return MorfcatError(
            f"{self.name}, line {number}: the count {count[:40]!r} is not {wanted} "
            f"from 0 to {MAX_COUNT:.0e}. {_REMEDY}"
        )

    def _without_total(self, entries: Iterator[Entry]) -> Iterator[Entry]:
        """The entries, but for a first or last one that adds up the others."""
        return chain.from_iterable(self._batches_without_total(entries))

    def _batches_without_total(self, entries: Iterator[Entry]) -> Iterator[list[Entry]]:
        first = next(entries, ("", 0))
        if not _is_named_total(first):
            first, entries = ("", 0), chain([first], entries)
        held, total, number = ("", 0), 0, 0
        while batch := list(islice(entries, _BATCH)):
            number += len(batch)
            batch.append(held)
            held = batch.pop(-2)
            total += sum(map(itemgetter(1), batch))
            yield batch
        for row, others, place in ((first, total + held[1], "first"), (held, total, "last")):
            if row[1] == others > 0 and number > (2 if _is_named_total(row) else 10):
                self.progress.warn(
                    f"Taking the {place} row of {self.name}, {row[0]!r:.40}, for a total."
                )
            else:
                yield [row]


def _is_named_total(entry: Entry) -> bool:
    return entry[0].strip(" :").casefold() in _TOTALS
