"""The languages of a folder of lemma lists, which are named by wordfreq's codes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import langcodes
import numpy as np

from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.languages.word_lists import word_counts
from morfessor_cat.models.stemming import links
from morfessor_cat.models.stemming.links import Weights, shipped_weights
from morfessor_cat.models.training.plan import Plan, words_of
from morfessor_cat.settings import settings_for
from tools import gold_folder

HELD_OUT = Path(__file__).parent / "fitting" / "held_out_stems.npz"
"""For each family, the weights of a network that saw none of its lemmas."""


def family_of(code: str) -> str:
    return gold_folder.family_of(langcodes.get(code).to_alpha3())


def language_words(code: str) -> WordList:
    """The list that `morfcat-train --language CODE` learns from."""
    return words_of(Plan("cat-map", settings_for("cat-map", {}), word_counts(code)[0]))


def held_out_weights(family: str) -> Weights:
    with np.load(HELD_OUT) as saved:
        own = {n.partition(".")[2]: saved[n] for n in saved if n.partition(".")[0] == family}
    return own or shipped_weights()


@contextmanager
def without_family(code: str) -> Iterator[None]:
    """Within it, the stemmer and the referee have seen no labels of this language's family."""
    stems = mock.patch.object(links, "shipped_weights", lambda: held_out_weights(family_of(code)))
    with stems, gold_folder.without_family(langcodes.get(code).to_alpha3()):
        yield
