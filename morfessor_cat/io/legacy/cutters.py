"""The cutters that only formats 1 and 2 made. A model that is saved again still holds its own."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ...core.decoding._cutter import CutterKernel, KnownWords
from ...core.decoding._gaps import UNANIMOUS
from ...core.decoding.alternatives import Cuts
from ...core.decoding.cutter import Cutter, Piece, chosen_first, read_threshold
from ...core.decoding.gaps import GapCutter, cuts_around
from ...core.decoding.lattice import Lattice
from ...core.decoding.lexicon import Lexicon
from ...core.native.strings import Array, offsets_of
from ...core.native.tables import Header, Tables, require
from ...core.text.spelling import code_points
from ...core.text.wordlist import WordList
from ._cutters import KeyTable, RefinedGapKernel, Tagger, TaggerKernel, edge_keys, threshold_for


def read_cutter(header: Header, tables: Tables, words: WordList) -> Cutter:
    kind = RefinedGapCutter if header["gaps"]["is_refined"] else GapCutter
    under = kind.read(header, tables, words.strings)
    return TaggerCutter.read(header, tables, words, under) if "corrections" in header else under


class _ByExpectedScore(Cutter):
    """With no threshold, each word gets the cuts with the best expected precision plus recall."""

    @property
    def chosen(self) -> dict[str, float]:
        return {}

    def with_threshold(self, threshold: float | None) -> Self:
        return replace(self, threshold=threshold)

    def alternatives(
        self, kernel: CutterKernel, lexicon: Lexicon, piece: Piece, count: int
    ) -> dict[Cuts, float]:
        shares = kernel.shares_of(*piece)
        found = cuts_around(shares, self.threshold or threshold_for(shares), piece, count)
        return chosen_first(kernel, piece, found)

    def known_cuts(self, words: WordList) -> Array:
        kernel, known = self.kernel(self.known_words(words), None), self.known_strings(words)
        return kernel.starts(known.units, known.offsets, words.cuttable(known)) > 0


class RefinedGapCutter(_ByExpectedScore, GapCutter):
    """Format 2's referee judged each gap by itself."""

    @property
    def is_refereed(self) -> bool:
        return True

    def kernel(self, known: KnownWords, lexicon: Lexicon | None) -> RefinedGapKernel:
        return RefinedGapKernel(known, lexicon, self)


@dataclass(frozen=True, eq=False, kw_only=True)
class TaggerCutter(_ByExpectedScore):
    """Annotated words taught a tagger, which corrects the shares of the cutter under it."""

    under: GapCutter
    words: WordList
    keys: Array
    """Of the tagger's features."""
    weights: Array
    shares: Array = field(default_factory=lambda: np.zeros(0, np.uint8))
    """The last word on the known words, if it is not the tagger's."""

    @property
    def gives_probabilities(self) -> bool:
        return True

    @property
    def takes_threshold(self) -> bool:
        return True

    @property
    def is_refereed(self) -> bool:
        return self.under.is_refereed

    @property
    def keeps_lexicon(self) -> bool:
        """Over a model that is not refined, the tagger reads the lexicon's cuts and tags."""
        return not self.is_refereed

    def kernel(self, known: KnownWords, lexicon: Lexicon | None) -> TaggerKernel:
        heads, tails = (_edge_table(self.words, from_end) for from_end in (False, True))
        units = [*self.words.alphabet.units, "\ufffd"]
        tagger = Tagger(KeyTable(self.keys, self.weights), heads, tails, units)
        return TaggerKernel(self.under.kernel(known, lexicon), tagger, lexicon, self)

    def follows_lexicon(self, kernel: CutterKernel, piece: Piece) -> bool:
        return False

    def known_probabilities(self, words: WordList) -> Array:
        return self.under.known_probabilities(words)

    def untaught_lattice(
        self, words: WordList, starts: Array, lexicon: Lexicon, indices: Array
    ) -> Lattice:
        return self.under.untaught_lattice(words, starts, lexicon, indices)

    def write(self) -> tuple[Header, dict[str, Array]]:
        header, arrays = self.under.write()
        arrays["corrections.keys"] = self.keys.view(np.int64)
        arrays |= {"corrections.weights": self.weights, "corrections.shares": self.shares}
        return header | {"corrections": {"threshold": self.threshold}}, arrays

    @classmethod
    def read(cls, header: Header, tables: Tables, words: WordList, under: GapCutter) -> Self:
        keys = tables.get("corrections.keys", np.int64, None, -np.inf, np.inf).view(np.uint64)
        weights = tables.get("corrections.weights", np.float32, keys.shape, -1e4, 1e4)
        KeyTable(keys, weights)  # refuses keys that no table could hold
        shares = tables.get("corrections.shares", np.uint8, None, 0, UNANIMOUS)
        require(len(shares) in (0, len(under.shares)), "corrected shares")
        known, threshold = under.known, read_threshold(header["corrections"])
        return cls(
            known, threshold, under=under, words=words, keys=keys, weights=weights, shares=shares
        )


def _edge_table(words: WordList, from_end: bool) -> KeyTable:
    """For each beginning or ending: log(1 + how many words have it), negated if it is a word."""
    offsets = offsets_of(np.fromiter(map(len, words.spellings), np.int64, len(words)))
    keys = edge_keys(code_points("".join(words.spellings)), offsets, from_end)
    whole = keys[offsets[:-1] if from_end else offsets[1:] - 1]
    keys = np.append(keys, np.zeros(len(words), np.uint64))  # every word begins with ""
    keys, counts = np.unique(keys, return_counts=True)
    sizes = np.log1p(counts).astype(np.float32)
    sizes[np.searchsorted(keys, np.sort(whole))] *= -1
    return KeyTable(keys, sizes)
