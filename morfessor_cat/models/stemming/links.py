"""Finds the pairs of words that may be forms of one lemma, and how likely each is."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array, offsets_of, spans
from ...core.text.wordlist import WordList
from ..paradigms.alternations import Alternations
from ..paradigms.splits import Splits, beginning_splits, ending_splits
from .accents import BareWords, linked_spellings
from .evidence import LONG_HEAD, Evidence

Weights = Mapping[str, Array]
"""A network with one hidden layer, as tools/fitting/stems.py writes it."""
WEIGHTS_FILE = Path(__file__).with_name("weights.npz")

MOST_RELATIVES = {"end": 5, "beginning": 2, "both": 2}
"""The candidates for each word, by where they differ from it."""
HUBS = {"end": 40, "beginning": 5, "both": 12}
"""A word is compared with so many of the commonest words of each of its heads."""
OUTER_RULES = 40
"""So many of the strongest rules of each side give the affixes that may come as a pair."""
FEATURE_COUNT = 30
BATCH = 1 << 14
"""Links. The network takes so many at a time, to save memory."""
ABSOLUTE = ("side_strength", "both_sides", "list_strength", "has_counts")
"""The features that are not measured from the language's typical link."""


class Links(NamedTuple):
    """Candidate pairs. `words` and `relatives` index the word list; a relative is the commoner."""

    words: Array
    relatives: Array
    head_lengths: Array
    """In letters without accents."""
    sides: Array
    """0 if the two differ at the end, 1 at the beginning, and 2 at both."""
    features: Array
    """A row for each of `names`."""
    names: list[str]

    def probabilities(self, weights: Weights | None = None) -> Array:
        """That the two are forms of one lemma."""
        weights = weights or shipped_weights()
        logits = np.empty(len(self.words), np.float32)
        for at in range(0, len(logits), BATCH):
            hidden = weights["hidden"] @ self.features[:, at : at + BATCH]
            hidden = np.maximum(hidden + weights["hidden_bias"][:, None], 0)
            logits[at : at + BATCH] = weights["output"] @ hidden + weights["bias"]
        return (1 + np.tanh(logits / 2)) / 2


@cache
def shipped_weights() -> Weights:
    with np.load(WEIGHTS_FILE) as saved:
        return dict(saved)


def find_links(words: WordList) -> Links:
    return links_of(gather_evidence(words))


def gather_evidence(words: WordList) -> list[Evidence]:
    bare, log_counts = linked_spellings(words), np.log(words.counts / words.counts.min())
    letters = bare.letters
    # `b52` and `b53` differ as regularly as any two forms of a word.
    digits = [ord(unit[0]) for unit in words.alphabet.units if unit[0].isnumeric() > unit.isalpha()]
    has_digit = np.logical_or.reduceat(np.isin(letters.units, digits), letters.offsets[:-1])
    # The consonant that opens a syllable of Hangul ends no stem.
    is_onset = (letters.units >= 0x1100) & (letters.units < 0x1160)

    def evidence(splits: Splits, sides: str) -> Evidence:
        if (is_barred := has_digit[splits.owners] | is_onset[splits.ends - 1]).any():
            splits = splits.take(np.flatnonzero(~is_barred))
        return Evidence(
            bare, log_counts, Alternations(letters, splits, sides, hubs=HUBS[sides]), sides
        )

    ends = evidence(ending_splits(letters, undouble=True), "end")
    beginnings = evidence(beginning_splits(letters, 3), "beginning")
    return [ends, beginnings, evidence(_outer_splits(bare, beginnings, ends), "both")]


def _outer_splits(words: BareWords, beginnings: Evidence, ends: Evidence) -> Splits:
    """Each strong prefix of a word with each strong suffix, as in `ge|mach|t` and `|mach|en`."""

    def strongest(side: Evidence) -> Splits:
        pairs, rules = side.pairs, np.argsort(-side.strengths, kind="stable")[:OUTER_RULES]
        is_strong = np.isin(pairs.affixes, pairs.rule_affixes[:, rules])
        is_whole = side.head_lengths == words.letters.lengths[pairs.splits.owners]
        return pairs.splits.take(np.flatnonzero(is_whole | is_strong & ~pairs.splits.doubled))

    fronts, backs = strongest(beginnings), strongest(ends)
    sizes = np.bincount(backs.owners, minlength=len(words.letters))[fronts.owners]
    backs = backs.take(spans(np.searchsorted(backs.owners, fronts.owners), sizes))
    splits = backs._replace(starts=np.repeat(fronts.starts, sizes))
    return splits.take(np.flatnonzero(splits.ends - splits.starts >= 3))


def links_of(evidence: list[Evidence]) -> Links:
    ends, beginnings, _ = evidence
    top = max(ends.top_strength, beginnings.top_strength)
    chosen = [side.candidates(MOST_RELATIVES[side.sides]) for side in evidence]
    offsets = offsets_of(np.array(list(map(len, chosen))))
    columns = np.empty((4, offsets[-1]), np.int32)
    table = np.empty((FEATURE_COUNT, offsets[-1]), np.float32)
    for number, (side, rows) in enumerate(zip(evidence, chosen, strict=True)):
        span, owners = slice(*offsets[number : number + 2]), side.pairs.splits.owners
        own, other = side.oriented(rows)
        columns[:3, span] = owners[own], owners[other], side.head_lengths[own]
        columns[3, span] = number
        of_list = {
            "rule_strength": np.log(side.strengths / top, dtype=np.float32)[side.pairs.rules[rows]],
            "side_strength": np.log((beginnings if number else ends).top_strength / top),
            "both_sides": side.sides == "both",
            "list_strength": min(np.log(top / 300), 0),
            "has_counts": side.log_counts.any(),
        }
        names: list[str] = []
        for name, values in chain(side.features(rows), of_list.items()):
            table[len(names), span] = values
            names.append(name)
    words, relatives, lengths, sides = columns
    _centre(table, names, lengths)
    return Links(words, relatives, lengths, sides, table, names)


def _centre(table: Array, names: list[str], head_lengths: Array) -> None:
    """Subtract the language's typical link: the mean of those with strong rules and long heads.

    That link is an inflection in most any language, whatever its features are. So what the
    network learns is how far from it a pair may lie, which carries over to other languages.
    """
    strength, share = (table[names.index(n)] for n in ("rule_strength", "word_share_with_rule"))
    weights = np.exp(0.75 * strength + share / 2) * np.where(head_lengths < LONG_HEAD, 1e-3, 1)
    typical = table @ (weights / weights.sum()).astype(np.float32)
    table -= (typical * ~np.isin(names, ABSOLUTE))[:, None]
