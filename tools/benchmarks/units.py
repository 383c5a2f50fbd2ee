"""The table of closed sets of units in docs/recipes.md.

python -m tools.benchmarks.units ../shared/gold
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import Any

import morfessor_cat as mc
from morfessor_cat import compat
from morfessor_cat.evaluation.morphs import morph_scores
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.files.reader import AUTOMATIC
from morfessor_cat.progress import SILENT
from tools.benchmarks.timing import row, table
from tools.gold_folder import read_counts, without_family

NEW_TEXT = {"fin": "fin-everyday/words.txt", "zul": "zul/text.txt"}
"""Each has tens of thousands of words that the language's training list lacks."""


def baseline_of_size(words: Collection[str], size: int, original: bool) -> Any:
    """Morfessor's model by our search, or else by its own at the same corpus weight."""
    random.seed(0)
    model = compat.BaselineModel(["-"], compat.NumMorphCorpusWeight(size, 0.02))
    model.load_data((1, word) for word in words)
    model.train_batch()
    if original:
        import morfessor

        morfessor.utils.show_progress_bar = False
        model = morfessor.BaselineModel(["-"], model.get_corpus_coding_weight())
        model.load_data([(1, word) for word in words])
        model.train_batch()
    return model


@cache
def open_models(folder: Path) -> tuple[mc.Model, mc.Model]:
    """By the referee that saw no gold of the language's family, and by the shipped one."""
    counts = read_counts(folder / "words.txt")
    with without_family(folder.name):
        held_out = mc.train(counts, jobs=1)
    return held_out, mc.train(counts, jobs=1)


def units_outside(model: mc.Model, words: Collection[str]) -> int:
    """Leaving out the words that have a letter which the model never met."""
    units, fold = {entry.morph for entry in model.lexicon()}, model._learned.words.spelling.fold
    met = (word for word in map(fold, words) if units.issuperset(word))
    return sum(morph not in units for word in met for morph in model.segment(word))


def compare(gold_folder: Path, language: str, size: int, original: bool) -> None:
    folder = gold_folder / language
    gold = read_analyses(folder / "gold.tsv", AUTOMATIC, SILENT)

    def score(segment: Callable[[str], list[str]]) -> str:
        return f"{100 * morph_scores(gold, {word: [segment(word)] for word in gold}).f:.1f}"

    ours = [mc.train(start=model, vocab_size=size, jobs=1) for model in open_models(folder)]
    outside = units_outside(ours[0], read_counts(gold_folder / NEW_TEXT[language]))
    theirs = baseline_of_size(read_counts(folder / "words.txt"), size, original)
    peer = score(lambda word: theirs.viterbi_segment(word, 0)[0])
    scores = (score(model.segment) for model in ours)
    row(language, f"{size:,}", str(outside), *scores, f"{peer} ({theirs.types:,})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    parser.add_argument("--languages", nargs="+", default=list(NEW_TEXT))
    parser.add_argument("--sizes", nargs="+", type=int, default=[2000, 8000])
    parser.add_argument("--morfessor", action="store_true", help="train 2.0.6, for minutes a row")
    arguments = parser.parse_args()
    table("", "N", "outside", "family left out", "as shipped", "Baseline (its size)")
    for language in arguments.languages:
        for size in arguments.sizes:
            compare(arguments.gold, language, size, arguments.morfessor)


if __name__ == "__main__":
    main()
