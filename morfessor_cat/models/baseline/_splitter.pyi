from morfessor_cat.core.native.strings import Array

class Splitter:
    morphs: int
    def __init__(
        self,
        units: Array,
        offsets: Array,
        weights: Array,
        cuttable: Array,
        starts: Array,
        unit_costs: Array,
        length_costs: Array,
        corpus_weight: float,
    ) -> None: ...
    def cost(self) -> float: ...
    def unit_counts(self) -> Array: ...
    def set_form_costs(self, unit_costs: Array, length_costs: Array) -> None: ...
    def resplit_words(self, order: Array) -> None: ...
    def starts(self) -> Array: ...
