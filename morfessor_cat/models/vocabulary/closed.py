"""Spells a model's morphs in a set number of pieces, among which is every letter."""

from __future__ import annotations

from collections.abc import Mapping

from ...progress import Progress
from .fitting import fit_pieces
from .report import Encoder
from .words import CUT, INSIDE, Word


def spell_morphs(
    weights: Mapping[str, float], size: int, progress: Progress
) -> dict[str, list[str]]:
    """Each morph's pieces: as few as can be, by the morphs' weights. `size` must hold the letters.

    No piece spans two morphs, so each of the model's cuts is kept.
    """
    words = [Word(morph, CUT + INSIDE * (len(morph) - 1), n, n) for morph, n in weights.items()]
    # As a word that outweighs all the others together, a letter cannot lose its place.
    total = sum(len(morph) * weight for morph, weight in weights.items())
    words += [Word(letter, CUT, total, share=0) for letter in sorted(set("".join(weights)))]
    scores = fit_pieces(words, size, 0, lambda _: True, progress=progress)
    pieces = Encoder(scores).pieces
    return {morph: [morph] if morph in scores else pieces(morph) for morph in weights}
