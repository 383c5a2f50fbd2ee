"""HTML and XML: the text that a reader sees, or the elements one by one. Both read a stream."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html.parser import HTMLParser

from ...errors import MorfcatError
from ...progress import Progress

_INSIDE_WORDS = re.compile(
    "a|abbr|b|bdi|bdo|big|cite|code|data|del|dfn|em|font|i|ins|kbd|mark|nobr|rb|ruby|s|samp|small"
    "|span|strike|strong|time|tt|u|var|wbr"
)
_UNSEEN = {"script", "style", "title", "template", "noscript", "iframe", "svg", "rt", "rp"}
_MAY_STAY_OPEN = re.compile(
    "area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr|p|li|d[dt]|t[rdh]|option"
    "|html|body"
)
_HIDING_STYLE = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_PIECE = 1 << 16


def visible_text(
    chunks: Iterable[bytes], name: str, is_html: bool, progress: Progress
) -> Iterator[bytes]:
    """In XML, nothing is hidden and every tag ends a word."""
    page = _Page(is_html)
    for chunk in chunks:
        page.feed(chunk.decode("utf-8", "surrogateescape"))
        yield page.take_text()
    if page.depth:
        progress.warn(
            f"A <{page.hidden_by}> in {name} is never closed, so the text after it is left out. "
            f"Add its </{page.hidden_by}>."
        )
    page.close()
    yield page.take_text()


class _Page(HTMLParser):
    def __init__(self, is_html: bool) -> None:
        super().__init__()
        self._is_html = is_html
        self._text: list[str] = []
        self.hidden_by, self.depth = "", 0  # the tag that hides the text, and how many are open

    def take_text(self) -> bytes:
        text, self._text = "".join(self._text), []
        return text.encode("utf-8", "surrogateescape")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.depth:
            self.depth += tag == self.hidden_by
        elif self._is_html and (tag in _UNSEEN or _is_hidden(tag, dict(attrs))):
            self.hidden_by, self.depth = tag, 1
        else:
            self._end_word(tag)

    def handle_endtag(self, tag: str) -> None:
        if not self.depth:
            self._end_word(tag)
        elif tag == "ruby" and self.hidden_by in ("rt", "rp"):  # They need no end tag.
            self.depth = 0
        else:
            self.depth -= tag == self.hidden_by

    def handle_data(self, data: str) -> None:
        if not self.depth:
            self._text.append(data)

    def unknown_decl(self, data: str) -> None:
        if not self._is_html and data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        try:
            return super().parse_marked_section(i, report)
        except AssertionError:  # raised for `<![anything else`, which browsers skip
            return self.parse_bogus_comment(i)

    def _end_word(self, tag: str) -> None:
        if not (self._is_html and _INSIDE_WORDS.fullmatch(tag)):
            self._text.append("\n")


def _is_hidden(tag: str, attributes: dict[str, str | None]) -> bool:
    """An element that needs no end tag would hide the rest of the page, so it is shown."""
    is_marked = "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style") or "")
    return bool(is_marked) and not _MAY_STAY_OPEN.fullmatch(tag)


@dataclass(eq=False)
class Element:
    """It knows its parent but not its children, so that it is freed once it has been read."""

    tag: str
    attributes: dict[str, str]
    parent: Element | None = None
    line: int = 0
    offset: int = 0
    text: str = ""

    def above(self, levels: int) -> Element:
        return self.parent.above(levels - 1) if levels and self.parent else self


def xml_elements(chunks: Iterable[bytes], name: str, tags: set[str]) -> Iterator[Element]:
    """Those with these tags, each as it ends."""
    from xml.parsers import expat

    parser = expat.ParserCreate("utf-8")  # The reader has decoded it, whatever it declares.
    current, ended = Element("", {}), []

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal current
        current = Element(
            tag, attributes, current, parser.CurrentLineNumber, parser.CurrentByteIndex
        )

    def end(tag: str) -> None:
        nonlocal current
        if tag in tags:
            ended.append(current)
        current = current.above(1)

    def add_text(text: str) -> None:
        if current.tag in tags:
            current.text += text

    def refuse_entity(*_: object) -> None:
        raise MorfcatError(
            f"{name}, line {parser.CurrentLineNumber}: XML entities are not expanded, since they "
            "can grow without limit. Write their text in their place, and remove the DOCTYPE."
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = add_text, refuse_entity
    parser.buffer_text = True
    try:
        for number, chunk in enumerate(chunks):
            data = chunk if number else chunk.lstrip()
            for at in range(0, len(data), _PIECE):
                parser.Parse(data[at : at + _PIECE])
                yield from ended
                ended.clear()
        parser.Parse(b"", True)
        yield from ended
    except expat.ExpatError as error:
        raise MorfcatError(
            f"{name}, line {error.lineno}: this is not one whole XML document "
            f"({expat.ErrorString(error.code)}). Mend it, or export it again."
        ) from None
