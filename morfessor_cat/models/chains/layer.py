"""A trained chain layer, as data. Its strings hold one character for each unit: see `Coder`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array
from ...core.text.alphabet import Alphabet
from ...core.text.wordlist import WordList
from ...errors import MorfcatError
from ..stemming.table import StemTable
from .spelling import SpellingRules
from .vectors import Vectors

PRIOR_FILE, FAMILIES_FILE = (Path(__file__).with_name(f"{n}.npz") for n in ("prior", "families"))
FIRST_CODE = 0xF0000
"""Unicode's two planes for private use begin here."""


class Preset(NamedTuple):
    """One paper's system, as choices within one model."""

    compounds: bool = False
    recursive: bool = False
    """Several affixes may come off in one step (Ozen and Can 2017)."""
    analyses: bool = False
    """The affix lists, features and data selection of Bergmanis and Goldwater 2017."""
    forest: bool = False
    """The sibling feature and the integer program of Luo et al. 2017."""


PRESETS = {
    "analyses": Preset(compounds=True, analyses=True),
    "original": Preset(),
    "recursive": Preset(recursive=True),
    "forest": Preset(compounds=True, forest=True),
}


class Affixes(NamedTuple):
    """The prefixes, or the suffixes, that a step may add."""

    uses: Mapping[str, int]
    """How many words of the list show each."""
    in_lexicon: Mapping[str, int]
    """How many words the model underneath has each in."""
    likely: frozenset[str]
    """The short list: by letter successor entropy, or else by frequency."""
    partners: Mapping[str, Sequence[str]]
    """For each, the affixes that most often take the same parents."""


class Fitted(NamedTuple):
    """The weights that were fitted on gold. A layer keeps all that follows from them."""

    prior: Mapping[str, float]
    """Added to a layer's learned weights, by name."""
    families: Mapping[str, Array]
    """The network that scores links between stem keys."""
    stems: Mapping[str, Array] | None = None
    """The stemmer's network, if not the shipped one."""


@cache
def shipped_weights() -> Fitted:
    with np.load(PRIOR_FILE) as prior, np.load(FAMILIES_FILE) as families:
        return Fitted(
            dict(zip(prior["names"].tolist(), prior["values"].tolist(), strict=True)),
            dict(families),
        )


@dataclass(frozen=True, eq=False)
class ChainLayer:
    preset: str
    prefixes: Affixes
    suffixes: Affixes
    stems: Mapping[str, int]
    """How many words the model underneath has each in."""
    spelling: SpellingRules
    allomorphs: Mapping[str, str]
    """The name of each suffix that is a variant of another: `ler` is named `lar`."""
    shortest_stem: int
    vowels: str
    selected: Array
    """For each training word, whether it may be a parent."""
    long_units: Sequence[str]
    """What the `Coder` is made from."""
    vectors: Vectors | None
    weights: Mapping[str, float]
    """By the features' names, which are part of the model file."""
    kept: frozenset[str] | None = None
    """The affixes and changes that a forest paid for, by the names of `Candidate.needs`."""
    families: StemTable | None = None
    """From stem keys to family keys. Formats 1 and 2 have none, and `Learned` finds them."""


class Coder:
    """Writes each unit as one character, so that slicing a string never divides a unit.

    Most units are one character already, and stand for themselves.
    """

    def __init__(self, units: Iterable[str] = ()) -> None:
        self.long_units = list(dict.fromkeys(filter(_needs_code, units)))
        if len(self.long_units) > (most := sys.maxunicode + 1 - FIRST_CODE):
            raise MorfcatError(
                f"the chain layer takes at most {most:,} distinct letters that have marks. "
                "Drop rare words with --batch-minfreq."
            )
        self._units = dict(enumerate(self.long_units, FIRST_CODE))
        self._codes = {unit: chr(code) for code, unit in self._units.items()}

    def including(self, units: Iterable[str]) -> Coder:
        """A coder that agrees with this one, and knows these units too."""
        new = [unit for unit in units if _needs_code(unit) and unit not in self._codes]
        return Coder(self.long_units + new) if new else self

    def encode(self, units: Iterable[str]) -> str:
        return "".join([self._codes.get(unit, unit) for unit in units])

    def decode(self, text: str) -> str:
        return text.translate(self._units) if self._units else text

    def units(self, text: str) -> list[str]:
        return list(map(self.decode, text)) if self._units else list(text)

    def coded(self, words: WordList) -> WordList:
        """The same list, spelled in code."""
        alphabet = Alphabet(self.encode(words.alphabet.units), words.spelling)
        return replace(words, alphabet=alphabet) if self._units else words


def _needs_code(unit: str) -> bool:
    return len(unit) != 1 or ord(unit) >= FIRST_CODE
