"""morfcat-compat"""

from __future__ import annotations

import argparse
import math
import os
import random
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from .. import compat
from ..errors import MorfcatError, SettingError
from ..io.files.output import check_writable
from ..io.files.reader import Decoding
from ..io.files.sources import status_of
from ..models.baseline.compounds import Compound
from ..progress import Progress
from ..settings import KINDS, require_number
from .common import Parser, positive_integer, refuse_to_overwrite, run
from .their_flags import SEARCH_FLAGS

_PROGRAMS = ("morfessor", "morfessor-train", "morfessor-segment")
_MODES = ("none", "init", "batch", "init+batch", "online", "online+batch")
_DAMPENINGS = {"none": None, "log": lambda count: round(math.log2(count + 1)), "ones": lambda _: 1}
_FIELDS = {"analysis": "", "compound": "", "count": 1, "logprob": 0.0, "clogprob": 0.0}


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-compat",
        "Run a command line of Morfessor 2.0 as it stands, with its defaults and its output.",
        "morfcat-compat morfessor-train corpus.txt -s model.bin -S model.txt",
    )
    parser.allow_abbrev = True  # as Morfessor does
    flag = parser.add_argument
    flag("program", type=_program, choices=_PROGRAMS)
    flag("files", nargs="*", metavar="FILE", help="to train on, or for morfessor-segment to cut")
    flag("--model", choices=KINDS, help="ours: train this kind of model (default: baseline)")
    flag = parser.add_argument_group("Morfessor's flags, with its meanings").add_argument
    flag("-t", "--traindata", action="append", default=[], metavar="FILE")
    flag("-T", "--testdata", action="append", default=[], metavar="FILE")
    flag("-o", "--output", default="-", metavar="FILE")
    for names in (
        *("-l --load", "-L --load-segmentation", "-A --annotations", "-G --goldstandard"),
        *("-s --save", "-S --save-segmentation", "--save-reduced", "-x --lexicon", "--logfile"),
    ):
        flag(*names.split(), metavar="FILE")
    for name in ("--lowercase", "--traindata-list", "--output-newlines", "--progressbar"):
        flag(name, action="store_true")
    flag("-e", "--encoding")
    flag("--atom-separator", type=_pattern, metavar="REGEX")
    flag("--compound-separator", type=_pattern, default=r"\s+", metavar="REGEX")
    flag("--analysis-separator", default=",", metavar="TEXT")
    flag("--output-format", type=_template, default=r"{analysis}\n", metavar="FORMAT")
    flag("--output-format-separator", default=" ", metavar="TEXT")
    flag("--nbest", type=positive_integer, default=1, metavar="N")
    flag("--viterbi-smoothing", type=float, default=0, metavar="COUNT")
    flag("--viterbi-maxlen", type=positive_integer, default=30, metavar="N")
    flag("-m", "--mode", choices=_MODES, default="init+batch")
    flag("-d", "--dampening", choices=_DAMPENINGS, default="ones")
    flag("-f", "--forcesplit", default="-", metavar="CHARS")
    flag("--nosplit-re", type=_pattern, metavar="REGEX")
    flag("-r", "--randseed", default="0", metavar="SEED")
    flag("--batch-minfreq", type=int, default=1, metavar="N")
    flag("-w", "--corpusweight", type=float, default=1.0, metavar="WEIGHT")
    flag("--weight-threshold", type=float, default=0.01, metavar="SHARE")
    flag("-v", "--verbose", type=int, default=1, metavar="LEVEL")
    flag = parser.add_mutually_exclusive_group().add_argument
    flag("-D", "--develset", metavar="FILE")
    flag("--morph-length", type=float, metavar="LETTERS")
    flag("--num-morph-types", type=float, metavar="N")
    flag = parser.add_argument_group("accepted, but they only tune Morfessor's search").add_argument
    for names, takes_value in SEARCH_FLAGS.items():
        flag(*names.split(), action="store" if takes_value else "store_true", default=None)
    return parser


def _program(text: str) -> str:
    name = os.path.basename(text).removesuffix(".py")
    if name == "morfessor-evaluate":
        raise argparse.ArgumentTypeError(f"{name} is not offered; use morfcat-evaluate GOLD MODEL")
    return name


def _pattern(text: str) -> str:
    try:
        return re.compile(text).pattern
    except re.error as error:
        raise argparse.ArgumentTypeError(f"{text!r} is not a regular expression: {error}") from None


def _template(text: str) -> str:
    try:
        text.format(**_FIELDS)
    except (AttributeError, LookupError, TypeError, ValueError):
        fields = ", ".join(f"{{{name}}}" for name in _FIELDS)
        raise argparse.ArgumentTypeError(f"{text!r} may have only the fields {fields}") from None
    return text.replace(r"\n", "\n").replace(r"\t", "\t")


class _Log(Progress):
    """Keeps the messages for --logfile. Under -v 0, only warnings are shown."""

    def __init__(self, terminal: Progress, verbosity: int) -> None:
        self._terminal, self._verbosity = terminal, verbosity
        self.lines: list[str] = []

    def note(self, message: str) -> None:
        self.lines.append(message + "\n")
        if self._verbosity > 0:
            self._terminal.note(message)

    def warn(self, message: str) -> None:
        self.lines.append(message + "\n")
        self._terminal.warn(message)


def run_line(given: argparse.Namespace, terminal: Progress) -> None:
    if given.files and given.program == "morfessor":
        raise SettingError(f"morfessor takes no bare file; write -t or -T before {given.files[0]}.")
    if not given.files and given.program != "morfessor":
        raise SettingError(f"{given.program} needs a file, or - for standard input.")
    (given.testdata if given.program == "morfessor-segment" else given.traindata).extend(
        given.files
    )
    _check(given)
    log = _Log(terminal, given.verbose)
    files = compat.MorfessorIO(
        given.encoding,
        compound_separator=given.compound_separator,
        atom_separator=given.atom_separator,
        lowercase=given.lowercase,
    )
    files._progress = log
    flags = (names.split()[-1] for names in SEARCH_FLAGS)
    idle = [flag for flag in flags if getattr(given, flag[2:].replace("-", "_")) is not None]
    if idle := idle + ["--mode online"] * given.mode.startswith("online"):
        log.warn(f"Note: ignoring {', '.join(idle)}. Our search has one schedule, in a batch.")
    try:
        model = _loaded(given, files)
        model._progress = log
        _train(model, given, files, log)
        if given.save:
            files.write_binary_model_file(given.save, model)
        if given.save_segmentation:
            files.write_segmentation_file(given.save_segmentation, model.get_segmentations())
        if given.lexicon:
            files.write_lexicon_file(given.lexicon, model.get_constructions())
        if given.save_reduced:
            model.make_segment_only()
            files.write_binary_model_file(given.save_reduced, model)
        if given.testdata:
            files._write(given.output, _segmented(model, given, files), "-" in given.testdata)
            log.note("Segmented the test data.")
    except MorfcatError as error:
        log.lines.append(f"error: {error}\n")
        raise
    finally:
        if given.logfile:
            compat.MorfessorIO()._write(given.logfile, log.lines)


def _check(given: argparse.Namespace) -> None:
    """What can be refused before any work is done."""
    if given.goldstandard:
        raise SettingError(
            "-G (--goldstandard) is not offered, since its score is a mean of random samples. "
            "Save the model, and run morfcat-evaluate GOLD MODEL."
        )
    if not (given.load or given.load_segmentation or given.traindata):
        raise SettingError("give a model with -l or -L, or else training data.")
    if given.atom_separator is not None and given.develset:
        raise SettingError("-D does not work with --atom-separator; set the weight with -w.")
    Decoding(given.encoding)
    for name in ("morph_length", "num_morph_types", "viterbi_smoothing"):
        require_number("--" + name.replace("_", "-"), getattr(given, name) or 1)
    texts = [*given.traindata, *given.testdata, given.annotations, given.develset]
    for path in set(filter(None, texts)) - {"-"}:
        status_of(path)
    saved = [given.save, given.save_segmentation, given.save_reduced]
    others = [given.lexicon, given.logfile, given.testdata and given.output]
    for output in filter(None, saved + others):
        models = [] if output in saved else [given.load, given.load_segmentation]
        refuse_to_overwrite(output, texts + models)
        check_writable(output)


def _loaded(given: argparse.Namespace, files: compat.MorfessorIO) -> compat.BaselineModel:
    """As in Morfessor, the model of -l keeps its own settings."""
    model = compat.BaselineModel(given.forcesplit, given.corpusweight, nosplit_re=given.nosplit_re)
    if given.load:
        model = files.read_binary_model_file(given.load)
    if given.load_segmentation:
        model.load_segmentations(files.read_segmentation_file(given.load_segmentation))
    return model


def _train(
    model: compat.BaselineModel, given: argparse.Namespace, files: compat.MorfessorIO, log: Progress
) -> None:
    if given.mode == "none" or not (given.traindata or given.mode == "batch"):
        if given.model:
            log.warn("--model has no effect, since nothing is trained.")
        return
    separator = None if given.analysis_separator == "NONE" else given.analysis_separator
    if given.annotations:
        model.set_annotations(files.read_annotations_file(given.annotations, " ", separator))
    if given.develset:
        gold = files.read_annotations_file(given.develset, " ", separator)
        model.set_corpus_weight_updater(compat.AnnotationCorpusWeight(gold, given.weight_threshold))
    elif target := given.morph_length or given.num_morph_types:
        aim = compat.MorphLengthCorpusWeight if given.morph_length else compat.NumMorphCorpusWeight
        model.set_corpus_weight_updater(aim(target, given.weight_threshold))
    if given.mode != "batch":
        read = files.read_corpus_list_files if given.traindata_list else files.read_corpus_files
        model.load_data(read(given.traindata), given.batch_minfreq, _DAMPENINGS[given.dampening])
    elif given.traindata:
        log.warn("-m batch trains on the model's own words only. Use init+batch to add the files.")
    if not model.get_compounds():
        raise MorfcatError("there are no words to train on. Check the files and --batch-minfreq.")
    if given.mode == "init":
        return
    random.seed(given.randseed)
    if given.model in (None, "baseline") and not (given.annotations or model._ours):
        model.train_batch()
    else:
        kind = given.model or (model._ours.kind if model._ours else "baseline")
        dampening = None if given.dampening == "ones" else given.dampening
        model._train_ours(kind, dampening=dampening, seed=random.getrandbits(32))
    log.note(f"Trained on {len(model.get_compounds()):,} word types: {model.types:,} morphs.")
    log.note(f"Final cost: {model.get_cost()}")


def _segmented(
    model: compat.BaselineModel, given: argparse.Namespace, files: compat.MorfessorIO
) -> Iterator[str]:
    """The output for each line of the test data."""
    template, viterbi = given.output_format, (given.viterbi_smoothing, given.viterbi_maxlen)

    @lru_cache(1 << 18)
    def written(word: Compound) -> str:
        if given.nbest > 1:
            paths = model.viterbi_nbest(word, given.nbest, *viterbi)
        else:
            paths = [model.viterbi_segment(word, *viterbi)]
        return "".join(
            template.format(
                analysis=files.format_constructions(morphs, given.output_format_separator),
                compound=files.format_constructions([word]),
                count=1,
                logprob=cost,
                clogprob=model.forward_logprob(word) if "clogprob" in template else 0,
            )
            for morphs, cost in paths
        )

    line: list[str] = []
    for count, word in files.read_corpus_files(given.testdata):
        if count:
            line.append(written(word))
        else:
            yield "".join(line) + "\n" * given.output_newlines
            line.clear()


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), run_line, argv)
