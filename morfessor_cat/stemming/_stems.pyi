from collections.abc import Callable, Iterable

from ..native.strings import Array, Strings

def groups(
    size: int,
    words: Array,
    relatives: Array,
    probabilities: Array,
    tried: int,
    least_mean: float,
    for_missing: float,
) -> Array: ...

class Keyer:
    def __init__(
        self,
        spellings: Strings,
        keys: list[str],
        affixes: Strings,
        rules: Array,
        endings: Array,
        plain_letter: Callable[[str], tuple[int, int]],
        careful_way: Callable[[str], str],
    ) -> None: ...
    def key(self, word: str) -> str: ...
    def keys_of(self, words: Iterable[str]) -> list[str]: ...
    def key_of_folded(self, folded: Array, bare: Array) -> str | None: ...
