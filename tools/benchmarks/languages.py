"""Prints the tables of docs/languages.md, for a folder that holds gold/ and people/.

Each model is built as `mc.load(language=...)` builds it, but over a referee that saw nothing of
its language's family.
"""

from __future__ import annotations

import argparse
import os
import random
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import mean

import langcodes

import morfessor_cat as mc
from morfessor_cat.evaluation.morphs import morph_scores, word_accuracy
from morfessor_cat.io.corpus.gold import Analyses, read_analyses
from morfessor_cat.languages.labels import labelled_codes, name_of_language, read_labels
from tools.benchmarks.consistency import stray_stems
from tools.benchmarks.timing import row, run, table
from tools.gold_folder import READY_MADE, without_family

TABLES = ("languages", "people", "stems", "cost")
FOLDS = 3
PEOPLE = {
    **{f"people/{iso}-ufal.tsv": iso for iso in ("eng", "deu", "fra", "rus", "spa")},
    **{f"gold/{iso}/gold.tsv": iso for iso in ("eng", "deu", "fas", "fin", "hun", "rus", "tur")},
    "gold/eng-freq/gold.tsv": "eng",
    "people/eng-morpholex.tsv": "eng",
}
"""The sets that people labelled, and their languages."""
FLOORS = {"fa": 96.5, "fil": 95.0, "hi": 96.5}
"""Of the everyday words that are right, for three languages whose lists are short."""


def unsupervised(code: str, saved: Path) -> mc.Model:
    path = saved / f"{code}.unsupervised.morfcat"
    if not path.exists():
        with without_family(READY_MADE[code]):
            mc.train(language=code, unsupervised=True, jobs=1).save(path)
    return mc.load(path)


def taught(start: mc.Model, labels: Analyses) -> mc.Model:
    return mc.train(start=start, annotations={word: own[0] for word, own in labels.items()}, jobs=1)


def ready_made(code: str, saved: Path) -> mc.Model:
    path = saved / f"{code}.morfcat"
    if not path.exists():
        taught(unsupervised(code, saved), read_labels(code)).save(path)
    return mc.load(path)


def scores(model: mc.Model, gold: Analyses) -> tuple[float, float]:
    """Morph F, and the share of words that are wholly right."""
    predicted = {word: [model.segment(word)] for word in gold}
    return 100 * morph_scores(gold, predicted).f, 100 * word_accuracy(gold, predicted).f


def on_everyday_words(code: str, gold: Analyses, saved: Path) -> list[float]:
    """The words right without labels, with them, and among the words that are not labelled."""
    labels, model = read_labels(code), ready_made(code, saved)
    others = {word: own for word, own in gold.items() if word.lower() not in labels}
    pairs = (unsupervised(code, saved), gold), (model, gold), (model, others)
    return [scores(*pair)[1] for pair in pairs]


def cross_validated(code: str, saved: Path) -> float:
    labels, start = read_labels(code), unsupervised(code, saved)
    words, found = random.Random(0).sample(sorted(labels), len(labels)), []
    for fold in range(FOLDS):
        held = {word: labels[word] for word in words[fold::FOLDS]}
        model = taught(start, {word: own for word, own in labels.items() if word not in held})
        found.append(scores(model, held)[1])
    return mean(found)


def figures_of(folder: Path, saved: Path, code: str) -> list[float]:
    path = folder / "gold" / f"{READY_MADE[code]}-everyday" / "gold.tsv"
    if path.exists():
        return on_everyday_words(code, read_analyses(path), saved)
    return [cross_validated(code, saved)]


def languages(folder: Path, saved: Path, codes: list[str]) -> dict[str, list[float]]:
    table(
        "code",
        "language",
        "labelled",
        "unsupervised",
        "ready-made",
        "not labelled",
        "cross-validated",
    )
    found = {}
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(figures_of, folder, saved), codes)
        for code, figures in zip(codes, results, strict=True):
            cells = [*figures, ""] if figures[1:] else ["", "", "", *figures]
            row(f"`{code}`", name_of_language(code), len(read_labels(code)), *cells)
            found[code] = figures
    with_gold = [figures for figures in found.values() if figures[1:]]
    row("", f"mean of {len(with_gold)}", "", *map(mean, zip(*with_gold, strict=True)), "")
    return found


def people(folder: Path, saved: Path) -> None:
    table("morph F / words", "unsupervised", "ready-made")
    for name, iso in PEOPLE.items():
        gold, code = read_analyses(folder / name), langcodes.standardize_tag(iso)
        models = unsupervised(code, saved), ready_made(code, saved)
        row(name, *("{:.1f} / {:.1f}".format(*scores(model, gold)) for model in models))


def strays_of(saved: Path, code: str) -> tuple[float, float]:
    model = ready_made(code, saved)
    words = model._learned.words
    return stray_stems(
        model.segment, dict(zip(words.spellings, words.counts.tolist(), strict=True))
    )


def stems(folder: Path, saved: Path) -> None:
    """Over the languages with an everyday set."""
    codes = [c for c, iso in READY_MADE.items() if (folder / "gold" / f"{iso}-everyday").exists()]
    with ProcessPoolExecutor() as pool:
        found = list(pool.map(partial(strays_of, saved), codes))
    table("stems cut otherwise than alone", "at the start", "at the end")
    for name, summary in (("mean", mean), ("most", max)):
        row(name, *map(summary, zip(*found, strict=True)))


def cost(saved: Path, code: str = "fi") -> None:
    """Whole processes, on an empty input."""
    cache, plain, whole = (saved / name for name in ("cache", "plain.morfcat", "whole.morfcat"))
    shutil.rmtree(cache, ignore_errors=True)
    os.environ["MORFCAT_CACHE"] = str(cache)
    table(name_of_language(code), "seconds", "MB")
    training = "morfcat-train", "--language", code, "--unsupervised", "-s", plain
    row("training without the labels", *run(*training, runs=1))
    row("first use", *run("morfcat-segment", "--language", code, os.devnull, runs=1))
    row("a later use", *run("morfcat-segment", "--language", code, os.devnull))
    shutil.copy(next(cache.glob("*.morfcat")), whole)
    row("the same model as a file", *run("morfcat-segment", "-l", whole, os.devnull))
    model, many = mc.load(whole), saved / "many.tsv"
    words = [word for word in model._learned.words.spellings if word.isalpha()][:60_000:3]
    many.write_text(
        "".join(f"{word}\t{' '.join(model.segment(word))}\n" for word in words), "utf-8"
    )
    teaching = "morfcat-train", "-l", plain, "-A", many, "-s", whole
    row(f"`-A` with {len(words):,} words", *run(*teaching, runs=1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=TABLES)
    parser.add_argument("--languages", nargs="+", default=labelled_codes(), help="only these codes")
    parser.add_argument("--saved", type=Path, help="keep the models here, and reuse them")
    parser.add_argument("--check", action="store_true", help="only hold a few to their floors")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (saved := arguments.saved or Path(scratch)).mkdir(parents=True, exist_ok=True)
        if arguments.check:
            found = languages(arguments.folder, saved, list(FLOORS))
            low = [code for code, floor in FLOORS.items() if found[code][1] < floor]
            sys.exit(f"past a floor: {', '.join(low)}" if low else 0)
        if "languages" in arguments.tables:
            languages(arguments.folder, saved, arguments.languages)
        if "people" in arguments.tables:
            people(arguments.folder, saved)
        if "stems" in arguments.tables:
            stems(arguments.folder, saved)
        if "cost" in arguments.tables:
            cost(saved)


if __name__ == "__main__":
    main()
