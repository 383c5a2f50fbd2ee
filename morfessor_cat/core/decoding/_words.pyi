from collections.abc import Mapping

from morfessor_cat.core.decoding._cutter import CutterKernel
from morfessor_cat.core.decoding.speller import Speller

class WordSplitter:
    def __init__(
        self, cutter: CutterKernel, speller: Speller, annotated: Mapping[str, tuple[int, ...]]
    ) -> None: ...
    def segment(self, word: str) -> list[str] | None: ...
