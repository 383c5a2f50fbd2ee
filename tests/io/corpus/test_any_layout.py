"""One word list in many layouts gives the same counts or a refusal, and never other counts."""

import csv
import io
import os
import random
from itertools import accumulate

from helpers import english_counts

from morfessor_cat.errors import MorfcatError
from morfessor_cat.io.corpus.counting import Tally

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 300))
WORDS = [*english_counts(3000), "naïve", "señor", "слово", "किताबों", "o'clock", "e-mail"]
NAMES = {
    "word": ["word", "Word", "WORD", "token", "Wort", "mot", "Word form", "item", "neno"],
    "count": ["count", "Freq.", "n", "frequency", "Häufigkeit", "word_count", "Raw freq", "idadi"],
    "rank": ["rank", "Rank", "#", "N", "", "nafasi"],
    "tied rank": ["rank", "Rang"],
    "index": ["", "index", "Unnamed: 0"],
    "length": ["length", "len", "urefu"],
    "share": ["per_million", "Relative frequency", "share", "freq per million", "kiasi"],
    "percent": ["%", "percent", "asilimia"],
    "cumulative": ["cumulative", "cum_freq", "jumla"],
    "documents": ["docs", "doc_count", "CDcount", "range", "nyaraka"],
    "year": ["year", "mwaka"],
    "pos": ["pos", "POS", "tag", "aina"],
    "lemma": ["lemma", "Lemma", "shina"],
    "note": ["note", "gloss", "maelezo"],
}


def some_counts(generator):
    words = generator.sample(WORDS, generator.choice((6, 12, 16, 40, 150)))
    top, slope = generator.choice((90, 5000, 4_000_000)), generator.uniform(0.8, 1.6)
    counts = [1 + int(top * generator.uniform(1, 2) / rank**slope) for rank in range(1, 151)]
    return dict(zip(words, sorted(counts, reverse=True), strict=False))


def columns_for(counts, generator):
    words, numbers, total = list(counts), list(counts.values()), sum(counts.values())
    marks = generator.choice(["", "", "", ",", ".", " ", "\xa0"])
    return {
        "word": words,
        "count": [f"{count:,}".replace(",", marks) for count in numbers],
        "rank": range(1, len(words) + 1),
        "tied rank": [numbers.index(count) + 1 for count in numbers],
        "index": generator.sample(range(len(words)), len(words)),
        "length": list(map(len, words)),
        "share": [f"{1e6 * count / total:.{2 + total % 3}f}" for count in numbers],
        "percent": [f"{count / total:.2%}" for count in numbers],
        "cumulative": list(accumulate(numbers)),
        "documents": [1 + int(count * generator.uniform(0.1, 0.6)) for count in numbers],
        "year": [2024] * len(words),
        "pos": [generator.choice(("NOUN", "VERB", "ADJ")) for _ in words],
        "lemma": [word[:-1] or word for word in words],
        "note": [generator.choice(("", "", "see above", 'as in "the, end"')) for _ in words],
    }


def written(counts, generator):
    columns = columns_for(counts, generator)
    kinds = ["word", "count", *generator.sample(list(columns)[2:], generator.choice((0, 1, 1, 3)))]
    generator.shuffle(kinds)
    rows = [list(map(str, row)) for row in zip(*(columns[kind] for kind in kinds), strict=True)]
    order = generator.choice(["as it is"] * 3 + ["reversed", "shuffled"])
    if order == "shuffled":
        generator.shuffle(rows)
    rows = rows[::-1] if order == "reversed" else rows
    if generator.random() < 0.7:
        rows.insert(0, [generator.choice(NAMES[kind]) for kind in kinds])
        rows[:0] = generator.choice([[], [], [["Word frequencies"], []], [["Corpus", "2024"], []]])
    style = generator.choice(["csv"] * 5 + ["quoted", "aligned", "markdown"])
    if style == "aligned" and "note" not in kinds:
        return "".join("".join(f"{cell:>24}" for cell in row) + "\n" for row in rows)
    if style == "markdown":
        lines = [f"| {' | '.join(row)} |\n" for row in rows]
        return "".join([lines[0], "|---" * len(kinds) + "|\n", *lines[1:]])
    text, quoting = io.StringIO(), csv.QUOTE_ALL if style == "quoted" else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=generator.choice("\t,;|"), quoting=quoting).writerows(rows)
    return text.getvalue()


def test_the_same_counts_or_a_refusal():
    generator, refused = random.Random(0), 0
    for _ in range(ROUNDS):
        counts, tally = some_counts(generator), Tally()
        text = written(counts, generator)
        try:
            tally.add_file([text.encode()], "the list")
        except MorfcatError:
            refused += 1
        else:
            assert tally.entries == counts, text
    assert refused < 0.2 * ROUNDS
