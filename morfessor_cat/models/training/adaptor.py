"""The adaptor model without the referee: the runs' shares, cut at one threshold."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.decoding.gaps import GapCutter, usual_threshold
from ...core.text.wordlist import WordList
from ...progress import Progress
from ...settings import AdaptorSettings
from ..categories.function_words import function_words, left_whole
from ..learned import Learned
from .finishing import Draft, estimate_from_cuts, finished
from .models import Start
from .voting import gather_votes, one_plain_run, sample_of


def learn_adaptor(
    settings: AdaptorSettings, words: WordList, start: Start | None, jobs: int, progress: Progress
) -> Learned:
    sample = sample_of(words, settings, start, progress)
    chosen: dict[str, float] = {}
    if settings.grammar == "default":
        votes, categories, chosen = gather_votes("adaptor", settings, sample, jobs, progress)
        runs = votes.runs
    else:
        runs, categories = one_plain_run(settings, sample, progress)
    shares, threshold, sampled = np.mean(runs, axis=0), 0.5, sample.words
    cutter = GapCutter.fitted(words, sample.indices, shares, settings.seed)
    if settings.grammar == "default":
        threshold = usual_threshold(shares, len(sampled))
        starts = estimate_from_cuts(sampled, shares >= threshold, categories).corpus.opened()
        is_free = left_whole(sampled, np.ones_like(starts), function_words(sampled, starts)) > 0
        cutter = replace(cutter, shares=cutter.shares * is_free)
    cutter = cutter.with_threshold(settings.cut_threshold or threshold)
    return finished(Draft("adaptor", settings, words, chosen), cutter, categories)
