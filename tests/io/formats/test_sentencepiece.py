"""Vocabularies for speech, against the stock library."""

import pytest
from in_process import error_of, run
from sentencepiece import SentencePieceProcessor
from tokenizers import Tokenizer

from morfessor_cat.io.files import reader
from morfessor_cat.io.formats.text_sample import _with_a_line_end
from morfessor_cat.models.vocabulary.words import words_of_line

ICEFALL = "--special-tokens", "<blk>", "<sos/eos>", "<unk>", "--no-byte-fallback"
TEXT = "THE DOG WALKED AND THE DOGS TALKED\n" * 50 + "JUMPY QUIZ VIBE'S FOX\n"


@pytest.fixture
def tiny(write):
    return write("9 walk + ed\n5 dog + s\n3 talk + ed\n9 the\n5 and\n", "tiny.txt")


def test_icefalls_vocabulary_has_its_ids_and_every_letter(tiny, write):
    flags = "export", "-l", tiny, *ICEFALL, "--text", write(TEXT), "--input-format", "text"
    saved = run(*flags, "--vocab-size", 34, "--format", "sentencepiece").stdout
    processor = SentencePieceProcessor(model_proto=saved)
    assert processor.id_to_piece([0, 1, 2]) == ["<blk>", "<sos/eos>", "<unk>"]
    assert (processor.unk_id(), processor.bos_id(), processor.get_piece_size()) == (2, -1, 34)
    assert processor.decode(processor.encode(TEXT.splitlines())) == TEXT.splitlines()
    assert processor.encode("DOG猫")[-1] == 2
    tokenizer = Tokenizer.from_str(run(*flags, "--vocab-size", 34, "--format", "tokenizers").out)
    text = "THE <blk> DOG猫 QUIZ<sos/eos>FOX"
    assert tokenizer.encode(text).ids == processor.encode(text)
    error = error_of(*flags, "--vocab-size", 20, "--format", "sentencepiece", status=2)
    assert "each of the 26 characters" in error


def test_what_the_file_cannot_do_is_said(tiny):
    flags = "export", "-l", tiny, "--format", "sentencepiece"
    result = run(*flags, *ICEFALL, "--add-bos-eos")
    ids = SentencePieceProcessor(model_proto=result.stdout).encode("", add_bos=True, add_eos=True)
    assert ids == [1, 1] and "add_bos=True" in result.err
    assert "of <a▁b> as a space" in run(*flags, "--special-tokens", "<a▁b>").err
    assert "usual names" in error_of(*flags, "--special-tokens", "--add-bos-eos", status=2)


def test_a_sample_may_be_one_line_of_any_length(monkeypatch):
    monkeypatch.setattr(reader, "LONGEST_RECORD", 50)
    chunks = [b"The  dog, it ran ", b" and  wal", b"ked on"] * 20
    lines = reader.whole_lines_of(map(_with_a_line_end, chunks), "the text")
    words = [word for line in lines for word in words_of_line(line)]
    assert words == words_of_line(b"".join(chunks).decode())
