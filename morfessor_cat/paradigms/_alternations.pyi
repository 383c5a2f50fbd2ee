from ..native.strings import Array

def recurring_pairs(
    heads: Array, affixes: Array, befores: Array, afters: Array, affix_count: int, least: int
) -> Array: ...
