"""Morfessor's flags that our own commands lack, and what to use in their place."""

from __future__ import annotations

from collections.abc import Iterable

SEARCH_FLAGS = {
    **dict.fromkeys(("-a --algorithm", "-F --finish-threshold", "-R --randsplit"), True),
    **dict.fromkeys(("--max-epochs", "--online-epochint", "-W --annotationweight"), True),
    **dict.fromkeys(("--skips", "--full-retrain"), False),
}
"""Those that only tune Morfessor's search, and whether each takes a value."""

_OURS = {
    "-t --traindata": "name the file after morfcat-train, with no flag",
    "-T --testdata": "name the file after morfcat-segment, with no flag",
    "-S --save-segmentation": "use morfcat-export --format morfessor",
    "-x --lexicon": "use morfcat-lexicon",
    "-G --goldstandard": "use morfcat-evaluate",
    "--save-reduced": "use -s of morfcat-train, as there is one kind of model file",
    "--lowercase": "learning ignores case unless --keep-case is given",
    "--output-format": "use --format of morfcat-segment",
    "--output-format-separator": "use --marker of morfcat-segment",
    "--output-newlines": "--format text of morfcat-segment, the default, keeps the lines",
    "-m --mode": "to go on from a model, use -l of morfcat-train",
    "--morph-length": "use --num-morph-types or --cut-threshold of morfcat-train",
    "--viterbi-smoothing --viterbi-maxlen": "for a closed lexicon, use morfcat-train --vocab-size",
    "--compound-separator --atom-separator": "--letters and --input-format say what a word is",
    "--analysis-separator": "-A takes analyses with commas between them",
    "--logfile -v --verbose --progressbar": "messages go to standard error, so use 2> FILE",
    " ".join([*SEARCH_FLAGS, "--weight-threshold"]): "drop it, as our search has one schedule",
}


def advice_on(arguments: Iterable[str]) -> str:
    """What to add to the error about some unknown arguments. It is empty if none is Morfessor's."""
    ours = {flag: advice for flags, advice in _OURS.items() for flag in flags.split()}
    flags = dict.fromkeys(argument.partition("=")[0] for argument in arguments)
    found = "".join(f" {flag} is Morfessor's: {ours[flag]}." for flag in flags if flag in ours)
    return found and f".{found} Or put morfcat-compat before Morfessor's own command line"
