"""Trains a chain layer over a word list and the model underneath."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from random import Random

import numpy as np

from ...core.decoding.hierarchy import PRE, STM, SUF
from ...core.decoding.segmenter import Segmenter
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ...progress import SILENT, Progress
from ..paradigms import table
from ..referee.word_evidence import vowels_of
from . import affixes, forest
from .contrastive import contrasts_of
from .layer import PRESETS, ChainLayer, Coder, shipped_weights
from .prior import CONTRADICTION
from .scorer import ChainScorer
from .spelling import SpellingSurvey
from .vectors import Vectors

MOST_WORDS = 60_000
"""Only the commonest words are searched for affixes, and sampled for the weights."""
TRAINING_WORDS, LONGEST_TRAINING_WORD, VOWEL_WORDS = 4_000, 40, 5_000
SHORTEST_STEM = 2.6
"""In letters. A unit of a syllabic script holds more than one."""
SMALLEST_WEIGHT = 0.01
PATTERN_WORDS, FEWEST_PAIRS = 20_000, 10
"""Data selection takes patterns that so many pairs show among so many of the commonest words."""

GUIDANCE = {
    "cut": 1.5,
    "cut after a change": 0.5,
    "cuts passed over": -3.0,
    "wrong category": -3.0,
    "left misspelled": -2.0,
}
"""How firmly training holds each word to the model underneath, by the features of `departures`."""


def train_chains(
    preset: str,
    words: WordList,
    starts: Array,
    segmenter: Segmenter,
    vectors: Vectors | None = None,
    seed: int = 0,
    progress: Progress = SILENT,
    prior: Mapping[str, float] | None = None,
) -> ChainLayer:
    """`prior` stands in for the shipped one. The layer has no families yet."""
    progress.stage("Chain affixes")
    coder, generator = Coder(words.alphabet.units), Random(seed)
    coded = coder.coded(words)
    selected = (
        select_words(coded, vectors) if PRESETS[preset].analyses else np.ones(len(words), bool)
    )
    common = words.commonest(MOST_WORDS, seed, selected)
    layer = _unweighted(preset, coded, starts, selected, common)
    layer = replace(layer, long_units=coder.long_units, vectors=vectors)
    short = [w for w in coded.take(common).spellings if len(w) <= LONGEST_TRAINING_WORD]
    sample = generator.sample(short, min(len(short), TRAINING_WORDS)) or coded.spellings[:1]
    scorer = ChainScorer(layer, words, segmenter)
    contrasts, features, steps = contrasts_of(sample, scorer, GUIDANCE, seed, progress)
    progress.stage("Chain weights")
    weights, kept = contrasts.fit(np.zeros(len(features))), None
    if PRESETS[preset].forest:
        weights, kept = forest.alternate(contrasts, steps, weights, progress)
    totals = Counter(dict(zip(features, weights.tolist(), strict=True)))
    totals.update(shipped_weights().prior if prior is None else prior)
    stored = {name: float(np.float32(x)) for name, x in totals.items() if abs(x) > SMALLEST_WEIGHT}
    return replace(layer, weights=stored | CONTRADICTION, kept=kept)


def _unweighted(
    preset: str, words: WordList, starts: Array, selected: Array, common: Array
) -> ChainLayer:
    """The affixes and spellings of the `common` words, and the morphs of all."""
    shortest = max(1, round(SHORTEST_STEM / words.letters_per_unit))
    by_entropy, morphs = PRESETS[preset].analyses, _morph_uses(words, starts)
    words, starts = words.take(common), starts[words.strings.positions(common)]
    counts = dict(zip(words.spellings, words.counts.tolist(), strict=True))
    tails = affixes.alternating_tails(words, shortest)
    suffixes = affixes.find_suffixes(counts, tails, morphs[SUF], shortest, by_entropy)
    prefixes = affixes.find_suffixes(
        affixes.backwards(counts),
        affixes.alternating_tails(_mirrored(words), shortest),
        affixes.backwards(morphs[PRE]),
        shortest,
        by_entropy,
    )
    suffixed = _suffixed(words, starts)
    last_suffix = {head + suffix: len(suffix) for head, suffix in suffixed}
    divisions = list(affixes.likely_divisions(counts, last_suffix, suffixes, shortest))
    vowels = "".join(vowels_of(words.head(VOWEL_WORDS)))
    return ChainLayer(
        preset=preset,
        prefixes=affixes.mirrored(prefixes),
        suffixes=suffixes,
        stems=morphs[STM],
        spelling=SpellingSurvey(divisions, last_suffix, counts, tails, vowels).rules(),
        allomorphs=affixes.suffix_allomorphs(suffixed) if by_entropy else {},
        shortest_stem=shortest,
        vowels=vowels,
        selected=selected,
        long_units=(),
        vectors=None,
        weights={},
    )


def _mirrored(words: WordList) -> WordList:
    return replace(words, strings=table.mirrored(words.strings))


def _morph_uses(words: WordList, starts: Array) -> dict[int, Counter[str]]:
    """By category, how many words have each morph. A non-morpheme counts as a stem."""
    distinct, ids = words.strings.cut(starts).distinct()
    texts, categories = words.alphabet.unpack(distinct), starts[starts > 0] - 1
    categories = np.where(np.isin(categories, (PRE, SUF)), categories, STM)
    return {
        category: Counter(map(texts.__getitem__, ids[categories == category].tolist()))
        for category in (PRE, STM, SUF)
    }


def _suffixed(words: WordList, starts: Array) -> list[tuple[str, str]]:
    """Each suffix of the model underneath, with all that comes before it in its word."""
    morphs, is_first = words.strings.cut(starts), words.strings.whole()[starts > 0].tolist()
    found, head = [], ""
    for morph, start, first in zip(
        words.alphabet.unpack(morphs), starts[starts > 0].tolist(), is_first, strict=True
    ):
        if start == 1 + SUF and not first:
            found.append((head, morph))
        head = morph if first else head + morph
    return found


def select_words(words: WordList, vectors: Vectors | None) -> Array:
    """Whether each word is kept: a rare one is, if it helps to analyse a common one.

    This is section 2.3 of Bergmanis and Goldwater.
    """
    kept = words.counts >= _pruning_threshold(words.counts, vectors)
    if kept.all() or kept.sum() < PATTERN_WORDS:  # or too small a list to do without any of it
        return np.ones(len(words), bool)
    common_count = int(np.sum(words.counts > np.median(words.counts[kept])))
    for side in (words, _mirrored(words)):
        tails = affixes.alternating_tails(side.head(PATTERN_WORDS), 3, FEWEST_PAIRS)
        forms: dict[str, list[str]] = {}
        for head, tail in (
            pair for word in side.spellings[:common_count] for pair in _splits(word)
        ):
            if tail in tails:
                forms.setdefault(head, []).append(tail)
        for index in np.flatnonzero(~kept).tolist():
            kept[index] = any(
                not tails[tail].keys().isdisjoint(forms[head])
                for head, tail in _splits(side.spellings[index])
                if tail in tails and head in forms
            )
    return kept


def _splits(word: str) -> list[tuple[str, str]]:
    return [(word[:cut], word[cut:]) for cut in range(max(3, len(word) - 5), len(word) + 1)]


def _pruning_threshold(counts: Array, vectors: Vectors | None) -> int:
    """The lowest count above which half the words have a vector. Without vectors, singletons go."""
    if vectors is None:
        return 2
    covered = np.cumsum(np.bincount(vectors.words, minlength=len(counts)))
    enough = np.flatnonzero(2 * covered > np.arange(len(counts)))
    return int(counts[enough[-1]]) if len(enough) else 2
