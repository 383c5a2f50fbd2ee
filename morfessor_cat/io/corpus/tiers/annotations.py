"""What the parsers of all the formats give: texts, each on a tier and tied to others."""

from __future__ import annotations

from typing import NamedTuple

Span = tuple[float, float]
"""A start and an end in time."""


class Tier(NamedTuple):
    name: str
    parent: str = ""
    """Tiers under the same topmost parent tell of the same speech."""
    type: str = ""
    """ELAN's name for the kind of tier."""
    speaker: str = ""


class Annotation(NamedTuple):
    tier: Tier
    text: str
    line: int
    id: str = ""
    parent: str = ""
    """The id of the annotation, the word or the record that it belongs to."""
    previous: str = ""
    """The id of the one before it under that parent, if the file's order may be another."""
    span: Span | None = None
