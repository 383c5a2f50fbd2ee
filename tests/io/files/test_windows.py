"""What the commands must do for themselves on Windows."""

import _thread
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from helpers import random_words
from in_process import error_of, run

from morfessor_cat import MorfcatError
from morfessor_cat.core.native.threads import Meanwhile, map_in_order
from morfessor_cat.io.files import output, quoting
from morfessor_cat.io.files.quoting import quoted_if_needed
from morfessor_cat.models.adaptor.pooling import Workers, pool_runs
from morfessor_cat.models.adaptor.recipes import Recipe
from morfessor_cat.progress import SILENT
from morfessor_cat.settings import AdaptorSettings


def test_wildcards_are_expanded(tmp_path):
    folder = tmp_path / "texts [2024]"
    folder.mkdir()
    for name, text in {"b.txt": "two\n", "a.txt": "one\n", "c.csv": "three\n"}.items():
        (folder / name).write_text(text)
    assert run("join", folder / "*.txt", folder / "?.csv").out == "one\ntwo\nthree\n"
    assert "*.doc" in error_of("count", folder / "*.doc")
    assert "also an input" in error_of("count", folder / "*", "-o", folder / "a.txt", status=2)


def test_wildcards_among_the_files_to_score(write, tmp_path):
    gold, *_ = (write("dogs\tdog s\n", name) for name in ("gold", "1.tsv", "2.tsv"))
    assert run("evaluate", gold, tmp_path / "*.tsv").out.count("1.0000\n") == 2


def test_a_drive_that_does_not_number_its_files(write, monkeypatch):
    source, counts, stat = write("dogs\n"), write("old", "counts"), os.stat

    def unnumbered(*arguments, **options):
        mode, _, *rest = stat(*arguments, **options)
        return os.stat_result([mode, 0, *rest])

    monkeypatch.setattr(os, "stat", unnumbered)
    run("count", source, "-o", counts)
    assert counts.read_text() == "1 dogs\n"
    assert "also an input" in error_of("count", source, "-o", source, status=2)


@pytest.fixture
def ctrl_c_while_held():
    """Gives a call that blocks, and sends Ctrl-C as Windows does: without breaking a wait."""
    released, gave_up = threading.Event(), threading.Event()

    def hold(*_):
        time.sleep(0.05)  # for the main thread to begin its wait
        _thread.interrupt_main()
        if not released.wait(10):
            gave_up.set()

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield hold
    released.set()
    signal.signal(signal.SIGINT, earlier)
    assert not gave_up.is_set(), "Ctrl-C was only noticed once the work was over"


def test_ctrl_c_does_not_wait_for_a_block(ctrl_c_while_held):
    with pytest.raises(KeyboardInterrupt):
        list(map_in_order(lambda: ctrl_c_while_held, ["block"], jobs=2))


def test_ctrl_c_does_not_wait_for_more_input(ctrl_c_while_held):
    with pytest.raises(KeyboardInterrupt):
        list(map_in_order(lambda: str, iter(ctrl_c_while_held, None), jobs=2))


def test_ctrl_c_does_not_wait_for_the_spare_core(ctrl_c_while_held):
    work = Meanwhile(ctrl_c_while_held, jobs=2)
    with pytest.raises(KeyboardInterrupt):
        work.begin()
        work.result()


def test_ctrl_c_does_not_wait_for_a_run_of_the_sampler(ctrl_c_while_held):
    workers, recipes = Workers(1), [Recipe(AdaptorSettings.grammar, "guide")]
    with pytest.raises(KeyboardInterrupt):
        pool_runs(
            random_words(0), AdaptorSettings(sweeps=1), recipes, ctrl_c_while_held, workers, SILENT
        )
    workers.shutdown(wait=False)


@pytest.fixture
def spreadsheet(monkeypatch):
    """Opens a file until the test ends. Only Windows minds that, so elsewhere it is pretended."""
    monkeypatch.setattr(output, "_PAUSES", [0, 0])
    streams = {}
    if sys.platform != "win32":
        monkeypatch.setattr(
            output, "_is_held_open", lambda file: file in streams and not streams[file].closed
        )
    with ExitStack() as stack:
        yield lambda path: streams.setdefault(str(path), stack.enter_context(path.open("rb")))


def test_an_output_that_is_open_elsewhere_is_refused_before_the_work(spreadsheet, write):
    spreadsheet(held := write("old", "counts.csv"))
    message = error_of("count", held.with_name("never read.txt"), "-o", held)
    assert f"cannot write {held}: it is open in another program. Close it" in message


def test_an_output_that_is_opened_during_the_work_is_left_as_it_was(spreadsheet, write):
    held = write("old")
    with pytest.raises(MorfcatError, match="open in another"), output.open_output(held) as sink:
        sink.write(b"new")
        spreadsheet(held)
    assert [path.read_text() for path in held.parent.iterdir()] == ["old"]


def test_a_virus_scanner_is_waited_for(spreadsheet, write, monkeypatch):
    held = write("old")
    with output.open_output(held) as sink:
        sink.write(b"new")
        scanning = spreadsheet(held)
        monkeypatch.setattr(output, "time", SimpleNamespace(sleep=lambda _: scanning.close()))
    assert (scanning.closed, held.read_text()) == (True, "new")


@pytest.mark.parametrize("argument", ["!7", "'", '"&', "a b\\", '\\"|', "^<ŋ>"])
def test_a_quoted_argument_comes_through_the_shell(argument):
    script = "import sys; print(ascii(sys.argv[1:]))"
    words = sys.executable, "-S", "-c", script, argument
    echoed = subprocess.check_output(" ".join(map(quoted_if_needed, words)), shell=True, text=True)
    assert echoed.strip() == ascii([argument])


def test_advice_is_quoted_for_cmd(monkeypatch):
    monkeypatch.setattr(quoting, "sys", SimpleNamespace(platform="win32"))
    advice = run("count", "--input-format", "text", stdin="ka!na go!kha ta!ra se!mi\n").err
    assert 'pass --letters "!".' in advice
    assert quoted_if_needed(r"C:\työ\fi.morfcat") == r"C:\työ\fi.morfcat"
    assert quoted_if_needed("R&D.morfcat") == '"R&D.morfcat"'
