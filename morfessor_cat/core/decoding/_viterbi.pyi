from typing import Any

from morfessor_cat.core.native.strings import Array

class Viterbi:
    longest: int
    def __init__(
        self,
        units: Array,
        offsets: Array,
        emissions: Array,
        transitions: Array,
        unit_costs: Array,
        new_costs: Array,
    ) -> None: ...
    def decode(
        self, units: Array, offsets: Array, allowed: Array
    ) -> tuple[Array, Array, Array]: ...
    def trellis(self, units: Array, allowed: Array) -> list[dict[str, Any]]: ...
