"""Time and peak memory of morfcat-count on a file of each marked-up format, at two sizes.

python -m tools.benchmarks.readers
"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterator
from itertools import cycle, islice
from pathlib import Path

from .timing import row, run, table

STORY = (Path(__file__).parents[2] / "corpora" / "story.txt").read_text("utf-8").splitlines()
SENTENCES = (10_000, 100_000)


def elan(size: int) -> Iterator[str]:
    yield "<ANNOTATION_DOCUMENT>\n<TIME_ORDER>\n"
    yield from (f'<TIME_SLOT TIME_SLOT_ID="ts{n}" TIME_VALUE="{n}"/>\n' for n in range(size + 1))
    yield "</TIME_ORDER>\n"
    for tier in ("tx", "ft"):
        yield f'<TIER TIER_ID="{tier}">\n'
        for n, line in enumerate(islice(cycle(STORY), size)):
            yield (
                f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="{tier}{n}" '
                f'TIME_SLOT_REF1="ts{n}" TIME_SLOT_REF2="ts{n + 1}"><ANNOTATION_VALUE>{line}'
                "</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>\n"
            )
        yield "</TIER>\n"
    yield "</ANNOTATION_DOCUMENT>\n"


def lines_of(form: str, start: str = "", end: str = "") -> Callable[[int], Iterator[str]]:
    def lines(size: int) -> Iterator[str]:
        yield start
        yield from map(form.format, islice(cycle(STORY), 2 * size))
        yield end

    return lines


FILES = {
    "ELAN": elan,
    "HTML": lines_of('<div class="paragraph"><p>{}</p></div>\n', "<html><body>\n"),
    "HTML, comments never closed": lines_of("<!-- {}\n", "<html><p>word\n"),
    "TMX": lines_of('<tu><tuv xml:lang="en"><seg>{}</seg></tuv></tu>\n', "<tmx>", "</tmx>"),
    "USFM, notes never closed": lines_of("\\v 1 {} \\f + \\ft a note ", "\\id GEN\n\\c 1\n"),
    "CHAT": lines_of("*CHI:\t{}\n%com:\tnods\n", "@Begin\n"),
    "SubRip": lines_of("1\n00:00:01,000 --> 00:00:02,000\n<i>{}</i>\n\n"),
    "ELAN's export": lines_of("tx@A\tA\t0.0\t1.5\t1.5\t{}\n"),
}


def main() -> None:
    table("format", "file, MB", "CPU seconds", "peak memory, MB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        for name, lines in FILES.items():
            figures = []
            for size in SENTENCES:
                with path.open("w", encoding="utf-8") as stream:
                    stream.writelines(lines(size))
                before = sum(os.times()[2:4])
                _, peak = run("morfcat-count", path, "--jobs", 1, runs=1)
                figures.append((path.stat().st_size / 1e6, sum(os.times()[2:4]) - before, peak))
            row(
                name, *(f"{small:.3g} → {large:.3g}" for small, large in zip(*figures, strict=True))
            )


if __name__ == "__main__":
    main()
