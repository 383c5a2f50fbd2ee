"""Keeps the user's answers in an -A file, one row a word, in the layout of the rows that are there.

The file is the one truth: an editor or another run may change it at any time.
"""

from __future__ import annotations

import os
import re
import tempfile
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain, pairwise
from typing import NamedTuple

from filelock import FileLock

from ...core.decoding.alternatives import Cuts
from ...core.text.spelling import Spelling
from ...errors import MorfcatError
from ...io.corpus.column_options import Pick
from ...io.corpus.gold import read_analyses, table_rows
from ...io.corpus.gold_table import Wanted
from ...io.corpus.reading import marked_format, sampled
from ...io.files.output import check_writable, open_output
from ...io.files.reader import AUTOMATIC, Decoding, Reader
from ...models.training.words import annotated_cuts, cuts_of
from ...progress import SILENT, Progress

Known = dict[str, Cuts]
"""The cuts of folded words, in the order of the file."""

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_AS_IS = "surrogateescape"
_DELIMITERS = "\t;,| "
_LONGEST_WAIT = 120
"""Seconds, for another run that is writing. It may have been suspended."""


class ChangedError(MorfcatError):
    """The file no longer says of a word what the user saw."""


class Contents(NamedTuple):
    lines: list[str]
    known: Known
    rows: dict[str, dict[int, list[list[str]]]]
    """For each folded word, its lines by their index, each with its analyses."""
    problems: list[tuple[str, str | None]]
    """Messages, each with the word that an answer would settle."""

    @property
    def answers(self) -> list[list[str]]:
        """The morphs that count for each word, as they are written."""
        return [own[min(own)][0] for own in self.rows.values()]


class AnswerFile:
    """The file need not exist yet. Any thread may use it."""

    def __init__(
        self,
        path: str,
        spelling: Spelling,
        decoding: Decoding = AUTOMATIC,
        progress: Progress = SILENT,
        analysis_column: str | None = None,
    ) -> None:
        self.path, self._spelling, self._decoding = path, spelling, decoding
        self.skips_path = f"{path}.skipped.txt"
        self._column = column = Pick.of("--analysis-column", analysis_column)
        self._last = Contents([], {}, {}, [])
        self._format = None
        """That of a file which is no table, and so is read only once."""
        if not os.path.exists(path):
            return
        with self._empty_allowed():  # The usual reader says what it makes of the file.
            found = read_analyses(
                path, decoding, progress, analysis_column=column, skip_faults=True
            )
            self._last = Contents([], annotated_cuts(found, spelling), {}, [])
            kind: str | None = "pipe"
            if os.path.isfile(path):
                kind = marked_format(sampled(Reader(path, decoding))[0], path)
            self._format = None if kind == "jsonl" else kind
        for message, word in self.read().problems:
            if word:
                progress.warn(message)

    def check_writable(self) -> None:
        """Fail now, rather than at the first answer."""
        check_writable(self.path)
        if self._format:
            raise MorfcatError(
                f"{self.path} is no table, so answers cannot be added to it ({self._format}). "
                "Learn it first with morfcat-train -l MODEL -A, then teach that with a new file."
            )

    def read(self) -> Contents:
        """The file as it is now."""
        return self._last if self._format else self._read(self._reader())

    def put(
        self, word: str, cuts: Cuts | None, was: Cuts | None, rows: Sequence[str] = ()
    ) -> list[str]:
        """Replace a word's rows if they still give the cuts `was`. None stands for no row.

        It returns the old rows, which can be put back as `rows`.
        """
        with taking_turns(self.path):
            before, key = self._read(reader := self._reader()), self._spelling.fold(word)
            if before.known.get(key) != was:
                raise ChangedError(
                    f"the row of {word} in {self.path} has changed meanwhile, in an editor or "
                    "another tab. This is what it says now."
                )
            places = before.rows.get(key, {})
            old = [before.lines[at].rstrip("\r\n") for at in places]
            others = [line for at, line in enumerate(before.lines) if at not in places]
            ending = next(iter(re.findall(r"\r\n?|\n", "".join(before.lines[:1]))), "\n")
            place = min(places, default=len(others))
            wanted = {w: own for w, own in (before.known | {key: cuts}).items() if own is not None}
            ways = () if cuts is None else self._ways_to_write(word, cuts, before)
            for new in chain([rows], ([row] for row in chain(old, ways))):
                lines = [*others[:place], *(row + ending for row in new), *others[place:]]
                if self._reads_as(lines, wanted):
                    self._write(lines, reader, word)
                    return old
        raise MorfcatError(
            f"cannot write {word!r:.60} as a row of {self.path}. Skip it; or if this happens to "
            "every word, save the file with two columns: word<TAB>morph morph"
        )

    def skipped(self) -> set[str]:
        """They have a file of their own, so that the answers stay an ordinary table."""
        if not (self.path and os.path.exists(self.skips_path)):
            return set()
        return {line.strip() for line in Reader(self.skips_path).lines()} - {""}

    def skip(self, word: str, is_skipped: bool = True) -> None:
        with taking_turns(self.path):
            key, words = self._spelling.fold(word), self.skipped()
            words = words | {key} if is_skipped else words - {key}
            with open_output(self.skips_path) as stream:
                stream.write("".join(f"{word}\n" for word in sorted(words)).encode())

    def _reader(self) -> Reader:
        # Bad bytes that --errors passes over must still be written back as they were.
        policy = "strict" if self._decoding.errors == "strict" else _AS_IS
        decoding = Decoding(self._decoding.encoding, policy)
        chunks: list[bytes] | None = None if os.path.isfile(self.path) else []
        return Reader(self.path, decoding, passes_through=True, chunks=chunks)

    def _read(self, reader: Reader) -> Contents:
        text, last = b"".join(reader).decode("utf-8", _AS_IS), self._last
        ending = next(iter(re.findall(r"\r\n?|\n", text)), "\n")
        lines = _LINE.findall(text + ending * (text[-1:] not in "\r\n"))
        self._last = contents = last if lines and lines == last.lines else self._parsed(lines)
        return contents

    def _parsed(self, lines: list[str]) -> Contents:
        data, contents = "".join(lines).encode("utf-8", _AS_IS), Contents(lines, {}, {}, [])
        reader = Reader(self.path, Decoding("utf-8", self._decoding.errors), chunks=[data])
        wanted, left_out = Wanted(surface=True, analysis=self._column), []
        with self._empty_allowed():
            for line, word, morphs, is_sound, _ in table_rows(reader, self.path, wanted, SILENT):
                if is_sound:
                    own = contents.rows.setdefault(self._spelling.fold(word), {})
                    own.setdefault(line - 1, []).append(morphs)
                else:
                    fault = f"its morphs, {' '.join(morphs)!r:.60}, do not spell {word!r:.60}"
                    left_out.append((f"Line {line} of {self.path} is left out: {fault}.", None))
        for key, own in contents.rows.items():
            first, *others = (cuts_of(analyses[0], self._spelling) for analyses in own.values())
            contents.known[key] = first
            if set(others) - {first}:
                rows = " and ".join(f"line {at + 1} has {' '.join(own[at][0])}" for at in own)
                message = f"The rows of {key} in {self.path} disagree: {rows}. The first counts."
                contents.problems.append((message, key))
            elif len(first) < len(own[min(own)][0]) - 1:
                message = f"Line {min(own) + 1} of {self.path} cuts {key} inside a letter."
                contents.problems.append((f"{message} That cut is left out.", key))
        contents.problems.extend(left_out)
        return contents

    @contextmanager
    def _empty_allowed(self) -> Iterator[None]:
        try:
            yield
        except MorfcatError as error:
            if f"{self.path} is empty" not in str(error):
                raise

    def _reads_as(self, lines: list[str], wanted: Known) -> bool:
        try:
            return self._parsed(lines).known == wanted
        except MorfcatError:
            return False

    def _write(self, lines: list[str], reader: Reader, word: str) -> None:
        try:
            data = reader.byte_order_mark + "".join(lines).encode(reader.encoding, _AS_IS)
        except UnicodeError:
            raise MorfcatError(
                f"{self.path} is in {reader.encoding}, which lacks a letter of {word!r}. "
                "Save it as UTF-8."
            ) from None
        with open_output(self.path) as stream:
            stream.write(data)

    def _ways_to_write(self, word: str, cuts: Cuts, before: Contents) -> Iterator[str]:
        """The likeliest first. An old row is edited, so that it keeps its gloss and its notes."""
        examples = [morphs for morphs in before.answers if len(morphs) > 1][:-4:-1]
        text = unicodedata.normalize("NFC", "".join(before.lines))
        found = (_written(morphs).search(text) for morphs in examples)
        separator = next((match[1] for match in found if match), " ")
        for at, analyses in before.rows.get(self._spelling.fold(word), {}).items():
            row = unicodedata.normalize("NFC", before.lines[at].rstrip("\r\n"))
            cell = separator.join(morphs_of("".join(analyses[0]), cuts, self._spelling))
            for match in [*_written(list(chain(*analyses))).finditer(row)][::-1]:
                yield row[: match.start()] + cell + row[match.end() :]
        yield from _rows_like(
            text, len(before.known), examples, morphs_of(word, cuts, self._spelling)
        )


def morphs_of(word: str, cuts: Sequence[int], spelling: Spelling) -> list[str]:
    units = spelling.units(word)
    return ["".join(units[start:end]) for start, end in pairwise((0, *cuts, None))]


@contextmanager
def taking_turns(path: str) -> Iterator[None]:
    """One run at a time changes a file. The lock lies outside the user's folder."""
    number = zlib.crc32(os.fsencode(os.path.normcase(os.path.realpath(path))))
    lock = FileLock(os.path.join(tempfile.gettempdir(), f"morfcat-{number:x}.lock"), _LONGEST_WAIT)
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            stack.enter_context(lock)
        yield


def _written(morphs: list[str]) -> re.Pattern[str]:
    """Finds the morphs with anything between them but a letter or a new cell."""
    return re.compile(r'([^\w\t\r\n;"]+|_)'.join(map(re.escape, morphs)))


def _rows_like(text: str, size: int, examples: list[list[str]], morphs: list[str]) -> Iterator[str]:
    """New rows for a file of `size` words: as the examples are written, or else plainly."""
    word = "".join(morphs)
    # Spaces part the columns only if nothing else does so in every row.
    delimiters = sorted(_DELIMITERS, key=lambda sign: -size if sign == " " else -text.count(sign))
    for example in examples:
        whole, analysis = "".join(example), _written(example)
        for line in [own for own in _LINE.findall(text) if whole in own and analysis.search(own)]:
            for delimiter in delimiters:
                cells = [cell.strip('" \r\n') for cell in line.split(delimiter)]
                found = next(filter(None, map(analysis.match, cells)), None)
                if found and whole in cells:
                    row = [""] * len(cells)
                    row[cells.index(whole)] = word
                    row[cells.index(found.string)] = found[1].join(morphs)
                    yield delimiter.join(row)
    for delimiter in delimiters:
        yield word + delimiter + " ".join(morphs)
        quoted = (cell.replace('"', '""') for cell in (word, " ".join(morphs)))
        yield delimiter.join(f'"{cell}"' for cell in quoted)
