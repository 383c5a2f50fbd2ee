"""morfcat-train"""

from __future__ import annotations

import argparse
import os
import sys
import time
from collections.abc import Sequence

from ..api import train_from
from ..errors import SettingError
from ..io.files.output import COMPRESSED_SUFFIXES, check_writable
from ..io.files.quoting import quoted_if_needed
from ..io.files.sources import read_chunks
from ..io.formats import model_file
from ..io.formats.opening import is_ours
from ..io.stream.files import write_chunks
from ..languages.labels import name_of_language, plain_language
from ..models.learned import Learned
from ..progress import Progress
from ..settings import CHAIN_PRESETS, DAMPENINGS, DEFAULT_KIND, KINDS, AdaptorSettings, Settings
from .common import CORPUS_FILES, Parser, positive_integer, refuse_to_overwrite, run


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-train",
        "Learn the morphs of a language from running text or a word list.",
        "morfcat-train corpus.txt --model adaptor --chains -s corpus.morfcat",
    )
    parser.add_files(CORPUS_FILES)
    flag = parser.add_argument_group("model").add_argument
    flag(
        "--model",
        choices=KINDS,
        help="cat-map and adaptor are refined by the referee, unless --no-refine is given "
        f"(default: the refined {DEFAULT_KIND}, or the kind of -l)",
    )
    flag(
        "-s",
        "--save",
        "-o",
        "--output",
        metavar="PATH",
        help="the model file to write (default: the first input's name, with .morfcat)",
    )
    flag(
        "-l",
        "--load",
        "-L",
        "--load-segmentation",
        dest="start",
        metavar="MODEL",
        help="go on from a model of ours, of Morfessor's or of FlatCat's",
    )
    flag(
        "--refine",
        action=argparse.BooleanOptionalAction,
        help="whether the referee decides the cuts of cat-map and adaptor; without it, they are "
        "the papers' models (default: yes, or as in the model of -l)",
    )
    flag(
        "--cut-threshold",
        type=float,
        metavar="P",
        help="with any refined model: cut where the probability reaches this; lower is finer "
        "(default: each word's likeliest segmentation)",
    )
    flag(
        "--vocab-size",
        type=positive_integer,
        metavar="N",
        help="write every word in a closed set of at most N units, as a speech lexicon needs",
    )
    flag(
        "-A",
        "--annotations",
        action="append",
        metavar="FILE",
        help="learn also from words with known morphs, a glossed text or a dictionary; give it "
        "again for more, or put a wildcard in quotation marks",
    )
    flag(
        "-r",
        "--randseed",
        "--seed",
        dest="seed",
        type=int,
        metavar="SEED",
        help=f"(default: {Settings.seed})",
    )
    flag = parser.add_corpus_input().add_argument
    flag(
        "--analysis-column",
        metavar="COLUMN",
        help="the column or tier of the morphs in the files of -A and -D (default: worked out)",
    )
    flag(
        "--language",
        metavar="CODE",
        help="learn also from a ready-made language, such as fi: its labelled words, and "
        "wordfreq's list",
    )
    flag(
        "--unsupervised",
        action="store_true",
        default=None,
        help="with --language: leave out the labelled words",
    )
    flag(
        "--keep-case", action="store_true", default=None, help="take capitals for separate letters"
    )
    flag(
        "--whole-clusters",
        action="store_true",
        default=None,
        help="never cut a vowel sign off its consonant, or inside a conjunct",
    )
    flag(
        "--batch-minfreq",
        dest="min_count",
        type=positive_integer,
        metavar="N",
        help=f"drop rarer words (default: {Settings.min_count})",
    )
    flag(
        "-d",
        "--dampening",
        choices=DAMPENINGS,
        help=f"learn from types, log counts or tokens (default: {Settings.dampening})",
    )
    flag(
        "-f",
        "--forcesplit",
        metavar="CHARS",
        help=f"always cut around these (default: {Settings.forcesplit})",
    )
    flag("--nosplit-re", metavar="REGEX", help="never cut between two letters that match this")
    flag = parser.add_argument_group("the papers' search (implies --no-refine)").add_argument
    flag(
        "-w",
        "--corpusweight",
        dest="corpus_weight",
        type=float,
        metavar="WEIGHT",
        help=f"higher gives longer morphs (default: {Settings.corpus_weight})",
    )
    flag(
        "-p",
        "--perplexity-threshold",
        type=float,
        metavar="THRESHOLD",
        help="higher gives fewer affixes (default: chosen from the data)",
    )
    flag(
        "--length-threshold",
        type=float,
        metavar="LETTERS",
        help="higher gives longer stems (default: chosen from the data)",
    )
    flag(
        "-D",
        "--develset",
        dest="development",
        metavar="FILE",
        help="tune on words with known morphs",
    )
    flag(
        "--num-morph-types",
        type=positive_integer,
        metavar="N",
        help="aim for a lexicon of this size",
    )
    flag = parser.add_argument_group("with --model adaptor").add_argument
    flag(
        "--grammar",
        metavar="NAME|FILE",
        help="PrStSu, PrStSu+SM, PrStSu2a+SM, Morph+SM or your own, run as one plain run "
        f"(default: {AdaptorSettings.grammar})",
    )
    flag("--affixes", metavar="FILE", help="seed the grammar with known affixes")
    flag(
        "--cascaded",
        action="store_true",
        default=None,
        help="seed it with the affixes of a first run",
    )
    flag(
        "--sweeps",
        type=positive_integer,
        metavar="N",
        help="of each run (default: by the size of the list)",
    )
    flag(
        "--max-words",
        type=positive_integer,
        metavar="N",
        help="learn from this many words and parse the rest (default: "
        f"{AdaptorSettings.max_words})",
    )
    flag = parser.add_argument_group("chain layer, for morfcat-analyze").add_argument
    flag(
        "--chains",
        nargs="?",
        const=CHAIN_PRESETS[0],
        metavar="PRESET",
        help=f"add the layer: {', '.join(CHAIN_PRESETS)} (default: %(const)s)",
    )
    flag(
        "--vectors",
        metavar="FILE",
        help="word2vec, GloVe or fastText vectors (default: built from running text, if there is "
        "enough)",
    )
    parser.add_speed(jobs=None)
    parser.memory_advice = "Drop rare words with --batch-minfreq."
    return parser


def train(arguments: argparse.Namespace, progress: Progress) -> None:
    began = time.monotonic()
    options = {name: value for name, value in vars(arguments).items() if value is not None}
    files, kind, output = (
        options.pop("files"),
        options.pop("model", None),
        options.pop("save", None),
    )
    options.pop("version", None)
    if options.get("chains") not in (None, *CHAIN_PRESETS) and os.path.exists(options["chains"]):
        files, options["chains"] = [options["chains"], *files], CHAIN_PRESETS[0]  # --chains FILE
    if not (files or arguments.start or arguments.language):
        if sys.stdin is None or sys.stdin.isatty():
            raise SettingError("name a file to learn from, as in: morfcat-train corpus.txt")
        files = ["-"]
    output = output or _default_output([*files, arguments.language or arguments.start])
    others = (
        *(arguments.annotations or ()),
        arguments.development,
        arguments.affixes,
        arguments.vectors,
    )
    refuse_to_overwrite(output, [*files, *others, arguments.grammar])
    if arguments.start and not _is_our_model(arguments.start):
        refuse_to_overwrite(output, [arguments.start], ", and another program's model")
    check_writable(output)
    learned = train_from(files, kind, options, progress)
    write_chunks([model_file.to_bytes(learned)], output)
    progress.note(_summary(learned, output, time.monotonic() - began, arguments.num_morph_types))
    is_plain = not (arguments.language or arguments.start or learned.annotated)
    if is_plain and getattr(learned.settings, "refine", False):
        _point_to_language(learned, progress)


def _point_to_language(learned: Learned, progress: Progress) -> None:
    if code := plain_language(learned.words):
        progress.note(
            f"This looks like {name_of_language(code)}. Add --language {code} for better cuts, "
            "from the labelled words that come with the package."
        )


def _is_our_model(path: str) -> bool:
    return os.path.isfile(path) and is_ours(next(read_chunks(path), b""))


def _default_output(inputs: list[str]) -> str:
    name = "model" if inputs[0] == "-" else os.path.basename(inputs[0])
    if name.lower().endswith(COMPRESSED_SUFFIXES):
        name = os.path.splitext(name)[0]
    return os.path.splitext(name)[0] + ".morfcat"


def _summary(learned: Learned, output: str, seconds: float, aimed_at: int | None) -> str:
    from ..models.training.tuning import morph_types

    words, segment = learned.words, learned.segmenter().segment
    layer = f" with the {learned.chains.preset} chain layer" if learned.chains else ""
    kind = learned.kind + " (refined)" * getattr(learned.settings, "refine", False)
    size = morph_types(learned) if aimed_at else len(learned.lexicon)
    lines = [
        f"Trained {kind}{layer} on {len(words):,} word types in {seconds:.1f} s: {size:,} morphs."
    ]
    if learned.chosen:
        values = (
            f"{name.replace('_', ' ')} {value:g}" for name, value in sorted(learned.chosen.items())
        )
        lines.append(f"Used {', '.join(values)}.")
    common = words.head(20_000).spellings
    spread = [segment(word) for word in common[:: 1 + len(common) // 12]]
    examples = sorted(spread, key=lambda morphs: len(morphs) == 1)[:5]
    lines += [f"  {''.join(morphs):20} {' + '.join(morphs)}" for morphs in examples]
    command = "morfcat-analyze" if learned.chains else "morfcat-segment"
    word, model = quoted_if_needed("".join(examples[0])), quoted_if_needed(output)
    lines.append(f"Saved {output}. Next, try:\n  echo {word} | {command} -l {model}")
    return "\n".join(lines)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), train, argv)
