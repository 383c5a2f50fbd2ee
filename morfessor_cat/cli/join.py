"""morfcat-join"""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..progress import Progress
from ..stream.files import join_files
from ..text.markers import DEFAULT_MARKER, Marker
from .common import Parser, decoding_of, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-join",
        "Undo morfcat-segment, byte for byte.",
        "morfcat-segment -l corpus.morfcat text.txt | morfcat-join",
    )
    parser.add_files("segmented text")
    parser.add_output()
    parser.add_argument(
        "--marker",
        default=DEFAULT_MARKER,
        help="the one that the text was segmented with (default: '%(default)s')",
    )
    parser.add_decoding(errors="surrogateescape")
    return parser


def join(arguments: argparse.Namespace, progress: Progress) -> None:
    marker = Marker(arguments.marker)
    join_files(arguments.files or ["-"], arguments.output, marker, decoding_of(arguments))


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), join, argv)
