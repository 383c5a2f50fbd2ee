"""Reads word vectors: word2vec's text and binary files, GloVe's, and fastText's .vec."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from itertools import chain

import numpy as np

from ...core.native.strings import Array
from ...core.text.spelling import Spelling
from ...errors import MorfcatError
from ...progress import Progress
from ..files.reader import Decoding, Reader
from ..files.sources import Path, name_of, read_chunks

MAX_DIMENSIONS = 5000
_FASTTEXT_MAGIC = (793712314).to_bytes(4, "little")
_FORMS = "Give word2vec, GloVe or fastText .vec vectors."


def read_vectors(
    path: Path, needed: Container[str], spelling: Spelling, decoding: Decoding, progress: Progress
) -> dict[str, Array]:
    """The vectors of the needed words alone. Of several spellings, the first in the file counts."""
    name, chunks = name_of(path), read_chunks(path)
    head = next(chunks, b"")
    _refuse_other_files(head, name)
    sizes = re.match(rb"(\d{1,12}) (\d{1,4}) *\r?\n", head)
    rows: Iterable[tuple[str, str | bytes, str]]
    if sizes and _is_binary(head[sizes.end() :], int(sizes[2])):
        rows = _binary_rows(
            chain([head[sizes.end() :]], chunks), int(sizes[1]), int(sizes[2]), name
        )
    else:
        rows = _text_rows(Reader(path, decoding, progress, chunks=chain([head], chunks)))
    progress.stage("Reading vectors")
    vectors: dict[str, Array] = {}
    for spelled, values, place in rows:
        word = spelling.fold(spelled)
        if word in needed and word not in vectors:
            vectors[word] = _parsed(values, place)
    if not vectors:
        raise MorfcatError(f"{name} has a vector for none of the words. {_FORMS}")
    progress.note(f"Read vectors for {len(vectors):,} words from {name}.")
    return vectors


def _refuse_other_files(head: bytes, name: str) -> None:
    """The programs' own files, which lie beside the vectors that they publish."""
    if head.startswith(_FASTTEXT_MAGIC):
        raise MorfcatError(
            f"{name} is a fastText model (.bin or .ftz), not a table of vectors. "
            "Give the .vec file that goes with it."
        )
    if re.match(rb"\x80[\x02-\x05]|\x93NUMPY", head):
        raise MorfcatError(
            f"{name} is a pickle or an array, as gensim saves its models (.kv, .model, .npy), and "
            "is not opened. Save the vectors there with save_word2vec_format()."
        )


def _is_binary(data: bytes, size: int) -> bool:
    values = data.lstrip().partition(b" ")[2].partition(b"\n")[0]
    return (
        bool(data)
        and not (len(values.split()) == size and re.fullmatch(rb"[-+.,\w\s]*", values))
        and bool(re.search(rb"[\x00-\x08\x80-\xff]", data.lstrip().partition(b" ")[2][: 4 * size]))
    )


def _binary_rows(
    chunks: Iterator[bytes], count: int, size: int, name: str
) -> Iterator[tuple[str, bytes, str]]:
    data, at = b"", 0
    for number in range(1, count + 1):
        while (space := data.find(b" ", at, at + 4096)) < 0 or len(data) < space + 1 + 4 * size:
            chunk = next(chunks, None)
            if chunk is None or (space < 0 and len(data) - at >= 4096):
                raise MorfcatError(f"{name} is truncated or damaged at vector {number}. {_FORMS}")
            data, at = data[at:] + chunk, 0
        word, at = data[at:space].strip().decode("utf-8", "replace"), space + 1 + 4 * size
        yield word, data[space + 1 : at], f"{name}, vector {number}"


def _text_rows(reader: Reader) -> Iterator[tuple[str, str, str]]:
    size = declared = rows = 0
    for number, line in enumerate(reader.lines(), 1):
        line = line.replace("\t", " ").strip(" ")
        if not line or (not size and line.startswith("# ") and re.search("[a-df-z]{2}", line)):
            continue
        if not size and (sizes := re.fullmatch(r"(\d{1,12}) +(\d{1,12})", line)):
            declared, size = int(sizes[1]), int(sizes[2])
            continue
        rows += 1
        if "  " in line:
            line = re.sub(" +", " ", line)
        size, place = size or line.count(" "), f"{reader.name}, line {number}"
        if not 0 < size <= min(line.count(" "), MAX_DIMENSIONS):
            raise MorfcatError(
                f"{place}: expected a word and {size if 0 < size <= MAX_DIMENSIONS else 'its'} "
                f"numbers (at most {MAX_DIMENSIONS}). {_FORMS}"
            )
        if line.count(" ") == size:  # GloVe has a few entries with spaces in them
            word, _, values = line.partition(" ")
            yield word, values, place
    if rows < declared:
        raise MorfcatError(
            f"{reader.name} is truncated: its first line declares {declared:,} vectors, and it "
            f"holds {rows:,}. Copy or download it again, or remove that line if you shortened it."
        )


def _parsed(values: str | bytes, place: str) -> Array:
    try:
        if isinstance(values, bytes):
            vector = np.frombuffer(values, "<f4")
        else:
            vector = np.array(values.replace(",", ".").split(" "), float)
        if np.abs(vector).max() < 1e15:
            return vector.astype(np.float32)
    except ValueError:
        pass
    raise MorfcatError(f"{place}: the vector holds something that is not a finite number. {_FORMS}")
