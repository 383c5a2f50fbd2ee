"""The interlinear texts that FieldWorks Language Explorer (FLEx) exports."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..markup import xml_elements
from .annotations import Annotation, Tier

# By the list that an element is in, since some versions of FLEx tag a phrase as <word>.
_LEVELS = {"phrases": "phrase", "words": "word", "morphemes": "morph"}


def flextext_annotations(chunks: Iterable[bytes], name: str) -> Iterator[Annotation]:
    """A tier is named for an item's level, type and language, such as `word-txt-tr`."""
    for item in xml_elements(chunks, name, {"item"}):
        level = _LEVELS.get(item.above(2).tag, "title")
        parts = level, item.attributes.get("type"), item.attributes.get("lang")
        owner = item.above(3 if level == "morph" else 1)
        tier = Tier("-".join(filter(None, parts)), parent="document")
        yield Annotation(tier, item.text, item.line, parent=str(owner.offset))
