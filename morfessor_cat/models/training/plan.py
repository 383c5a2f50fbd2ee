"""What a training is asked to do, and the words and cuts that it starts from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING

from ...core.decoding.alternatives import Cuts
from ...core.native.strings import Array
from ...core.text.spelling import Spelling
from ...core.text.wordlist import WordList
from ...errors import SettingError
from ...progress import Progress
from ...settings import CategorySettings, Settings
from ..learned import Learned
from .models import Start, baseline_cuts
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
    """A model to go on from."""
    annotations: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    labels: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    """A ready-made language's annotations. The user's own win over them."""
    typed: Sequence[Sequence[tuple[str, str]]] = ()
    """The morphs and categories of annotated words; and a dictionary's morphs, one by one."""
    development: Callable[[Learned], float] | None = None
    """Gives a model's BPR F on the development set."""
    num_morph_types: int | None = None
    chains: str | None = None
    """The preset of a chain layer to add."""
    vectors: Mapping[str, Array] | None = None
    text: TextSample | None = None
    """What the chain layer builds its vectors from, if it is given none."""
    jobs: int = 1

    @property
    def kept(self) -> Learned | None:
        """The model to go on from, if neither new words nor new settings call for a new search."""
        start = self.start
        if not start or self.counts or self.labels or start.kind != self.kind:
            return None
        if self.typed and not self._has_typed_words(start.words):
            return None
        if start.cutter.is_closed:  # It has lost the scores that a threshold or a lesson moves.
            is_moved = self.annotations or self.typed or self.development or self.num_morph_types
            return start if start.settings == self.settings and not is_moved else None
        free = {"cut_threshold": None, "vocab_size": None}
        old, new = (asdict(s) | free for s in (start.settings, self.settings))
        return start if old == new else None

    def _has_typed_words(self, words: WordList) -> bool:
        """Only a word of the list can keep its categories. A dictionary's affixes are no words."""
        typed = (own for own in self.typed if own[0][1] == "STM" or own[1:])
        spelled = ("".join(morph for morph, _ in own) for own in typed)
        return {*map(words.spelling.fold, spelled)} <= {*words.spellings}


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
    # Annotated words join the list, to show how far the referee is right on listed words.
    stems = [own[0][0] for own in plan.typed if len(own) == 1 and own[0][1] == "STM"]
    annotated = map(
        spelling.fold, [*plan.labels, *annotations_of(start), *plan.annotations, *stems]
    )
    words = word_list(dict.fromkeys(annotated, 1) | folded, spelling, settings)
    return with_written_cuts(words, plan.counts)


def start_of(plan: Plan, words: WordList, progress: Progress) -> Start | None:
    """The cuts of the words by the model to go on from."""
    model, settings = plan.start, plan.settings
    if not model:
        return None
    if plan.kept:
        return Start(model.starts, model.settings.corpus_weight)
    starts = starts_by(model, words)
    # The later models take these cuts for their Baseline's, which the referee's are far from.
    is_refined = any(getattr(own, "refine", False) for own in (settings, model.settings))
    if (plan.counts or is_refined) and isinstance(settings, CategorySettings):
        starts = baseline_cuts(plan.kind, settings, words, starts, progress)
        return Start(starts, settings.corpus_weight)
    return Start(starts, model.settings.corpus_weight)


def annotated_of(plan: Plan, spelling: Spelling, progress: Progress) -> dict[str, Cuts]:
    """The cuts of the folded annotated words. The user's newest win, and our labels lose."""
    firsts = (analyses[0] for analyses in plan.annotations.values())
    report_lost_cuts(firsts, spelling, "the annotations", progress)
    annotated: dict[str, Cuts] = {}
    for source in (plan.labels, annotations_of(plan.start), plan.annotations):
        annotated |= annotated_cuts(source, spelling)
    return annotated
