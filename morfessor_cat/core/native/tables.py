"""The arrays of a model file, checked before a kernel can index with them."""

from __future__ import annotations

from typing import Any, TypeAlias

from .strings import Array

Header: TypeAlias = dict[str, Any]
"""The part of a model file that is JSON."""


class Tables:
    """Each array is handed out only with the type, shape and range asked for."""

    def __init__(self, arrays: dict[str, Array], prefix: str = "") -> None:
        self._arrays, self._prefix = arrays, prefix

    def __contains__(self, name: str) -> bool:
        return self._prefix + name in self._arrays

    def rows(self, name: str) -> int:
        return len(self._arrays[self._prefix + name])

    def get(
        self, name: str, kind: type, shape: tuple[int, ...] | None, low: float, high: float
    ) -> Array:
        """A shape of None is any with one dimension."""
        array = self._arrays[self._prefix + name]
        fits = array.ndim == 1 if shape is None else array.shape == shape
        if not fits or (array.size and not low <= float(array.min()) <= float(array.max()) <= high):
            raise ValueError(f"{name} is out of shape or range")
        return array.astype(kind)


def require(condition: Any, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what}")
