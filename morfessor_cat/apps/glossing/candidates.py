"""The analyses that a new word might have, built from the morphemes of the analysed words."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby, pairwise, takewhile
from math import log
from operator import eq, itemgetter
from typing import Any, NamedTuple

from ...io.corpus.interlinear.lines import folded
from ...io.corpus.interlinear.words import PREFIX, SIGNS, STEM, SUFFIX, Analysis, Morpheme

BEAM, CANDIDATES = 8, 16
_CHANGES, _CHANGES_OF_NEW_STEMS = 40, 4
"""How many of the commonest changes of spelling are tried on a known stem, and on a new one."""
_LONGEST_MORPH = 25
_HOPELESS = 9
"""How far below the best a log probability may be."""
_EDGE, _ANY_STEM = Morpheme(""), Morpheme("", category=STEM)


class Step(NamedTuple):
    """A piece of a word, and the morphemes that it stands for."""

    piece: str
    morphemes: Analysis
    source: str = "seen"
    """Or "changed" for a known morpheme in a spelling not seen yet, or "new" for an unknown one."""


Path = tuple[Step, ...]
Option = tuple[float, Step]
"""A step, after the log probability that its morphemes are spelled so."""
Change = tuple[str, str, bool]
"""Letters of a morpheme, those that stand for them in a word, and whether they are its last."""


@lru_cache(1 << 16)
def change_of(form: str, piece: str) -> Change:
    start = _shared(form, piece)
    end = _shared(form[start:][::-1], piece[start:][::-1])
    return form[start : len(form) - end], piece[start : len(piece) - end], not end


def _shared(one: str, other: str) -> int:
    return sum(takewhile(bool, map(eq, one, other)))


@lru_cache(1 << 16)
def skeleton(text: str) -> str:
    """Without accents, apostrophes and double letters, in which spellings differ the most."""
    letters = (x for x in unicodedata.normalize("NFD", text) if x.isalnum() and x != "ʼ")
    return "".join(letter for letter, _ in groupby(letters))


def class_of(morpheme: Morpheme) -> Morpheme:
    return _ANY_STEM if morpheme.category == STEM else morpheme


class Morphemes:
    """Counts over distinct words: of morphemes, of their spellings, and of what follows what."""

    def __init__(self, paths: Iterable[Path], entries: Iterable[Step]) -> None:
        self.steps: defaultdict[str, Counter[Analysis]] = defaultdict(Counter)
        self.uses, self.pairs = Counter[Morpheme](), Counter[tuple[Morpheme, Morpheme]]()
        self.changes, self._classes = Counter[Change](), Counter[tuple[Morpheme, Morpheme]]()
        for path in paths:
            morphemes = tuple(each for step in path for each in step.morphemes)
            self.uses.update(morphemes)
            self.pairs.update(pairwise([_EDGE, *morphemes, _EDGE]))
            self._classes.update(pairwise([_EDGE, *map(class_of, morphemes), _EDGE]))
            for step in path:
                self.steps[step.piece][step.morphemes] += 1
        for piece, morphemes, _ in entries:
            self.steps[piece][morphemes] += 1
            self.uses[morphemes[0]] += 1
        stems = {each: folded(each.form) for each in self.uses if each.category == STEM}
        for piece, own in self.steps.items():
            forms = {stems[x[0]] for x in own if len(x) == 1 and x[0] in stems} - {piece}
            self.changes.update(change_of(form, piece) for form in sorted(forms))
        common = [change for change, count in self.changes.most_common(_CHANGES) if count > 1]
        self._endings = [change for change in common if change[2]][:_CHANGES_OF_NEW_STEMS]
        self._near: defaultdict[str, dict[Morpheme, str]] = defaultdict(dict)
        for morpheme in self.uses:
            form = folded(morpheme.form)
            for piece in (form, *(_changed(form, common) if morpheme in stems else ())):
                self._near[skeleton(piece)][morpheme] = form
        self._stems = sum(self.uses[each] for each in stems) + 1
        self._new_stem = (sum(self.uses[each] == 1 for each in stems) + 1) / (self._stems + 1)
        self._letters = Counter(pair for x in stems.values() for pair in pairwise(f" {x} "))
        self._firsts = Counter(letter for x in stems.values() for letter in f" {x}")
        self._total = self.uses.total() + 1
        self._after = Counter[Morpheme]()
        self._kinds = Counter(first for first, _ in self._classes)
        self._lexical = Counter(first for first, _ in self.pairs)
        for (first, _), count in self._classes.items():
            self._after[first] += count
        self._letter = cache(self._log_letter)
        self._transition, self._options = cache(self._log_transition), cache(self._options_of)

    def paths(self, word: str) -> list[tuple[float, Path]]:
        """The likeliest with at most one unknown stem, and their log probabilities."""
        options: dict[int, list[Option]] = {len(word): []}
        for start in reversed(range(len(word))):  # A piece must leave a rest that is known.
            pieces = [word[start:end] for end in options if end - start <= _LONGEST_MORPH]
            if own := [option for piece in pieces for option in self._options(piece)]:
                options[start] = own
        ends, starts = sorted(options), {0}
        for start in range(len(word)):  # An unknown stem must follow known pieces.
            if start in starts:
                starts.update(
                    x for x in range(start + 1, len(word)) if self._options(word[start:x])
                )
                pieces = [word[start:end] for end in ends if end > start]
                options[start] = [
                    *(
                        option
                        for x in starts
                        if x > start and x not in ends
                        for option in self._options(word[start:x])
                    ),
                    *options.get(start, ()),
                    *(option for piece in pieces for option in self._new_stems(piece)),
                ]
        return self._search(options, len(word), CANDIDATES)

    def paths_along(self, steps: Path) -> list[tuple[float, Path]]:
        """The same for a word that is cut already. Any piece may be left as `steps` has it."""
        options, start = {}, 0
        for step in steps:
            options[start] = [*self._options(step.piece), (self._spelling(step.piece) - 3, step)]
            start += len(step.piece)
        return self._search(options, start, 3)

    def _search(
        self, options: Mapping[int, Sequence[Option]], size: int, most: int
    ) -> list[tuple[float, Path]]:
        beams: list[list[tuple[float, Path, Morpheme]]] = [[] for _ in range(size + 1)]
        beams[0].append((0.0, (), _EDGE))
        transition = self._transition
        for start in range(size):
            beam = _best(beams[start], min(BEAM, most))
            for emission, step in options.get(start, ()) if beam else ():
                first, final = (
                    (_ANY_STEM, _ANY_STEM)
                    if step.source == "new"
                    else (step.morphemes[0], step.morphemes[-1])
                )
                beams[start + len(step.piece)] += [
                    (score + emission + transition(last, first), (*path, step), final)
                    for score, path, last in beam
                ]
        return _best(
            [(score + transition(last, _EDGE), path) for score, path, last in beams[-1]], most
        )

    def _options_of(self, piece: str) -> list[Option]:
        """The known morphemes that a piece may stand for."""
        found, seen = [], self.steps.get(piece) or Counter[Analysis]()
        for morphemes, count in seen.items():
            inner = sum(self._transition(*pair) for pair in pairwise(morphemes))
            found.append(
                (inner + log(count / (self.uses[morphemes[0]] + 0.5)), Step(piece, morphemes))
            )
        for morpheme, form in self._near.get(skeleton(piece), {}).items():
            if (morpheme,) not in seen and (len(piece) > 2 or form == piece):
                share = (
                    1 if form == piece else (self.changes[change_of(form, piece)] + 1) / self._stems
                )
                found.append(
                    (
                        log(share / (self.uses[morpheme] + 1)) + 1,
                        Step(piece, (morpheme,), "changed"),
                    )
                )
        return sorted(found, key=lambda x: -x[0] - log(self.uses[x[1].morphemes[0]]))[:BEAM]

    def _new_stems(self, piece: str) -> Iterator[Option]:
        """The piece as it is, and with the commonest changes at the end of a stem undone."""
        forms = {piece: 1.0}
        for old, new, _ in self._endings:
            if piece.endswith(new) and len(piece) > len(new) + 1:
                forms[piece.removesuffix(new) + old] = self.changes[old, new, True] / self._stems
        is_stem = not (unicodedata.combining(piece[0]) or any(sign in piece for sign in SIGNS))
        for form, share in forms.items() if is_stem else ():
            step = Step(piece, (Morpheme(form, category=STEM),), "new")
            yield log(share * self._new_stem) + self._spelling(form), step

    def _spelling(self, form: str) -> float:
        spaced = f" {form} "
        return sum(map(self._letter, spaced, spaced[1:]))

    def _log_letter(self, last: str, following: str) -> float:
        return log((self._letters[last, following] + 0.1) / (self._firsts[last] + 3))

    def _log_transition(self, last: Morpheme, following: Morpheme) -> float:
        """Witten-Bell smoothing, from pairs of morphemes to pairs in which all stems are alike."""
        before, after = class_of(last), class_of(following)
        alone = (
            0.3 if after in (_EDGE, _ANY_STEM) else (self.uses[following] + 0.1) / self._total / 2
        )
        if (after.category == SUFFIX and before is _EDGE) or (
            before.category == PREFIX and after is _EDGE
        ):
            alone /= 100
        kinds = self._kinds[before] + 1
        share = (self._classes[before, after] + kinds * alone) / (self._after[before] + kinds)
        if after is _ANY_STEM and following is not _ANY_STEM:
            share *= (self.uses[following] + 0.1) / self._stems
        if last is not before and (kinds := 3 * self._lexical[last]):
            share = (self.pairs[last, following] + kinds * share) / (self.uses[last] + kinds)
        return log(share)


def _changed(form: str, changes: Iterable[Change]) -> Iterator[str]:
    for old, new, is_last in changes:
        if is_last and form.endswith(old):
            yield form.removesuffix(old) + new
        elif not is_last and old in form:
            yield form.replace(old, new, 1)


def _best(scored: list[Any], most: int) -> list[Any]:
    scored.sort(key=itemgetter(0), reverse=True)
    return [each for each in scored[:most] if each[0] > scored[0][0] - _HOPELESS]
