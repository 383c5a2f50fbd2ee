"""Counts the words of running text and of word lists, in memory that follows the types."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from heapq import nlargest
from numbers import Real

from ...core.native.threads import map_in_order
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.runs import broken_run, with_runs_broken
from ...core.text.tags import whole_tags, without_tags
from ...core.text.tokens import WordFinder, blocks_of_tokens, check_letters, split_at_spaces
from ...core.text.wordlist import MAX_COUNT
from ...errors import MorfcatError
from ...progress import SILENT, Progress
from ..files._counter import TokenCounter
from .column_options import UNSPECIFIED, Selection
from .mending import mend_broken_words, strip_quotes, with_lines_joined
from .reading import open_corpus
from .signs import SAMPLE_BYTES, letters_of_text, note_dividing_signs, stretch_finder

_MOST_COUNTER_BYTES = 64 << 20


@dataclass
class Tally:
    """Counts on their way to being words. Tallies of different files add up."""

    entries: Counter[str] = field(default_factory=Counter)
    """From lists: each is a word as it stands."""
    stretches: Counter[str] = field(default_factory=Counter)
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
            ranked = zip(words.values(), words, strict=True)
            commonest = " ".join(f"{word:.30}" for _, word in nlargest(10, ranked))
            progress.note(f"Counted {len(words):,} distinct words. The commonest: {commonest}")
        return words

    def _words(self, progress: Progress) -> Counter[str]:
        words = self.entries.copy()
        finder = WordFinder(self.letters + letters_of_text(self.stretches))
        note_dividing_signs(self.sample, finder, self.letters, progress)
        for stretch, count in self.stretches.items():
            for word in finder.words(stretch):
                words[word] += count
        return words

    def _add_text(
        self, chunks: Iterable[bytes], jobs: int, watch: Callable[[bytes], None] | None
    ) -> None:
        counters: list[TokenCounter] = []

        def make_worker() -> Callable[[bytes], dict[bytes, int]]:
            counters.append(counter := TokenCounter())

            def count(block: bytes) -> dict[bytes, int]:
                counter.add(block)
                # Numbers and URLs are endless, so tokens are boiled down to words now and then.
                return counter.drain() if counter.memory > _MOST_COUNTER_BYTES else {}

            return count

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

        for tokens in map_in_order(make_worker, blocks(), jobs):
            self._add_tokens(tokens)
        remaining: Counter[bytes] = Counter()
        for counter in counters:
            remaining.update(counter.drain())
        self._add_tokens(remaining)
        self.overlong += overlong

    def _add_tokens(self, tokens: Mapping[bytes, int]) -> None:
        stretches, stretches_of = self.stretches, stretch_finder(self.letters).words
        for token, count in tokens.items():
            for stretch in stretches_of(token.decode("utf-8", "surrogateescape")):
                if len(stretch) > MAX_WORD_LENGTH:
                    self.overlong += count
                else:
                    stretches[stretch] = stretches.get(stretch, 0) + count


def count_lines(words: Mapping[str, int]) -> Iterator[str]:
    """A `count word` list, most frequent first."""
    return (
        f"{words[word]} {word}\n"
        for word in sorted(sorted(words), key=words.__getitem__, reverse=True)
    )


def _reported(chunks: Iterable[bytes], progress: Progress) -> Iterator[bytes]:
    for chunk in chunks:
        progress.step(len(chunk))
        yield chunk
