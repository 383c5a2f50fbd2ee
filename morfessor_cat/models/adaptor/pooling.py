"""Makes unlike runs of the sampler side by side, and pools their cuts."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.decoding.hierarchy import NON, PRE, STM, SUF
from ...core.native.strings import Array
from ...core.native.threads import result_of
from ...core.text.wordlist import WordList
from ...progress import SILENT, Progress
from ...settings import AdaptorSettings
from .compiling import Spans, literals_of
from .grammar import grammar_for
from .recipes import CAREFUL, Recipe
from .run import Run

CASCADED_AFFIXES = 40

Guide = Callable[[], Array | None]
"""Waits for the tagged segmentation that some runs start from."""


class Pooled(NamedTuple):
    """The arrays lie along the units of the words."""

    runs: list[Array]
    """For each run, the share of its samples in which a morph begins at the unit."""
    categories: Array
    """Of the unit's morph in the first run. NON where the grammar has no categories."""


class _Stopper(Progress):
    """Ends the work of other threads at their next step, as after Ctrl-C."""

    def __init__(self) -> None:
        self.stopped = threading.Event()

    def step(self, amount: int = 1) -> None:
        if self.stopped.is_set():
            raise CancelledError


class Workers(ThreadPoolExecutor):
    """Threads whose work reports to `stopper`, and so ends soon after the block is left."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self.stopper = _Stopper()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        self.stopper.stopped.set()
        super().shutdown(wait, cancel_futures=cancel_futures)


def pool_runs(
    words: WordList,
    settings: AdaptorSettings,
    recipes: Sequence[Recipe],
    guide: Guide,
    workers: Workers,
    progress: Progress,
) -> Pooled:
    """One run for each recipe. The settings must name the number of sweeps."""
    assert settings.sweeps
    sweeps = settings.sweeps
    if settings.cascaded:
        plain = replace(settings, cascaded=False)
        first_run = pool_runs(words, plain, [CAREFUL], lambda: None, workers, progress)
        found = _commonest_affixes(words, first_run)
        prefixes, suffixes = (*settings.prefixes, *found[PRE]), (*settings.suffixes, *found[SUF])
        settings = replace(settings, prefixes=prefixes, suffixes=suffixes)
    progress.stage("Sampling", sweeps * len(recipes))
    grammars = [
        grammar_for(recipe.grammar)
        .seeded(settings.prefixes, settings.suffixes)
        .folded(words.spelling)
        for recipe in recipes
    ]

    def sample(number: int) -> tuple[Array, Array]:
        # A generator for each run, so that the result does not depend on the threads.
        recipe, random = recipes[number], np.random.default_rng([settings.seed, number])

        def run_over(
            words: WordList, spans: Spans, guide: Array | None, progress: Progress
        ) -> tuple[Array, Array]:
            start = recipe.first_starts(words, guide, random)
            weights = recipe.stem_weights(words.letters_per_unit)
            run = Run(grammars[number], words, spans, weights, random, workers.stopper.step)
            run.start(start)
            return run.cut_shares(sweeps, progress.step), run.sampler.starts()

        parts = recipe.parts(len(words), random)
        if len(parts) == 1:
            first = guide() if recipe.is_guided else None
            shares, starts = run_over(words, spans.result(), first, progress)
        else:
            shares, starts = np.zeros(len(cuttable), np.float32), words.strings.whole()
            for part in parts:
                own, at = words.take(part), words.strings.positions(part)
                shares[at], starts[at] = run_over(own, Spans.of(own, literals), None, SILENT)
            progress.step(sweeps)
        return shares * cuttable, starts

    cuttable = words.cuttable(words.strings)
    literals = [text for grammar in grammars for text in literals_of(grammar)]
    spans = workers.submit(Spans.of, words, literals)
    order = sorted(range(len(recipes)), key=lambda number: recipes[number].is_guided)
    futures = {number: workers.submit(sample, number) for number in order}
    results = {number: result_of(future) for number, future in futures.items()}
    runs = [results[number][0] for number in range(len(recipes))]
    return Pooled(runs, categories_along(results[0][1]))


def categories_along(starts: Array) -> Array:
    """For each unit, the category of its morph."""
    positions = np.flatnonzero(starts)
    return np.repeat(np.minimum(starts[positions] - 1, NON), np.diff(positions, append=len(starts)))


def _commonest_affixes(words: WordList, pooled: Pooled) -> dict[int, list[str]]:
    starts = pooled.runs[0] >= 0.5
    morphs = words.alphabet.unpack(words.strings.cut(starts))
    tagged = zip(pooled.categories[starts].tolist(), morphs, strict=True)
    common = Counter(pair for pair in tagged if pair[0] != STM).most_common(CASCADED_AFFIXES)
    return {tag: [morph for (own, morph), _ in common if own == tag] for tag in (PRE, SUF)}
