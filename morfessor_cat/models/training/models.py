"""The Morfessor models as their paper has them, from words to a lexicon."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.decoding.hierarchy import NON, STM, without_non_morphemes
from ...core.decoding.lexicon import Unigram
from ...core.native.strings import Array
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.tokens import letters_of_list
from ...core.text.wordlist import WordList
from ...progress import SILENT, Progress
from ...settings import CategorySettings, Settings
from ..baseline.search import end_marker_costs, gamma_costs, train_baseline
from ..categories.cat_map import train_cat_map
from ..categories.cat_ml import train_cat_ml
from ..categories.corpus import Corpus
from ..categories.hmm import Estimate
from ..categories.usage import Sigmoids
from ..learned import Learned


class Start(NamedTuple):
    """A segmentation to go on from, and the corpus weight under which it was found."""

    starts: Array
    corpus_weight: float


def baseline_cuts(
    kind: str, settings: Settings, words: WordList, starts: Array | None, progress: Progress
) -> Array:
    """Every kind but the plain Baseline begins with Baseline-Length."""
    return train_baseline(
        words,
        length_prior=kind != "baseline",
        corpus_weight=settings.corpus_weight,
        seed=settings.seed,
        start=starts,
        progress=progress,
    )


def learn_morfessor(
    kind: str,
    settings: Settings,
    words: WordList,
    start: Start | None = None,
    progress: Progress = SILENT,
    function_words: bool = True,
) -> Learned:
    """The later models take `start` for their Baseline, unless the corpus weight has changed.

    It is the Baseline that sets their granularity.
    """
    weight = settings.corpus_weight
    if start and start.corpus_weight == weight and isinstance(settings, CategorySettings):
        cuts = start.starts
    else:
        cuts = baseline_cuts(kind, settings, words, start.starts if start else None, progress)
    if not isinstance(settings, CategorySettings):
        return baseline_of(kind, settings, words, cuts)
    corpus = Corpus.flat(words, cuts)
    thresholds = settings.perplexity_threshold, settings.length_threshold
    sigmoids = Sigmoids.choose(corpus, *thresholds, 1 if kind == "cat-ml" else 2, weight)
    if kind == "cat-ml":
        estimate = train_cat_ml(corpus, sigmoids, progress)
    else:
        estimate = train_cat_map(corpus, sigmoids, weight, progress, function_words)
    starts = without_non_morphemes(estimate.corpus.opened(), words.strings)
    lexicon, letters = estimate.lexicon(), letters_of_list(words)
    # Spelling a new morph is a cost of the lexicon, which the weight of the corpus is set against.
    lexicon = replace(lexicon, unit_costs=lexicon.unit_costs / weight)
    return Learned(kind, settings, words, starts, lexicon, letters, thresholds_of(sigmoids))


def thresholds_of(sigmoids: Sigmoids) -> dict[str, float]:
    return {
        "perplexity_threshold": float(sigmoids.perplexity_threshold),
        "length_threshold": float(sigmoids.length_threshold),
    }


def baseline_of(
    kind: str, settings: Settings, words: WordList, starts: Array, word_tokens: int | None = None
) -> Learned:
    """The model with this segmentation. Its morphs get categories too, which move no cut."""
    corpus = Corpus.flat(words, starts)
    estimate = Estimate.from_usage(corpus, Sigmoids.choose(corpus)).retagged(2)
    lexicon, morphs = estimate.lexicon(), estimate.corpus.morphs
    word_tokens = word_tokens or int(words.weights.sum())
    per_token = math.log(lexicon.frequencies.sum() + word_tokens)
    if kind == "baseline":
        length_costs = end_marker_costs(len(morphs), len(morphs.units), MAX_WORD_LENGTH)
    else:
        length_costs = gamma_costs(words.letters_per_unit, MAX_WORD_LENGTH)
    weight = settings.corpus_weight
    # A new morph costs one token, its form, and its share of equations 3 and 12.
    unigram = Unigram(
        per_token - np.log(lexicon.frequencies),
        per_token + (length_costs + math.log(len(morphs))) / weight,
        per_token - math.log(word_tokens),
    )
    lexicon = replace(lexicon, unigram=unigram, unit_costs=lexicon.unit_costs / weight)
    starts = estimate.corpus.starts()
    starts[starts == 1 + NON] = 1 + STM
    return Learned(kind, settings, words, starts, lexicon, letters_of_list(words))
