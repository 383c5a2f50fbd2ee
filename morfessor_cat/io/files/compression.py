"""Unpacks gzip, bz2 and xz: every stream of a file, or an error.

A compressed file may hold several streams, with NUL bytes between them. The standard library's
file readers stop in silence at whatever follows a stream and is not a sound one.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator
from typing import Any

from ...errors import MorfcatError

SIGNATURES = {
    b"\x1f\x8b\x08": "gzip",
    b"\xfd7zXZ\x00": "xz",
    # The block size, and then the mark of a block or that of an empty stream's end.
    **{
        b"BZh%d%b" % (n, mark): "bz2" for n in range(1, 10) for mark in (b"1AY&SY", b"\x17rE8P\x90")
    },
}
COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
LONGEST_SIGNATURE = max(map(len, SIGNATURES))

_PIECE = 1 << 16
"""Bytes given to a decompressor, or taken from it, at a time."""


def compression_of(head: bytes) -> str | None:
    """The format that the bytes begin as. One wrong bit is damage, which unpacking will report."""
    for signature, name in SIGNATURES.items():
        difference = int.from_bytes(head[: len(signature)]) ^ int.from_bytes(signature)
        if len(head) >= len(signature) and difference.bit_count() <= 1:
            return name
    return None


def is_cut_signature(data: bytes) -> bool:
    return any(signature.startswith(data) for signature in SIGNATURES)


def unpacked(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    import lzma

    pieces = (chunk[at : at + _PIECE] for chunk in chunks for at in range(0, len(chunk), _PIECE))
    data, number = b"", 0
    while True:
        data = data.lstrip(b"\0")
        while len(data) < LONGEST_SIGNATURE and (more := next(pieces, b"")):
            data = (data + more).lstrip(b"\0")
        if number and not data:
            return
        number += 1
        compression = compression_of(data)
        if compression is None:
            cause = f"what follows stream {number - 1} is not compressed data"
            raise _truncated(name, number) if is_cut_signature(data) else _damaged(name, cause)
        decompressor = _decompressor(compression)
        while not decompressor.eof:
            try:
                text = decompressor.decompress(data, _PIECE)
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise _damaged(name, f"{compression} stream {number}: {error}") from None
            yield text
            # zlib hands back the input that it has not used, and the others keep it.
            data = getattr(decompressor, "unconsumed_tail", b"")
            if not (text or data or decompressor.eof or (data := next(pieces, b""))):
                raise _truncated(name, number)
        data = decompressor.unused_data


def _decompressor(compression: str) -> Any:
    import bz2
    import lzma

    if compression == "gzip":
        return zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
    return bz2.BZ2Decompressor() if compression == "bz2" else lzma.LZMADecompressor(lzma.FORMAT_XZ)


def _truncated(name: str, number: int) -> MorfcatError:
    return MorfcatError(
        f"{name} is truncated or damaged: compressed stream {number} does not end. "
        "Copy or download it again."
    )


def _damaged(name: str, cause: str) -> MorfcatError:
    return MorfcatError(
        f"{name} is a damaged compressed file ({cause}). Copy or download it again."
    )
