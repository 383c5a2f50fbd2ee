"""The one reader behind every command: any ordinary text file, as UTF-8."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from ...core.native._utf8 import line_ends, whole_characters
from ...errors import MorfcatError, SettingError
from ...progress import SILENT, Progress
from .encodings import (
    BYTE_ORDER_MARKS,
    declared_encoding,
    is_mostly_utf8,
    likely_code_pages,
    marked_encoding,
    unmarked_utf16,
    unmarked_utf32,
)
from .sources import Path, name_of, read_chunks

ERROR_POLICIES = ("strict", "replace", "ignore", "surrogateescape")
LOOK_AHEAD = 16 << 20
"""How many bytes past the first one that is not UTF-8 may be read to guess the encoding."""

LONGEST_RECORD = 256 << 20
"""Characters in a line that must be held whole: a row of a table, or a JSON value."""

_LONGEST_LINE = 1 << 20
_MOST_STRAY_NULS = 0.01
"""Runs of them, for each byte. A binary file has more."""
_LINE_END = re.compile(r"\r\n?")
_INSTEAD_OF_NUL = {"ignore": b"", "replace": "\ufffd".encode(), "surrogateescape": b" "}
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or an office document. Unpack it, or save it as text or CSV.",
    rb"(?s).{100}(?:[0-7 ]{7}[\0 ]){3}.{24}[0-7 ]{6}[0-7\0 ]{2}[^\0]?\0|.{257}ustar(?:  )?\0": (
        "a tar archive. Unpack it, as with tar -xf, and give the files in it."
    ),
    rb"7z\xbc\xaf\x27\x1c|Rar!\x1a\x07": "an archive. Unpack it, and give the files in it.",
    rb"\xd0\xcf\x11\xe0": "an office document. Save it as text or CSV.",
    rb"%PDF-\d": "a PDF. Save it as text.",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd. Unpack it first, as with zstdcat.",
    rb"PAR1\x15": "a Parquet table. Save it as CSV or as JSON lines.",
    rb"ooBinaryFile[\0-\x1f]": "one of Praat's. Save it there as a text file.",
    rb"\x89morfcat": "a model. Open it with -l in morfcat-segment or morfcat-train.",
    rb"\x80[\x02-\x05]": "a pickle. If it is a model of Morfessor's, open it with -l.",
}


@dataclass(frozen=True)
class Decoding:
    """How to turn bytes into text. With no encoding, it is worked out for each file."""

    encoding: str | None = None
    errors: str = "strict"

    def __post_init__(self) -> None:
        if self.errors not in ERROR_POLICIES:
            raise SettingError(f"errors is {self.errors!r}; use {', '.join(ERROR_POLICIES)}.")
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, UnicodeError):
            raise SettingError(
                f"unknown encoding {self.encoding!r}. Try utf-8, utf-16, latin-1 or cp1251."
            ) from None


AUTOMATIC = Decoding()


class Reader:
    """Iterates over a file as chunks of UTF-8 that hold whole characters.

    A reader that `passes_through` hands its text back to the user, so that a NUL is no fault.
    """

    def __init__(
        self,
        path: Path,
        decoding: Decoding = AUTOMATIC,
        progress: Progress = SILENT,
        *,
        passes_through: bool = False,
        chunks: Iterable[bytes] | None = None,
    ) -> None:
        self.name = name_of(path)
        self.encoding = codecs.lookup(decoding.encoding or "utf-8").name.removesuffix("-sig")
        self.byte_order_mark = b""
        self._chunks = read_chunks(path) if chunks is None else iter(chunks)
        self._errors, self._progress, self._passes_through = (
            decoding.errors,
            progress,
            passes_through,
        )
        self._settled = decoding.encoding is not None
        self._is_told = self._settled
        self._may_be_binary, self._head = False, b""
        self._line, self._ends_in_return = 1, False

    def __iter__(self) -> Iterator[bytes]:
        pending = self._read_head()
        while True:
            # None marks the end, where half a character is a fault.
            decoder = codecs.getincrementaldecoder(self.encoding)(
                self._errors if self._settled else "strict"
            )
            for chunk in chain([pending], self._chunks, [None]):
                held = decoder.getstate()[0]
                try:
                    data = self._convert(decoder, chunk, held)
                except UnicodeError as error:
                    pending = self._reconsider(
                        held + (chunk or b""), error, decoder.errors, chunk is None
                    )
                    break
                if data:
                    yield data
            else:
                return

    def lines(self) -> Iterator[str]:
        return lines_of(self)

    def as_it_was_saved(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """UTF-8 that came from this reader, in the file's own encoding and with its mark."""
        encoder, started = None, False
        for chunk in chain(chunks, [None]):
            if not started:
                started = True
                yield self.byte_order_mark
            if self.encoding == "utf-8":
                yield chunk or b""
                continue
            encoder = encoder or codecs.getincrementalencoder(self.encoding)(
                "replace" if self._errors == "replace" else "surrogateescape"
            )
            try:
                text = (chunk or b"").decode("utf-8", "surrogateescape")
                yield encoder.encode(text, final=chunk is None)
            except UnicodeError:
                raise MorfcatError(
                    f"{self.name} is in {self.encoding}, which cannot hold the marker. "
                    "Choose another marker, or convert the file to UTF-8."
                ) from None

    def _read_head(self) -> bytes:
        head = next(self._chunks, b"")
        marked = marked_encoding(head)
        # A mark is surer than -e, which may be meant for the other files of the command.
        if marked:
            self.encoding, self.byte_order_mark = marked, BYTE_ORDER_MARKS[marked]
            self._settled = True
            return head.removeprefix(self.byte_order_mark)
        # These are no text in any encoding, and no policy on errors makes them so.
        for signature, kind in _NOT_TEXT.items():
            if re.match(signature, head) and not self.encoding.startswith(("utf-16", "utf-32")):
                raise MorfcatError(f"{self.name} is a binary file: {kind}")
        if self.encoding == "utf-16":
            self.encoding = unmarked_utf16(head) or "utf-16-le"
        if self.encoding == "utf-32":
            self.encoding = unmarked_utf32(head) or "utf-32-le"
        if self._settled:
            return head
        if re.search(rb"\x1b\$[@B](?:[!-~]{2})+\x1b\([BJ]", head[:8192]):  # It is valid UTF-8 too.
            self._adopt("iso2022_jp")
        self._head = head[:4096]
        nul_runs = len(re.findall(rb"\0+", head[:8192]))
        self._may_be_binary = nul_runs > 3 + _MOST_STRAY_NULS * min(len(head), 8192)
        whole_units = len(head) >= 4096 or (len(head) > 3 and len(head) % 2 == 0)
        if (
            b"\0" in head
            and whole_units
            and (found := unmarked_utf32(head) or unmarked_utf16(head))
        ):
            self._adopt(found)
        return head

    def _convert(
        self, decoder: codecs.IncrementalDecoder, chunk: bytes | None, held: bytes
    ) -> bytes:
        data = held + (chunk or b"")
        if self.encoding == "utf-8" and chunk and (whole := whole_characters(data)) >= 0:
            decoder.setstate((data[whole:], 0))
            data = data[:whole]
            self._settled = self._settled or not data.isascii()
        else:
            text = decoder.decode(chunk or b"", final=chunk is None)
            if self.encoding == "utf-8" and decoder.errors == "strict":
                data = data[: len(data) - len(decoder.getstate()[0])]
            else:
                data = text.encode("utf-8", "surrogateescape")
            self._settled |= not text.isascii()
        if not self._passes_through and b"\0" in data:
            if self._errors == "strict" or self._may_be_binary:
                raise self._binary(self._line + line_ends(data[: data.index(b"\0")]))
            data = data.replace(b"\0", _INSTEAD_OF_NUL[self._errors])
        self._line += line_ends(data) - (self._ends_in_return and data.startswith(b"\n"))
        self._ends_in_return = data.endswith(b"\r")
        return data

    def _reconsider(self, data: bytes, error: UnicodeError, policy: str, at_end: bool) -> bytes:
        """Find a way to read on from `data`, which did not decode, or raise."""
        start = getattr(error, "start", 0)
        before = data[:start].decode(self.encoding, "replace").encode()
        line = self._line + line_ends(before)
        may_forgive = policy != self._errors
        if b"\0" in data and not may_forgive and not self.encoding.startswith(("utf-16", "utf-32")):
            raise self._binary(line)
        rivals: list[str] = []
        if not self._settled and not is_mostly_utf8(data):
            ahead = bytearray(data)
            while len(ahead) < LOOK_AHEAD and (chunk := next(self._chunks, b"")):
                ahead += chunk
            data = bytes(ahead)
            if not is_mostly_utf8(data):
                if declared := declared_encoding(self._head, self.name, data):
                    self.encoding, self._settled = declared, True
                    return data
                rivals = likely_code_pages(data)
            if len(rivals) == 1:
                self._adopt(rivals[0])
                return data
        if may_forgive:
            self._settled = True
            return data
        cause = f"byte 0x{data[start]:02X} is not valid {self.encoding.upper()}."
        remedy = "Name the encoding with -e (such as -e latin-1), or pass --errors replace."
        if rivals:
            cause += f" The file could be {' or '.join(rivals[:3])}, and a guess is unsafe."
            remedy = f"Name the encoding, as with -e {rivals[0]}."
        elif at_end:
            cause = "the file ends in the middle of a character, so it may be truncated."
        if self.byte_order_mark:  # which overrules -e
            remedy = "Copy it again, or pass --errors replace."
        elif self._is_told:
            remedy = "Give -e another encoding or leave it out, or pass --errors replace."
        raise MorfcatError(f"{self.name}, line {line}: {cause} {remedy}")

    def _adopt(self, encoding: str) -> None:
        self.encoding, self._settled = encoding, True
        alias = " (Latin-1, Windows-1252)" if encoding == "cp1252" else ""
        self._progress.warn(
            f"{self.name} is not UTF-8: guessed the encoding {encoding}{alias}. Use -e if that is "
            "wrong."
        )

    def _binary(self, line: int) -> MorfcatError:
        if self._may_be_binary:
            cause = "this is a binary file, not text (it holds NUL bytes)."
            remedy = "Save it as plain text, or name its encoding with -e."
        else:
            cause = "there is a NUL byte, as in a binary file or in UTF-16."
            remedy = "If it is a stray in text, pass --errors ignore."
        return MorfcatError(f"{self.name}, line {line}: {cause} {remedy}")


def lines_of(chunks: Iterable[bytes]) -> Iterator[str]:
    """The lines of UTF-8 chunks. Only LF, CRLF and CR end one."""
    return chain.from_iterable(_line_batches(chunks))


def whole_lines_of(chunks: Iterable[bytes], name: str) -> Iterator[str]:
    """`lines_of` for text, where the middle of a long line matters too."""
    return chain.from_iterable(_line_batches(chunks, name))


def _line_batches(chunks: Iterable[bytes], whole_in: str | None = None) -> Iterator[list[str]]:
    unfinished: list[str] = []
    after_return = False
    for chunk in chunks:
        # Files that were put end to end have byte-order marks in the middle.
        text = chunk.decode("utf-8", "surrogateescape").replace("\ufeff", "")
        text, after_return = text.removeprefix("\n" * after_return), text.endswith("\r")
        *lines, rest = _LINE_END.sub("\n", text).split("\n")
        if lines:
            lines[0], unfinished = "".join([*unfinished, lines[0]]), []
        unfinished.append(rest)
        size = sum(map(len, unfinished))
        if whole_in and size > LONGEST_RECORD:
            raise MorfcatError(
                f"{whole_in} has a line past the limit of {LONGEST_RECORD >> 20} MiB for a row. "
                "Divide it, or pass only --input-format text."
            )
        if not whole_in and size > 2 * _LONGEST_LINE:
            # No entry is this long. Its ends are enough to parse it and find it too long.
            line = "".join(unfinished)
            unfinished = [line[: _LONGEST_LINE // 2], line[-_LONGEST_LINE // 2 :]]
        yield lines
    if any(unfinished):
        yield ["".join(unfinished)]


def chunks_of_lines(lines: Iterable[str]) -> Iterator[bytes]:
    batch: list[str] = []
    size = 0
    for line in lines:
        if not isinstance(line, str):
            raise MorfcatError(f"lines must be str, not {type(line).__name__}: {line!r:.60}")
        batch.append(line if line.endswith("\n") else line + "\n")
        size += len(line) + 1
        if size > 1 << 20:
            yield _encoded(batch)
            batch, size = [], 0
    if batch:
        yield _encoded(batch)


def _encoded(lines: list[str]) -> bytes:
    return "".join(lines).replace("\ufeff", "").encode("utf-8", "replace")
