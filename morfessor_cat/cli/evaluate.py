"""morfcat-evaluate"""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence

from ..errors import SettingError
from ..evaluation.scores import Scores
from ..evaluation.scoring import METRICS, Evaluator
from ..io.corpus.column_options import Pick
from ..io.stream.files import write_chunks
from ..progress import Progress
from .common import Parser, decoding_of, encoded, model_of, refuse_to_overwrite, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-evaluate",
        "Score models, or files of predictions, against a gold standard.",
        "morfcat-evaluate gold.tsv baseline.morfcat corpus.morfcat",
    )
    parser.add_argument(
        "gold",
        metavar="GOLD",
        help="lines of `word<TAB>morph morph, other analysis`, or a file with a tier of morphs",
    )
    parser.add_argument(
        "candidates",
        nargs="*",
        metavar="MODEL_OR_PREDICTIONS",
        help="models, or files in the form of GOLD",
    )
    parser.add_argument(
        "--metric",
        choices=METRICS,
        default="bpr",
        help="morphs scores whole morphs, and words whole words; bpr and boundaries score cuts, "
        "weighing each word or each cut the same; root takes word<TAB>root, "
        "families a family a line, and lemmas word<TAB>lemma or CoNLL-U (default: %(default)s)",
    )
    parser.add_argument("--language", metavar="CODE", help="score a ready-made model too")
    parser.add_output()
    flag = parser.add_decoding().add_argument
    flag(
        "--word-column",
        metavar="COLUMN",
        help="the column or tier of GOLD's words: a name, or a number from 1 (default: worked out)",
    )
    flag(
        "--analysis-column",
        metavar="COLUMN",
        help="that of its analyses, or several such as 2- for a morph a column (default: worked "
        "out)",
    )
    return parser


def evaluate(arguments: argparse.Namespace, progress: Progress) -> None:
    if not (arguments.candidates or arguments.language):
        raise SettingError("name a model or a file of predictions to score, or give --language.")
    refuse_to_overwrite(arguments.output, [arguments.gold, *arguments.candidates])
    evaluator = Evaluator(
        arguments.metric,
        arguments.gold,
        decoding_of(arguments),
        progress,
        word_column=Pick.of("--word-column", arguments.word_column),
        analysis_column=Pick.of("--analysis-column", arguments.analysis_column),
    )

    def scored() -> Iterator[tuple[str, Scores]]:
        for path in arguments.candidates:
            yield path, evaluator.score_file(path)
        if arguments.language:
            chains = arguments.metric in ("emma", "emma-2", "root", "families")
            yield arguments.language, evaluator.score_learned(model_of(arguments, progress, chains))

    def table() -> Iterator[str]:
        is_accuracy = arguments.metric in ("words", "root")
        yield "model\t" + ("accuracy" if is_accuracy else "precision\trecall\tf-score") + "\n"
        for name, scores in scored():
            figures = [scores.f] if is_accuracy else [*scores, scores.f]
            yield "\t".join([name, *(f"{figure:.4f}" for figure in figures)]) + "\n"

    write_chunks(encoded(table()), arguments.output)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), evaluate, argv)
