"""From the models' votes on a word list to the scores of its words' candidate morphs."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ...core.decoding.lattice import Lattice
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ...progress import SILENT, Progress
from . import network
from .evidence import ListEvidence
from .vote_evidence import Votes

MOST_THREADS = 2
"""More would cost memory, and gain little."""
WORDS_AT_ONCE = 500
WRITTEN_CUT = 30
"""What a morph loses for running over a cut that the input itself writes."""


def judge(words: WordList, votes: Votes, jobs: int = 1, progress: Progress = SILENT) -> Lattice:
    progress.stage("Referee")
    jobs, referee = min(jobs, MOST_THREADS), network.shipped_network()
    names = referee.cut_names.tolist(), referee.morph_names.tolist()
    evidence = ListEvidence(words, votes, jobs)

    def scores_from(first: int) -> Array:
        batch = np.arange(first, min(first + WORDS_AT_ONCE, len(words)))
        return referee.scores(evidence.rows(batch, *names))

    with ThreadPoolExecutor(jobs) as pool:
        scores = np.concatenate(list(pool.map(scores_from, range(0, len(words), WORDS_AT_ONCE))))
    morphs = evidence.candidates
    if words.written_cuts is not None:
        written = np.cumsum(words.written_cuts, dtype=np.int64)
        scores[written[morphs.ends - 1] > written[morphs.starts]] -= WRITTEN_CUT
    return morphs.lattice(scores)
