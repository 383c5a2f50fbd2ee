"""morfcat-join"""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..core.text.markers import DEFAULT_MARKER, Marker
from ..io.stream.files import join_files
from ..progress import Progress
from .common import Parser, decoding_of, run
from .overwriting import allow_in_place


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
    parser.add_argument(
        "--drop-dangling",
        action="store_true",
        help="also drop a marker that leads nowhere, as when a decoder ends a line with walk@@",
    )
    parser.add_decoding(errors="surrogateescape")
    return parser


def join(arguments: argparse.Namespace, progress: Progress) -> None:
    files, output, drop = arguments.files or ["-"], arguments.output, arguments.drop_dangling
    allow_in_place(output, files, arguments.errors, not drop, arguments.encoding)
    join_files(files, output, Marker(arguments.marker), decoding_of(arguments), drop)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), join, argv)
