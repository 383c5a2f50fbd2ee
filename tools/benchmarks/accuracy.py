"""Prints the accuracy tables of docs/accuracy.md for a gold folder.

The folder has a subfolder a language, with words.txt and gold.tsv, and perhaps
annotated-train.tsv, annotated-test.tsv, affixes.txt and text.txt. A refined model is scored with a
referee that saw no gold of its language's family.
"""

from __future__ import annotations

import argparse
import random
import sys
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any
from unittest import mock

import morfessor_cat as mc
from morfessor_cat.evaluation.boundaries import bpr
from morfessor_cat.evaluation.scoring import Scorer
from morfessor_cat.formats.gold import read_analyses
from morfessor_cat.formats.tokenizer import tokenizer_json
from morfessor_cat.referee import weights
from tools.benchmarks.peers import PEERS
from tools.gold_folder import EVERYDAY, KEEP_CASE, held_out_referee, language_folders, read_counts
from tools.models import MODELS

FLOORS = {
    "baseline": 66.7,
    "baseline-length": 67.7,
    "cat-ml": 72.3,
    "cat-map --no-refine": 73.0,
    "default": 82.0,
    "adaptor --no-refine": 78.6,
    "adaptor": 82.6,
}
"""Of the mean BPR F over the twenty languages: about half a point under docs/accuracy.md."""
EVERYDAY_FLOOR = 91.0
"""Of the default."""
LARGE = 10_000
SEEDS = 5


class Benchmark:
    """Each method named in TABLES prints one."""

    def __init__(self, folders: list[Path], saved: Path, models: list[str]) -> None:
        self.folders, self.saved, self.names = folders, saved, models
        self.rows: dict[str, dict[str, float]] = {}

    def having(self, name: str) -> list[Path]:
        return [folder for folder in self.folders if (folder / name).exists()]

    def large(self) -> list[Path]:
        sizes = {f: (f / "words.txt").read_bytes().count(b"\n") for f in self.folders}
        return [f for f, size in sizes.items() if size > LARGE and f.name != EVERYDAY]

    def row(self, name: str, folders: Iterable[Path], figure: Callable[[Path], float]) -> None:
        folders = list(folders)
        with ProcessPoolExecutor() as pool:
            figures = list(pool.map(figure, folders))
        self.rows[name] = dict(zip((folder.name for folder in folders), figures, strict=True))
        cells = (f"{x:.1f}" for x in [*figures, mean_of(self.rows[name])])
        print(f"| {name} | {' | '.join(cells)} |", flush=True)

    def model(self, folder: Path, name: str = "default") -> mc.Model:
        path = self.saved / f"{folder.name}{'' if name == 'default' else '.' + name}.morfcat"
        if not path.exists():
            train(folder, folder / "words.txt", **MODELS[name]).save(path)
        return mc.load(path)

    def _plain(self, name: str, folder: Path) -> float:
        return score(folder, self.model(folder, name))

    def models(self) -> None:
        heading("BPR F", self.folders)
        for name in self.names:
            self.row(name, self.folders, partial(self._plain, name))

    def peers(self) -> None:
        heading("BPR F", self.folders)
        for name in PEERS:
            self.row(name, self.folders, partial(of_a_peer, name))

    def inputs(self) -> None:
        heading("the default, BPR F", folders := self.large())
        self.row("the list as it is", folders, partial(self._plain, "default"))
        self.row("without the gold words", folders, without_gold_words)
        self.row("without counts", folders, without_counts)
        for name in ("text.txt", "words-878k.txt.gz"):
            heading(f"from {name}, BPR F", folders := self.having(name))
            for model in ("cat-map --no-refine", "default"):
                self.row(f"{model}, {name}", folders, partial(from_other_input, name, model))

    def _range(self, folder: Path) -> float:
        others = (train(folder, folder / "words.txt", seed=seed) for seed in range(1, SEEDS))
        scores = [self._plain("default", folder), *(score(folder, model) for model in others)]
        return max(scores) - min(scores)

    def seeds(self) -> None:
        heading("the default, BPR F", self.folders)
        self.row(f"range over {SEEDS} seeds", self.folders, self._range)

    def paper(self) -> None:
        heading("PrStSu+SM, BPR F", folders := self.having("affixes.txt"))
        for name in ("standard", "cascaded", "scholar-seeded"):
            self.row(name, folders, partial(as_in_the_paper, name))

    def _annotated(self, size: int, folder: Path) -> float:
        gold = read_analyses(folder / "annotated-train.tsv")
        words = random.Random(0).sample(sorted(gold), min(size, len(gold)))
        annotations = {word: gold[word][0] for word in words}
        model = mc.train(start=self.model(folder), annotations=annotations)
        return score(folder, model, "annotated-test.tsv")

    def annotated(self) -> None:
        heading("the default with -A, BPR F", folders := self.having("annotated-test.tsv"))
        for size in (0, 50, 200, 1000):
            self.row(f"{size:,} words", folders, partial(self._annotated, size))

    def _exported(self, folder: Path) -> float:
        from tokenizers import Tokenizer

        stock = Tokenizer.from_str(tokenizer_json(self.model(folder)._learned))
        gold = read_analyses(folder / "gold.tsv")
        pieces = {w: [stock.decode([i]) for i in stock.encode(w).ids] for w in gold}
        return 100 * bpr(gold, {w: [list(filter(None, p))] for w, p in pieces.items()}).f

    def tokenizer(self) -> None:
        heading("BPR F", self.large())
        self.row("exported tokenizer", self.large(), self._exported)


TABLES = ("models", "peers", "inputs", "seeds", "paper", "annotated", "tokenizer")


def train(folder: Path, source: Any, **options: Any) -> mc.Model:
    """With a referee that saw no gold of the language's family."""
    referee = held_out_referee(folder.name) or weights.shipped_weights()
    with mock.patch.object(weights, "shipped_weights", return_value=referee):
        return mc.train(source, keep_case=folder.name in KEEP_CASE, jobs=1, **options)


def score(folder: Path, model: mc.Model, gold: str = "gold.tsv") -> float:
    return 100 * Scorer("bpr", folder / gold).score_model(model).f


def of_a_peer(name: str, folder: Path) -> float:
    segment = PEERS[name](list(read_counts(folder / "words.txt")))
    gold = read_analyses(folder / "gold.tsv")
    return 100 * bpr(gold, {word: [segment(word)] for word in gold}).f


def without_gold_words(folder: Path) -> float:
    gold, counts = read_analyses(folder / "gold.tsv"), read_counts(folder / "words.txt")
    return score(folder, train(folder, {w: n for w, n in counts.items() if w not in gold}))


def without_counts(folder: Path) -> float:
    return score(folder, train(folder, dict.fromkeys(read_counts(folder / "words.txt"), 1)))


def from_other_input(name: str, model: str, folder: Path) -> float:
    return score(folder, train(folder, folder / name, **MODELS[model]))


def as_in_the_paper(name: str, folder: Path) -> float:
    affixes = folder / "affixes.txt" if name == "scholar-seeded" else None
    options = {"grammar": "PrStSu+SM", "cascaded": name == "cascaded", "affixes": affixes}
    return score(folder, train(folder, folder / "words.txt", model="adaptor", **options))


def mean_of(row: dict[str, float]) -> float:
    return mean([figure for name, figure in row.items() if name != EVERYDAY] or row.values())


def heading(title: str, folders: list[Path]) -> None:
    print(f"\n| {title} | {' | '.join(folder.name for folder in folders)} | mean |")
    print("| --- " * (len(folders) + 2) + "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES[:1])
    parser.add_argument("--languages", nargs="+", help="only these subfolders")
    parser.add_argument("--models", nargs="+", choices=MODELS, default=list(MODELS))
    parser.add_argument("--saved", type=Path, help="keep the models here, and reuse them")
    parser.add_argument("--check", action="store_true", help="fail if a mean is under its floor")
    arguments = parser.parse_args()
    folders = language_folders(arguments.folder)
    folders = [f for f in folders if f.name in (arguments.languages or [f.name])]
    if not folders:
        parser.error(f"no subfolder of {arguments.folder} has a gold.tsv")
    with tempfile.TemporaryDirectory() as scratch:
        (saved := arguments.saved or Path(scratch)).mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(folders, saved, arguments.models)
        for table in arguments.tables:
            getattr(benchmark, table)()
    rows = benchmark.rows
    low = [name for name in FLOORS if name in rows and mean_of(rows[name]) < FLOORS[name]]
    low += [EVERYDAY] * (rows.get("default", {}).get(EVERYDAY, 100) < EVERYDAY_FLOOR)
    if arguments.check and low:
        sys.exit(f"under the floor: {', '.join(low)}")


if __name__ == "__main__":
    main()
