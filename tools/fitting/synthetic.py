"""Synthetic languages, whose morphs are known since they are drawn at random.

Labelled languages are few, and most of one type are of one family. These range from nearly
isolating to agglutinating, and from free stems to bound ones. They have the traps of real word
lists too: names, abbreviations, and old words that only look derived, as `corner` and `receive` do.
"""

from __future__ import annotations

import math
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from random import Random
from typing import Generic, NamedTuple, TypeVar

from morfessor_cat.io.corpus.gold import Analyses

Item = TypeVar("Item")

VOWELS, CONSONANTS = "aeiouyäö", "bcdfghjklmnpqrstvwxzčšž"
INFLECTING = ("noun", "verb", "adjective")
ISOLATING_SHARE = 0.45
"""Of the languages: they have few endings, and a bare stem is the usual form of a word."""
FUNCTION_WORDS = 40
ZIPF_EXPONENT = 1.15
"""Of the lexemes' frequencies."""
GOLD_DRAWS = 1500
COMMON = 0.4
"""The share of a list's words that count as common."""
SEAM = "|"
"""Before the suffix of an old word. People cut there in a rare word, and not in a common one."""


class Zipf(Generic[Item]):
    """Draws the first items most often."""

    def __init__(self, random: Random, items: Sequence[Item], exponent: float) -> None:
        self._random, self.items = random, items
        self._sums = list(accumulate((rank + 1) ** -exponent for rank in range(len(items))))

    def __call__(self) -> Item:
        return self._random.choices(self.items, cum_weights=self._sums)[0]


class Sounds:
    def __init__(self, random: Random) -> None:
        self._random = random
        consonants = random.sample(CONSONANTS, random.randint(14, len(CONSONANTS)))
        self.vowel = Zipf(random, random.sample(VOWELS, random.randint(4, len(VOWELS))), 0.6)
        self.consonant = Zipf(random, consonants, 0.7)
        self._in_affix = Zipf(random, consonants, 1.4)
        clusters = [self.consonant() + self.consonant() for _ in range(random.choice([0, 10, 40]))]
        self._onset = Zipf(random, consonants + clusters, 0.8)
        self._codas = [self.consonant() for _ in range(12)]
        self._coda_share, self._syllables = random.uniform(0.05, 0.4), random.uniform(1.2, 2)

    def affix(self, lengths: Sequence[int], vowel_first: float) -> str:
        """Vowels and consonants in turn."""
        first = self._random.random() >= vowel_first
        turns = range(first, first + self._random.choice(lengths))
        return "".join(self._in_affix() if turn % 2 else self.vowel() for turn in turns)

    def root(self, rank: int, consonant_last: float) -> str:
        """A rarer root is longer."""
        random, usual = self._random, self._syllables * (0.55 + 0.075 * math.log(rank + 1))
        root = "".join(
            self._onset() * (number > 0 or random.random() < 0.85)
            + self.vowel()
            + random.choice(self._codas) * (random.random() < self._coda_share)
            for number in range(max(1, round(random.gauss(usual, 0.6))))
        )
        return root + self.consonant() * (random.random() < consonant_last)

    def abbreviation(self) -> str:
        kinds = self._random.choices([self.vowel, self.consonant], [1, 2], k=3)
        return "".join(kind() for kind in kinds[: self._random.randint(2, 3)])


class Slot(NamedTuple):
    """One inflectional category, such as case."""

    is_prefix: bool
    affixes: list[list[str]]
    """For each inflection class, that of each value. It may be empty."""
    shares: list[float]


class Derivation(NamedTuple):
    suffix: str
    takes: str
    gives: str
    inflection_class: int


class Lexeme(NamedTuple):
    morphs: list[str]
    part: str = "particle"
    inflection_class: int = 0


class Grammar:
    def __init__(self, random: Random, sounds: Sounds) -> None:
        self._random, self._sounds = random, sounds
        self.is_isolating = random.random() < ISOLATING_SHARE
        # How often a stem ends in a consonant, and a suffix begins with a vowel.
        self.fusion = random.choice([0.5, 0.8] if self.is_isolating else [1, 1, 0.8, 0.5, 0.1])
        self._prefixing = random.choice(
            [0, 0, 0, 0.3] if self.is_isolating else [0, 0, 0, 0.2, 0.6]
        )
        self._bare_share = 1 if self.is_isolating else random.choice([0.1, 0.3, 0.6, 0.9])
        self.classes = random.randint(1, 2 if self.is_isolating else 4)
        most = random.choice([1, 1, 2, 2, 3])
        self.slots: dict[str, list[Slot]] = {"particle": []}
        for part in INFLECTING:
            count = 1 if self.is_isolating else random.randint(1, most + (part == "verb"))
            self.slots[part] = [self._slot(is_outer=number > 0) for number in range(count)]
        derivations = [self._derivation() for _ in range(random.randint(10, 50))]
        self.derivation = Zipf(random, derivations, 0.9)
        self.prefix = Zipf(random, [self._prefix() for _ in range(random.randint(3, 16))], 0.7)

    def _prefix(self) -> str:
        return self._sounds.affix([1, 2, 2, 2, 3, 3], 0.25)

    def _suffix(self, *lengths: int) -> str:
        return self._sounds.affix(lengths, 0.15 + 0.8 * self.fusion)

    def _derivation(self) -> Derivation:
        random, suffix = self._random, self._suffix(1, 2, 2, 2, 3, 3, 4)
        if suffix[-1] in VOWELS and random.random() < self.fusion:
            suffix += self._sounds.affix([1], 0)
        takes, gives = random.choice(INFLECTING), random.choice(["noun", *INFLECTING])
        return Derivation(suffix, takes, gives, random.randrange(self.classes))

    def _slot(self, is_outer: bool) -> Slot:
        random, is_prefix = self._random, self._random.random() < self._prefixing

        def affix(value: int) -> str:
            if value == 0 and (is_outer or random.random() < self._bare_share):
                return ""
            if is_prefix:
                return self._prefix()
            if is_outer:
                return self._sounds.affix([1, 2, 2, 2, 3, 3], 0.25)
            return self._suffix(1, 1, 1, 2) if value < 3 else self._suffix(1, 2, 2, 2, 3, 3)

        def in_another_class(value: int, own: str) -> str:
            """Classes share many affixes, and others differ only in a vowel."""
            if random.random() < (0.8 if is_outer else 0.3):
                return own
            if own and random.random() < 0.7:
                return (
                    "".join(self._sounds.vowel() if c in VOWELS else c for c in own[:2]) + own[2:]
                )
            return affix(value)

        values = range(random.randint(2, 4 if self.is_isolating else 6 if is_outer else 12))
        first = list(map(affix, values))
        others = (list(map(in_another_class, values, first)) for _ in range(self.classes - 1))
        shares = [(value + 1) ** -random.uniform(0.8, 1.3) for value in values]
        shares[0] *= random.uniform(1, 6) if is_outer or self.is_isolating else 1
        return Slot(is_prefix, [first, *others], shares)


class Language:
    def __init__(self, seed: int) -> None:
        self._random = random = Random(seed)
        self._sounds = sounds = Sounds(random)
        self._grammar = grammar = Grammar(random, sounds)
        self._inflection_class = Zipf(random, range(grammar.classes), 1)
        self._consonant_last = 0.4 + 0.6 * grammar.fusion
        # The shares of the rarest lexemes that are suffixed, prefixed and compounded, summed.
        shares = random.uniform(0.25, 0.6), random.choice([0.03, 0.1, 0.3])
        self._formations = list(accumulate((*shares, random.choice([0.02, 0.02, 0.15]))))
        self._fossil_share = random.uniform(0.05, 0.35)
        old_roots = [sounds.root(100, self._consonant_last) for _ in range(600)]
        self._old_root = Zipf(random, old_roots, 0.5)
        self._alternating_share = random.uniform(0, 0.15)
        self._alternations = {sounds.consonant(): sounds.consonant() for _ in range(4)}
        # As in English, many stems may end in a vowel that is lost or changed before another.
        self._weak_share = random.uniform(0.15, 0.45) * grammar.is_isolating
        self._lost, self._changed, self._changed_to = (sounds.vowel() for _ in range(3))

    def words(self, size: int) -> tuple[dict[str, int], dict[str, list[str]]]:
        """The commonest words with their counts, and the morphs of each one's usual reading."""
        lexemes, frequencies = round(1.2 * size), Counter[str]()
        readings: dict[str, tuple[float, list[str]]] = {}
        for rank, lexeme in enumerate(self._lexemes(lexemes)):
            frequency, least = (rank + 3) ** -ZIPF_EXPONENT, 0.12 * lexemes**-ZIPF_EXPONENT
            for morphs, own in self._forms(lexeme, frequency, least):
                word = "".join(morphs := self._joined(morphs)).replace(SEAM, "")
                frequencies[word] += own
                readings[word] = max(readings.get(word, (0, [])), (own, morphs))
        kept = frequencies.most_common(size)
        counts = {word: round(10 * frequency / kept[-1][1]) for word, frequency in kept}
        return counts, {
            word: " ".join(readings[word][1]).replace(SEAM, " " * (rank > COMMON * size)).split()
            for rank, word in enumerate(counts)
        }

    def _lexemes(self, count: int) -> Iterator[Lexeme]:
        """The commonest first."""
        random, bases = self._random, [self._simple(0)]
        for rank in range(count):
            particle_share = 0.5 if rank < 200 else 0.1 + 0.2 * rank / count  # and then names
            if rank < FUNCTION_WORDS or random.random() < particle_share:
                is_short = rank > 1500 and random.random() < 0.2
                yield Lexeme([self._sounds.abbreviation() if is_short else self._root(rank, 0.4)])
                continue
            rareness = min(1, 0.15 + math.log(rank + 1, count) ** 3)
            bases.append(self._with_weak_vowel(self._lexeme(rank, rareness, bases)))
            yield bases[-1]

    def _lexeme(self, rank: int, rareness: float, bases: list[Lexeme]) -> Lexeme:
        """The rarer it is, the likelier it is to be built on a commoner one."""
        random, grammar = self._random, self._grammar
        base, other = (bases[int(len(bases) * random.random() ** 2)] for _ in range(2))
        lot, (suffixed, prefixed, compounded) = random.random() / rareness, self._formations
        if lot < suffixed and len(base.morphs) < 4:
            drawn = (grammar.derivation() for _ in range(6))
            way = next((d for d in drawn if d.takes == base.part), grammar.derivation.items[0])
            return Lexeme([*base.morphs, way.suffix], way.gives, way.inflection_class)
        if lot < compounded and len(base.morphs) < 3:
            before = [grammar.prefix()] if lot < prefixed else other.morphs[:2]
            return base._replace(morphs=before + base.morphs)
        return self._simple(rank)

    def _simple(self, rank: int) -> Lexeme:
        (part,) = self._random.choices(INFLECTING, [5, 2.5, 1.5])
        return Lexeme([self._root(rank, self._consonant_last)], part, self._inflection_class())

    def _root(self, rank: int, consonant_last: float) -> str:
        """Some only look derived, and a few only look inflected."""
        random, grammar, root = self._random, self._grammar, self._sounds.root(rank, consonant_last)
        if rank >= FUNCTION_WORDS and random.random() < self._fossil_share:
            root = self._old_root() if random.random() < 0.6 else root
            root = grammar.prefix() * (random.random() < 0.5) + root
            return root + (SEAM + grammar.derivation().suffix) * (random.random() < 0.7)
        if len(root) > 2 and random.random() < 0.06:
            return root + random.choice(
                random.choice(grammar.slots[random.choice(INFLECTING)])[1][0]
            )
        return root

    def _with_weak_vowel(self, lexeme: Lexeme) -> Lexeme:
        *before, last = lexeme.morphs
        lot = zlib.crc32(last.replace(SEAM, "").encode())  # a suffix has one shape in all its words
        if last[-1] in VOWELS or lot % 100 >= 100 * self._weak_share:
            return lexeme
        return lexeme._replace(
            morphs=[*before, last + (self._lost if lot % 7 < 5 else self._changed)]
        )

    def _joined(self, morphs: list[str]) -> list[str]:
        def before(morph: str, following: str) -> str:
            if len(morph.replace(SEAM, "")) > 2 and following[0] in VOWELS:
                if morph[-1] == self._lost:
                    return morph[:-1]
                if morph[-1] == self._changed:
                    return morph[:-1] + self._changed_to * (self._changed_to != following[0])
            return morph

        pairs = zip_longest(morphs, morphs[1:], fillvalue="#")
        return [before(*pair) for pair in pairs] if self._weak_share else morphs

    def _forms(self, lexeme: Lexeme, total: float, least: float) -> list[tuple[list[str], float]]:
        """With their frequencies. Each lexeme favours some forms of its own."""
        forms, alternates = (
            [(lexeme.morphs, total)],
            self._random.random() < self._alternating_share,
        )
        for slot in self._grammar.slots[lexeme.part]:
            shares = [share * self._random.lognormvariate(0, 1) for share in slot.shares]
            inner, forms, whole = forms, [], sum(shares)
            for value, affix in enumerate(slot.affixes[lexeme.inflection_class]):
                for morphs, frequency in inner:
                    if (frequency := frequency * shares[value] / whole) < least:
                        continue
                    if affix and slot.is_prefix:
                        morphs = [affix, *morphs]
                    elif affix:
                        morphs = [*morphs[:-1], self._graded(morphs[-1], alternates and value % 2)]
                        morphs.append(affix)
                    forms.append((morphs, frequency))
            alternates = False
        return forms

    def _graded(self, stem: str, alternates: int) -> str:
        return stem[:-1] + self._alternations.get(stem[-1], stem[-1]) if alternates else stem


def synthetic_list(seed: int, size: int, tokens: int = 0) -> tuple[dict[str, int], Analyses]:
    """A language's commonest words, or those of a text of so many tokens; and gold for some.

    The gold of a list is drawn as a reader meets words, and that of a text as a linguist does.
    """
    random, (counts, morphs) = Random(seed), Language(seed).words(size)
    if tokens:
        counts = dict(Counter(random.choices(list(counts), list(counts.values()), k=tokens)))
    weights = [count ** (0.2 if tokens else 0.6) for count in counts.values()]
    drawn = random.choices(list(counts), weights, k=GOLD_DRAWS)
    return counts, {word: [morphs[word]] for word in drawn if len(word) > 2}
