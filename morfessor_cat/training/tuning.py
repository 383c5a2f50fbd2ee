"""Moves a model's granularity towards a development set, or towards a number of morphs."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..learned import Learned
from ..lexicon.listing import output_starts
from ..progress import Progress
from ..settings import RefinableSettings

Retrain = Callable[[dict[str, Any]], Learned]
"""Gives the model with some settings changed."""
Score = Callable[[Learned], float]
"""Gives a model's BPR F on the development set."""

CLOSE_ENOUGH = 0.1
"""A number of morphs that is further from its target than this share of it is a miss."""
_FACTORS = (0.35, 0.5, 0.7, 0.85, 1.2, 1.5, 2.0, 3.0)
_CUT_THRESHOLDS = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85]
_BISECTIONS = 12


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
    has_probabilities = learned.segmenter().decoder.gives_cut_probabilities
    return has_probabilities and isinstance(learned.settings, RefinableSettings)


def _obstacle(target: int, learned: Learned) -> str:
    words = learned.words
    if target > len(words):
        return f"there are only {len(words)} words"
    if target < len(words.alphabet.units):
        return f"the words have {len(words.alphabet.units)} different letters"
    setting = "cut thresholds" if _cuts_at_threshold(learned) else "corpus weights"
    advice = "; try --model baseline" * (learned.kind != "baseline")
    return f"none of the {setting} tried gave that many{advice}"
