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
        p.name.removesuffix(".gz"): run("segment", "-l", model_file, p).stdout for p in inputs
    }
    run("segment", *arguments)
    assert contents(tmp_path / "out") == expected
    (tmp_path / "out" / "a.txt").unlink()
    written = (tmp_path / "out" / "c.txt").stat().st_mtime_ns
    assert "Skipping 2 of 3" in run("segment", *arguments).err
    assert contents(tmp_path / "out") == expected
    assert (tmp_path / "out" / "c.txt").stat().st_mtime_ns == written


def test_counting_equals_one_process_and_resumes_after_a_bad_file(client, inputs, tmp_path):
    expected, good = run("count", *inputs).stdout, inputs[1].read_bytes()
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
    run(name, *flags, *inputs, "-o", one)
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


def holds(pid, path):
    folder = f"/proc/{pid}/fd"
    return any(os.path.realpath(f"{folder}/{fd}") == str(path) for fd in os.listdir(folder))


def test_results_never_overwrite_inputs(model_file, inputs):
    assert "would overwrite" in error_of(
        "segment", "-l", model_file, *inputs, "-o", inputs[0].parent
    )
