"""Tells which tiers hold the language, from their names, their contents and their times."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import islice

import regex

from ....errors import MorfcatError
from ..account import letters_in
from ..column_names import plain, words_in_name
from ..column_options import Pick
from ..tables.columns import Column, are_phones, has_letter, share_of
from .annotations import Annotation, Span, Tier


class TierRole(IntEnum):
    """The lower, the sooner a tier is taken for the text."""

    TEXT = 0
    WORDS = 1
    HEADWORDS = 2
    UNKNOWN = 3
    LAST_RESORT = 4
    MORPHS = 5
    OTHER = 6


_NAMES = {
    TierRole.OTHER: """
        g l p f e tr ref id segnum title source date dt speaker participant elan sound media
        ft fte ftn fn free lit tl translation translations transl traduction traducción tradução
        übersetzung перевод terjemahan ge gn gr gl gls gloss glosses glossing glose glosa
        глосса ps pos msa cf hn type variant punct lemma nt note notes comment comments com cmt
        phone phones phoneme phonemes syllable syllables syll tone tones gesture gestures noise
    """,
    TierRole.MORPHS: "m mb mph mor morph morphs morpheme morphemes morphemic morfemas морфемы",
    TierRole.LAST_RESORT: """
        en eng fr es de ru pt english french français spanish español german deutsch russian
        portuguese indonesian ph phon phonetic ipa
    """,
    TierRole.TEXT: """
        t tx txt vt text texte texto текст transcription transcript transcripción transkription
        trs orth ortho orthography orthographic utterance utterances utt sentence sentences
        phrase phrases speech vernacular
    """,
    TierRole.WORDS: "w wd word words mot mots wort wörter palabra palabras слова ort token tokens",
    TierRole.HEADWORDS: "lx lexeme headword",
}
_ROLES = {plain(name): role for role, names in _NAMES.items() for name in names.split()}
_SAMPLED, _COMPARED_TIERS = 200, 20
_has_a_grammar_label = regex.compile(r"(?:^|[-.=:\s])\d?[A-Z]{2,}\b").search


@dataclass(eq=False)
class Profile:
    """What is known of a tier, in memory that does not grow with the file."""

    tier: Tier
    letters: int = 0
    texts: list[str] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    top: Profile | str = ""
    """The topmost of its parents, or that one's name if it has no annotations."""
    has_initials: bool = False
    """Whether its name is a speaker's, though it may be a known one, such as M or ES."""

    def add(self, annotation: Annotation) -> None:
        text = annotation.text.strip()
        if has_letter(text):
            self.letters += letters_in(text)
            if len(self.texts) < _SAMPLED:
                self.texts.append(text[:_SAMPLED])
        if annotation.span and len(self.spans) < _SAMPLED and (text or annotation.id):
            self.spans.append(annotation.span)

    @cached_property
    def known_names(self) -> list[str]:
        name, speaker = self.tier.name, regex.escape(self.tier.speaker.strip())
        if speaker and self.tier.speaker.strip() in name:
            name = regex.sub(rf"(?<![^\W_]){speaker}(?![^\W_])", "", name)
        name = regex.sub(r"(?i)^(?:speaker|participant)(?=[^@])", "", name)  # Speaker 1
        return [] if self.has_initials else _known_names(name)

    @cached_property
    def role(self) -> TierRole:
        if self.known_names:
            return max(map(_ROLES.__getitem__, self.known_names))
        column = Column(0, "", self.texts)
        holds_ids = column.holds_codes and not column.is_prose
        holds_glosses = share_of(lambda x: _has_a_grammar_label(x) and not x.isupper(), self.texts)
        holds_phones = len(self.texts) > 5 and are_phones([" ".join(self.texts)])
        if holds_ids or holds_phones or holds_glosses > 0.5 or column.variety < 0.1:
            return TierRole.OTHER
        if self.tier.type == "TextTier":  # Praat's points in time
            return TierRole.LAST_RESORT
        return max(map(_ROLES.__getitem__, _known_names(self.tier.type)), default=TierRole.UNKNOWN)


def _known_names(name: str) -> list[str]:
    """Not the speaker of `tx@A` or `M words`, nor the language of `word-txt-id`."""
    name = "".join(name.partition("@")[0].partition("-txt")[:2])
    parts = [plain(part) for part in (name, *words_in_name(name)) if len(part) > 1 or part == name]
    return sorted({part for part in parts if part in _ROLES})


def with_tops(profiles: Iterable[Profile]) -> list[Profile]:
    """The tiers that hold any letters, each with its topmost parent."""
    by_name = {profile.tier.name: profile for profile in profiles}
    speakers = defaultdict[str, set[str]](set)
    for tier in (profile.tier for profile in by_name.values()):
        speakers[tier.parent] |= {tier.speaker or tier.name.partition("@")[2]} - {""}
    timed = [x for x in by_name.values() if x.spans and not x.tier.parent][:_COMPARED_TIERS]
    for profile in by_name.values():
        profile.top = profile
        for _ in range(_COMPARED_TIERS):  # and no further, as a damaged file may have a circle
            parent = profile.top.tier.parent if isinstance(profile.top, Profile) else ""
            if not parent or len(speakers[parent]) > 1:
                break  # A title may stand above several speakers.
            profile.top = by_name.get(parent, parent)
        if profile in timed and len(profile.tier.name) <= 3 and profile.tier.name.isupper():
            profile.has_initials = any(_take_turns(profile.spans, x.spans) for x in timed)
    return [profile for profile in by_name.values() if profile.letters]


def text_tiers(profiles: Sequence[Profile], name: str) -> list[Profile]:
    """The best tier of each speaker."""
    likely = {profile for profile in profiles if profile.role < TierRole.MORPHS}
    # A tier of unknown use, under one that may be the text, is a comment on that text.
    rivals = [
        x
        for x in profiles
        if x in likely and (x.role < TierRole.UNKNOWN or x.top is x or x.top not in likely)
    ]
    if not rivals:
        raise no_text(profiles, name)
    fullest = sorted(rivals, key=lambda x: -x.letters)
    fullest = [*fullest[:_COMPARED_TIERS], *{x.role: x for x in reversed(fullest)}.values()]

    def is_partial(one: Profile) -> bool:
        """Such as a title, or words that were filled in for a few sentences only."""
        is_named = one.role < TierRole.UNKNOWN
        alike = [
            x for x in fullest if x.role == one.role or max(x.role, one.role) < TierRole.UNKNOWN
        ]
        most = max((x.letters for x in alike if not _is_another_speaker(one, x)), default=0)
        return one.letters < most * (0.7 if is_named else 0.25)

    # Among the tiers that are named as text, a full one goes before one with a better name.
    chosen: dict[Profile | str, Profile] = {}
    for one in sorted(
        rivals, key=lambda x: (max(x.role, TierRole.HEADWORDS), is_partial(x), x.role)
    ):
        if all(_is_another_speaker(one, x) for x in islice(chosen.values(), _COMPARED_TIERS)):
            chosen.setdefault(one.top, one)
    return list(chosen.values())


def no_text(profiles: Sequence[Profile], name: str) -> MorfcatError:
    return MorfcatError(
        f"no tier of {name} seems to hold the language. "
        f"Name one with --text-column. {tiers_there_are(profiles)}"
    )


def _is_another_speaker(one: Profile, taken: Profile) -> bool:
    """A translation, or the same speech word by word, lies at the same times."""
    if one.top == taken.top:
        return False
    if one.known_names and one.known_names == taken.known_names:
        return True
    speakers = one.tier.speaker, taken.tier.speaker
    if one.role is TierRole.LAST_RESORT or all(speakers):
        return one.role is not TierRole.LAST_RESORT and speakers[0] != speakers[1]
    if not (isinstance(one.top, Profile) and isinstance(taken.top, Profile)):
        return False
    return bool(one.top.spans) and _share_within(one.top.spans, taken.top.spans) < 0.7


def _take_turns(spans: Sequence[Span], others: Sequence[Span]) -> bool:
    return max(_share_within(spans, others), _share_within(others, spans)) < 0.7


def _share_within(spans: Sequence[Span], others: Sequence[Span]) -> float:
    """Of the spans, as far in time as the others were sampled."""
    last = max(end for _, end in others) if len(others) == _SAMPLED else float("inf")
    middles = [middle for start, end in spans if (middle := (start + end) / 2) <= last]
    within = sum(any(start <= middle <= end for start, end in others) for middle in middles)
    return within / max(1, len(middles))


def picked_tiers(pick: Pick, profiles: Sequence[Profile], name: str) -> list[Profile]:
    """By name or number. Part of a name takes all that have it: `ft` takes `ft@A` and `ft@B`."""
    chosen: list[Profile] = []
    for part in [pick.text] if any(x.tier.name == pick.text for x in profiles) else pick.parts:
        wanted = part.lstrip("\\")
        inside = regex.compile(rf"(?i)(?<![^\W_]){regex.escape(wanted)}(?![^\W_])").search
        found = (
            [x for x in profiles if x.tier.name == wanted]
            or (profiles[int(part) - 1 : int(part)] if part.isdecimal() else [])
            or [x for x in profiles if inside(x.tier.name)]
            or [x for x in profiles if x.tier.type == wanted]
        )
        if not found:
            raise MorfcatError(
                f"{name} has no tier {part!r}. Give {pick.flag} another. "
                f"{tiers_there_are(profiles)}"
            )
        chosen += found
    return chosen


def tiers_there_are(profiles: Sequence[Profile]) -> str:
    return f"Its tiers are: {names_of(profiles)}." if profiles else "Its tiers are empty."


def names_of(profiles: Iterable[Profile]) -> str:
    """Of an XML element's path, the end is enough."""
    short = (regex.sub(r"^/(?:.*/(?=.*/.*/))?", "", profile.tier.name) for profile in profiles)
    names = [f"{name:.50}" for name in dict.fromkeys(short)]
    return ", ".join(names[:20] + ["..."] * (len(names) > 20))
