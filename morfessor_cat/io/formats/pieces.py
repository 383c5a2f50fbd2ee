"""The vocabulary of an exported tokenizer, which is the same in either library's format."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...errors import SettingError
from ...models.learned import Learned
from ...models.vocabulary.fitting import DEFAULT_MORPH_WEIGHT, FEWEST_USES_IN_TEXT, fit_pieces
from ...models.vocabulary.report import report
from ...models.vocabulary.words import WordMaker, capitalised
from ...progress import Progress
from .morfessor import as_written, training_segmentations

DEFAULT_SPECIAL_TOKENS = ("<s>", "</s>", "<pad>", "<mask>")
UNKNOWN, SPACE = "<unk>", "▁"
BYTE_TOKENS = tuple(f"<0x{byte:02X}>" for byte in range(256))

_CAPITALISED, _AFTER_PUNCTUATION, _LONE_LETTER = 0.1, 0.01, 0.005
"""The weights of pieces that the folded word list does not show, but text does."""
_UNSAFE_PIECE = re.compile(
    r".<|<."  # text could spell a byte token
    r"|^[^ ].*[>\]]$"  # it could pass for a special token
    r"|[^\S ]|[\0-\x1f]"  # toolkits keep pieces in files, parted by white space
    rf"|[{SPACE}\ue000-\ue003\ud800-\udfff]"  # the decoder's own signs, and what UTF-8 lacks
)
_ROLES = {
    "pad_token": "pad",
    "bos_token": "s|bos|sos|cls|start|startoftext|begin.of.(?:text|sentence)",
    "eos_token": "/s|eos|sep|end|endoftext|end.of.(?:text|sentence)",
    "cls_token": "cls",
    "sep_token": "sep",
    "mask_token": "mask",
}


@dataclass(frozen=True)
class TokenizerSettings:
    vocab_size: int | None = None
    """Without one, every morph is a piece."""
    special_tokens: Sequence[str] = DEFAULT_SPECIAL_TOKENS
    morph_weight: float = DEFAULT_MORPH_WEIGHT
    sample: Mapping[str, int] | None = None
    """The counts of `words_of_line` in the text that the tokenizer is for."""
    byte_fallback: bool = True
    add_bos_eos: bool = False

    def __post_init__(self) -> None:
        if self.vocab_size is not None and self.vocab_size <= len(self.reserved):
            raise SettingError(
                f"--vocab-size must be above {len(self.reserved)}, the number of byte and special "
                "tokens."
            )
        if not 0 <= self.morph_weight <= 1000:
            raise SettingError(f"--morph-weight is {self.morph_weight:g}; use one from 0 to 1000.")
        if self.add_bos_eos and not {"bos_token", "eos_token"} <= self.roles.keys():
            raise SettingError(
                "--add-bos-eos needs those two among the --special-tokens, by usual names such as "
                "<s> </s>, [CLS] [SEP] or <sos/eos>."
            )

    @property
    def special(self) -> list[str]:
        """In the order of their ids."""
        given = list(dict.fromkeys(filter(None, self.special_tokens)))
        return given if UNKNOWN in given else [UNKNOWN, *given]

    @property
    def reserved(self) -> list[str]:
        return list(dict.fromkeys([*self.special, *BYTE_TOKENS * self.byte_fallback]))

    @property
    def roles(self) -> dict[str, str]:
        """The special tokens' roles, by their usual names, such as <s>, [CLS] and <BOS>."""
        # In icefall's and ESPnet's own models, this one is a plain symbol.
        is_both = self.add_bos_eos and "<sos/eos>" in self.special
        return dict.fromkeys(("bos_token", "eos_token") * is_both, "<sos/eos>") | {
            role: token
            for role, names in _ROLES.items()
            for token in reversed(self.special)
            if re.fullmatch(rf"[<\[|｜_]*(?:{names})[>\]|｜_]*", token, re.IGNORECASE)
        }


def vocabulary_of(
    learned: Learned, settings: TokenizerSettings, progress: Progress
) -> list[tuple[str, float]]:
    """Every token with its score, in the order of their ids."""
    words, reserved = learned.words, settings.reserved
    spellings = (as_written(word, words.spelling) for word in words.spellings)
    listed = dict(zip(spellings, words.counts.tolist(), strict=True))
    if settings.vocab_size is None:
        scores = _every_morph(learned, set(reserved))
    else:
        scores = _fitted(learned, listed, settings.vocab_size - len(reserved), settings, progress)
    as_in_text = {piece.replace(SPACE, " "): score for piece, score in scores.items()}
    measures = report(as_in_text, learned.segmenter().segment, listed, settings.sample)
    progress.note(f"The tokenizer has {len(reserved) + len(scores):,} tokens. {measures}")
    return [*((token, 0.0) for token in reserved), *scores.items()]


def _fitted(
    learned: Learned,
    listed: Mapping[str, int],
    size: int,
    settings: TokenizerSettings,
    progress: Progress,
) -> dict[str, float]:
    maker, reserved = WordMaker(learned, listed), set(settings.reserved)

    def is_allowed(piece: str) -> bool:
        return not _UNSAFE_PIECE.search(piece) and piece.replace(" ", SPACE) not in reserved

    needed = () if settings.byte_fallback else {" ", *"".join(settings.sample or listed)}
    letters = set(filter(is_allowed, needed))
    if len(letters) > size:
        raise SettingError(
            f"with --no-byte-fallback, each of the {len(letters):,} characters needs a token. "
            f"Raise --vocab-size well above {len(reserved) + len(letters):,}, or give a cleaner "
            "sample with --text."
        )
    if not settings.sample:
        progress.note(
            "Guessing at capitals, digits and punctuation. For shorter text, give a sample of "
            "yours with --text."
        )
    words = maker.with_sample(settings.sample) if settings.sample else maker.with_guesses()
    # A list may have no counts, so a word that it has once need not be rare.
    fewest_uses = FEWEST_USES_IN_TEXT if settings.sample else 0
    weight = settings.morph_weight
    scores = fit_pieces(words, size, weight, is_allowed, fewest_uses, progress, letters)
    if len(scores) < size:
        raise SettingError(
            f"these words give at most {len(reserved) + len(scores):,} tokens. Lower --vocab-size, "
            "or give more text with --text."
        )
    return {piece.replace(" ", SPACE): score for piece, score in scores.items()}


def _every_morph(learned: Learned, reserved: set[str]) -> dict[str, float]:
    weights = _morph_weights(learned)
    pieces = sorted(weights.keys() - reserved, key=lambda p: (p != SPACE, -weights[p], p))
    total = sum(weights[piece] for piece in pieces)
    return {piece: round(math.log(weights[piece] / total), 5) for piece in pieces}


def _morph_weights(learned: Learned) -> dict[str, float]:
    """Morphs by how many words have them. One that begins a word is a piece of its own."""
    words, spelling = learned.words, learned.words.spelling
    first: Counter[str] = Counter()
    weights: dict[str, float] = {SPACE: 0.5}

    def add(piece: str, weight: float) -> None:
        # `<` always stands alone, or text could spell a byte token.
        # A closing bracket ends no longer piece, or that could pass for a special token.
        if not re.search(rf"[<\ud800-\udfff]|.{SPACE}|[^{SPACE}][>\]]$", piece):
            weights[piece] = weights.get(piece, 0) + weight

    for _, morphs, _ in training_segmentations(learned):
        first[morphs[0]] += 1
        for morph in morphs[1:]:
            add(morph, 1)
    for morph, count in first.items():
        add(SPACE + morph, count)
        add(morph, count * _AFTER_PUNCTUATION)
        if not spelling.keep_case and morph != (capital := capitalised(morph, spelling)):
            add(SPACE + capital, count * _CAPITALISED)
    for unit, share in zip(words.alphabet.units, words.unit_probabilities.tolist(), strict=False):
        for letter in {unit, capitalised(unit, spelling)}:
            add(letter, _LONE_LETTER * (1 + share * len(words)))
    return weights
