"""Opens any file that can serve as a model."""

from __future__ import annotations

import os
from dataclasses import replace
from itertools import chain, islice

from ...errors import MorfcatError
from ...models.learned import Learned
from ...progress import SILENT, Progress
from ..files.reader import AUTOMATIC, Decoding, Reader
from ..files.sources import Path, name_of, read_chunks
from . import container, model_file

_SAMPLED_LINES = 3000


def open_model(path: Path, decoding: Decoding = AUTOMATIC, progress: Progress = SILENT) -> Learned:
    """One of ours, or a model of Morfessor's or FlatCat's."""
    name, chunks = name_of(path), read_chunks(path)
    head = next(chunks, b"")
    if not head:
        raise MorfcatError(f"{name} is empty, and not a model. Make one with morfcat-train.")
    if not (is_ours(head) or is_pickle(head)):
        from .morfessor import read_segmentations

        if head[257:262] == b"ustar":
            raise MorfcatError(
                f"{name} is a tar archive, not a model. If it is FlatCat's, "
                "unpack it and open the file named analysis."
            )
        reader = Reader(path, decoding, progress, chunks=chain([head], chunks))
        return read_segmentations(reader, progress)
    data = bytearray(head)
    for chunk in chunks:
        data += chunk
        if len(data) > container.MAX_UNPACKED_BYTES:
            raise MorfcatError(
                f"{name} is past the limit of 1 GiB for a model file. Check the path."
            )
    if is_ours(head):
        return model_file.from_bytes(bytes(data), name)
    from .morfessor_pickle import read_pickle

    return read_pickle(bytes(data), name, progress)


def is_model(path: Path, decoding: Decoding = AUTOMATIC) -> bool:
    """Whether a file is a model, and not a table of words. Standard input is taken for a table."""
    from ..corpus.mistaken_inputs import is_text_model

    head = next(read_chunks(path), b"") if os.path.isfile(path) else b""
    if head and (is_ours(head) or is_pickle(head)):
        return True
    reader = Reader(path, replace(decoding, errors="replace"), chunks=[head])
    return is_text_model(list(islice(reader.lines(), _SAMPLED_LINES)))


def is_ours(head: bytes) -> bool:
    return head.startswith(container.SIGNATURE[: len(head)])


def is_pickle(head: bytes) -> bool:
    """Protocols 2 and later say so. The earlier ones mostly begin by naming a class."""
    first, _, rest = head[:200].partition(b"\n")
    names_class = first[:1] == b"c" and all(
        line.replace(b".", b"").decode("latin-1").isidentifier()
        for line in (first[1:], rest.partition(b"\n")[0])
    )
    return head[:1] == b"\x80" or (names_class and head.endswith(b"."))
