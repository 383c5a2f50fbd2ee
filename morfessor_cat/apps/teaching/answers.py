"""Keeps the user's answers in an -A file, beside the rows that are there and in their layout."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Callable, Iterator

from ...errors import MorfcatError
from ...io.corpus.column_options import Pick
from ...io.corpus.detect import marked_format, sampled
from ...io.corpus.gold import read_analyses
from ...io.files.output import check_writable, open_output
from ...io.files.reader import AUTOMATIC, Decoding, Reader
from ...progress import SILENT, Progress

Annotations = dict[str, list[str]]
"""Words with their morphs."""

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_AS_IS = "surrogateescape"
_DELIMITERS = "\t;,| "


class AnswerFile:
    """The file need not exist yet. `fold` gives the spelling under which two words are one."""

    def __init__(
        self,
        path: str,
        fold: Callable[[str], str],
        decoding: Decoding = AUTOMATIC,
        progress: Progress = SILENT,
        analysis_column: str | None = None,
    ) -> None:
        self.path, self._fold, self._decoding = path, fold, decoding
        self._column = Pick.of("--analysis-column", analysis_column)
        self.known = self._read(path, decoding, progress)
        """By folded word, in the order of the file."""
        self._own_rows: dict[str, str] = {}

    def check_writable(self) -> None:
        """Fail now, rather than at the first answer."""
        check_writable(self.path)
        sample = sampled(Reader(self.path, self._decoding))[0] if self.known else []
        if (kind := marked_format(sample, self.path)) not in (None, "jsonl"):
            raise MorfcatError(
                f"{self.path} is no table, so answers cannot be added to it ({kind}). Learn it "
                "first with morfcat-train -l MODEL -A, and then teach that model with a new file."
            )

    def put(self, word: str, morphs: list[str] | None) -> None:
        """Write an answer, or with None take back the one that was written since the start.

        The file is read afresh, since the user may have it open in an editor too.
        """
        # Bad bytes that --errors passes over must still be written back as they were.
        policy = "strict" if self._decoding.errors == "strict" else _AS_IS
        reader = Reader(self.path, Decoding(self._decoding.encoding, policy), passes_through=True)
        text = b"".join(reader).decode("utf-8", _AS_IS) if os.path.exists(self.path) else ""
        key = self._fold(word)
        ending = next(iter(re.findall(r"\r\n?|\n", text)), "\n")
        lines = _LINE.findall(text + ending * (text[-1:] not in "\r\n"))
        if self._own_rows.get(key) in lines:
            lines.remove(self._own_rows[key])
        known, row = self._read_back(lines), ""
        if morphs is not None:
            row, place = self._fitting_row(lines, known, morphs, ending)
            lines.insert(place, row)
            known = self._read_back(lines)
        try:
            data = reader.byte_order_mark + "".join(lines).encode(reader.encoding, _AS_IS)
        except UnicodeError:
            raise MorfcatError(
                f"{self.path} is in {reader.encoding}, which lacks a letter of {word!r}. "
                "Save it as UTF-8."
            ) from None
        with open_output(self.path) as stream:
            stream.write(data)
        self.known, self._own_rows[key] = known, row

    def _fitting_row(
        self, lines: list[str], known: Annotations, morphs: list[str], ending: str
    ) -> tuple[str, int]:
        """A row and a place for it, with which the file reads as before but for this word."""
        word = "".join(morphs)
        key, places = self._fold(word), [len(lines)]
        if key in known:  # Of several analyses the first counts, so the old row can stay.
            is_its_row = re.compile(rf"(?<!\w){re.escape(key)}(?!\w)").search
            places = [at for at, line in enumerate(lines) if is_its_row(self._fold(line))][:5]
        for row in _rows_like(lines, known, word, morphs):
            for place in places:
                try:
                    found = self._read_back([*lines[:place], row + ending, *lines[place:]])
                except MorfcatError:
                    continue
                if found == known | {key: morphs}:
                    return row + ending, place
        raise MorfcatError(
            f"cannot write {word!r:.60} as a row of {self.path}. Skip it; or if this happens to "
            "every word, save the file with two columns: word<TAB>morph morph"
        )

    def _read_back(self, lines: list[str]) -> Annotations:
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "answers")
            with open(path, "wb") as stream:
                stream.write("".join(lines).encode("utf-8", _AS_IS))
            try:
                return self._read(path, Decoding("utf-8", self._decoding.errors))
            except MorfcatError as error:
                raise MorfcatError(str(error).replace(path, self.path)) from None

    def _read(self, path: str, decoding: Decoding, progress: Progress = SILENT) -> Annotations:
        if not os.path.exists(path):
            return {}
        try:
            analyses = read_analyses(
                path, decoding, progress, analysis_column=self._column, skip_faults=True
            )
        except MorfcatError as error:
            if f"{path} is empty" not in str(error):
                raise
            return {}
        known: Annotations = {}
        for word, alternatives in analyses.items():
            known.setdefault(self._fold(word), alternatives[0])
        return known


def _rows_like(lines: list[str], known: Annotations, word: str, morphs: list[str]) -> Iterator[str]:
    """Ways to write a word, the likeliest first: as the last word of several morphs is written."""
    text = "".join(lines)
    # Spaces part the columns only if nothing else does so in every row.
    delimiters = sorted(
        _DELIMITERS, key=lambda sign: -len(known) if sign == " " else -text.count(sign)
    )
    for example in [own for own in known.values() if len(own) > 1][:-4:-1]:
        analysis = re.compile(r"(\W+|_)".join(map(re.escape, example)))
        for line in [line for line in lines if "".join(example) in line and analysis.search(line)]:
            for delimiter in delimiters:
                cells = [cell.strip('" \r\n') for cell in line.split(delimiter)]
                found = next(filter(None, map(analysis.match, cells)), None)
                if found and "".join(example) in cells:
                    row = [""] * len(cells)
                    row[cells.index("".join(example))] = word
                    row[cells.index(found.string)] = found[1].join(morphs)
                    yield delimiter.join(row)
    for delimiter in delimiters:
        yield word + delimiter + " ".join(morphs)
        quoted = (cell.replace('"', '""') for cell in (word, " ".join(morphs)))
        yield delimiter.join(f'"{cell}"' for cell in quoted)
