"""Pairs the words of one tier with their morphs on another."""

from __future__ import annotations

import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import regex

from ....core.text.tokens import split_at_spaces
from ....errors import MorfcatError
from ....progress import Progress
from ..column_options import Pick
from ..tables.columns import has_letter
from .annotations import Annotation
from .roles import Profile, TierRole, names_of, picked_tiers, tiers_there_are, with_tops

# The Leipzig glossing rules' signs for affixes, clitics, reduplication and infixes; and compounds.
_BOUNDARY = regex.compile(r"[-‐=~+<>\s]+")
_SPACED_BOUNDARY = regex.compile(r"\s*([-‐=~+])\s*")
_SIGN = r'[[\p{Terminal_Punctuation}\p{Ps}\p{Pe}"“”«»…¿¡#*]--:]'
_EDGES = regex.compile(rf"^{_SIGN}++|{_SIGN}++$", regex.V1)
_MAY_BE_LETTERS = ":'‘’-"
"""At a word's edge, these belong to it only if its morphs have them too."""
_NULL_MORPHS = {"∅", "Ø", "ø", "0"}


class AnalysedWord(NamedTuple):
    line: int
    word: str
    morphs: list[str]
    """As the tier has them."""
    pieces: list[str] | None
    """The word cut where the morphs are, or None if they do not spell it."""


def analysed_words(
    annotations: Iterable[Annotation],
    name: str,
    word_pick: Pick | None,
    morph_pick: Pick | None,
    progress: Progress,
) -> list[AnalysedWord]:
    """Of each speaker's tiers, the two are taken in which the most morphs spell their words."""
    seen: dict[str, Profile] = {}
    of_tier: dict[Profile, list[Annotation]] = {}
    for annotation in annotations:
        profile = seen.setdefault(annotation.tier.name, Profile(annotation.tier))
        profile.add(annotation)
        of_tier.setdefault(profile, []).append(annotation)
    by_id = {each.id: each for tier in of_tier.values() for each in tier if each.id}
    profiles = with_tops(seen.values())
    named = [profile for profile in profiles if profile.role is TierRole.MORPHS]
    named = picked_tiers(morph_pick, profiles, name) if morph_pick else named
    texts = [profile for profile in profiles if profile.role < TierRole.MORPHS]
    texts = picked_tiers(word_pick, profiles, name) if word_pick else texts
    best: dict[object, tuple[list[AnalysedWord], Profile, Profile]] = {}
    for morphs in named or [profile for profile in profiles if profile.role is TierRole.UNKNOWN]:
        for words in [profile for profile in texts if profile is not morphs] or [morphs]:
            rows = list(_rows(of_tier[words], of_tier[morphs], by_id))
            is_divided = any(len(row.pieces or ()) > 1 for row in rows) and words is not morphs
            rival = best.get(morphs.top, ([],))[0]
            if (named or is_divided) and _merit(rows) > _merit(rival):
                best[morphs.top] = rows, words, morphs
    if not best:
        raise MorfcatError(
            f"{name} has no tier of morphs that goes with its words. If it has one under another "
            f"name, give that to --analysis-column. {tiers_there_are(profiles)}"
        )
    found, word_tiers, morph_tiers = zip(*best.values(), strict=True)
    progress.note(
        f"Reading {name}: words from the tier(s) {names_of(word_tiers)}, "
        f"morphs from {names_of(morph_tiers)}."
    )
    return [row for rows in found for row in rows]


def _merit(rows: Sequence[AnalysedWord]) -> tuple[int, int]:
    return sum(row.pieces is not None for row in rows), sum(bool(row.morphs) for row in rows)


def _rows(
    texts: Sequence[Annotation], morphs: Sequence[Annotation], by_id: Mapping[str, Annotation]
) -> Iterator[AnalysedWord]:
    if texts is morphs:  # With no other tier, the words are their morphs put together.
        pairs = [(" ".join(map("".join, _groups(each.text))), [each]) for each in morphs]
    else:
        pairs = [(text.text, own) for text, own in _linked(texts, morphs, by_id).items()]
    for text, own in pairs:
        text, analysis = (
            unicodedata.normalize("NFC", part) for part in (text, " ".join(x.text for x in own))
        )
        words = [_EDGES.sub("", word) for word in split_at_spaces(text) if has_letter(word)]
        groups = _groups(analysis)
        in_order = [morph for group in groups for morph in group]
        if len(words) == 1 or len(words) == len(groups):
            groups = [in_order] if len(words) == 1 else groups
            for word, group in zip(words, groups, strict=True):
                if group:
                    yield AnalysedWord(own[0].line, word, group, _pieces(word, group, whole=True))
        elif in_order:  # The hyphens do not tell which morphs are whose, so the letters must.
            for word in words:
                runs = (_pieces(word, in_order[at : at + len(word)]) for at in range(len(in_order)))
                pieces = next(filter(None, runs), None)
                yield AnalysedWord(own[0].line, word, pieces or [], pieces)


def _linked(
    texts: Sequence[Annotation], morphs: Sequence[Annotation], by_id: Mapping[str, Annotation]
) -> dict[Annotation, list[Annotation]]:
    """Each text's morphs: those under it, under a parent that it alone has, or within its time."""
    children = Counter(text.parent for text in texts)
    owners = {text.parent: text for text in texts if text.parent and children[text.parent] == 1}
    owners |= {text.id: text for text in texts if text.id}
    timed = sorted((text.span, at) for at, text in enumerate(texts) if text.span)
    linked: dict[Annotation, list[Annotation]] = {}
    for morph in morphs:
        family = _chain(morph, "parent", by_id)
        owner = next((owners[each.parent] for each in family if each.parent in owners), None)
        if not owner and (span := next((each.span for each in family if each.span), None)):
            middle = sum(span) / 2
            at = bisect_right(timed, middle, key=lambda item: item[0][0]) - 1
            owner = texts[timed[at][1]] if at >= 0 and middle <= timed[at][0][1] else None
        if owner:
            linked.setdefault(owner, []).append(morph)
    for own in linked.values():
        if len({morph.parent for morph in own}) == 1:
            own.sort(key=lambda morph: (morph.span or (), len(_chain(morph, "previous", by_id))))
    return linked


def _chain(first: Annotation, link: str, by_id: Mapping[str, Annotation]) -> list[Annotation]:
    chain = {first: None}
    while (following := by_id.get(getattr(first, link))) and following not in chain:
        chain[first := following] = None
    return list(chain)


def _groups(analysis: str) -> list[list[str]]:
    """Each word's morphs, in `ev-ler gel-di` or `wa- toto  a -fika`."""
    words = filter(has_letter, split_at_spaces(_SPACED_BOUNDARY.sub(r"\1", analysis)))
    return [[m for part in _BOUNDARY.split(word) if (m := _EDGES.sub("", part))] for word in words]


def _pieces(word: str, morphs: Sequence[str], whole: bool = False) -> list[str] | None:
    """The word cut as the first morphs spell it, or as all do if `whole`. Capitals may differ."""
    pieces: list[str] = []
    rest = word if word[0] == morphs[0][0] else word.lstrip(_MAY_BE_LETTERS)
    for morph in morphs:
        if not (whole or has_letter(rest)):
            break
        if rest[:1] in ("-", "‐", "=", "\u202f") and pieces:  # The word's own hyphen is a piece.
            pieces, rest = [*pieces, rest[0]], rest[1:]
        if _upper(rest[: len(morph)]) == _upper(morph):
            pieces, rest = [*pieces, rest[: len(morph)]], rest[len(morph) :]
        elif morph not in _NULL_MORPHS:
            return None
    return None if rest.strip(_MAY_BE_LETTERS) else pieces


def _upper(text: str) -> str:
    return text.upper().replace("İ", "I")
