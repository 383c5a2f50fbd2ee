"""What the user says about an input: its format, and columns such as `word`, `3` or `2-`."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

from ...errors import MorfcatError, SettingError
from .column_names import plain

INPUT_FORMATS = (
    *("auto", "text", "list", "jsonl", "conllu"),
    *("html", "xml", "toolbox", "usfm", "chat", "subtitles", "hunspell", "pronunciations"),
)
IF_RUNNING_TEXT = "If this is running text, pass --input-format text and name no column."
TO_THE_END = sys.maxsize
_RANGE = re.compile(r"(\d{1,9})|(\d{0,9})-(\d{0,9})")


@dataclass(frozen=True)
class Pick:
    """The columns, fields or tiers that one flag names."""

    flag: str
    text: str

    @classmethod
    def of(cls, flag: str, value: object) -> Pick | None:
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, str | Integral):
            raise SettingError(f"{flag} is {value!r}; give a name, or a number from 1.")
        pick = cls(flag, str(value).strip())
        ranges = [_range(part) for part in pick.parts]
        is_negative = isinstance(value, Integral) and int(value) < 0
        if (
            is_negative
            or "" in pick.parts
            or any(r is not None and not _is_sound(r) for r in ranges)
        ):
            raise SettingError(f"{flag} is {value!r}; give a name, or a number from 1.")
        return pick

    @property
    def parts(self) -> list[str]:
        return [part.strip() for part in self.text.split(",")]

    @property
    def names(self) -> set[str]:
        """What a header must hold for this to be found in it."""
        named = [part for part in self.parts if _range(part) is None]
        return set(map(plain, [self.text, *named])) if named else set()

    def ranges(self, header: Sequence[str], file: str, width: int = TO_THE_END) -> list[range]:
        """Counted from 0, in order and without overlaps."""
        names = list(map(plain, header))
        is_one_name = plain(self.text) in names and "," in self.text
        found = []
        for part in [self.text] if is_one_name else self.parts:
            numbers = _range(part)
            if (numbers is None or numbers.start >= width) and plain(part) in names:
                numbers = range(at := names.index(plain(part)), at + 1)
            if numbers is None or numbers.start >= width:
                has = (
                    f"Its header has: {', '.join(header):.200}"
                    if any(header)
                    else "It has no header"
                )
                count = f", or a number up to {width}" if width < TO_THE_END else ", or a number"
                raise MorfcatError(
                    f"{file} has no column {part!r}. {has}. Give {self.flag} a name{count}."
                )
            found.append(numbers)
        merged: list[range] = []
        for numbers in sorted(found, key=lambda numbers: numbers.start):
            if merged and numbers.start <= merged[-1].stop:
                merged[-1] = range(merged[-1].start, max(merged[-1].stop, numbers.stop))
            else:
                merged.append(numbers)
        return merged

    def index(self, header: Sequence[str], file: str, width: int) -> int:
        first, *more = self.ranges(header, file, width)
        if more or len(first) > 1:
            raise SettingError(f"{self.flag} is {self.text!r}; it takes one column.")
        return first.start


def _range(part: str) -> range | None:
    if not (match := _RANGE.fullmatch(part)):
        return None
    first, last = match[1] or match[2] or 1, match[1] or match[3] or TO_THE_END
    return range(int(first) - 1, int(last))


def _is_sound(numbers: range) -> bool:
    return 0 <= numbers.start < numbers.stop


@dataclass(frozen=True)
class Selection:
    """The flags that overrule what a file looks like."""

    input_format: str = "auto"
    word: Pick | None = None
    count: Pick | None = None
    text: Pick | None = None

    def __post_init__(self) -> None:
        if self.input_format not in INPUT_FORMATS:
            raise SettingError(
                f"input_format is {self.input_format!r}; use {', '.join(INPUT_FORMATS)}."
            )
        if self.wants_a_list and (self.text or self.input_format == "text"):
            raise SettingError(
                "the input cannot be both a word list and text. --word-column and --count-column "
                "are for lists, and --text-column is for text."
            )

    @classmethod
    def of(
        cls,
        input_format: str = "auto",
        word_column: str | int | None = None,
        count_column: str | int | None = None,
        text_column: str | int | None = None,
    ) -> Selection:
        return cls(
            input_format,
            Pick.of("--word-column", word_column),
            Pick.of("--count-column", count_column),
            Pick.of("--text-column", text_column),
        )

    @property
    def wants_a_list(self) -> bool:
        return bool(self.input_format == "list" or self.word or self.count)

    @property
    def flags(self) -> list[str]:
        """Those that were given, and that some formats have no use for."""
        picks = [pick.flag for pick in (self.word, self.count, self.text) if pick]
        return picks + ["--input-format list"] * (self.input_format == "list")

    @property
    def names_columns(self) -> bool:
        return bool(self.word or self.count or self.text)

    @property
    def without_counts(self) -> bool:
        return self.count is not None and self.count.text == "none"

    @property
    def names(self) -> set[str]:
        """The names of columns that the flags expect in a header."""
        picks = [self.word, self.text, None if self.without_counts else self.count]
        return {name for pick in picks if pick for name in pick.names}


UNSPECIFIED = Selection()
