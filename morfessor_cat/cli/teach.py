"""morfcat-teach"""

from __future__ import annotations

import argparse
import os
import re
import signal
import threading
import webbrowser
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial

from ..apps.browser.assembly import command_line
from ..apps.teaching.answers import AnswerFile
from ..apps.teaching.lesson import Lesson
from ..apps.teaching.pupil import Pupil, saved_model, taught, worth_asking
from ..apps.teaching.server import Server
from ..errors import MorfcatError, SettingError
from ..io.files.output import check_writable
from ..io.stream.files import write_chunks
from ..model import Model
from ..progress import Progress
from .common import (
    Parser,
    decoding_of,
    encoded,
    model_name,
    model_of,
    positive_integer,
    refuse_to_overwrite,
    run,
)

_CLOSING = [number for number in signal.Signals if number.name in ("SIGHUP", "SIGTERM", "SIGBREAK")]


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
        help="where the taught model goes (default: NAME.taught.morfcat for NAME.morfcat)",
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
    model = Model(model_of(arguments, progress))
    spelling = model._learned.words.spelling
    answers = AnswerFile(known or "", spelling, decoding, progress, arguments.analysis_column)
    if arguments.suggest:
        if arguments.output != "-":  # but `>> known.tsv` is welcome
            refuse_to_overwrite(arguments.output, [arguments.load, known])
        model = taught(model, answers.read().known)
        words = worth_asking(model, arguments.suggest, answers.skipped())
        rows = (f"{word}\t{' '.join(model.segment(word))}\n" for word in words)
        write_chunks(encoded(rows), arguments.output)
        return
    save_to = _model_path(arguments)
    answers.check_writable()
    check_writable(save_to)
    with closing(Pupil(model, answers, save_to)) as pupil:
        farewell = partial(_next_steps, arguments, pupil, answers)
        _serve(Lesson(pupil, answers, farewell), not arguments.no_browser, progress)
    for purpose, command in farewell():
        progress.note(f"{purpose}:\n  {command}")


def _model_path(arguments: argparse.Namespace) -> str:
    """corpus.taught.morfcat for corpus.morfcat, and also for that taught model itself."""
    name, known = model_name(arguments), arguments.annotations
    stem = "model" if name == "-" else re.sub(r"\.taught(-\d+)?$", "", os.path.splitext(name)[0])
    usual = f"{stem}.taught.morfcat"
    path = arguments.save or usual
    if path == "-" or os.path.realpath(path) == os.path.realpath(known):
        raise SettingError(f"the model cannot be saved to {path}. Give -s a path of its own.")
    refuse_to_overwrite(path, [known] if path == usual else [arguments.load, known])
    if not arguments.save and os.path.isfile(path):
        try:
            saved_model(path)
        except MorfcatError as error:
            raise MorfcatError(f"{error} Move it away, or name another path with -s.") from None
    return path


def _serve(lesson: Lesson, opens_browser: bool, progress: Progress) -> None:
    try:
        server, pupil = Server(lesson), lesson.pupil
    except OSError as error:
        raise MorfcatError(f"cannot serve the page: {error.strerror}. Use --suggest.") from None
    with _on_closing(server.shutdown):
        with server, suppress(KeyboardInterrupt):
            progress.note(f"The taught model is kept in {pupil.path}.")
            progress.note("The page is at this address. End with its Finish, or with Ctrl-C here.")
            print(server.address, flush=True)
            if opens_browser:  # A browser in the terminal would not return until it is closed.
                threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
            server.serve_forever()
        if (status := lesson.status())["answered"] and not status["isSaved"]:
            progress.note(f"Saving {pupil.path}...")
        progress.note(pupil.save())


@contextmanager
def _on_closing(action: Callable[[], None]) -> Iterator[None]:
    """A closed terminal or a shutdown starts the action, instead of ending the program."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [n for n in _CLOSING if is_main and signal.getsignal(n) is signal.SIG_DFL]
    with ExitStack() as stack:
        for number in numbers:
            signal.signal(number, lambda *_: threading.Thread(target=action, daemon=True).start())
            stack.callback(signal.signal, number, signal.SIG_DFL)
        yield


def _next_steps(
    arguments: argparse.Namespace, pupil: Pupil, answers: AnswerFile
) -> list[tuple[str, str]]:
    """Commands to paste, each after its purpose."""
    start = ["-l", arguments.load] if arguments.load else ["--language", arguments.language]
    is_taught = bool(answers.read().known)
    model = ["-l", pupil.path] if is_taught else start
    own = {"-s": "save", "-e": "encoding", "--analysis-column": "analysis_column"}
    flags = [
        x for flag, name in own.items() if (it := getattr(arguments, name)) for x in (flag, it)
    ]
    known = ["-A", answers.path]
    gloss = ["morfcat-gloss", "texts.txt", "-o", "glossed.txt", *model, *known * is_taught]
    commands = {
        "To segment your texts": ["morfcat-segment", *model, "texts.txt", "-o", "segmented.txt"],
        "To fill in the morphs and glosses of interlinear texts": gloss,
        "To go on teaching": ["morfcat-teach", *start, *known, *flags],
    }
    return [(purpose, command_line(command)) for purpose, command in commands.items()]


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), teach, argv)
