"""Chooses the pieces that make the words cheapest, and scores them for a Unigram tokenizer.

A word costs its tokens, times how often it occurs, plus a price for each cut that differs from the
model's. So common words stay whole, and the many rare ones are cut at their morphs.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Collection, Iterable, Sequence

import numpy as np

from ...core.native.strings import Array
from ...progress import SILENT, Progress
from ._paths import Paths
from .graph import BYTES, PieceGraph
from .words import Word

DEFAULT_MORPH_WEIGHT = 0.4
"""The price of a cut inside a morph, in tokens of a word of average frequency."""
_FALSE_CUT = 5
"""A cut inside a morph is this many faults. Missing one of the model's cuts is one."""
MOST_CHARACTERS = 5_000_000
"""In the distinct words. Rarer words would cost gigabytes, and hardly change a piece."""
_ROUNDS, _SURPLUS = 3, 1.2
FEWEST_USES_IN_TEXT = 3
"""A piece that a text has less often mostly spells words that will not come again."""
_RARE_LETTER = 1e-6
"""A character with a smaller share of the text must earn its place like any other piece."""
_TOKEN_PENALTY = 5
"""Taken off every score, so that the tokenizer prefers fewer tokens, as fitting assumes."""
_SCORE_STEP = 1 / 32
"""Sums of such steps are exact in 32 bits and in 64, so every library breaks ties alike."""


def fit_pieces(
    words: Iterable[Word],
    size: int,
    morph_weight: float,
    is_allowed: Callable[[str], bool],
    fewest_uses: int = 0,
    progress: Progress = SILENT,
    letters: Collection[str] = (),
) -> dict[str, float]:
    """`size` pieces with their scores, best first; or fewer, if there are no more candidates.

    Pieces with under `fewest_uses` only fill the places that are left over. The `letters` stay.
    """
    progress.stage("Fitting the vocabulary", _ROUNDS + 1)
    commonest = _commonest_words(words, progress)
    search = _Search(commonest, size, morph_weight, is_allowed, fewest_uses, letters)
    search.prune(size)
    progress.step()
    # Pruning alone loses pieces, such as suffixes, that matter only once longer ones have gone.
    for _ in range(_ROUNDS):
        search.grow(int(size * _SURPLUS))
        search.prune(size)
        progress.step()
    return search.scores(size)


def _commonest_words(words: Iterable[Word], progress: Progress) -> list[Word]:
    ranked = sorted(words, key=lambda word: (-word.occurrences * word.scale, word.text))
    count = np.count_nonzero(np.cumsum([len(word.text) for word in ranked]) <= MOST_CHARACTERS)
    if count < len(ranked):
        progress.note(f"Fitting to the commonest {count:,} of {len(ranked):,} distinct words.")
    return ranked[:count]


class _Search:
    """Starts from the letters and all morphs. The letters stay."""

    def __init__(
        self,
        words: Sequence[Word],
        size: int,
        weight: float,
        is_allowed: Callable[[str], bool],
        fewest_uses: int,
        letters: Collection[str],
    ) -> None:
        self._lattice = graph = PieceGraph(words)
        self._is_allowed = lambda piece: piece != BYTES and is_allowed(graph.spell(piece))
        self._shares = shares = np.array([word.share for word in words], np.float64)
        counts = np.array([word.occurrences for word in words], np.float64)
        self._is_rare = (graph.uses(counts) < fewest_uses) & (graph.lengths > 1)
        counts *= [word.scale for word in words]
        counts *= shares.sum() / counts.sum()
        self._frequencies = graph.uses(counts)

        is_letter = (graph.lengths == 1) & (np.arange(graph.size) != BYTES)
        is_common = self._frequencies > _RARE_LETTER * self._frequencies[BYTES]
        self._letters = {p for p in np.flatnonzero(is_letter).tolist() if graph.spell(p) in letters}
        others = [p for p in self._commonest(is_letter & is_common) if p not in self._letters]
        self._letters.update(others[: max(0, (size + 1) // 2 - len(self._letters))])
        morphs = np.unique(graph.pieces[graph.is_morph & ~self._is_rare[graph.pieces]]).tolist()
        self._kept = self._letters | set(filter(self._is_allowed, morphs))
        is_kept = np.zeros(graph.size, bool)
        is_kept[[BYTES, *self._kept]] = True

        faults = (_FALSE_CUT * graph.false_cuts + graph.missed_cuts).astype(np.uint8)
        edges = graph.starts, graph.ends, graph.pieces, graph.tokens, faults
        self._paths = Paths(edges, graph.word_edges, counts, shares * weight / _FALSE_CUT, is_kept)

    def prune(self, size: int) -> None:
        """Drop the pieces that are worth least."""
        while len(self._kept) > size:
            # A piece's worth may fall when others go, so all are weighed again now and then.
            count = min(len(self._kept) - size, (len(self._kept) + 1) // 2)
            pieces = np.array(list(self._kept - self._letters))
            self._toggle(pieces, self._paths.worths(kept=True), count, sign=1)

    def grow(self, size: int) -> None:
        """Add the candidates that are worth most."""
        worths, count = self._paths.worths(kept=False), size - len(self._kept)
        self._toggle(np.flatnonzero((worths > 0) & ~self._is_rare), worths, count, sign=-1)

    def _toggle(self, pieces: Array, worths: Array, count: int, sign: int) -> None:
        """Toggle the first pieces by `sign` times their worth, which each toggle may change."""
        queue = list(zip((sign * worths[pieces]).tolist(), pieces.tolist(), strict=True))
        heapq.heapify(queue)
        while count > 0 and queue:
            piece = heapq.heappop(queue)[1]
            key = sign * self._paths.worth(piece)
            if queue and key > queue[0][0]:
                heapq.heappush(queue, (key, piece))
            elif piece in self._kept or (key < 0 and self._is_allowed(piece)):
                self._paths.toggle(piece)
                self._kept ^= {piece}
                count -= 1

    def scores(self, size: int) -> dict[str, float]:
        """The log of each piece's share of the uses in distinct words."""
        pieces = sorted(self._kept)
        if len(pieces) < size:  # the rest can only serve words that have not been seen
            spare = self._commonest(np.ones(self._lattice.size, bool))
            pieces += [piece for piece in spare if piece not in self._kept][: size - len(pieces)]
        uses = self._lattice.uses(self._shares, self._paths.taken())[pieces] + 0.1
        scores = np.rint((np.log(uses / uses.sum()) - _TOKEN_PENALTY) / _SCORE_STEP) * _SCORE_STEP
        scored = zip(map(self._lattice.spell, pieces), scores.tolist(), strict=True)
        return dict(sorted(scored, key=lambda pair: (-pair[1], pair[0])))

    def _commonest(self, among: Array) -> list[int]:
        pieces = np.flatnonzero(among)
        order = np.argsort(-self._frequencies[pieces], kind="stable")
        return list(filter(self._is_allowed, pieces[order].tolist()))
