"""Decides which signs of a running text are letters, and points out those that may be."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from functools import lru_cache

from ...core.text.tokens import APOSTROPHE_SHARE, WordFinder, compiled, may_be_a_letter, stays_whole
from ...progress import Progress
from ..files.counter import Counts
from ..files.quoting import quoted

SAMPLE_BYTES = 1 << 17
"""How much of the text the note on dividing signs is drawn from."""
LETTER_SHARE = 0.02
"""Of the distinct words. A symbol that stands between letters in so many is a letter."""
NOTED_SHARE = 0.01

_BETWEEN_LETTERS = r"(?<=[\p{L}\p{M}])[^\p{L}\p{M}](?=\p{L})"
# These stand between two words with no space, in some script or style.
_DIVIDES_WORDS = r"[\p{Pd}\p{Ps}\p{Pe}\p{Z}\p{Cc}\p{Cf}…«»“”་\ufffd]"
_AROUND_A_SIGN = r"(?<![\p{L}\p{M}])([\p{L}\p{M}]++)(.)(?=(\p{L}[\p{L}\p{M}]*))"


@lru_cache(maxsize=4)
def stretch_finder(letters: str) -> WordFinder:
    """Finds the stretches that could be words, whichever symbols prove to be letters."""
    return WordFinder(letters, is_letter=may_be_a_letter)


def letters_of_text(stretches: Counts) -> str:
    """The symbols that stand between letters in so many stretches that they are letters."""
    inside = stretches.signs_between_letters(stretch_finder("").classes)
    return "".join(
        sign
        for sign, count in sorted(inside.items())
        if count >= max(5, len(stretches) * (APOSTROPHE_SHARE if sign == "'" else LETTER_SHARE))
        and may_be_a_letter(sign)
    )


def note_dividing_signs(sample: str, finder: WordFinder, declared: str, progress: Progress) -> None:
    """Tell the user of the signs that often stand between letters, and that end a word there."""
    tokens = dict.fromkeys(sample.split())
    torn: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for token in filter(compiled(_BETWEEN_LETTERS).search, tokens):
        ends = {end for _, end in finder.spans(token)}
        for match in compiled(_AROUND_A_SIGN).finditer(token):
            before, sign, after = match.groups()
            # A digit makes a code of the whole token, as in mp3s.
            is_torn = match.start(2) in ends or (sign.isdecimal() and not ends)
            are_initials = sign == "." and len(before) == len(after) == 1
            if is_torn and not are_initials and not stays_whole(token):
                torn[sign][before + sign + after] = None
    common = [sign for sign in torn if len(torn[sign]) >= max(3, NOTED_SHARE * len(tokens))]
    if signs := "".join(sorted(filter(_could_be_declared, common))):
        examples = " and ".join(f"{next(iter(torn[sign])):.40}" for sign in signs[:3])
        letters = quoted(declared + signs)
        progress.warn(
            f"Words were divided at a sign that often stands between letters, as in {examples}. "
            f"If it belongs to the word in this language, pass --letters {letters}."
        )


def _could_be_declared(sign: str) -> bool:
    is_stop = not sign.isascii() and compiled(r"\p{Terminal_Punctuation}").match(sign)
    is_wide = unicodedata.east_asian_width(sign) in "WF"
    return not (is_stop or is_wide or compiled(_DIVIDES_WORDS).match(sign))
