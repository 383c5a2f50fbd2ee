"""Moves a model's granularity towards a development set, or towards a size of lexicon."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..evaluation.boundaries import bpr
from ..evaluation.scores import Analyses
from ..learned import Learned
from ..progress import Progress

Retrain = Callable[[dict[str, Any]], Learned]
"""Gives the model with some settings changed."""

_FACTORS = (0.35, 0.5, 0.7, 0.85, 1.2, 1.5, 2.0, 3.0)


def tuned_on(gold: Analyses, learned: Learned, retrain: Retrain, progress: Progress) -> Learned:
    """Try each setting in turn at several values, and keep what raises BPR."""

    def score(model: Learned) -> float:
        segment = model.segmenter().segment
        return bpr(gold, {word: [segment(word)] for word in gold}).f

    trials = {"corpus_weight": [round(learned.settings.corpus_weight * f, 3) for f in _FACTORS]}
    if learned.kind == "adaptor":
        trials = {"cut_threshold": [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85]}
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
    """Bisect the setting that makes the lexicon grow, to within 1% if it can get there."""
    name, low, high = "corpus_weight", 0.01, 1000.0
    if learned.kind == "adaptor":
        name, low, high = "cut_threshold", 0.01, 0.99
    progress.stage("Sizing")
    for _ in range(12):
        if abs(len(learned.lexicon) - target) <= 0.01 * target:
            break
        value = float(f"{math.sqrt(low * high):.4g}")
        model = retrain({name: value})
        low, high = (value, high) if len(model.lexicon) < target else (low, value)
        learned = min(learned, model, key=lambda m: abs(len(m.lexicon) - target))
        progress.step()
    progress.note(f"Aimed for {target} morph types and reached {len(learned.lexicon)}.")
    return learned
