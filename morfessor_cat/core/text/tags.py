"""Finds the tags of XML and HTML that have white space in them, so that they can stay whole."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

LONGEST_TAG = 1 << 16
"""Bytes."""

_NAME = rb"[A-Za-z_:@\x80-\xff][-\w:.\x80-\xff]*+"
_VALUE = rb"""(?:"[^"<]*+"|'[^'<]*+'|[^\s"'<>]++)"""
# `a <b and c> d` is no tag, so an attribute must have a value. One does on the tag's first line,
# or else a line that ends in `a <b` could not be answered until the next had come.
_OPENING = rb"<%b(?:[ \t]++%b(?![ \t]*+=))*+[ \t]++%b[ \t]*+=" % (_NAME, _NAME, _NAME)
_REST = rb"\s*+%b(?:\s*+%b(?:\s*+=\s*+%b)?+)*+\s*+" % (_VALUE, _NAME, _VALUE)
_TAG = rb"%b%b/?>|</?%b[ \t]++/?>|<[!?][-\w][^<>\s]*+[ \t][^<>\r\n]*+>" % (_OPENING, _REST, _NAME)
_UNFINISHED = rb"""%b(?:%b(?:=\s*+)?|\s*+)(?:"[^"<]*+|'[^'<]*+)?|<[^<>\r\n]*+""" % (_OPENING, _REST)


def whole_tags(blocks: Iterable[tuple[bytes, bool]]) -> Iterator[tuple[bytes, bool]]:
    """Blocks from `blocks_of_tokens`, recut so that none ends inside a tag."""
    held = b""
    for block, is_overlong in blocks:
        if is_overlong:
            if held:
                yield held, False
            held = b""
            yield block, True
            continue
        block, held = held + block, b""
        start = block.rfind(b"<", max(0, len(block) - LONGEST_TAG))
        if start >= 0 and re.fullmatch(_UNFINISHED, block[start:]):
            # The token that the tag begins in waits with it.
            start = max(block.rfind(space, 0, start) for space in (b" ", b"\n", b"\t", b"\r")) + 1
            inside = [first for first, end in _tags(block, 0, len(block)) if first < start < end]
            start = min(inside, default=start)
            block, held = block[:start], block[start:]
        if block:
            yield block, False
    if held:
        yield held, False


def outside_tags(block: bytes, edges: list[int]) -> list[int]:
    """The same stretches of a block without their tags. `edges` has each one's start and end."""
    if b"<" not in block:
        return edges
    found: list[int] = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        found += start, *(edge for tag in _tags(block, start, end) for edge in tag), end
    return found


def without_tags(block: bytes) -> bytes:
    edges = outside_tags(block, [0, len(block)])
    return b" ".join(block[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))


def _tags(block: bytes, start: int, end: int) -> list[tuple[int, int]]:
    spans = map(re.Match.span, re.compile(_TAG).finditer(block, start, end))
    return [(start, end) for start, end in spans if end - start <= LONGEST_TAG]
