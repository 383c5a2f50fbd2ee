"""Rewrites a chain layer of format version 1 as data for today's scorer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ...core.text.units import clusters
from ...models.chains.layer import Coder

_SAME = ("cuts passed over", "both parts known")
_REGULARITY = 0.9
"""Version 1 kept no share, and only changes that were very regular."""


def from_version_1(
    header: dict[str, Any], weights: Mapping[str, float]
) -> tuple[dict[str, Any], dict[str, float]]:
    """It wrote affixes as `un+` and `+ed` and stems after a space, and its units were clusters."""
    old = header["inventory"]
    texts = [name.strip("+ ") for name in (*old["affixes"], *old["morphs"])]
    rules = [rule.partition(" ") for own in old["respellings"].values() for rule in own]
    texts += [letter for _, _, change in rules for letter in change.split(">")]
    coder = Coder(unit for text in texts for unit in clusters(text))

    def code(text: str) -> str:
        return coder.encode(clusters(text))

    def side(bare: Callable[[str], str]) -> dict[str, Any]:
        def own(table: Mapping[str, Any]) -> dict[str, Any]:
            return {code(bare(name)): value for name, value in table.items() if bare(name)}

        partners = own(old["partners"]).items()
        return {
            "uses": own(old["affixes"]),
            "in_lexicon": own(old["morphs"]),
            "likely": list(own(dict.fromkeys(old["likely"]))),
            "partners": {affix: list(own(dict.fromkeys(others))) for affix, others in partners},
        }

    renamed: dict[str, float] = {}
    for name, weight in weights.items():
        for new, factor in _features(name, code):
            renamed[new] = renamed.get(new, 0) + factor * weight
    return header | {
        "long_units": coder.long_units,
        "prefixes": side(_prefix),
        "suffixes": side(_suffix),
        "stems": {code(name[1:]): n for name, n in old["morphs"].items() if name[0] == " "},
        "changes": _changes(old["respellings"], code),
        "allomorphs": {code(a[1:]): code(b[1:]) for a, b in old["allomorphs"].items()},
        "shortest_stem": old["shortest_stem"],
        "vowels": "",
        "kept": None,
    }, renamed


def _prefix(name: str) -> str:
    return name[:-1] if name.endswith("+") and name[0] != " " else ""


def _suffix(name: str) -> str:
    return name[1:] if name.startswith("+") else ""


def _change(kind: str, letters: str, code: Callable[[str], str]) -> tuple[str, str, int]:
    if kind == "modify":
        old, _, new = letters.rpartition(">")
        return code(old), code(new), 0
    return code(letters), 2 * code(letters) if kind == "repeat" else "", 0


def _changes(respellings: Mapping[str, list[str]], code: Callable[[str], str]) -> dict[str, Any]:
    """A context was a head's last letter, if any, and a suffix's first."""
    before: dict[str, list[Any]] = {}
    foretold = {}
    for context, rules in respellings.items():
        last, initial = context[:-2], context[-1]
        changes = [_change(*rule.partition(" ")[::2], code) for rule in rules]
        key = initial if last in ("", "doubled") else f"{last[-1]} {initial}"
        before.setdefault(key, []).extend((change, _REGULARITY) for change in changes)
        if changes and changes[0][1] and changes[0][1] == last:
            foretold[last + initial] = changes[0]
    return {"before": before, "foretold": foretold}


def _features(name: str, code: Callable[[str], str]) -> Iterator[tuple[str, float]]:
    """Today's features that make up an old one, each with its value. Some have none."""
    first, _, rest = name.partition(" ")
    sides = ("prefix", "suffix")
    if name in (*_SAME, "cosine", "siblings") or first in ("type", "likely"):
        yield name, 1
    elif name in ("wrong category", "left misspelled"):  # it left out most such candidates
        yield name, 4 if first == "wrong" else 2
    elif name == "cut":  # a regular change to a listed parent is surer than its model was
        yield from ((name, 1), ("cut after a change", 1 / 40))
    elif name == "stop bias":
        yield "type stop", 1
    elif first == "stop" or name.startswith("repeat after "):
        start, _, end = name.rpartition(" ")
        yield f"{start} {code(end)}", 1
    elif first in ("head", "modifier", "connector"):
        yield f"{first} {code(rest)}", 1
    elif first in ("affix", "partners"):
        side, bare = ("suffix", _suffix) if _suffix(rest) else ("prefix", _prefix)
        affixes = " ".join(code(bare(affix)) for affix in rest.split(" "))
        yield f"{'partners ' * (first == 'partners')}{side} {affixes}", 1
    elif first in ("repeat", "delete", "modify"):
        old, new, _ = _change(first, rest, code)
        yield f"change {old}>{new}", 1
    elif name == "unknown parent":
        yield from ((f"{s} unlisted length {n}", 1) for s in sides for n in range(1, 9))
        yield "head frequency none", 1
    elif name == "known stem":  # it was half the log of the uses, and is now by their bits
        parts = ["head", *(f"{s} {state}" for s in sides for state in ("listed", "unlisted"))]
        yield from ((f"{part} stem {bits}", 0.35 * bits) for part in parts for bits in range(7))
    elif name == "known affix":  # and this a fifth
        yield from ((f"{side} uses {bits}", 0.14 * bits) for side in sides for bits in range(24))
