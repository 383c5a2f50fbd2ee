"""Follows a word's likeliest parents down to its root."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ...core.decoding.segmenter import Segmenter
from ...core.decoding.speller import Speller, Word
from ...core.text.wordlist import WordList
from ...values import Analysis, Step
from .layer import ChainLayer, Coder
from .prior import cutting_of
from .scorer import ChainScorer, Node


class _Morpheme(NamedTuple):
    text: str
    """In code. A hyphen has none."""
    size: int
    """How many units of the word show it."""
    role: str
    """root, stem, prefix or suffix."""


class _Derivation(NamedTuple):
    morphemes: list[_Morpheme]
    chain: list[Step]


class Analyzer:
    def __init__(
        self, layer: ChainLayer, words: WordList, segmenter: Segmenter, stem: Callable[[str], str]
    ) -> None:
        self._layer, self._segmenter = layer, segmenter
        self._scorer = ChainScorer(layer, words, segmenter, stem)
        self.analyze = lru_cache(maxsize=1 << 14)(self._analyze)

    def _analyze(self, text: str) -> Analysis:
        word = Speller.read(self._segmenter.speller, text)  # which leaves a long run whole
        if not word.parts:
            return Analysis(text, (), (), (), text, text)
        units = list(map(self._segmenter.speller.spelling.fold_unit, word.units))
        coder = self._scorer.coder.including(units)
        morphemes, chain = self._across_separators(word, coder.encode(units), coder)
        segments, root, start = [], text, 0
        for morpheme in morphemes:
            if morpheme.size:
                segments.append("".join(word.units[start : start + morpheme.size]))
                root = segments[-1] if morpheme.role == "root" else root
                start += morpheme.size
        named = [morpheme for morpheme in morphemes if morpheme.text]
        first = next((at for at, m in enumerate(named) if m.role != "prefix"), 0)
        names = tuple(coder.decode(self._name(m, at > first)) for at, m in enumerate(named))
        return Analysis(text, names, tuple(segments), tuple(chain), root, chain[-1].word)

    def _name(self, morpheme: _Morpheme, follows_stem: bool) -> str:
        """One name for each morpheme: `over` is over+ also where a step takes it for a modifier."""
        text, role, layer = morpheme.text, morpheme.role, self._layer
        as_stem = layer.stems.get(text, 0)
        as_prefix = layer.prefixes.in_lexicon.get(text, 0)
        if role in ("stem", "suffix") and (as_stem or role == "stem"):
            role = "suffix" if follows_stem and self._scorer.is_suffix(text) else "stem"
        if role in ("stem", "prefix") and as_prefix != as_stem:
            role = "prefix" if as_prefix > as_stem else "stem"
        if role == "suffix":
            return "+" + layer.allomorphs.get(text, text)
        return text + "+" if role == "prefix" else text

    def _across_separators(self, word: Word, coded: str, coder: Coder) -> _Derivation:
        """A hyphen makes a compound for sure, and the last part is its head."""
        pieces = [part for part in word.parts if part.piece]
        if not pieces:
            whole = _Morpheme(coded, len(coded), "root")
            return _Derivation([whole], [Step(coder.decode(coded), None, "stop", None, 1.0)])
        cutting = cutting_of(word, self._segmenter)
        morphemes, chain = [], []
        for part in word.parts:
            text = coded[part.start : part.end]
            if not part.piece:
                morphemes.append(_Morpheme(text * coder.decode(text).isalnum(), len(text), "stem"))
                continue
            node = self._scorer.node(text, cutting.part(part.start, part.end))
            derivation = self._derive(node, coder, ())
            if part is pieces[-1]:
                morphemes += derivation.morphemes
                chain += derivation.chain
            else:
                rest = coded[pieces[pieces.index(part) + 1].start :]
                child, parent, modifier = map(coder.decode, (coded[part.start :], rest, text))
                chain.append(Step(child, parent, "compound", modifier, 1.0))
                morphemes += _as_modifier(derivation.morphemes)
        return _Derivation(morphemes, chain)

    def _derive(self, node: Node, coder: Coder, passed: tuple[str, ...]) -> _Derivation:
        step, probability, usual = self._scorer.best(node, passed)
        text, cut = node.text, step.cut

        def derive(part: str, start: int, end: int) -> _Derivation:
            inner = self._scorer.inner(node, part, start, end)
            return self._derive(inner, coder, (text, *passed) if len(part) == len(text) else ())

        def told(parent: str, added: str) -> Step:
            texts = coder.decode(text), coder.decode(parent)
            return Step(*texts, usual.type, coder.decode(added), probability)

        if step.type == "stop":
            last = Step(coder.decode(text), None, "stop", None, probability)
            return _Derivation([_Morpheme(text, len(text), "root")], [last])
        if not step.is_leftward:
            morphemes, chain = derive(step.parent, 0, cut)
            suffixes = [
                _Morpheme(name, len(shown), "suffix")
                for name, shown in zip(usual.added, step.added, strict=True)
            ]
            first = told(step.parent, " ".join("+" + suffix for suffix in usual.added))
            return _Derivation([*_resized(morphemes, cut), *suffixes], [first, *chain])
        morphemes, chain = derive(step.parent, cut, len(text))
        if step.type == "prefix":
            prefixes = [_Morpheme(prefix, len(prefix), "prefix") for prefix in step.added[::-1]]
            first = told(step.parent, " ".join(prefix.text + "+" for prefix in prefixes))
            return _Derivation(prefixes + morphemes, [first, *chain])
        modifier = derive(step.added[0], 0, len(step.added[0]))
        connector = [_Morpheme(letter, 1, "suffix") for letter in step.added[1:]]
        if self._leads(modifier.morphemes, morphemes):
            return _Derivation(
                modifier.morphemes + connector + _as_modifier(morphemes),
                [told(step.added[0], step.parent), *modifier.chain],
            )
        return _Derivation(
            _as_modifier(modifier.morphemes) + connector + morphemes,
            [told(step.parent, step.added[0]), *chain],
        )

    def _leads(self, first: list[_Morpheme], last: list[_Morpheme]) -> bool:
        """Whether a compound's first root carries its meaning, and so is its parent."""
        one, other = (next(m.text for m in part if m.role == "root") for part in (first, last))
        is_slight = len(other) <= self._layer.shortest_stem
        return len(one) > len(other) and (is_slight or self._layer.preset == "forest")


def _as_modifier(morphemes: list[_Morpheme]) -> list[_Morpheme]:
    return [m._replace(role="stem") if m.role == "root" else m for m in morphemes]


def _resized(morphemes: list[_Morpheme], size: int) -> Iterator[_Morpheme]:
    """A parent's morphemes as they show in a child. An ending that is gone is no part of it."""
    for number, morpheme in enumerate(morphemes, 1):
        own = size if number == len(morphemes) else min(size, morpheme.size)
        size -= own
        if own or morpheme.role == "root":
            yield morpheme._replace(size=own)
