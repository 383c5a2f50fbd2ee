"""ELAN's .eaf files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..markup import xml_elements
from .annotations import Annotation, Tier


def elan_annotations(
    chunks: Iterable[bytes], name: str, most_times: float = 5000
) -> Iterator[Annotation]:
    """The times come first in the file. Only `most_times` are kept, so that memory stays flat."""
    times: dict[str | None, float] = {}
    time = 0.0
    for element in xml_elements(chunks, name, {"TIME_SLOT", "ANNOTATION_VALUE"}):
        if element.tag == "TIME_SLOT":
            # The slots are in order, and one without a time lies just after the last.
            value = element.attributes.get("TIME_VALUE", "")
            time = float(value) if value.isdecimal() else time + 0.001
            if len(times) < most_times:
                times[element.attributes.get("TIME_SLOT_ID", "")] = time
            continue
        of_tier, own = element.above(3).attributes.get, element.above(1).attributes.get
        start, end = times.get(own("TIME_SLOT_REF1")), times.get(own("TIME_SLOT_REF2"))
        yield Annotation(
            Tier(
                of_tier("TIER_ID", ""),
                parent=of_tier("PARENT_REF", ""),
                type=of_tier("LINGUISTIC_TYPE_REF", ""),
                speaker=of_tier("PARTICIPANT", ""),
            ),
            element.text,
            element.line,
            id=own("ANNOTATION_ID", ""),
            parent=own("ANNOTATION_REF", ""),
            previous=own("PREVIOUS_ANNOTATION", ""),
            span=None if start is None or end is None else (start, end),
        )
