"""Reads gold standards, predictions, annotated words, lemmas, families and lists of affixes."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import compress
from typing import NamedTuple

from ...errors import MorfcatError
from ...progress import SILENT, Progress
from ..files.reader import AUTOMATIC, Decoding, Reader, lines_of
from ..files.sources import Path, name_of
from . import conllu
from .column_options import Pick
from .gold_table import Wanted, columns_of, dialect_of, heading_of
from .interlinear.alignment import aligned, spelled
from .interlinear.files import TIERED, format_of, sentences_of
from .interlinear.tiers import NoMorphsError, Request
from .interlinear.words import Analysis, Sentence, forms_of
from .notations import PLAIN, marked_morphemes, notation_of, spells
from .reading import sampled
from .tables.cells import Dialect, is_blank, is_rule
from .tables.columns import share_of
from .tables.delimiters import SAMPLED_ROWS
from .tables.numbers import is_number

Analyses = dict[str, list[list[str]]]

_AFFIX_SECTION = re.compile(r"###\s*(\w+)\s*###")
_SAFE_CELL = re.compile(r"^\\(?=[-=+@\\])")
_FORM = "Write each line as: word<TAB>morph morph, other analysis"


class Row(NamedTuple):
    """One analysis of a word."""

    line: int
    word: str
    morphs: list[str]
    is_sound: bool
    morphemes: Analysis = ()
    """One for each morph, if the file tells more of them than their letters."""


def read_analyses(
    path: Path,
    decoding: Decoding = AUTOMATIC,
    progress: Progress = SILENT,
    *,
    surface: bool = True,
    roots: bool = False,
    word_column: Pick | None = None,
    analysis_column: Pick | None = None,
    skip_faults: bool = False,
    is_prediction: bool = False,
) -> Analyses:
    """Lines of `word<TAB>morph morph, other analysis`, or a file with a tier of morphs.

    With `surface`, morphs must spell their word. A row where they do not is an error, unless it is
    on a tier: then one warning tells of all such rows. `skip_faults` aligns those that it can with
    their word, and warns of the rest.
    """
    name, wanted = (
        name_of(path),
        Wanted(surface, roots, word_column, analysis_column, is_prediction),
    )
    sample, chunks = sampled(Reader(path, decoding, progress))
    rows, sentences = read_rows(format_of(sample, name), chunks, name, wanted, progress)
    rows = with_alignments(rows) if surface and skip_faults else rows
    return analyses_of(rows, name, progress, skip_faults or bool(sentences))


def read_rows(
    format: str | None,
    chunks: Iterable[bytes],
    name: str,
    wanted: Wanted,
    progress: Progress,
    glosses: Pick | None = None,
) -> tuple[list[Row], list[Sentence]]:
    """The sentences are those of a glossed text, whose commonest analyses come first."""
    if format in (None, "jsonl"):  # A word may begin as JSON does.
        return list(table_rows(chunks, name, wanted, progress)), []
    if format not in TIERED or wanted.roots:
        raise MorfcatError(f"{name} holds no analyses that can be read ({format}). {_FORM}")
    request = Request(name, progress, wanted.word, wanted.analysis, glosses)
    sentences = sentences_of(format, b"".join(chunks), request)
    words = [word for sentence in sentences for word in sentence.words if word.morphemes]
    if not words:
        raise NoMorphsError(
            f"{name} has no word whose morphs a person has given. Check some first."
        )
    lines = {(word.text, word.morphemes): word.line for word in reversed(words)}
    rows = []
    for (text, morphemes), _ in Counter(
        (word.text, word.morphemes) for word in words
    ).most_common():
        line = lines[text, morphemes]
        text, *forms = (unicodedata.normalize("NFC", x) for x in (text, *forms_of(morphemes)))
        if wanted.surface and (pieces := spelled(text, forms)):
            rows.append(Row(line, "".join(pieces), pieces, True, morphemes))
        else:
            rows.append(Row(line, text, forms, not wanted.surface, morphemes))
    return rows, sentences


def with_alignments(rows: list[Row]) -> list[Row]:
    """Underlying morphemes give way to the pieces of the word that they stand for."""
    if all(row.is_sound for row in rows):
        return rows
    keys = [
        (x.word, forms_of(x.morphemes) if x.morphemes and not x.is_sound else tuple(x.morphs))
        for x in rows
    ]
    found, mended = aligned(key for key in keys if all(key)), []
    for row, key in zip(rows, keys, strict=True):
        if not row.is_sound and (pieces := found.get(key)):
            morphemes = tuple(compress(row.morphemes, pieces))
            row = Row(row.line, row.word, list(filter(None, pieces)), True, morphemes)
        mended.append(row)
    return mended


def analyses_of(rows: Iterable[Row], name: str, progress: Progress, skip_faults: bool) -> Analyses:
    analyses: Analyses = {}
    faults = []
    for row in rows:
        if not row.is_sound:
            faults.append(row)
        elif row.morphs not in (known := analyses.setdefault(row.word, [])):
            known.append(row.morphs)
    if not faults:
        return analyses
    line, word, morphs, *_ = faults[0]
    fault = f"the morphs {' '.join(morphs)!r:.60} do not spell {word!r:.60}"
    lack = f"found no analysis of {word!r:.60}" if word else "found no word"
    fault = f"line {line}: {fault if word and morphs else lack}"
    if not skip_faults:
        emma = " If they are underlying morphemes, score them with morfcat-evaluate --metric emma."
        raise MorfcatError(f"{name}, {fault}. {_FORM}.{emma if word and morphs else ''}")
    if not analyses:
        raise MorfcatError(f"{name} has no word that its morphs spell. See {fault}. {_FORM}")
    progress.warn(
        f"Left out {len(faults):,} row(s) of {name} whose morphs do not spell their word, the "
        f"first at {fault}. Using {len(analyses):,} word(s)."
    )
    return analyses


def table_rows(
    chunks: Iterable[bytes], name: str, wanted: Wanted, progress: Progress
) -> Iterator[Row]:
    pairs = _pairs(chunks, name, wanted, progress)
    spread = [pair[1:] for pair in pairs[:: 1 + len(pairs) // SAMPLED_ROWS]]
    notation = PLAIN if wanted.roots else notation_of(spread, wanted.surface)
    for line, word, text in pairs:
        for number, morphs in enumerate(notation.alternatives(text, word, wanted.surface)):
            is_sound = bool(word and morphs) and (not wanted.surface or spells(morphs, word))
            yield Row(line, word, morphs, is_sound, () if number else marked_morphemes(text))


def _pairs(
    chunks: Iterable[bytes], name: str, wanted: Wanted, progress: Progress
) -> list[tuple[int, str, str]]:
    """Each row's line, word and analysis, as they are written."""
    lines = [
        (number, line)
        for number, line in _lines(chunks)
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
    return [(number, *columns.pair(cells)) for number, cells in numbered]


def read_lemmas(
    path: Path,
    decoding: Decoding = AUTOMATIC,
    progress: Progress = SILENT,
    word_column: Pick | None = None,
    lemma_column: Pick | None = None,
) -> dict[str, str]:
    """Each word's commonest lemma, from lines of `word<TAB>lemma` or from CoNLL-U."""
    name = name_of(path)
    sample, chunks = sampled(Reader(path, decoding, progress))
    if fields := conllu.fields_of(sample):
        lines = (unicodedata.normalize("NFC", line) for line in lines_of(chunks))
        tokens = conllu.tokens_of(lines, name, fields, as_written=False)
        word, lemma = (
            fields[pick.index(fields, name, len(fields))] if pick else usual
            for pick, usual in ((word_column, "FORM"), (lemma_column, "LEMMA"))
        )
        pairs = Counter((token.get(word, "_"), token.get(lemma, "_")) for token in tokens)
    else:
        pairs, wanted = Counter(), Wanted(False, True, word_column, lemma_column)
        for line, word, lemma in _pairs(chunks, name, wanted, progress):
            if not (word and lemma):
                raise MorfcatError(f"{name}, line {line}: expected word<TAB>lemma. Mend the line.")
            pairs[word, lemma] += 1
    lemmas: dict[str, str] = {}
    for (word, lemma), _ in pairs.most_common():
        if "_" not in (word, lemma):  # CoNLL-U's empty field
            lemmas.setdefault(word, lemma)
    if not lemmas:
        raise MorfcatError(f"{name} holds no lemmas. Give word<TAB>lemma, or CoNLL-U with lemmas.")
    return lemmas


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
    numbered = _lines(Reader(path, decoding, progress))
    lines = [line for _, line in numbered if line.lstrip('"')[:2] != "# "]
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
    for number, line in _lines(Reader(path, decoding, progress)):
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


def _lines(chunks: Iterable[bytes]) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(lines_of(chunks), 1):
        if not (is_blank(line) or line.lstrip('"').startswith("sep=")):
            yield number, unicodedata.normalize("NFC", line)
