import webbrowser
from queue import SimpleQueue

import pytest
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.apps.teaching.server import Server
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.languages import ready_made


def test_suggestions_are_an_annotation_file_with_the_taught_cuts(small_model, small_file, write):
    known, output = write("", "known.tsv"), write("", "next.tsv")
    arguments = ["-l", small_file, "-A", known, "--suggest", 12, "-o", output]
    run("teach", *arguments)
    first = read_analyses(output)
    assert first == {word: [small_model.segment(word)] for word in small_model.suggest(12)}
    known.write_text("".join(f"{word}\t{word[0]} {word[1:]}\n" for word in first))
    run("teach", *arguments)
    second, model = read_analyses(output), mc.train(start=small_model, annotations=known)
    assert second == {word: [model.segment(word)] for word in model.suggest(12)}
    assert not first.keys() & second.keys()


def test_no_suggestion_is_a_formula_in_a_spreadsheet(write):
    model = write("1 =sum\n1 +ab\n1 @ab\n1 cat + s\n")
    assert run("teach", "-l", model, "--suggest", 9).out == "cats\tcat s\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("", 2, "-A known.tsv"),
        ("-A new.tsv -s new.tsv", 2, "a path of its own"),
        ("-A known.tsv -s small.morfcat", 2, "also an input"),
        ("-A known.tsv --suggest 5 -o known.tsv", 2, "also an input"),
        ("-A known.tsv --suggest 5 -s x", 2, "saves no model"),
        ("-A nowhere/known.tsv", 1, "cannot write nowhere/known.tsv"),
        ("-A known.tsv -s nowhere/x", 1, "cannot write nowhere/x"),
        ("-A small.morfcat", 1, "Open it with -l"),
    ],
)
def test_a_mistake_shows_before_any_answer(
    arguments, status, message, small_file, write, monkeypatch
):
    monkeypatch.chdir(write("cats\tcat s\n", "known.tsv").parent)
    monkeypatch.setattr(Server, "serve_forever", lambda _: pytest.fail("the page was served"))
    assert message in error_of("teach", "-l", small_file.name, *arguments.split(), status=status)


@pytest.fixture
def sit(small_file, monkeypatch):
    """Runs a sitting that Ctrl-C ends at once, in the model's folder."""
    opened = SimpleQueue()

    def until_interrupted(server):
        assert opened.get() == server.address
        raise KeyboardInterrupt

    monkeypatch.chdir(small_file.parent)
    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setattr(Server, "serve_forever", until_interrupted)
    return lambda line, status=0: run("teach", *line.split(), status=status).err


def test_there_is_one_taught_model_and_only_once_there_are_answers(sit, write, tmp_path):
    assert "nothing to save" in sit("-l small.morfcat -A known.tsv")
    assert [path.name for path in tmp_path.iterdir()] == ["small.morfcat"]
    rows = ""
    for word, start in ("cats", "small"), ("dogs", "small"), ("hens", "small.taught"):
        write(rows := f"{rows}{word}\t{word[0]} {word[1:]}\n", "known.tsv")
        told = sit(f"-l {start}.morfcat -A known.tsv")
        assert told.index("kept in small.taught.morfcat") < told.index("Saving small.taught")
        assert "morfcat-segment -l small.taught.morfcat" in told
        assert mc.load("small.taught.morfcat").segment(word) == [word[0], word[1:]]
    assert len(list(tmp_path.glob("*.morfcat"))) == 2


@pytest.mark.parametrize("rows", ["", "cats\tc ats\n", "a\ta\nb\tb\nc\tc\n"])
def test_it_is_not_replaced_by_one_that_knows_less(sit, write, tmp_path, rows):
    write("cats\tc ats\ndogs\td ogs\n", "known.tsv")
    sit("-l small.morfcat -A known.tsv")
    before, _ = (tmp_path / "small.taught.morfcat").read_bytes(), write(rows, "other.tsv")
    assert "that other.tsv lacks" in sit("-l small.morfcat -A other.tsv", status=1)
    assert (tmp_path / "small.taught.morfcat").read_bytes() == before


def test_nor_is_another_file_of_its_name(sit, write):
    other = write("my notes", "small.taught.morfcat")
    assert "Move it away" in sit("-l small.morfcat -A known.tsv", status=1)
    assert other.read_text() == "my notes"


def test_answers_win_over_the_labels_of_a_language(sit, small_model, write, monkeypatch):
    labelled = mc.train(start=small_model, annotations={"cats": ["cat", "s"], "ab": ["a", "b"]})
    monkeypatch.setattr(ready_made, "ready_made", lambda *_: labelled._learned)
    write("cats\tc ats\n", "known.tsv")
    assert "morfcat-teach --language de -A known.tsv" in sit("--language de -A known.tsv")
    model = mc.load("de.taught.morfcat")
    assert (model.segment("cats"), model.segment("ab")) == (["c", "ats"], ["a", "b"])


def test_suggesting_warns_of_rows_that_disagree_and_leaves_out_skips(small_file, write):
    known = write("cats\tcat s\ncats\tc ats\n", "known.tsv")
    first = run("teach", "-l", small_file, "-A", known, "--suggest", 1)
    assert "line 1 has cat s and line 2 has c ats" in first.err
    write(first.out.split()[0], "known.tsv.skipped.txt")
    assert run("teach", "-l", small_file, "-A", known, "--suggest", 1).out != first.out
