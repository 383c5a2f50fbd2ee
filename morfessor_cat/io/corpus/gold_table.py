"""Finds the header of a gold file, and the columns of its words and their analyses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from ...errors import MorfcatError
from .column_names import Role, is_exact, plain, role_of
from .column_options import Pick
from .mistaken_inputs import resembles
from .notations import PLAIN, notation_of
from .tables.cells import Dialect
from .tables.columns import Column, are_phones, listed, share_of
from .tables.delimiters import MOST_HEADER_LINES, find_tables
from .tables.numbers import is_number

Cells = list[str]

_MOST_COLUMNS = 60
_WORD_ROLES = (Role.WORD, Role.MAYBE_WORD, Role.LEMMA)
_ANALYSIS_ROLES = (Role.ANALYSIS, Role.ROOT)


@dataclass(frozen=True)
class Wanted:
    """What the analyses are for, and the columns that the user has named."""

    surface: bool = True
    roots: bool = False
    word: Pick | None = None
    analysis: Pick | None = None
    is_prediction: bool = False
    """No flag names the columns of a file of predictions."""


@dataclass(frozen=True)
class GoldColumns:
    word: Column
    analyses: Sequence[Column]
    glue: str
    """A space if each column holds a morph, and a comma if each holds an alternative."""

    def __str__(self) -> str:
        kind = "morphs" if self.glue == " " and len(self.analyses) > 1 else "analyses"
        return f"words from {self.word}, {kind} from {listed(self.analyses, 'and')}"

    def pair(self, cells: Cells) -> tuple[str, str]:
        word, *rest = (
            cells[column.index] if column.index < len(cells) else ""
            for column in (self.word, *self.analyses)
        )
        return word, self.glue.join(filter(None, rest))


def dialect_of(lines: Sequence[str]) -> Dialect:
    """That of the table with a column of words. Spaces and other signs may divide morphs too."""
    for table in find_tables(lines):
        if table.dialect.delimiter in (" ", ":", "="):
            continue
        first, *_, last = table.columns
        has_words = share_of(lambda cell: " " in cell, first.cells) < 0.5
        if table.dialect.delimiter == "\t" or has_words or _spelled(last, [first]) > 0.5:
            return table.dialect
    return Dialect(" ", quotes=share_of(lambda line: line.count('"') > 1, lines) > 0.5)


def heading_of(rows: Sequence[Cells], wanted: Wanted) -> tuple[int, Cells]:
    """How many rows are title and header, and the names of the columns if there are any."""
    top = rows[: MOST_HEADER_LINES + 1]
    named = {name for pick in (wanted.word, wanted.analysis) if pick for name in pick.names}
    first_row = next((at for at, cells in enumerate(top) if _is_like_a_row(cells)), None)
    for at, cells in enumerate(top[:first_row]):
        roles = [role_of(cell) for cell in cells if len(cell.split()) <= 3]
        has_word = any(role in _WORD_ROLES for role in roles)
        has_analysis = any(role in _ANALYSIS_ROLES for role in roles)
        has_lemma = wanted.roots and Role.WORD in roles and Role.LEMMA in roles
        is_known = (has_word and has_analysis) or has_lemma
        if first_row is not None and not is_known:
            is_known = (has_word or has_analysis) and any(map(is_exact, cells))
        if sum(map(bool, cells)) > 1 and (is_known or named & set(map(plain, cells))):
            # In a file with spaces between its cells, a title has several too.
            if at + 1 < len(top[:first_row]) and sum(map(is_exact, top[at + 1])) > 1:
                continue
            return at + 1, cells
    titles = 0
    while titles < (first_row or 0) and _is_title(top[titles], top[titles + 1], wanted):
        titles += 1
    return titles, []


def _is_like_a_row(cells: Cells) -> bool:
    texts = [cell for cell in cells if cell and not is_number(cell)]
    if len(texts) > 1 and all(map(is_exact, texts)) and len(set(map(role_of, texts))) > 1:
        return False  # `form` and `morph` are alike by chance
    pairs = [*permutations(texts[:3], 2), *((word, " ".join(texts[1:])) for word in texts[:1])]
    return any(
        " " not in word and (resembles(word, text) or PLAIN.spells(text, word))
        for word, text in pairs
    )


def _is_title(cells: Cells, below: Cells, wanted: Wanted) -> bool:
    """Whether a top line is a title, and not an irregular row such as `went<TAB>go ed`."""
    texts = [cell for cell in cells if cell]
    is_capitalised = not texts[0][0].islower()
    if len(texts) == 1:
        return is_capitalised or " " in texts[0]
    if (" " in texts[0] and " " not in below[0]) or is_number(texts[-1]):
        return True
    is_header = " " not in "".join(texts) and _is_like_a_row(below)
    return wanted.surface and (is_capitalised or is_header)


def columns_of(
    rows: Sequence[Cells], names: Cells, dialect: Dialect, wanted: Wanted, name: str
) -> GoldColumns:
    width = max(2, len(names), min(_MOST_COLUMNS, max(map(len, rows))))
    columns = [
        Column(at, "".join(names[at : at + 1]), ["".join(row[at : at + 1]) for row in rows])
        for at in range(width)
    ]
    texts = [column for column in columns if column.filled and not column.is_numeric]
    if len(texts) < 2:  # The words may be numbers, or the file may be no gold standard.
        texts = [column for column in columns if column.filled] or columns
    if wanted.word:
        word = columns[wanted.word.index(names, name, width)]
    else:
        word = texts[0] if dialect.delimiter == " " else _word_column(texts)
    is_inflection_table = len(texts) == 4 and texts[2].holds_features and not names
    if is_inflection_table and _spelled(texts[1], texts[3:]) > _spelled(word, texts[3:]):
        word, texts = texts[1], texts[3:]  # MorphyNet's lemma, form, features and morphemes
    others = [column for column in texts if column is not word]
    if wanted.analysis:
        parts = wanted.analysis.ranges(names, name, width)
        others = [column for part in parts for column in columns[part.start : part.stop]]
        return GoldColumns(word, others, ", " if _spelled(word, others[:1]) > 0.5 else " ")
    if dialect.delimiter == " ":
        return GoldColumns(word, columns[word.index + 1 :] or columns[:1], " ")
    roles = (None, *_ANALYSIS_ROLES, Role.LEMMA if wanted.roots else None)
    others = [c for c in others if c.role in roles] or others or [columns[1]]
    phones = [column for column in others if _holds_phones(column, word)]
    others = [column for column in others if column not in phones or wanted.is_prediction]
    if phones and not wanted.is_prediction and not any(c.role or not names for c in others):
        raise MorfcatError(
            f"{name} has phones in {phones[0]}, and not morphs. Give a table of words and their "
            "morphs, or name their column with --analysis-column."
        )
    if len(others) == 1:
        return GoldColumns(word, others, " ")
    return _among_several(word, others, dialect, wanted, name)


def _holds_phones(column: Column, word: Column) -> bool:
    """Short morphs look like phones too. But they spell the words, and not letter by letter."""
    pieces = " ".join(column.filled).split()
    if len(pieces) <= 20 or not are_phones(column.filled):
        return False
    return share_of(lambda piece: len(piece) == 1, pieces) > 0.8 or _spelled(word, [column]) < 0.9


def _word_column(texts: list[Column]) -> Column:
    for role in _WORD_ROLES:
        if named := [column for column in texts if column.role is role]:
            return named[0]
    words = [
        column
        for column in texts[:4]
        if not (column.holds_codes or column.holds_tags or column.role is not None)
        and len(column.filled) > 0.9 * len(column.cells)
    ]
    if len(words) > 1 and _has_spaces(words[0]) and not _has_spaces(words[1]):
        is_divided = share_of(lambda cell: " " in cell, words[0].filled) > 0.3
        return words[1] if is_divided else words[0]
    return words[0] if words and words[0] is not texts[-1] else texts[0]


def _among_several(
    word: Column, others: list[Column], dialect: Dialect, wanted: Wanted, name: str
) -> GoldColumns:
    roots = [column for column in others if column.role in (Role.ROOT, Role.LEMMA)]
    if wanted.roots and roots:
        return GoldColumns(word, roots[:1], " ")
    best = max(_spelled(word, [column]) for column in others)
    together = {size: _spelled(word, others[:size]) for size in range(len(others), 1, -1)}
    size = max(together, key=together.__getitem__)
    if together[size] > max(best, 0.3):
        return GoldColumns(word, others[:size], " ")
    named = [column for column in others if column.role is Role.ANALYSIS]
    spelling = [c for c in others if _spelled(word, [c]) * len(c.cells) > 0.5 * len(c.filled)]
    is_divided = any(map(_has_spaces, others))
    if wanted.surface or is_divided or wanted.roots:
        rivals = [column for column in named if column in spelling or not wanted.surface]
        if len(rivals) > 1 and not wanted.roots:
            raise _unsure(name, wanted, f"its analyses could be {listed(rivals)}")
        untagged = [column for column in others if not column.holds_tags]
        first = (rivals or (spelling if wanted.surface else untagged) or others)[0]
        later = [column for column in others if column.index > first.index and not column.name]
        # Unquoted, the commas between alternatives pass for delimiters.
        are_alternatives = dialect.delimiter == "," and not (wanted.surface or wanted.roots)
        alternatives = [
            column
            for column in later
            if (are_alternatives and not column.holds_tags)
            or (column in spelling and (wanted.surface or _has_spaces(column)))
        ]
        return GoldColumns(word, [first, *alternatives], ", ")
    is_ragged = len(others[-1].filled) < len(word.filled)
    are_affixes = share_of(lambda cell: cell[0] in "+-", others[-1].filled) > 0.5
    if is_ragged or are_affixes or all(column.role for column in others):
        return GoldColumns(word, others, " ")
    if named:
        return GoldColumns(word, named, " ")
    raise _unsure(
        name, wanted, f"{listed(others, 'and')} could each hold a morpheme, or only one of them"
    )


def _unsure(name: str, wanted: Wanted, cause: str) -> MorfcatError:
    remedy = "Choose with --analysis-column, such as 2 or 2-."
    if wanted.is_prediction:
        remedy = "Keep only two columns: the words, and their morphs with spaces between them."
    return MorfcatError(f"{name} can be read in several ways: {cause}. {remedy}")


def _has_spaces(column: Column) -> bool:
    return any(" " in cell for cell in column.filled)


def _spelled(word: Column, columns: Sequence[Column]) -> float:
    """The share of rows in which the columns together spell the word."""
    rows = zip(word.cells, *(column.cells for column in columns), strict=True)
    pairs = [(first, " ".join(rest)) for first, *rest in rows]
    notation = notation_of(pairs, surface=True)
    return sum(notation.spells(text, first) for first, text in pairs) / len(pairs)
