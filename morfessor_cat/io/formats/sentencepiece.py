"""A SentencePiece Unigram model, with no normalisation.

The file is one protocol buffer, as in that library's sentencepiece_model.proto. It takes three
kinds of field, so it is written here without a dependency.
"""

from __future__ import annotations

import struct

from ...models.learned import Learned
from ...progress import SILENT, Progress
from .pieces import BYTE_TOKENS, SPACE, UNKNOWN, TokenizerSettings, vocabulary_of

_NORMAL, _UNKNOWN, _CONTROL, _USER_DEFINED, _BYTE = 1, 2, 3, 4, 6
_ROLE_FIELDS = {"bos_token": (41, 46), "eos_token": (42, 47), "pad_token": (43, 48)}
"""The fields of TrainerSpec for each role's id and its spelling."""


def sentencepiece_model(
    learned: Learned, settings: TokenizerSettings, progress: Progress = SILENT
) -> bytes:
    vocabulary, special = vocabulary_of(learned, settings, progress), settings.special
    if settings.add_bos_eos:
        progress.warn(
            "A SentencePiece file cannot ask for BOS and EOS. Encode with add_bos=True and "
            "add_eos=True, or with --extra_options=bos:eos."
        )
    for spelled in special:
        if SPACE in spelled and spelled not in settings.roles.values():
            progress.warn(f"SentencePiece decodes the {SPACE} of {spelled} as a space.")
    # Text never becomes a control token. It does become any other special one, such as <mask>.
    kinds = dict.fromkeys(special, _USER_DEFINED) | dict.fromkeys(BYTE_TOKENS, _BYTE)
    kinds[UNKNOWN] = _UNKNOWN
    trainer = _field(3, 1) + _field(4, len(vocabulary))  # Unigram, and its size
    trainer += _field(35, settings.byte_fallback) + _field(40, special.index(UNKNOWN))
    for role, (id_field, spelling_field) in _ROLE_FIELDS.items():
        if token := settings.roles.get(role):
            kinds[token] = _CONTROL
            trainer += _field(id_field, special.index(token)) + _field(spelling_field, token)
        else:
            trainer += _field(id_field, -1)
    # A space goes before the text, extra spaces stay, and each is written ▁.
    normalizer = _field(1, "identity") + _field(3, True) + _field(4, False) + _field(5, True)
    pieces = (
        _field(1, token) + _field(2, score) + _field(3, kinds.get(token, _NORMAL))
        for token, score in vocabulary
    )
    return b"".join(_field(1, p) for p in pieces) + _field(2, trainer) + _field(3, normalizer)


def _field(number: int, value: int | float | str | bytes) -> bytes:
    if isinstance(value, int):
        return _varint(number << 3) + _varint(value % 2**64)
    if isinstance(value, float):
        return _varint(number << 3 | 5) + struct.pack("<f", value)
    data = value.encode() if isinstance(value, str) else value
    return _varint(number << 3 | 2) + _varint(len(data)) + data


def _varint(value: int) -> bytes:
    """Seven bits a byte, lowest first. The top bit says that more follow."""
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)
