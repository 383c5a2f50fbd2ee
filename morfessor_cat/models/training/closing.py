"""Makes a model write every word in a closed set of units, as --vocab-size asks.

The manual's units are pieces here, since in the code a unit is a letter.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.decoding.closed import OUTSIDE_COST, ClosedCutter
from ...core.decoding.hierarchy import NON, STM
from ...core.decoding.lexicon import Lexicon
from ...core.lexicon.listing import output_starts
from ...core.native.strings import Array, Strings, offsets_of
from ...core.text.wordlist import WordList
from ...errors import SettingError
from ...progress import Progress
from ..adaptor.pooling import categories_along
from ..categories.corpus import Corpus
from ..categories.hmm import Estimate
from ..categories.usage import Sigmoids
from ..learned import Learned
from ..vocabulary.closed import spell_morphs
from .plan import Plan

_FAVOUR_COMMON = 1.3
"""This power, and the square of the certainty, were chosen by morph F on Finnish gold."""
_TOKEN_WEIGHT = 0.05
"""Of all the tokens, against all the types. It is enough to keep the commonest words' morphs."""
_FIRST_STAND_IN = 0x10000
"""A letter with its marks may be several characters, so one from here on stands in for each."""


def check_closable(plan: Plan, words: WordList, progress: Progress) -> None:
    """Before the long work."""
    size, letters = plan.settings.vocab_size, len(words.alphabet.units)
    if size and size < letters:
        raise SettingError(
            f"--vocab-size is {size}, but each of the words' {letters:,} letters needs a place. "
            f"Ask for {letters:,} or more."
        )
    if size and not plan.settings.keep_case and any(w != w.lower() for w in plan.counts):
        progress.warn(
            "The units are in small letters, but output keeps its capitals. "
            "Lower-case the text that you segment, or train with --keep-case."
        )


def close_lexicon(learned: Learned, progress: Progress) -> Learned:
    """Each cut stays, and a morph that gets no place in the set is spelled in shorter ones."""
    size, words = learned.settings.vocab_size, learned.words
    if not size or learned.cutter.is_closed:
        return learned
    before = output_starts(learned.segmenter(), words, learned.starts, learned.annotated)
    is_cut = _cuts_of_pieces(learned, before, size, progress)
    starts = (is_cut * (1 + categories_along(before))).astype(np.uint8)
    lexicon = _lexicon(words, starts)
    is_split = np.logical_or.reduceat(is_cut != (before > 0), words.strings.offsets[:-1])
    progress.note(
        f"The set has {len(lexicon):,} units. {1 - is_split.mean():.1%} of the word types and "
        f"{1 - np.average(is_split, weights=words.counts):.1%} of the tokens needed no further cut."
    )
    return replace(
        learned,
        starts=starts,
        lexicon=lexicon,
        cutter=ClosedCutter(np.arange(len(words))),
        chains=None,
        nests_by_derivation=False,  # The lexicon that is shown must be the set, and no more.
    )


def _cuts_of_pieces(learned: Learned, starts: Array, size: int, progress: Progress) -> Array:
    """Along the letters: whether a piece begins there."""
    words = learned.words
    morphs, ids = words.strings.cut(starts).distinct()
    uses = np.add.reduceat(starts > 0, words.strings.offsets[:-1], dtype=int)
    # The places go first to the morphs that the model is sure of in many words.
    weights = np.bincount(ids, _certainties(learned, starts > 0) ** 2 + 0.01) ** _FAVOUR_COMMON
    weights += _TOKEN_WEIGHT * np.bincount(ids, np.repeat(words.counts / words.counts.mean(), uses))
    text = (morphs.units + _FIRST_STAND_IN).astype("<u4").tobytes().decode("utf-32-le")
    texts = [text[a:b] for a, b in zip(morphs.offsets[:-1], morphs.offsets[1:], strict=True)]
    spelled = spell_morphs(dict(zip(texts, weights.tolist(), strict=True)), size, progress)
    lengths = np.array([len(piece) for morph in texts for piece in spelled[morph]])
    return Strings(morphs.units, offsets_of(lengths)).whole()[morphs.positions(ids)] > 0


def _certainties(learned: Learned, is_cut: Array) -> Array:
    """For each morph token, the probability of its two ends and of no cut between them."""
    words, cutter, firsts = learned.words, learned.cutter, np.flatnonzero(is_cut)
    if not (cutter.gives_probabilities and len(cutter.known)):
        return np.ones(len(firsts))
    shares = np.full(len(is_cut), np.nan)
    shares[words.strings.positions(cutter.known)] = cutter.known_probabilities(words)
    agreement = np.where(is_cut, shares, 1 - shares)
    ends = np.where(words.strings.whole(), 1, agreement)[np.roll(firsts, -1)]
    known = np.multiply.reduceat(agreement, firsts) * ends
    return np.nan_to_num(known, nan=np.nanmean(known))  # The rarest words have no probabilities.


def _lexicon(words: WordList, starts: Array) -> Lexicon:
    """Of the pieces, and of every letter. A path leaves it only for a letter that it lacks."""
    count = len(words.alphabet.units)
    letters = Strings(np.arange(count, dtype=np.int32), np.arange(count + 1))
    listed = replace(
        words,
        strings=words.strings.followed_by(letters),
        counts=np.append(words.counts, np.ones(count, np.int64)),
    )
    corpus = Corpus.flat(listed, np.append(starts, np.full(count, 1 + STM, np.uint8)))
    by_usage = Estimate.from_usage(corpus, Sigmoids.choose(corpus))
    lexicon = by_usage.following_tags(np.where(np.arange(4) == NON, 0, 1 / 3)).lexicon()
    # Non-morphemes would merge into morphs outside the set.
    transitions = lexicon.transitions.copy()
    transitions[:, NON] = np.maximum(transitions[:, NON], OUTSIDE_COST**2)
    # Two new letters cost more as one morph than as two.
    lengths = np.arange(len(lexicon.new_costs))[:, None]
    new_costs = lexicon.new_costs + OUTSIDE_COST * np.maximum(2 * lengths - 1, 0)
    return replace(lexicon, transitions=transitions, new_costs=new_costs)
