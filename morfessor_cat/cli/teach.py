"""morfcat-teach"""

from __future__ import annotations

import argparse
import os
import re
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from itertools import count

from ..apps.teaching.answers import AnswerFile
from ..apps.teaching.lesson import Lesson, taught, worth_asking
from ..apps.teaching.server import Server
from ..errors import MorfcatError, SettingError
from ..io.files.output import check_writable
from ..io.formats.opening import open_model
from ..io.stream.files import write_chunks
from ..model import Model
from ..progress import Progress
from .common import Parser, decoding_of, encoded, positive_integer, refuse_to_overwrite, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-teach",
        "Teach a model your way of cutting words, by checking its guesses in the browser.",
        "morfcat-teach -l corpus.morfcat -A known.tsv",
    )
    parser.add_model()
    flag = parser.add_argument
    flag(
        "-A",
        "--annotations",
        metavar="FILE",
        help="words with known morphs; the page adds your answers, and makes the file if need be",
    )
    flag(
        "-s",
        "--save",
        metavar="PATH",
        help="where the taught model goes (default: a new name beside MODEL)",
    )
    flag("--no-browser", action="store_true", help="only print the page's address")
    flag(
        "--suggest",
        type=positive_integer,
        metavar="N",
        help="no page: print the N words most worth annotating, as an -A file to correct",
    )
    parser.add_output(" with --suggest")
    parser.add_decoding().add_argument(
        "--analysis-column", metavar="COLUMN", help="that of the morphs in -A (default: worked out)"
    )
    return parser


def teach(arguments: argparse.Namespace, progress: Progress) -> None:
    known, decoding = arguments.annotations, decoding_of(arguments)
    if not arguments.suggest and (known in (None, "-") or arguments.output != "-"):
        raise SettingError("the page keeps its answers in the file of -A, as in: -A known.tsv")
    if arguments.suggest and arguments.save:
        raise SettingError("--suggest saves no model. Drop -s, or name the words' file with -o.")
    model = Model(open_model(arguments.load, decoding, progress))
    fold = model._learned.words.spelling.fold
    answers = AnswerFile(known or "", fold, decoding, progress, arguments.analysis_column)
    if arguments.suggest:
        if arguments.output != "-":  # but `>> known.tsv` is welcome
            refuse_to_overwrite(arguments.output, [arguments.load, known])
        model = taught(model, answers.known)
        words = worth_asking(model, arguments.suggest)
        rows = (f"{word}\t{' '.join(model.segment(word))}\n" for word in words)
        write_chunks(encoded(rows), arguments.output)
        return
    save_to = arguments.save or _new_name(arguments.load)
    if save_to == "-" or os.path.realpath(save_to) == os.path.realpath(known):
        raise SettingError(f"the model cannot be saved to {save_to}. Give -s a path of its own.")
    refuse_to_overwrite(save_to, [arguments.load, known])
    answers.check_writable()
    check_writable(save_to)
    _serve(Lesson(model, answers, save_to), not arguments.no_browser, progress)


def _serve(lesson: Lesson, opens_browser: bool, progress: Progress) -> None:
    try:
        server = Server(lesson)
    except OSError as error:
        raise MorfcatError(f"cannot serve the page: {error.strerror}. Use --suggest.") from None
    with server, suppress(KeyboardInterrupt):
        progress.note("The page is at this address. Ctrl-C saves the model and ends.")
        print(server.address, flush=True)
        if opens_browser:  # A browser in the terminal would not return until it is closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()
    progress.note(lesson.save()["message"])


def _new_name(path: str) -> str:
    """corpus.taught.morfcat for corpus.morfcat, or corpus.taught-2.morfcat if that is taken."""
    stem = "model" if path == "-" else re.sub(r"\.taught(-\d+)?$", "", os.path.splitext(path)[0])
    names = (f"{stem}.taught{f'-{number}' * (number > 1)}.morfcat" for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), teach, argv)
