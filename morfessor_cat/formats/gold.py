"""Reads gold standards, predictions, annotated words, families and lists of affixes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from ..corpus.column_options import Pick
from ..corpus.tables.cells import Dialect, is_blank, is_rule
from ..corpus.tables.columns import share_of
from ..corpus.tables.delimiters import SAMPLED_ROWS
from ..corpus.tables.numbers import is_number
from ..errors import MorfcatError
from ..files.reader import AUTOMATIC, Decoding, Reader
from ..files.sources import Path, name_of
from ..progress import SILENT, Progress
from .gold_table import Wanted, columns_of, dialect_of, heading_of
from .notations import PLAIN, notation_of, spells

Analyses = dict[str, list[list[str]]]

_AFFIX_SECTION = re.compile(r"###\s*(\w+)\s*###")
_SAFE_CELL = re.compile(r"^\\(?=[-=+@\\])")
_FORM = "Write each line as: word<TAB>morph morph, other analysis"


def read_analyses(
    path: Path,
    decoding: Decoding = AUTOMATIC,
    progress: Progress = SILENT,
    *,
    surface: bool = True,
    roots: bool = False,
    word_column: Pick | None = None,
    analysis_column: Pick | None = None,
) -> Analyses:
    """Lines of `word<TAB>morph morph, other analysis`. Surface morphs must spell their word."""
    name, wanted = name_of(path), Wanted(surface, roots, word_column, analysis_column)
    lines = [
        (number, line)
        for number, line in _lines(path, decoding, progress)
        if not (line.lstrip('"').startswith("#") or is_rule(line)) or _is_a_row_anyway(line)
    ]
    dialect = dialect_of([line for _, line in lines[-50:]])
    numbered = [(number, _cells(line, dialect)) for number, line in dialect.records(lines)]
    numbered = [(number, cells) for number, cells in numbered if any(cells)]
    above, names = heading_of([cells for _, cells in numbered], wanted)
    numbered = [(number, cells) for number, cells in numbered[above:] if cells != names]
    if not numbered:
        raise MorfcatError(f"{name} is empty. {_FORM}")
    if above > bool(names):
        progress.warn(f"Taking the first {above} line(s) of {name} for a header.")
    rows = [cells for _, cells in numbered]
    sample = [*rows[:: 1 + len(rows) // SAMPLED_ROWS], max(rows, key=len)]
    columns = columns_of(sample, names, dialect, wanted, name)
    if names or (dialect.delimiter != " " and len(sample[-1]) > 2):
        progress.note(f"Reading {name}: {columns}.")
    notation = PLAIN if roots else notation_of(list(map(columns.pair, sample)), surface)
    analyses: Analyses = {}
    for number, cells in numbered:
        word, text = columns.pair(cells)
        if not (word and text):
            raise MorfcatError(f"{name}, line {number}: expected a word and its analysis. {_FORM}")
        known = analyses.setdefault(word, [])
        for morphs in notation.alternatives(text, word, surface):
            if not morphs or (surface and not spells(morphs, word)):
                raise MorfcatError(
                    f"{name}, line {number}: the morphs {' '.join(morphs)!r:.60} do not spell "
                    f"{word!r:.60}. {_FORM} (Underlying morphemes need --metric emma.)"
                )
            known += [morphs] * (morphs not in known)
    return analyses


def _is_a_row_anyway(line: str) -> bool:
    """Whether a line that looks like a comment or a rule is a word, such as a hashtag."""
    return bool(re.match(r"#\S*\t#|([-=])\S*\t\1", line))


def _cells(line: str, dialect: Dialect) -> list[str]:
    cells = dialect.cells(line)
    if '"' in line:
        bare = dialect.cells_as_written(line)
        are_in_the_word = len(bare) > 1 and bare[1].replace(" ", "") == bare[0]
        if are_in_the_word and "".join(cells[1:2]).replace(" ", "") != cells[0]:
            return bare
    if dialect.delimiter == "," and '"\\' in line:  # from morfcat-segment --format csv
        return [_SAFE_CELL.sub("", cell) for cell in cells]
    return cells


def read_families(
    path: Path, decoding: Decoding = AUTOMATIC, progress: Progress = SILENT
) -> list[list[str]]:
    """One family a line. A column of numbers holds no words."""
    lines = [line for _, line in _lines(path, decoding, progress) if line.lstrip('"')[:2] != "# "]
    if not lines:
        raise MorfcatError(f"{name_of(path)} is empty. Write its words with spaces between them.")
    divided = [line for line in lines if re.search(r"[\s,;]", line.strip())]
    usual = (d for d in "\t;," if 2 * sum(d in line for line in divided) > len(divided))
    dialect = Dialect(next(usual, "\t"))
    rows = list(map(dialect.cells, lines))
    numeric = {
        at
        for at in range(min(map(len, rows[len(rows) // 2 :])))
        if share_of(is_number, [row[at] for row in rows if 1 < len(row) > at]) > 0.9
    }
    return [
        " ".join(cell for at, cell in enumerate(row) if at not in numeric).replace("@@", "").split()
        for row in rows
    ]


def read_affixes(
    path: Path, decoding: Decoding = AUTOMATIC, progress: Progress = SILENT
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The prefixes and suffixes of a file in MorphAGram's format."""
    affixes: dict[str, list[str]] = {"PREFIXES": [], "SUFFIXES": []}
    section = None
    form = "List them one a line, under ###PREFIXES### and ###SUFFIXES###."
    for number, line in _lines(path, decoding, progress):
        line = line.strip(' \t\xa0,;"')
        if heading := _AFFIX_SECTION.fullmatch(line):
            section = heading[1].upper()
        elif not line.startswith("#"):
            if section is None or (section in affixes and len(line.split()) > 1):
                raise MorfcatError(f"{name_of(path)}, line {number}: this is no affix. {form}")
            affixes.get(section, []).append(line.strip("-") or line)
    if not any(affixes.values()):
        raise MorfcatError(f"{name_of(path)} holds no affixes. {form}")
    return tuple(sorted(set(affixes["PREFIXES"]))), tuple(sorted(set(affixes["SUFFIXES"])))


def _lines(path: Path, decoding: Decoding, progress: Progress) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(Reader(path, decoding, progress).lines(), 1):
        if not (is_blank(line) or line.lstrip('"').startswith("sep=")):
            yield number, unicodedata.normalize("NFC", line)
