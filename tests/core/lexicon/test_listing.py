"""The lexicon that people read, against plain counting."""

import json
import math
from collections import Counter, defaultdict

import pytest
from helpers import english_counts, error_of, made_up_stems, run, tagged

import morfessor_cat as mc
from morfessor_cat.core.lexicon.tagged import nodes_of, tree_of


def rows_of(model):
    entries = model.lexicon()
    rows = {entry.morph: entry for entry in entries}
    assert len(rows) == len(entries)
    return rows


@pytest.fixture(scope="module")
def paper():
    return mc.train(english_counts(4000), refine=False)


def test_every_morph_of_a_training_word_has_a_row(each_model):
    morphs = {morph for word in english_counts(6000) for morph in each_model.segment(word)}
    assert morphs <= rows_of(each_model).keys()


@pytest.mark.parametrize("kind", ["baseline", "cat-ml", "cat-map"])
def test_so_have_the_morphs_of_annotations_numbers_and_addresses(kind):
    words = [*english_counts(300), "1990s", "1990", "19", "90s", "www.time.com", "zorpish"]
    model = mc.train(dict.fromkeys(words, 1), kind, annotations={"zorpish": ["zo", "rpish"]})
    assert {morph for word in words for morph in model.segment(word)} <= rows_of(model).keys()


def test_rows_are_built_of_rows_and_agree_with_parse(english, paper):
    for model in english(), paper:
        rows, words = rows_of(model), list(english_counts(4000))
        for entry in rows.values():
            for node in nodes_of(tree_of(entry)):
                assert rows[node.text].parts == node.parts
                assert node.category != "NON"
        structured = [w for w in words if w in rows and rows[w].parts and rows[w].category == "STM"]
        assert all(tree_of(rows[word]) == model.parse(word) for word in structured)
        common = [word for word in words[:1000] if len(model.segment(word)) > 1]
        assert len(set(common) & set(structured)) > 0.85 * len(common)
        assert any(entry.parts and entry.category == "SUF" for entry in rows.values())


def test_a_run_needs_to_end_words_and_to_be_no_single_affix(write):
    endings = ["er s", "i e s", "at ion"] * 8 + ["ation"] * 3
    rows = [f"{stem} {end}".split() for stem, end in zip(made_up_stems(27), endings, strict=True)]
    lines = [" + ".join([f"1 {stem}/STM", *(f"{m}/SUF" for m in rest)]) for stem, *rest in rows]
    entries = mc.load(write("\n".join(lines)))._listing.entries()
    assert {str(e) for e in entries if e.category == "SUF" and len(e.morph) > 1} == {
        *("er/SUF", "at/SUF", "ion/SUF", "ation/SUF"),
        *("[er/SUF s/SUF]", "[e/SUF s/SUF]", "[i/SUF [e/SUF s/SUF]]"),
    }


def test_counts_shares_and_perplexities_equal_plain_counting(paper):
    uses = defaultdict(list)
    for word in paper._learned.words.spellings:
        morphs = tagged(paper, word)
        texts = [None, *(text for text, _ in morphs), None]
        for first in range(len(morphs)):
            for end in range(first + 1, len(morphs) + 1):
                uses[tuple(morphs[first:end])].append((texts[first], texts[end + 1]))
    for entry in paper.lexicon():
        by_category = {name: list(uses[((entry.morph, name),)]) for name in entry.probabilities}
        if entry.parts:
            leaves = tuple((leaf.text, leaf.category) for leaf in tree_of(entry).leaves())
            by_category[entry.category] += uses[leaves]
        contexts = [context for own in by_category.values() for context in own]
        assert entry.count == len(contexts) > 0
        assert entry.probabilities == {n: len(own) / entry.count for n, own in by_category.items()}
        for side, perplexity in enumerate((entry.left_perplexity, entry.right_perplexity)):
            seen = Counter(c[side] for c in contexts if c[side] is None or len(c[side]) > 3)
            shares = [count / seen.total() for count in seen.values()]
            assert math.isclose(perplexity, math.prod(share**-share for share in shares))


def test_the_raw_table_shows_the_non_morphemes_that_the_lexicon_hides(paper, tmp_path):
    paper.save(tmp_path / "m")
    raw = run("lexicon", "-l", tmp_path / "m", "--raw").out.splitlines()
    assert raw == [f"{entry.count}\t{entry}" for entry in paper.lexicon(raw=True)]
    spelled = [e.morph for e in paper.lexicon(raw=True) if "/NON " in str(e) and e.count > 2]
    rows = rows_of(paper)
    assert any(morph in rows and not rows[morph].parts for morph in spelled)
    assert {entry.category for entry in paper.lexicon("NON")} == {"NON"}


def test_an_outline_of_a_word_a_morph_and_an_unseen_word(write):
    stems = ("on", "near", "real")
    path = write("".join(f"1 {stem}/STM\n1 {stem}/STM + ly/SUF\n" for stem in stems))

    def shown(*arguments):
        return run("lexicon", "-l", path, *arguments).out

    assert shown("--format", "outline", "Really", "near").splitlines() == [
        "really/STM  1",
        "  real/STM  2",
        "  ly/SUF  3  (nearly, really)",
        "near/STM  2  (nearly)",
    ]
    assert [(e["morph"], e["count"]) for e in json.loads(shown("--format", "json", "q"))] == [
        ("q", 0)
    ]
    assert "search box" in error_of("lexicon", "-l", "m", "--format", "html", "ly", status=2)
    assert "no spaces" in error_of("lexicon", "-l", "m", "two words", status=2)
