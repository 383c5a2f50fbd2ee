"""Takes text through the compiled scanner, which writes what morfcat-segment prints."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING

from ...core.decoding.alternatives import Cuts
from ...core.decoding.cutter import Piece
from ...core.decoding.decoder import CANDIDATES
from ...core.decoding.segmenter import Segmenter
from ...core.decoding.speller import Part, Word
from ...core.native.threads import available_cores, map_in_order
from ...core.text.markers import DEFAULT_MARKER, Marker
from ...core.text.runs import blocks_of_runs
from ...core.text.tags import outside_tags, whole_tags
from ...core.text.tokens import blocks_of_tokens, user_pattern
from ...core.text.units import clusters
from ...errors import SettingError
from ._scanner import Scanner, WordWriter

if TYPE_CHECKING:
    from ..corpus.column_options import Pick
    from .fields import Batch

FORMATS = ("text", "tsv", "csv", "jsonl")
REMEMBERED_TOKENS = 500_000
"""In each of a scanner's two tables. Just under a power of two, at which a table would grow."""
_LINE = 1 << 12
"""A shorter text takes the shortest way, unless it may hold a tag or a marker."""
_PIECE = 1 << 17
"""So much text and its result stay in the processor's cache."""
_SPACE = re.compile(rb"\s")


@dataclass(frozen=True)
class Style:
    format: str = "text"
    marker: str | None = None
    """None means the default, or plain spaces with `tags` or `stems`."""
    protect: tuple[str, ...] = ()
    protected_words: frozenset[str] = frozenset()
    tags: bool = False
    stems: bool = False
    nbest: int | None = None
    sample: bool = False
    temperature: float = 1.0
    seed: int = 0
    whole_clusters: bool = False
    """Drops the cuts inside grapheme clusters."""
    fields: Pick | None = None
    delimiter: str | None = None

    def __post_init__(self) -> None:
        if self.nbest and self.format == "text":
            raise SettingError("--nbest prints several lines a word; use --format tsv or jsonl.")
        if self.nbest and self.sample:
            raise SettingError("--nbest and --sample do not go together; choose one.")
        if self.delimiter is not None:
            if not self.fields:
                raise SettingError("--delimiter serves --fields only; add that.")
            if len(self.delimiter) != 1 or self.delimiter.isalnum() or self.delimiter in '"\\\r\n':
                raise SettingError(
                    f"--delimiter is {self.delimiter!r}; give one sign, such as ','."
                )

    @property
    def is_reversible(self) -> bool:
        """Whether morfcat-join brings the input back."""
        return self.format == "text" and not (self.tags or self.stems)


class Renderer:
    """It remembers words from call to call. Threads may share it, unless it draws samples."""

    def __init__(self, segmenter: Segmenter, letters: str, style: Style) -> None:
        self._style, self._fallback = style, Fallback(segmenter, letters, style)
        self.as_text, self._marker = style.format == "text", None
        if self.as_text and (style.marker or not (style.tags or style.stems)):
            self._marker = Marker(DEFAULT_MARKER if style.marker is None else style.marker)
        self._marker_sign = self._marker.text.split()[0] if self._marker else ""
        # The scanners that no thread is using.
        self._idle: deque[Scanner] = deque(maxlen=available_cores() + 1)

    @property
    def header(self) -> bytes:
        """Without a byte-order mark, Excel would not take the table for UTF-8."""
        if self._style.format != "csv":
            return b""
        names = ["word", "stems" if self._style.stems else "morphs"]
        return (
            ",".join(names + ["probability"] * bool(self._style.nbest)).encode("utf-8-sig") + b"\n"
        )

    def render(
        self, chunks: Iterable[bytes], jobs: int = 1, name: str = "the text"
    ) -> Iterator[bytes]:
        """UTF-8 in, UTF-8 out, each piece as soon as its input has come."""
        if self._marker:
            chunks = self._marker.protect(chunks)
        # Samples are drawn in the order of the text.
        jobs = 1 if self._style.sample else jobs
        return map_in_order(lambda: self._scan, self._batches(chunks, name), jobs)

    def render_text(self, text: str) -> str:
        """For the text format, on whole lines. Lone surrogates come back as they went in."""
        if len(text) < _LINE and "<" not in text and self._marker_sign not in text:
            scanner = self._scanner()
            text = scanner.scan_line(text)
            self._idle.append(scanner)
            return text
        if len(text) <= _PIECE:
            data = text.encode("utf-8", "surrogatepass")
            data = self._marker.escaped(data) if self._marker else data
            return self._scan((data, [0, len(data)])).decode("utf-8", "surrogatepass")
        pieces = (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
        chunks = self.render(piece.encode("utf-8", "surrogatepass") for piece in pieces)
        return "".join(chunk.decode("utf-8", "surrogatepass") for chunk in chunks)

    def restart_samples(self) -> None:
        """The next text gets the samples that a first one would."""
        for scanner in self._idle:
            self._seed(scanner)

    def _batches(self, chunks: Iterable[bytes], name: str) -> Iterator[Batch]:
        blocks = blocks_of_tokens(chunks)
        if self._fallback.segmenter.speller.spelling.unspaced:  # no run is too long
            blocks = ((block, False) for block in blocks_of_runs(chunks))
        if self.as_text:
            blocks = whole_tags(blocks)
        elif not self._style.fields:
            blocks = _in_pieces(blocks)
        if self._style.fields:
            from .fields import chosen_fields

            return chosen_fields(
                blocks, self._style.fields, self._style.delimiter, name, self.as_text
            )
        return (
            (block, [] if is_overlong and self.as_text else [0, len(block)])
            for block, is_overlong in blocks
        )

    def _scan(self, batch: Batch) -> bytes:
        (block, edges), scanner = batch, self._scanner()
        result = scanner.scan(block, outside_tags(block, edges) if self.as_text else edges)
        self._idle.append(scanner)
        return result

    def _scanner(self) -> Scanner:
        """One that no other thread has. It is to be put back."""
        try:
            return self._idle.pop()
        except IndexError:
            style, marker, fallback = self._style, self._marker, self._fallback
        glue, risky_signs = (marker.text, marker.risky_signs) if marker else (" ", "")
        scanner = Scanner(WordWriter(fallback, style, glue, risky_signs), REMEMBERED_TOKENS)
        self._seed(scanner)
        return scanner

    def _seed(self, scanner: Scanner) -> None:
        if self._style.sample:
            from random import Random

            scanner.sample_with(Random(self._style.seed))


def _in_pieces(blocks: Iterable[tuple[bytes, bool]]) -> Iterator[tuple[bytes, bool]]:
    """A table is up to a hundred times as long as its text, so it is written in smaller blocks."""
    for block, is_overlong in blocks:
        start = 0
        while start < len(block):
            space = _SPACE.search(block, start + _PIECE // 2)
            end = space.end() if space else len(block)
            yield block[start:end], is_overlong
            start = end


class Fallback:
    """What a scanner leaves to Python. It asks once for each distinct word or token."""

    def __init__(self, segmenter: Segmenter, letters: str, style: Style) -> None:
        self.segmenter, self.finder = segmenter, segmenter.speller.word_finder(letters)
        self._style, self.patterns = style, list(map(user_pattern, style.protect))
        self.taught = segmenter.speller.taught_words(letters)
        self._protected = {segmenter.speller.read(word).folded for word in style.protected_words}
        self.reads_every_word = bool(self.patterns or self._protected or segmenter.speller.nosplit)

    def spans(self, token: bytes) -> list[tuple[int, int]]:
        """Where each word that is to be cut starts and ends, in characters."""
        text = token.decode("utf-8", "surrogateescape")
        spans = self.taught.joined(text, self.finder.spans(text))
        for match in (match for pattern in self.patterns for match in pattern.finditer(text)):
            # A pattern protects the words that it covers, not those that merely contain it.
            spans = [(a, b) for a, b in spans if a < match.start() or b > match.end()]
        return spans

    def read(self, text: str) -> tuple[Word, Cuts, bool]:
        """A word that the scanner declines to read, its cuts, and whether they were annotated."""
        word = self._word(text)
        return word, self.segmenter.cuts(word), self.segmenter.is_annotated(word)

    def options(self, text: str) -> list[tuple[Cuts, float]]:
        """The n-best, or what a sample is drawn from."""
        word, style = self._word(text), self._style
        if style.nbest and style.whole_clusters:
            return self._nbest_between_clusters(word, style.nbest)
        temperature = style.temperature if style.sample else 1.0
        return self.segmenter.nbest(word, style.nbest or CANDIDATES, temperature)

    def inside_clusters(self, text: str) -> set[int]:
        """The places in a word that no grapheme cluster ends at."""
        found = clusters(text)
        return set() if found is text else {*range(len(text))} - {*accumulate(map(len, found))}

    def follows_lexicon(self, units: list[int], allowed: bytes) -> bool:
        decoder = self.segmenter.decoder
        return decoder.cutter.follows_lexicon(decoder.kernel, Piece(units, allowed))

    def _word(self, text: str) -> Word:
        word = self.segmenter.speller.read(text)
        if word.folded in self._protected or any(p.fullmatch(text) for p in self.patterns):
            return Word([text], "", [Part(0, 1, None)])
        return word

    def _nbest_between_clusters(self, word: Word, count: int) -> list[tuple[Cuts, float]]:
        """Segmentations that differ only inside clusters become one."""
        inside = self.inside_clusters("".join(word.units))
        ends = list(accumulate(map(len, word.units)))
        shares: dict[Cuts, float] = {}
        for cuts, share in self.segmenter.nbest(word, max(count, CANDIDATES)):
            kept = tuple(cut for cut in cuts if ends[cut - 1] not in inside)
            shares[kept] = shares.get(kept, 0) + share
        best, *others = shares.items()
        return [best, *sorted(others, key=lambda option: -option[1])][:count]
