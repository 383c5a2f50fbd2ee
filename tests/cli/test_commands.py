import hashlib
import json
import os
import signal
import struct
import subprocess
import sys
import time
import zlib

import in_process
import pytest
from helpers import CORPORA, command, error_of, run

import morfessor_cat as mc

STORY = CORPORA / "story.txt"
COMMANDS = ["train", "segment", "join", "lexicon", "analyze", "evaluate", "export", "count"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limits and devices")


def capped(**limits):
    import resource

    def apply():
        for name, value in limits.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (value, value))

    return {
        "preexec_fn": apply,
        "env": os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"},
    }


@pytest.mark.parametrize("name", COMMANDS)
def test_help_ends_with_an_example(name):
    assert f"morfcat-{name}" in run(name, "--help").out.split("example:")[1]
    assert "--help" in in_process.error_of(name, "--nonsense", status=2)


def test_training_says_what_it_did_and_what_comes_next(tmp_path):
    result = run("train", STORY, cwd=tmp_path)
    assert result.out == ""
    for part in (
        "as running text",
        "Trained cat-map (refined)",
        "perplexity threshold 3",
        " + ",
        "morfcat-segment -l story.morfcat",
    ):
        assert part in result.err
    assert mc.load(tmp_path / "story.morfcat").kind == "cat-map"


@on_linux
def test_a_terminal_gets_progress_bars(tmp_path):
    ours, theirs = os.openpty()
    environment = os.environ | {"TQDM_NCOLS": "80", "TQDM_NROWS": "20"}
    subprocess.run(
        command("train", STORY, "--no-refine"),
        stderr=theirs,
        cwd=tmp_path,
        check=True,
        env=environment,
    )
    assert b"Categories-MAP:" in os.read(ours, 1 << 16)


@pytest.mark.parametrize(
    "flags",
    [
        ("-w", "0"),
        ("-p", "nan"),
        ("-e", "klingon"),
        ("--jobs", "0"),
        ("-r", "-1"),
        ("--model", "baseline", "-p", "9"),
        ("--chains", "x"),
        ("--sweeps", "5"),
        ("--nosplit-re", "["),
        ("-s", STORY),
        ("--vectors", "v"),
        ("--word-column", "0"),
        ("--word-column", "1", "--text-column", "2"),
    ],
    ids=str,
)
def test_usage_errors(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    in_process.error_of("train", STORY, *flags, status=2)
    assert not list(tmp_path.iterdir())


def test_missing_and_unwritable_paths(tmp_path, model_file):
    assert "nowhere.txt: No such file" in error_of("train", "nowhere.txt", cwd=tmp_path)
    assert "nowhere.morfcat: No such file" in error_of("segment", "-l", "nowhere.morfcat")
    assert "Is a directory" in error_of("segment", "-l", model_file, tmp_path)
    for output in (tmp_path / "no" / "m", tmp_path):
        result = run("train", STORY, "-s", output, status=1)
        assert result.err.startswith(f"morfcat-train: error: cannot write {output}")


@on_linux
def test_a_full_disk_leaves_the_old_file(write, model_file):
    old = write("old")
    for arguments in (("train", STORY, "-s"), ("segment", "-l", model_file, STORY, "-o")):
        assert "Free some disk space" in error_of(*arguments, old, **capped(FSIZE=500))
        assert [path.read_text() for path in old.parent.iterdir()] == ["old"]
    with open("/dev/full", "wb") as full:
        result = subprocess.run(
            command("lexicon", "-l", model_file), stdout=full, stderr=subprocess.PIPE
        )
    assert (result.returncode, result.stderr.count(b"\n")) == (1, 1)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_ends_quietly(model_file, write, jobs):
    arguments = command("segment", "-l", model_file, write("walked on\n" * 900_000), "--jobs", jobs)
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"walk@@ ed on\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_ctrl_c_stops_the_samplers_threads(write):
    old = write("old")
    arguments = command(
        "train", CORPORA / "finnish.txt", "--model", "adaptor", "--sweeps", 10**6, "-s", old
    )
    with subprocess.Popen(arguments, stderr=subprocess.PIPE) as process:
        while b"commonest" not in (line := process.stderr.readline()):
            assert line
        time.sleep(3)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=30)[1] == b"morfcat-train: interrupted\n"
    assert (process.returncode, old.read_text()) == (130, "old")


@on_linux
def test_endless_lines_and_tokens_fit_in_little_memory(tmp_path, model_file):
    path, output = tmp_path / "long.txt", tmp_path / "out.txt"
    with path.open("wb") as stream:
        for block in (
            [b"walked dogs " * 90_000] * 60 + [b"walked" * 170_000] * 250 + [b" " + b"walked" * 34]
        ):
            stream.write(block)
    limits = capped(AS=350 << 20, CPU=60)
    assert (
        "Left out 2 token(s) longer than 200"
        in run("train", path, "--jobs", 1, cwd=tmp_path, **limits).err
    )
    run("segment", "-l", model_file, path, "-o", output, **limits)
    assert output.stat().st_size == path.stat().st_size + 2 * len("@@ ") * 90_000 * 60
    path.unlink(), output.unlink()


@on_linux
@pytest.mark.parametrize("claimed", [1000, 1 << 31])
def test_a_model_that_unpacks_without_end_is_refused(write, claimed):
    packer = zlib.compressobj(1)
    block = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    packed = block + block[2:] * 2047
    data = (
        struct.pack("<8sIQ32s", b"\x89morfcat", 1, claimed, hashlib.sha256(packed).digest())
        + packed
    )
    assert "unpack" in error_of("segment", "-l", write(data), **capped(AS=350 << 20, CPU=10))


def test_lexicon_formats(model_file, english):
    entries = english().lexicon()
    tree = run("lexicon", "-l", model_file).out.splitlines()
    assert tree[0] == f"{entries[0].count}\ts/SUF"
    counts = [int(line.split("\t")[0]) for line in tree]
    assert counts == sorted(counts, reverse=True)
    records = json.loads(run("lexicon", "-l", model_file, "--format", "json").out)
    assert [(r["morph"], len(r["parts"])) for r in records] == [
        (e.morph, len(e.parts)) for e in entries
    ]
    header, *rows = run(
        "lexicon", "-l", model_file, "--format", "tsv", "--category", "suf"
    ).out.splitlines()
    rows = [dict(zip(header.split("\t"), row.split("\t"), strict=True)) for row in rows]
    assert [row["morph"] for row in rows] == [entry.morph for entry in english().lexicon("SUF")]
    assert float(rows[0]["SUF"]) > 0.9 < 100 < float(rows[0]["left_perplexity"])


def test_no_cell_of_the_table_is_a_formula(tmp_path):
    mc.train({"=cmd": 1, "@sum": 1, '"q': 1}, corpus_weight=50).save(tmp_path / "m")
    rows = run("lexicon", "-l", tmp_path / "m", "--format", "tsv").out.splitlines()[1:]
    assert sorted(row.split("\t")[0] for row in rows) == ['\\"q', "\\=cmd", "\\@sum"]


def test_segmenting_imports_nothing_heavy(model_file):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    imported = run("segment", "-l", model_file, stdin="walked", env=environment).err
    assert "numpy" in imported
    assert not any(
        name in imported for name in ("scipy", "tqdm", "chardet", "morfessor_cat.models.training")
    )
