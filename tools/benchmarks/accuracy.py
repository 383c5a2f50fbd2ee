"""Prints the tables of docs/accuracy.md for a gold folder.

A refined model is scored with a referee that saw no gold of its language's family.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

import morfessor_cat as mc
from morfessor_cat.evaluation.boundaries import bpr
from morfessor_cat.evaluation.morphs import crumb_share, morph_scores, word_accuracy
from morfessor_cat.io.corpus.gold import Analyses, read_analyses
from morfessor_cat.languages.word_lists import word_counts
from morfessor_cat.models.training import pipeline
from tools.benchmarks.consistency import Strays, stray_stems
from tools.benchmarks.peers import PEERS
from tools.benchmarks.timing import row, table
from tools.gold_folder import (
    GROUPS,
    KEEP_CASE,
    READY_MADE,
    group_of,
    language_folders,
    read_counts,
    without_family,
)
from tools.models import MODELS

SAMPLE = ("azd", "hin-everyday", "kts", "nyb", "tab", "uig")
"""The sets on which the slow models and the peers are scored too."""
SLOW = ("adaptor --no-refine", "adaptor")
FLOORS: dict[str, dict[str, float]] = {
    name: dict(zip(("sample", "everyday", "the twenty", "glossed", "eng-freq"), own, strict=False))
    for name, own in {
        "baseline": (44.2, 55.9, 42.7, 41.4, 70.2),
        "baseline-length": (45.8, 57.0, 43.8, 43.4, 72.0),
        "cat-ml": (50.4, 59.2, 49.8, 46.4, 67.6),
        "cat-map --no-refine": (50.3, 63.4, 52.1, 48.4, 66.5),
        "default": (65.1, 82.2, 63.3, 59.7, 82.7),
        "adaptor --no-refine": (58.5,),
        "adaptor": (65.7,),
    }.items()
}
"""Of the mean morph F of each group: up to half a point under docs/accuracy.md."""
MOST_CRUMBS = {"everyday": 0.4, "the twenty": 1.0, "glossed": 0.4, "eng-freq": 0.4}
"""Of the default."""
SEEDS = 5
TABLES = ("models", "sample", "sets", "peers", "unseen", "stems", "inputs", "seeds", "paper")


class Figures(NamedTuple):
    morphs: float
    words: float
    crumbs: float
    bpr: float

    @classmethod
    def mean(cls, figures: Iterable[Figures]) -> Figures:
        return cls(*np.mean(list(figures), axis=0).tolist())

    def __str__(self) -> str:
        return " / ".join(f"{figure:.1f}" for figure in self)


MEASURES = "morph F / words / crumbs / BPR"


class Benchmark:
    """Each method named in TABLES prints one."""

    def __init__(self, folders: list[Path], saved: Path, models: list[str]) -> None:
        self.folders, self.saved, self.names = folders, saved, models
        self.means: dict[tuple[str, str], Figures] = {}
        """By model and group."""

    def named(self, *names: str) -> list[Path]:
        return [folder for folder in self.folders if folder.name in names]

    def of_model(self, name: str, folder: Path) -> Figures:
        return score(self.model(name, folder).segment, gold_of(folder))

    def model(self, name: str, folder: Path) -> mc.Model:
        path = self.saved / f"{folder.name}.{name}.morfcat".replace(".default", "")
        if path.exists():
            return mc.load(path)
        if name != "default":  # stem keys take half of a quick model's time, and move no cut
            with mock.patch.object(pipeline, "learn_stems", return_value=None):
                return train(folder, folder / "words.txt", **MODELS[name])
        model = train(folder, folder / "words.txt")
        model.save(path)  # other tables, and other benchmarks, need it again
        return model

    def of_group(self, group: str) -> list[Path]:
        return [folder for folder in self.folders if group_of_folder(folder) == group]

    def models(self) -> None:
        groups = [group for group in GROUPS if group in map(group_of_folder, self.folders)]
        table(MEASURES, *groups)
        for name in (name for name in self.names if name not in SLOW):
            found = each(self.folders, partial(self.of_model, name))
            for group in groups:
                own = (figures for f, figures in found.items() if group_of_folder(f) == group)
                self.means[name, group] = Figures.mean(own)
            row(name, *(self.means[name, group] for group in groups))

    def sample(self) -> None:
        table("six sets", MEASURES)
        for name in self.names:
            found = each(self.named(*SAMPLE), partial(self.of_model, name))
            self.means[name, "sample"] = Figures.mean(found.values())
            row(name, self.means[name, "sample"])

    def sets(self) -> None:
        table("group", "the default's morph F in each set")
        found = each(self.folders, partial(self.of_model, "default"))
        for group in GROUPS:
            own = {f.name: x.morphs for f, x in found.items() if group_of_folder(f) == group}
            row(group, listed(own).replace("-everyday", ""))

    def peers(self) -> None:
        glossed = self.of_group("glossed")
        table(MEASURES, "six sets", "glossed")
        for name in PEERS:
            found = (each(f, partial(of_a_peer, name)) for f in (self.named(*SAMPLE), glossed))
            row(name, *(Figures.mean(figures.values()) for figures in found))

    def _with_and_without(self, folder: Path) -> tuple[Figures, Figures]:
        counts, gold = read_counts(folder / "words.txt"), gold_of(folder)
        rarer = sorted(gold, key=lambda word: (counts.get(word, 0), word))[: len(gold) // 2]
        gold = {word: gold[word] for word in rarer}
        without = train(folder, {word: n for word, n in counts.items() if word not in gold})
        return score(self.model("default", folder).segment, gold), score(without.segment, gold)

    def unseen(self) -> None:
        folders = self.of_group("everyday")
        table("the rarer half of the everyday words", MEASURES)
        inside, outside = zip(*each(folders, self._with_and_without).values(), strict=True)
        row("in the list", Figures.mean(inside))
        row("taken out of it", Figures.mean(outside))

    def _strays(self, folder: Path) -> tuple[Strays, Strays]:
        """Among the listed words, and among the words that come next in wordfreq's list."""
        counts, segment = read_counts(folder / "words.txt"), self.model("default", folder).segment
        code = next(code for code, iso in READY_MADE.items() if folder.name.startswith(iso))
        unseen = [word for word in word_counts(code, 60_000)[0] if word not in counts]
        if len(unseen) < 5_000:  # the set has about all of wordfreq's words
            return stray_stems(segment, counts), Strays(np.nan, np.nan)
        return stray_stems(segment, counts), stray_stems(segment, counts, unseen)

    def stems(self) -> None:
        table("stems cut otherwise than alone", "at the start", "at the end")
        found = np.array(list(each(self.of_group("everyday"), self._strays).values()))
        for title, own in (("in listed words", found[:, 0]), ("in unseen words", found[:, 1])):
            row(title, *(f"{np.nanmean(side):.1f}" for side in own.T))

    def inputs(self) -> None:
        table(MEASURES, "`--no-refine`", "default")
        for title, (name, read) in INPUTS.items():
            for folder in self.named(name):
                with ProcessPoolExecutor() as pool:
                    row(title, *pool.map(partial(from_other_input, folder, read), (False, True)))

    def _range(self, folder: Path) -> float:
        others = (train(folder, folder / "words.txt", seed=seed) for seed in range(1, SEEDS))
        models = self.model("default", folder), *others
        return float(np.ptp([score(model.segment, gold_of(folder)).morphs for model in models]))

    def seeds(self) -> None:
        ranges = {folder.name: x for folder, x in each(self.folders, self._range).items()}
        print(f"\nThe range of morph F over {SEEDS} seeds: {listed(ranges, 1)}.")
        print(f"Their mean is {np.mean(list(ranges.values())):.1f}.")

    def paper(self) -> None:
        table("PrStSu+SM", MEASURES)
        for name in ("standard", "cascaded", "scholar-seeded"):
            row(name, *each(self.named("kat"), partial(as_in_the_paper, name)).values())

    def failures(self) -> list[str]:
        return [
            f"{name} on {group}: {figures}"
            for (name, group), figures in self.means.items()
            if figures.morphs < FLOORS[name][group]
            or (name == "default" and figures.crumbs > MOST_CRUMBS.get(group, 100))
        ]


def group_of_folder(folder: Path) -> str:
    return group_of(folder.name)


def gold_of(folder: Path) -> Analyses:
    return read_analyses(folder / "gold.tsv")


def train(folder: Path, source: Any, **options: Any) -> mc.Model:
    with without_family(folder.name):
        return mc.train(source, keep_case=folder.name in KEEP_CASE, jobs=1, **options)


def score(segment: Callable[[str], list[str]], gold: Analyses) -> Figures:
    made = {word: [segment(word)] for word in gold}
    morphs, words, cuts = (metric(gold, made).f for metric in (morph_scores, word_accuracy, bpr))
    return Figures(100 * morphs, 100 * words, 100 * crumb_share(gold, made), 100 * cuts)


def of_a_peer(name: str, folder: Path) -> Figures:
    return score(PEERS[name](list(read_counts(folder / "words.txt"))), gold_of(folder))


def without_gold_words(folder: Path) -> dict[str, int]:
    gold = gold_of(folder)
    return {word: n for word, n in read_counts(folder / "words.txt").items() if word not in gold}


def without_counts(folder: Path) -> dict[str, int]:
    return dict.fromkeys(read_counts(folder / "words.txt"), 1)


def file_in(name: str, folder: Path) -> Path:
    return folder / name


INPUTS: dict[str, tuple[str, Callable[[Path], Any]]] = {
    "zul, from 29,000 sentences": ("zul", partial(file_in, "text.txt")),
    "spa-everyday, without counts": ("spa-everyday", without_counts),
    "azd, 882 words": ("azd", partial(file_in, "words.txt")),
    "eng, 878,000 words": ("eng", partial(file_in, "words-878k.txt.gz")),
    "kor, without its gold words": ("kor", without_gold_words),
}


def from_other_input(folder: Path, read: Callable[[Path], Any], refine: bool) -> Figures:
    return score(train(folder, read(folder), refine=refine).segment, gold_of(folder))


def as_in_the_paper(name: str, folder: Path) -> Figures:
    affixes = folder / "affixes.txt" if name == "scholar-seeded" else None
    options = {"grammar": "PrStSu+SM", "cascaded": name == "cascaded", "affixes": affixes}
    model = train(folder, folder / "words.txt", model="adaptor", **options)
    return score(model.segment, gold_of(folder))


def each(folders: list[Path], work: Callable[[Path], Any]) -> dict[Path, Any]:
    with ProcessPoolExecutor() as pool:
        return dict(zip(folders, pool.map(work, folders), strict=True))


def listed(figures: Mapping[str, float], decimals: int = 0) -> str:
    return ", ".join(f"{name} {figure:.{decimals}f}" for name, figure in figures.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES[:2])
    parser.add_argument("--languages", nargs="+", help="only these subfolders")
    parser.add_argument("--models", nargs="+", choices=MODELS, default=list(MODELS))
    parser.add_argument("--saved", type=Path, help="keep the default models here, and reuse them")
    parser.add_argument("--check", action="store_true", help="fail if a mean is under its floor")
    arguments = parser.parse_args()
    folders = language_folders(arguments.folder)
    folders = [f for f in folders if f.name in (arguments.languages or [f.name])]
    if not folders:
        parser.error(f"no subfolder of {arguments.folder} has a gold.tsv")
    with tempfile.TemporaryDirectory() as scratch:
        (saved := arguments.saved or Path(scratch)).mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(folders, saved, arguments.models)
        for name in arguments.tables:
            getattr(benchmark, name)()
    if arguments.check and (failures := benchmark.failures()):
        sys.exit("past a floor:\n" + "\n".join(failures))


if __name__ == "__main__":
    main()
