"""Word vectors: the user's, made small, or our own from running text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.native.strings import Array
from ...core.text.tokens import WordFinder
from ...core.text.wordlist import WordList
from ...progress import Progress

DIMENSIONS = 100
SAMPLE_BYTES = 64 << 20
FEWEST_TOKENS = 100_000
FEWEST_OCCURRENCES = 5
MOST_WORDS, MOST_CONTEXTS = 100_000, 5_000
WINDOW = 4


@dataclass(frozen=True, eq=False)
class Vectors:
    """The directions of the training words with these indices, a byte a dimension."""

    words: Array
    rows: Array

    @classmethod
    def of(cls, words: Array, rows: Array) -> Vectors:
        rows = _normalised(rows.astype(np.float32))
        if rows.shape[1] > DIMENSIONS:
            axes = np.linalg.eigh(rows.T @ rows)[1]
            rows = rows @ axes[:, -DIMENSIONS:]
        largest = np.maximum(np.abs(rows).max(axis=1, keepdims=True), 1e-12)
        return cls(words, np.rint(127 * rows / largest).astype(np.int8))

    @classmethod
    def for_words(cls, words: WordList, vectors: Mapping[str, Array]) -> Vectors | None:
        found = [index for index, word in enumerate(words.spellings) if word in vectors]
        if not found:
            return None
        return cls.of(np.array(found), np.array([vectors[words.spellings[i]] for i in found]))

    def by_word(self, words: WordList) -> dict[str, Array]:
        return self.by_spelling(words.spellings)

    def by_spelling(self, spellings: Sequence[str]) -> dict[str, Array]:
        """Of length 1, so that a dot product is a cosine."""
        names = [spellings[index] for index in self.words.tolist()]
        return dict(zip(names, _normalised(self.rows.astype(np.float32)), strict=True))


def _normalised(rows: Array) -> Array:
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-12)


class TextSample:
    """The beginning of the running text, kept while it is counted, since a pipe is read once."""

    def __init__(self) -> None:
        self._text = bytearray()

    def add(self, block: bytes) -> None:
        self._text += block[: SAMPLE_BYTES - len(self._text)]
        if block[-1:].strip() and len(self._text) < SAMPLE_BYTES:  # a file's last word
            self._text += b"\n"

    def vectors(self, words: WordList, letters: str, progress: Progress) -> Vectors | None:
        """Positive pointwise mutual information with nearby words, through a truncated SVD."""
        tokens = self._tokens(words, letters)
        counts = np.bincount(tokens, minlength=len(words))
        common = np.flatnonzero(counts >= FEWEST_OCCURRENCES)[:MOST_WORDS]
        if len(tokens) < FEWEST_TOKENS or len(common) <= 2 * DIMENSIONS:
            progress.note(
                "The chain layer works without word vectors: none were given with --vectors, and "
                f"building them takes {FEWEST_TOKENS:,} words of varied running text."
            )
            return None
        from scipy import sparse
        from scipy.sparse.linalg import svds

        progress.stage("Word vectors")
        row_of = np.full(len(words), -1, np.int32)
        row_of[common] = np.arange(len(common))
        rows = row_of[tokens]
        rows = rows[rows >= 0]
        shape = len(common), min(len(common), MOST_CONTEXTS)
        together = sparse.csr_matrix(shape, dtype=np.float32)
        for distance in range(1, WINDOW + 1):
            for own, other in (
                (rows[distance:], rows[:-distance]),
                (rows[:-distance], rows[distance:]),
            ):
                kept = other < shape[1]
                together += sparse.csr_matrix(
                    (np.ones(kept.sum(), np.float32), (own[kept], other[kept])), shape
                )
        cells = together.tocoo()
        # The power keeps rare contexts from ruling (Levy et al. 2015).
        contexts = np.bincount(cells.col, cells.data) ** 0.75
        expected = (
            np.bincount(cells.row, cells.data)[cells.row] * contexts[cells.col] / contexts.sum()
        )
        cells.data = np.maximum(np.log(cells.data / expected), 0) + 1e-9
        start = np.random.default_rng(0).random(min(shape))
        left, strengths, _ = svds(cells.tocsr(), DIMENSIONS, v0=start)
        progress.note(
            f"Built vectors for {len(common):,} words from {len(tokens):,} words of text."
        )
        return Vectors.of(common, left * np.sqrt(strengths))

    def _tokens(self, words: WordList, letters: str) -> Array:
        """The text as indices into the word list."""
        if not self._text:
            return np.zeros(0, np.int32)
        index = {word: number for number, word in enumerate(words.spellings)}
        finder = WordFinder(letters)
        known: dict[bytes, list[int]] = {}
        tokens: list[int] = []
        for line in bytes(self._text).splitlines():
            for token in line.split():
                if token not in known:
                    found = finder.words(token.decode("utf-8", "replace"))
                    folded = (words.spelling.fold(word) for word in found)
                    known[token] = [index[word] for word in folded if word in index]
                tokens += known[token]
        return np.array(tokens, np.int32)
