"""The tables of docs/unspaced.md. Each file has a text with `|` between its words.

python -m tools.benchmarks.unspaced ../shared/unspaced [--morfessor]
"""

from __future__ import annotations

import argparse
import time
from itertools import accumulate, cycle, islice, pairwise
from pathlib import Path

import regex

import morfessor_cat as mc
from tools.benchmarks.peers import Segment, with_morfessor
from tools.benchmarks.timing import row, table

LENGTHS = 10_000, 100_000, 300_000


def word_f(runs: list[list[str]], segment: Segment) -> str:
    """A word is right if both of its ends are, and it has no cut inside."""
    right = total = 0
    for words in runs:
        wanted, found = (
            set(pairwise(accumulate(map(len, parts), initial=0)))
            for parts in (words, segment("".join(words)))
        )
        right, total = right + len(wanted & found), total + len(wanted) + len(found)
    return f"{200 * right / total:.1f}"


def seconds_to_cut(model: mc.Model, run: str) -> float:
    began = time.process_time()
    model.segment(run)
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--morfessor", action="store_true", help="train it too, which is slow")
    arguments = parser.parse_args()
    timings = (f"seconds for {length:,}" for length in LENGTHS)
    table("text", "Morfessor 2.0.6", "default", "as one run", *timings)
    for path in sorted(arguments.folder.glob("*.txt")):
        text = path.read_text("utf-8")
        runs = [run.split("|") for run in regex.findall(r"[\p{L}\p{M}](?:\|?[\p{L}\p{M}])*", text)]
        distinct = {"".join(words): words for words in runs}
        model = mc.train(text.replace("|", "").splitlines(), jobs=1)
        words = [word for run in runs for word in run]
        row(
            path.stem,
            word_f([*distinct.values()], with_morfessor(distinct)) if arguments.morfessor else "",
            word_f([*distinct.values()], model.segment),
            word_f([words], model.segment),
            *(seconds_to_cut(model, "".join(islice(cycle("".join(words)), n))) for n in LENGTHS),
        )


if __name__ == "__main__":
    main()
