from collections.abc import Callable

from morfessor_cat.core.decoding._cutter import CutterKernel
from morfessor_cat.core.native.strings import Strings

class WordSplitter:
    def __init__(
        self, cutter: CutterKernel, plain_unit: Callable[[str], int], exceptions: Strings
    ) -> None: ...
    def segment(self, word: str) -> list[str] | None: ...
