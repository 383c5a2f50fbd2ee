"""One stem, one cut: `Zimmer` is cut, or left whole, alike in `Wohnzimmer` and on its own.

A *stem* here is a listed word that stands between the edge of a longer word, its *holder*, and a
cut. It must be at least as common as its holder, or stray fragments would rule real words.
"""

from __future__ import annotations

import numpy as np

from ...core.decoding.lattice import Candidates, Lattice
from ...core.decoding.morphs import SHORTEST_STEM, MorphCutter
from ...core.native.strings import Array, spans
from ...core.text.wordlist import WordList
from ..paradigms.stretches import Stretches

LEAST_SHARE = 0.1
"""The probability of a cut at its edge, from which a holder has a say in a stem."""
ANNOTATED_SAY = 20
"""That of an annotated holder, beside 1 for the stem itself."""


def with_settled_stems(
    words: WordList, lattice: Lattice, annotated: Array | None = None
) -> Lattice:
    """Each stem is decided by all its holders, and they then follow it, the shortest first.

    The words with the indices `annotated` stay as they are.
    """
    is_free = np.ones(len(words), bool)
    if annotated is not None:
        is_free[annotated] = False
    as_common = np.searchsorted(-words.counts, -words.counts, side="right").astype(np.int32)
    morphs = Candidates(words.strings, lattice.places)
    shifts = _shifts(words, lattice, as_common, is_free) * np.repeat(is_free, words.strings.lengths)
    lattice = morphs.lattice(lattice.nats + shifts[morphs.starts])
    order = np.argsort(words.strings.lengths, kind="stable").astype(np.int32)
    cutter = MorphCutter.unfitted(np.arange(len(words)), lattice)
    kernel = cutter.kernel(cutter.known_words(words), None)
    return Lattice(*kernel.settle(order[is_free[order]], as_common))


def _shifts(words: WordList, lattice: Lattice, as_common: Array, is_free: Array) -> Array:
    """Along the units: how far stems and their holders move the log odds of each cut."""
    strings = words.strings
    shares = lattice.weighed(strings).cut_probabilities
    edges = np.flatnonzero((shares > LEAST_SHARE) & (strings.whole() == 0))
    holders = np.searchsorted(strings.offsets, edges, side="right") - 1
    starts = np.append(strings.offsets[holders], edges)
    ends = np.append(edges, strings.offsets[holders + 1])
    stems, holders = Stretches(strings).numbered((starts, ends))[0], np.tile(holders, 2)
    found = np.flatnonzero((stems < as_common[holders]) & (ends - starts >= SHORTEST_STEM))
    stems, holders, lengths = stems[found], holders[found], (ends - starts)[found]
    # Readers meet a common word mostly on its own, so a far rarer holder has less say.
    at_edge = np.tile(shares[edges], 2)[found]
    says = at_edge * (words.counts[holders] / words.counts[stems]) ** 0.5
    says = np.repeat(np.where(is_free[holders], says, ANNOTATED_SAY), lengths)
    odds = np.log((shares + 0.02) / (1.02 - shares))
    alone, inside = strings.positions(stems), spans(starts[found], lengths)
    pulls = np.bincount(alone, says * (odds[inside] - odds[alone]), len(odds))
    shifts = pulls / (1 + np.bincount(alone, says, len(odds)))
    # A word that surely begins with an annotated stem takes the user's cuts, whatever it had.
    is_given = np.repeat(~is_free[stems] & (found < len(edges)) & (at_edge > 0.5), lengths)
    shifts[inside[is_given]] = (odds[alone] - odds[inside])[is_given]
    return shifts
