"""Adds the chain layer to a model."""

from __future__ import annotations

from dataclasses import replace

from ...progress import Progress
from ..learned import Learned
from .plan import Plan


def add_chains(learned: Learned, plan: Plan, progress: Progress) -> Learned:
    """If the plan asks for the layer, or if the start model's own no longer fits."""
    start, preset, given = plan.start, plan.chains, plan.vectors
    if not preset and start and start.chains and (given or not learned.chains):
        preset = start.chains.preset
    if not preset:
        return learned
    from ..chains.training import train_chains
    from ..chains.vectors import Vectors

    # Vectors are the given ones, or else those of the start model, or else built from the text.
    words = learned.words
    if not given and start and start.chains and start.chains.vectors:
        given = start.chains.vectors.by_word(start.words)
    vectors = Vectors.for_words(words, given) if given else None
    if not vectors and plan.text is not None:
        vectors = plan.text.vectors(words, learned.letters, progress)
    layer = train_chains(
        preset, words, learned.starts, learned.segmenter(), vectors, learned.settings.seed, progress
    )
    progress.stage("Families")
    families = replace(learned, chains=layer).family_table
    return replace(learned, chains=replace(layer, families=families))
