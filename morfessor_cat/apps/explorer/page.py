"""One self-contained HTML page for exploring a lexicon."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

from ...core.decoding.hierarchy import CATEGORIES
from ...core.lexicon.examples import Examples
from ...core.lexicon.tagged import tree_of
from ...core.text.units import SAME_LETTERS
from ...core.text.wordlist import WordList
from ...values import Analysis, Entry, Morph

MOST_WORDS = 60_000
MOST_MORPHS = 60_000


class PageWord(NamedTuple):
    """The last two come from the chain layer."""

    tree: Morph
    analysis: Analysis | None = None
    family: str | None = None


class Contents(NamedTuple):
    """`shown` describes the first of `words`, and `examples` the first of `entries`."""

    name: str
    kind: str
    settings: Mapping[str, Any]
    words: WordList
    shown: Sequence[PageWord]
    entries: Sequence[Entry]
    examples: Sequence[Examples]


def lexicon_page(contents: Contents) -> str:
    spelling = contents.words.spelling
    data = {
        "name": contents.name,
        "kind": contents.kind,
        "keepCase": spelling.keep_case,
        "dotlessI": spelling.dotless_i,
        "sameLetters": SAME_LETTERS,
        "source": contents.settings["source"],
        "threshold": contents.settings.get("perplexity_threshold"),
        "wordTotal": len(contents.words),
        "morphTotal": len(contents.entries),
        "words": list(map(_word_row, contents.shown, contents.words.counts.tolist())),
        "morphs": list(map(_morph_row, contents.entries, contents.examples)),
    }
    # With no `<` left in it, nothing in the data can end its script element.
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    parts = {
        "data": re.sub("[<\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text),
        "style": _resource("page.css"),
        "script": _resource("page.js"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], _resource("page.html"))


def _word_row(word: PageWord, count: int) -> list[Any]:
    row = [word.tree.text, count, _tree(word.tree)]
    if analysis := word.analysis:
        steps = [[s.word, s.type, s.morpheme, round(s.probability, 2)] for s in analysis.chain]
        row += [steps, " ".join(analysis.morphemes), word.family]
    return row


def _morph_row(entry: Entry, examples: Examples) -> list[Any]:
    return [
        *(entry.morph, entry.count),
        [round(entry.probabilities[category], 3) for category in CATEGORIES],
        *(round(entry.left_perplexity, 1), round(entry.right_perplexity, 1)),
        _tree(tree_of(entry)) if entry.parts else None,
        *examples,
    ]


def _tree(node: Morph) -> list[Any]:
    return [list(map(_tree, node.parts)) or node.text, CATEGORIES.index(node.category)]


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
