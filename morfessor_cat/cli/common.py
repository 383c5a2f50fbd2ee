"""What the commands share: flags, progress, and how they end."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn, TextIO

from ..errors import MorfcatError, SettingError
from ..io.corpus.column_options import INPUT_FORMATS
from ..io.files.quoting import quoted
from ..io.files.reader import ERROR_POLICIES, Decoding
from ..progress import Bars, Progress
from .overwriting import refuse_to_overwrite as refuse_to_overwrite

if TYPE_CHECKING:
    from ..models.learned import Learned

CORPUS_FILES = (
    "running text, word lists, tables, JSON lines, CoNLL-U, HTML, dictionaries, or files of "
    "Toolbox, FLEx, ELAN or Praat; compressed or not"
)


class Parser(argparse.ArgumentParser):
    memory_advice = "Close other programs, or allow this one more."

    def __init__(self, prog: str, description: str, example: str) -> None:
        super().__init__(
            prog=prog,
            description=description,
            epilog=f"example:\n  {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            # An abbreviation would stop working as soon as a later flag shared it.
            allow_abbrev=False,
        )
        self.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")

    def error(self, message: str) -> NoReturn:
        if message.startswith("unrecognized arguments"):
            from .their_flags import advice_on

            message += advice_on(message.split())
        self.exit(2, f"{self.prog}: error: {message} (see {self.prog} --help)\n")

    def add_files(self, what: str) -> None:
        self.add_argument(
            "files", nargs="*", metavar="FILE", help=f"{what} (default: standard input)"
        )

    def add_model(self, required: bool = True) -> None:
        """`model_of` opens the one that is named."""
        choice = self.add_mutually_exclusive_group(required=required)
        choice.add_argument(
            "-l",
            "--load",
            "-L",
            "--load-segmentation",
            dest="load",
            metavar="MODEL",
            help="a model of ours, of Morfessor's or of FlatCat's",
        )
        choice.add_argument(
            "--language",
            metavar="CODE",
            help="in place of -l, a ready-made model, such as de; it is built at its first use",
        )

    def add_output(self, more: str = "") -> None:
        self.add_argument(
            "-o",
            "--output",
            default="-",
            metavar="PATH",
            help=f"the file to write{more} (default: standard output)",
        )

    def add_decoding(self, errors: str = "strict") -> Any:
        group = self.add_argument_group("input")
        group.add_argument(
            "-e", "--encoding", help="such as latin-1 (default: worked out for each file)"
        )
        group.add_argument(
            "--errors",
            choices=ERROR_POLICIES,
            default=errors,
            help="at a byte that does not decode: stop, write U+FFFD, drop it, or pass it "
            "through (default: %(default)s)",
        )
        return group

    def add_corpus_input(self) -> Any:
        group = self.add_decoding()
        group.add_argument(
            "--letters",
            metavar="CHARS",
            help=f"signs that are letters in this language, such as {quoted('!7')}; "
            "a model keeps them",
        )
        group.add_argument(
            "--input-format",
            choices=INPUT_FORMATS,
            default="auto",
            help="how to read the files; text takes every word in them (default: %(default)s)",
        )
        group.add_argument(
            "--traindata-list",
            dest="input_format",
            action="store_const",
            const="list",
            help="the same as --input-format list, where a row without a count has 1",
        )
        for kind, what in (
            ("word", "of a word list's words, by name or by number from 1"),
            ("count", "of its counts, or none"),
            (
                "text",
                "of a table's sentences, a JSON field or a tier; several are written 2,4 or 2-",
            ),
        ):
            group.add_argument(
                f"--{kind}-column",
                metavar="COLUMN",
                help=f"the column {what} (default: worked out for each file)",
            )
        return group

    def add_speed(self, jobs: int | None, scheduler: bool = False) -> None:
        group = self.add_argument_group("speed")
        group.add_argument(
            "--jobs",
            type=positive_integer,
            default=jobs,
            metavar="N",
            help=f"threads; the result is the same (default: {jobs or 'every core'})",
        )
        if scheduler:
            group.add_argument(
                "--scheduler", metavar="ADDRESS", help="run on this Dask cluster, a file a task"
            )


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"morfessor_cat {version('morfessor_cat')}")
        parser.exit()


def positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(text)


def decoding_of(arguments: argparse.Namespace) -> Decoding:
    return Decoding(arguments.encoding, arguments.errors)


def model_of(arguments: argparse.Namespace, progress: Progress, chains: bool = False) -> Learned:
    """That of -l or --language. `chains` asks that a ready-made one has its chain layer."""
    if arguments.language is not None:
        from ..languages.ready_made import ready_made

        return ready_made(arguments.language, progress, chains)
    from ..io.formats.opening import open_model

    return open_model(arguments.load, decoding_of(arguments), progress)


def model_name(arguments: argparse.Namespace) -> str:
    """The path of -l, or else the name that morfcat-train would give the language's model."""
    return arguments.load or f"{arguments.language}.morfcat"


def encoded(lines: Iterable[str]) -> Iterator[bytes]:
    lines = iter(lines)
    while batch := list(islice(lines, 2000)):
        yield "".join(batch).encode("utf-8", "surrogateescape")


def tell(message: str) -> None:
    """Print to standard error. The work goes on if nobody is listening there."""
    if sys.stderr is not None:
        try:
            print(message, file=sys.stderr, flush=True)
        except OSError:
            _silence(sys.stderr)


def _silence(stream: TextIO) -> None:
    """Point a broken stream at the null device, or Python would fail to flush it at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class Terminal(Bars):
    """Messages on standard error, beside the bars."""

    def note(self, message: str) -> None:
        self.clear()
        tell(message)


def _expanded(pattern: str) -> list[str]:
    """The files that a name such as *.txt stands for. Windows shells leave this to the command."""
    if os.path.lexists(pattern) or not ("*" in pattern or "?" in pattern):
        return [pattern]
    from glob import glob

    # Brackets are ordinary in the names of Windows folders.
    return sorted(glob(pattern.replace("[", "[[]"), recursive=True)) or [pattern]


def run(
    parser: Parser,
    command: Callable[[argparse.Namespace, Progress], None],
    argv: Sequence[str] | None,
) -> int:
    """Run a command, and turn whatever ends it into one message and an exit status."""
    arguments, terminal = parser.parse_intermixed_args(argv), Terminal()
    for name in vars(arguments).keys() & {"files", "candidates", "annotations"}:
        if isinstance(patterns := getattr(arguments, name), list):
            setattr(arguments, name, [path for pattern in patterns for path in _expanded(pattern)])
    try:
        with terminal:
            command(arguments, terminal)
    except MorfcatError as error:
        status, message = 2 if isinstance(error, SettingError) else 1, f"error: {error}"
    except MemoryError:
        status, message = 1, f"error: out of memory. {parser.memory_advice}"
    except RuntimeError as error:
        if "start new thread" not in str(error):
            raise
        status, message = 1, "error: out of memory or threads. Use fewer with --jobs 1."
    except KeyboardInterrupt:
        status, message = 130, "interrupted"
    except BrokenPipeError:  # whoever reads the output has had enough
        status, message = 0, ""
    else:
        return 0
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        _silence(sys.stdout)
    if message:
        tell(f"{parser.prog}: {message}")
    return status
