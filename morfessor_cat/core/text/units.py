"""Divides a word into units, the smallest stretches that a cut may fall between."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

import regex

SOFT_HYPHENS = "\u00ad\u2060"
"""With the word joiner: they steer line breaking, and are no part of a word's spelling."""
NON_JOINER, JOINER = "\u200c", "\u200d"
SUFFIX_SPACE = "\u202f"
"""The narrow no-break space, which Mongolian writes before a suffix."""
CUT_MARKS = NON_JOINER + SUFFIX_SPACE

SAME_LETTERS = {
    consonant + virama + JOINER: letter
    for consonants, virama, letters in (("ണനരലളക", "്", "ൺൻർൽൾൿ"), ("ত", "্", "ৎ"))
    for consonant, letter in zip(consonants, letters, strict=True)
}
"""Malayalam's chillus and Bengali's khanda ta, as they were spelled before they had code points."""

_CLUSTER = regex.compile(r"\X")
_JOINS_A_NEIGHBOUR = regex.compile(
    rf"[^\p{{GCB=Other}}\p{{GCB=Control}}\p{{GCB=LV}}\p{{GCB=LVT}}]|[{SOFT_HYPHENS}]"
)
# Left out: nuktas, tone and cantillation marks, and the like, which only modify their base.
_SOUNDS = (
    *("Vowel_Dependent", "Vowel_Independent", "Bindu", "Visarga", "Virama", "Pure_Killer"),
    *("Invisible_Stacker", "Consonant", "Consonant_Dead", "Consonant_Medial", "Consonant_Final"),
    "Consonant_Subjoined",
)


@cache
def _sound() -> regex.Pattern[str]:
    """A letter or sign of an abugida that stands for a sound, or for the lack of one."""
    return regex.compile("[" + "".join(rf"\p{{InSC={name}}}" for name in _SOUNDS) + "]")


@cache
def _two_part_signs(block: int) -> frozenset[str]:
    """The decomposed spellings of an abugida's characters, in a block of 256 code points."""
    is_abugida = 0x9 <= block < 0x1C or 0x110 <= block < 0x120
    characters = map(chr, range(block << 8, (block + is_abugida) << 8))
    return frozenset(d for c in characters if (d := unicodedata.normalize("NFD", c)) != c)


def stands_alone(text: str) -> bool:
    """Whether each character is a unit of its own, in any order."""
    return not _JOINS_A_NEIGHBOUR.search(text)


def clusters(word: str) -> Sequence[str]:
    """The grapheme clusters. A soft hyphen goes with the one before it."""
    if word.isascii() or stands_alone(word):
        return word
    found: list[str] = []
    for cluster in _CLUSTER.findall(word):
        # A soft hyphen also ends a cluster, and so would part a mark from its base.
        if found and (cluster in SOFT_HYPHENS or _continues(found[-1], cluster)):
            found[-1] += cluster
        else:
            found.append(cluster)
    return found


def _continues(before: str, cluster: str) -> bool:
    return before[-1] in SOFT_HYPHENS and len(_CLUSTER.findall("a" + cluster)) == 1


def letters(word: str) -> Sequence[str]:
    """The clusters, with those of an abugida divided into consonants and vowel signs."""
    if word.isascii() or stands_alone(word):
        return word
    return [letter for cluster in clusters(word) for letter in _divided(cluster)]


@lru_cache(maxsize=1 << 16)
def _divided(cluster: str) -> tuple[str, ...]:
    found = [cluster[0]]
    for character in cluster[1:]:
        if is_sound(character) and not _completes(found[-1], character):
            found.append(character)
        else:
            found[-1] += character
            if len(found) > 1 and (found[-2] + found[-1])[:3] in SAME_LETTERS:
                found[-2:] = [found[-2] + found[-1]]
    return tuple(found)


def _completes(unit: str, character: str) -> bool:
    """Whether the character is the second part of a two-part vowel."""
    visible = unit.rstrip(SOFT_HYPHENS)
    return unicodedata.normalize("NFD", visible + character) in _two_part_signs(ord(character) >> 8)


def is_lone_sign(character: str) -> bool:
    """Whether a vowel sign or the like is a letter of its own, whatever stands before it."""
    if not is_sound(character) or unicodedata.normalize("NFC", character) != character:
        return False
    return not any(character in sign[1:] for sign in _two_part_signs(ord(character) >> 8))


def marks_a_cut(unit: str) -> bool:
    """Whether one of CUT_MARKS ends a letter. After a virama, a non-joiner only chooses a glyph."""
    return len(unit) > 1 and unit[-1] in CUT_MARKS and unit[0].isalpha() and not is_sound(unit)


def is_sound(character: str) -> bool:
    return character >= "\u0900" and bool(_sound().match(character))


def script_of(unit: str) -> str:
    """Such as LATIN or CYRILLIC."""
    return unicodedata.name(unit[0], "").partition(" ")[0]
