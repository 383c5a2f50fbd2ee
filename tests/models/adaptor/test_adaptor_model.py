from itertools import accumulate

import numpy as np
import pytest
from helpers import english_counts, error_of, run, tagged

import morfessor_cat as mc
from morfessor_cat.models.adaptor.grammar import BUILT_IN
from morfessor_cat.models.adaptor.recipes import REFEREED_POOL

OWN = """# stems with at most one suffix
1 1 Word --> ^^^ Stem $$$
1 1 Word --> ^^^ Stem Suffix $$$
Stem --> Chars
Suffix --> (i) (Q)
Suffix --> (o) Char (y)
1 1 Chars --> Char
1 1 Chars --> Char Chars
"""


@pytest.fixture
def counts(language):
    return dict.fromkeys(language, 1)


@pytest.mark.parametrize("grammar", BUILT_IN)
def test_each_grammar_finds_the_affixes(grammar, language, counts):
    model = mc.train(counts, "adaptor", grammar=grammar, sweeps=60)
    affixed = {word: morphs for word, morphs in language.items() if morphs[-1][1] == "SUF"}
    right = sum(tagged(model, word)[-1] == morphs[-1] for word, morphs in affixed.items())
    assert right > 0.7 * len(affixed)


def test_the_users_grammar_is_followed_and_kept_in_the_model(counts, write):
    model = mc.train(counts, "adaptor", grammar=write(OWN.encode("utf-16")), sweeps=10)
    assert {morph for word in counts for morph in model.segment(word)[1:]} == {"iq", "ohy"}
    assert "Suffix --> (o) Char (y)" in model.settings["grammar"]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("Word --> Stem\nStem -> Char", "line 2: a rule needs one arrow"),
        ("Word --> Stem\n\nStem --> Letters", "line 3: Letters has no rule"),
        ("x Word --> Stem", "line 1: only numbers"),
        ("1 2 Word --> Stem", "line 1: the discount 2"),
        ("0 Word --> Stem", "line 1: the prior"),
        ("Word --> Char", "line 1: no symbol marks the morphs"),
        ("Word --> Stem\nStem --> Char Stem\nStem --> Char", "line 2: Stem is adapted and can"),
        ("Word --> Stem\n1 1 Stem --> Char Stem", "line 2: Stem never ends"),
        ("Word --> Stem\n1 1 Stem --> A\n1 1 A --> Stem\nA --> Char", "can turn into itself"),
        ("Word --> Stem Stem\nStem --> ^^^ Char", "line 2: ^^^ can stand only"),
        ("# nothing", "has no rules"),
        ("Word --> Stem\nStem --> Char", "line 1: the rules cannot derive the word 'ab'"),
    ],
)
def test_a_faulty_grammar_is_told_by_its_line(rules, message, write):
    with pytest.raises(mc.MorfcatError) as error:
        mc.train({"ab": 1}, "adaptor", grammar=write(rules))
    assert message in str(error.value)


def test_an_unknown_grammar_lists_the_known(write):
    assert "PrStSu+SM" in error_of(
        "train", write("a b"), "--model", "adaptor", "--grammar", "x", status=2
    )


def test_known_affixes_are_used_where_the_data_alone_is_too_thin(write):
    counts = {stem + "qxzw": 1 for stem in ("balo", "dimu")} | {"kerat": 1, "sonip": 1}
    affixes = write(
        "###PREFIXES###\n###SUFFIXES###\nrat\n-nip\n###URLS###\nhttps://example.org/a b\n"
    )
    options = {"grammar": "PrStSu", "sweeps": 400}
    seeded = mc.train(counts, "adaptor", affixes=affixes, **options)
    assert seeded.settings["suffixes"] == ("nip", "rat")
    assert [seeded.segment(word)[-1] for word in ("kerat", "sonip")] == ["rat", "nip"]
    assert mc.train(counts, "adaptor", **options).segment("kerat")[-1] != "rat"
    with pytest.raises(mc.MorfcatError, match="line 1: this is no affix"):
        mc.train(counts, "adaptor", affixes=write("ing\n"))


def test_a_cascade_seeds_the_second_run_with_the_firsts_affixes(counts, monkeypatch):
    from morfessor_cat.models.adaptor.grammar import Grammar

    seeds, seeded = [], Grammar.seeded
    monkeypatch.setattr(
        Grammar, "seeded", lambda g, *found: seeds.append(found) or seeded(g, *found)
    )
    mc.train(counts, "adaptor", grammar="PrStSu+SM", cascaded=True, sweeps=20)
    assert seeds[0] == ((), ())
    assert "wex" in seeds[1][0]
    assert "ohy" in seeds[1][1]


@pytest.mark.parametrize("refine", [True, False])
def test_a_higher_threshold_cuts_less_with_no_new_sampling(refine, monkeypatch):
    counts = english_counts(1500)
    model = mc.train(counts, "adaptor", sweeps=3, refine=refine)
    monkeypatch.delattr("morfessor_cat.models.adaptor.pooling.Run")
    fine, coarse = (mc.train(start=model, cut_threshold=value) for value in (0.1, 0.8))
    for word in counts:
        assert set(accumulate(map(len, coarse.segment(word)))) <= set(
            accumulate(map(len, fine.segment(word)))
        )
    assert len(coarse.lexicon("SUF")) < len(fine.lexicon("SUF"))


def test_a_large_list_is_learned_from_its_most_frequent_words(language, write, tmp_path):
    words = sorted(language, key=lambda word: word[::-1][3:])
    lines = "".join(f"{9 if n % 4 else 1} {word}\n" for n, word in enumerate([*words, "z" * 60]))
    result = run(
        "train",
        write(lines),
        "--model",
        "adaptor",
        "--max-words",
        800,
        "--sweeps",
        12,
        cwd=tmp_path,
    )
    assert "Learning from the 800 most frequent words" in result.err
    model = mc.load(tmp_path / "input.morfcat")
    assert sum(tagged(model, word) == language[word] for word in words[::4]) > 0.9 * len(words[::4])


def test_runs_of_affixes_are_entries_with_parts(english):
    assert "[ing/SUF s/SUF]" in map(str, english("adaptor").lexicon())


def test_cold_runs_share_a_long_list_out_among_parts():
    for recipe in REFEREED_POOL:
        parts = recipe.parts(50_000, np.random.default_rng(0))
        assert len(parts) == (8 if recipe.start == "cold" else 1)
        assert sorted(np.concatenate(parts)) == list(range(50_000))
        assert len(recipe.parts(900, np.random.default_rng(0))) == 1
