"""Categories-MAP (section 4.3): split, join and resegment, under the whole objective."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass

import numpy as np

from ...core.decoding.hierarchy import BOUNDARY, PRE, STM, SUF, Hierarchy, without_non_morphemes
from ...core.decoding.lexicon import SMALLEST_PROBABILITY
from ...core.native.strings import Array, Strings, offsets_of
from ...progress import SILENT, Progress
from ..baseline.search import end_marker_costs
from ._search import Search
from .corpus import Corpus
from .function_words import function_words as find_function_words
from .function_words import left_whole
from .hmm import Estimate, costs_of
from .usage import Sigmoids


@dataclass(frozen=True)
class Parameters:
    """What stays fixed during a pass, as costs."""

    unit_costs: Array
    length_costs: Array
    category_costs: Array
    transitions: Array
    pair_costs: Array
    """Of equation 10b without its emissions, by the tags of the two parts."""
    sigmoids: dict[str, float]
    corpus_weight: float


def train_cat_map(
    start: Corpus,
    sigmoids: Sigmoids,
    corpus_weight: float = 1.0,
    progress: Progress = SILENT,
    function_words: bool = True,
) -> Estimate:
    """Refine the segmentation `start`. `function_words` keeps the commonest short words whole."""
    schedule = (split, flatten, *(join, split) * 2, resegment, resegment, join, split, resegment)
    progress.stage("Categories-MAP", len(schedule))
    estimate = Estimate.from_usage(start, sigmoids).retagged(3)
    for step in schedule:
        corpus = step(estimate, parameters_of(estimate, sigmoids, corpus_weight))
        estimate = Estimate.from_usage(corpus, sigmoids, estimate.transitions).retagged()
        progress.step()
    return _with_function_words(estimate, sigmoids) if function_words else estimate


def _with_function_words(estimate: Estimate, sigmoids: Sigmoids) -> Estimate:
    """Give each a flat entry, as frequent as under log dampening."""
    corpus, words = estimate.corpus, estimate.corpus.words
    whole = find_function_words(words, without_non_morphemes(corpus.opened(), words.strings))
    if not len(whole):
        return estimate
    morphs, numbers = corpus.morphs.followed_by(words.strings.take(whole)).distinct()
    hierarchy, old = Hierarchy.flat(morphs), corpus.hierarchy
    hierarchy.parts[: len(old)], hierarchy.part_tags[: len(old)] = old.parts, old.part_tags
    hierarchy.parts[numbers[len(old) :]] = -1
    starts = left_whole(words, corpus.starts(), whole)
    corpus = Corpus.of(words, hierarchy, starts, morphs.find(words.strings.cut(starts)))
    estimate = Estimate.from_usage(corpus, sigmoids, estimate.transitions)
    entries = corpus.ids[corpus.offsets[whole]]
    estimate.frequencies[entries] += np.rint(np.log2(words.counts[whole]))
    return estimate


def split(estimate: Estimate, parameters: Parameters) -> Corpus:
    """Give each morph, shortest first, its cheapest form. The corpus stays as it is."""
    corpus, search = estimate.corpus, search_from(estimate, parameters)
    order = np.argsort(corpus.morphs.lengths, kind="stable").astype(np.int32)
    search.split(order, corpus.words.cuttable(corpus.morphs))
    return result_of(search, corpus)


def join(estimate: Estimate, parameters: Parameters) -> Corpus:
    """Make one morph of two neighbours wherever that pays, the most frequent pairs first."""
    search = search_from(estimate, parameters)
    search.join(*pair_groups(estimate.corpus))
    return result_of(search, estimate.corpus)


def flatten(estimate: Estimate, parameters: Parameters) -> Corpus:
    """Undo the Baseline's frequent lumps, so that joining starts from the finest morphs."""
    return Corpus.flat(estimate.corpus.words, estimate.corpus.opened())


def resegment(estimate: Estimate, parameters: Parameters) -> Corpus:
    return estimate.resegmented()


def pair_groups(corpus: Corpus) -> tuple[Array, Array]:
    """The left tokens of all pairs, grouped by morphs, tags and context; and the offsets."""
    before, after = corpus.tags_before(), corpus.tags_after()
    lefts = np.flatnonzero(after != BOUNDARY)
    at_front = (before[lefts] == BOUNDARY) | (before[lefts] == PRE)
    at_back = (after[lefts + 1] == BOUNDARY) | (after[lefts + 1] == SUF)
    tagged = corpus.ids * 4 + corpus.tags
    keys = np.stack([tagged[lefts], tagged[lefts + 1] * 4 + at_front * 2 + at_back], axis=1)
    _, groups = Strings(keys.astype(np.int32).ravel(), np.arange(0, keys.size + 1, 2)).distinct()
    sizes = np.bincount(groups)
    by_group = Strings(lefts[np.argsort(groups, kind="stable")].astype(np.int32), offsets_of(sizes))
    ordered = by_group.take(np.argsort(-np.bincount(groups, corpus.weights[lefts]), kind="stable"))
    return ordered.units, ordered.offsets


def substructure_probability(hierarchy: Hierarchy) -> float:
    """P(sub) of equation 10: the share of entries with parts.

    A lexicon that no pass has given parts yet says nothing about it, and gets even odds.
    """
    structured = int(hierarchy.structured.sum())
    return structured / len(hierarchy) if structured else 0.5


def parameters_of(estimate: Estimate, sigmoids: Sigmoids, corpus_weight: float) -> Parameters:
    words, hierarchy = estimate.corpus.words, estimate.corpus.hierarchy
    first_parts = np.bincount(hierarchy.part_tags[hierarchy.structured, 0], minlength=4) + 1.0
    pair_costs = costs_of(first_parts)[:, None] + estimate.transitions[:4, :4]
    # These pairs could show a forbidden transition when their parent is opened.
    pair_costs[[PRE, SUF, SUF, STM], [SUF, PRE, STM, PRE]] = np.inf
    flat = hierarchy.morphs.lengths[~hierarchy.structured]
    length_costs = end_marker_costs(len(flat), flat.sum(), words.strings.lengths.max())
    category_weights = (estimate.probabilities * estimate.frequencies[:, None]).sum(axis=0)
    substructure = substructure_probability(hierarchy)
    return Parameters(
        unit_costs=-np.log(words.unit_probabilities),
        length_costs=length_costs - math.log(1 - substructure),
        category_costs=costs_of(np.maximum(category_weights, 1)),
        transitions=estimate.transitions,
        pair_costs=pair_costs - math.log(substructure),
        sigmoids=asdict(sigmoids),
        corpus_weight=corpus_weight,
    )


def search_from(estimate: Estimate, parameters: Parameters) -> Search:
    corpus = estimate.corpus
    probabilities = np.maximum(estimate.probabilities, SMALLEST_PROBABILITY)
    tag_costs = -np.log(probabilities) - parameters.category_costs
    return Search(
        corpus.words, corpus, corpus.hierarchy, estimate.perplexities, tag_costs, parameters
    )


def result_of(search: Search, before: Corpus) -> Corpus:
    units, lengths, parts, part_tags, _, _ = search.lexicon()
    ids, tags = search.corpus()
    kept = ids >= 0
    hierarchy = Hierarchy(Strings(units, offsets_of(lengths)), parts, part_tags)
    offsets = offsets_of(kept)[before.offsets]
    return Corpus(before.words, *hierarchy.pruned(ids[kept]), tags[kept], offsets)
