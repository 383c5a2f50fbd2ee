"""Time and peak memory of morfcat-count on an ELAN file and an HTML page, at two sizes.

python -m tools.benchmarks.readers
"""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from .timing import row, run, table

STORY = (Path(__file__).parents[2] / "corpora" / "story.txt").read_text("utf-8").splitlines()
SENTENCES = (20_000, 200_000)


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


def html(size: int) -> Iterator[str]:
    yield "<!DOCTYPE html>\n<html><body>\n"
    for n, line in enumerate(islice(cycle(STORY), 2 * size)):
        yield f'<div class="paragraph" id="p{n}"><p>{line}</p></div>\n'


def main() -> None:
    table("format", "file, MB", "seconds", "peak memory, MB")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        for name, lines in (("ELAN", elan), ("HTML", html)):
            for size in SENTENCES:
                with path.open("w", encoding="utf-8") as stream:
                    stream.writelines(lines(size))
                row(name, path.stat().st_size / 1e6, *run("morfcat-count", path, "--jobs", 1))


if __name__ == "__main__":
    main()
