"""Opens a glossed text in any of its formats, and writes it back with the guesses in it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from ....errors import MorfcatError
from ...files.reader import Decoding, Reader
from ...files.sources import Path, read_chunks
from ..reading import marked_format, sampled
from ..tiers.praat import praat_annotations
from .backslash import BackslashText
from .cldf import HEADER, Examples
from .elan import ElanText
from .flextext import FlexText
from .tiers import Request, Tiers
from .words import Document, Entry, Sentence

TEXTS: dict[str | None, Callable[[bytes, Request], Document]] = {
    "toolbox": BackslashText,
    "flextext": FlexText,
    "elan": ElanText,
    "cldf": Examples,
}
TIERED = (*TEXTS, "praat")


def format_of(sample: Sequence[str], name: str) -> str | None:
    format, head = marked_format(sample, name), "\n".join(sample).lstrip()
    if head.startswith("<") and re.search(r"<lift[\s>]", head):
        return "lift"
    if format in (None, "jsonl") and any(HEADER.match(line[:2000]) for line in sample[:10]):
        return "cldf"
    if format == "toolbox" or re.match(r"\\(?:tx?|lx) ", head):
        is_dictionary = re.search(r"(?m)^\\lx\s", head) and not re.search(r"(?m)^\\tx?\s", head)
        return "mdf" if is_dictionary else "toolbox"
    return format


def sentences_of(format: str | None, data: bytes, request: Request) -> list[Sentence]:
    if format in TEXTS:
        return TEXTS[format](data, request).sentences
    tiers = Tiers(praat_annotations([data], request.name))
    return [
        Sentence(x.words) for each in tiers.speakers(request) for x in tiers.passages(each).values()
    ]


class GlossedFile:
    def __init__(self, path: Path, decoding: Decoding, request: Request) -> None:
        self._name, self._saved = request.name, b"".join(read_chunks(path))
        self._reader = Reader(path, decoding, request.progress, chunks=[self._saved])
        self._data = b"".join(self._reader)
        self.format = format_of(sampled([self._data])[0], self._name)
        if self.format not in TEXTS:
            raise MorfcatError(
                f"{self._name} is no text of Toolbox, FLEx, ELAN or CLDF. Give a dictionary or a "
                "list with -A. To gloss plain text, begin each sentence's line with \\tx."
            )
        if b"".join(self._reader.as_it_was_saved([self._data])) != self._saved:
            raise MorfcatError(
                f"{self._name} could not be written back byte for byte in {self._reader.encoding}. "
                "Save it as UTF-8, or pass --errors surrogateescape."
            )
        self.document: Document = TEXTS[self.format](self._data, request)

    def as_it_writes(self, entries: list[Entry]) -> list[Entry]:
        """FLEx shows the variant that is in the word, where the others show its headword."""
        if self.format != "flextext":
            return entries
        return [Entry(own._replace(form=x)) for own, more in entries for x in (own.form, *more)]

    def with_guesses(self) -> bytes:
        """The file's own bytes, with more between them."""
        return b"".join(self._reader.as_it_was_saved([b"".join(self._parts())]))

    def _parts(self) -> Iterator[bytes]:
        data, encoding, done = self._data, self._reader.encoding, 0
        line_end = found[0].decode() if (found := re.search(rb"\r\n?|\n", data)) else "\n"
        is_xml = self.format in ("flextext", "elan")
        declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?![Uu][Tt][Ff])""", data)
        for at, text in sorted(self.document.insertions(), key=lambda each: each[0]):
            text = text.replace("\n", line_end)
            if is_xml:
                allowed = "ascii" if declared and encoding == "utf-8" else encoding
                text = text.encode(allowed, "xmlcharrefreplace").decode(allowed)
            try:
                text.encode(encoding, "surrogateescape")
            except UnicodeEncodeError as error:
                raise MorfcatError(
                    f"{self._name} is in {encoding}, which cannot hold the "
                    f"{text[error.start]!r} of a guess. Save it as UTF-8."
                ) from None
            yield data[done : (done := at)] + text.encode("utf-8", "surrogateescape")
        yield data[done:]
