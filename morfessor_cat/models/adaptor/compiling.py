"""Turns a grammar and a word list into the sampler's tables."""

from __future__ import annotations

import graphlib
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...core.native.strings import Array, Strings, offsets_of
from ...core.text.wordlist import WordList
from ...errors import MorfcatError
from . import _spans
from .grammar import ANY_UNIT, MAX_SYMBOLS, WORD_END, WORD_START, Grammar, Rule, is_terminal

UNBOUNDED = 10_000


@dataclass(frozen=True)
class Spans:
    """The substring id of every span of the words, and of the strings that rules spell out."""

    offsets: Array
    ids: Array
    id_offsets: Array
    count: int
    literals: dict[str, tuple[int, int]]
    """The id and the length of each."""

    @classmethod
    def of(cls, words: WordList, literals: list[str]) -> Spans:
        literals = list(dict.fromkeys([*words.alphabet.units, *literals]))
        packed = words.alphabet.pack(literals)
        # Twice, since a string that occurs once gets no id.
        strings: Strings = words.strings.followed_by(packed).followed_by(packed)
        ids, count = _spans.number_spans(strings.units, strings.offsets)
        id_offsets = offsets_of(strings.lengths * (strings.lengths + 1) // 2)
        whole = ids[id_offsets[len(words) :][: len(packed)] + packed.lengths - 1]
        found = zip(whole.tolist(), packed.lengths.tolist(), strict=True)
        known = dict(zip(literals, found, strict=True))
        return cls(words.strings.offsets, ids, id_offsets[: len(words) + 1], count, known)


@dataclass(frozen=True)
class CompiledGrammar:
    """Symbols come after those that they can span the same letters as. The word is the last."""

    names: list[str]
    symbols: Array
    rules: Array
    priors: Array
    reaches: Array


class _Production(NamedTuple):
    """A rule with at most two children, or with a literal and none."""

    parent: str
    children: tuple[str, ...]
    literal: str
    prior: float
    source: Rule


def check_grammar(grammar: Grammar) -> None:
    """Raise for the faults that show only in compiling, without waiting for the words."""
    words = WordList.from_counts({"a": 1})
    compile_grammar(grammar, words.alphabet.units, Spans.of(words, literals_of(grammar)))


def literals_of(grammar: Grammar) -> list[str]:
    return [p.literal for p in _binarised(grammar, []) if p.literal]


def compile_grammar(grammar: Grammar, units: list[str], spans: Spans) -> CompiledGrammar:
    productions = _binarised(grammar, units)
    root = grammar.rules[0].parent
    below = _descendants(productions)
    productions = [p for p in productions if p.parent == root or p.parent in below[root]]
    for production in productions:
        if grammar.is_adapted(production.parent) and production.parent in below[production.parent]:
            raise grammar.fault(
                production.source,
                f"{production.parent} is adapted and can contain itself. "
                "Put the recursion in a symbol whose rules begin with 1 1.",
            )
    shortest, longest = _length_bounds(grammar, productions, spans)
    names = _evaluation_order(grammar, productions, shortest)
    index = {name: number for number, name in enumerate(names)}
    at_start, at_end = (_anchored(grammar, productions, side) for side in (0, -1))

    # Each symbol's rules lie together, and the literals after all of them.
    productions.sort(key=lambda p: len(names) if p.literal else index[p.parent])
    parents = [index[p.parent] for p in productions if not p.literal]
    adapted = [name for name in names if grammar.is_adapted(name)]
    symbols = [
        (
            *(shortest[name], longest[name], name in at_start, name in at_end),
            grammar.roles.get(name, -1),
            adapted.index(name) if name in adapted else -1,
            *np.searchsorted(parents, [index[name], index[name] + 1]),
        )
        for name in names
    ]
    rules = [
        (
            *[*(index[name] for name in (p.parent, *p.children)), -1, -1][:3],
            spans.literals[p.literal][0] if p.literal else -1,
        )
        for p in productions
    ]
    return CompiledGrammar(
        names,
        np.array(symbols, np.int32),
        np.array(rules, np.int32),
        np.array([p.prior for p in productions]),
        np.array([[b == a or b in below[a] for b in names] for a in names], np.uint8),
    )


def _binarised(grammar: Grammar, units: list[str]) -> list[_Production]:
    productions = []
    helpers = 0

    def helper(children: tuple[str, ...], literal: str, rule: Rule) -> str:
        nonlocal helpers
        helpers += 1
        if helpers > MAX_SYMBOLS:
            raise grammar.fault(rule, "too many long rules. Give their common parts a symbol.")
        name = f"part {helpers}"  # No symbol of a grammar holds a space.
        productions.append(_Production(name, children, literal, 1.0, rule))
        return name

    for rule in grammar.rules:
        tokens = [token for token in rule.children if token not in (WORD_START, WORD_END)]
        if all(map(is_terminal, tokens)):
            productions.append(_Production(rule.parent, (), _spelled(tokens), rule.prior, rule))
            continue
        children: list[str] = []
        for terminal, group in groupby(tokens, is_terminal):
            run = list(group)
            children += [helper((), _spelled(run), rule)] if terminal else run
        while len(children) > 2:
            children[-2:] = [helper(tuple(children[-2:]), "", rule)]
        productions.append(_Production(rule.parent, tuple(children), "", rule.prior, rule))
    if ANY_UNIT not in grammar.first_rules:
        productions += [_Production(ANY_UNIT, (), unit, 1.0, grammar.rules[0]) for unit in units]
    return productions


def _spelled(terminals: list[str]) -> str:
    return "".join(terminal[1:-1] for terminal in terminals)


def _descendants(productions: list[_Production]) -> dict[str, set[str]]:
    below: dict[str, set[str]] = {}
    for production in productions:
        below.setdefault(production.parent, set()).update(production.children)
    for middle in below:  # Warshall's closure
        for symbols in below.values():
            if middle in symbols:
                symbols |= below[middle]
    return below


def _length_bounds(
    grammar: Grammar, productions: list[_Production], spans: Spans
) -> tuple[dict[str, int], dict[str, int]]:
    shortest = {p.parent: UNBOUNDED for p in productions}
    longest = dict.fromkeys(shortest, 0)
    for p in productions:
        if not p.children:
            length = spans.literals[p.literal][1] if p.literal else 0
            shortest[p.parent] = min(shortest[p.parent], length)
            longest[p.parent] = max(longest[p.parent], length)
    inner = [p for p in productions if p.children]
    # No derivation without recursion is deeper than there are symbols.
    for depth in range(3 * len(shortest)):
        for p in inner:
            shortest[p.parent] = min(shortest[p.parent], sum(shortest[c] for c in p.children))
            length = min(UNBOUNDED, sum(longest[c] for c in p.children))
            if length > longest[p.parent]:
                longest[p.parent] = length if depth < len(shortest) else UNBOUNDED
    for p in reversed(inner):
        if shortest[p.parent] >= UNBOUNDED:
            raise grammar.fault(p.source, f"{p.source.parent} never ends in letters. Add a rule.")
    return shortest, longest


def _evaluation_order(
    grammar: Grammar, productions: list[_Production], shortest: dict[str, int]
) -> list[str]:
    root = grammar.rules[0].parent
    needs: dict[str, list[str]] = {p.parent: [] for p in productions}
    for p in productions:
        total = sum(shortest[child] for child in p.children)
        needs[p.parent] += [child for child in p.children if shortest[child] == total]
        if root in p.children:
            raise grammar.fault(p.source, f"{root} is the whole word, and cannot be a child.")
    needs[root] = [name for name in needs if name != root]
    try:
        return list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        source = next(p.source for p in productions if p.parent in error.args[1] and p.children)
        raise grammar.fault(
            source, f"{source.parent} can turn into itself with no letter used. Break the circle."
        ) from None


def _anchored(grammar: Grammar, productions: list[_Production], side: int) -> set[str]:
    """The symbols that only ever start (side 0) or end (side -1) a word."""
    anchored = {p.parent for p in productions}
    inner = [p for p in productions if p.children]
    for _ in range(len(anchored)):
        for p in inner:
            others = p.children[1:] if side == 0 else p.children[:-1]
            anchored -= set(others if p.parent in anchored else p.children)
    mark = (WORD_START, WORD_END)[side]
    used = {p.parent for p in productions}
    for rule in grammar.rules:
        at_edge = rule.children[side] == mark and rule.parent in anchored
        if rule.parent in used and rule.children.count(mark) > at_edge:
            raise grammar.fault(rule, f"{mark} can stand only at that edge of the word.")
    return anchored


def underivable(grammar: Grammar, word: str) -> MorfcatError:
    return grammar.fault(
        grammar.rules[0], f"the rules cannot derive the word {word!r}. {ANY_UNIT} is any letter."
    )
