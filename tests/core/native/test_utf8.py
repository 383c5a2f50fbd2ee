import codecs
import random
import re
from itertools import product

from morfessor_cat.core.native._utf8 import line_ends, whole_characters

# Each edge of the ranges that UTF-8 tells apart.
EDGES = bytes.fromhex("00 7f 80 8f 90 9f a0 bf c0 c1 c2 df e0 e1 ec ed ee ef f0 f1 f3 f4 f5 ff")


def decoded_size(data):
    try:
        return codecs.utf_8_decode(data, "strict", False)[1]
    except UnicodeError:
        return -1


def test_every_short_sequence_is_judged_as_python_judges_it():
    for size in range(5):
        for data in map(
            bytes, product(EDGES if size < 4 else EDGES[1::2] + b"\x80\xf0", repeat=size)
        ):
            assert whole_characters(data) == decoded_size(data), data


def test_a_fault_is_found_wherever_it_lies():
    text = "aä€𐐀".encode() * 40
    for at in range(len(text)):
        for data in (text[:at], text[:at] + text[at + 1 :], text[:at] + b"\x80" + text[at:]):
            assert whole_characters(data) == decoded_size(data), at


def test_line_ends_of_each_kind_count_once():
    generator = random.Random(0)
    for size in range(400):
        data = bytes(generator.choices(b"\r\na", k=size))
        assert line_ends(data) == len(re.findall(rb"\r\n|\r|\n", data))
    assert line_ends(b"\n" * 1000) == 1000
