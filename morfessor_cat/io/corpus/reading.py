"""Hands a file to the parser of its layout, and tells the user how it is being read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...progress import Progress
from ..files.reader import chunks_of_lines, lines_of, whole_lines_of
from . import conllu
from .column_options import Selection
from .detect import detect, json_layout, sampled
from .dictionaries import hunspell_words, pronounced_words
from .json_lines import read_json
from .layout import Layout
from .syntax import TIERED_FORMATS
from .tables.column_types import TextColumns, WordColumns
from .tables.table import Row
from .word_lists import Entry, ListReader


@dataclass(frozen=True)
class Corpus:
    """Words with their counts, or running text. The other is empty."""

    entries: Iterable[Entry] = ()
    text: Iterable[bytes] = ()


def open_corpus(
    chunks: Iterable[bytes], name: str, selection: Selection, progress: Progress
) -> Corpus:
    """`chunks` are UTF-8, and so is the text. The rarer parsers load on need, for a quick start."""
    sample, chunks = sampled(chunks)
    layout = detect(sample, name, selection)
    format, rows = layout.format, None
    if format in TIERED_FORMATS:
        from .tiers.text import PARSERS, text_of_tiers

        reading = f"Reading {name} as {layout.description}"
        annotations, pick = PARSERS[format](chunks, name), selection.text or selection.word
        return Corpus(text=text_of_tiers(annotations, name, pick, reading, progress))
    if format == "jsonl":
        table, rows = read_json(whole_lines_of(chunks, name), name, selection.names)
        layout = json_layout(table, name, selection)
    progress.note(f"Reading {name} as {layout.description}.")
    for warning in layout.warnings:
        progress.warn(warning)
    if format == "text":
        return Corpus(text=chunks)
    if format in ("html", "xml"):
        from .markup import visible_text

        return Corpus(text=visible_text(chunks, name, format == "html", progress))
    if format == "usfm":
        from .tiers.toolbox import usfm_text

        return Corpus(text=chunks_of_lines(usfm_text(chunks, name)))
    if format in ("hunspell", "pronunciations"):
        words = hunspell_words if format == "hunspell" else pronounced_words
        return Corpus(entries=((word, 1) for word in words(lines_of(chunks))))
    table, columns = layout.table, layout.columns
    if isinstance(columns, WordColumns):
        reader = ListReader(table, columns, name, progress, layout.counts_are_optional)
        entries = reader.entries(rows) if rows else reader.entries_of_lines(lines_of(chunks))
        return Corpus(entries=entries)
    assert columns is not None
    if format == "conllu":
        field = table.names[columns.ranges[0].start]
        tokens = conllu.tokens_of(lines_of(chunks), name, table.names, as_written=field == "FORM")
        return Corpus(text=chunks_of_lines(token[field] for token in tokens))
    rows = rows or table.rows(table.body(whole_lines_of(chunks, name)))
    return Corpus(text=chunks_of_lines(_text_of(rows, layout, name, progress)))


def _text_of(rows: Iterable[Row], layout: Layout, name: str, progress: Progress) -> Iterator[str]:
    assert isinstance(layout.columns, TextColumns)
    table, lacking = layout.table, 0
    *earlier, last = layout.columns.ranges
    for _, cells in rows:
        # Cells too many come of delimiters in the text.
        extra = max(0, len(cells) - table.width) if table.dialect.delimiter != " " else 0
        chosen = [cell for part in earlier for cell in cells[part.start : part.stop]]
        chosen += cells[last.start : last.stop + extra]
        if len(cells) < table.width and not any(chosen):
            chosen = [cell for cell in cells if len(cells) == 1 or " " in cell]
        lacking += not any(chosen)
        yield " ".join(chosen)
    if lacking:
        progress.warn(f"{lacking:,} row(s) of {name} have no text.")
