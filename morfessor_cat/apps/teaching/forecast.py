"""How good a taught model is on ordinary words, and what more answers would add.

The words that it asks about are those that it doubts most, so they are no guide to that.
"""

from __future__ import annotations

from statistics import mean
from typing import NamedTuple

from ...model import Model

FEWEST_ANSWERS = 30
"""Before these, a model's confidence says little about the user's way of cutting."""
MORE_ANSWERS = 50
_COMMONEST, _SAMPLED = 10_000, 400
_OVERCONFIDENCE = 0.03
_DECAY = 0.25
"""Errors fall as this power of the number of answers. Both are fitted on field linguists' gold."""


class Forecast(NamedTuple):
    right: float
    """The share of the list's other words that are cut wholly right."""
    gain: float
    """What `MORE_ANSWERS` would add to it."""


def forecast(model: Model) -> Forecast | None:
    """From the probabilities that the model gives its own cuts, which answers have calibrated."""
    annotated = model._learned.annotated
    words = model._learned.words.spellings[:_COMMONEST]
    sample = [word for word in words[:: 1 + len(words) // _SAMPLED] if word not in annotated]
    if not sample:
        return None
    right = max(0.0, mean(model.nbest(word, 1)[0][1] for word in sample) - _OVERCONFIDENCE)
    errors_left = (len(annotated) / (len(annotated) + MORE_ANSWERS)) ** _DECAY
    return Forecast(right, (1 - right) * (1 - errors_left))
