"""The lexicon as a tree, a table or JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from ..decoding.hierarchy import CATEGORIES
from ..text.markers import escape
from ..values import Entry, Morph


def tree_lines(entries: Iterable[Entry]) -> Iterator[str]:
    return (f"{entry.count}\t{entry}\n" for entry in entries)


def tsv_lines(entries: Iterable[Entry]) -> Iterator[str]:
    columns = [
        "morph",
        "count",
        "category",
        *CATEGORIES,
        "left_perplexity",
        "right_perplexity",
        "parts",
    ]
    yield "\t".join(columns) + "\n"
    for entry in entries:
        cells = [
            _cell(escape(entry.morph)),
            str(entry.count),
            entry.category,
            *(f"{entry.probabilities[category]:.4f}" for category in CATEGORIES),
            f"{entry.left_perplexity:.2f}",
            f"{entry.right_perplexity:.2f}",
            _cell(" ".join(f"{escape(part.text)}/{part.category}" for part in entry.parts)),
        ]
        yield "\t".join(cells) + "\n"


def _cell(escaped: str) -> str:
    """One more backslash where a spreadsheet would see a formula, or the start of a quotation."""
    return "\\" + escaped if escaped.startswith(("=", "@", "-", '"')) else escaped


def json_lines(entries: Iterable[Entry]) -> Iterator[str]:
    """One array, with an entry a line."""
    yield "["
    for number, entry in enumerate(entries):
        record = {
            "morph": entry.morph,
            "count": entry.count,
            "category": entry.category,
            "probabilities": {name: round(share, 6) for name, share in entry.probabilities.items()},
            "left_perplexity": round(entry.left_perplexity, 3),
            "right_perplexity": round(entry.right_perplexity, 3),
            "parts": list(map(_part, entry.parts)),
        }
        yield ("," if number else "") + "\n" + json.dumps(record, ensure_ascii=False)
    yield "\n]\n"


def _part(part: Morph) -> dict[str, Any]:
    return {"morph": part.text, "category": part.category, "parts": list(map(_part, part.parts))}
