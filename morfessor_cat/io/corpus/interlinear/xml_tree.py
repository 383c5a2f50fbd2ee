"""XML as a tree that knows where each element lies, so that text can be added to the file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape

from ....errors import MorfcatError
from .words import Insertion


@dataclass(eq=False, slots=True)
class Node:
    tag: str
    attributes: dict[str, str]
    line: int
    start: int
    close: int = 0
    """The offset of its end tag, or of its end if it is written as `<tag/>`."""
    end: int = 0
    text: str = ""
    """With that of the `<run>` and `<span>` elements in it, which hold styled text."""
    children: list[Node] = field(default_factory=list)

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def below(self, *tags: str) -> list[Node]:
        """The children with the first tag, their children with the next, and so on."""
        own = [child for child in self.children if child.tag == tags[0]]
        return [node for child in own for node in child.below(*tags[1:])] if tags[1:] else own

    def walk(self) -> Iterator[Node]:
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(node.children)

    def indent(self, data: bytes) -> str:
        """The line end and the spaces before it, if it begins a line."""
        before = data[max(0, self.start - 200) : self.start]
        rest = before.rstrip(b" \t")
        return "\n" + before[len(rest) :].decode() if rest.endswith((b"\n", b"\r")) else ""

    def appended(self, text: str) -> list[Insertion]:
        """What makes the text its last content."""
        if self.close == self.end:  # `<tag/>` becomes `<tag>text</tag>`, and loses no byte.
            return [(self.end - 2, f">{text}<"), (self.end - 1, self.tag)]
        return [(self.children[-1].end if self.children else self.close, text)]


def element(tag: str, content: str = "", **attributes: str) -> str:
    """`content` is XML already. Empty attributes are left out."""
    quoted = {name: escape(value, {'"': "&quot;"}) for name, value in attributes.items() if value}
    opening = tag + "".join(f' {name}="{value}"' for name, value in quoted.items())
    return f"<{opening}/>" if not content else f"<{opening}>{content}</{tag}>"


def parse(data: bytes, name: str) -> Node:
    parser = expat.ParserCreate("utf-8")  # The reader has decoded it, whatever it declares.
    skipped, nodes = len(data) - len(data.lstrip()), [Node("", {}, 0, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        nodes.append(
            Node(tag, attributes, parser.CurrentLineNumber, skipped + parser.CurrentByteIndex)
        )
        nodes[-2].children.append(nodes[-1])

    def end(tag: str) -> None:
        node = nodes.pop()
        node.close = node.end = at = skipped + parser.CurrentByteIndex
        if node.children or node.text or data[at - 2 : at] != b"/>":
            node.end = data.index(b">", at) + 1
        if tag in ("run", "span"):
            nodes[-1].text += node.text

    def add_text(text: str) -> None:
        if not (nodes[-1].children and text.isspace()) or nodes[-1].tag == "text":
            nodes[-1].text += text

    def refuse_entity(*_: object) -> None:
        raise expat.ExpatError("XML entities are not expanded, since they can grow without limit")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = add_text, refuse_entity
    try:
        parser.Parse(data[skipped:], True)
    except expat.ExpatError as error:
        raise MorfcatError(
            f"{name}, line {parser.CurrentLineNumber}: this is not one whole XML document "
            f"({str(error).partition(':')[0]}). Mend it, or export it again."
        ) from None
    return nodes[0].children[0]
