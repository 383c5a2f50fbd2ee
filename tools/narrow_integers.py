"""A pytest plugin: numpy's functions make 32-bit integers where the package names no type.

NumPy 1.26 does so on Windows, and a kernel that takes 64 bits then refuses the array. Methods, such
as `mask.cumsum()`, cannot be patched, and nor can the commands that tests start as processes.
"""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

FUNCTIONS = "arange array asarray cumsum empty fromiter full ones repeat sum tile where zeros"


def _names_64_bits(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_names_64_bits, value[:1]))
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype in (np.int64, np.uint32)  # the second widens with any signed integer
    if hasattr(value, "itemsize") and hasattr(value, "suboffsets"):  # a kernel's memory view
        return True
    return value is np.int64 or (isinstance(value, np.dtype) and value == np.int64)


def _narrowed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        is_ours = sys._getframe(1).f_globals["__name__"].startswith("morfessor_cat")
        # A shape or a number of repeats has no say in the type.
        typed = arguments[1:] if name in ("empty", "full", "ones", "zeros") else arguments
        typed = arguments[:1] if name in ("repeat", "tile") else typed
        is_stated = any(map(_names_64_bits, (*typed, *options.values())))
        is_wide = getattr(result, "dtype", None) == np.int64
        return result.astype(np.int32) if is_ours and is_wide and not is_stated else result

    return call


for _name in FUNCTIONS.split():
    setattr(np, _name, _narrowed(_name, getattr(np, _name)))
