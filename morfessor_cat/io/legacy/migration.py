"""Rewrites the contents of older model files as today's, with the same behaviour."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.native.strings import Array
from ...settings import setting_names
from ._cutters import key_of


def from_version_1(
    header: dict[str, Any], arrays: dict[str, Array]
) -> tuple[dict[str, Any], dict[str, Array]]:
    """Its units were whole clusters, and it had no referee."""
    settings = header["settings"] | {"whole_clusters": True}
    if "refine" in setting_names(header["kind"]):
        settings["refine"] = False
    spelling = {"keep_case": settings["keep_case"], "whole_clusters": True, "keeps_joiners": True}
    header = header | {"settings": settings, "spelling": spelling, "nests_by_derivation": False}
    if "votes.words" in arrays or "tagger" in header:
        return _with_gap_cutter(header, arrays)
    return header, arrays


def _with_gap_cutter(
    header: dict[str, Any], arrays: dict[str, Array]
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The sampler's votes and the tagger were apart, and the tagger's features had names."""
    none = np.zeros(0, int)
    weights = arrays.get("votes.gap_weights", none)
    threshold = header["settings"].get("cut_threshold") or header["chosen"].get("cut_threshold")
    header["gaps"] = {
        "lexicon_share": 0.15 if len(weights) else 1,
        "threshold": threshold or 0.5,
        "is_refined": False,
    }
    arrays = arrays | {
        "gaps.known": arrays.get("votes.words", none),
        "gaps.shares": arrays.get("votes.cuts", none),
        "gaps.weights": weights,
    }
    if "tagger" in header:
        header["corrections"] = {"threshold": header["tagger"]["threshold"]}
        keys = np.array(list(map(key_of, header["tagger"]["features"])), np.uint64)
        arrays["corrections.keys"] = keys.view(np.int64)
        arrays["corrections.weights"] = arrays["tagger.weights"]
        arrays["corrections.shares"] = none
    return header, arrays
