"""Times commands and calls, and prints the results as Markdown tables."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import Any

RUNS = 3

# A child inherits its parent's peak memory, so a small process in between takes the measure.
_MEASURE = """import os, subprocess, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - began, usage.ru_maxrss / 1024)
sys.exit(status > 0)"""


def run(name: str, *arguments: object, runs: int = RUNS) -> tuple[float, float]:
    """The median seconds and peak megabytes of a command."""
    command = [
        sys.executable,
        "-c",
        _MEASURE,
        Path(sys.executable).parent / name,
        *map(str, arguments),
    ]
    results = [
        subprocess.run(command, capture_output=True, check=True).stdout.split() for _ in range(runs)
    ]
    return median(float(r[0]) for r in results), median(float(r[1]) for r in results)


def seconds(work: Callable[[], Any], runs: int = RUNS) -> float:
    def once() -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    return median(once() for _ in range(runs))


def spread(values: Sequence[float]) -> str:
    """The median, and the range."""
    return "{} ({} to {})".format(*(_shown(f(values)) for f in (median, min, max)))


def table(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n{'| --- ' * len(columns)}|")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(_shown, cells))} |", flush=True)


def _shown(cell: object) -> str:
    if isinstance(cell, float) and cell < 100:
        return f"{cell:.3g}"
    return f"{cell:,.0f}" if isinstance(cell, float | int) else str(cell)
