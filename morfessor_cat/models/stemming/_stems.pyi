from collections.abc import Callable, Iterable

from ..native.strings import Array, Strings
from .table import StemTable

def groups(
    size: int,
    words: Array,
    relatives: Array,
    probabilities: Array,
    proposals: Array,
    least_score: float,
    enough: float,
    for_missing: float,
) -> Array: ...

class Keyer:
    def __init__(
        self,
        spellings: Strings,
        keys: list[str],
        bare_keys: Array,
        table: StemTable,
        plain: Callable[[str], tuple[str, str, bool] | None],
        careful_way: Callable[[str], str],
    ) -> None: ...
    def key(self, word: str) -> str: ...
    def keys_of(self, words: Iterable[str]) -> list[str]: ...
    def key_of_folded(self, folded: Array, bare: Array) -> str | None: ...
