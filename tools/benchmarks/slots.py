"""Prints the table of slots in docs/lexicon.md, as means over a gold folder's glossed sets.

Gold has no categories, so its morphs get those of a model that is taught all of it.
"""

from __future__ import annotations

import argparse
import tempfile
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path
from statistics import mean

import morfessor_cat as mc
from morfessor_cat.core.decoding.hierarchy import PRE, STM, SUF
from morfessor_cat.core.lexicon.tagged import Tagged, tagged_words
from tools.benchmarks.teaching import Benchmark, taught
from tools.benchmarks.timing import row, table
from tools.gold_folder import group_of, language_folders

LEAST_IN_ORDER = 90
MOST_SLOTS_AN_AFFIX = 1.3
COMMON = 10
"""Uses. Rare affixes have one slot each, and so flatter the mean."""


def words_of(model: mc.Model) -> list[Tagged]:
    return list(tagged_words(model._listing.words, model._listing.starts))


def measures(model: mc.Model, words: list[Tagged]) -> tuple[float, ...]:
    """Of a model's printed slots on these words. An affix in a word takes only one of its slots."""
    slots, uses = defaultdict(list), Counter()
    for slot, morph, count in model._listing.template.fillers:
        slots[morph, PRE if slot < 0 else SUF].append(slot)
        uses[morph, PRE if slot < 0 else SUF] += count
    pairs = listed = in_order = 0
    for word in words:
        best = dict.fromkeys(slots.get(word[0], [None]), 0)  # the pairs in order, by the last slot
        for left, right in pairwise(word):
            is_pair = left[1] == right[1] != STM
            is_listed = is_pair and left in slots and right in slots
            pairs, listed = pairs + is_pair, listed + is_listed
            best = {
                slot: max(count + (is_listed and last < slot) for last, count in best.items())
                for slot in slots.get(right, [None])
            }
        in_order += max(best.values())
    return (
        100 * listed / pairs,
        100 * in_order / listed,
        mean(map(len, slots.values())),
        mean(len(own) for affix, own in slots.items() if uses[affix] >= COMMON),
        len({slot for own in slots.values() for slot in own}),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--saved", type=Path, help="keep the models here, and reuse them")
    arguments, rows = parser.parse_args(), defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        (saved := arguments.saved or Path(scratch)).mkdir(parents=True, exist_ok=True)
        benchmark = Benchmark(arguments.folder, saved, draws=False)
        for name in (folder.name for folder in language_folders(arguments.folder)):
            if group_of(name) == "glossed":
                model, gold = benchmark.model(name), benchmark.gold(name)
                of_gold = taught(model, gold, list(gold))
                rows["model", "model"].append(measures(model, words_of(model)))
                rows["gold", "gold"].append(measures(of_gold, words_of(of_gold)))
                rows["model", "gold"].append(measures(model, words_of(of_gold)))
    table(
        *("slots from", "tried on", "pairs listed, %", "in order, %", "lowest"),
        *("slots an affix", "a common affix", "slots"),
    )
    means = {key: [float(mean(x)) for x in zip(*own, strict=True)] for key, own in rows.items()}
    for key, own in means.items():
        row(*key, *own[:2], min(one[1] for one in rows[key]), *own[2:])
    _, in_order, slots_an_affix, *_ = means["model", "model"]
    if in_order < LEAST_IN_ORDER or slots_an_affix > MOST_SLOTS_AN_AFFIX:
        raise SystemExit("The slots miss their targets.")


if __name__ == "__main__":
    main()
