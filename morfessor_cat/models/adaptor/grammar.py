"""Grammars, in the notation of Eskander et al. 2020, figures 2 and 3."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.resources import files

from ...core.decoding.hierarchy import NON, PRE, STM, SUF
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.spelling import Spelling
from ...errors import MorfcatError

WORD_START, WORD_END, ANY_UNIT = "^^^", "$$$", "Char"
ANY_MORPH = NON
MAX_RULES = 100_000
MAX_SYMBOLS = 200

# The symbols that mark morphs. Of each row, the first that the grammar has counts.
_ROLE_NAMES = {
    PRE: ("PrefixMorph", "Prefix"),
    STM: ("Stem",),
    SUF: ("SuffixMorph", "Suffix"),
    ANY_MORPH: ("Morph",),
}
_HEX_LETTERS = re.compile(r"(?:fffe|feff)(?:[0-9a-f]{4})+", re.IGNORECASE)

BUILT_IN = ("default", "PrStSu", "PrStSu+SM", "PrStSu2a+SM", "Morph+SM")


def grammar_for(setting: str) -> Grammar:
    """A grammar that comes with the package, by its name; or any other, from its rules."""
    if "-->" in setting:
        return Grammar.parse(setting, "the grammar")
    text = files(__package__).joinpath("grammars", f"{setting}.grammar").read_text("utf-8")
    return Grammar.parse(text, setting)


def is_terminal(token: str) -> bool:
    return len(token) > 2 and token[0] == "(" and token[-1] == ")"


@dataclass(frozen=True)
class Rule:
    parent: str
    children: tuple[str, ...]
    prior: float = 1.0
    discount: float | None = None
    concentration: float | None = None
    line: int = 0

    @property
    def symbols(self) -> list[str]:
        return [c for c in self.children if not is_terminal(c) and c not in (WORD_START, WORD_END)]


@dataclass(frozen=True)
class Grammar:
    """The first rule's parent is the word. A symbol's first rule says whether it is adapted."""

    name: str
    rules: tuple[Rule, ...]

    @classmethod
    def parse(cls, text: str, name: str) -> Grammar:
        rules = []
        for number, line in enumerate(text.split("\n"), 1):
            if line.strip() and not line.lstrip().startswith("#"):
                try:
                    rules.append(_parse_rule(line, number))
                except ValueError as error:
                    raise MorfcatError(f"{name}, line {number}: {error}") from None
        grammar = cls(name, tuple(rules))
        grammar._check()
        return grammar

    @cached_property
    def first_rules(self) -> dict[str, Rule]:
        first: dict[str, Rule] = {}
        for rule in self.rules:
            first.setdefault(rule.parent, rule)
        return first

    def is_adapted(self, symbol: str) -> bool:
        return symbol in self.first_rules and self.first_rules[symbol].discount != 1

    @cached_property
    def roles(self) -> dict[str, int]:
        found = {
            role: [name for name in names if name in self.first_rules]
            for role, names in _ROLE_NAMES.items()
        }
        return {names[0]: role for role, names in found.items() if names}

    def seeded(self, prefixes: Iterable[str], suffixes: Iterable[str]) -> Grammar:
        """With a rule for each known affix, as in figure 3."""
        symbol_for = {role: name for name, role in self.roles.items()}
        seeds = []
        for role, affixes in ((PRE, prefixes), (SUF, suffixes)):
            symbol = symbol_for.get(role) or symbol_for.get(ANY_MORPH)
            if symbol:
                seeds += [Rule(symbol, (f"({affix})",)) for affix in affixes]
        return replace(self, rules=(*self.rules, *dict.fromkeys(seeds)))

    def folded(self, spelling: Spelling) -> Grammar:
        """With its letters spelled as the training words are."""

        def spelled(rule: Rule) -> Rule:
            children = (
                f"({spelling.fold(c[1:-1])})" if is_terminal(c) else c for c in rule.children
            )
            return replace(rule, children=tuple(children))

        return replace(self, rules=tuple(map(spelled, self.rules)))

    def fault(self, rule: Rule, cause: str) -> MorfcatError:
        return MorfcatError(f"{self.name}, line {rule.line}: {cause}")

    def _check(self) -> None:
        if not self.rules:
            raise MorfcatError(f"{self.name} has no rules. Write one a line: Parent --> Child ...")
        if len(self.rules) > MAX_RULES or len(self.first_rules) > MAX_SYMBOLS:
            raise MorfcatError(
                f"{self.name} is too large: the limits are {MAX_RULES:,} rules "
                f"and {MAX_SYMBOLS} symbols."
            )
        for rule in self.rules:
            for symbol in rule.symbols:
                if symbol not in self.first_rules and symbol != ANY_UNIT:
                    raise self.fault(
                        rule, f"{symbol} has no rule. Add one, or write letters as (a) (b)."
                    )
        if not self.roles:
            raise self.fault(
                self.rules[0],
                "no symbol marks the morphs. Name one Morph, Stem, PrefixMorph or SuffixMorph.",
            )


def _parse_rule(line: str, number: int) -> Rule:
    tokens = line.split()
    if tokens.count("-->") != 1:
        raise ValueError("a rule needs one arrow between spaces, as in: Word --> Stem Suffix")
    arrow = tokens.index("-->")
    if not 1 <= arrow <= 4 or arrow == len(tokens) - 1 or is_terminal(tokens[arrow - 1]):
        raise ValueError("write a rule as: [prior [discount [concentration]]] Parent --> Child ...")
    try:
        numbers = [float(token) for token in tokens[: arrow - 1]]
    except ValueError:
        raise ValueError(f"only numbers may stand before the parent {tokens[arrow - 1]}") from None
    prior, discount, concentration = [*numbers, None, None, None][:3]
    if any(x is not None and not 0 < x < math.inf for x in (prior, concentration)):
        raise ValueError("the prior and the concentration must be above 0")
    if discount is not None and not 0 <= discount <= 1:
        raise ValueError(f"the discount {discount:g} must be from 0 to 1 (1: not adapted)")
    children = tuple(map(_with_hex_read, tokens[arrow + 1 :]))
    if len(children) > MAX_WORD_LENGTH or max(map(len, children)) > MAX_WORD_LENGTH:
        raise ValueError(f"a rule may have {MAX_WORD_LENGTH} children, each of as many letters")
    return Rule(tokens[arrow - 1], children, prior or 1.0, discount, concentration, number)


def _with_hex_read(token: str) -> str:
    """MorphAGram spells a letter as its UTF-16 in hex, byte-order mark and all: fffe6500 is (e)."""
    digits = token[1:-1] if is_terminal(token) else token
    if not _HEX_LETTERS.fullmatch(digits):
        return token
    try:
        letters = bytes.fromhex(digits).decode("utf-16")
    except UnicodeError:
        raise ValueError(f"{token:.40} is half a character in UTF-16") from None
    return f"({letters.replace(chr(0xFEFF), '')})"
