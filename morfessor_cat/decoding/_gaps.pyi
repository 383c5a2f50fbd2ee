from collections.abc import Iterable

from morfessor_cat.decoding.gaps import GapScorer
from morfessor_cat.native.strings import Array, Strings

UNANIMOUS: int
MEASURE_NAMES: tuple[str, ...]

def threshold_for(shares: Array) -> float: ...
def key_of(name: str) -> int: ...
def edge_keys(points: Array, offsets: Array, from_end: bool) -> Array: ...

class KeyTable:
    def __init__(self, keys: Array, values: Array) -> None: ...

class Tagger:
    def __init__(
        self,
        weights: KeyTable,
        heads: KeyTable,
        tails: KeyTable,
        units: Iterable[str],
        threshold: float | None,
    ) -> None: ...

class GapKernel:
    tagger: Tagger | None
    def __init__(
        self,
        known: Strings,
        levels: Array,
        scorer: GapScorer,
        alphabet_size: int,
        tagger: Tagger | None,
    ) -> None: ...
    def fit(self, order: Array, bits: int) -> Array: ...
    def cut_known(self, allowed: Array) -> tuple[Array, Array]: ...
