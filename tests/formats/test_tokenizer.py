"""Against the stock library."""

import json
import re

import pytest
from helpers import english_counts, error_of, run
from hypothesis import given
from hypothesis import strategies as st
from tokenizers import Tokenizer

BITS = [
    "walked",
    " ",
    "  ",
    "\n",
    "▁",
    "\ue000",
    "\ue001",
    "\ue002",
    "<0x41>",
    "猫",
    "👩‍👩‍👧",
    "Ü",
    "\0",
]


def export(model_file, path, *flags):
    result = run("export", "-l", model_file, "--format", "tokenizers", "-o", path, *flags)
    tokenizer = Tokenizer.from_file(str(path))
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer, result.err


def pieces(tokenizer, text):
    ids = list(tokenizer.encode(text).ids)
    return [piece for piece in (tokenizer.decode([i]) for i in ids) if piece]


@pytest.fixture(scope="module")
def exported(model_file, tmp_path_factory):
    return export(model_file, tmp_path_factory.mktemp("tokenizer") / "tokenizer.json")


@given(text=st.lists(st.sampled_from(BITS), max_size=8).map("".join) | st.text())
def test_any_text_round_trips(exported, text):
    tokenizer = exported[0]
    assert tokenizer.decode(list(tokenizer.encode(text).ids)) == text


def test_the_reported_agreement_is_the_librarys(exported, english):
    tokenizer, message = exported
    words = english_counts(6000)
    share = sum(pieces(tokenizer, word) == english().segment(word) for word in words) / len(words)
    assert 100 * share == pytest.approx(float(re.search(r"([\d.]+)%", message)[1]), abs=0.5)
    assert share > 0.8
    assert pieces(tokenizer, "Walked") == ["Walk", "ed"]


def test_vocabulary_size_and_special_tokens(model_file, tmp_path):
    path = tmp_path / "t.json"
    tokenizer, _ = export(model_file, path, "--vocab-size", 600, "--special-tokens", "[CLS]")
    assert len(json.loads(path.read_text("utf-8"))["model"]["vocab"]) == 600
    assert list(tokenizer.encode("[CLS]").ids) == [1]
    assert tokenizer.decode(list(tokenizer.encode("quizzical ǆ").ids)) == "quizzical ǆ"
    assert "above 261" in error_of(
        "export", "-l", model_file, "--format", "tokenizers", "--vocab-size", 9, status=2
    )
