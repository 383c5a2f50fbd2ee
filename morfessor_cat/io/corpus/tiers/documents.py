"""Any XML, and USFM: documents whose text runs on through their markup, offered as tiers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from ....core.text.tokens import MAX_TOKEN_BYTES, blocks_of_tokens
from ..markup import parse_in_pieces, xml_parser
from .annotations import Annotation, Tier

_LABELS = ("type", "category", "speaker", "kindOf")

_MARKER = r"\\(?:([cv])\s+\d[\d,-]*(?:[a-z]\b)?|\+?([a-zA-Z0-9-]*)(?:(\*)|\s?))"
_GLOSSED = r"\n\\(?:tx|mb|ge|lx) "
_NOTES = {"f", "fe", "ef", "x", "ex", "fig", "rq", "va", "vp", "ca", "cat"}
_HEADINGS = r"(?:ide?|usfm|sts|rem|h|toca?|[ms]?r|cp|io|periph|bt\w*)\d?"
_PARAGRAPHS = (
    r"(?:[vbd]|c|cls?|cd|nb|p[orcih]?|pm[ocr]?|m[is]?|mte?|q[rcamd]?|l[hif]|lim|lit|s[pd]?|tr"
    r"|t[hc][rc]?|i(?:mte?|s|p[iqr]?|m[iq]?|q|b|li|ot|ex?)|esbe?)[\d-]*"
)


@dataclass(frozen=True)
class Vocabulary:
    """What is known of a kind of XML. Any other element ends a word, and may hold text."""

    inline: str = ""
    """Elements that may stand inside a word."""
    aside: str = ""
    """Elements that are no part of the text around them."""


UNKNOWN = Vocabulary()
TMX = Vocabulary("hi", "header note prop bpt ept it ph ut")
LIFT = Vocabulary("span", "header")
TEI = Vocabulary(
    "hi emph c g add supplied unclear damage ex am choice corr reg expan abbr orig subst app lem",
    "teiHeader note desc figDesc fw del sic rdg",
)


def element_annotations(
    chunks: Iterable[bytes], name: str, vocabulary: Vocabulary = UNKNOWN
) -> Iterator[Annotation]:
    """A tier is the text under one path in one language, such as `/tmx/body/tu/tuv/seg:sw`."""
    inline, aside = set(vocabulary.inline.split()), set(vocabulary.aside.split())
    parser, texts = xml_parser(), defaultdict[Tier, list[str]](list)
    path, last_end = [(Tier(""), "", "")], None  # open elements: tier, tag, and what ends its text

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal last_end
        (parent, above, _), get, ending = path[-1], attributes.get, ""
        tag = "sic" if above == "choice" and tag in ("abbr", "orig") else tag.rpartition(":")[2]
        labels = filter(None, map(get, (*_LABELS, "id") if tag == "tier" else _LABELS))
        language = get("xml:lang") or get("lang")
        if parent.parent or (tag in inline and (language or parent.type).lower() == parent.type):
            tier = parent
        else:  # Only what stands aside from the text has a parent.
            tier = (
                Tier(f"<{tag}>", "text") if tag in aside else _tier(parent, tag, language, *labels)
            )
        if get("break") == "no":  # TEI's line break inside a word
            texts[parent][-1:] = [text.rstrip().removesuffix("-") for text in texts[parent][-1:]]
        elif tag == "event" and "start" in attributes:  # EXMARaLDA's may begin inside a word.
            texts[tier].append("\0" if get("start") == last_end else "\n")
            last_end = get("end")
        elif tier != parent or tag not in inline:
            texts[tier if tag in aside else parent].append(ending := "\n")
        path.append((tier, tag, ending))

    def end(_: str) -> None:
        tier, _, ending = path.pop()
        texts[tier].append(ending)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: texts[path[-1][0]].append(text)
    for _ in parse_in_pieces(parser, chunks, name, path):
        yield from _drained(texts)
    yield from _drained(texts, is_last=True)


@lru_cache(maxsize=4096)
def _tier(parent: Tier, tag: str, language: str | None, *labels: str) -> Tier:
    """A tier's type is its language."""
    language = language.lower() if language else parent.type
    above, step = parent.name.partition(":")[0], "-".join([tag, *labels]).replace(":", "-")
    return Tier(f"{above[:200]}/{step}" + f":{language}" * bool(language), type=language)


def is_usfm(head: str) -> bool:
    """Toolbox has backslashes too, and its interlinear texts may number their verses."""
    if not re.search(r"(?m)^ *\\(?:id|[cvp])\s", head[:1000]) or re.search(_GLOSSED, head):
        return False
    is_book = re.match(r"\\id [A-Z\d]{3}\b.*\s+\\(?:usfm|ide|h|toc1|mt1?|c)\s", head)
    after_number = "" if re.search(r"\\c\s+\d", head) else r"[\d,-]*[ab]?[ \t]+\S"
    return bool(is_book or re.search(rf"\\v\s+\d{after_number}", head))


def usfm_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    """USFM is the format of Bible translations. A note that is never closed ends with its verse."""
    texts = defaultdict[Tier, list[str]](list)
    paragraph, note, last, in_sidebar, in_attributes = "text", "", "", False, False
    for block, _ in blocks_of_tokens(chunks):
        parts = ["", "", "", *re.split(_MARKER, block.decode("utf-8", "surrogateescape"))]
        for numbered, marker, closes, text in zip(*[iter(parts)] * 4, strict=True):
            marker, gap = numbered or marker, ""
            if closes:
                note, last, in_attributes = "" if marker == note else note, "", False
            elif marker:
                last, in_attributes = marker, False
                if marker in _NOTES:
                    note = note or marker
                    texts[Tier(paragraph)].append(" ")
                elif kind := _paragraph_of(marker):
                    in_sidebar = marker == "esb" or (in_sidebar and marker not in ("esbe", "v"))
                    paragraph, note, gap = "sidebars" if in_sidebar else kind, "", "\n"
            # Elsewhere a bar may be punctuation, as in Hindi.
            takes_any = last in ("w", "rb", "jmp", "xt", "ref") or last.endswith(("-s", "-e"))
            bar = re.search(r"\|" if takes_any else r"\|\s*[\w-]+\s*=", text)
            text = "" if in_attributes else text[: bar.start()] if bar else text
            in_attributes |= bool(bar)
            texts[Tier("notes" if note else paragraph)].append(gap + text.replace("~", " "))
        yield from _drained(texts)
    yield from _drained(texts, is_last=True)


@lru_cache(maxsize=256)
def _paragraph_of(marker: str) -> str:
    """The tier of the paragraph that a marker begins. Empty if it stands inside one."""
    if re.fullmatch(_HEADINGS, marker):
        return "headers and references"
    return "text" if re.fullmatch(_PARAGRAPHS, marker) else ""


def _drained(texts: dict[Tier, list[str]], is_last: bool = False) -> Iterator[Annotation]:
    """Takes out each tier's text, but for a last word that may go on."""
    for tier in list(texts):
        text = "".join(texts.pop(tier))
        if "\0" in text:  # Where events end in spaces, one that does not ends inside a word.
            text = text.replace("\0", "" if " \0" in text or text.endswith(" ") else " ")
        end = max(text.rfind(" "), text.rfind("\n")) + 1
        if not is_last and 0 < len(text) - end < MAX_TOKEN_BYTES:
            text, texts[tier] = text[:end], [text[end:]]
        yield Annotation(tier, text, 0)
