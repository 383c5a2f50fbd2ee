"""Files of backslash fields: Toolbox, Shoebox, MDF dictionaries, glossed examples, and USFM."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ...files.reader import whole_lines_of
from .annotations import Annotation, Tier

_FIELD = re.compile(r" *\\([\w@+.-]+)(?:\s|$)")
_NOT_SCRIPTURE = re.compile(r"ide?|usfm|sts|rem|h\d?|toca?\d|[ms]?r|c[ap]?|ior?\d?|bt\w*")
_USFM_MARKUP = re.compile(
    r"""\\(f|fe|x|fig|rq|va|vp)\s.*?\\\1\*  # a note, with its text
        | \|[^\\]*(?=\\\+?[\w-]*\*)  # attributes
        | \\\+?[\w-]*(?:\*|\s?)""",
    re.VERBOSE | re.DOTALL,
)


def toolbox_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    """A line of text and the lines below it are a bundle, which ends where a marker comes again."""
    bundle, seen = 0, set[str]()
    for marker, text, line in _fields(chunks, name):
        if marker.startswith("_"):  # Toolbox's own header
            continue
        if marker in seen:
            bundle, seen = bundle + 1, set()
        seen.add(marker)
        speaker = marker.partition("@")[2]  # as ELAN exports them
        yield Annotation(Tier(marker, f"\\{speaker}"), text, line, parent=str(bundle))


def usfm_text(chunks: Iterable[bytes], name: str) -> Iterator[str]:
    """USFM is the format of Bible translations. Its markers tell the layout, and not the tier."""
    for marker, text, _ in _fields(chunks, name):
        if not _NOT_SCRIPTURE.fullmatch(marker):
            yield _USFM_MARKUP.sub("", f"\\{marker} {text}")


def _fields(chunks: Iterable[bytes], name: str) -> Iterator[tuple[str, str, int]]:
    """Each marker with its text and its line. A line without a marker goes on from the last."""
    marker, parts, first = "", list[str](), 0
    for number, line in enumerate(whole_lines_of(chunks, name), 1):
        if field := _FIELD.match(line):
            if marker:
                yield marker, " ".join(parts), first
            marker, parts, first = field[1], [line[field.end() :]], number
        elif not line.startswith("# "):
            parts.append(line)
    if marker:
        yield marker, " ".join(parts), first
