"""Position classes, on made-up languages whose template is known."""

import random
from collections import Counter

import pytest
from helpers import made_up_stems
from in_process import error_of, run

import morfessor_cat as mc

TEMPLATE = {
    -2: ["ni", "wa"],
    -1: ["ta", "li", "ka"],
    1: ["chi", "ku"],
    2: ["rqa", "sha", "na"],
    3: ["y", "nki", "ka"],
    4: ["mi", "si"],
}


def made_up_words(template, noise=0.0):
    """Each is a list of slots with their morphs. `noise` is the share with two suffixes swapped."""
    generator, words = random.Random(0), {}
    for stem in made_up_stems(600):
        word = [
            (s, generator.choice(own)) for s, own in template.items() if generator.random() < 0.6
        ]
        word = sorted([(0, stem), *word])
        if generator.random() < noise and word[-2:][0][0] > 0:
            word[-2:] = word[-1], word[-2]
        words[stem] = word
    return list(words.values())


@pytest.fixture
def model_of(write):
    def path(words):
        tags = {-1: "PRE", 0: "STM", 1: "SUF"}
        rows = ([f"{morph}/{tags[(s > 0) - (s < 0)]}" for s, morph in word] for word in words)
        return write("".join(f"1 {' + '.join(row)}\n" for row in rows))

    return path


def slots(path, *arguments):
    rows = map(
        str.split, run("lexicon", "-l", path, "--format", "slots", *arguments).out.splitlines()
    )
    return {(int(slot), morph): int(count) for slot, morph, count in rows}


def test_the_template_is_found_with_its_counts(model_of):
    words = made_up_words(TEMPLATE)
    found = slots(path := model_of(words))
    assert found == Counter(use for word in words for use in word if use[0])
    assert list(found) == sorted(found, key=lambda use: (use[0], -found[use], use[1]))
    assert slots(path, "KA").keys() == {(-1, "ka"), (3, "ka")}
    assert slots(path, "--category", "PRE") == {k: n for k, n in found.items() if k[0] < 0}


def test_a_few_wrong_cuts_add_no_slot(model_of):
    found = slots(model_of(made_up_words(TEMPLATE, noise=0.02)))
    assert found.keys() == {(slot, morph) for slot, own in TEMPLATE.items() for morph in own}


def test_an_affix_with_two_places_gets_both(model_of):
    template = {1: ["ler", "ci"], 2: ["im", "in"], 3: ["de", "den"], 4: ["ler", "dir"]}
    found = slots(model_of(made_up_words(template)))
    assert found.keys() == {(slot, morph) for slot, own in template.items() for morph in own}


def test_no_affixes_and_flags_that_do_not_fit(model_of):
    result = run("lexicon", "-l", model_of([[(0, "cat")]]), "--format", "slots")
    assert (result.out, "no slots" in result.err) == ("", True)
    assert "drop --raw" in error_of("lexicon", "-l", "m", "--format", "slots", "--raw", status=2)


@pytest.mark.parametrize(("category", "slot"), [("PRE", -1), ("SUF", 3)])
def test_a_category_lists_and_counts_its_own_uses(model_of, category, slot):
    path = model_of(words := made_up_words(TEMPLATE))
    row = f"{sum((slot, 'ka') in word for word in words)}\tka/{category}"
    listed = run("lexicon", "-l", path, "--category", category).out.splitlines()
    assert row in listed
    assert listed == [f"{entry.count}\t{entry}" for entry in mc.load(path).lexicon(category)]
    assert run("lexicon", "-l", path, "--category", category, "ka").out == row + "\n"
