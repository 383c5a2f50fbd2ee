"""The values of --protect: files of words, and regular expressions."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence

from ..core.text.tokens import split_at_spaces
from ..errors import SettingError
from ..io.files.reader import Decoding, Reader
from ..progress import Progress

_ONLY_IN_PATTERNS = r"[][(){}*+?|^$]|\\[.dswbpDSWBP](?![a-z]{2})"
_SURELY_A_PATH = r"(?i)(?:~|\.\.?)/.*|.*\w\.(?:txt|[ct]sv|lst|list|dic|words|gz|bz2|xz)"


def files_and_patterns(values: Sequence[str], progress: Progress) -> tuple[list[str], list[str]]:
    # A pipe is a file too, as in --protect <(cut -f1 names.tsv).
    files = [value for value in values if os.path.exists(value) and not os.path.isdir(value)]
    patterns = [value for value in values if value not in files]
    for pattern in patterns:
        if re.search(_ONLY_IN_PATTERNS, pattern):
            continue
        if re.fullmatch(_SURELY_A_PATH, pattern):
            raise SettingError(
                f"--protect {pattern}: there is no such file. Check the path, or write "
                f"'({pattern})' if it is a regular expression."
            )
        if re.search(r"[/.\\]", pattern) or os.path.isdir(pattern) or _is_nearly_a_file(pattern):
            progress.warn(f"--protect {pattern} is no file, so it is taken for a pattern.")
    return files, patterns


def words_in(files: Iterable[str], decoding: Decoding, progress: Progress) -> frozenset[str]:
    words: set[str] = set()
    for path in files:
        for line in Reader(path, decoding, progress).lines():
            if not line.startswith("# "):
                # A spreadsheet may have put quotation marks and delimiters around a word.
                words.update(split_at_spaces(line), re.sub(r'[,;"]', " ", line).split())
    return frozenset(words)


def _is_nearly_a_file(name: str) -> bool:
    from difflib import get_close_matches

    try:
        files = os.listdir()
    except OSError:
        return False
    return bool(get_close_matches(name, [os.path.splitext(file)[0] for file in files], 1, 0.8))
