"""HTML and XML, as streams: the text that a browser shows, or the elements one by one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sized
from dataclasses import dataclass
from html import unescape
from html.parser import HTMLParser
from xml.parsers import expat

from ...errors import MorfcatError
from ...progress import Progress
from .account import letters_in
from .column_options import IF_RUNNING_TEXT

_FIRST = (
    "(?i)html|head|body|meta|link|title|style|script|div|p|h[1-6]|ul|ol|table|span|a|section"
    "|article|main|header|nav"
)
_INSIDE_WORDS = re.compile(
    "a|abbr|b|bdi|bdo|big|cite|code|data|del|dfn|em|font|i|ins|kbd|mark|nobr|rb|ruby|s|samp|small"
    "|span|strike|strong|time|tt|u|var|wbr|r[pt]"
)
_UNSEEN = {"script", "style", "title", "template", "noscript", "iframe", "svg", "rt", "rp"}
_EMPTY = re.compile("area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr")
_BLOCKS = """address article aside blockquote details div dl fieldset figure footer form h1 h2 h3 h4
    h5 h6 header hr main menu nav ol p pre section table ul"""
# From "Optional tags" in the HTML standard: the open elements that each start tag ends.
_ENDS = {
    tag: set(ended.split())
    for tags, ended in (
        (_BLOCKS, "p"),
        ("li", "li p"),
        ("dt dd", "dt dd p"),
        ("rb rt rp", "rb rt rp"),
        ("option optgroup", "option"),
        ("td th", "td th"),
        ("tr", "td th tr"),
        ("tbody tfoot", "td th tr thead tbody"),
    )
    for tag in tags.split()
}
_CONTAINERS = {"table", "ul", "ol", "dl", "ruby", "template"}
_PIECE, _MOST_OPEN, _LONGEST_MARKUP = 1 << 16, 256, 4 << 20


def is_html(head: str, root: str, name: str) -> bool:
    """A whole page, or a part of one. `root` is the first element."""
    if head.startswith("<?xml"):
        return root.lower() == "html"
    is_named_so = re.search(r"(?i)\.x?html?(\.\w+)?$", name) and "</" in head
    has_page = re.search(r"(?im)^\s*<(?:!doctype )?html", head[:1000])
    is_word_list = re.match(r"<\w+>[ \t,;]+\d+\n", head)  # whose commonest token is a tag
    return bool(re.fullmatch(_FIRST, root) or is_named_so or has_page) and not is_word_list


def visible_text(
    chunks: Iterable[bytes], name: str, left_out: Counter[str], progress: Progress
) -> Iterator[bytes]:
    page = _Page(left_out)
    for chunk in chunks:
        text = chunk.decode("utf-8", "surrogateescape")
        for at in range(0, len(text), _PIECE):
            page.feed(text[at : at + _PIECE])
        yield page.take_text()
    page.close()
    if page.unclosed:
        progress.warn(
            f"A {page.unclosed[0]} in {name} is never closed, so the text after it is left out. "
            f"Add its {page.unclosed[1]}."
        )
    yield page.take_text()


class _Page(HTMLParser):
    def __init__(self, left_out: Counter[str]) -> None:
        super().__init__()
        self._text, self._left_out = list[str](), left_out
        self._open = [("", "")]  # each element, and the one that hides it if any does
        self.unclosed: tuple[str, str] | None = None

    def take_text(self) -> bytes:
        text, self._text = "".join(self._text), []
        return text.encode("utf-8", "surrogateescape")

    def goahead(self, end: bool) -> None:
        """The parser keeps unfinished markup and scans it again, so its middle is dropped."""
        super().goahead(False)
        held, hider = self.rawdata, self._open[-1][1]
        if not (hider or held.startswith("<")):
            super().goahead(end)
        elif end:
            closer = "-->" if held.startswith("<!--") else ">"
            self.unclosed = (
                (f"<{hider}>", f"</{hider}>") if hider else (held[:20].split()[0], closer)
            )
            self._left_out["unclosed markup"] += letters_in(held)
        elif len(held) > _PIECE:
            self.rawdata = held[:1000] + held[-1000:]
            self._left_out["long markup"] += letters_in(held[1000:-1000])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if ended := _ENDS.get(tag):
            for at, (other, _) in reversed(list(enumerate(self._open))):
                if other in ended:
                    del self._open[at:]
                elif other in _CONTAINERS and (other == "table" or "td" not in ended):
                    break
        hider = self._open[-1][1] or tag * (tag in _UNSEEN or _is_hidden(tag, dict(attrs)))
        if not (hider or _INSIDE_WORDS.fullmatch(tag)):
            self._text.append("\n")
        if not _EMPTY.fullmatch(tag):
            self._open.append((tag, hider))
            del self._open[1:-_MOST_OPEN]

    def handle_endtag(self, tag: str) -> None:
        hider = self._open[-1][1]
        for at in range(len(self._open) - 1, 0, -1):
            if self._open[at][0] == tag not in ("body", "html"):
                hider = self._open[at][1]
                del self._open[at:]
                break
        if not (hider or _INSIDE_WORDS.fullmatch(tag)):
            self._text.append("\n")

    def handle_data(self, data: str) -> None:
        if hider := self._open[-1][1]:
            self._left_out[f"hidden <{hider:.20}>"] += letters_in(data)
        else:
            self._text.append(data)

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        return self.parse_bogus_comment(i)  # as browsers take `<![anything`


def _is_hidden(tag: str, attributes: dict[str, str | None]) -> bool:
    """A whole page is hidden only until its scripts have run."""
    style = attributes.get("style")
    is_marked = "hidden" in attributes or (style and re.search(r"(?i)display\s*:\s*none", style))
    return bool(is_marked) and tag not in ("html", "body")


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
    """Those with these tags, each as it ends. Its text includes that of its children."""
    parser, path, ended = xml_parser(), [Element("", {})], []

    def start(tag: str, attributes: dict[str, str]) -> None:
        path.append(
            Element(tag, attributes, path[-1], parser.CurrentLineNumber, parser.CurrentByteIndex)
        )

    def end(tag: str) -> None:
        element = path.pop()
        if tag in tags:
            ended.append(element)

    def add_text(text: str) -> None:
        for element in path[:-3:-1]:
            if element.tag in tags:
                element.text += text
                if len(element.text) > _LONGEST_MARKUP:
                    raise _not_xml(name, element.line, "an element is never closed")
                break

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = add_text
    for _ in parse_in_pieces(parser, chunks, name, path):
        yield from ended
        ended.clear()


def xml_parser() -> expat.XMLParserType:
    parser = expat.ParserCreate("utf-8")  # The reader has decoded it, whatever it declares.
    parser.buffer_text = True
    parser.UseForeignDTD(True)  # None is fetched, but HTML's entities are then no fault.
    return parser


def parse_in_pieces(
    parser: expat.XMLParserType, chunks: Iterable[bytes], name: str, open_elements: Sized
) -> Iterator[None]:
    """Pauses after each piece, for the caller to take what its handlers have gathered."""

    def refuse_entity(*_: object) -> None:
        raise MorfcatError(
            f"{name}, line {parser.CurrentLineNumber}: XML entities are not expanded, since they "
            "can grow without limit. Write their text in their place, and remove the DOCTYPE."
        )

    add_text, position, stalled = parser.CharacterDataHandler, 0, 0
    assert add_text is not None
    parser.EntityDeclHandler = refuse_entity
    parser.SkippedEntityHandler = lambda entity, _: add_text(unescape(f"&{entity};"))
    try:
        for number, chunk in enumerate(chunks):
            data = chunk if number else chunk.lstrip()
            for at in range(0, len(data), _PIECE):
                parser.Parse(piece := data[at : at + _PIECE])
                stalled += len(piece)
                if parser.CurrentByteIndex not in (position, -1):
                    position, stalled = parser.CurrentByteIndex, 0
                if stalled > _LONGEST_MARKUP or len(open_elements) > 4 * _MOST_OPEN:
                    raise _not_xml(name, parser.CurrentLineNumber, "markup is never closed")
                yield
        parser.Parse(b"", True)
        yield
    except expat.ExpatError as error:
        raise _not_xml(name, error.lineno, expat.ErrorString(error.code)) from None


def _not_xml(name: str, line: int, cause: str) -> MorfcatError:
    return MorfcatError(
        f"{name}, line {line}: this is not one whole XML document ({cause}). "
        f"Mend it, or export it again. {IF_RUNNING_TEXT}"
    )
