"""Gathers the models' votes on where to cut the words."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ...errors import MorfcatError
from ...progress import SILENT, Progress
from ...settings import AdaptorSettings, CategorySettings, RefinableSettings, setting_names
from ..adaptor._sampler import LONGEST_WORD
from ..adaptor.pooling import Pooled, Workers, pool_runs
from ..adaptor.recipes import POOL, QUICK_POOL, REFEREED_POOL, Recipe
from ..learned import Learned
from ..referee.vote_evidence import Votes
from .models import Start, baseline_cuts, learn_morfessor

# By the kind of model: the fewest sweeps, the most, and how many words they may add up to.
SWEEPS = {"cat-map": (3, 24, 160_000), "adaptor": (24, 160, 960_000)}
LONG_LIST = 20_000
"""On more words, the default model makes fewer runs: they are most of its time."""
MOST_POOLS, POOLED_WORDS, FEWEST_SWEEPS = 10, 24_000, 6
"""On a short list, chance decides much of a run, and further sweeps do not undo it. So the whole
pool of voters is run many times, briefly. The pools' words add up to so many."""
WORDS_FOR_A_POOL = 100
"""A toy list is not worth many pools."""


class Sample(NamedTuple):
    """The training words that are voted on."""

    indices: Array
    words: WordList
    starts: Array | None
    """Their cuts by the model to go on from."""


class Ballot(NamedTuple):
    votes: Votes
    categories: Array
    """For each unit, the category of its morph in the soundest run."""
    chosen: dict[str, float]
    """The thresholds that Categories-MAP chose."""


def sweeps_for(kind: str, words: WordList) -> int:
    """A shorter list gets more sweeps, in the same time."""
    fewest, most, work = SWEEPS[kind]
    return min(most, max(fewest, round(work / len(words))))


def pools_for(words: WordList) -> int:
    return max(1, min(MOST_POOLS, len(words) // WORDS_FOR_A_POOL, round(POOLED_WORDS / len(words))))


def sample_of(
    words: WordList, settings: RefinableSettings, start: Start | None, progress: Progress
) -> Sample:
    fits = words.strings.lengths <= LONGEST_WORD
    if not fits.any():
        raise MorfcatError(
            f"the adaptor model needs words of at most {LONGEST_WORD} letters, "
            "and the input has none. Use --model cat-map."
        )
    most = getattr(settings, "max_words", AdaptorSettings.max_words)
    known = np.sort(words.commonest(most, settings.seed, fits))
    if len(known) < len(words):
        progress.note(
            f"Learning from the {len(known):,} most frequent words of at most {LONGEST_WORD} "
            f"letters, and parsing the other {len(words) - len(known):,}."
        )
    starts = start.starts[words.strings.positions(known)] if start else None
    return Sample(known, words.take(known), starts)


def gather_votes(
    kind: str, settings: RefinableSettings, sample: Sample, jobs: int, progress: Progress
) -> Ballot:
    """Of Baseline-Length, Categories-MAP, and the default grammar's runs."""
    sweeps, pools = getattr(settings, "sweeps", None), pools_for(sample.words)
    if sweeps or pools == 1 or not settings.refine:
        sweeps = sweeps or sweeps_for(kind, sample.words)
        return _one_pool(kind, settings, sweeps, sample, jobs, progress)
    sweeps, ballots = max(FEWEST_SWEEPS, sweeps_for(kind, sample.words) // pools), []
    progress.stage("Sampling", pools)
    for seed in np.random.SeedSequence(settings.seed).generate_state(pools).tolist():
        ballots.append(_one_pool(kind, replace(settings, seed=seed), sweeps, sample, jobs, SILENT))
        progress.step()
    voters = zip(*(ballot.votes for ballot in ballots), strict=True)
    baseline, cat_map, runs = (np.array(own, np.float32).mean(axis=0) for own in voters)
    return ballots[0]._replace(votes=Votes(baseline, cat_map, list(runs)))


def _one_pool(
    kind: str,
    settings: RefinableSettings,
    sweeps: int,
    sample: Sample,
    jobs: int,
    progress: Progress,
) -> Ballot:
    words = sample.words
    sampling = settings if isinstance(settings, AdaptorSettings) else AdaptorSettings()
    sampling = replace(sampling, seed=settings.seed, sweeps=sweeps)
    recipes = REFEREED_POOL if settings.refine else POOL
    if kind == "cat-map" and len(words) > LONG_LIST:
        recipes = QUICK_POOL
    with Workers(jobs) as workers:
        # Some runs start from Categories-MAP's cuts. The others need not wait for them.
        morfessor = workers.submit(_morfessor_votes, settings, sample, workers.stopper)
        pooled = pool_runs(
            words, sampling, recipes, lambda: morfessor.result()[1].starts, workers, progress
        )
        baseline, cat_map = morfessor.result()
    votes = Votes(baseline > 0, cat_map.starts > 0, pooled.runs)
    return Ballot(votes, pooled.categories, dict(cat_map.chosen))


def _morfessor_votes(
    settings: RefinableSettings, sample: Sample, progress: Progress
) -> tuple[Array, Learned]:
    """The cuts of Baseline-Length, and the Categories-MAP model that is built on them."""
    paper = CategorySettings(**{name: getattr(settings, name) for name in setting_names("cat-ml")})
    words, baseline = sample.words, sample.starts
    if baseline is None:
        baseline = baseline_cuts("cat-map", paper, words, None, progress)
    start = Start(baseline, paper.corpus_weight)
    return baseline, learn_morfessor("cat-map", paper, words, start, progress, not settings.refine)


def one_plain_run(settings: AdaptorSettings, sample: Sample, progress: Progress) -> Pooled:
    """The paper's set-up, with as many sweeps as a whole pool has."""
    sweeps = settings.sweeps or sweeps_for("adaptor", sample.words) * len(POOL)
    settings, recipes = replace(settings, sweeps=sweeps), [Recipe(settings.grammar, "guide")]
    with Workers(1) as workers:
        return pool_runs(sample.words, settings, recipes, lambda: sample.starts, workers, progress)
