"""Against a real cluster of worker processes on loopback."""

import gzip
import os
import random
import signal
import subprocess
import time

import pytest
from distributed import Client, LocalCluster
from helpers import command, english_counts, error_of, run
from in_process import run as run_here

from morfessor_cat.languages import ready_made


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def inputs(tmp_path):
    generator, words = random.Random(0), list(english_counts(5000))
    (tmp_path / "in").mkdir()
    paths = [tmp_path / "in" / name for name in ("a.txt", "b.txt.gz", "c.txt")]
    for path in paths:
        data = " ".join(generator.choices(words, k=20_000)).encode()
        path.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)
    return paths


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_segmenting_equals_one_process_and_skips_finished_files(
    client, inputs, model_file, tmp_path
):
    arguments = (
        "-l",
        model_file,
        *inputs,
        "--scheduler",
        client.scheduler.address,
        "-o",
        tmp_path / "out",
    )
    expected = {
        p.name.removesuffix(".gz"): run_here("segment", "-l", model_file, p).stdout for p in inputs
    }
    run("segment", *arguments)
    assert contents(tmp_path / "out") == expected
    (tmp_path / "out" / "a.txt").unlink()
    written = (tmp_path / "out" / "c.txt").stat().st_mtime_ns
    assert "Skipping 2 of 3" in run("segment", *arguments).err
    assert contents(tmp_path / "out") == expected
    assert (tmp_path / "out" / "c.txt").stat().st_mtime_ns == written


def test_workers_get_a_ready_made_model(client, inputs, english, model_file, tmp_path, monkeypatch):
    monkeypatch.setattr(ready_made, "ready_made", lambda *_: english()._learned)
    arguments = "--language", "en", inputs[0], "--scheduler", client.scheduler.address
    run_here("segment", *arguments, "-o", tmp_path / "out")
    expected = run_here("segment", "-l", model_file, inputs[0]).stdout
    assert contents(tmp_path / "out") == {"a.txt": expected}
    assert "Skipping 1 of 1" in run_here("segment", *arguments, "-o", tmp_path / "out").err


def test_counting_equals_one_process_and_resumes_after_a_bad_file(client, inputs, tmp_path):
    expected, good = run_here("count", *inputs).stdout, inputs[1].read_bytes()
    arguments = *inputs, "--scheduler", client.scheduler.address, "-o", tmp_path / "counts"
    inputs[1].write_bytes(good[:-40])
    assert "b.txt.gz is truncated" in error_of("count", *arguments)
    assert not (tmp_path / "counts").exists()
    inputs[1].write_bytes(good)
    assert "Skipping 2 of 3" in run("count", *arguments).err
    assert (tmp_path / "counts").read_bytes() == expected
    assert not (tmp_path / "counts.parts").exists()


@pytest.mark.skipif(not os.path.isdir("/proc"), reason="finds the busy worker through /proc")
@pytest.mark.parametrize("name", ["segment", "count"])
def test_a_worker_killed_part_way_changes_nothing(name, client, inputs, model_file, tmp_path):
    # A pipe holds its worker in the middle of the file until that worker has been killed.
    flags = ("-l", model_file) if name == "segment" else ()
    (tmp_path / "one").mkdir(), (tmp_path / "many").mkdir()
    one, many = (tmp_path / f / ("" if flags else "counts") for f in ("one", "many"))
    run_here(name, *flags, *inputs, "-o", one)
    held, data = inputs[0], inputs[0].read_bytes()
    held.unlink()
    os.mkfifo(held)
    client.wait_for_workers(2)
    workers = client.run(os.getpid).values()
    arguments = command(name, *flags, *inputs, "--scheduler", client.scheduler.address, "-o", many)
    with subprocess.Popen(arguments, stderr=subprocess.PIPE) as process:
        with held.open("wb", buffering=0) as pipe:
            pipe.write(data[:100_000])
            time.sleep(0.3)
            victim = next(pid for pid in workers if holds(pid, held))
            held.unlink()
            held.write_bytes(data)
            os.kill(victim, signal.SIGKILL)
            time.sleep(0.3)
        assert process.wait(100) == 0, process.stderr.read()
    assert contents(tmp_path / "many") == contents(tmp_path / "one")


def test_columns_and_fields_reach_the_workers(client, model_file, write, tmp_path):
    table, cluster = write("word,a,b\nwalked,5,70\ndogs,90,3\n"), client.scheduler.address
    (tmp_path / "counts.parts").mkdir()
    mine = write("mine", "counts.parts/notes.txt")
    for column, expected in (("a", "90 dogs\n5 walked\n"), ("3", "70 walked\n3 dogs\n")):
        run(
            "count",
            table,
            "--count-column",
            column,
            "--scheduler",
            cluster,
            "-o",
            tmp_path / "counts",
        )
        assert (tmp_path / "counts").read_text() == expected
    assert list(mine.parent.iterdir()) == [mine]
    flags = "--fields", "2-", "--scheduler", cluster, "-o", tmp_path / "out"
    run("segment", "-l", model_file, write("walked walked\n"), *flags)
    assert contents(tmp_path / "out") == {"input.txt": b"walked walk@@ ed\n"}


@pytest.mark.parametrize("name", ["segment", "count"])
def test_losing_the_scheduler_gives_one_message(name, inputs, model_file, tmp_path):
    flags = ("-l", model_file) if name == "segment" else ()
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    # With no worker, the tasks wait until the scheduler goes.
    with LocalCluster(n_workers=0, **options) as cluster:
        address = cluster.scheduler_address
        arguments = command(name, *flags, *inputs, "--scheduler", address, "-o", tmp_path / "out")
        process = subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True)
        while len(cluster.scheduler.tasks) < len(inputs) and process.poll() is None:
            time.sleep(0.05)
    (message,) = process.communicate(timeout=100)[1].splitlines()
    assert process.returncode == 1
    assert message.startswith(f"morfcat-{name}: error: lost the Dask scheduler at {address}")


def holds(pid, path):
    folder = f"/proc/{pid}/fd"
    return any(os.path.realpath(f"{folder}/{fd}") == str(path) for fd in os.listdir(folder))


def test_results_never_overwrite_inputs(model_file, inputs):
    assert "would overwrite" in error_of(
        "segment", "-l", model_file, *inputs, "-o", inputs[0].parent
    )
