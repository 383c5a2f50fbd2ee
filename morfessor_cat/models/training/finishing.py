"""From a cutter's cuts to a finished model: the morphs' categories, and the lexicon."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.decoding.alternatives import Cuts
from ...core.decoding.cutter import Cutter
from ...core.decoding.hierarchy import NON, PRE, SUF, Hierarchy
from ...core.lexicon.tagged import Tagged
from ...core.native.strings import Array, Strings, offsets_of, spans
from ...core.text.tokens import letters_of_list
from ...core.text.wordlist import WordList
from ...errors import SettingError
from ...settings import Settings, require_number
from ..adaptor.pooling import categories_along
from ..categories.corpus import Corpus
from ..categories.hmm import Estimate
from ..categories.placing import tags_by_place
from ..categories.usage import Sigmoids
from ..learned import Learned
from .options import NO_PROBABILITIES
from .words import with_given_tags

FEWEST_USES = 3
"""Of a run of affixes that gets an entry of its own, as in the grammar's Prefix and Suffix."""
LONGEST_RUN = 5


class Draft(NamedTuple):
    """A model that has no cutter and no lexicon yet."""

    kind: str
    settings: Settings
    words: WordList
    chosen: Mapping[str, float]


def finished(model: Draft | Learned, cutter: Cutter, categories: Array) -> Learned:
    """The model with this cutter, and with the lexicon that follows from its cuts.

    `categories` holds a vote for each unit of the known words. A chain layer would no longer fit.
    """
    words, known = model.words, model.words.take(cutter.known)
    cuts = cutter.known_cuts(words)
    if isinstance(model, Learned):
        _impose(model.annotated, known, cuts)
    typed = model.typed if isinstance(model, Learned) else ()
    estimate = estimate_from_cuts(known, cuts, categories, typed)
    starts = words.strings.whole()
    starts[words.strings.positions(cutter.known)] = estimate.corpus.opened()
    lexicon, chosen = estimate.lexicon(), {**model.chosen, **cutter.chosen}
    if isinstance(model, Draft):
        model = Learned(model.kind, model.settings, words, starts, lexicon, letters_of_list(words))
    model = replace(
        model, starts=starts, lexicon=lexicon, chosen=chosen, cutter=cutter, chains=None
    )
    if len(known) < len(words):  # The other training words are cut as unseen ones are.
        starts = model.segmenter().decoder.starts(words.strings, words.cuttable(words.strings))
    return replace(model, starts=starts)


def with_cutter(learned: Learned, cutter: Cutter) -> Learned:
    """The model finished again. Its morphs keep their categories where they can."""
    if cutter.keeps_lexicon:
        return replace(learned, cutter=cutter, chains=None)
    categories = cutter.of_known(learned.words, categories_along(learned.starts))
    return finished(learned, cutter, categories)


def with_cut_threshold(learned: Learned, threshold: float | None) -> Learned:
    """A model with cut probabilities, cutting more or less readily. It needs no new search."""
    if threshold is not None:
        require_number("cut_threshold", threshold, 0, 1)
    if not learned.cutter.takes_threshold:
        raise SettingError(NO_PROBABILITIES)
    return with_cutter(learned, learned.cutter.with_threshold(threshold))


def with_settings(learned: Learned, settings: Settings) -> Learned:
    """With settings that differ at most in the cut threshold."""
    threshold, cutter = getattr(settings, "cut_threshold", None), learned.cutter
    is_asked = threshold or settings != learned.settings
    if is_asked and cutter.gives_probabilities and threshold != cutter.threshold:
        learned = with_cut_threshold(learned, threshold)
    return learned if settings == learned.settings else replace(learned, settings=settings)


def _impose(annotated: Mapping[str, Cuts], words: WordList, cuts: Array) -> None:
    """Overwrite the cuts of those of the words that are annotated."""
    indices = words.strings.find(words.alphabet.pack(annotated))
    for index, own in zip(indices.tolist(), annotated.values(), strict=True):
        if index >= 0:
            first, end = words.strings.offsets[index : index + 2]
            cuts[first:end] = False
            cuts[[first + cut for cut in (0, *own) if first + cut < end]] = True


def estimate_from_cuts(
    words: WordList, starts: Array, categories: Array, typed: Sequence[Tagged] = ()
) -> Estimate:
    """`categories` holds a vote for the category of each unit, or NON where there is none."""
    corpus = Corpus.flat(words, starts > 0)
    sigmoids = Sigmoids.choose(corpus)
    corpus = with_given_tags(replace(corpus, tags=tags_by_place(corpus, categories)), typed)
    for _ in range(LONGEST_RUN - 1):
        corpus = _with_runs_joined(corpus)
    by_usage = Estimate.from_usage(corpus, sigmoids)
    prior = np.where(np.arange(4) == NON, 0, by_usage.probabilities + 1e-6)
    return by_usage.following_tags(prior)


def _with_runs_joined(corpus: Corpus) -> Corpus:
    """Join the first two morphs of each run of affixes, where that pair is common."""
    tags, ids, hierarchy = corpus.tags, corpus.ids, corpus.hierarchy
    is_affix = (tags == PRE) | (tags == SUF)
    lefts = np.flatnonzero(
        is_affix & (corpus.tags_before() != tags) & (corpus.tags_after() == tags)
    )
    keys = (ids[lefts].astype(np.int64) * len(hierarchy) + ids[lefts + 1]) * 4 + tags[lefts]
    _, firsts, pair_at, uses = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    pairs = np.argsort(-uses, kind="stable")[: np.sum(uses >= FEWEST_USES)]
    examples, positions = lefts[firsts[pairs]], offsets_of(corpus.morphs.lengths[ids])
    lengths = positions[examples + 2] - positions[examples]
    joined = Strings(
        corpus.words.strings.units[spans(positions[examples], lengths)], offsets_of(lengths)
    )
    morphs, numbers = corpus.morphs.followed_by(joined).distinct()
    # A string has one entry, so only the commonest pair that spells a new string gets it.
    entries, winners = np.unique(numbers[len(hierarchy) :], return_index=True)
    entries, winners = entries[entries >= len(hierarchy)], winners[entries >= len(hierarchy)]
    chosen = examples[winners]
    hierarchy = Hierarchy(
        morphs,
        np.concatenate([hierarchy.parts, np.stack([ids[chosen], ids[chosen + 1]], axis=1)]),
        np.concatenate([hierarchy.part_tags, np.stack([tags[chosen], tags[chosen]], axis=1)]),
    )
    entry_of_pair = np.full(len(uses), -1)
    entry_of_pair[pairs[winners]] = entries
    is_joined = entry_of_pair[pair_at] >= 0
    ids, kept = ids.copy(), np.ones(len(ids), bool)
    ids[lefts[is_joined]], kept[lefts[is_joined] + 1] = entry_of_pair[pair_at][is_joined], False
    return Corpus(corpus.words, hierarchy, ids[kept], tags[kept], offsets_of(kept)[corpus.offsets])
