"""The one interface of every kind of model."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from .core.decoding.hierarchy import CATEGORIES
from .core.lexicon.entries import by_count, entries_of
from .core.text.markers import DEFAULT_MARKER
from .errors import MorfcatError, require_text
from .io.files.output import open_output
from .io.files.sources import Path
from .io.formats import model_file
from .io.stream.rendering import Renderer, Style
from .models.learned import NO_CHAINS, Learned
from .progress import LoggedWithBars
from .settings import RefinableSettings, require_choice, require_integer, require_number
from .values import Analysis, Entry, Morph

if TYPE_CHECKING:
    from .core.decoding._words import WordSplitter
    from .core.decoding.segmenter import Segmenter
    from .core.lexicon.listing import Listing
    from .core.lexicon.nesting import Nester
    from .models.chains.analyzer import Analyzer
    from .models.stemming.stemmer import Stemmer


class Model:
    """A trained model, from `train` or `load`. It is immutable, thread-safe and picklable."""

    _learned: Learned
    _language: str | None
    _segmenter: Segmenter
    _splitter: WordSplitter

    def __init__(self, learned: Learned, language: str | None = None) -> None:
        """`language` names a ready-made model, which gets its chain layer at first need."""
        segmenter = learned.segmenter()
        vars(self).update(_learned=learned, _language=language)
        vars(self).update(_segmenter=segmenter, _splitter=segmenter.splitter)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a model is immutable; train another with start=model")

    def __getstate__(self) -> bytes | tuple[bytes, str]:
        data = model_file.to_bytes(self._learned)
        return (data, self._language) if self._language else data

    def __setstate__(self, state: bytes | tuple[bytes, str]) -> None:
        data, language = state if isinstance(state, tuple) else (state, None)
        Model.__init__(self, model_file.from_bytes(data, "the pickled model"), language)

    def __repr__(self) -> str:
        learned = self._learned
        return f"<Model {self.kind}: {len(learned.words):,} words, {len(learned.lexicon):,} morphs>"

    @property
    def kind(self) -> str:
        """The `model` argument that it was trained with."""
        return self._learned.kind

    @property
    def settings(self) -> Mapping[str, Any]:
        """A copy of every setting, with the values that were chosen from the data filled in."""
        learned = self._learned
        chains = learned.chains.preset if learned.chains else None
        extras = {"chains": chains, "source": learned.source or None}
        return {**asdict(learned.settings), **learned.chosen, **extras}

    def segment(self, word: str) -> list[str]:
        """The morphs of a word, in the user's spelling."""
        # The segmenter would ask the splitter too, but a second Python call costs a fifth more.
        return self._splitter.segment(word) or self._segmenter.segment(word)

    def parse(self, word: str) -> Morph:
        """The tagged tree of a word. Its leaves are the morphs of `segment`."""
        return self._nester.parse(word)

    def stems(self, word: str) -> list[str]:
        """The morphs that are stems."""
        return self._segmenter.stems(self._segmenter.speller.read(word))

    def nbest(self, word: str, n: int) -> list[tuple[list[str], float]]:
        """Up to n segmentations with their probabilities. The first is that of `segment`."""
        require_integer("n", n)
        read = self._segmenter.speller.read(word)
        return [(read.morphs(cuts), share) for cuts, share in self._segmenter.nbest(read, n)]

    def sample(
        self, word: str, seed: int | random.Random | None = None, temperature: float = 1.0
    ) -> list[str]:
        """A segmentation drawn by the probabilities of `nbest`, flattened by the temperature."""
        require_number("temperature", temperature)
        generator = seed if isinstance(seed, random.Random) else random.Random(seed)
        read = self._segmenter.speller.read(word)
        return read.morphs(self._segmenter.sample(read, generator, temperature))

    def segment_text(
        self,
        text: str,
        *,
        marker: str = DEFAULT_MARKER,
        protect: Sequence[str] = (),
        whole_clusters: bool = False,
    ) -> str:
        """What morfcat-segment prints. `protect` holds regular expressions to leave whole.

        `whole_clusters` leaves out the cuts inside grapheme clusters, as before a vowel sign.
        """
        patterns = (protect,) if isinstance(protect, str) else tuple(protect)
        return self._renderer(marker, patterns, whole_clusters).render_text(require_text(text))

    def stemmer(
        self, *, protect: Iterable[str] = (), keys: Mapping[str, str] | None = None
    ) -> Stemmer:
        """Has PyStemmer's `stemWord` and `stemWords`. The forms of a word get one key.

        The words of `protect` are only folded, and those of `keys` get the key given.
        """
        is_usual = isinstance(protect, tuple) and not protect and keys is None
        return self._stemmer if is_usual else self._learned.stemmer(protect, keys)

    def analyze(self, word: str) -> Analysis:
        """The underlying morphemes, chain and root of a word. It needs the chain layer."""
        return self._analyzer.analyze(require_text(word))

    def family(self, word: str) -> str:
        """A key that the word's relatives share, seen or not. It needs the chain layer."""
        return self._family_of(require_text(word))

    def families(self, words: Iterable[str]) -> list[list[str]]:
        """The words, grouped by `family`. It needs the chain layer."""
        groups: dict[str, list[str]] = {}
        for word in dict.fromkeys(words):
            groups.setdefault(self.family(word), []).append(word)
        return list(groups.values())

    def lexicon(self, category: str | None = None, *, raw: bool = False) -> list[Entry]:
        """The entries, most frequent first; or those used in a category, with only those uses.

        `raw` gives the table that the model decodes with, which alone has non-morphemes.
        """
        if category is not None:
            require_choice("category", category, CATEGORIES)
        learned = self._learned
        if raw or category == "NON" or not learned.nests_by_derivation:
            entries = entries_of(learned.lexicon, learned.words.alphabet)
        elif isinstance(learned.settings, RefinableSettings):
            entries = self._listing.entries()
        else:  # the paper gives the other models a flat lexicon
            entries = entries_of(learned.lexicon, learned.words.alphabet)
            listed = {entry.morph for entry in entries}
            entries = by_count(
                entries + [e for e in self._listing.morphs() if e.morph not in listed]
            )
        return self._in_category(entries, category, raw) if category else entries

    def _in_category(self, entries: list[Entry], category: str, raw: bool) -> list[Entry]:
        if raw or category == "NON" or not self._learned.nests_by_derivation:  # a table has no uses
            return [entry for entry in entries if entry.category == category]
        return self._listing.in_category(entries, category)

    def suggest(self, n: int, candidates: Iterable[str] | None = None) -> list[str]:
        """The n words most worth annotating next, best first, and none that is annotated already.

        They come from `candidates`, or else from the training words.
        """
        from .models.training.suggesting import suggested_words

        require_integer("n", n)
        return suggested_words(self._learned, self._segmenter, n, candidates)

    def save(self, path: Path) -> None:
        with open_output(path) as stream:
            stream.write(model_file.to_bytes(self._learned))

    @cached_property
    def _renderer(self) -> Callable[[str, tuple[str, ...], bool], Renderer]:
        """The last few are kept, for the words that they remember."""
        segmenter, letters = self._segmenter, self._learned.letters

        @lru_cache(4)
        def renderer(marker: str, protect: tuple[str, ...], whole_clusters: bool) -> Renderer:
            style = Style(marker=marker, protect=protect, whole_clusters=whole_clusters)
            return Renderer(segmenter, letters, style)

        return renderer

    @cached_property
    def _stemmer(self) -> Stemmer:
        return self._learned.stemmer()

    @cached_property
    def _family_of(self) -> Callable[[str], str]:
        return self._chained.family_finder()

    @cached_property
    def _nester(self) -> Nester:
        from .core.lexicon.nesting import Nester

        learned = self._learned
        return Nester(self._segmenter, learned.words, learned.starts, learned.nests_by_derivation)

    @cached_property
    def _listing(self) -> Listing:
        from .core.lexicon.listing import Listing, output_starts

        learned, segmenter = self._learned, self._segmenter
        starts = output_starts(segmenter, learned.words, learned.starts, learned.annotated)
        return Listing(self._nester, learned.words, starts)

    @cached_property
    def _analyzer(self) -> Analyzer:
        from .models.chains.analyzer import Analyzer

        learned = self._chained
        if learned.chains is None:
            raise MorfcatError(NO_CHAINS)
        own = self if learned is self._learned else Model(learned)
        return Analyzer(learned.chains, learned.words, own._segmenter, own._stemmer.stemWord)

    @cached_property
    def _chained(self) -> Learned:
        if self._learned.chains or not self._language:
            return self._learned
        from .languages.ready_made import ready_made

        with LoggedWithBars() as progress:
            return ready_made(self._language, progress, chains=True)
