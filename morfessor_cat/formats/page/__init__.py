"""One self-contained HTML page for exploring a lexicon."""

from __future__ import annotations

import json
import os
import re
from importlib.resources import files
from typing import Any

from ...decoding.hierarchy import CATEGORIES
from ...model import Model
from ...progress import SILENT, Progress
from ...values import Morph

MOST_WORDS = 60_000
MOST_MORPHS = 60_000


def lexicon_page(model: Model, path: str, progress: Progress = SILENT) -> str:
    everything, lexicon = model._learned.words, model.lexicon()
    words, settings = everything.head(MOST_WORDS), model.settings
    progress.stage("Words", len(words))
    rows = []
    for word, count in zip(words.spellings, words.counts.tolist(), strict=True):
        row = [word, count, _tree(model.parse(word))]
        if settings["chains"]:
            analysis = model.analyze(word)
            steps = [[s.word, s.type, s.morpheme, round(s.probability, 2)] for s in analysis.chain]
            row += [steps, " ".join(analysis.morphemes), model._analyzer.family_of(word)]
        rows.append(row)
        progress.step()
    data = {
        "name": os.path.basename(path),
        "kind": model.kind,
        "keepCase": settings["keep_case"],
        "source": settings["source"],
        "threshold": settings.get("perplexity_threshold"),
        "wordTotal": len(everything),
        "morphTotal": len(lexicon),
        "words": rows,
        "morphs": [
            [
                *(entry.morph, entry.count),
                [round(entry.probabilities[category], 3) for category in CATEGORIES],
                *(round(entry.left_perplexity, 1), round(entry.right_perplexity, 1)),
                _tree(Morph(entry.morph, entry.category, entry.parts)) if entry.parts else None,
            ]
            for entry in lexicon[:MOST_MORPHS]
        ],
    }
    # With no `<` left in it, nothing in the data can end its script element.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    parts = {
        "data": re.sub("[<\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text),
        "style": _resource("page.css"),
        "script": _resource("page.js"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], _resource("page.html"))


def _tree(node: Morph) -> list[Any]:
    return [list(map(_tree, node.parts)) or node.text, CATEGORIES.index(node.category)]


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
