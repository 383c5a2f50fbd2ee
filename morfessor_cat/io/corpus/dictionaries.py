"""The words of spelling dictionaries (`walk/DGRS`) and pronouncing ones (`walk W AO1 K`)."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from ..files.encodings import affix_file, declared_encoding
from .column_names import Role, role_of
from .tables.columns import are_phones, has_letter, share_of
from .tables.delimiters import SAMPLED_ROWS

_ENTRY_COUNT = re.compile(r"\s*(\d{1,9})\s*(?:\t\d+\s*|#.*)?")
# Flags follow a slash. Other fields follow a tab, or begin like ` po:noun`.
_HUNSPELL_WORD = re.compile(r"(?:\\/|(?! \w\w:| #)[^/\t])*")
_FLAGGED = re.compile(r"[^\s/]+/[^\s/]+(?:\s.*)?")
_CAPITAL_FLAGS = re.compile(r"[^\s/]+/[a-z]*[A-Z][A-Za-z]*\s*")

_COMMENT = re.compile(r";;;.*|^#(?:\s.*|#.*|$)|\s#\s.*")
_PRONOUNCED = re.compile(
    r"""\s* "? (?P<word> [^\t"]+? (?=\s*"?\t) | \S[^\s,;|"]*? ) (?:\(\d+\))? "? (?:[\s,;|]+|$)
        (?: (?:\d+\.\d+|[01]) [\s,;|]+ ){0,4}  # probabilities
        (?: \[\S*\] \s+ )?  # HTK's output symbol
        (?P<phones> .* )""",
    re.VERBOSE,
)
_UNSPACED_IPA = re.compile(r"(?=.*[ˈˌːæŋθðɐ-ʯ])[^\s,;|]+")
_RARE_IN_SPELLING = re.compile("[ˈˌːɹɾʁʃʒʊɪɑɐʌ]")
_NO_WORD = re.compile(r"<.*>|\[.*\]|\{.*\}|!SIL|!sil")


def is_hunspell(sample: Sequence[str], name: str) -> bool:
    """The first line should be the number of entries, but a word list may begin with a number."""
    first, *rest = [line for line in sample[:1000] if _is_entry(line)] or [""]
    count = _ENTRY_COUNT.fullmatch(first)
    if not count:
        return len(rest) > 1 and share_of(_CAPITAL_FLAGS.fullmatch, rest) > 0.3
    if share_of(_ENTRY_COUNT.fullmatch, rest) > 0.5:
        return False
    words = list(hunspell_words(rest))
    has_flags = share_of(_FLAGGED.fullmatch, rest) > 0.05
    is_sure = has_flags or int(count[1]) == len(rest) or re.search(r"\.dic(\.\w+)?$", name)
    return bool(is_sure) and share_of(lambda word: " " not in word, words) > 0.7


def hunspell_words(lines: Iterable[str], name: str = "") -> Iterator[str]:
    """Without the misspellings that the .aff file beside the dictionary forbids."""
    is_forbidden = _forbidding(affix_file(name), name)
    for line in filter(_is_entry, lines):
        entry = _HUNSPELL_WORD.match(line)
        if entry and has_letter(entry[0]) and not is_forbidden(line[entry.end() :]):
            yield entry[0].replace("\\/", "/").strip()


def _forbidding(affixes: bytes, name: str) -> Callable[[str], bool]:
    """Tests what follows a word. FLAG says how flags are written, and AF gives sets a number."""
    text = affixes.decode(declared_encoding(b"", name, affixes) or "utf-8", "replace")
    forbidden, kind, aliases = (
        re.findall(rf"(?m)^\ufeff?{option}[ \t]+(\S+)", text)
        for option in ("FORBIDDENWORD", "FLAG", "AF")
    )
    one_flag = "\\d+" if kind == ["num"] else ".." if kind == ["long"] else "."

    def is_forbidden(rest: str) -> bool:
        flags = rest.split()[0][1:] if forbidden and rest.startswith("/") else ""
        if flags.isdecimal() and len(flags) < 9 and int(flags) < len(aliases):
            flags = aliases[int(flags)]
        return bool(flags) and forbidden[0] in re.findall(one_flag, flags)

    return is_forbidden


def _is_entry(line: str) -> bool:
    return bool(line.strip()) and not line.startswith(("\t", "#", "/"))


def is_pronouncing(sample: Sequence[str]) -> bool:
    lines = list(islice((line for line in sample if _COMMENT.sub("", line).strip()), SAMPLED_ROWS))
    rows = [row for row in map(_pronunciation, lines) if row]
    words, phones = ([row[part] for row in rows[1:]] for part in ("word", "phones"))
    is_ipa = share_of(_UNSPACED_IPA.fullmatch, phones) > 0.6
    is_ipa &= share_of(_RARE_IN_SPELLING.search, phones) > 0.2
    return (
        len(rows) >= max(3, 0.8 * len(lines))
        and (are_phones(phones) or is_ipa)
        and share_of(_UNSPACED_IPA.fullmatch, words) < 0.5
        # Speech that is written in phones has an id where the word would be, or one more phone.
        and share_of(re.compile(r"[^\d(]*\d|[!-~]{1,2}$").match, words) < 0.5
    )


def pronounced_words(lines: Iterable[str]) -> Iterator[str]:
    """Without the entries for silence and noise, or the number of a variant such as `read(2)`."""
    for number, row in enumerate(filter(None, map(_pronunciation, lines))):
        is_header = not number and role_of(row["word"]) is Role.WORD and " " not in row["phones"]
        if not (is_header or _NO_WORD.fullmatch(row["word"])):
            yield re.sub(r"\(\d+\)$", "", row["word"])


def _pronunciation(line: str) -> re.Match[str] | None:
    return _PRONOUNCED.match(_COMMENT.sub("", line[:1000]).rstrip())
