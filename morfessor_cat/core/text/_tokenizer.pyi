from collections.abc import Callable

class CharacterTable:
    def __init__(self, describe: Callable[[str], int]) -> None: ...

def word_spans(
    classes: CharacterTable, token: str, entries: bool = False
) -> list[tuple[int, int]]: ...
def kept_whole(classes: CharacterTable, word: str) -> bool: ...
def __getattr__(flag: str) -> int: ...  # the enums of _tokenizer.pxd
