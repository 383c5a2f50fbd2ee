"""From the user's words and cuts to what the models learn from."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain, pairwise

import numpy as np

from ...core.decoding.alternatives import Cuts
from ...core.decoding.hierarchy import NON
from ...core.lexicon.tagged import Tagged
from ...core.native.strings import Array, Strings
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.runs import unspaced_scripts
from ...core.text.spelling import Spelling, has_dotless_i
from ...core.text.units import marks_a_cut
from ...core.text.variants import with_variants
from ...core.text.wordlist import MAX_COUNT, WordList, forced_pieces
from ...errors import MorfcatError
from ...progress import Progress
from ...settings import Settings
from ..categories import _tagging
from ..categories.corpus import Corpus
from ..categories.hmm import ALLOWED
from ..learned import Learned
from .runs import divided_runs


def spelling_for(counts: Mapping[str, int], settings: Settings, start: Learned | None) -> Spelling:
    """How a model of these words will read. One that is trained further keeps its way."""
    spelling = replace(
        start.words.spelling if start else Spelling(dotless_i=has_dotless_i(counts)),
        keep_case=settings.keep_case,
        whole_clusters=settings.whole_clusters,
        letters=settings.letters,
    )
    spelling = replace(spelling, unspaced=spelling.unspaced or unspaced_scripts(counts))
    return spelling if start else with_variants(spelling, counts)


def folded_counts(
    counts: Mapping[str, int], spelling: Spelling, settings: Settings
) -> dict[str, int]:
    """Spellings of one word add up, and rare words go."""
    folded: dict[str, int] = {}
    for word, count in zip(spelling.fold_all(list(counts)), counts.values(), strict=True):
        folded[word] = folded.get(word, 0) + count
    pieces = divided_runs(folded, spelling)
    return {word: count for word, count in pieces.items() if count >= settings.min_count}


def word_list(folded: Mapping[str, int], spelling: Spelling, settings: Settings) -> WordList:
    """Each side of a forced split is a word of its own, and so is the separator."""
    counts = {word: count for word, count in folded.items() if len(word) <= MAX_WORD_LENGTH}
    divided = {word for separator in settings.forcesplit for word in counts if separator in word}
    for word, count in [(word, counts.pop(word)) for word in divided]:
        for piece in forced_pieces(word, settings.forcesplit):
            counts[piece] = counts.get(piece, 0) + count
    if not counts:
        cause = f" that occur {settings.min_count} times or more" * (settings.min_count > 1)
        raise MorfcatError(
            f"the input holds no words{cause}. Give running text or a list of words, "
            f"each of at most {MAX_WORD_LENGTH} characters."
        )
    if sum(counts.values()) > (MAX_COUNT if settings.dampening == "none" else 2**62):
        raise MorfcatError("the counts add up to more than can be kept. Scale them down.")
    return WordList.from_counts(counts, settings.dampening, settings.nosplit_re, spelling)


def with_written_cuts(words: WordList, spellings: Collection[str]) -> WordList:
    """Persian's non-joiner and Mongolian's suffix space mark a cut, in every spelling of a word."""
    spelling = words.spelling
    marked = [word for mark in spelling.cut_marks for word in spellings if mark in word]
    if not marked:
        return words
    found = words.strings.find(words.alphabet.pack(map(spelling.fold, marked)))
    written = np.zeros(len(words.strings.units), np.uint8)
    for word, index in zip(marked, found.tolist(), strict=True):
        for at, unit in enumerate(spelling.units(word)[:-1] if index >= 0 else (), 1):
            written[words.strings.offsets[index] + at] |= marks_a_cut(unit)
    return replace(words, written_cuts=written & words.cuttable(words.strings))


def cuts_of(morphs: Sequence[str], spelling: Spelling) -> Cuts:
    """In units. A cut inside a unit is dropped."""
    ends = set(accumulate(map(len, morphs[:-1])))
    gaps = spelling.gaps("".join(morphs))
    return tuple(number for number, gap in enumerate(gaps, 1) if gap in ends)


def report_lost_cuts(
    analyses: Iterable[Sequence[str]], spelling: Spelling, source: str, progress: Progress
) -> None:
    """Count the cuts that `cuts_of` drops in a message."""
    losses = [(len(morphs) - 1 - len(cuts_of(morphs, spelling)), morphs) for morphs in analyses]
    if lost := sum(count for count, _ in losses):
        example = next(morphs for count, morphs in losses if count)
        unit = "a grapheme cluster" if spelling.whole_clusters else "a letter with its marks"
        progress.warn(
            f"Left out {lost:,} cut(s) of {source} that would divide {unit}, "
            f"as in {' + '.join(example)}."
        )


def annotations_of(learned: Learned | None) -> dict[str, Sequence[Sequence[str]]]:
    """A model's annotated words as morphs, which hold under another spelling too."""
    annotations: dict[str, Sequence[Sequence[str]]] = {}
    if learned:
        for word, cuts in learned.annotated.items():
            units = learned.words.spelling.units(word)
            annotations[word] = [["".join(units[a:b]) for a, b in pairwise((0, *cuts, None))]]
    return annotations


def annotated_cuts(
    annotations: Mapping[str, Sequence[Sequence[str]]], spelling: Spelling
) -> dict[str, Cuts]:
    """Of several analyses, the first counts."""
    cuts: dict[str, Cuts] = {}
    for word, alternatives in annotations.items():
        cuts.setdefault(spelling.fold(word), cuts_of(alternatives[0], spelling))
    return cuts


def with_given_tags(corpus: Corpus, typed: Sequence[Tagged]) -> Corpus:
    """A typed word gets its categories, and a typed morph one of its own wherever it can."""
    if not typed:
        return corpus
    texts = corpus.words.alphabet.unpack(corpus.morphs)
    given: dict[str, set[int]] = {}
    for morph, tag in chain.from_iterable(typed):
        given.setdefault(morph, set()).add(tag)
    is_barred = np.array([[x in given and tag not in given[x] for tag in range(4)] for x in texts])
    costs = 10.0 * is_barred[corpus.ids] + (np.arange(4) != corpus.tags[:, None])
    of_word = {tuple(x for x, _ in own): [tag for _, tag in own] for own in reversed(typed)}
    morphs = [texts[number] for number in corpus.ids.tolist()]
    for first, end in pairwise(corpus.offsets.tolist()):
        if tags := of_word.get(tuple(morphs[first:end])):
            costs[range(first, end), tags] -= 100
    costs[:, NON] = np.inf
    tokens = np.arange(len(morphs), dtype=corpus.ids.dtype)
    transitions = np.where(ALLOWED, 0, np.inf)
    return replace(corpus, tags=_tagging.best_tags(tokens, corpus.offsets, costs, transitions))


def starts_by(learned: Learned, words: WordList) -> Array:
    """A model's `starts` for other words: as in its training where it had them, else decoded."""
    renumbered = np.array(learned.words.alphabet.ids(words.alphabet.units), np.int32)
    strings = Strings(renumbered[words.strings.units], words.strings.offsets)
    starts = learned.segmenter().decoder.starts(strings, words.cuttable(words.strings))
    found = learned.words.strings.find(strings)
    known = np.flatnonzero(found >= 0)
    starts[strings.positions(known)] = learned.starts[learned.words.strings.positions(found[known])]
    return np.where(words.cuttable(words.strings), starts, 0).astype(np.uint8)
