"""Reads all that `-A` takes: tables of words, glossed texts, dictionaries and lists of affixes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...errors import MorfcatError
from ...progress import Progress
from ..files.reader import Decoding, Reader, lines_of
from ..files.sources import Path, name_of
from .column_options import Pick
from .gold import Analyses, analyses_of, read_rows, with_alignments
from .gold_table import Wanted
from .interlinear.dictionaries import lift_entries, listed_entries, mdf_entries
from .interlinear.files import format_of
from .interlinear.tiers import NoMorphsError
from .interlinear.words import Entry, Morpheme, Sentence, Word
from .reading import sampled


@dataclass
class Annotations:
    analyses: Analyses = field(default_factory=dict)
    """Of several files that have a word, the last wins."""
    typed: list[list[tuple[str, str]]] = field(default_factory=list)
    """The morphs and categories of the words that tell them, and each listed morph by itself."""
    sentences: list[Sentence] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)


def read_annotations(
    paths: Iterable[Path],
    decoding: Decoding,
    progress: Progress,
    morphs: Pick | None = None,
    glosses: Pick | None = None,
) -> Annotations:
    found, unanalysed = Annotations(), []
    for path in paths:
        name = name_of(path)
        sample, chunks = sampled(Reader(path, decoding, progress))
        format, data = format_of(sample, name), b"".join(chunks)
        if entries := _entries(format, sample, data, name):
            progress.note(f"Reading {name} as a dictionary: {len(entries):,} morpheme(s).")
            found.entries += entries
            found.typed += [[(x, own.category)] for own, more in entries for x in (own.form, *more)]
            continue
        try:
            rows, sentences = read_rows(
                format, [data], name, Wanted(analysis=morphs), progress, glosses
            )
        except NoMorphsError as error:  # A wildcard takes in the texts that are still to do.
            unanalysed.append((name, error))
            continue
        found.sentences += sentences or [
            Sentence([Word(row.word, row.line, row.morphemes or tuple(map(Morpheme, row.morphs)))])
            for row in rows
        ]
        rows = with_alignments(rows)
        found.analyses |= analyses_of(rows, name, progress, skip_faults=True)
        for row in rows:
            categories = [each.category for each in row.morphemes]
            if row.is_sound and len(categories) == len(row.morphs) > 1 and all(categories):
                found.typed.append(list(zip(row.morphs, categories, strict=True)))
    if unanalysed and not (found.analyses or found.entries):
        raise unanalysed[0][1]
    for name, _ in unanalysed:
        progress.warn(f"{name} has no analysed words to learn from.")
    return found


def _entries(format: str | None, sample: list[str], data: bytes, name: str) -> list[Entry]:
    if format not in ("lift", "mdf"):
        return (
            listed_entries(list(lines_of([data]))) if not format and listed_entries(sample) else []
        )
    entries = list(lift_entries(data, name) if format == "lift" else mdf_entries(data))
    if not entries:
        raise MorfcatError(f"{name} is a dictionary without a headword. Export it again.")
    return entries
