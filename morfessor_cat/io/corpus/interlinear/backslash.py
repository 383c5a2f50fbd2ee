"""Glossed texts in backslash fields: Toolbox's, and such as SIGMORPHON's."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..tiers.annotations import Annotation, Tier
from .lines import Cell, Style, cells_of, size_in_bytes, starts_of
from .tiers import Passage, Request, Speaker, Tiers
from .words import GLOSSES_GUESSED, GUESSED, Insertion, Sentence

_MARKER = re.compile(rb"(?:\xef\xbb\xbf| )*\\([^\s\\{]+)(?:[ \t]|$)")
_SAMPLED = 2000


class Field(NamedTuple):
    marker: str
    text: str
    line: int
    end: int
    """The offset of the end of its last line."""


def fields_of(data: bytes) -> list[Field]:
    """A line without a marker goes on from the last."""
    found: list[tuple[str, list[bytes], int, list[int]]] = []
    offset = 0
    for number, whole in enumerate(data.splitlines(keepends=True), 1):
        line = whole.rstrip(b"\r\n")
        if marker := _MARKER.match(line):
            found.append((_text(marker[1]), [line[marker.end() :]], number, [offset + len(line)]))
        elif found and line.strip(b" \t\x1a") and not line.startswith(b"# "):
            found[-1][1].append(line)
            found[-1][3].append(offset + len(line))
        offset += len(whole)
    return [Field(name, _text(b"\n".join(lines)), at, ends[-1]) for name, lines, at, ends in found]


def _text(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


@dataclass(eq=False)
class _Bundle:
    """A field of text, and those that follow it."""

    speaker: Speaker
    fields: list[Field] = field(default_factory=list)

    def called(self, marker: str) -> list[Field]:
        return [each for each in self.fields if each.marker == marker]

    def lines(self, marker: str) -> list[str]:
        return [line for x in self.called(marker) for line in x.text.split("\n") if line.strip()]

    def passage(self) -> Passage:
        words, morphs, glosses = map(self.lines, self.speaker[:3])
        if len(morphs) != len(glosses):
            morphs, glosses = [" ".join(morphs)], [" ".join(glosses)]
        cells = [cell for pair in zip(morphs, glosses, strict=True) for cell in cells_of(*pair)]
        text = " ".join(words) * (self.speaker.words != self.speaker.morphs)
        notes = " ".join(each.text for each in self.fields if GUESSED in each.text)
        passage = Passage(
            text, (self.called(self.speaker.morphs) or self.fields)[0].line, cells, notes
        )
        passage.read(has_glosses=any(glosses))
        return passage


class BackslashText:
    def __init__(self, data: bytes, request: Request) -> None:
        fields = [each for each in fields_of(data) if not each.marker.startswith("_")]
        speakers = Tiers(_annotations(fields)).speakers(request)
        self._data, self._passages = data, {x: x.passage() for x in _bundles(fields, speakers)}
        self.sentences = [
            Sentence(passage.words, " ".join(bundle.lines(bundle.speaker.translation)))
            for bundle, passage in self._passages.items()
        ]

    def insertions(self) -> Iterator[Insertion]:
        models = [bundle for bundle, passage in self._passages.items() if passage.cells][:_SAMPLED]
        examples = [(self._passages[x].text, self._passages[x].cells) for x in models]
        is_toolbox = self._data.lstrip().startswith(b"\\_sh")
        style = Style.of(examples, is_spaced=is_toolbox)
        layout = _Layout(models, is_aligned=is_toolbox)
        words = (word for passage in self._passages.values() for word in passage.words)
        knows_glosses = any(each.gloss for word in words for each in word.guess)
        for bundle, passage in self._passages.items():
            if not any(word.guess for word in passage.words):
                continue
            text, morphs, glosses, _ = bundle.speaker
            usual = models[0].speaker[1:3] if models else ("", "")
            defaults = ("m", "g") if text == "t" else ("mb", "ge")
            morphs, glosses = (
                own or (theirs or default).partition("@")[0] + "".join(text.partition("@")[1:])
                for own, theirs, default in zip((morphs, glosses), usual, defaults, strict=True)
            )
            if passage.cells:
                groups = [style.glosses_below(passage.cells, passage.words)]
                blocks = [("", layout.below(" ".join(bundle.lines(morphs)), groups[0]))]
            else:
                blocks = layout.blocks(passage.text, style.cells(passage.text, passage.words))
            rows = [
                (marker, line)
                for block in blocks
                for marker, line in zip(("", morphs, glosses), ("", *block), strict=True)
                if line or not marker
                if marker != glosses or (knows_glosses and not passage.has_glosses)
            ][1:]
            if rows:
                note = "nt", GLOSSES_GUESSED if passage.cells else GUESSED
                yield from self._placed(bundle, rows, note)

    def _placed(
        self, bundle: _Bundle, rows: Sequence[tuple[str, str]], note: tuple[str, str]
    ) -> Iterator[Insertion]:
        """Each row goes into its field if that stands empty, and else below the last one."""
        end = max(x.end for x in bundle.fields if x.marker in bundle.speaker[:2] and x.text.strip())
        empty = {x.marker: x.end for x in bundle.fields[::-1] if not x.text.strip()}
        for marker, line in rows:
            if marker in empty:
                at = empty.pop(marker)
                yield at, " " * (self._data[at - 1] not in b" \t") + line
                end = max(end, at)
            else:
                yield end, f"\n\\{marker} {line}" if marker else "\n"
        yield end, "\n\\{} {}".format(*note)


class _Layout:
    """Whether a file lines its glosses up with their morphs, and whether it wraps them."""

    def __init__(self, models: Sequence[_Bundle], is_aligned: bool) -> None:
        lines = [(x.lines(x.speaker.morphs), x.lines(x.speaker.glosses)) for x in models]
        pairs = [(morphs[0], glosses[0]) for morphs, glosses in lines if glosses]
        pairs = [pair for pair in pairs if " " in pair[0].strip()]
        fits = {
            size: sum(
                {*starts_of(above, size)} <= {*starts_of(below, size)} for above, below in pairs
            )
            for size in (len, size_in_bytes)
        }
        self._size = max(fits, key=fits.__getitem__)
        is_padded = any("  " in line.strip() for pair in pairs for line in pair)
        self._is_aligned = is_padded and 2 * fits[self._size] > len(pairs) if pairs else is_aligned
        wrapped = [x for x, (morphs, _) in zip(models, lines, strict=True) if len(morphs) > 1]
        self._repeats_markers = any(len(x.called(x.speaker.morphs)) > 1 for x in wrapped)
        widest = max((len(x) for pair in lines for own in pair for x in own), default=0)
        self._width = widest if wrapped else 0

    def blocks(self, text: str, groups: Sequence[Sequence[Cell]]) -> list[tuple[str, str]]:
        """The lines of morphs and of glosses. A word starts below its text if there is room."""
        blocks = [("", "")]
        for column, cells in zip(starts_of(text, self._size), groups, strict=True):
            longer = self._extended(blocks[-1], cells, 0 if self._width else column)
            if blocks[-1][0] and 0 < self._width < max(map(len, longer)):
                blocks.append(self._extended(("", ""), cells, 0))
            else:
                blocks[-1] = longer
        if self._repeats_markers:
            return blocks
        return [("\n".join(x for x, _ in blocks), "\n".join(x for _, x in blocks))]

    def below(self, morphs: str, cells: Sequence[Cell]) -> str:
        line = ""
        for column, (_, gloss) in zip(starts_of(morphs, self._size), cells, strict=True):
            line = self._padded(line, column) + gloss
        return line

    def _extended(self, pair: Cell, cells: Sequence[Cell], column: int) -> Cell:
        for morph, gloss in cells:
            column = max(column, *(self._size(line) + bool(line) for line in pair))
            pair = self._padded(pair[0], column) + morph, self._padded(pair[1], column) + gloss
        return pair

    def _padded(self, line: str, column: int) -> str:
        return line + " " * max(bool(line), (column - self._size(line)) * self._is_aligned)


def _annotations(fields: Sequence[Field]) -> Iterator[Annotation]:
    """Until the text's marker is known, a bundle is taken to end where any marker comes again."""
    bundle, seen, tiers = 0, set[str](), dict[str, Tier]()
    for marker, text, line, _ in fields:
        if marker in seen:
            bundle, seen = bundle + 1, set()
        seen.add(marker)
        if marker not in tiers:  # ELAN exports a speaker's fields as tx@A.
            tiers[marker] = Tier(marker, "\\" + marker.partition("@")[2])
        yield Annotation(tiers[marker], text, line, parent=str(bundle))


def _bundles(fields: Sequence[Field], speakers: Sequence[Speaker]) -> list[_Bundle]:
    firsts = {each.marker: each.line for each in reversed(fields)}
    openers = {min(filter(None, x[:2]), key=firsts.__getitem__): x for x in speakers}
    owners = {marker: speaker for speaker in speakers for marker in speaker}
    bundles: list[_Bundle] = []
    latest: dict[Speaker | None, _Bundle] = {}
    for each in fields:
        if speaker := openers.get(each.marker):
            bundles.append(_Bundle(speaker))
            latest[speaker] = latest[None] = bundles[-1]
        if bundle := latest.get(owners.get(each.marker)):
            bundle.fields.append(each)
    return bundles
