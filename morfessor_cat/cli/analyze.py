"""morfcat-analyze"""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence

from ..io.formats.analyses import FORMATS
from ..io.stream.files import words_of, write_chunks
from ..model import Model
from ..progress import Progress
from .common import Parser, decoding_of, encoded, model_of, refuse_to_overwrite, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-analyze",
        "Give the underlying morphemes, roots, stems and families of words.",
        "echo acidified | morfcat-analyze -l corpus.morfcat",
    )
    parser.add_files("words, with white space between them")
    parser.add_model()
    parser.add_output()
    parser.add_argument(
        "--format",
        choices=[*FORMATS, "stem", "family", "families"],
        default="morphemes",
        help="root is spelled as in the word (stopp), and underlying-root as on its own (stop); "
        "stem is a key that a word's inflected forms share, and the only format that needs no "
        "--chains; family is one that its derived relatives share too; families prints a family a "
        "line, and the others a word a line (default: %(default)s)",
    )
    parser.add_decoding()
    return parser


def analyze(arguments: argparse.Namespace, progress: Progress) -> None:
    decoding = decoding_of(arguments)
    refuse_to_overwrite(arguments.output, [arguments.load, *(arguments.files or ["-"])])
    model = Model(model_of(arguments, progress, chains=arguments.format != "stem"))
    if arguments.format != "stem":
        model.analyze("")  # A model without the layer fails here, and not once input comes.
    batches = words_of(arguments.files or ["-"], decoding, progress)

    def line(word: str) -> str:
        if arguments.format == "stem":
            return f"{word}\t{model.stemmer().stemWord(word)}"
        if arguments.format == "family":
            return f"{word}\t{model.family(word)}"
        return FORMATS[arguments.format](model.analyze(word))

    def chunks() -> Iterator[bytes]:
        if arguments.format == "families":
            families = model.families(word for batch in batches for word in batch)
            yield from encoded(" ".join(family) + "\n" for family in families)
        else:
            for batch in batches:
                yield from encoded(line(word) + "\n" for word in batch)

    write_chunks(chunks(), arguments.output)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), analyze, argv)
