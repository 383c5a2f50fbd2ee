from typing import Any

from morfessor_cat.core.decoding._cutter import CutterKernel, KnownWords
from morfessor_cat.core.decoding.lexicon import Lexicon
from morfessor_cat.core.native.strings import Array

UNANIMOUS: int

class GapKernel(CutterKernel):
    def __init__(self, known: KnownWords, lexicon: Lexicon | None, cutter: Any) -> None: ...
    def fit(self, order: Array, bits: int) -> Array: ...
