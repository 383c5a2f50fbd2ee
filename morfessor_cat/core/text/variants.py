"""Learns from a word list which marks are optional in it, and which letters look alike."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from .spelling import STRESS_MARKS, Spelling
from .units import SUFFIX_SPACE

ALWAYS_OPTIONAL = (
    "\u0640\u07fa\u180a"  # they stretch a word: tatweel, and its like in N'Ko and Mongolian
    "\u055b\u055c\u055e"  # Armenian writes its stress, ! and ? inside the word
    "\u2027\ufeff\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"  # layout
) + SUFFIX_SPACE
HYPHENS = "\u2010\u2011\u058a\u05be"
"""With Armenian's and Hebrew's own."""

WRITTEN_SHARE = 0.2
"""Of the running words. A list with a script's points on more than these writes them as a rule."""
CONTRAST_SHARE = 0.01
"""Of the running words. A list needs its points if only they tell apart so many."""

# Vowel points and the like, each as a range of code points: Arabic, Hebrew, its chant, Syriac.
_POINTS = (0x610, 0x6ED), (0x5B0, 0x5C7), (0x591, 0x5AF), (0x711, 0x74A)
_LOOK_ALIKES = "'ʼʻ‘´׳՚", '"״”', "șş", "ȘŞ", "țţ", "ȚŢ", "کك", "یي"
_LIGATURES = "œoe", "æae", "ßss", "ևեւ"
_VOWEL_SEPARATOR = "\u180e"


def with_variants(spelling: Spelling, counts: Mapping[str, int]) -> Spelling:
    """The spelling, with the optional marks and the look-alikes of these words."""
    text = unicodedata.normalize("NFC", "\n".join(counts))
    # Folding has always read ’ as '.
    text = (text if spelling.keep_case else text.lower()).replace("’", "'")
    present = set(text)
    ignored = ALWAYS_OPTIONAL + _VOWEL_SEPARATOR * (_VOWEL_SEPARATOR not in present)
    for marks, pattern in _mark_groups():
        if present.isdisjoint(marks) or not _are_needed(re.compile(pattern), counts):
            ignored += marks
    pairs = [hyphen + "-" for hyphen in HYPHENS]
    pairs += [pair for pair in _LIGATURES if pair[0] not in present]
    for group in _LOOK_ALIKES:
        if not present.isdisjoint(group):
            usual = max(group, key=text.count)
            others = group.replace(usual, "")
            pairs += [c + usual for c in others if c not in present or not _differ(c, usual, text)]
    return replace(
        spelling,
        reads_variants=True,
        ignored="".join(mark for mark in ignored if mark not in spelling.letters),
        look_alikes=tuple(pair for pair in pairs if pair[0] not in spelling.letters),
    )


def _mark_groups() -> Iterator[tuple[str, str]]:
    """Marks that their script may leave out, each group with a pattern that finds them."""
    for first, last in _POINTS:
        marks = "".join(c for c in map(chr, range(first, last + 1)) if unicodedata.combining(c))
        yield marks, f"[{marks}]"
    yield STRESS_MARKS, f"(?<=[\u0400-\u052f])[{STRESS_MARKS}]"


def _are_needed(marks: re.Pattern[str], counts: Mapping[str, int]) -> bool:
    """Whether the list writes the marks as a rule, or has words that differ in nothing else."""
    spellings: defaultdict[str, dict[str, int]] = defaultdict(dict)
    unmarked = set()
    for word, count in counts.items():
        word = unicodedata.normalize("NFC", word).lower()
        if (plain := marks.sub("", word)) == word:
            unmarked.add(word)
        else:
            spellings[plain][word] = spellings[plain].get(word, 0) + count
    marked = {plain: sum(forms.values()) for plain, forms in spellings.items()}
    # Marks that are left out now and then tell nothing apart.
    told_apart = (
        marked[p] for p, forms in spellings.items() if len(forms) > 1 and p not in unmarked
    )
    total = sum(counts.values())
    return sum(marked.values()) > WRITTEN_SHARE * total or sum(told_apart) > CONTRAST_SHARE * total


def _differ(rare: str, usual: str, text: str) -> bool:
    """Whether two look-alikes that are both in a list are two letters there."""
    if {rare, usual} == {"ʼ", "ʻ"}:  # whoever types both means both, as in Uzbek
        return True
    # Pashto's endings ی and ي tell words apart. Mere variants replace each other anywhere.
    words = set(text.split("\n"))
    twins = [word for word in words if rare in word and word.replace(rare, usual) in words]
    return rare.isalpha() and 2 * sum(rare not in word[:-1] for word in twins) > len(twins) + 1
