"""Fits the referee on gold, the ready-made languages' labels and synthetic languages.

It prints each set's score under a referee that saw no gold of its family. Needs the extras
`referee` and `languages`.
"""

from __future__ import annotations

import argparse
import tempfile
from collections import Counter
from collections.abc import Collection, Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

import numpy as np

from morfessor_cat.models import referee
from morfessor_cat.models.referee.network import Network
from tools.fitting.referee_examples import Examples
from tools.fitting.referee_lists import (
    VARIANTS,
    Source,
    Synthetic,
    gold_sources,
    ready_made_sources,
    synthetic_sources,
    voted_list,
)
from tools.fitting.referee_training import Pool, Recipe, fitted
from tools.gold_folder import GROUPS, HELD_OUT, RESTRICTED, family_of, group_of

SHIPPED = Path(referee.__file__).with_name("weights.npz")
SMALL_FAMILY = 3
"""Families with fewer sets are left out together, in two folds, to save time."""
SMALL_IN_ABLATION = 10
ABLATIONS = {
    "votes": ("votes", "other words"),
    "paradigms": ("paradigms", "prefix paradigms"),
    "the morphs' uses": ("uses",),
    "counts": ("counts",),
    "words": ("words",),
    "letters": ("letters",),
    "the language's type": ("language",),
}


def examples_of(source: Source | Synthetic, variant: str, cache: Path) -> Examples | None:
    voted = voted_list(source, variant, cache)
    return Examples(voted) if voted else None


def is_synthetic(name: str) -> bool:
    return group_of(name) in ("synthetic", "brief")


def folds_of(lists: Sequence[Examples], small_family: int) -> dict[str, str]:
    """For each family, the name of the fold that leaves it out."""
    sizes = Counter(family_of(name) for name in {e.name for e in lists} if not is_synthetic(name))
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
    pool: Pool, folds: dict[str, str], barred: Collection[str] = RESTRICTED
) -> dict[str, Network]:
    def without(fold: str) -> Network:
        return fitted(pool, lambda n: n not in barred and folds.get(family_of(n)) != fold, Recipe())

    return {fold: without(fold) for fold in sorted(set(folds.values()))}


def print_row(
    title: str, lists: Sequence[Examples], folds: dict[str, str], referees: dict[str, Network]
) -> None:
    columns: dict[str, list[tuple[float, ...]]] = {name: [] for name in (*GROUPS, *VARIANTS[1:])}
    for examples in lists:
        column = group_of(examples.name) if examples.variant == "full" else examples.variant
        if column in columns and group_of(examples.name) in GROUPS:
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
    parser.add_argument("--gold-only", action="store_true", help="fit on the gold folder alone")
    arguments = parser.parse_args()
    sources: list[Source | Synthetic] = gold_sources(arguments.folder)
    if len({family_of(s.name) for s in sources if s.name not in RESTRICTED}) < 2:
        parser.error(f"{arguments.folder} needs the gold of two families of languages, or more")
    if not arguments.gold_only:
        sources += *ready_made_sources(arguments.folder), *synthetic_sources()
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as workers:
        (cache := arguments.cache or Path(scratch)).mkdir(parents=True, exist_ok=True)
        cases = zip(*((s, variant) for s in sources for variant in s.variants), strict=True)
        lists = list(filter(None, workers.map(examples_of, *cases, repeat(cache))))
    fit_and_save(lists, arguments.output, arguments.ablation)


def fit_and_save(lists: Sequence[Examples], output: Path, ablation: bool) -> None:
    pool, folds = Pool(lists, feature_names(lists)), folds_of(lists, SMALL_FAMILY)
    shipped = fitted(pool, lambda name: name not in RESTRICTED, Recipe())
    np.savez(output, **shipped._asdict())
    referees = held_out(pool, folds)
    saved = {f"{fold}/{k}": v for fold, own in referees.items() for k, v in own._asdict().items()}
    np.savez_compressed(HELD_OUT, families=list(folds.items()), **saved)

    columns = ("morph F / words / crumbs / BPR", *GROUPS, *VARIANTS[1:])
    print(f"| {' | '.join(columns)} |\n{'| --- ' * len(columns)}|")
    print_row("the referee", lists, folds, referees)
    if ablation:
        folds = folds_of(lists, SMALL_IN_ABLATION)
        print_row("in fewer folds", lists, folds, held_out(pool, folds))
        print_row("with the restricted gold too", lists, folds, held_out(pool, folds, ()))
        barred = RESTRICTED | {e.name for e in lists if is_synthetic(e.name)}
        print_row("without synthetic languages", lists, folds, held_out(pool, folds, barred))
        for title, groups in ABLATIONS.items():
            pool = Pool(lists, feature_names(lists, groups))
            print_row(f"without {title}", lists, folds, held_out(pool, folds))


if __name__ == "__main__":
    main()
