"""Reads the text that a vocabulary is fitted to, with its capitals, punctuation and spaces."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ...errors import MorfcatError
from ...models.vocabulary.words import words_of_line
from ...progress import Progress
from ..corpus.column_options import Selection
from ..corpus.reading import open_corpus
from ..files.reader import Reader, whole_lines_of


def read_sample(
    readers: Iterable[Reader], selection: Selection, progress: Progress
) -> Counter[str]:
    counts: Counter[str] = Counter()
    for reader in readers:
        corpus = open_corpus(reader, reader.name, selection, progress)
        for entry, count in corpus.entries:
            counts.update({word: count * n for word, n in Counter(words_of_line(entry)).items()})
        for line in whole_lines_of(map(_with_a_line_end, corpus.text), reader.name):
            counts.update(words_of_line(line))
        if not any(count and word.strip() for word, count in counts.items()):
            raise MorfcatError(f"there are no words in {reader.name}. Give --text running text.")
    return +counts


def _with_a_line_end(chunk: bytes) -> bytes:
    """A long line is read in parts. In place of a lone space, a break changes no word."""
    return chunk if b"\n" in chunk else re.sub(rb"(?<=\S) (?=\S)", b"\n", chunk, count=1)
