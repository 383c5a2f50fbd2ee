"""A chain layer's part of the model file, and the checks on what comes out of one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.native.strings import Array
from ...core.native.tables import require
from ...models.chains.layer import PRESETS, Affixes, ChainLayer
from ...models.chains.spelling import REACH, Change, SpellingRules
from ...models.chains.vectors import Vectors
from ...models.stemming.table import StemTable
from ..legacy.chain_migration import from_version_1

_AS_THEY_ARE = ("preset", "long_units", "stems", "allomorphs", "shortest_stem", "vowels")


def to_plain(layer: ChainLayer, families: StemTable) -> tuple[dict[str, Any], dict[str, Array]]:
    before = {context: list(own.items()) for context, own in layer.spelling.before.items()}
    header = {name: getattr(layer, name) for name in _AS_THEY_ARE} | {
        "prefixes": layer.prefixes._asdict() | {"likely": sorted(layer.prefixes.likely)},
        "suffixes": layer.suffixes._asdict() | {"likely": sorted(layer.suffixes.likely)},
        "changes": {"before": before, "foretold": layer.spelling.foretold},
        "kept": None if layer.kept is None else sorted(layer.kept),
        "features": list(layer.weights),
        "vectors": layer.vectors.rows.shape if layer.vectors else None,
    }
    weights = np.array(list(layer.weights.values()), np.float32)
    arrays = {"weights": weights, "selected": layer.selected}
    if layer.vectors:
        arrays |= {"vector_words": layer.vectors.words, "vector_rows": layer.vectors.rows}
    return header | {"has_families": True}, arrays | families.to_arrays("families.")


def from_plain(header: dict[str, Any], table: Callable[..., Array], words: int) -> ChainLayer:
    """`table(name, type, shape, low, high)` gives a checked array."""
    values = table("weights", float, (len(header["features"]),), -1e4, 1e4).tolist()
    weights = dict(zip(_texts(header["features"]), values, strict=True))
    if "long_units" not in header:
        header, weights = from_version_1(header, weights)
    require(header["preset"] in PRESETS, "preset")
    vectors = families = None
    if header["vectors"]:
        count, size = header["vectors"]
        vectors = Vectors(
            table("vector_words", np.int64, (count,), 0, words - 1),
            table("vector_rows", np.int8, (count, size), -127, 127),
        )
    if "has_families" in header:
        families = StemTable.from_arrays(lambda name, *a: table(f"families.{name}", *a), words)
    return ChainLayer(
        preset=header["preset"],
        prefixes=_affixes(header["prefixes"]),
        suffixes=_affixes(header["suffixes"]),
        stems=_counts(header["stems"]),
        spelling=_spelling(header["changes"]),
        allomorphs=dict(
            zip(header["allomorphs"], _texts(header["allomorphs"].values()), strict=True)
        ),
        shortest_stem=max(1, int(header["shortest_stem"])),
        vowels="".join(_texts(header["vowels"])),
        selected=table("selected", bool, (words,), 0, 1),
        long_units=_texts(header["long_units"]),
        vectors=vectors,
        weights=weights,
        kept=None if header["kept"] is None else frozenset(_texts(header["kept"])),
        families=families,
    )


def _affixes(stored: dict[str, Any]) -> Affixes:
    uses, in_lexicon = _counts(stored["uses"]), _counts(stored["in_lexicon"])
    partners = {affix: _texts(others) for affix, others in stored["partners"].items()}
    return Affixes(uses, in_lexicon, frozenset(_texts(stored["likely"])), partners)


def _spelling(stored: dict[str, Any]) -> SpellingRules:
    before = {
        context: {_change(*change): float(share) for change, share in own}
        for context, own in stored["before"].items()
    }
    require(all(0 < share <= 1 for own in before.values() for share in own.values()), "share")
    return SpellingRules(before, {key: _change(*own) for key, own in stored["foretold"].items()})


def _change(old: str, new: str, after: int) -> Change:
    require(_texts([old, old + new]) and old != new and after in range(REACH), "change")
    return Change(old, new, int(after))


def _counts(stored: dict[str, Any]) -> dict[str, int]:
    return {text: max(1, int(count)) for text, count in stored.items()}


def _texts(stored: Any) -> list[str]:
    require(all(isinstance(text, str) and text for text in stored), "text")
    return list(stored)
