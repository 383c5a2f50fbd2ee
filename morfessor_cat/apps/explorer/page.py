"""One self-contained HTML page for exploring a lexicon."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from ...core.decoding.hierarchy import CATEGORIES
from ...core.lexicon.entries import by_count
from ...core.lexicon.examples import Examples, examples_of
from ...core.lexicon.tagged import tagged_leaves, tree_of
from ...model import Model
from ...progress import SILENT, Progress
from ...values import Entry, Morph
from ..browser.assembly import assembled, command_line
from .folding import folding_of

MOST_WORDS = 60_000
MOST_MORPHS = 60_000
_SCRIPTS = ("lexicon.js", "cards.js", "plot.js", "page.js")


def lexicon_page(
    model: Model, name: str, option: Sequence[str], raw: bool = False, progress: Progress = SILENT
) -> str:
    """`option` holds the arguments that name the model to a command."""
    listing, settings, entries = model._listing, model.settings, model.lexicon(raw=raw)
    entries = by_count([e for tag in CATEGORIES for e in model._in_category(entries, tag, raw)])
    words, shown, rows = listing.words.head(MOST_WORDS), entries[:MOST_MORPHS], []
    counts = dict(zip(words.spellings, words.counts.tolist(), strict=True))
    counts |= {word: 0 for word in model._learned.annotated if word not in counts}
    progress.stage("Words", len(counts))
    for word, count in counts.items():
        rows.append(_word_row(model, word, count))
        progress.step()
    examples = examples_of(map(tree_of, shown), words, listing.starts)
    data = {
        "name": name,
        "command": command_line(["morfcat-lexicon", *option]),
        "kind": model.kind,
        "folding": folding_of(words.alphabet, settings["forcesplit"]),
        "separators": settings["forcesplit"],
        "source": settings["source"],
        "threshold": settings.get("perplexity_threshold"),
        "wordsShown": len(words),
        "wordTotal": len(listing.words),
        "morphTotal": len(entries),
        "words": rows,
        "morphs": list(map(_morph_row, shown, examples)),
        "slots": listing.template.fillers,
    }
    # With no `<` left in it, nothing in the data can end its script element.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    text = re.sub("[<\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text)
    return assembled(__package__, _SCRIPTS, data=text)


def _word_row(model: Model, word: str, count: int) -> list[Any]:
    tree = model.parse(word)
    row = [word, count, _tree(tree), model._listing.template.slots_of(tagged_leaves(tree))]
    if model._learned.chains:
        analysis = model.analyze(word)
        steps = [[s.word, s.type, s.morpheme, round(s.probability, 2)] for s in analysis.chain]
        row += [steps, " ".join(analysis.morphemes), model.family(word)]
    return row


def _morph_row(entry: Entry, examples: Examples) -> list[Any]:
    perplexities = round(entry.left_perplexity, 1), round(entry.right_perplexity, 1)
    return [_tree(tree_of(entry)), entry.count, *perplexities, *examples]


def _tree(node: Morph) -> list[Any]:
    return [list(map(_tree, node.parts)) or node.text, CATEGORIES.index(node.category)]
