"""Text without spaces: which scripts it is in, and how its runs of letters are told from junk."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain

import numpy as np

from .alphabet import MAX_WORD_LENGTH
from .spelling import code_points
from .tokens import MAX_TOKEN_BYTES, compiled
from .units import script_of

ALWAYS_UNSPACED = (
    *("CJK", "HIRAGANA", "KATAKANA", "YI", "JAVANESE", "BALINESE"),
    *("THAI", "LAO", "TAI", "KHMER", "MYANMAR"),
)
SAMPLE_BYTES = 1 << 16
_IN_A_RUN = r"[^\s\p{P}\u200b]"
LEAST_SHARE = 0.05
"""Of the letters. A few names in another script say nothing of a text."""
LONGER_THAN_A_WORD = 40
"""Where most tokens have more letters, spaces are left out, whatever the script."""
FEWEST_LETTERS = 1000
MOSTLY_LETTERS = 0.9
"""Of the characters. Base64 has 0.81."""


def unspaced_scripts(counts: Mapping[str, int]) -> tuple[str, ...]:
    """The scripts in which these tokens are, or may be, written without spaces."""
    long = sum(count for token, count in counts.items() if len(token) > LONGER_THAN_A_WORD)
    shares = _script_shares(text := "".join(counts))
    is_text = len(text) >= FEWEST_LETTERS and sum(shares.values()) > MOSTLY_LETTERS
    lacks_spaces = is_text and 2 * long > sum(counts.values())
    common = sorted(script for script, share in shares.items() if share >= LEAST_SHARE)
    return tuple(s for s in common if lacks_spaces or s in ALWAYS_UNSPACED)


def is_run(token: str, scripts: Collection[str]) -> bool:
    """Whether a token is mostly letters of these scripts."""
    own = sum(share for script, share in _script_shares(token).items() if script in scripts)
    return own > (MOSTLY_LETTERS if token.isascii() else 0.5)


def _script_shares(text: str) -> dict[str, float]:
    """The share of the characters that the letters and marks of each script have."""
    shares: Counter[str] = Counter()
    uses = np.bincount(code_points(text))
    for point in np.flatnonzero(uses).tolist():
        shares[_script_of_letter(chr(point))] += int(uses[point])
    return {script: count / len(text) for script, count in shares.items() if script}


@lru_cache(maxsize=1 << 14)
def _script_of_letter(character: str) -> str:
    return script_of(character) if compiled(r"[\p{L}\p{M}]").match(character) else ""


def with_runs_broken(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """For counting: if the text lacks spaces, each run that is too long for a word gets some."""
    head, rest = b"", iter(chunks)
    while len(head) < SAMPLE_BYTES and (chunk := next(rest, None)) is not None:
        head += chunk
    scripts = unspaced_scripts(Counter(head[:SAMPLE_BYTES].decode("utf-8", "ignore").split()))
    if not scripts:
        yield from chain([head], rest)
        return
    long = compiled(rf"(?<!{_IN_A_RUN}){_IN_A_RUN}{{{MAX_WORD_LENGTH + 1},}}")
    for block in blocks_of_runs(chain([head], rest)):
        text = block.decode("utf-8", "surrogateescape")
        text = long.sub(lambda match: " ".join(broken_run(match[0], scripts)), text)
        yield text.encode("utf-8", "surrogateescape") + b" " * (not text[-1].isspace())


def broken_run(token: str, scripts: Collection[str] = ALWAYS_UNSPACED) -> list[str]:
    """A long run in pieces that a word list can hold. Any other token stays whole."""
    if len(token) <= MAX_WORD_LENGTH or not is_run(token, scripts):
        return [token]
    return compiled(rf"(?s).{{1,{MAX_WORD_LENGTH}}}(?!\p{{M}})|.").findall(token)


def blocks_of_runs(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The chunks, recut at white space. A token that would be overlong comes as several."""
    held = b""
    for chunk in chunks:
        held += chunk
        while end := _block_end(held):
            yield held[:end]
            held = held[end:]
    if held:
        yield held


def _block_end(text: bytes) -> int:
    end = 1 + max(text.rfind(space, 0, MAX_TOKEN_BYTES) for space in b"\n \t\r\v\f")
    if end or len(text) <= MAX_TOKEN_BYTES:
        return end
    # Before the first byte of a character.
    ends = range(MAX_TOKEN_BYTES, MAX_TOKEN_BYTES - 4, -1)
    return next((end for end in ends if text[end] & 0xC0 != 0x80), MAX_TOKEN_BYTES)
