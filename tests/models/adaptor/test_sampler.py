import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from helpers import all_cuts, morphs_of, random_words
from scipy import stats

from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.models.adaptor._spans import number_spans
from morfessor_cat.models.adaptor.compiling import Spans, literals_of
from morfessor_cat.models.adaptor.grammar import BUILT_IN, Grammar, grammar_for
from morfessor_cat.models.adaptor.hyperparameters import Seating
from morfessor_cat.models.adaptor.run import Run

DISCOUNT, CONCENTRATION = 0.3, 0.7
NESTED = f"""
1 1 Word --> Stem
1 1 Word --> Stem Word2
1 1 Word2 --> Stem
1 {DISCOUNT} {CONCENTRATION} Stem --> Parts
1 1 Parts --> Part
2 1 Parts --> Part Parts
1 {DISCOUNT} {CONCENTRATION} Part --> Char
1 {DISCOUNT} Part --> Char Char
"""


def run_for(grammar, words, weights=None, seed=0):
    weights = np.ones(49) if weights is None else weights
    spans = Spans.of(words, literals_of(grammar))
    run = Run(grammar, words, spans, weights, np.random.default_rng(seed))
    run.start(None)
    return run


def seatings(customers):
    """Every partition of the customers in which a table's customers are the same string."""
    if not customers:
        yield []
        return
    for tables in seatings(customers[1:]):
        yield [*tables, (customers[0], 1)]
        for at, (text, size) in enumerate(tables):
            if text == customers[0]:
                yield [*tables[:at], (text, size + 1), *tables[at + 1 :]]


def seating_probability(sizes, a=DISCOUNT, b=CONCENTRATION):
    tables = math.prod(
        (b + a * k) * math.prod(j - a for j in range(1, size)) for k, size in enumerate(sizes)
    )
    return tables / math.prod(b + i for i in range(sum(sizes)))


def rules_probability(counts, priors):
    chosen = math.prod(p + i for n, p in zip(counts, priors, strict=True) for i in range(n))
    return chosen / math.prod(sum(priors) + i for i in range(sum(counts)))


def pieces(text, cuts):
    return tuple(text[a:b] for a, b in zip((0, *cuts), (*cuts, len(text)), strict=True))


def exact_posterior(words, stem_weights):
    """Over the words' stems and the number of tables of each symbol, under NESTED."""

    def ways(text):
        return [pieces(text, cuts) for cuts in all_cuts(len(text))]

    posterior = Counter()
    for analysis in product(*([way for way in ways(word) if len(way) < 3] for word in words)):
        stems = [stem for way in analysis for stem in way]
        shapes = Counter(map(len, analysis))
        top = rules_probability([shapes[1], shapes[2]], [1, 1])
        top *= math.prod(stem_weights[len(stem)] for stem in stems)
        for tables in seatings(stems):
            options = ([w for w in ways(text) if max(map(len, w)) < 3] for text, _ in tables)
            for labels in product(*options):
                parts = [part for label in labels for part in label]
                middle = seating_probability([size for _, size in tables])
                middle *= rules_probability([len(labels), len(parts) - len(labels)], [1, 2])
                for lower in seatings(parts):
                    lengths = Counter(len(text) for text, _ in lower)
                    letters = Counter("".join(text for text, _ in lower))
                    posterior[analysis, len(tables), len(lower)] += (
                        top
                        * middle
                        * seating_probability([size for _, size in lower])
                        * rules_probability([lengths[1], lengths[2]], [1, 1])
                        * rules_probability([letters["a"], letters["b"]], [1, 1])
                    )
    return {state: weight / posterior.total() for state, weight in posterior.items()}


# One word that repeats itself is where frozen counts mislead most, and the correction matters.
@pytest.mark.parametrize("spellings", [["aaaa", "b"], ["aab", "ab", "abab"]])
def test_long_run_frequencies_equal_the_exact_posterior(spellings):
    words, rounds = WordList.from_counts(dict.fromkeys(spellings, 1)), 60_000
    stem_weights = np.linspace(0.2, 3, 49) ** 2
    run = run_for(Grammar.parse(NESTED, "nested"), words, stem_weights)
    sampler, order = run.sampler, np.arange(len(words), dtype=np.int32)
    stem, part = map(run.compiled.names.index, ("Stem", "Part"))
    seen = Counter()
    for _ in range(rounds):
        sampler.resample_words(order)
        sampler.resample_labels(stem)
        sampler.resample_labels(part)
        tables = len(sampler.table_sizes(stem)), len(sampler.table_sizes(part))
        seen[sampler.starts().tobytes(), *tables] += 1
    found = {
        (tuple(map(tuple, morphs_of(words, np.frombuffer(starts, np.uint8)))), *tables): n / rounds
        for (starts, *tables), n in seen.items()
    }
    exact = exact_posterior(words.spellings, stem_weights)
    assert found.keys() <= exact.keys()
    assert sum(abs(found.get(state, 0) - share) for state, share in exact.items()) / 2 < 0.025
    assert sampler.rejections > 0


def test_many_tables_of_one_string_are_seated_as_the_process_seats_them():
    """Each word has the empty prefix, so the posterior of its tables is their prior."""
    a, b, count = 0.4, 3.0, 40
    text = f"1 1 Word --> Prefix Char\n1 {a} {b} Prefix --> ^^^"
    words = WordList.from_counts({chr(0x4E00 + i): 1 for i in range(count)})
    run, sizes = run_for(Grammar.parse(text, "empty"), words), []
    for _ in range(8000):
        run.sampler.resample_words(np.arange(count, dtype=np.int32))
        sizes.append(run.sampler.table_sizes(run.compiled.names.index("Prefix")))
    tables = 1
    for seated in range(1, count):
        tables += (tables * a + b) / (seated + b)
    assert np.mean(list(map(len, sizes))) == pytest.approx(tables, rel=0.02)
    share_a_table = np.mean([n @ (n - 1) for n in sizes]) / (count * (count - 1))
    assert share_a_table == pytest.approx((1 - a) / (1 + b), rel=0.05)


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_caches_equal_a_recount(name):
    words = random_words(3, count=80, longest=10)
    run = run_for(grammar_for(name).seeded(["ab"], ["c", "cc"]), words)
    for _ in range(4):
        run.sweep()
    state = run.sampler.state()
    customers, rules = Counter(), Counter()
    pending = [
        (item, word)
        for items, word in zip(state["derivations"], words.spellings, strict=True)
        for item in items
    ]
    while pending:
        item, text = pending.pop()
        if item["ref"] >= 0:
            rules[item["ref"]] += 1
            continue
        table, text = ~item["ref"], text[item["start"] :][: item["length"]]
        span = state["tables"][table]["span"]
        assert words.spellings[span["word"]][span["start"] :][: span["length"]] == text
        customers[table] += 1
        if customers[table] == 1:
            pending += [(inner, text) for inner in state["labels"][table]]
    assert [t["customers"] for t in state["tables"]] == [
        customers[i] for i in range(len(state["tables"]))
    ]
    weights = [rule["weight"] for rule in state["rules"]]
    assert weights == [prior + rules[i] for i, prior in enumerate(run.compiled.priors)]
    live = [table for table in state["tables"] if table["customers"]]
    caches = [[] for _ in state["caches"]]
    for index, symbol in enumerate(state["symbols"]):
        own = [table for table in live if table["symbol"] == index]
        assert (symbol["tables"], symbol["customers"]) == (
            len(own),
            sum(t["customers"] for t in own),
        )
        assert symbol["rule_total"] == sum(
            r["weight"] for r in state["rules"] if r["parent"] == index
        )
        for table in (table for table in own if table["substring"] >= 0):
            row = state["rows"][1 + table["substring"]]
            caches[row * len(run.parameters) + symbol["shape"]["cache"]].append(table)
    for cache, tables in zip(state["caches"], caches, strict=True):
        assert cache["tally"] == tally_of(tables)
        if tables:
            in_tree = checked_tree(state["tables"], cache["root"], -1)
            assert sorted(map(id, in_tree)) == sorted(map(id, tables))
    assert max(map(len, caches)) > 3


def tally_of(tables):
    return {"customers": sum(table["customers"] for table in tables), "tables": len(tables)}


def checked_tree(tables, index, parent):
    if index < 0:
        return []
    table = tables[index]
    below = [table, *(t for i in table["children"] for t in checked_tree(tables, i, index))]
    assert (table["parent"], table["subtree"]) == (parent, tally_of(below))
    return below


def test_spans_share_an_id_when_they_spell_the_same():
    words = random_words(5, count=60, longest=9)
    ids, count = number_spans(words.strings.units, words.strings.offsets)
    texts = [
        w[a:b] for w in words.spellings for a in range(len(w)) for b in range(a + 1, len(w) + 1)
    ]
    times = Counter(texts)
    assert [number < 0 for number in ids] == [times[text] == 1 for text in texts]
    pairs = {(number, text) for number, text in zip(ids, texts, strict=True) if number >= 0}
    assert sorted(number for number, _ in pairs) == list(range(1, count))
    assert len({text for _, text in pairs}) == len(pairs)


def test_hyperparameters_follow_their_posterior():
    sizes = [1] * 12 + [2, 2, 3, 5, 14]
    seating, generator = Seating(np.array(sizes)), np.random.default_rng(0)
    assert seating.log_probability(0.4, 2) == pytest.approx(
        math.log(seating_probability(sizes, 0.4, 2))
    )
    grid = np.array(list(product(np.linspace(0.005, 0.995, 100), np.linspace(0.05, 4, 80))))
    weights = [seating_probability(sizes, a, b) for a, b in grid] * stats.gamma(10, scale=0.1).pdf(
        grid[:, 1]
    )
    draws = [(0.5, 1.0)]
    for _ in range(3000):
        discount = seating.draw_discount(*draws[-1], generator)
        draws.append((discount, seating.draw_concentration(discount, draws[-1][1], generator)))
    assert np.mean(draws, axis=0) == pytest.approx(np.average(grid, 0, weights), rel=0.03)


def test_a_run_starts_from_its_guide():
    words = WordList.from_counts({"undoings": 1})
    guide = np.array([1, 0, 2, 0, 3, 0, 0, 3], np.uint8)
    run = Run(
        grammar_for("default"), words, Spans.of(words, []), np.ones(49), np.random.default_rng(0)
    )
    run.start(guide)
    assert run.sampler.starts().tolist() == guide.tolist()


def test_plans_too_large_to_keep_parse_all_the_same():
    """The three lengths' plans overflow the store together, and the longest does so alone."""
    rules = [f"1 1 Stem --> Chars Tail{i}\n1 1 Tail{i} --> Chars" for i in range(120)]
    text = "1 1 Word --> Stem Stem\n1 1 Chars --> Char\n1 1 Chars --> Char Chars\n"
    grammar = Grammar.parse(text + "\n".join(rules), "wide")
    words = WordList.from_counts({"a" * 40: 1, "b" * 41: 1, "c" * 48: 1})
    guide = words.strings.whole() * 2
    guide[words.strings.offsets[:-1] + 17] = 2
    run = Run(grammar, words, Spans.of(words, []), np.ones(49), np.random.default_rng(0))
    for word in (0, 1, 2, 0):
        assert run.sampler.start(np.array([word], np.int32), guide) == -1
    assert run.sampler.starts().tolist() == guide.tolist()
