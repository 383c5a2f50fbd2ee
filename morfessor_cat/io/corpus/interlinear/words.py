"""What every format of glossed text comes down to: sentences of words, and their morphemes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

PREFIX, STEM, SUFFIX = "PRE", "STM", "SUF"
SIGNS = "-‐=~+"
"""The Leipzig glossing rules' signs for affixes, clitics and reduplication; and for compounds."""
NO_GLOSS = "***"
GUESSED = "guessed by morfcat-gloss"
GLOSSES_GUESSED = f"glosses {GUESSED}"
"""The notes that mark our work, in the formats that have no mark of their own."""


class Morpheme(NamedTuple):
    form: str
    gloss: str = ""
    category: str = ""
    """Empty if the file does not tell, as in `ev-ler`."""
    sign: str = "-"
    """The one after a prefix, or before any other morpheme."""
    fields: tuple[tuple[str, str], ...] = ()
    """What else FLEx knows of it, such as its headword."""

    @classmethod
    def marked(cls, text: str, gloss: str = "") -> Morpheme:
        """From `wa-`, `ev` or `=ler`."""
        form = text.strip(SIGNS)
        if form and text[0] in SIGNS:
            return cls(form, gloss, SUFFIX, text[0])
        if form and text[-1] in SIGNS:
            return cls(form, gloss, PREFIX, text[-1])
        return cls(text, gloss, STEM)

    def with_sign(self, text: str) -> str:
        return {PREFIX: text + self.sign, SUFFIX: self.sign + text}.get(self.category, text)


Analysis = tuple[Morpheme, ...]


@dataclass(eq=False, slots=True)
class Word:
    text: str
    line: int = 0
    morphemes: Analysis = ()
    """As a person gave them. A guess or a failed parse does not count."""
    is_open: bool = False
    """Whether the file has room for a guess: at all of it, or at the glosses of `morphemes`."""
    guess: Analysis = ()


class Sentence(NamedTuple):
    words: list[Word]
    translation: str = ""


class Entry(NamedTuple):
    """One sense of a dictionary's headword."""

    morpheme: Morpheme
    variants: tuple[str, ...] = ()


Insertion = tuple[int, str]
"""A text, and the offset in the file's UTF-8 at which it goes."""


class Document(Protocol):
    sentences: list[Sentence]

    def insertions(self) -> Iterable[Insertion]:
        """What puts the guesses of the open words into the file."""


def forms_of(analysis: Analysis) -> tuple[str, ...]:
    return tuple([each.form for each in analysis])


def with_categories(analysis: Analysis) -> Analysis:
    """Where the file tells none, the stems are those glossed in small letters, or the longest."""
    if all(morpheme.category for morpheme in analysis):
        return analysis
    stems = [at for at, each in enumerate(analysis) if _is_lexical(each.gloss)]
    longest = max(stems or range(len(analysis)), key=lambda at: len(analysis[at].form))
    stems = [at for at in stems if len(analysis[at].form) > 1 or at == longest] or [longest]
    prefixes = [
        each._replace(category=PREFIX, sign=analysis[at + 1].sign)
        for at, each in enumerate(analysis[: stems[0]])
    ]
    rest = [
        each._replace(category=STEM if at in stems else SUFFIX)
        for at, each in enumerate(analysis[stems[0] :], stems[0])
    ]
    return (*prefixes, rest[0]._replace(sign="-"), *rest[1:])


def _is_lexical(gloss: str) -> bool:
    return gloss != gloss.upper() and not gloss[0].isdecimal()
