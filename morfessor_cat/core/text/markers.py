"""Marks cuts in text so that they can be undone exactly, and escapes our separators."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from ...errors import SettingError

DEFAULT_MARKER = "@@ "
_RECIPE_STYLES = {"m+": "+ ", "+m": " +", "+m+": "+ +"}


class Marker:
    """What stands at a cut: one space, with signs before it, after it or both.

    Where the input holds the marker already, a backslash goes between the signs and the space.
    """

    def __init__(self, text: str = DEFAULT_MARKER) -> None:
        text = _RECIPE_STYLES.get(text, text)
        self.text = text if " " in text else text + " "
        before, _, after = self.text.partition(" ")
        signs = before + after
        if not signs or any(c.isspace() or c.isalnum() or c == "\\" for c in signs):
            raise SettingError(
                f"{text!r} cannot be a marker. Use symbols and one space, such as "
                "'@@ ', '+ ', ' +' or '+ +', with no letter, digit or backslash."
            )
        self.risky_signs = signs if before and after and len(signs) > 2 else ""
        """Between two markers, a morph made of these could complete a false marker."""
        self._bytes, left, right = self.text.encode(), before.encode(), after.encode()
        self._sign, self._context = (left or right)[-1:], self._bytes + b"\\"
        self._left, self._right = left, right
        # Each pattern begins with plain text, which `re` searches for much faster.
        head = b"(%s)" % re.escape(left or b" ")
        tail = rb"(?=\\*+%s)" % re.escape(b" " + right if left else right)
        self._bare, self._escaped = re.compile(head + tail), re.compile(head + rb"\\" + tail)

    def protect(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Escape whatever in the input would read as a marker."""
        return map(self.escaped, self._recut(chunks))

    def escaped(self, data: bytes) -> bytes:
        """`protect` for a whole text."""
        return self._bare.sub(rb"\1\\", data) if self._sign in data else data

    def undo(self, chunks: Iterable[bytes], drop_dangling: bool = False) -> Iterator[bytes]:
        """Remove the markers, and then the escapes."""
        joined = self._rewritten(chunks, lambda data: data.replace(self._bytes, b""))
        if drop_dangling:
            joined = self._without_dangling(joined)
        return self._rewritten(
            joined, lambda data: self._escaped.sub(rb"\1", data) if b"\\" in data else data
        )

    def _without_dangling(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Without the signs that point past the edge of a line, or of a field between tabs."""
        patterns = [re.escape(self._left) + rb"(?=[\r\n\t]|\Z)"] * bool(self._left)
        patterns += [rb"(?<=[\r\n\t])" + re.escape(self._right)] * bool(self._right)
        dangling, before = re.compile(b"|".join(patterns)), b"\n"
        for data in self._recut(chunks):
            yield dangling.sub(b"", before + data)[1:]
            before = data[-1:] if data[-1:].isspace() else b" "

    def _rewritten(
        self, chunks: Iterable[bytes], rewrite: Callable[[bytes], bytes]
    ) -> Iterator[bytes]:
        return (rewrite(data) if self._sign in data else data for data in self._recut(chunks))

    def _recut(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        held: list[bytes] = []
        for chunk in chunks:
            # A marker may lie across chunks, so a tail that could be part of one waits.
            end = len(chunk.rstrip(self._context))
            while 0 < end < len(chunk) and chunk[end] & 0xC0 == 0x80:
                end += 1
            end = max(end, chunk.rfind(b"  ", end) + 1)
            if end:
                yield b"".join((*held, chunk[:end]))
                held.clear()
            if end < len(chunk):
                held.append(chunk[end:])
        if held:
            yield b"".join(held)
