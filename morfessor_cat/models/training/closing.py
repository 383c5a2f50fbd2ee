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
from ...settings import Settings
from ..adaptor.pooling import categories_along
from ..categories.corpus import Corpus
from ..categories.hmm import Estimate
from ..categories.usage import Sigmoids
from ..learned import Learned
from ..vocabulary.closed import spell_morphs

_TOKEN_WEIGHT = 0.05
"""Of all the tokens, against all the types. It is enough to keep the commonest words' morphs."""
_FIRST_STAND_IN = 0x10000
"""A letter with its marks may be several characters, so one from here on stands in for each."""


def check_size(settings: Settings, words: WordList) -> None:
    """Before the long work."""
    letters = len(words.alphabet.units)
    if settings.vocab_size and settings.vocab_size < letters:
        raise SettingError(
            f"--vocab-size is {settings.vocab_size}, but each of the words' {letters:,} letters "
            f"needs a place. Ask for {letters:,} or more."
        )


def close_lexicon(learned: Learned, progress: Progress) -> Learned:
    """Each cut stays, and a morph that gets no place in the set is spelled in shorter ones."""
    size, words = learned.settings.vocab_size, learned.words
    if not size or learned.is_closed:
        return learned
    before = output_starts(learned.segmenter(), words, learned.starts, learned.annotated)
    is_cut = _cuts_of_pieces(words, before, size, progress)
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


def _cuts_of_pieces(words: WordList, starts: Array, size: int, progress: Progress) -> Array:
    """Along the letters: whether a piece begins there."""
    morphs, ids = words.strings.cut(starts).distinct()
    uses = np.add.reduceat(starts > 0, words.strings.offsets[:-1], dtype=int)
    by_word = 1 + _TOKEN_WEIGHT * words.counts / words.counts.mean()
    weights = np.bincount(ids, np.repeat(by_word, uses))
    text = (morphs.units + _FIRST_STAND_IN).astype("<u4").tobytes().decode("utf-32-le")
    texts = [text[a:b] for a, b in zip(morphs.offsets[:-1], morphs.offsets[1:], strict=True)]
    spelled = spell_morphs(dict(zip(texts, weights.tolist(), strict=True)), size, progress)
    lengths = np.array([len(piece) for morph in texts for piece in spelled[morph]])
    return Strings(morphs.units, offsets_of(lengths)).whole()[morphs.positions(ids)] > 0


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
