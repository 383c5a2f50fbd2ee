"""morfcat-count"""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..core.native.threads import available_cores
from ..errors import SettingError
from ..io.corpus.column_options import Selection
from ..io.corpus.counting import Tally
from ..io.files.output import check_writable
from ..io.files.reader import Reader
from ..io.files.sources import name_of
from ..io.stream.files import write_chunks
from ..progress import Progress
from .common import CORPUS_FILES, Parser, decoding_of, refuse_to_overwrite, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-count",
        "Count words into a list that morfcat-train reads. Capitals are kept.",
        "morfcat-count news/*.txt.gz -o counts.txt",
    )
    parser.add_files(CORPUS_FILES)
    parser.add_output()
    parser.add_corpus_input()
    parser.add_speed(jobs=None, scheduler=True)
    parser.memory_advice = "Count fewer files at a time, or use fewer threads with --jobs."
    return parser


def count(arguments: argparse.Namespace, progress: Progress) -> None:
    files, output, decoding = arguments.files or ["-"], arguments.output, decoding_of(arguments)
    selection = Selection.of(
        arguments.input_format, arguments.word_column, arguments.count_column, arguments.text_column
    )
    letters = arguments.letters or ""
    refuse_to_overwrite(output, files)
    check_writable(output)
    if arguments.scheduler:
        if output == "-" or "-" in files:
            raise SettingError("--scheduler needs named input files and -o FILE.")
        from ..io.stream.cluster import count_on_cluster, remove_parts

        parts = f"{output}.parts"
        tally = count_on_cluster(
            arguments.scheduler, files, parts, selection, decoding, progress, letters
        )
    else:
        tally, jobs = Tally(letters=letters), arguments.jobs or available_cores()
        for path in files:
            reader = Reader(path, decoding, progress)
            tally.add_file(reader, reader.name, selection, jobs, progress)
    write_chunks([tally.checked_list(list(map(name_of, files)), progress)], output)
    if arguments.scheduler:
        remove_parts(parts)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), count, argv)
