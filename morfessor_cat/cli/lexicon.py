"""morfcat-lexicon"""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..decoding.hierarchy import CATEGORIES
from ..errors import SettingError
from ..formats import lexicon_dump
from ..formats.opening import open_model
from ..model import Model
from ..progress import Progress
from ..stream.files import write_chunks
from .common import Parser, decoding_of, encoded, refuse_to_overwrite, run

_FORMATS = {
    "tree": lexicon_dump.tree_lines,
    "tsv": lexicon_dump.tsv_lines,
    "json": lexicon_dump.json_lines,
}


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-lexicon",
        "Show the morphs that a model has learned, most frequent first.",
        "morfcat-lexicon -l corpus.morfcat --category SUF | head",
    )
    parser.add_model()
    parser.add_output()
    flag = parser.add_argument_group("output").add_argument
    flag(
        "--format",
        choices=[*_FORMATS, "html"],
        default="tree",
        help="html is a page to explore in a browser (default: %(default)s)",
    )
    flag(
        "--category",
        type=str.upper,
        choices=CATEGORIES,
        help="only the morphs whose likeliest category is this",
    )
    parser.add_decoding()
    return parser


def dump(arguments: argparse.Namespace, progress: Progress) -> None:
    if arguments.format == "html" and arguments.category:
        raise SettingError("the page shows every category; drop --category.")
    refuse_to_overwrite(arguments.output, [arguments.load])
    model = Model(open_model(arguments.load, decoding_of(arguments), progress))
    if arguments.format == "html":
        from ..formats.page import lexicon_page

        lines = iter([lexicon_page(model, arguments.load, progress)])
    else:
        lines = _FORMATS[arguments.format](model.lexicon(arguments.category))
    write_chunks(encoded(lines), arguments.output)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), dump, argv)
