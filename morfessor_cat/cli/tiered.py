"""Keeps morfcat-segment from cutting the glosses and translations of a linguist's file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from ..errors import MorfcatError
from ..io.files.sources import read_chunks

_PROGRAMS = {"toolbox": "Toolbox", "flextext": "FLEx", "elan": "ELAN"}


def refuse_tiers(paths: Iterable[str]) -> None:
    """A pipe cannot be read twice, so it is taken for text."""
    for path in filter(os.path.isfile, paths):
        # Markers and tags are ASCII in any encoding, but for marks and the NULs of UTF-16.
        head = (
            next(read_chunks(path), b"")[:8192].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
        )
        if re.search(rb"\A\s*<|(?:\A|[\r\n]) *\\", head):
            from ..io.corpus.reading import marked_format  # slow to load, so only on suspicion

            if program := _PROGRAMS.get(
                marked_format(head.decode("latin-1").splitlines(), "") or ""
            ):
                raise MorfcatError(
                    f"{path} is a file of {program}'s, whose glosses and translations would be cut "
                    "too. To fill in its morphs, use morfcat-gloss. To cut every word in it, pass "
                    "--input-format text."
                )
