"""morfcat-gloss"""

from __future__ import annotations

import argparse
import gc
import os
import sys
from collections.abc import Sequence

from ..apps.glossing.job import fill, report
from ..errors import SettingError
from ..io.corpus.annotations import read_annotations
from ..io.corpus.column_options import Pick
from ..io.corpus.interlinear.files import GlossedFile
from ..io.corpus.interlinear.tiers import Request
from ..io.files.output import check_writable
from ..io.files.sources import name_of
from ..io.stream.files import write_chunks
from ..model import Model
from ..progress import Progress
from .common import Parser, decoding_of, model_of, refuse_to_overwrite, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-gloss",
        "Fill in the morphs and glosses that a text lacks, from those that it has.",
        "morfcat-gloss story.flextext -A lexicon.lift -o story.guessed.flextext",
    )
    flag = parser.add_argument
    flag(
        "file",
        nargs="?",
        default="-",
        metavar="FILE",
        help="a text of Toolbox, FLEx, ELAN or CLDF (default: standard input)",
    )
    flag(
        "-A",
        "--annotations",
        action="extend",
        nargs="+",
        default=[],
        metavar="FILE",
        help="more to learn from: glossed texts, dictionaries, lists of affixes or of cut words",
    )
    parser.add_model(required=False)
    parser.add_output()
    flag = parser.add_decoding(errors="surrogateescape").add_argument
    for name, what in (("text", "text"), ("analysis", "morphs"), ("gloss", "glosses")):
        flag(f"--{name}-column", metavar="TIER", help=f"that of the {what} (default: worked out)")
    parser.add_speed(jobs=None)
    return parser


def gloss(arguments: argparse.Namespace, progress: Progress) -> None:
    path, others, decoding = arguments.file, arguments.annotations, decoding_of(arguments)
    if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise SettingError(
            "name the file to gloss, before any -A: morfcat-gloss story.txt -o out.txt"
        )
    refuse_to_overwrite(arguments.output, [path, *others, arguments.load])
    check_writable(arguments.output)
    gc.set_threshold(
        100_000
    )  # Looking for garbage among a corpus's words would take a third of the time.
    words, morphs, glosses = (
        Pick.of(f"--{name}-column", getattr(arguments, f"{name}_column"))
        for name in ("text", "analysis", "gloss")
    )
    request = Request(name_of(path), progress, words, morphs, glosses, needs_morphs=False)
    file = GlossedFile(path, decoding, request)
    # A wildcard may take in the file itself, whose test would then be no test.
    others = [other for other in others if os.path.realpath(other) != os.path.realpath(path)]
    known = read_annotations(others, decoding, progress, morphs, glosses)
    known.entries = file.as_it_writes(known.entries)
    is_given = arguments.load or arguments.language
    model = Model(model_of(arguments, progress)) if is_given else None
    test = fill(file.document.sentences, known, model, arguments.jobs, progress)
    write_chunks([file.with_guesses()], arguments.output)
    progress.note("\n".join(report(file.document.sentences, test)))


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), gloss, argv)
