from typing import Any

from morfessor_cat.core.decoding._cutter import CutterKernel, KnownWords
from morfessor_cat.core.native.strings import Array

STEPS_IN_A_NAT: int

def weigh(
    places: Array, offsets: Array, scores: Array, threshold: float = 0
) -> tuple[Array, Array, Array]: ...

class MorphKernel(CutterKernel):
    def __init__(self, known: KnownWords, cutter: Any) -> None: ...
    def fit(self, order: Array) -> Array: ...
    def scored_morphs(self, units: Array, allowed: Array) -> list[tuple[int, int, float]]: ...
