"""Tells a file's encoding from its bytes, or says that it cannot."""

from __future__ import annotations

import codecs
import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from pathlib import Path

import regex

BYTE_ORDER_MARKS = {  # UTF-32's begins like UTF-16's, so it comes first.
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-8": codecs.BOM_UTF8,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}

# Rarer code pages differ from these in a letter or two, and would make every guess unsafe.
_COMMON = (
    *(f"cp{number}" for number in (*range(1250, 1259), 720, 737, 850, 862, 866, 874, 932, 949)),
    *(
        "iso8859-2",
        "iso8859-4",
        "iso8859-5",
        "iso8859-6",
        "iso8859-7",
        "koi8-r",
        "koi8-u",
        "mac-roman",
    ),
    *("gb18030", "big5", "euc-jp"),
)
_WESTERN = "cp1252"
_AS_BROWSERS_READ = {  # In WHATWG's Encoding Standard, these labels name wider code pages.
    **dict.fromkeys(("ascii", "iso8859-1"), _WESTERN),
    **dict.fromkeys(("iso8859-11", "tis-620", "dos-874", "874"), "cp874"),
    **dict.fromkeys(("shift_jis", "windows-31j"), "cp932"),
    **dict.fromkeys(("gb2312", "gbk"), "gb18030"),
    **dict.fromkeys(("euc_kr", "windows-949"), "cp949"),
    "iso8859-9": "cp1254",
    "big5": "big5hkscs",
}
_LATIN = ("cp1250", "cp1252", "cp1254", "cp1257", "cp850", "iso8859-2", "iso8859-4", "mac-roman")
_ALPHABETS = {  # beyond a to z
    "Albanian": "çë",
    "Catalan": "àçèéíïòóúü",
    "Croatian and Slovene": "čćđšž",
    "Czech": "áčďéěíňóřšťúůýž",
    "Danish and Norwegian": "åæéø",
    "Dutch": "áèéëíïóöü",
    "Estonian": "äõöšüž",
    "Faroese and Icelandic": "áæðéíóöøúýþ",
    "Finnish and Swedish": "åäéöšž",
    "French": "àâæçèéêëîïôœùûüÿ",
    "German": "äéößü",
    "Hungarian": "áéíóöőúüű",
    "Italian": "àèéìòóù",
    "Latvian": "āčēģīķļņšūž",
    "Lithuanian": "ąčėęįšūųž",
    "Polish": "ąćęłńóśźż",
    "Portuguese": "áàâãçéêíóôõúü",
    "Romanian": "ăâîşţ",
    "Slovak": "áäčďéíĺľňóôŕšťúýž",
    "Spanish": "áéíñóúü",
    "Turkish": "âçğıîöşûüİ",
}
_MOST_LOANS = 0.05
"""Of a text's accented letters, the share that its language's alphabet may lack."""
_FEWEST_WORDS = 3
_THIN_EVIDENCE = 20
_SAFE_MARGIN = 1.1


def marked_encoding(head: bytes) -> str | None:
    return next((name for name, mark in BYTE_ORDER_MARKS.items() if head.startswith(mark)), None)


def declared_encoding(head: bytes, name: str, sample: bytes) -> str | None:
    """The code page that XML or HTML names, or a Hunspell dictionary's .aff file, if it fits.

    Ask only about bytes that are not UTF-8: an editor converts a file and leaves the name in it.
    """
    pattern = rb"""(?i)(?:<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w-]+)"""
    if affixes := affix_file(name):
        head, pattern = affixes, rb"(?m)^SET\s+(?:microsoft-)?([\w-]+)"
    if not (declared := re.search(pattern, head)):
        return None
    label = re.sub(r"^x-|^windows-(?=874)|-i$", "", declared[1].decode().lower())
    with suppress(LookupError):
        named = codecs.lookup(_AS_BROWSERS_READ.get(label, label)).name
        for encoding in (_AS_BROWSERS_READ.get(named, named), named):
            with suppress(UnicodeError):
                if "<".encode(encoding) == b"<":
                    codecs.getincrementaldecoder(encoding)().decode(sample)
                    return encoding
    return None


def affix_file(name: str) -> bytes:
    """The .aff file beside a Hunspell dictionary, or nothing."""
    path, is_a_dictionary = re.subn(r"\.dic(?:\.\w+)?$", ".aff", name)
    with suppress(OSError):
        return Path(path).read_bytes() if is_a_dictionary else b""
    return b""


def unmarked_utf32(head: bytes) -> str | None:
    """The byte order in which the bytes are characters, if any. Other text is never valid so."""
    for encoding in ("utf-32-le", "utf-32-be"):
        text = head[: min(len(head), 4096) & ~3].decode(encoding, "replace")
        if text and not regex.search(r"[\0-\x08\ufffd\p{Cn}]", text):
            return encoding
    return None


def unmarked_utf16(head: bytes) -> str | None:
    """The byte order in which bytes with NULs among them read as plain text, if any."""
    # Plain text with a stray NUL would read as Chinese.
    start = re.sub(rb"\0{4,}", b"", head[:4096])
    has_controls = start.count(0) >= 0.1 * len(start) or re.search(rb"[\x01-\x08\x0e-\x1f]", start)
    if not has_controls and (start.isascii() or is_mostly_utf8(start)):
        return None
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head[: min(len(head), 4096) & ~1].decode(encoding, "replace")[:-1] + "."
        plain = not regex.search(r"[\x00-\x08\x0e-\x1f\ufffd\u2000\u0a00\u0d00\p{Cn}\p{Co}]", text)
        if plain and (" " in text or "\n".encode(encoding) in head or text.isascii()):
            return encoding
    return None


def is_mostly_utf8(sample: bytes) -> bool:
    """Whether the bad bytes are strays. Other encodings seldom look like UTF-8 by chance."""
    text = sample[: 1 << 20].decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad > 0.5 * bad


def likely_code_pages(sample: bytes) -> list[str]:
    """One code page if the guess is safe. Otherwise the rivals, or none at all."""
    import chardet

    words = sample.split()
    foreign = list(islice((word for word in words if not word.isascii()), 5000))
    if len(set(foreign)) < _FEWEST_WORDS:
        return []
    lines = (line for line in sample.splitlines() if not line.isascii())
    evidence = b"\n".join(islice(lines, 2000))[:200_000].rstrip(bytes(range(128, 256)))
    evidence = evidence or foreign[0][:200_000]
    readings: dict[str, tuple[float, str]] = {}
    guesses = chardet.detect_all(evidence, ignore_threshold=True, include_encodings=_COMMON)
    for guess in guesses:
        try:
            encoding = codecs.lookup(guess["encoding"] or "").name
            text = codecs.getincrementaldecoder(encoding)().decode(b" ".join(foreign))
        except (LookupError, UnicodeError):
            continue
        if not readings.get(text) or encoding == _WESTERN:
            readings[text] = (readings.get(text, (guess["confidence"],))[0], encoding)
    if not readings:
        return []
    best = max(score for score, _ in readings.values())
    # A few accents among plain words are names and loans from many languages, which mislead
    # a detector that looks for one language. Such text is nearly always Western.
    if len(foreign) < min(5000, 0.01 * len(words)):
        for text, (score, encoding) in readings.items():
            if encoding == _WESTERN and score > 0.6 * best and _reads_as_words(text, 0.2):
                return [encoding]
    readings = _in_one_alphabet(readings)
    best = max(score for score, _ in readings.values())
    # A handful of words can favour any code page by chance.
    is_thin = len(set(foreign)) < _THIN_EVIDENCE and (best, _WESTERN) not in readings.values()
    margin = 2 if is_thin else _SAFE_MARGIN
    close = {text: name for text, (score, name) in readings.items() if score * margin >= best}
    fewest = min(map(_oddities, close), default=0)
    return [
        encoding
        for text, encoding in close.items()
        if _oddities(text) == fewest and _reads_as_words(text, 0.1)
    ]


def _in_one_alphabet(readings: dict[str, tuple[float, str]]) -> dict[str, tuple[float, str]]:
    """Without the Latin readings that mix the letters of several languages, if one does not.

    The detector learned from running text, and in a word list it finds `préfčre` as likely.
    """
    if max(readings.values())[1] not in _LATIN:
        return readings
    loans = {text: _loans(text) for text, (_, name) in readings.items() if name in _LATIN}
    fewest = min(loans.values())
    if fewest > _MOST_LOANS:
        return readings
    return {text: readings[text] for text in loans if loans[text] <= 2 * fewest + 0.002}


def _loans(text: str) -> float:
    """The share of the characters beyond ASCII that the best alphabet for them lacks."""
    # Dashes and quotation marks may stand in any language, though not inside a word.
    letters = Counter(regex.findall(r"[^\x00-\x7f\p{P}\p{Z}]|(?<=\pL)[^\x00-\x7f’](?=\pL)", text))
    best = max(
        sum(letters[letter] for letter in {*alphabet, *alphabet.upper()})
        for alphabet in _ALPHABETS.values()
    )
    return 1 - best / letters.total() if letters else 0


def _oddities(text: str) -> int:
    """How many controls there are, symbols that cling to letters, and words in two alphabets."""
    odd = r"[^\x00-\x7f\p{L}\p{M}\p{P}\p{Z}]"
    other = r"[\p{Arabic}\p{Cyrillic}\p{Greek}\p{Hebrew}\p{Thai}]"
    accented = r"[À-ÖØ-öø-ž]"  # A plain Latin letter may be a slip of the keyboard.
    pairs = rf"{odd}\p{{L}}|\p{{L}}{odd}|{other}{accented}|{accented}{other}"
    return len(regex.findall(rf"\p{{Cc}}|{pairs}", text))


def _reads_as_words(text: str, share: float) -> bool:
    return _oddities(text) <= share * (text.count(" ") + 1)
