"""What a model's methods return."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

_SEPARATORS = re.compile(r"[\\/+\[\],]")


def escape(morph: str) -> str:
    """The morph with a backslash before each character that tagged output and trees use."""
    return _SEPARATORS.sub(r"\\\g<0>", morph)


def unescape(morph: str) -> str:
    return re.sub(r"\\(.)", r"\1", morph)


@dataclass(frozen=True)
class Morph:
    """A node of a tagged tree. It prints as `[[un/PRE [expect/STM ed/SUF]] ly/SUF]`."""

    text: str
    category: str
    parts: tuple[Morph, ...] = ()

    def leaves(self) -> list[Morph]:
        return [leaf for part in self.parts for leaf in part.leaves()] if self.parts else [self]

    def __str__(self) -> str:
        if self.parts:
            return f"[{' '.join(map(str, self.parts))}]"
        return f"{escape(self.text)}/{self.category}"


@dataclass(frozen=True)
class Entry:
    """A morph of the lexicon. `category` is its likeliest, and `parts` is empty if it is flat."""

    morph: str
    count: int
    category: str
    parts: tuple[Morph, ...]
    probabilities: Mapping[str, float]
    left_perplexity: float
    right_perplexity: float

    def __str__(self) -> str:
        return str(Morph(self.morph, self.category, self.parts))


@dataclass(frozen=True)
class Step:
    """How a word comes from its parent. The last step of a chain has type "stop" and no parent."""

    word: str
    parent: str | None
    type: str
    morpheme: str | None
    probability: float


@dataclass(frozen=True)
class Analysis:
    """`root` is spelled as in the word, and `underlying_root` as at the end of the chain."""

    word: str
    morphemes: tuple[str, ...]
    segments: tuple[str, ...]
    chain: tuple[Step, ...]
    root: str
    underlying_root: str
