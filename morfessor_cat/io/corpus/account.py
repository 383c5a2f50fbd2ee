"""Accounts for a file's letters: each is read, or left out under a name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter

from ...progress import Progress

_NO_LETTERS = bytes(byte for byte in range(0xC3) if not bytes([byte]).isalpha())
_MOST_NAMES = 12


def letters_in(text: str | bytes) -> int:
    """For speed, all that is beyond ASCII counts as a letter, but the usual punctuation."""
    data = text.encode("utf-8", "replace") if isinstance(text, str) else text
    return len(data.translate(None, _NO_LETTERS)) - data.count(b"\xe2\x80")


@dataclass
class Account:
    name: str
    progress: Progress
    rest: str = ""
    """The name for the letters that were seen, and were neither read nor put in `left_out`."""
    left_out: Counter[str] = field(default_factory=Counter)
    letters_seen: int = 0

    def see(self, text: str | bytes) -> None:
        self.letters_seen += letters_in(text)

    def seen(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self.see(chunk)
            yield chunk

    def text(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """Passes on what is read, and reports at its end. So does `entries`."""
        read = 0
        for chunk in chunks:
            read += letters_in(chunk)
            yield chunk
        self.report(read)

    def entries(self, entries: Iterable[tuple[str, int]]) -> Iterator[tuple[str, int]]:
        read, entries = 0, iter(entries)
        while batch := list(islice(entries, 200)):
            read += letters_in("".join(map(itemgetter(0), batch)))
            yield from batch
        self.report(read)

    def report(self, read: int, opening: str = "", advice: str = "") -> None:
        left_out = self.left_out + Counter({self.rest: self.letters_seen - read})
        total = read + left_out.total()

        def share(letters: int) -> str:
            text = f"{letters / total if total else 1:.0%}"
            return {"0%": "under 1%", "100%": "over 99%"}.get(text, text) if left_out else text

        parts = [f"{name} ({share(letters)})" for name, letters in left_out.most_common()]
        parts[_MOST_NAMES:] = ["and more"] * (len(parts) > _MOST_NAMES)
        lost = f"Left out: {', '.join(parts)}. " if parts else ""
        self.progress.note(
            f"{opening}{lost}Read {share(read)} of the letters of {self.name}.{advice}"
        )
