"""Refined models: the referee decides the cuts, and the rest is estimated from them."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from ..adaptor.pooling import categories_along
from ..decoding.lexicon import Lexicon
from ..decoding.morphs import MorphScorer, Scorer
from ..learned import Learned
from ..native.strings import Array
from ..progress import Progress
from ..referee.judging import judge
from ..settings import RefinableSettings
from ..stemming.learning import learn_stems
from ..text.tokens import letters_of_list
from ..text.wordlist import WordList
from .estimating import estimate_from_cuts
from .voting import gather_votes, sampled_words


def learn_refined(
    kind: str,
    settings: RefinableSettings,
    words: WordList,
    start: Array | None,
    jobs: int,
    progress: Progress,
) -> Learned:
    known, sampled, start = sampled_words(words, settings, start, progress)
    ballot = gather_votes(kind, settings, sampled, start, jobs, progress)
    progress.stage("Referee")
    lattice = judge(sampled, ballot.votes, jobs)

    def estimated() -> Learned:
        gaps = MorphScorer.fitted(words, known, lattice, settings.seed)
        gaps = gaps.with_threshold(settings.cut_threshold)
        starts, lexicon = estimate_for(words, gaps, gaps.known_cuts(words), ballot.categories)
        letters = letters_of_list(words)
        learned = Learned(kind, settings, words, starts, lexicon, letters, ballot.chosen, gaps)
        return with_rest_parsed(learned)

    if jobs == 1:
        return estimated()
    # That is work for one core, so another finds the stem keys, which else wait until needed.
    with ThreadPoolExecutor(1) as pool:
        pending, stems = pool.submit(estimated), learn_stems(words)
        return replace(pending.result(), stems=stems)


def cut_again(learned: Learned, gaps: Scorer) -> Learned:
    """A refined model with another scorer, and the lexicon that follows from its cuts."""
    words, known = learned.words, learned.words.take(gaps.known).strings
    cuts = gaps.known_cuts(words)
    given = known.find(words.alphabet.pack(learned.annotated))
    for index, own in zip(given.tolist(), learned.annotated.values(), strict=True):
        if index >= 0:
            first, end = known.offsets[index : index + 2]
            cuts[first:end] = np.isin(np.arange(end - first), (0, *own))
    categories = gaps.of_known(words, categories_along(learned.starts))
    starts, lexicon = estimate_for(words, gaps, cuts, categories)
    return with_rest_parsed(
        replace(learned, starts=starts, lexicon=lexicon, gaps=gaps, chains=None)
    )


def estimate_for(
    words: WordList, gaps: Scorer, cuts: Array, categories: Array
) -> tuple[Array, Lexicon]:
    """The `starts` and the lexicon that the known words' cuts give. Other words are left whole."""
    estimate = estimate_from_cuts(words.take(gaps.known), cuts, categories)
    starts = words.strings.whole()
    starts[words.strings.positions(gaps.known)] = estimate.corpus.opened()
    return starts, estimate.lexicon()


def with_rest_parsed(learned: Learned) -> Learned:
    """The training words that are not looked up get the `starts` that the model gives them."""
    words = learned.words
    if learned.gaps and len(learned.gaps.known) == len(words):
        return learned
    starts = learned.segmenter().decoder.starts(words.strings, words.cuttable(words.strings))
    return replace(learned, starts=starts)
