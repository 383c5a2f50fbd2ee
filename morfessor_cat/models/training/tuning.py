"""Moves a model's granularity towards a development set, or towards a number of morphs."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...core.lexicon.listing import output_starts
from ...progress import Progress
from ...settings import RefinableSettings
from ..learned import Learned
from .finishing import with_settings
from .models import Start, learn_morfessor
from .plan import Plan

Retrain = Callable[[dict[str, Any]], Learned]
"""Gives the model with some settings changed."""
Score = Callable[[Learned], float]
"""Gives a model's BPR F on the development set."""

CLOSE_ENOUGH = 0.1
"""A number of morphs that is further from its target than this share of it is a miss."""
_FACTORS = (0.35, 0.5, 0.7, 0.85, 1.2, 1.5, 2.0, 3.0)
_CUT_THRESHOLDS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85]
_BISECTIONS = 12


def tune_search(
    learned: Learned, plan: Plan, start: Start | None, is_annotated: bool, progress: Progress
) -> Learned:
    """Tune the settings of a paper's search, unless the model will have a threshold to tune."""
    is_refinable = isinstance(plan.settings, RefinableSettings)
    if is_refinable and (is_annotated or learned.cutter.takes_threshold):
        return learned

    def searched_again(changes: dict[str, Any]) -> Learned:
        settings = replace(learned.settings, **changes)
        return learn_morfessor(plan.kind, settings, learned.words, start)

    tuned = _tuned(learned, plan, searched_again, progress)
    if is_annotated and plan.num_morph_types:
        progress.warn("That number of morph types is from before -A, which moves the cuts.")
    return tuned


def tune_threshold(learned: Learned, plan: Plan, progress: Progress) -> Learned:
    """It needs no new search, and so it is tuned under the annotations' cuts."""
    if not _cuts_at_threshold(learned):
        return learned

    def cut_again(changes: dict[str, Any]) -> Learned:
        return with_settings(learned, replace(plan.settings, **changes))

    return _tuned(learned, plan, cut_again, progress)


def _tuned(learned: Learned, plan: Plan, retrain: Retrain, progress: Progress) -> Learned:
    if plan.development:
        return tuned_by(plan.development, learned, retrain, progress)
    if plan.num_morph_types:
        return sized_to(plan.num_morph_types, learned, retrain, progress)
    return learned


def tuned_by(score: Score, learned: Learned, retrain: Retrain, progress: Progress) -> Learned:
    """Try each setting in turn at several values, and keep what raises the score."""
    trials = {"corpus_weight": [round(learned.settings.corpus_weight * f, 3) for f in _FACTORS]}
    if _cuts_at_threshold(learned):
        trials = {"cut_threshold": _CUT_THRESHOLDS}
    elif threshold := learned.chosen.get("perplexity_threshold"):
        trials["perplexity_threshold"] = [round(threshold * f, 1) for f in (0.25, 0.5, 2, 4)]
    progress.stage("Tuning", sum(map(len, trials.values())))
    first = best = score(learned)
    changes: dict[str, Any] = {}
    for name, values in trials.items():
        for value in values:
            model = retrain(changes | {name: value})
            if (reached := score(model)) > best:
                learned, best, changes = model, reached, changes | {name: value}
            progress.step()
    found = ", ".join(f"{name} {value:g}" for name, value in changes.items()) or "no change"
    progress.note(f"Tuned on the development set: {found}. BPR F {first:.1%} -> {best:.1%}.")
    return learned


def sized_to(target: int, learned: Learned, retrain: Retrain, progress: Progress) -> Learned:
    """Bisect the setting that makes morphs longer, and so more, to within 1% if it can."""
    name, low, high = "corpus_weight", 0.01, 100.0
    if _cuts_at_threshold(learned):
        name, low, high = "cut_threshold", 0.001, 0.999
    progress.stage("Sizing")
    best = morph_types(learned)
    for _ in range(_BISECTIONS):
        if abs(best - target) <= 0.01 * target:
            break
        value = (low + high) / 2 if name == "cut_threshold" else math.sqrt(low * high)
        model = retrain({name: float(f"{value:.4g}")})
        size = morph_types(model)
        low, high = (value, high) if size < target else (low, value)
        if abs(size - target) < abs(best - target):
            learned, best = model, size
        progress.step()
    message = f"Aimed for {target} morph types and reached {best}."
    if abs(best - target) <= CLOSE_ENOUGH * target:
        progress.note(message)
    else:
        progress.warn(f"{message} This model cannot come closer: {_obstacle(target, learned)}.")
    return learned


def morph_types(learned: Learned) -> int:
    """The distinct morphs that segmenting the training words gives."""
    starts = output_starts(learned.segmenter(), learned.words, learned.starts, learned.annotated)
    return len(learned.words.strings.cut(starts).distinct()[0])


def _cuts_at_threshold(learned: Learned) -> bool:
    """Refined and adaptor models do, and a new threshold needs no new search."""
    return learned.cutter.takes_threshold and isinstance(learned.settings, RefinableSettings)


def _obstacle(target: int, learned: Learned) -> str:
    words = learned.words
    if target > len(words):
        return f"there are only {len(words)} words"
    if target < len(words.alphabet.units):
        return f"the words have {len(words.alphabet.units)} different letters"
    setting = "cut thresholds" if _cuts_at_threshold(learned) else "corpus weights"
    advice = "; try --model baseline" * (learned.kind != "baseline")
    return f"none of the {setting} tried gave that many{advice}"
