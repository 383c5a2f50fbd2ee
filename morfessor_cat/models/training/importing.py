"""Makes a model of segmentations that another program found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.decoding.gaps import UNANIMOUS, GapCutter
from ...core.decoding.hierarchy import NON, STM
from ...core.native.strings import Array
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.spelling import Spelling, has_dotless_i
from ...core.text.tokens import letters_of_list
from ...core.text.wordlist import WordList
from ...errors import MorfcatError
from ...progress import Progress
from ...settings import CategorySettings, Settings
from ..categories.corpus import Corpus
from ..categories.hmm import Estimate
from ..categories.usage import Sigmoids
from ..learned import Learned
from .models import baseline_of, thresholds_of
from .words import cuts_of, report_lost_cuts


class Segmentation(NamedTuple):
    weight: int
    morphs: Sequence[str]
    tags: Sequence[int] | None = None


def model_of_segmentations(
    rows: Sequence[Segmentation],
    name: str,
    progress: Progress,
    corpus_weight: float = 1.0,
    word_tokens: int | None = None,
) -> Learned:
    """A Baseline, or with tags a Categories-ML model that looks its words up."""
    counts: Counter[str] = Counter()
    chosen: dict[str, Segmentation] = {}
    cased = Spelling(keep_case=True)
    for row in rows:
        word = cased.fold("".join(row.morphs))
        if row.weight and 0 < len(word) <= MAX_WORD_LENGTH:
            counts[word] += row.weight
            chosen.setdefault(word, row)
    if not counts or counts.total() > 2**55:
        raise MorfcatError(f"{name} holds no word with a usable count. Check that it is a model.")
    # The counts were dampened already, and the other program told capitals from small letters.
    dampening = "ones" if max(counts.values()) == 1 else "none"
    keep_case = any(word != Spelling().fold(word) for word in counts)
    spelling = Spelling(keep_case, dotless_i=has_dotless_i(counts))
    report_lost_cuts((row.morphs for row in chosen.values()), spelling, name, progress)
    has_hyphens = any("-" in morph and morph != "-" for row in rows for morph in row.morphs)
    words = WordList.from_counts(counts, dampening, spelling=spelling)
    starts = np.zeros(len(words.strings.units), np.uint8)
    for word, offset in zip(words.spellings, words.strings.offsets.tolist(), strict=False):
        row = chosen[word]
        cuts = (0, *cuts_of(row.morphs, spelling))
        tags = row.tags if row.tags and len(row.tags) == len(cuts) else [STM] * len(cuts)
        for cut, tag in zip(cuts, tags, strict=True):
            starts[offset + cut] = 1 + tag
    common = keep_case, dampening, 1, "" if has_hyphens else "-", None, corpus_weight
    if rows[0].tags:
        return _tagged_model(CategorySettings(*common), words, starts)
    return baseline_of("baseline", Settings(*common), words, starts, word_tokens)


def _tagged_model(settings: CategorySettings, words: WordList, starts: Array) -> Learned:
    corpus = Corpus.flat(words, starts)
    sigmoids = Sigmoids.choose(corpus)
    by_usage = Estimate.from_usage(corpus, sigmoids)
    estimate = by_usage.following_tags(by_usage.probabilities)
    cutter = GapCutter(np.arange(len(words)), shares=(starts > 0) * np.uint8(UNANIMOUS))
    starts = np.where(starts == 1 + NON, 1 + STM, starts).astype(np.uint8)
    letters, chosen = letters_of_list(words), thresholds_of(sigmoids)
    return Learned("cat-ml", settings, words, starts, estimate.lexicon(), letters, chosen, cutter)
