"""The regular changes of spelling that stems undergo before suffixes, and how they are learned."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from statistics import fmean
from typing import NamedTuple

REACH = 4
"""A change lies within this many units of a stem's end."""
FEWEST_STEMS, WORDS_PER_STEM = 4, 8000
"""A change needs this many stems, and one for so many words of the list."""
COMMON_SUFFIXES = 20
CAUTION = 8
"""Added to the denominator of a share, so that a few cases prove little."""
LEAST_REGULARITY = 0.03
"""Of the stems open to a change before a suffix, the share that must show it."""
LOW_YIELD, LEAST_YIELD, SURE_YIELD = 0.07, 0.2, 0.37
"""Of the heads that look changed, the share for which undoing the change must give a word. Less
will do where there is other proof, and more makes up for parents that seem to end in a suffix."""
LEAST_FERTILE = 0.45
"""Of a change's parents, the share that must take a common suffix unchanged, as stems do."""
MOST_SUFFIXED = 0.6
"""Of a change's parents, the share that may end in a suffix where the change is."""
LEAST_FORETOLD = 0.5
"""Of the heads that end alike, the share that a change must explain to be assumed for all."""


class Change(NamedTuple):
    """In a stem, `old` becomes `new`, with `after` units between it and the suffix."""

    old: str
    new: str
    after: int = 0

    @classmethod
    def between(cls, parent: str, head: str, same: int) -> Change | None:
        """The change of one letter, if there is one, after their first `same` units."""
        before, old, new = parent[same - 1], parent[same:], head[same:]
        if old and new and old[1:] == new[1:]:
            return cls(old[0], new[0], len(old) - 1)
        if old and old[1:] == new:
            kept = before * (old[0] == before)
            return cls(kept + old[0], kept, len(new))
        return cls(before, 2 * before, len(old)) if new == before + old else None

    @property
    def type(self) -> str:
        if self.after or (self.new and self.new != 2 * self.old):
            return "modify"
        return "repeat" if self.new else "delete"

    @property
    def doubling(self) -> tuple[int, int] | None:
        """The same for every letter that is doubled in one place, or made single there."""
        is_doubling = self.new == 2 * self.old or self.old == 2 * self.new
        return (len(self.new), self.after) if is_doubling else None

    def __str__(self) -> str:
        return f"{self.old}>{self.new}{'.' * self.after}"

    def applied(self, parent: str) -> str:
        """Empty where the change does not fit."""
        return _replaced(parent, self.old, self.new, self.after)

    def undone(self, head: str) -> str:
        return _replaced(head, self.new, self.old, self.after)


def _replaced(text: str, old: str, new: str, after: int) -> str:
    end = len(text) - after
    if end < max(1, len(old)) or not text.endswith(old, 0, end):
        return ""
    return text[: end - len(old)] + new + text[end:]


class Undoer:
    """Finds which of many changes a head could have come by, without trying each."""

    def __init__(self, changes: Iterable[Change]) -> None:
        self._places: dict[tuple[int, int], dict[str, list[Change]]] = {}
        for change in changes:
            place = self._places.setdefault((change.after + len(change.new), change.after), {})
            place.setdefault(change.new, []).append(change)

    def __call__(self, head: str) -> list[tuple[str, Change]]:
        """Each with the stem as it was before."""
        size = len(head)
        return [
            (head[: size - start] + change.old + head[size - end :], change)
            for (start, end), place in self._places.items()
            if size >= max(start, end + 1)
            for change in place.get(head[size - start : size - end], ())
        ]


class SpellingRules(NamedTuple):
    before: Mapping[str, Mapping[Change, float]]
    """For `+suffix`, or for a suffix's first letter: of the stems that could undergo each change
    there, the share that do. A key may also be a head's last letter, a space and that letter."""
    foretold: Mapping[str, Change]
    """For a head's last letters and a suffix's first: the change that nearly always made it."""

    @property
    def suffixes(self) -> list[str]:
        """Those before which some change is regular."""
        return sorted(key[1:] for key in self.before if key.startswith("+") and key[1:])

    def regular_before(self, suffix: str, context: str = "") -> dict[Change, float]:
        keys = (context, suffix[0], "+" + suffix)
        return {change: x for key in keys for change, x in self.before.get(key, {}).items()}

    def foretold_for(self, head: str, suffix: str) -> Change | None:
        return self.foretold.get(head[-2:] + suffix[0]) or self.foretold.get(head[-1] + suffix[0])


Division = tuple[str, str]
"""A word as a head and a suffix."""


class SpellingSurvey:
    """Finds the changes that would spell words of the list as the heads of other words.

    `last_suffix` holds the length of the suffix that a word ends in, by the model underneath.
    """

    def __init__(
        self,
        divisions: Sequence[Division],
        last_suffix: Mapping[str, int],
        known: Mapping[str, int],
        tails: Mapping[str, Mapping[str, int]],
        vowels: str,
    ) -> None:
        self._vowels = set(filter(str.isalpha, vowels))
        self._divisions, self._last_suffix, self._known = divisions, last_suffix, known
        self._cases: dict[Change, list[Division]] = defaultdict(list)
        self._free_heads: dict[str, list[str]] = defaultdict(list)
        self._bound_heads: dict[str, list[str]] = defaultdict(list)
        self._tails, self._one_letter_off = tails, cache(self._tails_one_letter_off)
        for head, suffix in divisions:
            if is_word_beside(head, head + suffix, known):
                self._free_heads["+" + suffix].append(head)
                self._free_heads[suffix[0]].append(head)
            else:
                self._bound_heads[suffix].append(head)
                for change in self._changes(head, suffix):
                    self._cases[change].append((head, suffix))
        suffixes = Counter(suffix for head, suffix in divisions if head in known)
        common = dict(suffixes.most_common(COMMON_SUFFIXES))
        self._fertile = {head for head, s in divisions if s in common and head in known}
        self._ending_in: dict[str, set[str]] = defaultdict(set)
        for word in known:
            self._ending_in[word[-1]].add(word)
        self._free = cache(lambda key, after: _letters_at(self._free_heads[key], after))
        self._bound = cache(lambda key, after: _places(self._bound_heads[key], after))

    def _changes(self, head: str, suffix: str) -> Iterator[Change]:
        parents = {head + suffix[0]: len(head)}  # the tails of `bake` and `baked` hide its loss
        for at in range(max(1, len(head) - REACH), len(head) + 1):
            parents |= {head[:at] + tail: at for tail in self._one_letter_off(head[at:], suffix)}
        for parent, at in parents.items():
            is_parent = parent in self._known and parent != head + suffix
            if is_parent and not is_word_beside(parent + suffix, head + suffix, self._known):
                change = Change.between(parent, head, at)
                if change and change.after < REACH:
                    yield change

    def _tails_one_letter_off(self, shown: str, suffix: str) -> list[str]:
        tails = self._tails.get(shown + suffix, ())
        return [tail for tail in tails if tail[1:] in (shown, shown[1:]) or tail == shown[1:]]

    def rules(self) -> SpellingRules:
        """Nearly any short string is one letter away from some word. So the commonest change is
        believed first, and the next only for the heads that are left."""
        fewest = max(FEWEST_STEMS, len(self._known) / WORDS_PER_STEM)
        before: dict[str, dict[Change, float]] = defaultdict(dict)
        explained: dict[str, Change] = {}
        doublings: set[object] = set()
        for change, cases in sorted(self._cases.items(), key=lambda item: (-len(item[1]), item[0])):
            cases = [(head, suffix) for head, suffix in cases if head not in explained]
            shares = self._regularity(change, cases)
            cases = [(head, suffix) for head, suffix in cases if "+" + suffix in shares]
            heads = dict.fromkeys((head for head, _ in cases), change)
            is_vouched = change.doubling in doublings - {None}
            is_common = len(heads) >= (1 if is_vouched else fewest)
            if is_common and self._is_credible(change, cases, is_vouched):
                explained |= heads
                doublings.add(change.doubling)
                for context, share in shares.items():
                    before[context][change] = round(share, 2)
        return SpellingRules(dict(before), self._foretold(explained))

    def _regularity(self, change: Change, cases: Sequence[Division]) -> dict[str, float]:
        """By the keys of `SpellingRules.before`, wherever the change is regular."""
        changed = Counter(key for _, suffix in cases for key in ("+" + suffix, suffix[0]))
        shares = {
            key: count / (count + self._free(key, change.after)[change.old] + CAUTION)
            for key, count in changed.items()
            if count > 1
        }
        return {key: share for key, share in shares.items() if share >= LEAST_REGULARITY}

    def _yield(self, change: Change, cases: Sequence[Division]) -> float:
        """For the average case, the share of the heads like it that the change explains too."""
        suffixes, places = {s for _, s in cases}, _places((h for h, _ in cases), change.after)
        alike = {
            place: sum(self._bound(s, change.after)[place] for s in suffixes) for place in places
        }
        return sum(n * (n - 1) / (alike[place] + 1) for place, n in places.items()) / len(cases)

    def _is_credible(self, change: Change, cases: Sequence[Division], is_vouched: bool) -> bool:
        """Whether it is of a kind that languages have, and finds more stems than chance would."""
        parents, found = {change.undone(head) for head, _ in cases}, self._yield(change, cases)
        is_vowel, fertile = change.old[-1] in self._vowels, len(parents & self._fertile)
        if change.after and not change.new:
            return is_vowel and found >= LOW_YIELD and 2 * fertile >= LEAST_FERTILE * len(parents)
        is_fertile = fertile >= LEAST_FERTILE * len(parents)
        crosses_over = change.new and is_vowel != (change.new[-1] in self._vowels)
        if crosses_over and not (is_fertile and found >= SURE_YIELD):
            return False
        open_to = set() if change.after else self._ending_in[change.old[-1]]
        is_vouched |= bool(open_to) and fertile >= LEAST_YIELD * len(open_to & self._fertile)
        if found < (LOW_YIELD if is_vouched else LEAST_YIELD):
            return False
        # A changed stem is seldom a word, as `habla` is beside `hablo`.
        twins = sum(is_word_beside(change.applied(word), word, self._known) for word in open_to)
        if twins > len(parents) and change.type != "repeat":
            return False
        return is_fertile if change.type == "delete" else self._are_stems(parents, change, found)

    def _are_stems(self, parents: set[str], change: Change, found: float) -> bool:
        """Else they are inflected siblings, whose ending changes: `walked` is not walks +ed."""
        reach = change.after + 1
        by_list = fmean(parent[:-reach] in self._known for parent in parents)
        by_model = fmean(0 < self._last_suffix.get(parent, 0) <= reach + 2 for parent in parents)
        if change.old[-1] in self._vowels:  # one that is a suffix may change too: `luck +y +er`
            by_list = min(by_list, 0.2)
        return by_model <= MOST_SUFFIXED or found * (1 - by_list) >= SURE_YIELD

    def _foretold(self, explained: Mapping[str, Change]) -> dict[str, Change]:
        contexts = [(head[-2:] + s[0], explained.get(head)) for head, s in self._divisions]
        seen = Counter(context for context, _ in contexts)
        return {
            context: change
            for (context, change), count in Counter(contexts).items()
            if change and not change.after
            if count >= max(FEWEST_STEMS, LEAST_FORETOLD * seen[context])
        }


def is_word_beside(text: str, word: str, counts: Mapping[str, int]) -> bool:
    """Whether it is listed, and not so much rarer than the word as a misspelling would be."""
    return counts.get(text, 0) * 10 > counts[word]


def _places(heads: Iterable[str], after: int) -> Counter[str]:
    """Counts the two letters by which a change would show: at a head's end, or inside it."""
    return Counter(head[-after - 1 :][:2] if after else head[-2:] for head in heads)


def _letters_at(heads: Sequence[str], after: int) -> Counter[str]:
    """Counts the letters, and the pairs of them, that end so far from a head's end."""
    return Counter(head[-after - size : -after or None] for size in (1, 2) for head in heads)
