from collections.abc import Iterable
from typing import Any

from morfessor_cat.core.decoding._cutter import CutterKernel
from morfessor_cat.core.decoding._gaps import GapKernel
from morfessor_cat.core.decoding.lexicon import Lexicon
from morfessor_cat.core.native.strings import Array

MEASURE_NAMES: tuple[str, ...]

def threshold_for(shares: Array) -> float: ...
def key_of(name: str) -> int: ...
def edge_keys(points: Array, offsets: Array, from_end: bool) -> Array: ...

class KeyTable:
    def __init__(self, keys: Array, values: Array) -> None: ...

class Tagger:
    def __init__(
        self, weights: KeyTable, heads: KeyTable, tails: KeyTable, units: Iterable[str]
    ) -> None: ...

class RefinedGapKernel(GapKernel): ...

class TaggerKernel(CutterKernel):
    def __init__(
        self, under: CutterKernel, tagger: Tagger, lexicon: Lexicon | None, cutter: Any
    ) -> None: ...
