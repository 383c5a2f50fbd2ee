"""Counts the words of running text and of word lists, in memory that follows the types."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from heapq import nlargest
from numbers import Real
from operator import itemgetter

from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.runs import broken_run, with_runs_broken
from ...core.text.tags import whole_tags, without_tags
from ...core.text.tokens import WordFinder, blocks_of_tokens, check_letters, split_at_spaces
from ...core.text.wordlist import MAX_COUNT
from ...errors import MorfcatError
from ...progress import SILENT, Progress
from ..files.counter import Counts, count_words
from .column_options import UNSPECIFIED, Selection
from .mending import Words, mend_broken_words, strip_quotes, with_lines_joined
from .reading import open_corpus
from .signs import SAMPLE_BYTES, letters_of_text, note_dividing_signs, stretch_finder


@dataclass
class Tally:
    """Counts on their way to being words. Tallies of different files add up."""

    entries: Counter[str] = field(default_factory=Counter)
    """From lists: each is a word as it stands."""
    stretches: Counts = field(default_factory=Counts)
    """From running text: letters, with the symbols among them that may prove to be letters."""
    overlong: int = 0
    sample: str = ""
    """The start of the running text."""
    letters: str = ""
    """The signs that the user has declared to be letters."""

    def __post_init__(self) -> None:
        check_letters(self.letters)

    def add(self, other: Tally) -> None:
        self.entries.update(other.entries)
        self.stretches.update(other.stretches)
        self.overlong += other.overlong
        self.sample = (self.sample + other.sample)[:SAMPLE_BYTES]

    def add_entries(self, rows: Iterable[tuple[str, int]]) -> None:
        found: dict[str, int] = {}  # quicker to write to than a Counter
        for entry, count in rows:
            for word in split_at_spaces(entry):
                if len(word) > MAX_WORD_LENGTH and len(pieces := broken_run(word)) > 1:
                    self.add_entries((piece, count) for piece in pieces)
                elif len(word) > MAX_WORD_LENGTH:
                    self.overlong += 1
                elif count:
                    found[word] = found.get(word, 0) + count
        self.entries.update(found)

    def add_mapping(self, counts: Mapping[str, int]) -> None:
        for word, count in counts.items():
            is_number = isinstance(count, int | Real) and 0 <= count <= MAX_COUNT
            if not (isinstance(word, str) and is_number and count == int(count)):
                raise MorfcatError(
                    f"the entry {word!r}: {count!r} is not a word with a whole count "
                    f"from 0 to {MAX_COUNT:.0e}."
                )
        self.add_entries((word, int(count)) for word, count in counts.items())

    def add_file(
        self,
        chunks: Iterable[bytes],
        name: str,
        selection: Selection = UNSPECIFIED,
        jobs: int = 1,
        progress: Progress = SILENT,
        watch_text: Callable[[bytes], None] | None = None,
    ) -> None:
        """Count the words of UTF-8 in any layout. `watch_text` gets to see running text."""
        corpus = open_corpus(_reported(chunks, progress), name, selection, progress, self.letters)
        progress.stage("Counting bytes")
        self.add_entries(corpus.entries)
        if corpus.text:
            text = with_lines_joined(corpus.text) if corpus.is_plain_text else corpus.text
            self._add_text(text, jobs, watch_text)

    def checked_words(self, names: list[str], progress: Progress) -> Counter[str]:
        """Each word as it was spelled, with its count. The named inputs must have given some."""
        words = self._checked(names, progress)
        return Counter(words.to_dict()) if isinstance(words, Counts) else words

    def checked_list(self, names: list[str], progress: Progress) -> bytes:
        """The same, as the lines of `count_lines`."""
        words = self._checked(names, progress)
        if isinstance(words, Counts):
            return words.to_lines()
        return "".join(count_lines(words)).encode("utf-8", "surrogateescape")

    def _checked(self, names: list[str], progress: Progress) -> Words:
        if self.overlong:
            progress.warn(
                f"Left out {self.overlong:,} token(s) longer than {MAX_WORD_LENGTH} characters."
            )
        words = self._words(progress) if self.stretches else self.entries
        mend_broken_words(words)
        if not set(self.letters) & set("'‘’"):
            strip_quotes(words, self.sample, self.entries)
        if names and not words:
            raise MorfcatError(
                f"there are no words in {', '.join(names[:3])}. Give running text or a word list."
            )
        if names:
            commonest = " ".join(f"{word:.30}" for word in _commonest(words, 10))
            progress.note(f"Counted {len(words):,} distinct words. The commonest: {commonest}")
        return words

    def _words(self, progress: Progress) -> Counts:
        finder = WordFinder(self.letters + letters_of_text(self.stretches))
        note_dividing_signs(self.sample, finder, self.letters, progress)
        words = Counts()
        words.add_words(self.stretches, finder.classes, MAX_WORD_LENGTH)
        words.update(self.entries)
        return words

    def _add_text(
        self, chunks: Iterable[bytes], jobs: int, watch: Callable[[bytes], None] | None
    ) -> None:
        overlong = 0

        def blocks() -> Iterator[bytes]:
            nonlocal overlong
            was_overlong = False
            for block, is_overlong in whole_tags(blocks_of_tokens(with_runs_broken(chunks))):
                overlong += is_overlong and not was_overlong
                was_overlong = is_overlong
                if not is_overlong:
                    block = without_tags(block)
                    if (room := SAMPLE_BYTES - len(self.sample)) > 0:
                        self.sample += block[:room].decode("utf-8", "replace") + " "
                    if watch:
                        watch(block)
                    yield block

        long_words = count_words(blocks(), stretch_finder(self.letters), jobs, self.stretches)
        self.overlong += overlong + long_words


def count_lines(words: Mapping[str, int]) -> Iterator[str]:
    """A `count word` list, most frequent first."""
    rows = sorted(sorted(words.items(), key=itemgetter(0)), key=itemgetter(1), reverse=True)
    return (f"{count} {word}\n" for word, count in rows)


def _commonest(words: Words, count: int) -> list[str]:
    if isinstance(words, Counts):
        return words.commonest(count)
    return [word for _, word in nlargest(count, zip(words.values(), words, strict=True))]


def _reported(chunks: Iterable[bytes], progress: Progress) -> Iterator[bytes]:
    for chunk in chunks:
        progress.step(len(chunk))
        yield chunk
