"""Trains the peers on a list of words, each counted once. Needs the `bench` extra."""

from __future__ import annotations

import io
import random
from collections.abc import Callable, Collection
from functools import partial

Segment = Callable[[str], list[str]]

MOST_PIECES = 8000


def with_morfessor(words: Collection[str]) -> Segment:
    import morfessor

    random.seed(0)
    morfessor.utils.show_progress_bar = False
    model = morfessor.BaselineModel(forcesplit_list=["-"])
    model.load_data([(1, word) for word in words])
    model.train_batch()
    return lambda word: model.viterbi_segment(word)[0]


def with_sentencepiece(kind: str, words: Collection[str]) -> Segment:
    """With a piece for every four words, so that a short list is not learned by heart."""
    import sentencepiece

    letters = len(set("".join(words)))
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(words),
        model_writer=(saved := io.BytesIO()),
        model_type=kind,
        vocab_size=max(letters + 10, min(MOST_PIECES, len(words) // 4)),
        hard_vocab_limit=False,
        character_coverage=1.0,
        normalization_rule_name="identity",
        minloglevel=2,
    )
    encoder = sentencepiece.SentencePieceProcessor(model_proto=saved.getvalue())

    def segment(word: str) -> list[str]:
        pieces = (piece.removeprefix("▁") for piece in encoder.encode(word, out_type=str))
        return list(filter(None, pieces))

    return segment


PEERS: dict[str, Callable[[Collection[str]], Segment]] = {
    "SentencePiece BPE": partial(with_sentencepiece, "bpe"),
    "SentencePiece unigram": partial(with_sentencepiece, "unigram"),
    "Morfessor 2.0.6": with_morfessor,
}
