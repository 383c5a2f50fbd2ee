"""No command destroys an input, ends quietly without its result, or leaves litter."""

import bz2
import errno
import gzip
import lzma
import os
import signal
import subprocess
import sys

import morfessor
import pytest
from helpers import command
from in_process import error_of, run

import morfessor_cat as mc

TEXT = "Dogs walked @@ home.\n"
on_posix = pytest.mark.skipif(os.name != "posix", reason="uses its signals and devices")


@pytest.mark.parametrize(
    "flags",
    [
        ("--stems",),
        ("--tags",),
        ("--tags", "--marker", "+"),
        ("--format", "tsv"),
        ("--format", "jsonl"),
        ("--nbest", "2"),
        ("--errors", "ignore"),
        (os.devnull,),
    ],
    ids=str,
)
def test_a_result_that_cannot_be_undone_never_replaces_its_input(flags, model_file, write):
    path = write(TEXT)
    (link := path.with_name("link")).symlink_to(path)
    assert "also an input" in error_of(
        "segment", "-l", model_file, path, *flags, "-o", link, status=2
    )
    assert path.read_text() == TEXT


@pytest.mark.parametrize(("name", "packer"), [("text", None), ("text.gz", gzip)])
def test_plain_segmenting_and_joining_work_in_place(name, packer, model_file, write):
    pack, unpack = (packer.compress, packer.decompress) if packer else (bytes, bytes)
    path = write(pack(TEXT.encode()), name)
    run("segment", "-l", model_file, path, "-o", path)
    assert b"walk@@ ed" in unpack(path.read_bytes())
    error_of("join", path, "--drop-dangling", "-o", path, status=2)
    run("join", path, "-o", path)
    assert unpack(path.read_bytes()).decode() == TEXT


def test_the_other_inputs_are_safe_too(model_file, write, tmp_path):
    words, theirs = write("walked\n", "words"), write("1 walk + ed\n", "theirs")
    (tmp_path / "in").mkdir()
    for arguments in (
        ("segment", "-l", model_file, "--protect", words, "-o", words),
        ("segment", "-l", model_file, "--protect", words, write("a", "in/words"), "-o", tmp_path),
        ("segment", "-l", theirs, write("a", "in/theirs"), "-o", tmp_path),
        ("train", "-l", theirs, "-s", theirs),
        ("count", words, "-o", words),
    ):
        assert "also an input" in error_of(*arguments, status=2)
    assert (words.read_text(), theirs.read_text()) == ("walked\n", "1 walk + ed\n")


def test_inputs_and_outputs_that_the_shell_has_connected(model_file, write):
    path, segment = write(TEXT), command("segment", "-l", model_file)
    with path.open("rb") as source, path.open("ab") as end:
        assert subprocess.run([*segment, "--stems", "-o", path], stdin=source).returncode == 2
        assert subprocess.run([*segment, path], stdout=end).returncode == 2
    assert path.read_text() == TEXT


@on_posix
@pytest.mark.parametrize("how", ["a closed pipe", "closed"])
def test_training_goes_on_when_nobody_reads_its_messages(how, write, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run(
        command("train", write(TEXT), "--model", "baseline", "-s", tmp_path / "m"),
        stdout=subprocess.PIPE,
        stderr=writing,
        preexec_fn=(lambda: os.close(2)) if how == "closed" else None,
    )
    os.close(writing)
    assert (result.returncode, result.stdout) == (0, b"")
    assert mc.load(tmp_path / "m").kind == "baseline"


@on_posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_draft(name, write):
    old, number = write("old"), getattr(signal, name)
    with subprocess.Popen(
        command("join", "-o", old),
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b"walk@@ ed\n" * 20_000)  # more than a pipe holds, so it has begun
        process.stdin.flush()
        assert len(list(old.parent.iterdir())) == 2
        process.send_signal(number)
        assert process.wait() == -number
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


def test_ctrl_c_while_the_modules_load():
    script = """if True:
        import signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.addaudithook(
            lambda event, about: event == "import" and about[0] in ("numpy", "regex", "argparse")
            and signal.raise_signal(signal.SIGINT)
        )
        from morfessor_cat.cli.launch import segment
        segment()
    """
    result = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (result.returncode, result.stderr) == (130, b"morfcat-segment: interrupted\n")


@pytest.mark.parametrize(
    ("name", "work", "flag"),
    [
        ("segment", "segment", "--jobs"),
        ("count", "count", "--jobs"),
        ("train", "train", "--batch-minfreq"),
    ],
)
def test_out_of_memory_advises_the_commands_own_flags(name, work, flag, monkeypatch):
    def fail(*_):
        raise MemoryError

    help_text = run(name, "--help").out
    monkeypatch.setattr(f"morfessor_cat.cli.{name}.{work}", fail)
    message = error_of(name, *("-l", "m") * (name == "segment"))
    assert [word.strip(".,") for word in message.split() if word.startswith("--")] == [flag]
    assert flag in help_text


@pytest.mark.parametrize(("suffix", "packer"), [("gz", gzip), ("bz2", bz2), ("XZ", lzma)])
def test_an_output_is_compressed_if_its_name_says_so(suffix, packer, english, model_file, tmp_path):
    path = tmp_path / f"out.{suffix}"
    run("segment", "-l", model_file, "-o", path, stdin="walked")
    assert packer.decompress(path.read_bytes()) == b"walk@@ ed"
    mc.train(["walked"], "baseline").save(path)
    assert packer.decompress(path.read_bytes()).startswith(b"\x89morfcat")
    assert mc.load(path).kind == "baseline"


@pytest.mark.parametrize("suffix", ["gz", "bz2"])
def test_morfessor_opens_a_compressed_export(suffix, write, tmp_path):
    path = tmp_path / f"model.{suffix}"
    run("export", "-l", write("1 café + s\n"), "--format", "morfessor", "-o", path)
    (row,) = morfessor.MorfessorIO(encoding="utf-8").read_segmentation_file(str(path))
    assert (row[0], list(row[-1])) == (1, ["café", "s"])


def test_a_mistyped_file_is_not_taken_for_a_pattern(model_file, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write('"walked","dogs"\n', "names.csv")

    def protecting(value, status=0):
        return run("segment", "-l", model_file, "--protect", value, stdin="walked", status=status)

    assert protecting("names.csv").out == "walked"
    for typo in ("nmaes.csv", "../names", str(tmp_path / "lists" / "names.txt")):
        assert "no such file" in protecting(typo, status=2).err
    for doubtful in ("names", "lists/names", "names.cvs"):
        assert "taken for a pattern" in protecting(doubtful).err
    for pattern in ("walked", r"\w+\.txt|walked", "(walked)"):
        assert (protecting(pattern).out, protecting(pattern).err) == ("walked", "")


@on_posix
def test_a_replaced_file_keeps_its_permissions_and_the_links_to_it(write):
    (target := write("old", "private.txt")).chmod(0o600)
    (link := target.with_name("link")).symlink_to(target)
    run("join", "-o", link, stdin="dog@@ s")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("dogs", 0o600)


def test_a_disk_that_fills_at_the_last_moment_costs_no_file(write, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    target = write("old", "kept.txt")
    monkeypatch.setattr(os, "fsync", full)
    assert "kept.txt" in error_of("join", "-o", target, stdin="dog@@ s")
    assert (list(target.parent.iterdir()), target.read_text()) == ([target], "old")
