from typing import Any

from morfessor_cat.decoding._gaps import GapKernel
from morfessor_cat.native.strings import Array

STEPS_IN_A_NAT: int

def weigh(
    places: Array, offsets: Array, scores: Array, threshold: float = 0
) -> tuple[Array, Array, Array]: ...

class MorphKernel:
    def __init__(self, known: GapKernel, scorer: Any) -> None: ...
    def fit(self, order: Array) -> Array: ...
    def scored_morphs(self, units: Array, allowed: Array) -> list[tuple[int, int, float]]: ...
