"""The order of work, from counted words to a whole model."""

from __future__ import annotations

from dataclasses import replace

from ...core.decoding.morphs import MorphCutter
from ...core.native.threads import Meanwhile
from ...core.text.wordlist import WordList
from ...progress import SILENT, Progress
from ...settings import AdaptorSettings, RefinableSettings
from ..adaptor._sampler import LONGEST_WORD
from ..learned import Learned
from ..referee.judging import judge
from ..referee.stems import with_settled_stems
from ..stemming.learning import learn_stems
from .adaptor import learn_adaptor
from .chaining import add_chains
from .closing import check_closable, close_lexicon
from .dictionary import with_morph_types
from .finishing import Draft, finished, with_settings
from .models import Start, learn_morfessor
from .plan import Plan, annotated_of, start_of, words_of
from .supervision import annotate
from .tuning import tune_search, tune_threshold
from .voting import gather_votes, sample_of


def train_model(plan: Plan, progress: Progress = SILENT) -> Learned:
    """Each stage returns a value, and one that the plan does not call for returns its input."""
    kind, settings, kept = plan.kind, plan.settings, plan.kept
    words = kept.words if kept else words_of(plan)
    check_closable(plan, words, progress)
    start = start_of(plan, words, progress)
    stems = Meanwhile(lambda: kept.stem_table if kept else learn_stems(words), plan.jobs)

    if kept:  # A saved model enters the line midway.
        learned = with_settings(kept, settings)
    elif isinstance(settings, RefinableSettings) and _can_refine(settings, words):  # the default
        sample = sample_of(words, settings, start, progress)
        ballot = gather_votes(kind, settings, sample, plan.jobs, progress)
        lattice = judge(sample.words, ballot.votes, plan.jobs, progress)
        stems.begin()
        lattice = with_settled_stems(sample.words, lattice)
        cutter = MorphCutter.fitted(words, sample.indices, lattice, settings.seed)
        cutter = cutter.with_threshold(settings.cut_threshold)
        learned = finished(Draft(kind, settings, words, ballot.chosen), cutter, ballot.categories)
    else:
        stems.begin()
        learned = _paper_model(plan, words, start, progress)

    annotated = annotated_of(plan, words.spelling, progress)
    learned = tune_search(learned, plan, start, bool(annotated), progress)
    learned = annotate(with_morph_types(learned, plan), plan, annotated, progress)
    learned = tune_threshold(learned, plan, progress)
    learned = close_lexicon(learned, progress)
    learned = replace(learned, stems=stems.result(), source=plan.start.source if plan.start else "")
    return add_chains(learned, plan, progress)


def _can_refine(settings: RefinableSettings, words: WordList) -> bool:
    """The referee needs the sampler's votes, and the sampler takes no very long word."""
    return settings.refine and words.strings.lengths.min() <= LONGEST_WORD


def _paper_model(plan: Plan, words: WordList, start: Start | None, progress: Progress) -> Learned:
    """The model as its paper has it, without the referee."""
    settings = plan.settings
    if isinstance(settings, AdaptorSettings):
        return learn_adaptor(settings, words, start, plan.jobs, progress)
    if isinstance(settings, RefinableSettings) and settings.refine:
        progress.warn(f"No word has {LONGEST_WORD} letters or fewer, so the model is not refined.")
        settings = replace(settings, refine=False, cut_threshold=None)
    return learn_morfessor(plan.kind, settings, words, start, progress)
