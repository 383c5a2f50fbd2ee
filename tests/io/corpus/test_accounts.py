"""No letter is lost in silence: a guess accounts for it, a flag decides, and a message tells."""

import csv
import io
import json
import os
import random
from collections import Counter

import pytest
from in_process import counts_of, error_of, run

from morfessor_cat.errors import MorfcatError
from morfessor_cat.io.corpus.column_options import INPUT_FORMATS, Selection
from morfessor_cat.io.corpus.counting import Tally
from morfessor_cat.io.corpus.mending import with_lines_joined
from morfessor_cat.io.corpus.reading import FORMATS
from morfessor_cat.progress import SILENT

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 200))
SCRIPTS = ["abdeghiklmnoprstu", "ABDEabdeiknoṣñ", "абвгдеиклмно", "αβγδεικλμ", "ابتدرسعكلمن"]
SCRIPTS += ["אבגדהוכלמ", "कगतनमरलस", "ሰላምዓለቤት", "가나다라마바", "今天我去学校他们", "กขคงจนมร"]
PUNCTUATION = ",;:|=.!?#\"'()[]{}/\\*-–—«»،؛।።，。、"
SENTENCES = ["The boats drifted past.", "Walkers crossed the river.", "Nobody expected a storm."]
WORDS = Counter(" ".join(SENTENCES).replace(".", "").split())


def some_prose(generator, script, signs, lines):
    """Lines of several words each, and those words."""
    text, words = [], Counter()
    for _ in range(lines):
        own = [
            "".join(generator.choices(script, k=generator.randint(2, 8)))
            for _ in range(generator.randint(2, generator.choice((3, 12))))
        ]
        words.update(own)
        forms = ["{0}"] * 3 + ["{0}{1}", "{0}{1}", "{1}{0}", "{0} {1}", "{1} {0}"]
        text.append(
            " ".join(generator.choice(forms).format(x, generator.choice(signs)) for x in own)
        )
    return text, words


def counted(text, **flags):
    tally = Tally()
    tally.add_file([text.encode()], "the file", Selection.of(**flags))
    return tally.checked_words([], SILENT)


def test_all_words_of_prose_are_counted_or_it_is_refused():
    generator, refused = random.Random(0), 0
    for _ in range(ROUNDS):
        signs = generator.sample(PUNCTUATION, generator.choice((1, 1, 2, 5)))
        size = generator.choice((1, 1, 2, 3, 6, 20))
        lines, words = some_prose(generator, generator.choice(SCRIPTS), signs, size)
        text = "\n".join(lines) + "\n"
        if generator.random() < 0.3:  # as in scripts that write no space after a sign
            text = text.replace(f"{signs[0]} ", signs[0]).replace(f" {signs[0]}", signs[0])
        if any(" " not in line for line in text.splitlines()):
            continue  # A line with no space may be a list's entry, whatever it holds.
        try:
            found = counted(text)
        except MorfcatError:
            refused += 1
            continue
        assert found == counted(text, input_format="text"), text
        if not set(signs) & set("[]-'\"*:=|#/\\"):  # These may join words, or make tags.
            assert found == words, text
    assert refused < 0.05 * ROUNDS


def test_all_words_of_a_named_column_are_counted():
    generator = random.Random(0)
    for _ in range(ROUNDS):
        script, signs = generator.choice(SCRIPTS), generator.sample(PUNCTUATION, 3)
        size, name = generator.choice((1, 2, 5, 20)), generator.choice(["text", "body", "maneno"])
        cells = [
            generator.choice(("", "", "# "))
            + "\n\n".join(some_prose(generator, script, signs, n)[0])
            for n in generator.choices((1, 1, 2), k=size)
        ]
        others = {
            "id": range(size),
            "score": [generator.random() for _ in cells],
            "label": generator.choices(("pos", "neg"), k=size),
            "title": some_prose(generator, script, signs, size)[0],
            "replies": [[{name: script}] * generator.randint(0, 2) for _ in cells],
        }
        columns = {name: cells} | dict(
            generator.sample(list(others.items()), generator.randint(0, 4))
        )
        names = generator.sample(list(columns), len(columns))
        records = [{key: columns[key][at] for key in names} for at in range(size)]
        table = csv.DictWriter(stream := io.StringIO(), names, delimiter=generator.choice("\t,;|"))
        table.writeheader()
        table.writerows(records)
        text = generator.choice(
            [stream.getvalue()] * 3
            + [json.dumps(records, indent=1), json.dumps({"data": records, "source": "a b"})]
            + ["\n".join(map(json.dumps, records))]
        )
        wanted = counted(" .\n".join(cells).replace("\n", " .\n"), input_format="text")
        assert counted(text, text_column=name) == wanted, text


@pytest.mark.parametrize("flags", [(), ("--letters", ":")])
def test_a_sentence_with_colons_is_no_table(flags):
    counts = counts_of("Ta:tam o ki:k am, c ba:b ha:sañ.\n", *flags)
    assert counts == dict.fromkeys(["Ta:tam", "o", "ki:k", "am", "c", "ba:b", "ha:sañ"], 1)


@pytest.mark.parametrize("flags", [(), ("--text-column", "body")])
@pytest.mark.parametrize(
    "beside",
    [
        {"authors": [{"name": "First Author"}]},
        {"comments": [{"user": "u1", "body": "nice one"}]},
        {f"n{number}": number for number in range(12)},
    ],
    ids=range(3),
)
def test_a_json_record_is_not_replaced_by_its_parts(beside, flags):
    lines = [json.dumps({"body": sentence} | beside) for sentence in SENTENCES]
    assert counts_of("\n".join(lines), *flags) == WORDS
    assert counts_of(lines[0], *flags).keys() == {"The", "boats", "drifted", "past"}


@pytest.mark.parametrize("column", ["sentence", 1])
def test_a_table_of_one_column(column):
    assert counts_of("\n".join(["sentence", *SENTENCES]), "--text-column", column) == WORDS


def test_the_message_tells_the_share_and_the_commonest_words():
    message = run("count", stdin="\\tx aa aa bb\n\\ft ccc\n\\nt d\n").err
    assert "Left out: ft (30%), nt (10%). Read 60% of the letters" in message
    assert message.endswith("The commonest: aa bb\n")
    message = run("count", stdin="id,text,gloss\n1,aaaaaaa bbbbbbb,ccc\n").err
    assert "column 3 (gloss) and any header or comments (50%). Read 50%" in message
    assert "codes (50%). Read 50%" in run("count", stdin="see all at a@bcde.org").err


@pytest.mark.parametrize(
    "text",
    [
        'msgid "One cat"\nmsgstr "Paka mmoja"\n\nmsgid "Cats"\nmsgstr "Paka"\n',
        "- word: paka\n  gloss: a cat\n- word: mbwa\n  gloss: any kind of dog\n",
        "{1}{25}One cat|came in\n{30}{45}It sat\n{50}{70}and then|it left\n",
    ],
    ids=range(3),
)
def test_an_unknown_structure_gets_a_warning(text):
    assert "looks structured" in run("count", stdin=text).err
    assert "looks structured" not in run("count", stdin="\n".join(SENTENCES)).err


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("<p>one two</p>", ["--text-column", "sw"]),
        ("\\tx one two\n\\ft three\n", ["--count-column", "2"]),
        ("\\tx one two\n\\ft three\n", ["--traindata-list"]),
        ("2\nwalk/S\ntalk/S\n", ["--input-format", "hunspell", "--word-column", "1"]),
    ],
)
def test_a_flag_that_does_not_apply_is_an_error(text, flags):
    assert "does not apply" in error_of("count", *flags, stdin=text)


def test_each_input_format_is_in_the_table():
    assert set(INPUT_FORMATS) - {format.name for format in FORMATS} == {"auto", "list"}


@pytest.mark.parametrize("end", ["\n", "\r\n", " \n  ", "\n\f"])
def test_words_broken_at_a_lines_end(end):
    text = (
        "We dis-\ncussed a well-\nknown agree\xad\nment, an Anglo-\nSaxon one -\nit is well-known."
    )
    words = "We discussed a agreement an Anglo-Saxon one it is well-known well-known"
    assert counts_of(text.replace("\n", end)) == Counter(words.split())
    data = text.replace("\n", end).encode()
    in_bytes = with_lines_joined(data[at : at + 1] for at in range(len(data)))
    assert b"".join(in_bytes) == b"".join(with_lines_joined([data]))


def test_a_hyphen_that_ends_an_entry_or_a_cell_joins_nothing():
    assert counts_of("un-\nkind\nre-\nwalk\n").keys() == {"un-", "kind", "re-", "walk"}
    assert counts_of("\\tx a wa-\n\\tx toto b\n").keys() == {"a", "wa", "toto", "b"}


def test_quotation_marks_in_a_language_whose_apostrophe_is_a_letter():
    words = "o‘g‘il do‘st ko‘cha yo‘l so‘z tog‘ rahmat juda yaxshi"
    text = words.replace("rahmat", "‘rahmat’").replace("juda yaxshi", "‘juda yaxshi’")
    assert counts_of(text).keys() == set(words.split())
    glottal = "k’an ch’ich’ t’an p’is ts’ib ‘ak’ ja’ k’ak’"
    assert counts_of(glottal).keys() == set(glottal.split())
