"""morfcat-lexicon"""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator, Sequence
from itertools import islice

from ..apps.explorer.page import lexicon_page
from ..core.decoding.hierarchy import CATEGORIES
from ..core.lexicon.examples import examples_of
from ..core.lexicon.tagged import nodes_of, tree_of
from ..errors import SettingError
from ..io.formats import lexicon_dump
from ..io.stream.files import write_chunks
from ..model import Model
from ..progress import Progress
from ..values import Entry
from .common import Parser, encoded, model_name, model_of, refuse_to_overwrite, run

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
        choices=["tree", "outline", "tsv", "json", "html", "slots"],
        default="tree",
        help="outline has indented trees and examples; html is a page to explore in a browser; "
        "slots gives the order of the affixes, from the stem outwards (default: %(default)s)",
    )
    flag(
        "--category",
        type=str.upper,
        choices=CATEGORIES,
        help="only the morphs that are used in this category, counting only those uses",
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
    if arguments.format == "slots" and (arguments.raw or arguments.category in ("STM", "NON")):
        raise SettingError("slots hold prefixes and suffixes only; drop --raw or that --category.")
    if not all(text.split() == [text] for text in arguments.strings):
        raise SettingError("give each word or morph as an argument of its own, with no spaces.")
    refuse_to_overwrite(arguments.output, [arguments.load])
    model = Model(model_of(arguments, progress))
    if arguments.format == "html":
        name = os.path.basename(model_name(arguments))
        option = ["-l", name] if arguments.load else ["--language", arguments.language]
        lines = iter([lexicon_page(model, name, option, arguments.raw, progress)])
    elif arguments.format == "slots":
        lines = _slots(model, arguments.strings, arguments.category, progress)
    else:
        lines = _entries(model, arguments)
    write_chunks(encoded(lines), arguments.output)


def _slots(
    model: Model, morphs: list[str], category: str | None, progress: Progress
) -> Iterator[str]:
    fillers = model._listing.template.fillers
    if not fillers:
        progress.warn("This model has no prefixes or suffixes, and so no slots.")
    wanted = set(map(model._learned.words.spelling.fold, morphs))
    fillers = [own for own in fillers if category in (None, "PRE" if own.slot < 0 else "SUF")]
    return lexicon_dump.slot_lines(own for own in fillers if not wanted or own.morph in wanted)


def _entries(model: Model, arguments: argparse.Namespace) -> Iterator[str]:
    category = arguments.category
    entries = model.lexicon(raw=arguments.raw or category == "NON")
    rows = {entry.morph: entry for entry in entries}
    if category:
        entries = model._in_category(entries, category, arguments.raw)
    if arguments.strings:
        own = rows | {entry.morph: entry for entry in entries}
        found = (row for text in arguments.strings for row in model._listing.look_up(text, own))
        entries = [entry for entry in found if category in (None, entry.category)]
    if arguments.format == "outline":
        return _outline(model, entries, rows, in_depth=bool(arguments.strings))
    return _FORMATS[arguments.format](entries)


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


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), dump, argv)
