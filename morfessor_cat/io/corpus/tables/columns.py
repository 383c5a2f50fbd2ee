"""What the cells of a column say about it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import regex

from ....core.text.tokens import split_at_spaces
from ..column_names import Role, plain, role_of
from .numbers import decimal_mark, descends, fraction, is_number, whole_number

FEWEST_FOR_A_PATTERN = 5
"""Fewer rows fall into any pattern by chance."""

has_letter = regex.compile(r"\p{L}").search
_ends_a_sentence = regex.compile(r"\p{L}\p{M}*\p{Sentence_Terminal}$").search
_is_punctuated = regex.compile(r"\p{L}[\p{Terminal_Punctuation}--[.:]]|.{60}", regex.V1).search
_FEATURES = re.compile(
    r"(?=\d?[A-Z])[A-Z\d.]++ ?[;|:(][!-~]*+(?:(?<=[;|,]) [!-~]++| \| [!-~]++)*"  # V;IND;1;SG
    r"|\w++=[!-~]++"  # Case=Nom|Number=Sing
    r"|[a-z]++(?:[:;][a-z\d.]++){2,}"  # subst:sg:nom
    r"|prefix|suffix"  # in tables of derivations
)


def share_of(test: Callable[[str], object], cells: Sequence[str]) -> float:
    return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0


def is_unspaced_text(lines: Sequence[str]) -> bool:
    """Chinese or Thai has no spaces either, but has long lines or punctuation in most."""
    return share_of(_is_punctuated, lines) > 0.5


def are_phones(cells: Sequence[str]) -> bool:
    """Whether each cell is a pronunciation, such as `W AO1 K`, `w ɔː k` or `/wɔːk/`."""
    if share_of(lambda cell: re.fullmatch(r"/.+/|\[\S+\]", cell), cells) > 0.8:
        return True
    phones = " ".join(cells).split()
    if len(phones) < 2 * len(cells):
        return False
    sizes = list(map(_size_of_phone, phones[:: 1 + len(phones) // 200]))
    return (
        share_of(has_letter, phones) > 0.6
        and sizes.count(1) > 0.3 * len(sizes)
        and sum(size > 2 for size in sizes) < 0.1 * len(sizes)
    )


def _size_of_phone(phone: str) -> int:
    """In letters. A number, or a syllable of a script such as Chinese, counts as long."""
    if regex.search(r"^\d\d|[\p{Lo}--\p{Latin}]", phone, regex.V1):
        return 3
    size = len(regex.findall(r"[\p{L}--\p{Lm}]", phone.partition("_")[0], regex.V1))
    return min(size, 2) if phone[-1].isdecimal() else max(size, 1)  # with its tone or stress


def listed(columns: Iterable[object], conjunction: str = "or") -> str:
    *others, last = map(str, columns)
    others[4:] = ["..."] * (len(others) > 4)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table, judged by the first rows."""

    index: int
    name: str
    cells: Sequence[str]
    """Those of the sample's rows, empty or not."""

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f" ({self.name:.40})" if self.name else "")

    @property
    def role(self) -> Role | None:
        """What the column's name says that it holds."""
        return role_of(self.name)

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @cached_property
    def is_numeric(self) -> bool:
        return share_of(is_number, self.filled) >= 0.5

    @cached_property
    def is_lettered(self) -> bool:
        return not self.is_numeric and share_of(has_letter, self.filled) > 0.3

    @cached_property
    def is_prose(self) -> bool:
        spaced = share_of(lambda x: split_at_spaces(x)[1:] or _ends_a_sentence(x), self.filled)
        is_text = spaced >= 0.4 or is_unspaced_text(self.filled)
        return self.is_lettered and is_text and not self.holds_features

    @property
    def holds_sentences(self) -> bool:
        """Whether the cells are long, unlike remarks and glosses."""
        return share_of(lambda cell: len(cell.split()) > 4 or len(cell) > 30, self.cells) > 0.6

    @cached_property
    def variety(self) -> float:
        """The share of distinct cells."""
        return len(set(self.filled)) / max(1, len(self.filled))

    @property
    def holds_labels(self) -> bool:
        return self.variety <= 0.5

    @property
    def holds_codes(self) -> bool:
        """Whether the cells are codes with digits, such as utt_017 and NN1."""
        return share_of(lambda cell: any(map(str.isdecimal, cell)), self.filled) > 0.8

    @property
    def holds_tags(self) -> bool:
        """Whether the cells are parts of speech: repeated, and short or in capitals."""
        is_short = share_of(lambda cell: len(cell) <= 5 or cell.isupper(), self.filled) > 0.9
        is_upper = share_of(str.isupper, self.filled) > 0.9
        return self.variety < 1 and (
            is_upper or (self.holds_labels and is_short and len(set(self.filled)) > 1)
        )

    @cached_property
    def holds_features(self) -> bool:
        """Bundles of grammatical features, as in UniMorph."""
        return share_of(_FEATURES.fullmatch, self.cells) > 0.5

    @cached_property
    def decimal_mark(self) -> str | None:
        return decimal_mark(self.filled)

    @cached_property
    def values(self) -> list[float | None]:
        """None for a cell that is no number, or a negative one."""
        mark = self.decimal_mark
        numbers = (fraction(cell, mark) if mark else whole_number(cell) for cell in self.cells)
        return [None if number is None else float(min(number, 10**30)) for number in numbers]

    @cached_property
    def numbers(self) -> list[float]:
        return [value for value in self.values if value is not None]

    @property
    def descends(self) -> bool:
        return descends(self.numbers) and self.numbers[0] > self.numbers[-1]

    @property
    def is_negative(self) -> bool:
        return share_of(lambda cell: cell[0] in "-−", self.filled) > 0.5

    def begins_like(self, other: Column) -> bool:
        """As word forms and their lemmas do, many of which are the same."""
        pairs = list(zip(self.cells, other.cells, strict=True))
        alike = sum(a[:2].casefold() == b[:2].casefold() for a, b in pairs)
        return alike > 0.7 * len(pairs) and any(a == b for a, b in pairs)

    def shares_letters_with(self, other: Column) -> bool:
        """As word forms and their lemmas do, whichever end they are inflected at."""
        rows = zip(map(plain, self.cells), map(plain, other.cells), strict=True)
        pairs = [(set(a), set(b)) for a, b in rows if a and b]
        return sum(len(a & b) / min(len(a), len(b)) for a, b in pairs) > 0.65 * len(pairs)

    def holds_ranks(self, fewest: int = FEWEST_FOR_A_PATTERN, backwards: bool = False) -> bool:
        """Whether it numbers the rows. Ties may share a rank, and a few rows may be gone."""
        numbers = self.numbers[::-1] if backwards else self.numbers
        # Counts that rise have their ties at the start, and ranks at the end.
        if len(numbers) < fewest or 2 * len(set(numbers[:20])) <= len(numbers[:20]):
            return False
        runs = [(value, len(list(tied))) for value, tied in groupby(numbers)]
        steps = [(b - a, max(tied, more)) for (a, tied), (b, more) in pairwise(runs)]
        close = sum(step <= tied for step, tied in steps)
        return all(step > 0 for step, _ in steps) and close >= 0.85 * len(steps) > 0

    def holds_lengths(self, words: Column, fewest: int = FEWEST_FOR_A_PATTERN) -> bool:
        same = sum(value == len(word) for value, word in zip(self.values, words.cells, strict=True))
        return len(self.cells) >= fewest and same >= 0.8 * len(self.cells)

    @property
    def holds_a_year(self) -> bool:
        return len(set(self.numbers)) == 1 and is_year(self.numbers[0])

    def holds_an_index(self, sorted_by: Column) -> bool:
        """Whether these are row numbers from before the table was sorted or filtered."""
        numbers, size = self.numbers, len(self.numbers)
        if self.variety < 1 or size < FEWEST_FOR_A_PATTERN:
            return False
        if max(numbers) < 2 * size <= max(sorted_by.numbers, default=0):
            return True
        # Row numbers spread evenly. Counts crowd at the bottom, and fall with each other.
        least, middle, most = min(numbers), sorted(numbers)[size // 2], max(numbers)
        if not sorted_by.descends or middle - least < 0.3 * (most - least):
            return False
        falls = sum(numbers[: size // 2]) > 1.5 * sum(numbers[size // 2 :])
        return numbers == sorted(numbers) or (size >= 100 and not falls)

    def adds_up(self, other: Column) -> bool:
        steps = [abs(b - a) for a, b in pairwise(self.numbers)]
        return len(steps) > 1 and steps in (other.numbers[1:], other.numbers[:-1])

    def is_in_proportion_to(self, other: Column) -> bool:
        pairs = zip(self.values, other.values, strict=True)
        ratios = [a / b for a, b in sorted((a, b) for a, b in pairs if a and b)[-10:]]
        return len(ratios) > 1 and max(ratios) < 1.05 * min(ratios)


def is_year(number: float | None) -> bool:
    return number is not None and 1900 <= number <= 2100
