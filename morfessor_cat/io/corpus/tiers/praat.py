"""Praat's TextGrids, in the long, the short and the chronological text format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ....errors import MorfcatError
from ...files.reader import whole_lines_of
from ..tables.cells import MOST_LINES_IN_A_CELL
from .annotations import Annotation, Tier

# Only texts in quotation marks and numbers that stand alone are data. The rest is comment.
_TOKEN = re.compile(
    r'"(?P<text>(?:[^"]++|"")*+)(?P<closed>")?|!.*'
    r"|(?<![^\s=])(?P<number>[-+]?\.?\d[\d.]*(?:[eE][-+]?\d+)?)"
)
TEXTGRID = r'(?s)\s*(?:.{0,20}"ooTextFile.{0,40}"TextGrid|"Praat chronological)'
_PAUSES = {"sil", "sp", "spn"}
"""The labels that forced aligners give to what is not speech."""


def praat_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    values = _Values(whole_lines_of(chunks, name), name)
    is_chronological = "chronological" in values.text()
    if not is_chronological:
        values.text()  # "TextGrid"
    values.span(is_interval=True)
    tiers: list[Tier] = []
    for number in range(1, int(values.number(if_ended=0)) + 1):
        kind, label = values.text(), values.text()
        tiers.append(tier := Tier(label or f"tier {number}", type=kind))
        values.span(is_interval=True)
        for _ in range(0 if is_chronological else int(values.number())):
            yield _annotation(tier, values)
    while is_chronological and (number := int(values.number(if_ended=0))):
        if not 0 < number <= len(tiers):
            raise values.fault("a tier's number")
        yield _annotation(tiers[number - 1], values)
    values.check_ended()


def _annotation(tier: Tier, values: _Values) -> Annotation:
    span, text = values.span(tier.type == "IntervalTier"), values.text()
    return Annotation(tier, "" if text.strip() in _PAUSES else text, values.line, span=span)


class _Values:
    def __init__(self, lines: Iterable[str], name: str) -> None:
        self.line, self._name = 0, name
        self._values = self._read(lines)

    def text(self) -> str:
        if not isinstance(value := next(self._values, None), str):
            raise self.fault("a text in quotation marks")
        return value

    def number(self, if_ended: float | None = None) -> float:
        value = next(self._values, if_ended)
        if value is None or isinstance(value, str) or abs(value) > 1e15:
            raise self.fault("a number")
        return value

    def span(self, is_interval: bool) -> tuple[float, float]:
        start = self.number()
        return start, self.number() if is_interval else start

    def check_ended(self) -> None:
        if next(self._values, None) is not None:
            raise self.fault("the end, after as many intervals and tiers as the file declares")

    def fault(self, wanted: str) -> MorfcatError:
        return MorfcatError(
            f"{self._name}, line {self.line}: expected {wanted}. This TextGrid is damaged or "
            "truncated. Mend it, or save it again in Praat."
        )

    def _read(self, lines: Iterable[str]) -> Iterator[str | float]:
        unclosed: list[str] = []  # A text may go on over several lines.
        for self.line, line in enumerate(lines, 1):
            for token in _TOKEN.finditer('"' + line if unclosed else line):
                if token["text"] is not None:
                    unclosed.append(token["text"].replace('""', '"'))
                    if token["closed"]:
                        yield "\n".join(unclosed)
                        unclosed = []
                    elif len(unclosed) > MOST_LINES_IN_A_CELL:
                        raise self.fault("a closing quotation mark")
                elif token["number"] and token["number"].count(".") < 2:
                    yield float(token["number"])
