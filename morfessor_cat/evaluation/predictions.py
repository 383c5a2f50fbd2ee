"""What a model answers when it is scored."""

from __future__ import annotations

from collections.abc import Iterable

from ..models.chains.analyzer import Analyzer
from ..models.learned import Learned


class Predictor:
    """Without a chain layer, a model's morphemes are its morphs, and its root the longest stem."""

    def __init__(self, learned: Learned) -> None:
        self._learned, self._segmenter = learned, learned.segmenter()
        self._analyzer = None
        if learned.chains:
            stem = learned.stemmer().stemWord
            self._analyzer = Analyzer(learned.chains, learned.words, self._segmenter, stem)

    def morphs(self, word: str) -> list[str]:
        return self._segmenter.segment(word)

    def morphemes(self, word: str) -> list[str]:
        return list(self._analyzer.analyze(word).morphemes) if self._analyzer else self.morphs(word)

    def root(self, word: str) -> str:
        if self._analyzer:
            return self._analyzer.analyze(word).root
        return max(self._segmenter.stems(self._segmenter.speller.read(word)), key=len, default=word)

    def families(self, words: Iterable[str]) -> list[list[str]]:
        key_of = self._learned.family_finder() if self._analyzer else self.root
        groups: dict[str, list[str]] = {}
        for word in dict.fromkeys(words):
            groups.setdefault(key_of(word), []).append(word)
        return list(groups.values())
