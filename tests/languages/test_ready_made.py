"""Ready-made models and their cache, on a short list with few labels."""

import os
import pickle
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.languages import cache, labels, ready_made, word_lists

LABELS = "# Swedish: a few words.\nhuset\thus et\noch\to ch\nbarnen\tbarn en\n"
"""No model would cut `och` by itself."""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "sv.tsv").write_text(LABELS)
    monkeypatch.setattr(labels, "FOLDER", tmp_path)
    monkeypatch.setattr(word_lists, "MOST_WORDS", 150)
    monkeypatch.setenv("MORFCAT_CACHE", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "cache"


@pytest.fixture
def builds(monkeypatch):
    """The languages that have been built."""
    built, build = [], ready_made._built
    monkeypatch.setattr(ready_made, "_built", lambda *a: built.append(a[0]) or build(*a))
    return built


def test_a_language_is_built_once_for_all_who_ask_and_is_what_training_gives(builds, folder):
    with ThreadPoolExecutor(3) as pool:
        models = list(pool.map(lambda name: mc.load(language=name), ["sv", "SV", "sv_FI"]))
    assert builds == ["sv"]
    assert [model.segment("Och") for model in models] == [["O", "ch"]] * 3
    assert "CC BY-SA 4.0" in models[0].settings["source"]
    run("train", "--language", "sv")
    (entry,) = folder.glob("*.morfcat")
    mc.load(entry).save("packed.morfcat")  # the cache does not compress
    assert (folder.parent / "packed.morfcat").read_bytes() == (
        folder.parent / "sv.morfcat"
    ).read_bytes()


def test_the_chain_layer_comes_at_first_need_even_after_pickling(builds, folder):
    model = pickle.loads(pickle.dumps(mc.load(language="sv")))
    assert not list(folder.glob("*chains*"))
    assert model.analyze("huset").segments == ("hus", "et")
    assert model.family("huset")
    printed = run("analyze", "--language", "sv", "--format", "segments", stdin="huset")
    assert (printed.out, printed.err, builds) == ("huset\thus et\n", "", ["sv"])


def test_a_damaged_entry_and_a_killed_writer_s_draft_are_replaced(builds, folder, caplog):
    mc.load(language="sv")
    (entry,) = folder.glob("*.morfcat")
    whole = entry.read_bytes()
    entry.write_bytes(whole[:500])
    draft = folder / f".{entry.name}.1234abcd.part"
    draft.write_bytes(whole[:9])
    assert mc.load(language="sv").segment("och") == ["o", "ch"]
    assert (entry.read_bytes(), len(builds), draft.exists()) == (whole, 2, False)
    assert "is damaged" in caplog.text


def test_an_edited_file_or_a_new_release_gets_a_new_model(builds, folder, monkeypatch):
    mc.load(language="sv")
    (first,) = folder.glob("*.morfcat")
    labels.labels_path("sv").write_text(LABELS.replace("o ch", "oc h"))
    assert mc.load(language="sv").segment("och") == ["oc", "h"]
    assert first.exists()
    os.utime(first, (0, time.time() - cache.STALE_AFTER - 9))
    monkeypatch.setattr(ready_made, "_checksum_of_package", lambda: 7)
    mc.load(language="sv")
    assert (len(builds), first.exists(), len(list(folder.glob("*.morfcat")))) == (3, False, 2)


def test_a_cache_that_cannot_be_written_costs_only_time(folder, caplog):
    folder.write_text("a file, where a folder should be")
    assert mc.load(language="sv").segment("och") == ["o", "ch"]
    assert "Set MORFCAT_CACHE" in caplog.text


@pytest.mark.parametrize(
    "options", [{"unsupervised": True}, {"refine": False}, {"model": "cat-ml"}]
)
def test_unsupervised_and_the_papers_models_use_no_labels(options):
    assert not mc.train(language="sv", **options)._learned.annotated


def test_the_user_s_annotations_win_now_and_later():
    taught = mc.train(start=mc.load(language="sv"), annotations={"Och": ["Och"]})
    again = mc.train({"zorpen": 3}, start=taught, language="sv")
    for model in (taught, again, mc.train(language="sv", annotations={"och": ["och"]})):
        assert [model.segment("och"), model.segment("huset")] == [["och"], ["hus", "et"]]


def test_with_a_corpus_wordfreq_is_not_needed(monkeypatch):
    with_list = mc.train(["zorpen och zorpar"], language="sv")
    assert {"zorpen", "att"} <= set(with_list._learned.words.spellings)
    monkeypatch.setitem(sys.modules, "wordfreq", None)
    model = mc.train(["zorpen och zorpar"], language="sv")
    assert len(model._learned.words) == 5
    assert model.segment("och") == ["o", "ch"]
    for call in (mc.train, mc.load):
        with pytest.raises(mc.MorfcatError, match="languages extra"):
            call(language="sv")


def test_every_command_that_reads_a_model_takes_a_language(builds, write):
    text = write("\\tx huset\n", "story.txt")
    for name, flags, wanted in (
        ("segment", [], "hus@@ et"),
        ("lexicon", ["huset"], "[hus/STM et/SUF]"),
        ("export", ["--format", "morfessor"], "hus + et"),
        ("teach", ["--suggest", 1], "\t"),
        ("gloss", [text], "hus-et"),
    ):
        assert wanted in run(name, *flags, "--language", "sv", stdin="huset").out
    assert builds == ["sv"]


def test_a_language_can_be_scored(write):
    gold = write("och\to ch\nhuset\thuset\n")
    assert "sv\t0.5000" in run("evaluate", gold, "--language", "sv", "--metric", "words").out


def test_a_wrong_choice_of_model_is_a_usage_error():
    for code in ("xx", "eu", "?", ""):  # Spanish is the nearest to Basque, and of no use
        assert "one of: ja ko sv" in error_of("analyze", "--language", code, status=2)
    assert "not allowed with" in error_of("analyze", "--language", "sv", "-l", "a", status=2)
    assert "--language" in error_of("analyze", status=2)
    for options in ({}, {"path": "a", "language": "sv"}):
        with pytest.raises(mc.MorfcatError, match="either a path"):
            mc.load(**options)
