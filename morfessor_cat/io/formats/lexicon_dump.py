"""The lexicon as trees, an outline, a table or JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ...core.decoding.hierarchy import CATEGORIES
from ...core.lexicon.slots import Filler
from ...core.lexicon.tagged import tree_of
from ...values import Entry, Morph, escape


def tree_lines(entries: Iterable[Entry]) -> Iterator[str]:
    return (f"{entry.count}\t{entry}\n" for entry in entries)


def slot_lines(fillers: Iterable[Filler]) -> Iterator[str]:
    return (f"{slot}\t{_cell(escape(morph))}\t{uses}\n" for slot, morph, uses in fillers)


def outline_lines(
    entries: Iterable[Entry], counts: Mapping[Morph, int], examples: Mapping[Morph, Sequence[str]]
) -> Iterator[str]:
    """Each part stands indented under its whole, with its count and any words given for it."""

    def lines(node: Morph, count: str, depth: int) -> Iterator[str]:
        words = f"  ({', '.join(examples[node])})" if examples.get(node) else ""
        yield f"{'  ' * depth}{escape(node.text)}/{node.category}  {count}{words}\n"
        for part in node.parts:
            yield from lines(part, str(counts[part]), depth + 1)

    for entry in entries:
        yield from lines(tree_of(entry), _count_by_category(entry), 0)


def _count_by_category(entry: Entry) -> str:
    """As in `5646, 350 as PRE`."""
    counts = {name: round(entry.count * share) for name, share in entry.probabilities.items()}
    own = counts.pop(entry.category)
    return ", ".join([str(own), *(f"{count} as {name}" for name, count in counts.items() if count)])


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
