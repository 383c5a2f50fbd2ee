"""The table that a model decodes with, spelled out."""

from __future__ import annotations

import numpy as np

from ...values import Entry, Morph
from ..decoding.hierarchy import CATEGORIES
from ..decoding.lexicon import Lexicon
from ..text.alphabet import Alphabet


def entries_of(lexicon: Lexicon, alphabet: Alphabet) -> list[Entry]:
    """Most frequent first."""
    hierarchy = lexicon.hierarchy
    texts = alphabet.unpack(hierarchy.morphs)
    children, tags = hierarchy.parts.tolist(), hierarchy.part_tags.tolist()
    parts: list[tuple[Morph, ...]] = [()] * len(lexicon)
    for morph in np.argsort(hierarchy.morphs.lengths).tolist():  # parts come before their wholes
        if children[morph][0] >= 0:
            parts[morph] = tuple(
                Morph(texts[child], CATEGORIES[tag], parts[child])
                for child, tag in zip(children[morph], tags[morph], strict=True)
            )
    entries = [
        Entry(
            text,
            round(count),
            CATEGORIES[shares.index(max(shares))],
            own_parts,
            dict(zip(CATEGORIES, shares, strict=True)),
            *sides,
        )
        for text, count, shares, own_parts, sides in zip(
            texts,
            lexicon.frequencies.tolist(),
            lexicon.probabilities.tolist(),
            parts,
            lexicon.perplexities.tolist(),
            strict=True,
        )
    ]
    return by_count(entries)


def by_count(entries: list[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (-entry.count, entry.morph))
