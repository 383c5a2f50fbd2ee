"""Scores for roots and families (Luo et al. 2017, sections 4.2 and 4.3)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .scores import Analyses, Scores, share


def root_accuracy(gold: Analyses, predicted: Analyses) -> Scores:
    hits = sum(predicted[word][0] in roots for word, roots in gold.items())
    return Scores(hits / len(gold), hits / len(gold))


def family_scores(gold: Iterable[Sequence[str]], predicted: Iterable[Sequence[str]]) -> Scores:
    """Over the gold standard's words. One that has no predicted family is alone in its own."""
    rights = _family_of_each(gold)
    mades = _family_of_each([word for word in family if word in rights] for family in predicted)
    correct = inserted = deleted = 0.0
    for word, right in rights.items():
        made = mades.get(word, {word})
        common = len(made & right)
        correct += common / len(right)
        inserted += (len(made) - common) / len(right)
        deleted += (len(right) - common) / len(right)
    return Scores(share(correct, correct + inserted), share(correct, correct + deleted))


def _family_of_each(families: Iterable[Sequence[str]]) -> dict[str, set[str]]:
    family_of: dict[str, set[str]] = {}
    for family in map(set, families):
        for word in family:
            family_of[word] = family_of[word] | family if word in family_of else family
    return family_of
