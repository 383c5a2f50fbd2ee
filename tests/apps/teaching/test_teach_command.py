import webbrowser
from queue import SimpleQueue

import pytest
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.apps.teaching.server import Server
from morfessor_cat.io.corpus.gold import read_analyses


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


def test_the_browser_opens_and_no_model_is_written_over(small_file, write, monkeypatch):
    opened = SimpleQueue()

    def until_interrupted(server):
        assert opened.get() == server.address
        raise KeyboardInterrupt

    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setattr(Server, "serve_forever", until_interrupted)
    earlier, known = write("earlier", "small.taught.morfcat"), write("cats\tc ats\n")
    assert "small.taught-2.morfcat" in run("teach", "-l", small_file, "-A", known).err
    assert earlier.read_text() == "earlier"
    assert mc.load(earlier.with_name("small.taught-2.morfcat")).segment("cats") == ["c", "ats"]
