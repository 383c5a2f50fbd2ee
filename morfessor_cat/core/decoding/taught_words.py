"""Finds the annotated words that hold a sign at which running text is otherwise divided."""

from __future__ import annotations

from collections.abc import Callable, Collection

from ..text.tokens import WordFinder

Spans = list[tuple[int, int]]


class TaughtWords:
    """`annotated` holds words as `fold` spells them."""

    def __init__(
        self, annotated: Collection[str], finder: WordFinder, fold: Callable[[str], str]
    ) -> None:
        self._fold = fold
        divided = {
            w: spans for w in annotated if not w.isalpha() and (spans := finder.spans(w))[1:]
        }
        self._words, self._most_parts = set(divided), max(map(len, divided.values()), default=0)
        signs = {word[end] for word, spans in divided.items() for _, end in spans[:-1]}
        self.signs = "".join(sorted(sign for sign in signs if not sign.isdecimal()))

    def joined(self, token: str, spans: Spans) -> Spans:
        """The spans of a token's words, with those that make up such a word as one."""
        spans = list(spans)
        for first, (start, _) in enumerate(spans if self.signs else ()):
            for last in reversed(range(first + 1, min(len(spans), first + self._most_parts))):
                if self._fold(token[start : spans[last][1]]) in self._words:
                    spans[first : last + 1] = [(start, spans[last][1])]
                    break
        return spans
