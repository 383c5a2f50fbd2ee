"""The adaptor model: pooled chains, and then a lexicon of the morphs that they agree on."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..adaptor._sampler import LONGEST_WORD
from ..adaptor.lexicon import choose_threshold, estimate_from_votes, gap_weights_for
from ..adaptor.pooling import pooled_votes
from ..categories.function_words import function_words, left_whole
from ..decoding.votes import Votes
from ..errors import MorfcatError
from ..learned import Learned
from ..progress import Progress
from ..settings import AdaptorSettings, CategorySettings, setting_names
from ..text.strings import Array
from ..text.tokens import letters_of_list
from ..text.wordlist import WordList
from .models import learn


def learn_adaptor(
    settings: AdaptorSettings, words: WordList, start: Array | None, jobs: int, progress: Progress
) -> Learned:
    chosen = _most_frequent(words, settings)
    if len(chosen) < len(words):
        progress.note(
            f"Learning from the {len(chosen):,} most frequent words of at most {LONGEST_WORD} "
            f"letters, and parsing the other {len(words) - len(chosen):,}."
        )
    sampled = words.take(chosen)
    start = None if start is None else start[words.strings.positions(chosen)]
    guide = None
    if settings.grammar == "default":
        shared = {name: getattr(settings, name) for name in setting_names("cat-map")}
        guide = learn("cat-map", CategorySettings(**shared), sampled, start, jobs, progress)
    cuts, categories = pooled_votes(
        sampled, settings, guide.starts if guide else start, jobs, progress
    )
    votes = Votes(chosen, cuts, categories, gap_weights_for(sampled, cuts, settings.seed))
    if guide:
        starts = estimate_from_votes(
            sampled, votes, choose_threshold(sampled, votes)
        ).corpus.opened()
        cuts *= left_whole(sampled, np.ones_like(cuts), function_words(sampled, starts)) > 0
    return model_of_votes(settings, words, votes, guide.chosen if guide else {})


def model_of_votes(
    settings: AdaptorSettings, words: WordList, votes: Votes, chosen: Mapping[str, float]
) -> Learned:
    sampled = words.take(votes.words)
    pooled = settings.grammar == "default"
    threshold = settings.cut_threshold or (choose_threshold(sampled, votes) if pooled else 0.5)
    estimate = estimate_from_votes(sampled, votes, threshold)
    chosen = {**chosen, "cut_threshold": float(threshold)}
    starts, letters = estimate.corpus.opened(), letters_of_list(words)
    all_starts = words.strings.whole()
    all_starts[words.strings.positions(votes.words)] = starts
    learned = Learned(
        "adaptor", settings, words, all_starts, estimate.lexicon(), letters, chosen, votes
    )
    if len(sampled) < len(words):
        parsed = learned.segmenter().decoder.starts(words.strings, words.cuttable(words.strings))
        parsed[words.strings.positions(votes.words)] = starts
        return replace(learned, starts=parsed)
    return learned


def _most_frequent(words: WordList, settings: AdaptorSettings) -> Array:
    """Ties are broken at random: the list's own order would favour the start of the alphabet."""
    fitting = np.flatnonzero(words.strings.lengths <= LONGEST_WORD)
    if not len(fitting):
        raise MorfcatError(
            f"the adaptor model needs words of at most {LONGEST_WORD} letters, "
            "and the input has none. Use --model cat-map."
        )
    shuffled = np.random.default_rng(settings.seed).permutation(fitting)
    ranked = shuffled[np.argsort(-words.counts[shuffled], kind="stable")]
    return np.sort(ranked[: settings.max_words])
