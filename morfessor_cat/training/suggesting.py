"""The words that a model would most like to see annotated."""

from __future__ import annotations

from collections.abc import Iterable

from ..decoding.segmenter import Segmenter
from ..learned import Learned
from ..referee.suggestions import suggest


def suggested_words(
    learned: Learned, segmenter: Segmenter, count: int, candidates: Iterable[str] | None
) -> list[str]:
    return suggest(segmenter, learned.words, learned.annotated, count, candidates)
