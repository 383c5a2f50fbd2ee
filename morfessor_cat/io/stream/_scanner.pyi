from collections.abc import Callable

from morfessor_cat.core.decoding.segmenter import Segmenter
from morfessor_cat.core.text._tokenizer import CharacterTable

class WordWriter:
    def __init__(
        self,
        segmenter: Segmenter,
        classes: CharacterTable,
        glue: str,
        tags: bool,
        stems: bool,
        left_to_python: str,
    ) -> None: ...

class Scanner:
    def __init__(
        self,
        render: Callable[[bytes], bytes],
        writer: WordWriter | None,
        table: bool,
        remembers: bool = True,
    ) -> None: ...
    def scan(self, block: bytes, edges: list[int]) -> bytes: ...

class FieldDivider:
    def __init__(self, ranges: list[range], delimiter: str) -> None: ...
    def edges(self, block: bytes) -> list[int]: ...
