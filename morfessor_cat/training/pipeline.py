"""The order of work: the base model, its tuning, annotated words, and the chain layer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ..baseline.search import train_baseline
from ..decoding.morphs import MorphScorer
from ..errors import SettingError
from ..learned import Learned
from ..native.strings import Array
from ..progress import SILENT, Progress
from ..settings import (
    CategorySettings,
    RefinableSettings,
    Settings,
    require_number,
)
from ..text.wordlist import WordList
from .adaptor import adaptor_cut_again
from .kinds import learn
from .options import NO_PROBABILITIES
from .refining import cut_again
from .tuning import Retrain, Score, sized_to, tuned_by
from .words import (
    annotated_cuts,
    annotations_of,
    folded_counts,
    report_lost_cuts,
    spelling_for,
    starts_by,
    with_written_cuts,
    word_list,
)

if TYPE_CHECKING:
    from ..chains.vectors import TextSample


@dataclass(frozen=True)
class Plan:
    kind: str
    settings: Settings
    counts: Mapping[str, int] = field(default_factory=dict)
    start: Learned | None = None
    annotations: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    development: Score | None = None
    num_morph_types: int | None = None
    jobs: int = 1


def train_model(plan: Plan, progress: Progress = SILENT) -> Learned:
    """Everything but the chain layer."""
    start = plan.start
    is_kept = start and not plan.counts and _same_but_threshold(start, plan)
    learned, retrain = _kept(start, plan) if start and is_kept else _trained(plan, progress)
    spelling = learned.words.spelling
    firsts = (analyses[0] for analyses in plan.annotations.values())
    report_lost_cuts(firsts, spelling, "the annotations", progress)
    annotated = annotated_cuts(annotations_of(start), spelling)
    annotated |= annotated_cuts(plan.annotations, spelling)

    def annotate(learned: Learned) -> Learned:
        if not annotated or (is_kept and learned.annotated and not plan.annotations):
            return learned
        from .supervision import with_annotations

        progress.stage("Annotated words")
        return _with_settings(with_annotations(learned, annotated), learned.settings)

    # A threshold is tuned under the annotations' cuts. Other settings need a new search first.
    if isinstance(plan.settings, RefinableSettings) and (annotated or learned.gaps):
        base = annotate(learned)
        learned = _tuned(
            base, plan, lambda new: _with_settings(base, replace(plan.settings, **new)), progress
        )
    else:
        learned = _tuned(learned, plan, retrain, progress)
        if annotated and plan.num_morph_types:
            progress.warn("That number of morph types is from before -A, which moves the cuts.")
        learned = annotate(learned)
    return replace(learned, source=start.source) if start else learned


def with_cut_threshold(learned: Learned, threshold: float | None) -> Learned:
    """A model with cut probabilities, cutting more or less readily. It needs no new search."""
    if threshold is not None:
        require_number("cut_threshold", threshold, 0, 1)
    gaps = learned.gaps
    if not (gaps and (len(gaps.weights) or gaps.corrections)):
        raise SettingError(NO_PROBABILITIES)
    if isinstance(gaps, MorphScorer) or gaps.is_refined:
        return cut_again(learned, gaps.with_threshold(threshold))
    if gaps.corrections:
        return replace(learned, gaps=gaps.with_threshold(threshold), chains=None)
    return adaptor_cut_again(learned, gaps, threshold)


def _with_settings(learned: Learned, settings: Settings) -> Learned:
    """With settings that differ at most in the cut threshold."""
    threshold, gaps = getattr(settings, "cut_threshold", None), learned.gaps
    is_new = settings != learned.settings or (threshold and gaps and gaps.corrections)
    if is_new and gaps and threshold != gaps.final_threshold:
        learned = with_cut_threshold(learned, threshold)
    return learned if settings == learned.settings else replace(learned, settings=settings)


def _same_but_threshold(start: Learned, plan: Plan) -> bool:
    old, new = (asdict(s) | {"cut_threshold": None} for s in (start.settings, plan.settings))
    return (start.kind, old) == (plan.kind, new)


def _kept(start: Learned, plan: Plan) -> tuple[Learned, Retrain]:
    def retrain(changes: dict[str, Any]) -> Learned:
        settings, weight = replace(plan.settings, **changes), start.settings.corpus_weight
        return learn(plan.kind, settings, start.words, start.starts, weight, plan.jobs)

    return _with_settings(start, plan.settings), retrain


def _trained(plan: Plan, progress: Progress) -> tuple[Learned, Retrain]:
    words, start, settings = words_of(plan), plan.start, plan.settings
    starts = starts_by(start, words) if start else None
    weight = start.settings.corpus_weight if start else None
    # The later models take these cuts for their Baseline's, which the referee's are far from.
    is_refined = getattr(settings, "refine", False) or (
        start and getattr(start.settings, "refine", False)
    )
    if start and (plan.counts or is_refined) and isinstance(settings, CategorySettings):
        weight, seed = settings.corpus_weight, settings.seed
        starts = train_baseline(
            words,
            length_prior=True,
            corpus_weight=weight,
            seed=seed,
            start=starts,
            progress=progress,
        )

    def retrain(changes: dict[str, Any]) -> Learned:
        return learn(plan.kind, replace(settings, **changes), words, starts, weight, plan.jobs)

    return learn(plan.kind, settings, words, starts, weight, plan.jobs, progress), retrain


def _tuned(learned: Learned, plan: Plan, retrain: Retrain, progress: Progress) -> Learned:
    if plan.development:
        return tuned_by(plan.development, learned, retrain, progress)
    if plan.num_morph_types:
        return sized_to(plan.num_morph_types, learned, retrain, progress)
    return learned


def add_chains(
    learned: Learned,
    preset: str,
    given: Mapping[str, Array] | None = None,
    text: TextSample | None = None,
    start: Learned | None = None,
    progress: Progress = SILENT,
) -> Learned:
    """Vectors are the given ones, or else those of the start model, or else built from the text."""
    from ..chains.training import train_chains
    from ..chains.vectors import TextSample, Vectors

    words, settings = learned.words, learned.settings
    if not given and start and start.chains and start.chains.vectors:
        given = start.chains.vectors.by_word(start.words)
    vectors = Vectors.for_words(words, given) if given else None
    vectors = vectors or (text or TextSample()).vectors(words, learned.letters, progress)
    layer = train_chains(
        preset, words, learned.starts, learned.segmenter(), vectors, settings.seed, progress
    )
    progress.stage("Families")
    learned = replace(learned, chains=layer, stems=learned.stem_table)
    return replace(learned, chains=replace(layer, families=learned.family_table))


def words_of(plan: Plan) -> WordList:
    start, settings = plan.start, plan.settings
    if start and settings.keep_case and not start.settings.keep_case:
        raise SettingError("the model to start from has lost its capitals; drop --keep-case.")
    counts = dict(plan.counts)
    if start:
        for word, count in zip(start.words.spellings, start.words.counts.tolist(), strict=True):
            counts[word] = counts.get(word, 0) + count
    spelling = spelling_for(counts, settings, start)
    folded = folded_counts(counts, spelling, settings)
    annotated = map(spelling.fold, [*annotations_of(start), *plan.annotations])
    # The tagger learns how far to trust the model on words that the model was trained on.
    words = word_list(dict.fromkeys(annotated, 1) | folded, spelling, settings)
    return with_written_cuts(words, plan.counts)
