"""Fits the referee on a gold folder, saves its weights, and prints its scores.

Each set is scored by a referee that saw no gold of its family. Needs the `referee` extra.
"""

from __future__ import annotations

import argparse
import tempfile
from collections import Counter
from collections.abc import Collection, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product, repeat
from pathlib import Path

import numpy as np

from morfessor_cat.models import referee
from morfessor_cat.models.referee.network import Network
from tools.fitting.referee_examples import Examples
from tools.fitting.referee_lists import VARIANTS, voted_list
from tools.fitting.referee_training import Recipe, fitted
from tools.gold_folder import GROUPS, HELD_OUT, RESTRICTED, family_of, group_of, language_folders

SHIPPED = Path(referee.__file__).with_name("weights.npz")
SMALL_FAMILY = 3
"""Families with fewer sets are left out together, in two folds, to save time."""
SMALL_IN_ABLATION = 10
ABLATIONS = {
    "votes": ("votes", "other words"),
    "paradigms": ("paradigms", "prefix paradigms"),
    "the morphs' uses": ("uses",),
    "counts": ("counts",),
    "words, branching and letters": ("words", "branching", "letters"),
}


def examples_of(folder: Path, variant: str, cache: Path) -> Examples | None:
    voted = voted_list(folder, variant, cache)
    return Examples(voted) if voted else None


def folds_of(lists: Sequence[Examples], small_family: int) -> dict[str, str]:
    """For each family, the name of the fold that leaves it out."""
    sizes = Counter(family_of(name) for name in {examples.name for examples in lists})
    small = sorted(family for family, size in sizes.items() if size < small_family)
    return {f: f"small-{small.index(f) % 2}" if f in small else f for f in sorted(sizes)}


def feature_names(
    lists: Sequence[Examples], without: Collection[str] = ()
) -> tuple[list[str], list[str]]:
    fullest = max(lists, key=lambda examples: len(examples.cut_names))
    cuts, morphs = (
        [name for name in names if name.partition(":")[0] not in without]
        for names in (fullest.cut_names, fullest.morph_names)
    )
    return cuts, morphs


def held_out(
    lists: Sequence[Examples], folds: dict[str, str], without: Collection[str] = ()
) -> dict[str, Network]:
    names = feature_names(lists, without)
    return {
        fold: fitted([e for e in lists if folds[family_of(e.name)] != fold], names, Recipe())
        for fold in sorted(set(folds.values()))
    }


def print_row(
    title: str, lists: Sequence[Examples], folds: dict[str, str], referees: dict[str, Network]
) -> None:
    columns: dict[str, list[tuple[float, ...]]] = {name: [] for name in (*GROUPS, *VARIANTS[1:])}
    for examples in lists:
        column = group_of(examples.name) if examples.variant == "full" else examples.variant
        columns[column].append(examples.scores(referees[folds[family_of(examples.name)]]))
    cells = (
        " / ".join(f"{x:.1f}" for x in np.mean(c, axis=0)) if c else "" for c in columns.values()
    )
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cache", type=Path, help="keep the models' votes here, and reuse them")
    parser.add_argument("-o", "--output", default=SHIPPED, help="(default: into the package)")
    parser.add_argument("--ablation", action="store_true", help="score without each part too")
    arguments = parser.parse_args()
    folders = language_folders(arguments.folder)
    if len({family_of(f.name) for f in folders if f.name not in RESTRICTED}) < 2:
        parser.error(f"{arguments.folder} needs the gold of two families of languages, or more")
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        (cache := arguments.cache or Path(scratch)).mkdir(parents=True, exist_ok=True)
        cases = zip(*product(folders, VARIANTS), strict=True)
        lists = list(filter(None, pool.map(examples_of, *cases, repeat(cache))))
    free, folds = [e for e in lists if e.name not in RESTRICTED], folds_of(lists, SMALL_FAMILY)
    np.savez(arguments.output, **fitted(free, feature_names(free), Recipe())._asdict())
    referees = held_out(free, folds)
    saved = {f"{fold}/{k}": v for fold, own in referees.items() for k, v in own._asdict().items()}
    np.savez_compressed(HELD_OUT, families=list(folds.items()), **saved)

    columns = ("morph F / words / crumbs / BPR", *GROUPS, *VARIANTS[1:])
    print(f"| {' | '.join(columns)} |\n{'| --- ' * len(columns)}|")
    print_row("the referee", lists, folds, referees)
    if arguments.ablation:
        folds = folds_of(lists, SMALL_IN_ABLATION)
        print_row("in fewer folds", lists, folds, held_out(free, folds))
        print_row("with the restricted gold too", lists, folds, held_out(lists, folds))
        for title, groups in ABLATIONS.items():
            print_row(f"without {title}", lists, folds, held_out(free, folds, groups))


if __name__ == "__main__":
    main()
