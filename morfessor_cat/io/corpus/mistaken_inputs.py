"""Files that are given to learn from by mistake: models, gold standards, and lists of files."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

import regex

from ...errors import MorfcatError
from .column_names import Role, role_of
from .column_options import IF_RUNNING_TEXT
from .tables.cells import Dialect
from .tables.columns import share_of
from .tables.delimiters import content_lines, is_only_a_header
from .tables.numbers import is_number

_FILE_NAME = re.compile(
    r".*\w\.(?:txt|text|[ct]sv|lst|list|dic|words|jsonl?|conllu|gz|bz2|xz)", re.IGNORECASE
)

_MODEL_ROW = re.compile(r"\s*\d+(?:\.0*)?\s+\S+(?:\s+\+\s+\S+)*\s*")
_PHRASE_ROW = re.compile(r"\s*\d+(?:\.0*)?(?:\s+[^\s+]+(?:\s+\+\s+[^\s+]+)*){2,4}\s*")
_SEGMENTED = re.compile(r"\S\s+\+\s+\S|/(?:PRE|STM|SUF|ZZZ)\s*$")
_MODEL_HEADER = re.compile(r"# (?:Output from Morfessor|Morfessor Baseline segmentations)")
_NOT_SPELLED = re.compile(r"/(?:PRE|STM|SUF|NON)\b|[:_]\S+|(?<!\S)\+[A-Z\d]\S*")
_SAMPLED_LINES, _LONGEST_ROW = 100, 500


def refuse_models_and_gold(sample: Sequence[str], name: str) -> None:
    if is_text_model(sample):
        raise MorfcatError(
            f"{name} is a model of Morfessor's or FlatCat's, whose morphs are not words. "
            f"Open it with -l in morfcat-segment or morfcat-train. {IF_RUNNING_TEXT}"
        )
    if column := _words_of_gold(sample):
        raise MorfcatError(
            f"{name} holds words with their analyses, like a gold standard for morfcat-evaluate. "
            f"For its words alone, pass --word-column {column}. If its morphs spell their words, "
            f"morfcat-train learns from them with -A, beside a text or a list. {IF_RUNNING_TEXT}"
        )
    if is_only_a_header(sample):
        raise MorfcatError(f"{name} has a header and no rows. Export it again.")


def is_text_model(sample: Sequence[str]) -> bool:
    """Whether the lines are Morfessor's `3 un + do`, or FlatCat's."""
    if any(map(_MODEL_HEADER.match, sample[:3])):
        return True
    if not _SEGMENTED.search("\n".join(sample)):
        return False
    lines = [line for _, line in content_lines(sample)]
    words = list(filter(_MODEL_ROW.fullmatch, lines))
    phrases = sum(bool(_PHRASE_ROW.fullmatch(x)) and not _MODEL_ROW.fullmatch(x) for x in lines)
    is_list = len(words) + min(phrases, 2 * len(words)) > 0.9 * len(lines)
    return is_list and any(map(_SEGMENTED.search, words))


def _words_of_gold(sample: Sequence[str]) -> int | None:
    """If the lines are words with their morphs, morphemes or roots: the words' column, from 1."""
    lines = [line[:_LONGEST_ROW] for _, line in content_lines(sample[:_SAMPLED_LINES])]
    for delimiter in "\t;, ":
        rows = [Dialect(delimiter).cells(line) for line in lines if delimiter in line]
        if not rows or 2 * len(rows) <= len(lines):
            continue
        roles = list(map(role_of, rows[0]))
        if Role.WORD in roles and delimiter != " " and _is_a_header(rows):
            if {Role.COUNT, Role.SHARE, Role.LEMMA} & {*roles}:
                return None
            if {Role.ANALYSIS, Role.ROOT} & {*roles}:
                return 1 + roles.index(Role.WORD)
        column = next((n for n, cell in enumerate(rows[-1], 1) if cell and not is_number(cell)), 1)
        words = [[cell for cell in row if cell and not is_number(cell)] for row in rows]
        pairs = [(row[0], row[1:]) for row in words if len(row) > 1 and " " not in row[0]]
        divided = sum(_divides(word, cells) for word, cells in pairs)
        spelled = divided + sum(cells[0] == word for word, cells in pairs)
        is_marked = 2 * sum(" @@" in cells[0] for _, cells in pairs) > len(rows)  # SIGMORPHON's
        if is_marked or (divided and spelled > 0.7 * len(rows)):
            return column
        # Beside counts, a column of similar words holds the lemmas of a word list.
        if delimiter == "\t" and not any(is_number(cell) for cell in rows[-1]):
            alike = sum(resembles(word, cells[0]) for word, cells in pairs if len(cells) == 1)
            differ = any(cells[0] != word for word, cells in pairs)
            return column if differ and alike > 0.7 * len(rows) else None
    return None


def _is_a_header(rows: list[list[str]]) -> bool:
    """Whether the first row names columns, and is not a sentence with such words in it."""
    names, *below = rows
    are_names = all(len(name.split()) <= 2 and not is_number(name) for name in names)
    firsts = [row[0] for row in below]
    return are_names and share_of(lambda cell: " " not in cell, firsts) > 0.8


def resembles(word: str, analysis: str) -> bool:
    """Whether the letters of the analysis are mostly the word's, as a root's or morphemes' are."""
    letters = _letters(analysis.partition(", ")[0])[:200]
    blocks = SequenceMatcher(None, _letters(word)[:200], letters).get_matching_blocks()
    return sum(block.size for block in blocks) >= 0.7 * len(letters) > 0


def are_file_names(sample: Sequence[str]) -> bool:
    lines = [line.strip() for line in sample[:20] if line.strip()]
    return share_of(lambda line: os.path.isfile(line) or _is_file_name(line), lines) > 0.5


def _is_file_name(line: str) -> bool:
    return " " not in line and bool(_FILE_NAME.fullmatch(line))


def _divides(word: str, cells: list[str]) -> bool:
    first = cells[0].partition(",")[0]
    return first.casefold() != word.casefold() and any(
        _letters(text) == _letters(word) != "" and _pieces(text) > _pieces(word)
        for text in (first, " ".join(cells))
    )


def _pieces(text: str) -> int:
    return len(regex.findall(r"[\p{L}\p{M}]+", text))


def _letters(text: str) -> str:
    text = unicodedata.normalize("NFD", _NOT_SPELLED.sub("", text).casefold())
    return "".join(letter for letter in text if unicodedata.category(letter)[0] in "LM")
