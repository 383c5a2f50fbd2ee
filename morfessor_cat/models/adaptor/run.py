"""One run of the sampler over the derivations of a word list."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ._sampler import Sampler
from .compiling import Spans, compile_grammar, underivable
from .grammar import Grammar
from .hyperparameters import Seating

_WORDS_PER_CALL = 2000
_FIRST_DISCOUNT, _FIRST_CONCENTRATION = 0.5, 100.0


class Run:
    """`checkpoint` is called every few milliseconds, and may raise to stop the run."""

    def __init__(
        self,
        grammar: Grammar,
        words: WordList,
        spans: Spans,
        stem_weights: Array,
        random: np.random.Generator,
        checkpoint: Callable[[], None] = lambda: None,
    ) -> None:
        self._grammar, self._words, self._random, self._checkpoint = (
            grammar,
            words,
            random,
            checkpoint,
        )
        self.compiled = compile_grammar(grammar, words.alphabet.units, spans)
        self.sampler = Sampler(self.compiled, spans, stem_weights, int(random.integers(2**63)))
        self.parameters: dict[int, tuple[float, float]] = {}
        for symbol, name in enumerate(self.compiled.names):
            if grammar.is_adapted(name):
                rule = grammar.first_rules[name]
                discount = _FIRST_DISCOUNT if rule.discount is None else rule.discount
                self._set(symbol, discount, rule.concentration or _FIRST_CONCENTRATION)

    def start(self, guide: Array | None) -> None:
        """Parse each word once, following the tagged `starts` in `guide` if there are any."""
        for batch in self._batches():
            failed = self.sampler.start(batch, guide)
            if failed >= 0:
                raise underivable(self._grammar, self._words.spellings[failed])

    def sweep(self) -> None:
        self._resample_parameters()
        for batch in self._batches():
            self.sampler.resample_words(batch)
        for symbol in reversed(self.parameters):
            self._checkpoint()
            self.sampler.resample_labels(symbol)

    def cut_shares(self, sweeps: int, after_each: Callable[[], None]) -> Array:
        """For each unit, how often a morph begins there in the last two thirds of the sweeps."""
        cuts, burn_in = np.zeros(len(self._words.strings.units), np.float32), sweeps // 3
        for sweep in range(sweeps):
            self.sweep()
            if sweep >= burn_in:
                cuts += self.sampler.starts() > 0
            after_each()
        return cuts / (sweeps - burn_in)

    def _batches(self) -> Iterator[Array]:
        order = self._random.permutation(len(self._words)).astype(np.int32)
        for first in range(0, len(order), _WORDS_PER_CALL):
            self._checkpoint()
            yield order[first : first + _WORDS_PER_CALL]

    def _resample_parameters(self) -> None:
        """Those that the grammar leaves open."""
        for symbol, (discount, concentration) in self.parameters.items():
            rule = self._grammar.first_rules[self.compiled.names[symbol]]
            seating = Seating(self.sampler.table_sizes(symbol))
            if rule.discount is None:
                discount = seating.draw_discount(discount, concentration, self._random)
            if rule.concentration is None:
                concentration = seating.draw_concentration(discount, concentration, self._random)
            self._set(symbol, discount, concentration)

    def _set(self, symbol: int, discount: float, concentration: float) -> None:
        self.parameters[symbol] = discount, concentration
        self.sampler.set_parameters(symbol, discount, concentration)
