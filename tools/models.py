"""The models that the benchmarks compare, under the names that the manual gives them."""

from __future__ import annotations

from typing import Any

MODELS: dict[str, dict[str, Any]] = {
    "baseline": {"model": "baseline"},
    "baseline-length": {"model": "baseline-length"},
    "cat-ml": {"model": "cat-ml"},
    "cat-map --no-refine": {"refine": False},
    "default": {},
    "adaptor --no-refine": {"model": "adaptor", "refine": False},
    "adaptor": {"model": "adaptor"},
}
"""Each one's options for `train`."""


def flags_of(name: str) -> list[str]:
    """The same options, for morfcat-train."""
    options = MODELS[name]
    kind = ["--model", options["model"]] if "model" in options else []
    return kind if options.get("refine", True) else [*kind, "--no-refine"]
