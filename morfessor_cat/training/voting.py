"""Gathers the models' votes on where to cut the words."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..adaptor._sampler import LONGEST_WORD
from ..adaptor.pooling import Pooled, pool_runs
from ..adaptor.recipes import POOL, QUICK_POOL, REFEREED_POOL, Recipe
from ..baseline.search import train_baseline
from ..errors import MorfcatError
from ..native.strings import Array
from ..progress import Progress
from ..referee.vote_evidence import Votes
from ..settings import AdaptorSettings, CategorySettings, RefinableSettings, setting_names
from ..text.wordlist import WordList
from .models import learn_morfessor

# By the kind of model: the fewest sweeps, the most, and how many words they may add up to.
SWEEPS = {"cat-map": (3, 24, 160_000), "adaptor": (24, 160, 960_000)}
LONG_LIST = 20_000
"""On more words, the default model makes fewer runs: they are most of its time."""


class Ballot(NamedTuple):
    votes: Votes
    categories: Array
    chosen: dict[str, float]
    """The thresholds that Categories-MAP chose."""


def sweeps_for(kind: str, words: WordList) -> int:
    """A shorter list gets more sweeps, in the same time."""
    fewest, most, work = SWEEPS[kind]
    return min(most, max(fewest, round(work / len(words))))


def sampled_words(
    words: WordList, settings: RefinableSettings, start: Array | None, progress: Progress
) -> tuple[Array, WordList, Array | None]:
    """The indices of the words to vote on, those words, and their part of `start`."""
    fitting = np.flatnonzero(words.strings.lengths <= LONGEST_WORD)
    if not len(fitting):
        raise MorfcatError(
            f"the adaptor model needs words of at most {LONGEST_WORD} letters, "
            "and the input has none. Use --model cat-map."
        )
    # Ties are broken at random: the list's own order would favour the start of the alphabet.
    shuffled = np.random.default_rng(settings.seed).permutation(fitting)
    ranked = shuffled[np.argsort(-words.counts[shuffled], kind="stable")]
    known = np.sort(ranked[: getattr(settings, "max_words", AdaptorSettings.max_words)])
    if len(known) < len(words):
        progress.note(
            f"Learning from the {len(known):,} most frequent words of at most {LONGEST_WORD} "
            f"letters, and parsing the other {len(words) - len(known):,}."
        )
    start = None if start is None else start[words.strings.positions(known)]
    return known, words.take(known), start


def gather_votes(
    kind: str,
    settings: RefinableSettings,
    words: WordList,
    start: Array | None,
    jobs: int,
    progress: Progress,
) -> Ballot:
    """Of Baseline-Length, Categories-MAP, and the default grammar's runs."""
    sampling = settings if isinstance(settings, AdaptorSettings) else AdaptorSettings()
    shared = {name: getattr(settings, name) for name in setting_names("cat-ml")}
    cuts: list[Array] = []
    chosen: dict[str, float] = {}

    def guide(progress: Progress) -> Array:
        baseline = start
        if baseline is None:
            weight, seed = settings.corpus_weight, settings.seed
            baseline = train_baseline(
                words, length_prior=True, corpus_weight=weight, seed=seed, progress=progress
            )
        paper = CategorySettings(**shared)
        learned = learn_morfessor("cat-map", paper, words, baseline, progress, not settings.refine)
        cuts.extend((baseline > 0, learned.starts > 0))
        chosen.update(learned.chosen)
        return learned.starts

    recipes = REFEREED_POOL if settings.refine else POOL
    if kind == "cat-map" and len(words) > LONG_LIST:
        recipes = QUICK_POOL
    sweeps = sampling.sweeps or sweeps_for(kind, words)
    sampling = replace(sampling, seed=settings.seed)
    pooled = pool_runs(words, sampling, recipes, sweeps, guide, jobs, progress)
    return Ballot(Votes(cuts[0], cuts[1], pooled.runs), pooled.categories, chosen)


def one_plain_run(
    settings: AdaptorSettings, words: WordList, start: Array | None, progress: Progress
) -> Pooled:
    """The paper's set-up, with as many sweeps as a whole pool has."""
    sweeps = settings.sweeps or sweeps_for("adaptor", words) * len(POOL)
    recipes = [Recipe(settings.grammar, "guide")]
    return pool_runs(words, settings, recipes, sweeps, lambda _: start, 1, progress)
