import io
import random

import morphoeval
import pytest
from helpers import english_counts
from in_process import error_of, run

from morfessor_cat.evaluation.boundaries import pooled_boundaries
from morfessor_cat.evaluation.emma import emma
from morfessor_cat.evaluation.families import family_scores, root_accuracy
from morfessor_cat.evaluation.morphs import crumb_share, morph_scores, word_accuracy


def random_table(seed):
    generator = random.Random(seed)

    def analysis(word):
        return word[0] + "".join(" " * (generator.random() < 0.3) + letter for letter in word[1:])

    def alternatives(word):
        return dict.fromkeys(analysis(word) for _ in range(generator.choice((1, 1, 2, 3))))

    return "".join(f"{word}\t{', '.join(alternatives(word))}\n" for word in english_counts(400))


@pytest.mark.parametrize(
    ("metric", "reference"), [("bpr", morphoeval.bpr), ("emma-2", morphoeval.emma2)]
)
@pytest.mark.parametrize("seed", range(2))
def test_agreement_with_morphoeval(metric, reference, seed, write):
    tables = random_table(seed), random_table(seed + 9)
    precision, recall = reference(
        *(morphoeval.AnalysisSet.from_file(io.StringIO(t)) for t in tables)
    )
    row = run(
        "evaluate", write(tables[0], "gold"), write(tables[1]), "--metric", metric
    ).out.splitlines()[1]
    expected = precision, recall, 2 * precision * recall / (precision + recall)
    assert row.split("\t")[1:] == [f"{figure:.4f}" for figure in expected]


def test_models_and_their_predictions_stand_side_by_side(model_file, write):
    gold = write(random_table(0), "gold")
    predictions = write(
        run("segment", "-l", model_file, "--format", "tsv", stdin=" ".join(english_counts(400))).out
    )
    _, first, second, third = run("evaluate", gold, model_file, predictions, gold).out.splitlines()
    assert first.split("\t")[1:] == second.split("\t")[1:]
    assert third.split("\t")[1:] == ["1.0000"] * 3
    assert "lacks 399 of the gold words" in error_of("evaluate", gold, write("the\tthe\n"))
    assert "line 2" in error_of("evaluate", write("cats\tcat s\ndogs\tcat s\n"), model_file)


def test_pooled_boundaries_weigh_each_cut():
    gold = {"abcd": [["a", "b", "c", "d"]], "xy": [["x", "y"], ["xy"]], "pq": [["pq"]]}
    predicted = {"abcd": [["a", "bcd"]], "xy": [["xy"]], "pq": [["p", "q"]]}
    assert pooled_boundaries(gold, predicted) == (1 / 2, 1 / 3)


def test_emma_on_worked_examples():
    gold = {
        "cats": [["cat", "+PL"]],
        "dogs": [["dog", "+PL"]],
        "foxes": [["fox", "+PL"]],
        "cat": [["cat"]],
    }
    renamed = {
        word: [[name.upper() + "!" for name in morphemes]] for word, [morphemes] in gold.items()
    }
    assert emma(gold, renamed) == (1, 1)
    # Only one of s and es may stand for +PL, so half of foxes is wrong.
    surface = {
        "cats": [["cat", "s"]],
        "dogs": [["dog", "s"]],
        "foxes": [["fox", "es"]],
        "cat": [["cat"]],
    }
    assert emma(gold, surface) == (3.5 / 4, 3.5 / 4)
    # Each whole word gets one label: cat, +PL, dog and fox.
    assert emma(gold, {word: [[word]] for word in gold}) == (1, 2.5 / 4)
    assert emma({"saw": [["see", "+PAST"], ["saw"]]}, {"saw": [["x", "y"]]}).recall <= 1 / 2


def test_families_and_roots_on_worked_examples():
    gold = [["paint", "paints"], ["pain"]]
    assert family_scores(gold, [["paint", "paints", "pain", "outside"]]) == (3 / 6, 1)
    assert family_scores(gold, []) == (1, 2 / 3)
    assert root_accuracy({"a": [["x"]], "b": [["y"]]}, {"a": [["x"]], "b": [["z"]]}).f == 0.5


def test_whole_morphs_and_words_give_no_half_marks_for_crumbs():
    gold = {
        "boxes": [["box", "es"], ["boxe", "s"]],
        "walked": [["walk", "ed"]],
        "niñas": [["niñ", "a", "s"], ["niña", "s"]],
        "a": [["a"]],
    }
    made = {
        "boxes": [["box", "e", "s"]],
        "walked": [["walked"]],
        "niñas": [["nin\u0303", "a", "s"]],
        "a": [["a"]],
    }
    assert morph_scores(gold, made) == (5 / 8, 5 / 8)
    assert word_accuracy(gold, made).f == 2 / 4
    assert crumb_share(gold, made) == 1 / 4
    assert morph_scores(gold, made | {"walked": [["w", "alk", "ed"]]}) == (6 / 10, 6 / 8)
