import random
import re
from collections import Counter

import pytest

from morfessor_cat.io.files._counter import TokenCounter
from morfessor_cat.io.stream._scanner import Scanner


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


@pytest.mark.parametrize("table", [False, True])
def test_the_scanner_rewrites_each_token_and_asks_once(table):
    asked = []

    def rewritten(token):
        return token[::-1] * (len(token) % 4)

    scanner = Scanner(lambda token: asked.append(token) or rewritten(token), None, table)
    for text in texts():
        expected = re.sub(
            rb"\S+|\s+" if table else rb"\S+", lambda m: rewritten(m[0].strip()), text
        )
        assert scanner.scan(text, [0, len(text)]) == expected
    assert len(asked) == len(set(asked))


def test_the_counter_agrees_with_split():
    counter = TokenCounter()
    for text in texts():
        counter.add(text)
        assert counter.drain() == Counter(text.split())
