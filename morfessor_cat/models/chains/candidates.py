"""The parents that a string could have."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from .layer import PRESETS, ChainLayer
from .spelling import Change, Undoer

LONGEST_RECURSIVE_AFFIX, DEEPEST = 4, 3
FORBIDDEN = -1000.0
"""The log odds of a cut where `nosplit` or a script's clusters allow none."""
OPEN = -1.0
"""Where the log odds of a cut are above this, any affix and any stem may meet."""
HOPELESS = -9.0
"""Below this, no learned weight could make up for the prior."""


class Candidate(NamedTuple):
    """A step from a word to a parent, which shows before `cut`, or after it if `is_leftward`."""

    type: str
    parent: str
    cut: int
    added: tuple[str, ...] = ()
    """The affixes, innermost first; or a compound's modifier, and its connector if it has one."""
    changes: tuple[Change, ...] = ()
    regularity: float = 1.0
    is_preempted: bool = False
    """Whether the step is unchanged, and its parent has a changed form with the same suffix:
    `hopping` shows that `hoping` is not from hop."""

    @property
    def is_leftward(self) -> bool:
        return self.type in ("prefix", "compound")

    def adds(self, at: int) -> bool:
        """Whether a gap lies within what the step leaves uncut: an affix, or a root."""
        return self.type != "compound" and (at < self.cut if self.is_leftward else at > self.cut)

    def needs(self) -> list[str]:
        """What a forest pays for: its affix, and as in Luo et al. its changes of spelling too."""
        if self.type in ("stop", "compound"):
            return []
        side = "prefix" if self.type == "prefix" else "suffix"
        return [f"{side} {self.added[0]}", *(f"change {change}" for change in self.changes)]


class _Changes(NamedTuple):
    """Those that are regular before one suffix."""

    regularity: Mapping[Change, float]
    final: Undoer
    inner: Undoer
    visible: list[Change]
    """The final ones that leave a letter to show for it."""


class Candidates:
    def __init__(self, counts: Mapping[str, int], layer: ChainLayer) -> None:
        self._counts, self._layer, self._preset = counts, layer, PRESETS[layer.preset]
        self._changes_before = lru_cache(maxsize=1 << 12)(self._changes)

    def of(self, word: str, count: int, odds: Sequence[float]) -> list[Candidate]:
        """The first is always to stop. No parent is longer than the word."""
        found = [Candidate("stop", word, 0)]
        layer, counts, size = self._layer, self._counts, len(word)
        prefixes, suffixes, stems = layer.prefixes.uses, layer.suffixes.uses, layer.stems
        shortest, preset = layer.shortest_stem, self._preset
        cuts = [cut for cut in range(1, size) if odds[cut] > 0] or [0]
        for cut in range(1, size):
            if odds[cut] == FORBIDDEN or max(odds[max(1, cut - 1) : cut + 2]) < HOPELESS:
                continue
            head, tail, is_open = word[:cut], word[cut:], odds[cut] > OPEN
            if cut == cuts[-1] or (tail in suffixes and (is_open or cut >= shortest - 1)):
                found += self.suffixed(head, tail, count, is_open)
            if cut == cuts[0] or (head in prefixes and (is_open or size - cut >= shortest)):
                found.append(Candidate("prefix", tail, cut, (head,)))
                if preset.recursive and cut <= LONGEST_RECURSIVE_AFFIX:
                    found += self._further_prefixes(found[-1], odds)
            if not preset.compounds:
                continue
            is_word = size - cut >= shortest <= cut and (tail in counts or tail in stems)
            if is_open or (is_word and head in counts):
                found.append(Candidate("compound", tail, cut, (head,)))
            connects = is_word and cut > shortest and head[-1] in suffixes and head[:-1] in counts
            if connects and odds[cut - 1] != FORBIDDEN:
                found.append(Candidate("compound", tail, cut, (head[:-1], head[-1])))
        if preset.recursive:
            plain = [c for c in found if c.type == "suffix"]
            for candidate in plain:
                if len(candidate.added[0]) <= LONGEST_RECURSIVE_AFFIX:
                    found += self._further_suffixes(candidate, odds)
        return found

    def _changes(self, suffix: str, context: str) -> _Changes:
        regular = self._layer.spelling.regular_before(suffix, context)
        final, inner = [c for c in regular if not c.after], [c for c in regular if c.after]
        return _Changes(regular, Undoer(final), Undoer(inner), [c for c in final if c.new])

    def suffixed(self, head: str, suffix: str, count: int, is_open: bool) -> list[Candidate]:
        """Each word that regular changes would spell as the head, and the head as it stands."""
        counts, cut, added = self._counts, len(head), (suffix,)
        context = f"{head[-1]} {suffix[0]}"
        regular = self._changes_before(suffix, context * (context in self._layer.spelling.before))
        found = self._respelled(head, suffix, count, regular) if regular.regularity else []
        if not found and head not in counts:  # a parent that the list lacks, such as acidify
            change = self._layer.spelling.foretold_for(head, suffix)
            parent = change.undone(head) if change else ""
            is_shorter = parent and len(parent) < cut + len(suffix)
            if change and is_shorter and not self._has_plainer_rival(head, suffix, parent):
                return [Candidate(change.type, parent, cut, added, (change,))]
        if is_open or cut >= self._layer.shortest_stem or head in counts:
            forms = (change.applied(head) for change in regular.visible)
            is_preempted = head in counts and any(f + suffix in counts for f in forms if f)
            found.append(Candidate("suffix", head, cut, added, (), 1.0, is_preempted))
        return found

    def _respelled(self, head: str, suffix: str, count: int, regular: _Changes) -> list[Candidate]:
        """By a change of the last letter, or of an inner one, or both: roos gives rozen."""
        counts, found = self._counts, []
        options: list[tuple[str, tuple[Change, ...]]] = [(s, (c,)) for s, c in regular.final(head)]
        for stem, changes in [(head, ()), *options]:
            options += [(s, (*changes, c)) for s, c in regular.inner(stem) if s in counts]
        for parent, changes in options:
            # A stray `hauser` does not make `häuser` any less a form of haus.
            if parent not in counts or counts.get(parent + suffix, 0) >= count:
                continue
            room, kind = len(head) + len(suffix) - len(parent), changes[0].type
            # Of two words that differ only in their last letter, the commoner is the parent.
            fits = room > 0 or (room == 0 and (kind != "delete" or counts[parent] > count))
            if fits and not self._has_plainer_rival(head, suffix, parent):
                share = min(regular.regularity[change] for change in changes)
                found.append(Candidate(kind, parent, len(head), (suffix,), changes, share))
        return found

    def _has_plainer_rival(self, head: str, suffix: str, parent: str) -> bool:
        """`baked` is bake +ed, but `bakes` is bake +s: the commoner suffix is the real one."""
        word, uses = head + suffix, self._layer.suffixes.uses
        return word.startswith(parent) and uses.get(word[len(parent) :], 0) > uses.get(suffix, 0)

    def _further_suffixes(self, step: Candidate, odds: Sequence[float]) -> Iterator[Candidate]:
        """Algorithm 1 of Ozen and Can, over the short list and to a depth of three."""
        parent, size = step.parent, len(step.parent)
        for cut in range(max(1, size - LONGEST_RECURSIVE_AFFIX), size):
            is_likely = parent[cut:] in self._layer.suffixes.likely
            if is_likely and 2 * cut >= size > 2 and odds[cut] != FORBIDDEN:
                yield (more := Candidate("suffix", parent[:cut], cut, (parent[cut:], *step.added)))
                if len(more.added) < DEEPEST:
                    yield from self._further_suffixes(more, odds)

    def _further_prefixes(self, step: Candidate, odds: Sequence[float]) -> Iterator[Candidate]:
        """The same from the other end."""
        parent, size = step.parent, len(step.parent)
        for length in range(1, min(LONGEST_RECURSIVE_AFFIX, size // 2) + 1):
            prefix, cut = parent[:length], step.cut + length
            if prefix in self._layer.prefixes.likely and size > 2 and odds[cut] != FORBIDDEN:
                yield (more := Candidate("prefix", parent[length:], cut, (prefix, *step.added)))
                if len(more.added) < DEEPEST:
                    yield from self._further_prefixes(more, odds)
