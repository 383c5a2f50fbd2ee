"""What the commands must do for themselves on Windows."""

import os

from in_process import error_of, run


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
    source, output, stat = write("dogs\n"), write("old", "counts"), os.stat

    def unnumbered(*arguments, **options):
        mode, _, *rest = stat(*arguments, **options)
        return os.stat_result([mode, 0, *rest])

    monkeypatch.setattr(os, "stat", unnumbered)
    run("count", source, "-o", output)
    assert output.read_text() == "1 dogs\n"
    assert "also an input" in error_of("count", source, "-o", source, status=2)
