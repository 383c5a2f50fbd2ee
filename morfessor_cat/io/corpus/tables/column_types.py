"""Decides which columns of a table hold the words, their counts, or the text."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ....errors import MorfcatError
from ..column_names import Role, is_exact, plain
from ..column_options import Selection
from .columns import FEWEST_FOR_A_PATTERN, Column, are_phones, listed, share_of
from .table import Table

_IN_PROSE_TOO = (" ", ":", "=")
"""With these delimiters, whatever is not plainly a word list is running text."""
_LIKE_WORDS = (Role.LEMMA, Role.MAYBE_WORD)
_NOT_WORDS = (Role.OTHER, Role.ROOT, Role.ANALYSIS)


@dataclass(frozen=True)
class WordColumns:
    words: Column
    counts: Column | None = None
    passed_over: str = ""
    """Why a list with numbers in it has no counts."""

    def __contains__(self, index: int) -> bool:
        return index == self.words.index


@dataclass(frozen=True)
class TextColumns:
    ranges: Sequence[range]

    def __contains__(self, index: int) -> bool:
        return any(index in part for part in self.ranges)


def assign_roles(table: Table, selection: Selection, name: str) -> WordColumns | TextColumns | None:
    """None if the table is better read whole, as running text."""
    if selection.text:
        width = table.width
        if table.dialect.delimiter == " ":
            width = max(map(len, table.sample), default=1)
        return TextColumns(selection.text.ranges(table.names, name, width))
    return _Roles(table, selection, name).assigned()


class _Roles:
    """Goes by the flags, then by the columns' names, and then by their contents."""

    def __init__(self, table: Table, selection: Selection, name: str) -> None:
        self.table, self.selection, self.name = table, selection, name
        self.columns = [
            column
            for column in table.columns
            if 2 * len(column.filled) > len(column.cells) or (column.filled and column.role)
        ]
        self.numbers = [column for column in self.columns if column.is_numeric]
        self.lettered = [column for column in self.columns if column.is_lettered]
        self.is_loose = table.dialect.delimiter in _IN_PROSE_TOO

    def assigned(self) -> WordColumns | TextColumns | None:
        table = self.table
        if self.selection.word:
            at = self.selection.word.index(table.names, self.name, table.width)
            return self._with_counts(table.columns[at])
        self._check_for_words()
        if not self.lettered:
            # Signs, or numbers in a column that its name calls words.
            signs = [c for c in self.columns if c.role is Role.WORD or not c.is_numeric]
            return self._with_counts(signs[0]) if len(signs) == 1 and self.numbers else None
        chosen = self._by_name() or self._forms_of_a_lexicon() or self._by_contents()
        if isinstance(chosen, Column):
            return self._with_counts(chosen)
        return chosen

    def _check_for_words(self) -> None:
        """Refuse a table whose column of words is empty, rather than learn its labels."""
        named = [column for column in self.table.columns if column.role in (Role.WORD, Role.TEXT)]
        is_empty = bool(named) and not any(column.filled for column in named)
        only_others = bool(self.lettered) and all(
            column.role is Role.OTHER and not column.is_prose for column in self.lettered
        )
        if (is_empty or only_others) and not self.is_loose:
            raise MorfcatError(
                f"{self.name} is a table, but no column of it seems to hold words or text. "
                "Check the file, or name the column with --word-column or --text-column."
            )

    def _named(self, *roles: Role) -> list[Column]:
        return [column for column in self.lettered if column.role in roles]

    @property
    def _is_surely_a_list(self) -> bool:
        counted = any(column.role in (Role.COUNT, Role.SHARE) for column in self.numbers)
        return counted or self.selection.wants_a_list

    def _by_name(self) -> Column | TextColumns | None:
        words, texts = self._named(Role.WORD), self._named(Role.TEXT)
        sentences = [column for column in texts if column.is_prose]
        if words and sentences and not self._is_surely_a_list:
            raise self._list_or_text(words[0], sentences[0])
        if words:
            return self._one_of_words(_preferring(words, lambda column: is_exact(column.name)))
        if not texts or self.is_loose:
            return None
        is_counted = any(column.role is Role.MAYBE_COUNT for column in self.numbers)
        if not sentences and (is_counted or self._is_surely_a_list):
            return texts[0]
        if self._is_surely_a_list and not all(column.is_prose for column in self.lettered):
            return None
        return self._one_of_texts(_preferring(texts, lambda column: plain(column.name) == "text"))

    def _forms_of_a_lexicon(self) -> Column | None:
        """The word forms in a table of their features or their phones, and perhaps their lemmas."""
        describing = [c for c in self.lettered if c.holds_features or are_phones(c.filled)]
        others = [c for c in self.lettered if c not in describing and not c.holds_codes]
        others = _preferring(others, lambda column: share_of(str.isupper, column.filled) < 0.9)
        if not (describing and others) or others[0].is_prose:
            return None
        first, second = (others * 2)[:2]
        firsts, seconds = len(set(first.filled)), len(set(second.filled))
        is_paradigm = seconds > 2 * firsts and not second.is_prose
        if second.holds_sentences or not (is_paradigm or first.shares_letters_with(second)):
            return None if second.is_prose else first
        # The lemma comes first by custom. Where it does not, it is the one that repeats.
        return first if firsts > 1.1 * seconds else second

    def _by_contents(self) -> Column | TextColumns | None:
        prose = [column for column in self.lettered if column.is_prose]
        single = [column for column in self.lettered if not column.is_prose]
        words = [
            column
            for column in single
            if column.role not in _NOT_WORDS
            and not (column.holds_labels or column.holds_codes or column.holds_tags)
        ]
        words = _preferring(words, lambda column: column.role is not Role.LEMMA)
        if prose:
            return None if self.is_loose or self._are_clauses else self._beside_prose(prose, words)
        if len(single) == 1:
            return single[0] if self.numbers or self._is_alone(single[0]) else None
        if self.is_loose and not (self._is_surely_a_list and self._named(*_LIKE_WORDS)):
            others = [c for c in single if not (c in words or c.holds_tags or c.role is Role.LEMMA)]
            if others or not (words and self.numbers):
                return None
            is_long = len(self.table.sample) >= FEWEST_FOR_A_PATTERN
            if len(words) > 1 and not (is_long and len(words) == 2 and self._like_counts(words[0])):
                return None
        if not (self.numbers or self.table.names):
            # Columns that are all words lose nothing by being read as text.
            is_long = len(self.table.sample) >= FEWEST_FOR_A_PATTERN
            if not (is_long and words and len(words) < len(single) and self._is_regular):
                return None
            if self.table.may_be_prose:
                return None
        return self._one_of_words(words or _preferring(single, lambda c: c.role not in _NOT_WORDS))

    @property
    def _are_clauses(self) -> bool:
        """Whether the "columns" are only the clauses of prose, with no header or ids."""
        first = self.table.columns[0]
        is_named = any(is_exact(column.name) for column in self.columns)
        return self.table.may_be_prose and not is_named and (first.is_prose or not self.numbers)

    def _is_alone(self, column: Column) -> bool:
        """Whether the column is a list of words, with no more than empty cells or a name."""
        filled = sum(sum(map(bool, row)) for row in self.table.sample)
        return not self.is_loose and (bool(column.name) or filled <= 1.1 * len(column.cells))

    @property
    def _is_regular(self) -> bool:
        sample = self.table.sample
        return sum(len(row) == self.table.width for row in sample) >= 0.9 * len(sample)

    def _beside_prose(
        self, prose: list[Column], words: list[Column]
    ) -> Column | TextColumns | None:
        distinct = [column for column in words if column.variety > 0.9]
        if distinct and self._is_surely_a_list and (self.numbers or self.table.names):
            return self._one_of_words(distinct)
        if self.selection.wants_a_list:
            return prose[0] if self.numbers else None
        if distinct and self.numbers and all(column.role is Role.OTHER for column in prose):
            return self._one_of_words(distinct)
        counts = self._like_counts(distinct[0]) if distinct else []
        are_ids = all(column.numbers == sorted(column.numbers) for column in counts)
        if counts and not (are_ids and any(column.holds_sentences for column in prose)):
            in_order = distinct[0].filled == sorted(distinct[0].filled, key=str.casefold)
            if not (any(column.descends for column in counts) or (in_order and not are_ids)):
                raise self._list_or_text(distinct[0], prose[0])
            return self._one_of_words(distinct)
        about_the_text = [
            column
            for column in self.columns
            if column.role is Role.OTHER or (column not in prose and column not in distinct)
        ]
        # Clauses between commas may recur, or be empty, and still be prose.
        is_plainly_divided = not self.table.may_be_prose and (
            self.table.dialect.delimiter == "\t" or len(self.table.sample) > 3
        )
        if not (self.numbers or self.table.names or is_plainly_divided):
            return None
        if not (about_the_text or self.table.names):
            return None
        prose = _preferring(prose, lambda column: column.role is not Role.OTHER)
        if len(prose) > 1:
            prose = _preferring(prose, lambda column: not column.holds_labels)
        first, last = prose[0].index, prose[-1].index
        reaches_the_end = last == self.table.width - 1 and len(prose) == last - first + 1
        if reaches_the_end and not self._is_regular and not self.table.names:
            return TextColumns([range(first, last + 1)])  # one text, with the delimiter in it
        return self._one_of_texts(prose)

    def _one_of_texts(self, texts: list[Column]) -> TextColumns:
        if len(texts) > 1:
            numbers = ",".join(str(column.index + 1) for column in texts)
            raise MorfcatError(
                f"{self.name} is a table whose text could be {listed(texts)}. "
                f"Choose with --text-column, which takes several too: --text-column {numbers}"
            )
        return TextColumns([range(texts[0].index, texts[0].index + 1)])

    def _one_of_words(self, words: list[Column]) -> Column:
        """Word forms are more varied than the lemmas beside them."""
        most = max(column.variety for column in words)
        words = [column for column in words if column.variety > 0.9 * most]
        first = list(map(str.casefold, words[0].cells))
        words[1:] = [other for other in words[1:] if list(map(str.casefold, other.cells)) != first]
        words = _preferring(words, lambda column: column.role is Role.MAYBE_WORD)
        if len(words) == 2 and words[0].begins_like(words[1]):
            return max(words, key=lambda column: (column.variety, len("".join(column.cells))))
        if len(words) > 1:
            raise MorfcatError(
                f"{self.name} is a table whose words could be {listed(words)}. "
                "Choose with --word-column, or pass only --input-format text to read every cell."
            )
        return words[0]

    def _list_or_text(self, words: Column, text: Column) -> MorfcatError:
        return MorfcatError(
            f"{self.name} could be a list of the words in {words}, or the text in {text}. "
            f"Choose with --word-column {words.index + 1} or --text-column {text.index + 1}."
        )

    def _with_counts(self, words: Column) -> WordColumns:
        table, selection = self.table, self.selection
        if selection.without_counts:
            return WordColumns(words)
        if selection.count:
            counts = table.columns[selection.count.index(table.names, self.name, table.width)]
            if counts is words:
                raise MorfcatError(
                    f"{self.name}: {words} cannot hold both the words and their counts. "
                    "Check --word-column and --count-column."
                )
            return WordColumns(words, counts)
        numbers = [column for column in self.numbers if column is not words]
        # A column that is named as the counts is read as such, so that a fault in it is reported.
        named = [c for c in self.columns if c.role is Role.COUNT and c is not words]
        rivals = _preferring(named, lambda column: column.is_numeric) or self._like_counts(words)
        if not rivals:
            reasons = (f"{column} {_why_not_counts(column, words)}" for column in numbers)
            return WordColumns(words, None, listed(reasons, "and") if numbers else "")
        rivals = _narrowed(rivals, words)
        if len(rivals) > 1:
            raise MorfcatError(
                f"{self.name} is a word list whose counts could be {listed(rivals)}. "
                "Choose with --count-column, by name or number."
            )
        return WordColumns(words, rivals[0])

    def _like_counts(self, words: Column) -> list[Column]:
        numbers = [column for column in self.numbers if column is not words]
        return [column for column in numbers if not _why_not_counts(column, words)]


def _why_not_counts(column: Column, words: Column) -> str:
    if column.role is Role.SHARE:
        return ""
    if column.holds_ranks():
        return "holds ranks"
    if column.holds_lengths(words):
        return "holds the words' lengths"
    if share_of(re.compile("[01]{3}").fullmatch, column.filled) == 1:
        return "holds SIGMORPHON's categories"
    if column.is_negative:
        return "holds negative numbers"
    return "is named as something else" if column.role is Role.OTHER else ""


def _narrowed(rivals: list[Column], words: Column) -> list[Column]:
    """Narrow down the columns that could be the counts, by the surest signs first."""

    def no_other(relation: Callable[[Column, Column], bool]) -> Callable[[Column], bool]:
        return lambda one: not any(relation(one, other) for other in rivals if other is not one)

    def restates(column: Column, other: Column) -> bool:
        is_plain = [all(map(str.isdecimal, c.filled)) for c in (column, other)]
        return is_plain == [False, True] and column.is_in_proportion_to(other)

    tests: list[Callable[[Column], bool]] = [
        lambda column: column.role is not Role.SHARE,
        lambda column: column.decimal_mark is None and "%" not in column.filled[0],
        no_other(restates),
        lambda column: is_exact(column.name) and column.role is Role.COUNT,
        lambda column: not column.holds_ranks(fewest=2),
        lambda column: not column.holds_lengths(words, fewest=2),
        lambda column: not column.holds_ranks(backwards=True),
        lambda column: not column.holds_a_year,
        no_other(Column.adds_up),
        no_other(Column.holds_an_index),
        lambda column: plain(column.name) in ("total", "sum"),
    ]
    for test in tests:
        if len(rivals) > 1:
            rivals = _preferring(rivals, test)
    # Columns that say the same are no choice.
    return [rivals[0], *(other for other in rivals[1:] if other.values != rivals[0].values)]


def _preferring(columns: list[Column], test: Callable[[Column], bool]) -> list[Column]:
    return [column for column in columns if test(column)] or columns
