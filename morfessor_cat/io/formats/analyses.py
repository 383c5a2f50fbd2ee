"""The line that morfcat-analyze prints for a word, in each format."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict

from ...values import Analysis, Step


def _step(step: Step) -> str:
    what = f"{step.type} {step.morpheme}" if step.morpheme else step.type
    return f"{step.word} ({what}, {step.probability:.2f})"


FORMATS: dict[str, Callable[[Analysis], str]] = {
    "morphemes": lambda analysis: f"{analysis.word}\t{' '.join(analysis.morphemes)}",
    "chain": lambda analysis: f"{analysis.word}\t{' <- '.join(map(_step, analysis.chain))}",
    "segments": lambda analysis: f"{analysis.word}\t{' '.join(analysis.segments)}",
    "root": lambda analysis: f"{analysis.word}\t{analysis.root}",
    "underlying-root": lambda analysis: f"{analysis.word}\t{analysis.underlying_root}",
    "jsonl": lambda analysis: json.dumps(asdict(analysis), ensure_ascii=False),
}
