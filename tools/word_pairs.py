"""Model-labelled pairs of words: a line has a gold set, `kin` or `apart`, and pairs such as a/b."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path


def read_pairs(path: Path) -> dict[str, list[tuple[str, str, bool]]]:
    """By gold set: two words, and whether they are kin."""
    pairs = defaultdict(list)
    for line in path.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            name, label, *own = line.split()
            pairs[name] += [(*pair.split("/"), label == "kin") for pair in own]
    return dict(pairs)
