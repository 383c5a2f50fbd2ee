"""Bytes from a file or standard input, unpacked if they are compressed."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TypeAlias

from ...errors import MorfcatError
from .compression import (
    COMPRESSED_SUFFIXES,
    LONGEST_SIGNATURE,
    compression_of,
    is_cut_signature,
    unpacked,
)

Path: TypeAlias = str | os.PathLike[str]

CHUNK_SIZE = 1 << 20


def name_of(path: Path) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def read_chunks(path: Path) -> Iterator[bytes]:
    """The bytes of a file, or of standard input for "-", as soon as they arrive."""
    name = name_of(path)
    try:
        if path == "-" and sys.stdin is None:
            raise OSError(errno.EBADF, "it is closed")
        source = sys.stdin.fileno() if path == "-" else path
        # Unbuffered: a pipe's data must come through without waiting for more.
        with open(source, "rb", buffering=0, closefd=path != "-") as stream:
            rest = iter(lambda: stream.read(CHUNK_SIZE), b"")
            head = b""
            while len(head) < LONGEST_SIGNATURE and b"\n" not in head and (more := next(rest, b"")):
                head += more
            chunks = chain(filter(None, [head]), rest)
            is_named_so = name.lower().endswith(COMPRESSED_SUFFIXES)
            if compression_of(head) or (is_named_so and is_cut_signature(head)):
                yield from _in_full_chunks(unpacked(chunks, name))
            else:
                yield from chunks
    except OSError as error:
        raise _unreadable(path, error) from None


def status_of(path: Path) -> os.stat_result:
    try:
        return os.stat(path)
    except OSError as error:
        raise _unreadable(path, error) from None


def _unreadable(path: Path, error: OSError) -> MorfcatError:
    cause, remedy = error.strerror, "Check the path"
    if os.path.isdir(path):  # Windows says "Permission denied"
        cause, remedy = os.strerror(errno.EISDIR), "Name the files in it"
    return MorfcatError(f"cannot read {name_of(path)}: {cause}. {remedy}.")


def _in_full_chunks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """A file's kind is told from its first chunk, so that must not be a short stream alone."""
    chunk = bytearray()
    for piece in pieces:
        chunk += piece
        if len(chunk) >= CHUNK_SIZE:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)
