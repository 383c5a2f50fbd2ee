"""Command lines of the kinds that public recipes have, run beside Morfessor's own."""

import gzip
import logging
import re
import shlex
from pathlib import Path
from unittest import mock

import morfessor
import pytest
from in_process import error_of, run

import morfessor_cat as mc

FULL = r"--output-format '{compound}\t{analysis}\t{count}\t{logprob:.5f}\t{clogprob:.5f}\n'"
PHONES = r"--atom-separator ' ' --compound-separator '\n'"


def ours(line, **options):
    return run("compat", *shlex.split(line), **options)


def theirs(line):
    """Morfessor's three commands have the same flags, and differ in what a bare file is for."""
    program, *arguments = shlex.split(line)
    if program != "morfessor":
        arguments.insert(0, "-T" if program == "morfessor-segment" else "-t")
    # Otherwise it writes in the locale's encoding, and we in UTF-8.
    arguments = ["-e", "utf-8", *arguments]
    # Morfessor sets up the logging of the whole process.
    with mock.patch("logging.getLogger", return_value=logging.Logger("morfessor")):
        morfessor.main(morfessor.get_default_argparser().parse_args([*arguments, "-v", "0"]))


def lines_of(name, encoding="utf-8"):
    """Without the comment at the head of a model, which names its writer."""
    return re.sub(r"\A# .*orfessor.*\n", "", Path(name).read_text(encoding)).split("\n")


@pytest.mark.parametrize(
    "line",
    [
        "morfessor-segment test.txt -l model.bin -o out",
        "morfessor-segment test.txt -L model.segm -o out --output-newlines",
        "morfessor-segment test.txt -e utf-8 -l model.reduced -o out --output-newlines "
        "--output-format-separator='+ +' --output-format='{analysis} '",
        f"morfessor -l model.bin -T test.txt -T train.txt -o out {FULL}",
        f"morfessor -L model.segm -w 2 -T test.txt -o out --viterbi-smoothing 0.5 {FULL}",
        f"morfessor-segment test.txt -l model.bin -o out --viterbi-maxlen 3 --lowercase {FULL}",
        f"morfessor-segment test.txt -l model.bin -o out --nbest 3 --viterbi-smooth 1 {FULL}",
        "morfessor-segment test.txt -L model.segm -o out --nosplit-re '[ts]h|.e'",
        r"morfessor-segment test.txt -l model.bin -o out --compound-separator '[\s,-]+'",
        f"morfessor-segment phones.txt -l phones.bin -o out {PHONES} --output-format-separator '#'",
        f"morfessor -L phones.segm -S out {PHONES}",
        "morfessor -l model.bin -x out",
        "morfessor -L model.segm -S out",
        "morfessor-train list.txt --traindata-list -m init -d log -S out",
        "morfessor-train train.txt -l model.bin -m init -d none --batch-minfreq 3 -S out",
    ],
)
def test_a_line_writes_what_morfessor_writes(line):
    theirs(line)
    expected = lines_of("out")
    Path("out").unlink()
    ours(line)
    assert len(expected) > 3
    assert lines_of("out") == expected


@pytest.mark.parametrize(
    ("text", "flags"), [("train.txt", "--nosplit-re th -w 0.5"), ("phones.txt", f"{PHONES} -w 0.5")]
)
def test_morfessor_opens_what_we_train_and_trains_it_further(text, flags):
    ours(
        f"morfessor -t {text} -T {text} -o ours {flags} {FULL} -s m --save-reduced r -S s -x x "
        "--logfile log"
    )
    assert "Trained on" in Path("log").read_text()
    for model in ("-l m", "-l r", "-L s"):
        theirs(f"morfessor {model} -T {text} -o theirs {flags} {FULL}")
        ours(f"morfessor {model} -T {text} -o again {flags} {FULL}")
        assert lines_of("theirs") == lines_of("again" if model == "-L s" else "ours")
    model = morfessor.MorfessorIO().read_binary_model_file("m")
    assert lines_of("x")[:-1] == [f"{n} {morph}" for morph, n in model.get_constructions()]
    before = model.get_cost()
    assert 0.97 * before < model.train_batch(max_epochs=1)[1] < 1.01 * before


def test_training_keeps_to_their_defaults_and_the_seed():
    rows = ours("morfessor-train train.txt -S - -r one").out
    assert rows == ours("morfessor-train - -S - -r one", stdin=Path("train.txt").read_bytes()).out
    cuts = {row.replace(" + ", ""): row for row in rows.splitlines()}
    assert " + - + " in cuts["1 e-mails"]
    assert "1 Walked," in cuts


def test_the_weight_is_tuned():
    lexicon = ours("morfessor-train train.txt --num-morph-types 200 -x -").out
    assert len(lexicon.splitlines()) == pytest.approx(200, rel=0.1)
    rows = ours("morfessor-train train.txt --morph-length 3 -S -").out.splitlines()[1:]
    lengths = [len(morph) for row in rows for morph in row[2:].split(" + ")]
    assert sum(lengths) / len(lengths) == pytest.approx(3, rel=0.05)
    assert "Tuned the corpus weight" in ours("morfessor-train train.txt -D gold.txt").err


@pytest.mark.parametrize(("flags", "kind"), [("--model cat-ml", "cat-ml"), ("", "baseline")])
def test_a_better_model_or_an_annotated_one_is_ours_throughout(flags, kind):
    Path("gold.txt").write_text("walked wa lked\n")
    ours(f"morfessor-train train.txt -s m -A gold.txt {flags}")
    ours("morfessor-train list.txt --traindata-list -l m -s m")
    model, words = mc.load("m"), Path("test.txt").read_text("utf-8").split()
    assert (model.kind, model.segment("walked")) == (kind, ["wa", "lked"])
    assert ours("morfessor-segment -l m test.txt").out.splitlines() == [
        " ".join(model.segment(word)) for word in words
    ]


def test_files_may_be_compressed_or_in_another_encoding():
    Path("in.gz").write_bytes(gzip.compress("naïve\r\n".encode("latin-1")))
    ours("morfessor-segment -e latin-1 -l model.bin in.gz -o out.gz --output-format {compound}")
    assert gzip.decompress(Path("out.gz").read_bytes()) == b"na\xefve"


def test_a_flag_of_their_search_gets_a_note():
    note = ours("morfessor-train list.txt --skips -F 0.1 -a viterbi -m online -v 0").err
    assert all(flag in note for flag in ("--skips", "--finish-threshold", "--algorithm", "online"))
    assert ours("morfessor-train list.txt -v 0").err == ""


@pytest.mark.parametrize(
    ("line", "status", "named"),
    [
        ("morfessor -l model.bin -G gold.txt", 2, "-G"),
        ("morfessor-evaluate gold.txt model.bin", 2, "morfcat-evaluate"),
        ("morfessor-segment test.txt", 2, "-l or -L"),
        ("morfessor test.txt -l model.bin", 2, "-T"),
        ("morfessor-train train.txt -S train.txt", 2, "also an input"),
        ("morfessor-segment test.txt -l model.bin -o model.bin", 2, "also an input"),
        ("morfessor-segment test.txt -l model.bin --output-format {word}", 2, "{compound}"),
        ("morfessor-segment test.txt -l model.bin --viterbi-smoothing -1", 2, "smoothing"),
        ("morfessor-train train.txt --compound-separator (", 2, "regular expression"),
        ("morfessor-segment test.txt -L list.txt", 1, "list.txt, line 3"),
        ("morfessor-segment absent -l model.bin", 1, "absent"),
        ("morfessor-train train.txt -l model.reduced", 1, "reduced"),
        ("morfessor-train train.txt --batch-minfreq 999", 1, "no words"),
        (f"morfessor-train phones.txt {PHONES} --model cat-ml", 1, "--atom-separator"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(line, status, named):
    assert named in error_of("compat", *shlex.split(line), status=status)


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("train -t train.txt", "name the file"),
        ("train train.txt -S out", "morfcat-export --format morfessor"),
        ("train train.txt -x out", "morfcat-lexicon"),
        ("train train.txt --max-epochs 3", "drop it"),
        ("segment -l model.bin --output-format-separator=+", "--marker"),
    ],
)
def test_their_flag_on_our_command_names_ours(line, named):
    message = error_of(*line.split(), status=2)
    assert named in message
    assert "morfcat-compat" in message
    assert "Morfessor" not in error_of("train", "--no-such-flag", status=2)
