"""What morfcat-segment prints for each token, in each format."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from random import Random
from typing import TYPE_CHECKING, Any

from ...core.decoding.alternatives import Cuts
from ...core.decoding.decoder import CANDIDATES
from ...core.decoding.segmenter import Segmenter
from ...core.decoding.speller import Part, Word
from ...core.native.threads import map_in_order
from ...core.text.markers import DEFAULT_MARKER, Marker
from ...core.text.runs import blocks_of_runs
from ...core.text.tags import outside_tags, whole_tags
from ...core.text.tokens import blocks_of_tokens, user_pattern
from ...core.text.units import SOFT_HYPHENS, clusters
from ...errors import SettingError
from ...values import escape
from ..corpus.column_options import Pick
from ._scanner import Scanner, WordWriter

if TYPE_CHECKING:
    from .fields import Batch

FORMATS = ("text", "tsv", "csv", "jsonl")
_PIECE = 1 << 17
_FORMULA = re.compile(r"^[-=+@\\]")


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
    def __init__(self, segmenter: Segmenter, letters: str, style: Style) -> None:
        self._segmenter, self._style = segmenter, style
        self._finder = segmenter.speller.word_finder(letters)
        self._letters, self._taught = letters, segmenter.speller.taught_words(letters)
        self._patterns = list(map(user_pattern, style.protect))
        self._protected = {segmenter.speller.read(word).folded for word in style.protected_words}
        self._as_text, self._bare = style.format == "text", not (style.tags or style.stems)
        self._marker = None
        if self._as_text and (self._bare or style.marker):
            self._marker = Marker(DEFAULT_MARKER if style.marker is None else style.marker)
        self._plain = self._bare and not (
            style.nbest or style.sample or style.whole_clusters or self._protected
        )
        self._random = Random(style.seed) if style.sample else None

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
        return map_in_order(self._worker, self._batches(chunks, name), 1 if self._random else jobs)

    def _batches(self, chunks: Iterable[bytes], name: str) -> Iterator[Batch]:
        blocks = blocks_of_tokens(chunks)
        if self._segmenter.speller.spelling.unspaced:  # no run is too long
            blocks = ((block, False) for block in blocks_of_runs(chunks))
        if self._as_text:
            blocks = whole_tags(blocks)
        if self._style.fields:
            from .fields import chosen_fields

            return chosen_fields(
                blocks, self._style.fields, self._style.delimiter, name, self._as_text
            )
        return (
            (block, [] if is_overlong and self._as_text else [0, len(block)])
            for block, is_overlong in blocks
        )

    def _worker(self) -> Callable[[Batch], bytes]:
        writer, remembers = self._compiled_writer(), not self._random
        scan = Scanner(self._token, writer, not self._as_text, remembers).scan

        def work(batch: Batch) -> bytes:
            block, edges = batch
            return scan(block, outside_tags(block, edges) if self._as_text else edges)

        return work

    def _compiled_writer(self) -> WordWriter | None:
        """What writes words as `_token` does, without Python, if it can in this style."""
        style, marker, speller = self._style, self._marker, self._segmenter.speller
        needs_python = style.nbest or style.sample or style.whole_clusters or speller.nosplit
        if needs_python or self._protected or self._patterns or style.format in ("csv", "jsonl"):
            return None
        left_to_python = (marker.risky_signs if marker else "") + SOFT_HYPHENS * style.stems
        left_to_python += "".join(speller.free_digits)
        glue = marker.text if marker else " "
        # Taken for a letter, the sign of a taught word sends its token to Python.
        classes = speller.word_finder(self._letters + self._taught.signs).classes
        left_to_python += self._taught.signs
        return WordWriter(self._segmenter, classes, glue, style.tags, style.stems, left_to_python)

    def _token(self, token: bytes) -> bytes:
        text = token.decode("utf-8", "surrogateescape")
        if not self._as_text:
            parts = list(map(self._record, self._finder.entries(text)))
        else:
            parts, done = [], 0
            for start, end in self._unprotected_words(text):
                parts += text[done:start], self._in_text(text[start:end])
                done = end
            parts.append(text[done:])
        return "".join(parts).encode("utf-8", "surrogateescape")

    def _unprotected_words(self, token: str) -> list[tuple[int, int]]:
        spans = self._taught.joined(token, self._finder.spans(token))
        for match in (match for pattern in self._patterns for match in pattern.finditer(token)):
            # A pattern protects the words that it covers, not those that merely contain it.
            spans = [(a, b) for a, b in spans if a < match.start() or b > match.end()]
        return spans

    def _in_text(self, text: str) -> str:
        if self._plain:
            morphs = self._segmenter.segment(text)
        else:
            word = self._read(text)
            morphs = self._shown(word, self._cuts(word))
        return self._marker.join(morphs) if self._marker else " ".join(morphs)

    def _record(self, text: str) -> str:
        word = self._read(text)
        if self._style.format == "jsonl":
            return json.dumps(self._described(text, word), ensure_ascii=False) + "\n"
        if self._style.nbest:
            return "".join(
                self._row(text, " ".join(self._shown(word, cuts)), f"{share:.6g}")
                for cuts, share in self._nbest(word, self._style.nbest)
            )
        return self._row(text, " ".join(self._shown(word, self._cuts(word))))

    def _row(self, *cells: str) -> str:
        if self._style.format == "tsv":
            return "\t".join(cells) + "\n"
        # A backslash keeps a cell from being a formula, as in the lexicon's table.
        safe = (_FORMULA.sub(r"\\\g<0>", cell).replace('"', '""') for cell in cells)
        return ",".join(f'"{cell}"' for cell in safe) + "\n"

    def _read(self, text: str) -> Word:
        word = self._segmenter.speller.read(text)
        if word.folded in self._protected or any(p.fullmatch(text) for p in self._patterns):
            return Word([text], "", [Part(0, 1, None)])
        return word

    def _cuts(self, word: Word) -> Cuts:
        if self._random:
            cuts = self._segmenter.sample(word, self._random, self._style.temperature)
        else:
            cuts = self._segmenter.cuts(word)
        return _between_clusters(word, cuts) if self._style.whole_clusters else cuts

    def _nbest(self, word: Word, count: int) -> list[tuple[Cuts, float]]:
        if not self._style.whole_clusters:
            return self._segmenter.nbest(word, count)
        # Segmentations that differ only inside clusters become one.
        shares: dict[Cuts, float] = {}
        for cuts, share in self._segmenter.nbest(word, max(count, CANDIDATES)):
            kept = _between_clusters(word, cuts)
            shares[kept] = shares.get(kept, 0) + share
        best, *others = shares.items()
        return [best, *sorted(others, key=lambda option: -option[1])][:count]

    def _shown(self, word: Word, cuts: Cuts) -> list[str]:
        if self._style.stems:
            stems = self._segmenter.stems(word, cuts)
            return [f"{escape(stem)}/STM" for stem in stems] if self._style.tags else stems
        if self._style.tags:
            tagged = zip(word.morphs(cuts), self._segmenter.categories(word, cuts), strict=True)
            return [f"{escape(morph)}/{category}" for morph, category in tagged]
        return word.morphs(cuts)

    def _described(self, text: str, word: Word) -> dict[str, Any]:
        segmenter, cuts = self._segmenter, self._cuts(word)
        morphs = word.morphs(cuts)
        record: dict[str, Any] = {
            "word": text,
            "morphs": morphs,
            "categories": segmenter.categories(word, cuts),
            "offsets": list(pairwise(accumulate(map(len, morphs), initial=0))),
            "log_probability": round(segmenter.log_probability(word, cuts), 4),
        }
        if segmenter.decoder.cutter.gives_probabilities:
            shares = segmenter.cut_probabilities(word)
            record["cut_probabilities"] = [round(shares[cut - 1], 3) for cut in cuts]
        if self._style.stems:
            record["stems"] = segmenter.stems(word, cuts)
        if self._style.nbest:
            record["nbest"] = [
                {"morphs": word.morphs(other), "probability": float(f"{share:.6g}")}
                for other, share in self._nbest(word, self._style.nbest)
            ]
        return record


def _between_clusters(word: Word, cuts: Cuts) -> Cuts:
    edges = set(accumulate(map(len, clusters("".join(word.units)))))
    ends = list(accumulate(map(len, word.units)))
    return tuple(cut for cut in cuts if ends[cut - 1] in edges)


def render_text(segmenter: Segmenter, letters: str, style: Style, text: str) -> str:
    renderer = Renderer(segmenter, letters, style)
    # Pieces stay in the processor's cache. Lone surrogates come back as they went in.
    pieces = (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
    chunks = renderer.render(piece.encode("utf-8", "surrogatepass") for piece in pieces)
    return "".join(chunk.decode("utf-8", "surrogatepass") for chunk in chunks)
