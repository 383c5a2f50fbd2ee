"""The envelope of a model file: JSON and arrays, compressed and checksummed. No code, no pickle."""

from __future__ import annotations

import hashlib
import json
import math
import re
import struct
import zlib
from typing import Any

import numpy as np

from ...core.native.strings import Array
from ...errors import MorfcatError

SIGNATURE = b"\x89morfcat"
FORMAT_VERSION = 4
MAX_UNPACKED_BYTES = 1 << 30

# The signature, the version, the unpacked size, and the SHA-256 of the packed bytes that follow.
_PREAMBLE = struct.Struct("<8sIQ32s")
_STEP = 1 << 14
_TYPES = ("|u1", "|i1", "<u2", "<i2", "<u4", "<i4", "<i8", "<f2", "<f4", "<f8")


def pack(header: dict[str, Any], arrays: dict[str, Array], compressed: bool = True) -> bytes:
    """Not `compressed`, it has the same format, is three times as large, and opens sooner."""
    stored = {name: _narrowed(array) for name, array in arrays.items()}
    index = [[name, array.dtype.str, array.shape] for name, array in stored.items()]
    text = json.dumps({"header": header, "arrays": index}, sort_keys=True).encode()
    payload = b"".join([text, b"\n", *(array.tobytes() for array in stored.values())])
    if len(payload) > MAX_UNPACKED_BYTES:
        raise MorfcatError(
            "the model is past the limit of 1 GiB for a model file. "
            "Drop rare words with --batch-minfreq."
        )
    packed = zlib.compress(payload, 1 if compressed else 0)
    checksum = hashlib.sha256(packed).digest()
    return _PREAMBLE.pack(SIGNATURE, FORMAT_VERSION, len(payload), checksum) + packed


def unpack(data: bytes, name: str) -> tuple[int, dict[str, Any], dict[str, Array]]:
    """The version, the header and the arrays.

    Raises ValueError or the like for a file that is sound outside and nonsense inside.
    """
    if len(data) < _PREAMBLE.size:
        raise damaged(name, "it is truncated")
    _, version, size, checksum = _PREAMBLE.unpack_from(data)
    packed = memoryview(data)[_PREAMBLE.size :]
    if FORMAT_VERSION < version < 1000:
        raise MorfcatError(
            f"{name} has format version {version}, newer than this program's {FORMAT_VERSION}. "
            "Upgrade morfessor_cat to open it."
        )
    if not 0 < version <= FORMAT_VERSION or hashlib.sha256(packed).digest() != checksum:
        raise damaged(name, "its checksum is wrong, so it was truncated or altered")
    if size > MAX_UNPACKED_BYTES:
        raise damaged(name, "it would unpack to more than the limit of 1 GiB")
    payload = _unpacked(packed, size, name)
    at = next(re.finditer(b"\n|$", payload)).end()
    contents = json.loads(bytes(payload[:at]))
    arrays = {}
    for key, kind, shape in contents["arrays"]:
        if kind not in _TYPES or min(shape) < 0:
            raise ValueError(f"an array of {kind} and {shape}")
        arrays[key] = np.frombuffer(payload, kind, math.prod(shape), at).reshape(shape)
        at += arrays[key].nbytes
    return version, contents["header"], arrays


def _unpacked(packed: memoryview, size: int, name: str) -> memoryview:
    """In steps, straight into place: new memory costs a third as much as the unpacking."""
    payload, done, inflater = np.empty(size + 1, np.uint8).data, 0, zlib.decompressobj()
    for start in range(0, len(packed), _STEP):
        if done <= size and not inflater.eof:
            piece = inflater.decompress(packed[start : start + _STEP], size + 1 - done)
            payload[done : done + len(piece)] = piece
            done += len(piece)
    if done != size:
        raise damaged(name, "it does not unpack to the size that it states")
    return payload[:size].toreadonly()


def damaged(name: str, cause: str) -> MorfcatError:
    return MorfcatError(f"{name} is a damaged model file: {cause}. Copy or train it again.")


def _narrowed(array: Array) -> Array:
    """Integers in the smallest type that holds them, and everything little-endian."""
    if array.dtype.kind in "iub":
        low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
        kind = next(k for k in _TYPES if np.iinfo(k).min <= low and high <= np.iinfo(k).max)
        return array.astype(kind)
    return array.astype(array.dtype.newbyteorder("<"))
