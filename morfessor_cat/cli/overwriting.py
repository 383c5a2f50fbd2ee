"""Keeps a command from writing over what it reads."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Sequence

from ..errors import SettingError
from ..io.files.reader import Decoding, Reader
from ..io.files.sources import read_chunks

_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1


def refuse_to_overwrite(output: str, inputs: Iterable[str | None], why: str = "") -> None:
    """For either, "-" stands for the file that the shell has connected, if there is one."""
    written = _identity(_STANDARD_OUTPUT if output == "-" else output)
    for path in filter(None, inputs) if written else ():
        if _identity(_STANDARD_INPUT if path == "-" else path) == written:
            name = "standard output" if output == "-" else f"the output {output}"
            raise SettingError(f"{name} is also an input{why}. Choose another path.")


def allow_in_place(
    output: str,
    inputs: Sequence[str],
    errors: str,
    is_reversible: bool,
    encoding: str | None = None,
) -> None:
    """One file may be replaced by a result from which the other command brings it back."""
    loses_bytes = errors in ("ignore", "replace")
    is_renamed = output != "-" and not output.startswith(("/dev/stdout", "/dev/fd/"))
    if not (is_reversible and is_renamed and len(inputs) == 1) or loses_bytes:
        refuse_to_overwrite(output, inputs, ", and could not be restored from the result")
    elif _identity(output) and _identity(output) == _identity(
        inputs[0] if inputs[0] != "-" else _STANDARD_INPUT
    ):
        reader = Reader(output, Decoding(encoding, errors), passes_through=True)
        if _digest(reader.as_it_was_saved(reader)) != _digest(read_chunks(output)):
            why = f", and {reader.encoding} would write some of its characters with other bytes"
            refuse_to_overwrite(output, inputs, why)


def _digest(chunks: Iterable[bytes]) -> bytes:
    from hashlib import sha256

    digest = sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.digest()


def _identity(file: str | int) -> object:
    """What two names of one regular file share. None for anything else."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_ino:
        return status.st_dev, status.st_ino
    # Some network drives on Windows do not number their files.
    return os.path.normcase(os.path.realpath(file)) if isinstance(file, str) else None
