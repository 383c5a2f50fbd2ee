"""morfcat-lexicon"""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator, Sequence
from itertools import islice

from ..apps.explorer import page
from ..core.decoding.hierarchy import CATEGORIES
from ..core.lexicon.examples import examples_of
from ..core.lexicon.tagged import nodes_of, tree_of
from ..errors import SettingError
from ..io.formats import lexicon_dump
from ..io.formats.opening import open_model
from ..io.stream.files import write_chunks
from ..model import Model
from ..progress import SILENT, Progress
from ..values import Entry
from .common import Parser, decoding_of, encoded, refuse_to_overwrite, run

_FORMATS = {
    "tree": lexicon_dump.tree_lines,
    "tsv": lexicon_dump.tsv_lines,
    "json": lexicon_dump.json_lines,
}
_AFFIXES = ("PRE", "SUF")
_EXAMPLES = 4


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-lexicon",
        "Show the morphs that a model has learned, most frequent first.",
        "morfcat-lexicon -l corpus.morfcat --category SUF | head",
    )
    parser.add_argument(
        "strings",
        nargs="*",
        metavar="WORD",
        help="show only these words or morphs, with the tree of any word (default: every entry)",
    )
    parser.add_model()
    parser.add_output()
    flag = parser.add_argument_group("output").add_argument
    flag(
        "--format",
        choices=["tree", "outline", "tsv", "json", "html"],
        default="tree",
        help="outline has indented trees and examples; html is a page to explore in a browser "
        "(default: %(default)s)",
    )
    flag(
        "--category",
        type=str.upper,
        choices=CATEGORIES,
        help="only the morphs whose likeliest category is this",
    )
    flag(
        "--raw",
        action="store_true",
        help="the table that the model decodes with, with its non-morphemes",
    )
    parser.add_decoding()
    return parser


def dump(arguments: argparse.Namespace, progress: Progress) -> None:
    if arguments.format == "html" and arguments.category:
        raise SettingError("the page shows every category; drop --category.")
    if arguments.format == "html" and arguments.strings:
        raise SettingError(
            "the page has its own search box; drop the words, or use another format."
        )
    if not all(text.split() == [text] for text in arguments.strings):
        raise SettingError("give each word or morph as an argument of its own, with no spaces.")
    refuse_to_overwrite(arguments.output, [arguments.load])
    model = Model(open_model(arguments.load, decoding_of(arguments), progress))
    entries = model.lexicon(raw=arguments.raw or arguments.category == "NON")
    rows = {entry.morph: entry for entry in entries}
    if arguments.strings:
        entries = [row for text in arguments.strings for row in model._listing.look_up(text, rows)]
    entries = [entry for entry in entries if arguments.category in (None, entry.category)]
    if arguments.format == "html":
        lines = iter([page_of(model, os.path.basename(arguments.load), entries, progress)])
    elif arguments.format == "outline":
        lines = _outline(model, entries, rows, in_depth=bool(arguments.strings))
    else:
        lines = _FORMATS[arguments.format](entries)
    write_chunks(encoded(lines), arguments.output)


def _outline(
    model: Model, entries: list[Entry], rows: dict[str, Entry], in_depth: bool
) -> Iterator[str]:
    """Affixes get examples, and `in_depth` so do the other entries."""
    listing, trees = model._listing, list(map(tree_of, entries))
    parts = list(dict.fromkeys(node for tree in trees for node in nodes_of(tree)[1:]))
    shown = [tree for tree in trees if in_depth or tree.category in _AFFIXES]
    shown += [part for part in parts if part.category in _AFFIXES]
    examples = {}
    for tree, found in zip(shown, examples_of(shown, listing.words, listing.starts), strict=True):
        words = (listing.words.spellings[at] for at in found.clear or found.doubtful)
        examples[tree] = list(islice((word for word in words if word != tree.text), _EXAMPLES))
    return lexicon_dump.outline_lines(entries, listing.counts_of(parts, rows), examples)


def page_of(model: Model, name: str, entries: list[Entry], progress: Progress = SILENT) -> str:
    listing, settings = model._listing, model.settings
    words, shown = listing.words.head(page.MOST_WORDS), []
    progress.stage("Words", len(words))
    for word in words.spellings:
        chain = (model.analyze(word), model.family(word)) if settings["chains"] else ()
        shown.append(page.PageWord(model.parse(word), *chain))
        progress.step()
    examples = examples_of(map(tree_of, entries[: page.MOST_MORPHS]), words, listing.starts)
    contents = page.Contents(name, model.kind, settings, listing.words, shown, entries, examples)
    return page.lexicon_page(contents)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), dump, argv)
