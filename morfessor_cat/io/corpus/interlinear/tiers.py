"""Tells which tiers hold the words, their morphs and their glosses, and ties them together."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....errors import MorfcatError
from ....progress import Progress
from ..column_options import Pick
from ..tiers.annotations import Annotation
from ..tiers.roles import Profile, TierRole, picked_tiers, text_tiers, tiers_there_are, with_tops
from .alignment import spelled
from .lines import TOKEN, Cell, analysis_of, cells_of, grouped, words_of
from .words import GLOSSES_GUESSED, GUESSED, Word

GLOSSES = r"g[elnr]?|gls|glos[aes]\w*|глосс\w*"
_TRANSLATION = r"l|ft\w?|free|tl|trans(l\w*)?|tradu\w+"
_NO_GLOSSES = rf"{_TRANSLATION}|p|ps|pos|msa|cf|hn|ph\w*|ipa|u|lx"
_SAMPLED = 300


class NoMorphsError(MorfcatError):
    """A text has no word that a person has analysed."""


class Request(NamedTuple):
    """A file's name, and what the user has said about its tiers."""

    name: str
    progress: Progress
    words: Pick | None = None
    morphs: Pick | None = None
    glosses: Pick | None = None
    needs_morphs: bool = True


class Speaker(NamedTuple):
    """The names of one speaker's tiers. That of a missing one is empty."""

    words: str
    morphs: str = ""
    glosses: str = ""
    translation: str = ""


@dataclass(eq=False)
class Passage:
    """A word or a sentence, with what other tiers say of it."""

    text: str
    line: int
    cells: list[Cell] = field(default_factory=list)
    notes: str = ""
    morphs: Sequence[Annotation] = ()
    """Where the cells come from."""
    words: list[Word] = field(default_factory=list)
    has_glosses: bool = False

    def read(self, has_glosses: bool) -> None:
        """Work out the words, and open them to guesses at whatever the passage lacks."""
        is_guess = GUESSED in self.notes.replace(GLOSSES_GUESSED, "")
        cells = [(morph, "") for morph, _ in self.cells] if GUESSED in self.notes else self.cells
        if not self.text.strip():  # With no text, the words are their morphs put together.
            analyses = (analysis_of(tuple(group)) for group in grouped(cells))
            self.text = " ".join("".join(each.form for each in own) for own in analyses)
        self.words = words_of(self.text, [] if is_guess else cells, self.line)
        self.has_glosses = has_glosses
        for word in self.words:
            word.is_open = not self.cells or (bool(word.morphemes) and not has_glosses)


def is_called(tier: str, pattern: str) -> bool:
    """Whether a word of its name fits, other than the speaker of `ge@A`."""
    return bool(re.search(rf"(?i)(?<![^\W_])(?:{pattern})(?![^\W_])", tier.partition("@")[0]))


class Tiers:
    def __init__(self, annotations: Iterable[Annotation]) -> None:
        self.of_name: dict[str, list[Annotation]] = {"": []}
        self._notes: list[Annotation] = []
        seen: dict[str, Profile] = {}
        for each in annotations:
            if each.tier.name not in seen:
                seen[each.tier.name] = Profile(each.tier)
            own = self.of_name.setdefault(each.tier.name, [])
            own.append(each)
            if GUESSED in each.text:
                self._notes.append(each)
            else:
                seen[each.tier.name].add(each)
        self._by_id = {each.id: each for own in self.of_name.values() for each in own if each.id}
        self._profiles, self._all = with_tops(seen.values()), list(seen.values())

    def speakers(self, request: Request) -> list[Speaker]:
        """Of each one's tiers, the two are taken in which the most morphs spell their words."""
        profiles, name = self._profiles, request.name

        def picked(pick: Pick | None, otherwise: Iterable[Profile]) -> dict[object, list[str]]:
            by_top: dict[object, list[str]] = {}
            for profile in picked_tiers(pick, self._all, name) if pick else otherwise:
                by_top.setdefault(profile.top, []).append(profile.tier.name)
            return by_top

        def called(pattern: str) -> list[Profile]:
            return [x for x in self._all if is_called(x.tier.name, pattern)]

        named = picked(request.morphs, (x for x in profiles if x.role is TierRole.MORPHS))
        rivals = named or picked(None, (x for x in profiles if x.role is TierRole.UNKNOWN))
        texts = picked(request.words, (x for x in profiles if x.role < TierRole.MORPHS))
        glosses = picked(request.glosses, called(GLOSSES))
        translations = picked(None, called(_TRANSLATION))
        pairs: dict[object, tuple[str, str]] = {}
        for top, own in rivals.items():
            # Tiers that only their times tie together have no parent in common.
            near = [x for x in texts.get(top, []) if x not in own[: len(own) == 1]]
            near = near or [x for others in texts.values() for x in others][:20]
            options = [(words, morphs) for morphs in own for words in near if words != morphs]
            merits = {pair: self._merit(*pair) for pair in options}
            merits = {pair: merit for pair, merit in merits.items() if named or merit[-1]}
            if merits or named:
                pairs[top] = max(merits, key=lambda x: merits[x][:-1], default=(own[0], own[0]))
        if not request.needs_morphs:
            paired = {name for pair in pairs.values() for name in pair}
            taken = {x.top for x in profiles if x.tier.name in paired}
            empty = picked(None, (x for x in self._all if x.role is TierRole.MORPHS))
            spoken = texts if request.words else picked(None, text_tiers(profiles, name))
            for top in (top for top in spoken if top not in taken):
                pairs[top] = spoken[top][0], (named or empty).get(top, [""])[0]
        if not pairs:
            raise NoMorphsError(
                f"{name} has no tier of morphs that goes with its words. If it has one under "
                f"another name, give that to --analysis-column. {tiers_there_are(profiles)}"
            )
        others = picked(None, (x for x in profiles if not is_called(x.tier.name, _NO_GLOSSES)))
        speakers = []
        for top, (words, morphs) in pairs.items():
            fitting = (x for x in others.get(top, ()) if self._fits(Speaker(words, morphs, x)))
            # Glosses of the morphs go before those of whole words.
            own = sorted(
                glosses.get(top, ()), key=lambda x: self.of_name[x][0].tier.parent != morphs
            )
            gloss = own[0] if own else next(fitting, "")
            speakers.append(Speaker(words, morphs, gloss, *translations.get(top, [])[:1]))
        columns = zip(("words", "morphs", "glosses"), zip(*speakers, strict=True), strict=False)
        used = [
            f"{what} from {', '.join(filter(None, own)):.200}" for what, own in columns if any(own)
        ]
        request.progress.note(f"Reading {name}: {'; '.join(used)}.")
        return speakers

    def may_hold_text(self, tier: str) -> bool:
        return any(x.tier.name == tier and x.role < TierRole.MORPHS for x in self._profiles)

    def passages(self, speaker: Speaker, most: int | None = None) -> dict[Annotation, Passage]:
        texts, morphs = self.of_name[speaker.words], self.of_name.get(speaker.morphs, [])[:most]
        glosses = self.of_name.get(speaker.glosses, [])
        below = self.linked(texts, [each for each in glosses if each.text.strip()])
        if speaker.words == speaker.morphs:
            found = {each: Passage("", each.line, cells_of(each.text, "")) for each in morphs}
        else:
            found = {} if most else {each: Passage(each.text, each.line) for each in texts}
            for text, own in self.linked(texts, morphs).items():
                cells = _cells(own, below.get(text, []))
                found[text] = Passage(text.text, own[0].line, cells, morphs=own)
        notes = [each for each in self._notes if each.tier.parent == speaker.words and not most]
        for text, own in self.linked(texts, notes).items():
            found[text].notes = own[0].text
        for text, passage in found.items():
            passage.read(has_glosses=text in below)
        return found

    def linked(
        self, texts: Sequence[Annotation], others: Sequence[Annotation]
    ) -> dict[Annotation, list[Annotation]]:
        """Each text's: those under it, under a parent that it alone has, or within its time."""
        if not others:
            return {}
        children = Counter(text.parent for text in texts)
        owners = {text.parent: text for text in texts if text.parent and children[text.parent] == 1}
        owners |= {text.id: text for text in texts if text.id}
        timed = sorted((text.span, at) for at, text in enumerate(texts) if text.span)
        linked: dict[Annotation, list[Annotation]] = {}
        for other in others:
            family = _chain(other, "parent", self._by_id)
            owner = next((owners[each.parent] for each in family if each.parent in owners), None)
            if not owner and (span := next((each.span for each in family if each.span), None)):
                middle = sum(span) / 2
                at = bisect_right(timed, middle, key=lambda item: item[0][0]) - 1
                owner = texts[timed[at][1]] if at >= 0 and middle <= timed[at][0][1] else None
            if owner:
                linked.setdefault(owner, []).append(other)
        for own in linked.values():
            if len(own) > 1 and len({each.parent for each in own}) == 1:
                own.sort(key=lambda x: (x.span or (), len(_chain(x, "previous", self._by_id))))
        return linked

    def _merit(self, words: str, morphs: str) -> tuple[int, int, int, bool]:
        """How many words are spelled, and analysed; in how many texts; and whether any is cut."""
        passages = self.passages(Speaker(words, morphs), _SAMPLED).values()
        analysed = [word for passage in passages for word in passage.words if word.morphemes]
        pieces = [spelled(word.text, [each.form for each in word.morphemes]) for word in analysed]
        is_cut = any(len(own or ()) > 1 for own in pieces)
        return sum(map(bool, pieces)), len(analysed), len(passages), is_cut

    def _fits(self, speaker: Speaker) -> bool:
        """Whether a tier of unknown name has a gloss for each morph of most words that are cut."""
        if speaker.glosses in speaker[:2] or not speaker.morphs:
            return False
        words = [word for each in self.passages(speaker, _SAMPLED).values() for word in each.words]
        cut = [all(x.gloss for x in word.morphemes) for word in words if word.morphemes[1:]]
        return sum(cut) > 0.7 * len(cut)


def _cells(morphs: Sequence[Annotation], glosses: Sequence[Annotation]) -> list[Cell]:
    own = {gloss.parent: gloss.text.strip() for gloss in glosses}
    if all(each.id and len(TOKEN.findall(each.text)) == 1 for each in morphs) and any(
        each.id in own for each in morphs
    ):
        return [(each.text.strip(), own.get(each.id, "")) for each in morphs]
    return cells_of(*(" ".join(each.text for each in tier) for tier in (morphs, glosses)))


def _chain(first: Annotation, link: str, by_id: Mapping[str, Annotation]) -> list[Annotation]:
    chain = {first: None}
    while (following := by_id.get(getattr(first, link))) and following not in chain:
        chain[first := following] = None
    return list(chain)
