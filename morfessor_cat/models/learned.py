"""A trained model, as data: a lexicon, a cutter, and perhaps a chain layer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from ..core.decoding.alternatives import Cuts
from ..core.decoding.cutter import Cutter
from ..core.decoding.decoder import Decoder
from ..core.decoding.lexicon import Lexicon
from ..core.decoding.long_runs import RunSegmenter, RunSpeller
from ..core.decoding.segmenter import Segmenter
from ..core.decoding.speller import Speller
from ..core.native.strings import Array
from ..core.text.wordlist import WordList
from ..errors import MorfcatError
from ..settings import Settings

if TYPE_CHECKING:
    from .chains.layer import ChainLayer
    from .stemming.stemmer import Stemmer
    from .stemming.table import StemTable

NO_CHAINS = "this model has no chain layer. Add one with: morfcat-train -l MODEL --chains"


@dataclass(frozen=True, eq=False)
class Learned:
    kind: str
    settings: Settings
    words: WordList
    starts: Array
    """The tagged segmentation of the words that training ended with."""
    lexicon: Lexicon
    letters: str
    """The symbols that count as letters in running text."""
    chosen: Mapping[str, float] = field(default_factory=dict)
    """The values that were chosen from the data for settings left open."""
    cutter: Cutter = field(default_factory=Cutter)
    annotated: Mapping[str, Cuts] = field(default_factory=dict)
    """The folded words that come out as they were given."""
    chains: ChainLayer | None = None
    source: str = ""
    """The origin and licence of a ready-made word list."""
    nests_by_derivation: bool = True
    """Models of format version 1 bracket only what their lexicon's entries do."""
    stems: StemTable | None = None
    """The stem keys, which training learns. Other programs' files and old ones hold none."""
    typed: tuple[tuple[tuple[str, int], ...], ...] = ()
    """The folded morphs of words, and single ones, with the categories that the user gave."""

    @cached_property
    def stem_table(self) -> StemTable:
        """A model from a file without stem keys gets them at first need."""
        if self.stems:
            return self.stems
        from .stemming.learning import learn_stems

        return learn_stems(self.words)._replace(clitics=())  # which such a model never had

    def stemmer(
        self, protect: Iterable[str] = (), keys: Mapping[str, str] | None = None
    ) -> Stemmer:
        from .stemming.stemmer import Stemmer

        return Stemmer(self.stem_table, self.words, self.settings.forcesplit, protect, keys)

    @cached_property
    def family_table(self) -> StemTable:
        """The chain layer's. One of format 1 or 2 has none, and gets it at first need."""
        if self.chains is None:
            raise MorfcatError(NO_CHAINS)
        if self.chains.families:
            return self.chains.families
        from .chains.families import learn_families
        from .chains.scorer import ChainScorer

        scorer = ChainScorer(self.chains, self.words, self.segmenter(), self.stemmer().stemWord)
        return learn_families(self.words, self.stem_table, scorer)

    def family_finder(self) -> Callable[[str], str]:
        """Takes a word to its stem key, and that to its family's key."""
        from .stemming.stemmer import Stemmer

        loosen = Stemmer(self.family_table, self.words, self.settings.forcesplit).stemWord
        stem = self.stemmer().stemWord
        return lambda word: loosen(stem(word))

    def segmenter(self) -> Segmenter:
        settings, is_closed = self.settings, self.cutter.is_closed
        reading = self.words, settings.forcesplit, settings.nosplit_re, self.annotated, is_closed
        decoder = Decoder(self.lexicon, self.cutter, self.words, self.starts)
        as_given = {} if is_closed else self.annotated
        if self.words.spelling.unspaced:
            return RunSegmenter(RunSpeller(*reading), decoder, as_given)
        return Segmenter(Speller(*reading), decoder, as_given)
