"""The log-linear model of Narasimhan et al. 2015: which parent a string has, and how surely."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple

from ...core.decoding.hierarchy import PRE, STM, SUF
from ...core.decoding.segmenter import Segmenter
from ...core.decoding.speller import Part, Word
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from .candidates import Candidate, Candidates
from .layer import PRESETS, ChainLayer, Coder
from .prior import Cutting, cutting_of, departures

Features = dict[str, float]

TELLING_SUFFIXES = 8
FEWEST_USES = 20
"""A morph in fewer words than this is taken for what the model underneath calls it."""


class Node(NamedTuple):
    """A string in a chain, with what is known of its use.

    A stem that is no word has its word's frequency and vector, and so has a neighbour in training:
    otherwise having them at all would tell the real word.
    """

    text: str
    cutting: Cutting
    morphs: list[str]
    frequency: int
    vector: Array | None
    takes: list[str]
    """Which of the commonest suffixes follow it: `corner` takes +ed, as no word with +er does."""
    is_bound: bool


class Choice(NamedTuple):
    step: Candidate
    probability: float
    """Of its parent, wherever the cut is put: `hoped` is from hope as hop+ed and as hope+d."""
    usual: Candidate
    """The step to that parent with the commonest suffix, which names it."""


def score(features: Features, weights: Mapping[str, float]) -> float:
    return sum([weights.get(name, 0.0) * value for name, value in features.items()])


class ChainScorer:
    """`stem` gives a word's stem key. Training needs none."""

    def __init__(
        self,
        layer: ChainLayer,
        words: WordList,
        segmenter: Segmenter,
        stem: Callable[[str], str] = str,
    ) -> None:
        self._stem = stem
        self.layer, self._segmenter, self._preset = layer, segmenter, PRESETS[layer.preset]
        self.coder = Coder(layer.long_units).including(words.alphabet.units)
        spellings, counts = self.coder.coded(words).spellings, words.counts.tolist()
        self.counts = dict(compress(zip(spellings, counts, strict=True), layer.selected.tolist()))
        """Of the words that may be parents."""
        self._least_count, self._usual_count = counts[-1], counts[len(counts) // 2]
        self._vectors = layer.vectors.by_spelling(spellings) if layer.vectors else {}
        self.candidates = Candidates(self.counts, layer)
        uses = layer.suffixes.in_lexicon or layer.suffixes.uses
        self._telling = sorted(uses, key=lambda suffix: (-uses[suffix], suffix))[:TELLING_SUFFIXES]
        self._shape = lru_cache(maxsize=1 << 14)(self._vowels_and_consonants)

    def node(self, text: str, cutting: Cutting | None = None) -> Node:
        """For a word on its own."""
        if not cutting:
            units = self.coder.units(text)
            parts = [Part(0, len(units), self._segmenter.speller.piece(units))]
            cutting = cutting_of(Word(units, "".join(units), parts), self._segmenter)
        return self._node(text, self._retagged(text, cutting))

    def inner(self, node: Node, text: str, start: int, end: int) -> Node:
        """For a parent or a modifier, cut as it is where it shows in its child."""
        shown = node.text[start:end]
        same = next(size for size in range(len(shown), -1, -1) if text.startswith(shown[:size]))
        last = node.cutting.categories[start + max(0, same - 1)]
        inner = self._node(text, node.cutting.part(start, start + same).lengthened(len(text), last))
        if text in self.counts:
            return inner
        return inner._replace(frequency=node.frequency, vector=node.vector, is_bound=True)

    def _node(self, text: str, cutting: Cutting) -> Node:
        morphs = [text[start:end] for start, end in cutting.spans()]
        count, vector = self.counts.get(text, self._least_count), self._vectors.get(text)
        return Node(text, cutting, morphs, count, vector, self._takes(text), False)

    def _takes(self, text: str) -> list[str]:
        return [suffix for suffix in self._telling if text + suffix in self.counts]

    def is_suffix(self, morph: str) -> bool:
        """Whether it is mostly one; or is in many words and seldom alone, like German schaft."""
        as_stem = self.layer.stems.get(morph, 0)
        as_suffix = self.layer.suffixes.in_lexicon.get(morph, 0)
        alone = self.counts.get(morph, 0) / self._usual_count
        is_bound = as_suffix + as_stem > max(FEWEST_USES, 2 * alone)
        return as_suffix > as_stem or (is_bound and len(self._takes(morph)) < 2)

    def _retagged(self, text: str, cutting: Cutting) -> Cutting:
        """Models take many a suffix for a stem: a compound's second, or one after a short root."""
        categories, before = list(cutting.categories), 0
        for start, end in cutting.spans():
            if start and categories[start] == STM and self.is_suffix(text[start:end]):
                if categories[before] == PRE and STM not in categories[end:]:
                    categories[before:start] = [STM] * (start - before)
                if categories[before] != PRE:
                    categories[start:end] = [SUF] * (end - start)
            before = start
        return cutting._replace(categories=categories)

    def best(self, node: Node, excluded: Container[str] = (), rightward: bool = False) -> Choice:
        """With `rightward`, no prefix or modifier may come off first."""
        steps, weights = self.steps(node, excluded), self.layer.weights
        steps = [step for step in steps if not (rightward and step.is_leftward)]
        rows = zip(self.describe(node, steps), self.priors(node, steps), strict=True)
        scores = [score(own, weights) + score(prior, weights) for own, prior in rows]
        highest = max(scores)
        masses: dict[tuple[str, bool], dict[Candidate, float]] = defaultdict(dict)
        for value, step in zip(scores, steps, strict=True):
            masses[step.parent, step.is_leftward][step] = math.exp(value - highest)
        group = max(masses.values(), key=lambda group: sum(group.values()))
        step = max(group, key=lambda step: (group[step], step))
        total = sum(math.exp(value - highest) for value in scores)
        return Choice(step, sum(group.values()) / total, self._usual(step, list(group)))

    def priors(self, node: Node, steps: list[Candidate]) -> Iterator[Features]:
        """The features whose weights were fitted on gold: the other models' word on each step."""
        key = self._stem(self.coder.decode(node.text))
        rows = departures(steps, node.cutting, self.counts)
        for step, features in zip(steps, rows, strict=True):
            is_suffixed = step.added and not step.is_leftward and step.parent in self.counts
            if is_suffixed and self._stem(self.coder.decode(step.parent)) == key:
                features["same stem key"] = 1
                features["cut within a stem key"] = features["cut"] + features["cut after a change"]
            yield features

    def _usual(self, step: Candidate, rivals: list[Candidate]) -> Candidate:
        """Of the steps to one parent, that with the commonest suffix, in its shortest form."""
        if step.is_leftward or not step.added:
            return step
        alike = (rival for rival in rivals if len(rival.added) == len(step.added))
        usual = max(alike, key=lambda rival: self.layer.suffixes.uses.get(rival.added[0], 0))
        shorter = self._lengthened.get(usual.added)
        if shorter and step.parent in self.counts and step.parent + shorter not in self.counts:
            return usual._replace(added=(shorter,))
        return usual

    @cached_property
    def _lengthened(self) -> dict[tuple[str, ...], str]:
        """The commonest suffix by its usual form with a vowel before it: bench has +es for +s."""
        uses, vowels = self.layer.suffixes.uses, self.layer.vowels
        suffix = max(sorted(uses), key=uses.__getitem__, default="")
        forms = [vowel + suffix for vowel in vowels if vowel.isalpha() and suffix[:1] not in vowels]
        return {(max(forms, key=lambda form: uses.get(form, 0)),): suffix} if forms else {}

    def steps(self, node: Node, excluded: Container[str] = ()) -> list[Candidate]:
        """The first is to stop."""
        stop, *steps = self.candidates.of(node.text, node.frequency, node.cutting.odds)
        steps = [s for s in steps if s.parent != node.text and s.parent not in excluded]
        if (kept := self.layer.kept) is not None:
            steps = [step for step in steps if kept.issuperset(step.needs())]
        return [stop, *steps]

    def describe(self, node: Node, steps: list[Candidate]) -> list[Features]:
        """The features whose weights training learns."""
        return [self._stop(node)] + [
            self._compound(node, step) if step.type == "compound" else self._affixed(node, step)
            for step in steps[1:]
        ]

    def _stop(self, node: Node) -> Features:
        word, state = node.text, "bound" if node.is_bound else "free"
        features: Features = {
            "type stop": 1,
            f"stop {state}": 1,
            f"stop length {min(len(word), 12)}": 1,
            f"stop {state} frequency {self._frequency(node.frequency)}": 1,
            f"stop {state} stem {self._stem_uses(word, node)}": 1,
        }
        for suffix in node.takes:
            features[f"stop {state} takes {suffix}"] = 1
        if not self._preset.analyses:
            for size in (1, 2):
                features[f"stop begins {word[:size]}"] = features[f"stop ends {word[-size:]}"] = 1
        return features

    def _affixed(self, node: Node, candidate: Candidate) -> Features:
        kind, parent, cut, added, changes, regularity, is_preempted = candidate
        counts, affix = self.counts, added[0]
        if kind == "prefix":
            side, affixes = "prefix", self.layer.prefixes
            partners = [a for a in affixes.partners.get(affix, ()) if a + parent in counts]
        else:
            side, affixes, head = "suffix", self.layer.suffixes, node.text[:cut]
            partners = [
                other
                for other in affixes.partners.get(affix, ())
                if parent + other in counts or (changes and head + other in counts)
            ]
        name, count = f"{side} {affix}", counts.get(parent)
        state = f"{side} listed" if count else f"{side} unlisted"
        features: Features = {
            f"type {kind}": 1,
            name: 1,
            f"{state} {affix}": 1,
            f"{state} length {min(len(parent), 8)}": 1,
            f"{state} partners {len(partners)}": 1,
            f"{state} stem {self._stem_uses(parent, node)}": 1,
            f"{side} uses {affixes.in_lexicon.get(affix, 0).bit_length()}": 1,
        }
        if count:
            features[f"ratio {name}"] = self._add_kinship(side, node, parent, features) / 3
        if affix in affixes.likely:
            features[f"likely {side}"] = 1
        for partner in partners:
            features[f"partners {name} {partner}"] = 1
        if len(added) > 1:
            features[f"{side}es {len(added)}"] = 1
            features |= {f"outer {side} {outer}": 1 for outer in added[1:]}
        if self._preset.forest:
            siblings = (a + parent if kind == "prefix" else parent + a for a in affixes.likely)
            others = sum(word in counts and word != node.text for word in siblings)
            features["siblings"] = math.log1p(others)
        if kind == "prefix":
            return features
        for suffix in node.takes:
            features[f"{name} takes {suffix}"] = 1
        for change in map(str, changes):
            features[f"change {change}"] = features[f"change {change} before {affix[0]}"] = 1
        if changes:
            features[f"changes {len(changes)} {state}"] = 1
            features["regularity"] = math.log(regularity)
            features["changed from a word"] = node.text[:cut] in counts
        if is_preempted:
            features["preempted"] = 1
        features[f"{kind} after {parent[-1]} before {affix[0]}"] = 1
        features[f"{kind} {state} shape {self._shape(parent[-4:])} {self._shape(affix[0])}"] = 1
        if kind == "repeat":
            features[f"repeat after {parent[-2:]}"] = features[f"repeat after {parent[-2:-1]}"] = 1
        return features

    def _compound(self, node: Node, candidate: Candidate) -> Features:
        head, (modifier, *connector) = candidate.parent, candidate.added
        features: Features = {"type compound": 1, f"connector {''.join(connector)}": 1}
        for role, part in (("head", head), ("modifier", modifier)):
            count = self.counts.get(part)
            features[f"{role} {part}"] = 1
            features[f"{role} frequency {self._frequency(count) if count else 'none'}"] = 1
            features[f"{role} length {min(len(part), 7)} {bool(count):d}"] = 1
            features[f"{role} stem {self._stem_uses(part, node)}"] = 1
        if head in self.counts:
            self._add_kinship("compound", node, head, features)
            features["both parts known"] = modifier in self.counts
        return features

    def _add_kinship(self, side: str, node: Node, parent: str, features: Features) -> float:
        """A true parent is seldom much rarer than its child, and is used in the same contexts."""
        ratio = max(-4, min(6, math.log(self.counts[parent] / node.frequency)))
        features[f"{side} ratio {round(ratio)}"] = 1
        features[f"{side} parent frequency {self._frequency(self.counts[parent])}"] = 1
        if node.vector is not None and (vector := self._vectors.get(parent)) is not None:
            features["cosine"] = cosine = float(node.vector.dot(vector))
            features[f"{side} cosine {max(0, min(6, math.floor(10 * cosine)))}"] = 1
        return ratio

    def _vowels_and_consonants(self, text: str) -> str:
        return "".join(["V" if letter in self.layer.vowels else "C" for letter in text])

    def _frequency(self, count: int) -> int:
        return max(-1, min(6, round(math.log(count / self._usual_count))))

    def _stem_uses(self, stem: str, node: Node) -> int:
        uses = self.layer.stems.get(stem, 0) - (stem in node.morphs)  # its own use proves nothing
        return min(6, max(0, uses).bit_length())
