import random

import numpy as np
import pytest

from morfessor_cat.core.native.strings import Strings, offsets_of


def packed(strings):
    units = np.array([unit for string in strings for unit in string], np.int32)
    return Strings(units, offsets_of(np.array(list(map(len, strings)), np.int64)))


@pytest.mark.parametrize("sought", [0, 9, 200])
def test_few_strings_and_many_are_found_alike(sought):
    generator = random.Random(0)
    drawn = [tuple(generator.choices(range(3), k=generator.randint(1, 3))) for _ in range(230)]
    listed, others = list(dict.fromkeys(drawn[:30])), drawn[30 : 30 + sought]
    expected = [listed.index(string) if string in listed else -1 for string in others]
    assert packed(listed).find(packed(others)).tolist() == expected
