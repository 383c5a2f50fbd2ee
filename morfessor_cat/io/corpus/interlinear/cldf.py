"""CLDF's table of examples, in which a cell holds a sentence's words with tabs between them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ....errors import MorfcatError
from ..column_options import Pick
from .lines import Style, cells_of
from .tiers import Passage, Request
from .words import GLOSSES_GUESSED, GUESSED, Insertion, Sentence

_NAME = r"(?:Primary[_ ]?Text|Analy[zs]ed[_ ]?Word)"
HEADER = re.compile(rf'(?im)^(?:.*[,;\t])?[ "]*{_NAME}[ "]*(?:[,;\t].*)?$')
_SEPARATOR = re.compile(r"\t|\\t")  # Many published tables spell the tab out.


class _Cell(NamedTuple):
    text: str
    start: int
    end: int
    is_quoted: bool = False


class Examples:
    """The csv module does not tell where a cell lies, which is needed to leave the rest alone."""

    def __init__(self, data: bytes, request: Request) -> None:
        head = data[: 1 << 16].decode("utf-8", "replace").splitlines()
        self._delimiter = max(",;\t", key=next(filter(HEADER.match, head)).count)
        rows = _rows(data, self._delimiter, request.name)
        self._header = next((x for _, x in rows if any(HEADER.match(cell.text) for cell in x)), [])
        names = [cell.text.strip() for cell in self._header]
        plain = [re.sub("[_ ]", "", name.lower()).replace("analys", "analyz") for name in names]

        def column(name: str, pick: Pick | None = None) -> int | None:
            if pick:
                return pick.index(names, request.name, len(names))
            return plain.index(name) if name in plain else None

        self._columns = {
            "Analyzed_Word": column("analyzedword", request.morphs),
            "Gloss": column("gloss", request.glosses),
            "Comment": column("comment"),
        }
        used = [
            column("primarytext", request.words),
            column("translatedtext"),
            *self._columns.values(),
        ]
        self._rows: list[tuple[list[_Cell], Passage]] = []
        self._separator, self.sentences = "\t", list[Sentence]()
        for line, cells in rows:
            if len(cells) > len(names):
                raise MorfcatError(
                    f"{request.name}, line {line}: the row has more cells than the header. "
                    "Put quotation marks around a cell that holds the delimiter."
                )
            text, translation, morphs, glosses, notes = (
                cells[at].text if at is not None and at < len(cells) else "" for at in used
            )
            self._separator = "\\t" if "\\t" in morphs else self._separator
            words = [_SEPARATOR.split(each) for each in (morphs, glosses)]
            pairs = (
                zip(*words, strict=True)
                if len(words[0]) == len(words[1])
                else [map(" ".join, words)]
            )
            passage = Passage(
                text, line, [cell for pair in pairs for cell in cells_of(*pair)], notes
            )
            passage.read(has_glosses=bool(glosses.strip()))
            self._rows.append((cells, passage))
            self.sentences.append(Sentence(passage.words, translation))

    def insertions(self) -> Iterator[Insertion]:
        style = Style.of((x.text, x.cells) for _, x in self._rows)._replace(is_spaced=False)
        if not any(word.guess for words, _ in self.sentences for word in words):
            return
        columns, width = {}, len(self._header)
        for name, at in self._columns.items():
            columns[name], width = (width, width + 1) if at is None else (at, width)
            yield self._header[-1].end, (self._delimiter + name) * (at is None)
        for cells, passage in self._rows:
            values = {}
            if any(word.guess for word in passage.words) and passage.cells:
                guessed = style.glosses_below(passage.cells, passage.words)
                values = {"Gloss": [gloss for _, gloss in guessed], "Comment": [GLOSSES_GUESSED]}
            elif any(word.guess for word in passage.words):
                guessed = [cell for own in style.cells(passage.text, passage.words) for cell in own]
                morphs, glosses = map(list, zip(*guessed, strict=True))
                values = {
                    "Analyzed_Word": morphs,
                    "Gloss": glosses * (not passage.has_glosses),
                    "Comment": [GUESSED],
                }
            texts = {columns[name]: self._separator.join(own) for name, own in values.items()}
            for at in range(width if values or width > len(self._header) else 0):
                cell = cells[at] if at < len(cells) else _Cell("", cells[-1].end, cells[-1].end)
                yield cell.start, self._delimiter * (at >= len(cells))
                yield from self._appended(cell, texts.get(at, ""))

    def _appended(self, cell: _Cell, text: str) -> list[Insertion]:
        text = " " * bool(text and cell.text.strip()) + text.replace('"', '""')
        if not cell.is_quoted and not cell.text and (self._delimiter in text or '"' in text):
            text = f'"{text}"'
        return [(cell.end - cell.is_quoted, text)]


def _rows(data: bytes, delimiter: str, name: str) -> Iterator[tuple[int, list[_Cell]]]:
    """Each with the number of its line."""
    pattern = re.compile(
        rf'(?:"((?:[^"]++|"")*+)"|(?!")([^{delimiter}\r\n]*+))({delimiter}|\r\n?|\n|\Z)'.encode()
    )
    at, line, cells = 0, 1, list[_Cell]()
    while at < len(data) or cells:
        if not (found := pattern.match(data, at)):
            raise MorfcatError(
                f"{name}, line {line}: a quotation mark is not closed. Mend the row."
            )
        text = found[2] if found[1] is None else found[1].replace(b'""', b'"')
        cells.append(
            _Cell(text.decode("utf-8", "surrogateescape"), at, found.start(3), found[2] is None)
        )
        at = found.end()
        if found[3] != delimiter.encode():
            if any(cell.text.strip() for cell in cells):
                yield line, cells
            line, cells = line + 1 + sum(cell.text.count("\n") for cell in cells), []
