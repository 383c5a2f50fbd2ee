import random
import re
from collections import Counter

import pytest
from helpers import ROOT

import morfessor_cat as mc
from morfessor_cat.core.text.tokens import MAX_TOKEN_BYTES, WordFinder
from morfessor_cat.io.corpus.counting import count_lines
from morfessor_cat.io.files import counter
from morfessor_cat.io.files.counter import Counts, count_words
from morfessor_cat.io.stream.rendering import Renderer, Style


def texts():
    """Tokens and gaps of every size around the kernels' strides, of bytes that look like spaces."""
    generator = random.Random(0)
    for _ in range(150):
        sizes = generator.choice([(1,), (1, 2, 7, 8, 9), (15, 16, 17, 24, 33), (1, 63, 64, 300)])
        stem = bytes(generator.choices(b"a\0\x08\x0e\x1f!\x89\xa0\xff", k=300))
        parts = []
        for _ in range(generator.choice((0, 1, 2, 30, 300))):
            token = bytearray(stem[: generator.choice(sizes)])
            token[generator.randrange(len(token))] = generator.choice(b"ab\0")
            gap = generator.choices(b" \t\n\v\f\r", k=generator.choice((1, 1, 1, 1, 2, 130)))
            parts += token, bytes(gap)
        yield b" " * generator.randrange(2) + b"".join(
            parts[: -1 if generator.random() < 0.5 else None]
        )


def test_the_scanner_finds_each_token_and_keeps_what_is_between():
    segmenter = mc.load(ROOT / "tests/fixtures/v3-baseline.morfcat")._segmenter
    as_text, as_table = (Renderer(segmenter, "", Style(format)) for format in ("text", "tsv"))
    for text in texts():
        assert b"".join(as_text.render([text])).replace(b"@@ ", b"") == text
        rows = b"".join(as_table.render([text])).split(b"\n")[:-1]
        assert [row.split(b"\t")[0] for row in rows] == re.findall(rb"[^\s\x1f]+", text)


def test_the_counter_agrees_with_split():
    counts = Counts()
    for text in texts():
        counts.add_tokens(text)
        tokens = [token.decode("utf-8", "surrogateescape") for token in text.split()]
        assert counts.to_dict() == Counter(tokens)
        counts.clear()


@pytest.mark.parametrize("jobs", [1, 3])
def test_words_are_counted_alike_on_threads_and_in_little_memory(jobs, monkeypatch):
    monkeypatch.setattr(counter, "MOST_TOKEN_BYTES", 20_000)
    generator, finder = random.Random(0), WordFinder()
    tokens = ["".join(generator.choices("abé猫'-,.1", k=6)) for _ in range(20_000)]
    blocks = [" ".join([*tokens[at::10], "a" * 201]).encode() for at in range(10)]
    assert count_words(blocks, finder, jobs, total := Counts()) == 10
    assert total.to_dict() == Counter(word for token in tokens for word in finder.words(token))


def test_a_token_past_the_limit_is_not_searched_for_words():
    assert count_words([b"a " + b"b," * MAX_TOKEN_BYTES], WordFinder(), 1, total := Counts()) == 1
    assert total.to_dict() == {"a": 1}


def test_a_large_table_keeps_every_count():
    counts, numbers = Counts(), [f"{number:x}" for number in range(150_000)]
    counts.add_tokens(" ".join(numbers + numbers[::2]).encode())
    counts.update({"0": 2**40})
    assert counts.to_dict() == Counter(numbers + numbers[::2]) + Counter({"0": 2**40})


def test_the_compiled_list_is_the_one_that_python_would_write():
    generator, counts, words = random.Random(0), Counts(), Counter()
    for _ in range(3000):
        start = generator.choice(["", "longerthan8"])
        words[start + "".join(generator.choices("aé’猫", k=generator.randint(1, 5)))] += 1
    counts.update(words)
    assert (counts.pop("aa"), counts["aa"], counts["b"]) == (words.pop("aa"), 0, 0)
    lines = list(count_lines(words))
    assert counts.to_lines().decode() == "".join(lines)
    assert counts.commonest(40) == sorted(words, key=lambda w: (words[w], w), reverse=True)[:40]
    assert set(counts.containing("’a")) == {word for word in words if set(word) & set("’a")}
    assert (len(counts), counts.to_dict()) == (len(words), words)


def test_no_kernel_takes_the_gil_to_ask_whether_a_call_failed():
    """Cython does at each return of an `except?` value, and the threads then queue for it."""
    files = (ROOT / "morfessor_cat").rglob("_*")
    kernels = [path for path in files if path.suffix in (".pyx", ".pxd", ".pxi")]
    asking = re.compile(r"except ?[?*].* nogil")
    assert kernels
    assert not [path.name for path in kernels if asking.search(path.read_text("utf-8"))]


def test_a_sign_between_letters_counts_once_for_each_string():
    counts = Counts()
    counts.update({"a+b+c": 9, "e\u0301+f": 1, "+a+": 1, "a’b'c": 1, "a‘b7c": 1, "a+\u0301": 1})
    assert counts.signs_between_letters(WordFinder().classes) == {"+": 2, "'": 2, "7": 1}
