"""Reads the user's own adaptor grammar."""

from __future__ import annotations

import os

from ...errors import MorfcatError, SettingError
from ...models.adaptor.compiling import check_grammar
from ...models.adaptor.grammar import BUILT_IN, MAX_RULES, Grammar
from ...progress import Progress
from ..files.reader import Decoding, Reader
from ..files.sources import Path


def grammar_setting(grammar: Path, decoding: Decoding, progress: Progress) -> str:
    """A built-in grammar's name as it is, and a file as its rules, once they have proved sound."""
    name = os.fspath(grammar)
    if name in BUILT_IN or "-->" in name:
        return name
    if not os.path.exists(name):
        raise SettingError(f"the grammar {name} is no file, nor one of {', '.join(BUILT_IN)}.")
    lines = []
    for line in Reader(name, decoding, progress).lines():
        lines.append(" ".join(line.split()))
        if len(lines) > 2 * MAX_RULES:
            raise MorfcatError(
                f"{name} is too long for a grammar: the limit is {MAX_RULES:,} rules."
            )
    text = "\n".join(lines).rstrip()
    check_grammar(Grammar.parse(text, name))
    return text
