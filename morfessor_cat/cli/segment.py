"""morfcat-segment"""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..core.text.markers import DEFAULT_MARKER
from ..errors import SettingError
from ..io.corpus.column_options import Pick
from ..io.stream.files import names_a_folder, outputs_in, renderer_of, segment_files
from ..io.stream.rendering import FORMATS, Style
from ..progress import Progress
from ..settings import require_number
from .common import Parser, decoding_of, model_of, positive_integer, run
from .overwriting import allow_in_place, refuse_to_overwrite
from .protecting import files_and_patterns, words_in
from .tiered import refuse_tiers


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-segment",
        "Cut the words of a text into morphs.",
        "echo 'Cats, sleeping.' | morfcat-segment -l corpus.morfcat",
    )
    parser.add_files("text to segment")
    parser.add_model()
    parser.add_output(", or a folder for one result a file")
    flag = parser.add_argument_group("output").add_argument
    flag(
        "--format",
        choices=FORMATS,
        help="text changes nothing but the markers; the others print a line a word, and csv is "
        "safe in a spreadsheet (default: text, or tsv with --nbest)",
    )
    flag(
        "--marker",
        help=f"what stands at a cut, such as '+ ', ' +' or '+ +' (default: '{DEFAULT_MARKER}')",
    )
    flag("--tags", action="store_true", help="show categories: un/PRE expect/STM ed/SUF")
    flag("--stems", action="store_true", help="show only the stems of each word")
    flag(
        "--whole-clusters",
        action="store_true",
        help="drop the cuts inside grapheme clusters, such as before a vowel sign, so that each "
        "piece can be shown on a screen",
    )
    flag(
        "--protect",
        action="append",
        default=[],
        metavar="REGEX|FILE",
        help="leave whole the words that a pattern covers, or those in a file; may be repeated",
    )
    flag = parser.add_argument_group("other segmentations").add_argument
    flag(
        "--nbest",
        type=positive_integer,
        metavar="N",
        help="show the N likeliest, with probabilities",
    )
    flag("--sample", action="store_true", help="draw each word's segmentation at random")
    flag(
        "--temperature",
        type=float,
        default=Style.temperature,
        metavar="T",
        help="higher makes the samples more varied (default: %(default)s)",
    )
    flag(
        "-r",
        "--randseed",
        "--seed",
        dest="seed",
        type=int,
        default=Style.seed,
        help="for the samples (default: %(default)s)",
    )
    flag(
        "--cut-threshold",
        type=float,
        metavar="P",
        help="cut where the probability reaches this; lower is finer. It works with every refined "
        "model, as the default one is, and with adaptor and -A models (default: the model's)",
    )
    flag = parser.add_decoding().add_argument
    flag(
        "--input-format",
        choices=("auto", "text"),
        default="auto",
        help="text cuts every word, even in a file of Toolbox, FLEx or ELAN (default: %(default)s)",
    )
    flag(
        "--fields",
        metavar="LIST",
        help="segment only these fields of each line, such as 2- after an utterance id, 3,5, or "
        "names in the first line (default: the whole line)",
    )
    flag(
        "--delimiter",
        metavar="CHAR",
        help="between the fields; with any but a tab or a space, a field may be quoted as in CSV "
        "(default: tabs if the first line has one, or else spaces)",
    )
    parser.add_speed(jobs=1, scheduler=True)
    parser.memory_advice = "Use fewer threads with --jobs, or allow the command more."
    return parser


def segment(arguments: argparse.Namespace, progress: Progress) -> None:
    files, output, decoding = arguments.files or ["-"], arguments.output, decoding_of(arguments)
    word_files, patterns = files_and_patterns(arguments.protect, progress)
    style = _style(arguments, patterns, words_in(word_files, decoding, progress))
    to_folder = arguments.scheduler or names_a_folder(output)
    if to_folder and (output == "-" or "-" in files):
        raise SettingError(
            "--scheduler and -o FOLDER need named input files, and the former needs the latter."
        )
    allow_in_place(output, files, decoding.errors, style.is_reversible, decoding.encoding)
    if arguments.input_format == "auto" and not arguments.fields:
        refuse_tiers(files)
    refuse_to_overwrite(output, [arguments.load, *word_files])
    learned = model_of(arguments, progress)
    if arguments.cut_threshold is not None:
        from ..models.training.finishing import with_cut_threshold

        learned = with_cut_threshold(learned, arguments.cut_threshold)
    outputs = outputs_in(output, files) if to_folder else {}
    for target in outputs.values():
        refuse_to_overwrite(target, [arguments.load, *word_files])
    if arguments.scheduler:
        from ..io.stream.cluster import segment_on_cluster

        source = _source_of_model(arguments)
        segment_on_cluster(arguments.scheduler, learned, source, outputs, style, decoding, progress)
        return
    # One for all the files, so that a word is cut once.
    renderer = renderer_of(learned, style)
    for source, target in outputs.items():
        segment_files(renderer, [source], target, decoding, arguments.jobs, progress)
    if not to_folder:
        segment_files(renderer, files, output, decoding, arguments.jobs, progress)


def _source_of_model(arguments: argparse.Namespace) -> str:
    """A file that is as new as the model. A ready-made one changes with its labels."""
    if arguments.language is None:
        return arguments.load
    from ..languages.labels import FOLDER, code_of, labels_path

    labels = labels_path(code_of(arguments.language))
    return str(labels if labels.exists() else FOLDER / "__init__.py")


def _style(arguments: argparse.Namespace, patterns: list[str], words: frozenset[str]) -> Style:
    require_number("--temperature", arguments.temperature)
    return Style(
        format=arguments.format or ("tsv" if arguments.nbest else "text"),
        marker=arguments.marker,
        protect=tuple(patterns),
        protected_words=words,
        tags=arguments.tags,
        stems=arguments.stems,
        nbest=arguments.nbest,
        sample=arguments.sample,
        temperature=arguments.temperature,
        seed=arguments.seed,
        whole_clusters=arguments.whole_clusters,
        fields=Pick.of("--fields", arguments.fields),
        delimiter="\t" if arguments.delimiter == "\\t" else arguments.delimiter,
    )


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), segment, argv)
