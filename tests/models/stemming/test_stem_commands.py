import pytest
from in_process import error_of, run

import morfessor_cat as mc
from morfessor_cat.evaluation.lemmas import lemma_scores
from morfessor_cat.io.formats.stem_dictionary import dictionary_lines


def test_analyze_prints_the_stemmers_keys_without_a_chain_layer(model_file):
    printed = run("analyze", "-l", model_file, "--format", "stem", stdin=b"Cities walked\n").stdout
    assert printed == b"Cities\tcity\nwalked\twalk\n"


def test_b_cubed_by_hand():
    lemmas = {"a": "A", "as": "A", "an": "A", "b": "B"}
    scores = lemma_scores(lemmas, {"a": "x", "as": "x", "an": "y", "b": "y"})
    assert scores == pytest.approx(((1 + 1 + 1 / 2 + 1 / 2) / 4, (2 / 3 + 2 / 3 + 1 / 3 + 1) / 4))


def test_evaluate_scores_a_model_or_its_printed_keys_against_lemmas(model_file, write):
    pairs = [("walked", "walk"), ("walk", "walk"), ("went", "go"), ("go", "go")]
    table = write("".join(f"{word}\t{lemma}\n" for word, lemma in pairs), "gold.tsv")
    rows = (
        f"{n}\t{w}\t{lemma}\tVERB\t_\t_\t0\troot\t_\t_\n" for n, (w, lemma) in enumerate(pairs, 1)
    )
    keys = write("walked\twalk\nwalk\twalk\nwent\twent\ngo\tgo\n", "keys.tsv")
    for gold in table, write("".join(rows) + "\n", "gold.conllu"):
        lines = run("evaluate", gold, model_file, keys, "--metric", "lemmas").stdout.splitlines()
        assert [line.split(b"\t")[1:] for line in lines[1:]] == [
            [b"1.0000", b"0.7500", b"0.8571"]
        ] * 2
    short = write("walked\twalk\n", "short.tsv")
    assert "lacks 3 of the gold words" in error_of("evaluate", table, short, "--metric", "lemmas")


@pytest.mark.parametrize("engine, between", [("elasticsearch", " => "), ("solr", "\t")])
def test_the_dictionary_has_the_models_words_and_a_texts(engine, between, model_file, write):
    text = write("The Blorfing cats blorfed, didn’t they?\n")
    lines = run("export", "-l", model_file, "--format", engine, "--text", text).stdout.decode()
    pairs = [line.split(between) for line in lines.splitlines()]
    keys, stemmer = dict(pairs), mc.load(model_file).stemmer()
    assert len(keys) == len(pairs) > 5000
    assert list(keys.values()) == stemmer.stemWords(keys)
    assert (keys["cities"], keys["city"], keys["blorfing"]) == ("city", "city", keys["blorfed"])
    assert "didn’t" in keys


def test_the_dictionary_spells_words_as_lucene_does_and_holds_no_broken_line():
    counts = dict.fromkeys(["λόγος", "l'eau", "#tag", "a,b", "a=>b"], 1)
    lines = dictionary_lines(mc.train(counts, "baseline")._learned, "solr", ["ΟΔΟΣ", "İki"])
    words = [line.split("\t")[0] for line in lines]
    assert words == ["iki", "l'eau", "l’eau", "λόγος", "λόγοσ", "οδοσ"]
