"""Fits the referee on a gold folder, saves its weights, and prints its scores.

Each language is scored by a referee that saw no gold of its family. Needs the `referee` extra.
"""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product, repeat
from pathlib import Path
from statistics import mean

import numpy as np
from sklearn.linear_model import LogisticRegression

from morfessor_cat import referee
from morfessor_cat.referee.smoothing import smoothed
from morfessor_cat.referee.weights import Weights, cut_probabilities
from tools.fitting.referee_examples import VARIANTS, example_of
from tools.fitting.referee_gaps import GoldGaps
from tools.gold_folder import EVERYDAY, HELD_OUT, family_of, language_folders

SHIPPED = Path(referee.__file__).with_name("weights.npz")
GAPS = 6000
"""Of each language, so that all weigh the same. Each of its variants adds a third as many."""
PENALTY = 0.01
"""On the squared weights of the standardised features, beside the mean loss."""


def gaps_of(folder: Path, variant: str, cache: Path) -> GoldGaps | None:
    example = example_of(folder, variant, cache)
    return GoldGaps(example) if example else None


def _size_of(gaps: GoldGaps) -> int:
    if gaps.variant != "full":
        return GAPS // 3
    # Users judge by everyday words, and the other gold lists have few.
    return 3 * GAPS if gaps.language == EVERYDAY else GAPS


def fitted(lists: Sequence[GoldGaps], names: Sequence[str]) -> Weights:
    samples = [gaps.sample(names, _size_of(gaps)) for gaps in lists]
    values, is_cut, emphasis = map(np.concatenate, zip(*samples, strict=True))
    centres, scales = values.mean(axis=0), values.std(axis=0) + 0.05
    model = LogisticRegression(C=1 / (PENALTY * emphasis.sum()), solver="newton-cholesky", tol=1e-3)
    slopes = model.fit((values - centres) / scales, is_cut, emphasis).coef_[0] / scales
    weights = [*slopes, model.intercept_[0] - slopes @ centres]
    return {name: round(float(w), 5) for name, w in zip([*names, "bias"], weights, strict=True)}


def held_out(lists: Sequence[GoldGaps], names: Sequence[str]) -> dict[str, Weights]:
    return {
        family: fitted([gaps for gaps in lists if family_of(gaps.language) != family], names)
        for family in sorted({family_of(gaps.language) for gaps in lists})
    }


def scores_of(lists: Sequence[GoldGaps], referees: dict[str, Weights]) -> dict[GoldGaps, float]:
    return {gaps: gaps.score(gaps.refereed(referees[family_of(gaps.language)])) for gaps in lists}


def final_score(gaps: GoldGaps, weights: Weights, cache: Path) -> float:
    """With the smoothing, which needs the whole list again."""
    example = example_of(Path(gaps.language), gaps.variant, cache)
    assert example
    probabilities = cut_probabilities(example.words, example.votes, weights)
    return gaps.score(smoothed(example.words, probabilities, 0)[gaps.positions])


def print_row(title: str, scores: dict[GoldGaps, float]) -> None:
    cells = [
        [s for g, s in scores.items() if g.variant == variant and g.language != EVERYDAY]
        for variant in VARIANTS
    ]
    cells.append([s for g, s in scores.items() if (g.language, g.variant) == (EVERYDAY, "full")])
    print(f"| {title} |", " | ".join(f"{mean(c):.1f}" if c else "" for c in cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cache", type=Path, help="keep the models' votes here, and reuse them")
    parser.add_argument("-o", "--output", default=SHIPPED, help="(default: into the package)")
    parser.add_argument("--ablation", action="store_true", help="score without each group too")
    arguments = parser.parse_args()
    cases = list(product(language_folders(arguments.folder), VARIANTS))
    if len({family_of(folder.name) for folder, _ in cases}) < 2:
        parser.error(f"{arguments.folder} needs the gold of two families of languages, or more")
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        (cache := arguments.cache or Path(scratch)).mkdir(parents=True, exist_ok=True)
        lists = list(filter(None, pool.map(gaps_of, *zip(*cases, strict=True), repeat(cache))))
        names = list(max((gaps.features for gaps in lists), key=len))
        referees, shipped = held_out(lists, names), fitted(lists, names)
        np.savez(arguments.output, names=list(shipped), weights=list(shipped.values()))
        np.savez(HELD_OUT, names=list(shipped), **{f: [*w.values()] for f, w in referees.items()})
        own = [referees[family_of(gaps.language)] for gaps in lists]
        final = dict(zip(lists, pool.map(final_score, lists, own, repeat(cache)), strict=True))

    print(", ".join(f"{g.language} {s:.1f}" for g, s in final.items() if g.variant == "full"))
    print(f"\n| BPR F | {' | '.join(VARIANTS)} | {EVERYDAY} |\n{'| --- ' * (len(VARIANTS) + 2)}|")
    print_row("the pooled vote", {gaps: gaps.score(gaps.pooled) for gaps in lists})
    print_row("the referee, smoothed", final)
    print_row("the referee", scores_of(lists, referees))
    for group in dict.fromkeys(name.partition(":")[0] for name in names if arguments.ablation):
        others = [name for name in names if not name.startswith(f"{group}:")]
        print_row(f"without {group}", scores_of(lists, held_out(lists, others)))


if __name__ == "__main__":
    main()
