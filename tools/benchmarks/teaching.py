"""Prints the tables of docs/teaching.md for a gold folder, and draws its curve.

A script stands in for the user, and answers from the gold. Each model's referee saw no gold of
that language's family.
"""

from __future__ import annotations

import argparse
import random
import tempfile
import time
from functools import cache
from pathlib import Path
from statistics import mean, median

import morfessor_cat as mc
from morfessor_cat.apps.teaching.forecast import forecast
from morfessor_cat.evaluation.scoring import Evaluator
from morfessor_cat.io.corpus.gold import Analyses, read_analyses
from tools.benchmarks.timing import row, spread, table
from tools.gold_folder import KEEP_CASE, group_of, language_folders, read_counts, without_family

GLOSSED = ("arh", "cng", "dar", "jya", "kts", "mhl", "nyy", "qux", "sid", "tar")
MORPHO_CHALLENGE = ("eng", "fin", "tur")
SIZES = (0, 3, 10, 30, 100, 300)
ESTIMATED = (30, 60, 100, 150, 200, 250, 300)
TEST_WORDS = 500
ROUNDS = 4
RUNS = 5
CURVE = Path(__file__).parents[2] / "docs" / "teaching-curve.png"


class Benchmark:
    """Each method named in TABLES prints one."""

    def __init__(self, folder: Path, saved: Path, draws: bool) -> None:
        self.folder, self.saved, self.draws = folder, saved, draws
        self.gold = cache(lambda name, file="gold.tsv": read_analyses(folder / name / file))

    def model(self, name: str, types: int | None = None) -> mc.Model:
        """With `types`, of the commonest words only."""
        path = self.saved / f"{name}{types or ''}.morfcat"
        if not path.exists():
            counts = read_counts(self.folder / name / "words.txt")
            kept = sorted(counts, key=counts.__getitem__, reverse=True)[:types]
            with without_family(name):
                mc.train({w: counts[w] for w in kept}, keep_case=name in KEEP_CASE).save(path)
        return mc.load(path)

    def _words_right(self, name: str, size: int, is_suggested: bool) -> float:
        gold, model = self.gold(name), self.model(name)
        words = random.Random(0).sample(sorted(gold), len(gold))
        test, others = words[:TEST_WORDS], words[TEST_WORDS:]
        if is_suggested:
            asked: list[str] = []
            for number in range(1, ROUNDS + 1):
                if more := size * number // ROUNDS - len(asked):
                    asked += model.suggest(more, others)
                    model = taught(model, gold, asked)
        else:
            model = taught(model, gold, others[:size])
        return 100 * mean(model.segment(word) in gold[word] for word in test)

    def curve(self) -> None:
        table("words right, %", *map(str, SIZES))
        lines = {}
        for way in ("suggested", "at random"):
            lines[way] = [
                mean(self._words_right(name, size, way == "suggested") for name in GLOSSED)
                for size in SIZES
            ]
            row(way, *lines[way])
        if self.draws:
            draw(lines)

    def estimate(self) -> None:
        """The page's estimate against the gold, in the glossed sets that it was not fitted on."""
        folders = language_folders(self.folder)
        names = [f.name for f in folders if group_of(f.name) == "glossed" and f.name not in GLOSSED]
        rows: dict[int, list[tuple[float, float, float]]] = {size: [] for size in ESTIMATED}
        for name in names:
            gold, model = self.gold(name), self.model(name)
            asked: list[str] = []
            for size in ESTIMATED:
                asked += model.suggest(size - len(asked), gold)
                model = taught(model, gold, asked)
                right = mean(model.segment(w) in gold[w] for w in gold.keys() - set(asked))
                rows[size].append((right, *forecast(model)))
        table("answers", "right, %", "estimate", "mean error", "worst", "gain foretold for 50 more")
        for size, own in rows.items():
            right, said, gain = (100 * mean(column) for column in zip(*own, strict=True))
            errors = [100 * abs(truth - guess) for truth, guess, _ in own]
            row(size, right, said, mean(errors), max(errors), gain)

    def challenge(self) -> None:
        table("BPR F", *MORPHO_CHALLENGE, "mean")
        for size in (0, 50, 200, 1000):
            scores = []
            for name in MORPHO_CHALLENGE:
                gold = self.gold(name, "annotated-train.tsv")
                words = random.Random(0).sample(sorted(gold), min(size, len(gold)))
                scorer = Evaluator("bpr", self.folder / name / "annotated-test.tsv")
                scores.append(100 * scorer.score_model(taught(self.model(name), gold, words)).f)
            row(f"{size:,} words", *scores, mean(scores))

    def times(self) -> None:
        table("word types", "annotated", "seconds to retrain and suggest", "CPU seconds")
        for name, types in (("jya", 5_000), ("fin", None)):
            model, gold = self.model(name, types), self.gold(name)
            for size in (100, 300):
                words, walls, cpus = model.suggest(size, gold), [], []
                for _ in range(RUNS):
                    wall, cpu = time.perf_counter(), time.process_time()
                    taught(model, gold, words).suggest(25)
                    walls.append(time.perf_counter() - wall)
                    cpus.append(time.process_time() - cpu)
                row(len(model._learned.words), size, spread(walls), median(cpus))


TABLES = ("curve", "estimate", "challenge", "times")


def taught(model: mc.Model, gold: Analyses, words: list[str]) -> mc.Model:
    return mc.train(start=model, annotations={word: gold[word][0] for word in words})


def draw(lines: dict[str, list[float]]) -> None:
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(6.5, 3.2), layout="constrained")
    for (way, scores), colour in zip(lines.items(), ("#0b5cad", "#777777"), strict=True):
        axes.plot(SIZES, scores, "o-", color=colour, label=way, markersize=4)
    axes.set(xlabel="words taught", ylabel="other words wholly right, %")
    axes.legend(frameon=False, loc="lower right")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(CURVE, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--saved", type=Path, help="keep the models here, and reuse them")
    parser.add_argument("--draw", action="store_true", help=f"write docs/{CURVE.name}")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (saved := arguments.saved or Path(scratch)).mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(arguments.folder, saved, arguments.draw)
        for name in arguments.tables:
            getattr(benchmark, name)()


if __name__ == "__main__":
    main()
