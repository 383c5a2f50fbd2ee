"""Prints the tables of docs/vocabulary.md. Needs the `bench` extra.

The sentences need Debian's bible-kjv, fortunes and python3.11-doc, and XQuAD beside the gold.
"""

from __future__ import annotations

import argparse
import functools
import gzip
import io
import json
import random
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from statistics import mean

import sentencepiece
from tokenizers import Tokenizer, models, pre_tokenizers, trainers

import morfessor_cat as mc
from morfessor_cat.evaluation.boundaries import bpr
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.formats.pieces import TokenizerSettings
from morfessor_cat.io.formats.tokenizer import tokenizer_json
from morfessor_cat.models.vocabulary.fitting import DEFAULT_MORPH_WEIGHT
from morfessor_cat.models.vocabulary.words import words_of_line

from ..gold_folder import KEEP_CASE, read_counts, without_family
from .timing import RUNS, row, spread, table

LANGUAGES = ("eng", "fin", "hun", "zul")
SIZES = (8000, 32000)
PEERS_WORDS = 2_000_000
"""The peers learn from text, so a list is made into one of about this length."""
TABLES = ("lists", "weights", "sentences", "times")

Encode = Callable[[str], list[str]]


def bpe(lines: Iterable[str], size: int) -> Tokenizer:
    """Spared the 256 bytes: a character that it lacks costs it one token."""
    tokenizer = Tokenizer(models.BPE(unk_token="<unk>"))
    tokenizer.pre_tokenizer = pre_tokenizers.Metaspace()
    trainer = trainers.BpeTrainer(vocab_size=size, special_tokens=["<unk>"], show_progress=False)
    tokenizer.train_from_iterator(lines, trainer)
    return tokenizer


def unigram(lines: Iterable[str], size: int) -> Encode:
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=(saved := io.BytesIO()),
        vocab_size=size,
        hard_vocab_limit=False,
        character_coverage=1.0,
        normalization_rule_name="identity",
        minloglevel=2,
    )
    processor = sentencepiece.SentencePieceProcessor(model_proto=saved.getvalue())
    return functools.partial(processor.encode, out_type=str)


def exported(model: mc.Model, size: int, **settings: object) -> Tokenizer:
    return Tokenizer.from_str(tokenizer_json(model._learned, TokenizerSettings(size, **settings)))


def by_words(tokenizer: Tokenizer) -> Encode:
    return lambda word: tokenizer.encode(word).tokens


def text_of(counts: Mapping[str, int]) -> list[str]:
    """Lines with the words in proportion, and each at least once."""
    scale = min(1, PEERS_WORDS / sum(counts.values()))
    words = [word for word, count in counts.items() for _ in range(max(1, round(count * scale)))]
    random.Random(0).shuffle(words)
    return [" ".join(words[at : at + 20]) for at in range(0, len(words), 20)]


def figures(folder: Path, encode: Encode) -> list[float]:
    """Tokens for each running word of the list, and boundary precision and F on the gold."""
    counts, gold = read_counts(folder / "words.txt"), read_analyses(folder / "gold.tsv")
    tokens = sum(len(encode(word)) * count for word, count in counts.items())
    cuts = {word: [list(filter(None, _spelled(encode(word))))] for word in gold}
    scores = bpr(gold, cuts)
    return [tokens / sum(counts.values()), 100 * scores.precision, 100 * scores.f]


def _spelled(tokens: list[str]) -> Iterator[str]:
    """A character that is spelled in bytes comes whole, with its last."""
    held = b""
    for token in tokens:
        held += bytes.fromhex(token[3:5]) if token.startswith("<0x") else token.encode()
        if text := held.decode(errors="ignore"):
            held = b""
            yield text.replace("▁", "")


def texts(gold: Path) -> Iterator[tuple[str, list[str]]]:
    def lines_in(paths: Iterable[Path]) -> list[str]:
        lines = (line for path in sorted(paths) for line in path.read_text("utf-8").splitlines())
        return [" ".join(line.split()) for line in lines if any(map(str.isalpha, line))]

    verses = subprocess.check_output(["bible", "-f", "gen1:1-rev22:21"], text=True).splitlines()
    yield "King James Bible", [verse.partition(" ")[2] for verse in verses]
    yield "fortunes", lines_in(Path("/usr/share/games/fortunes").glob("*.u8"))
    manual = Path("/usr/share/doc/python3.11/html/_sources")
    yield "Python's manual", lines_in(manual.glob("[frth]*/*.txt"))
    yield "Ukwabelana (Zulu)", lines_in([gold / "zul" / "text.txt"])
    for language in ("ar", "de", "hi", "ru", "tr"):
        with gzip.open(gold.parent / "xquad" / f"{language}.json.gz") as file:
            articles = json.load(file)["data"]
        paragraphs = (part["context"] for article in articles for part in article["paragraphs"])
        yield f"XQuAD {language}", [" ".join(p.replace("\ufeff", "").split()) for p in paragraphs]


class Benchmark:
    """Each method named in TABLES prints one."""

    def __init__(self, gold: Path, languages: list[str], saved: Path) -> None:
        self.gold, self.languages, self.saved = gold, languages, saved

    def model(self, language: str) -> mc.Model:
        path, words = self.saved / f"{language}.morfcat", self.gold / language / "words.txt"
        if not path.exists():
            with without_family(language):
                mc.train(words, keep_case=language in KEEP_CASE).save(path)
        return mc.load(path)

    def peer(self, kind: str, language: str, size: int) -> list[float]:
        path, folder = self.saved / f"{language}.{kind}.{size}.json", self.gold / language
        if not path.exists():
            lines = text_of(read_counts(folder / "words.txt"))
            encode = by_words(bpe(lines, size)) if kind == "BPE" else unigram(lines, size)
            path.write_text(json.dumps(figures(folder, encode)))
        return json.loads(path.read_text())

    @functools.cache  # noqa: B019 (the benchmark lives as long as the program)
    def ours(self, language: str, size: int, weight: float) -> list[float]:
        tokenizer = exported(self.model(language), size, morph_weight=weight)
        return figures(self.gold / language, by_words(tokenizer))

    def compared(self, name: str, size: int, results: list[list[float]]) -> None:
        """A row of tokens against BPE's, precision and F: for each language, and the means."""
        bases = (self.peer("BPE", language, size)[0] for language in self.languages)
        cells = [(r[0] / base - 1, *r[1:]) for r, base in zip(results, bases, strict=True)]
        cells.append(tuple(map(mean, zip(*cells, strict=True))))
        row(name, *(f"{more:+.1%}, {precision:.0f}, {f:.0f}" for more, precision, f in cells))

    def lists(self) -> None:
        table("tokens against BPE, precision, F", *self.languages, "mean")
        for size in SIZES:
            for kind in ("BPE", "unigram") if size == SIZES[0] else ("BPE",):
                results = [self.peer(kind, language, size) for language in self.languages]
                self.compared(f"{kind}, {size:,}", size, results)
            results = [self.ours(name, size, DEFAULT_MORPH_WEIGHT) for name in self.languages]
            self.compared(f"ours, {size:,}", size, results)

    def weights(self) -> None:
        table("--morph-weight", *self.languages, "mean")
        for weight in (0, DEFAULT_MORPH_WEIGHT, 2):
            results = [self.ours(language, SIZES[0], weight) for language in self.languages]
            self.compared(str(weight), SIZES[0], results)

    def sentences(self) -> None:
        """Everything learns from the first four fifths of a text, and encodes the last."""
        table("text", "words", "size", "BPE, tokens a word", "with --text", "without")
        for name, lines in texts(self.gold):
            seen, unseen = lines[: len(lines) * 4 // 5], lines[len(lines) * 4 // 5 :]
            sample = Counter(word for line in seen for word in words_of_line(line))
            model, size = mc.train(seen), 8000 if sample.total() > 100_000 else 4000
            ours = exported(model, size, sample=sample), exported(model, size)
            base, *totals = (
                sum(len(found.ids) for found in tokenizer.encode_batch(unseen))
                for tokenizer in (bpe(seen, size), *ours)
            )
            length = base / sum(len(line.split()) for line in unseen)
            row(name, sample.total(), size, length, *(f"{n / base - 1:+.1%}" for n in totals))

    def times(self) -> None:
        """With models of ever more of the long English list, of the kind that trains soonest."""
        table("distinct words", f"seconds to export 8,000 tokens: median (range) of {RUNS}")
        counts = Counter(read_counts(self.gold / "eng" / "words-878k.txt.gz"))
        for types in (25_000, 50_000, 100_000, 200_000):
            model = mc.train(dict(counts.most_common(types)), "baseline")
            seconds = []
            for _ in range(RUNS):
                began = time.perf_counter()
                tokenizer_json(model._learned, TokenizerSettings(8000))
                seconds.append(time.perf_counter() - began)
            row(types, spread(seconds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the gold folder")
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--languages", nargs="+", default=list(LANGUAGES))
    parser.add_argument("--saved", type=Path, help="keep models and peers' scores here, for reuse")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (saved := arguments.saved or Path(scratch)).mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(arguments.folder, arguments.languages, saved)
        for name in arguments.tables:
            getattr(benchmark, name)()


if __name__ == "__main__":
    main()
