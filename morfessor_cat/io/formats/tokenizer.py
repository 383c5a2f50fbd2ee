"""A Hugging Face Unigram tokenizer that approximates a model, and gives any text back."""

from __future__ import annotations

import dataclasses
import json
import re
from typing import Any

from ...models.learned import Learned
from ...progress import SILENT, Progress
from .pieces import SPACE, UNKNOWN, TokenizerSettings, roles_of, vocabulary_of

# A ▁ in the text must not come back as a space, so private-use characters stand in for it.
_REPLACEMENTS = (("\ue000", "\ue000\ue001"), (SPACE, "\ue000\ue002"), (" ", SPACE))

_AFTER_SPECIAL = "\ue000\ue003"
_BEFORE_THE_BRACKET = rf"\A(?!{SPACE}|<0x[0-9A-F]{{2}}>\z).+\K"
"""In a token that ends in a bracket, and is neither one of the pieces nor a byte."""


def transformers_files(
    learned: Learned, settings: TokenizerSettings, progress: Progress = SILENT
) -> dict[str, str]:
    """The files of a folder that `AutoTokenizer.from_pretrained` opens, by name."""
    if "pad_token" not in roles_of(settings.special):
        settings = dataclasses.replace(settings, special_tokens=[*settings.special_tokens, "<pad>"])
        progress.note("Adding the special token <pad>, without which no batch can be made.")
    roles = {"unk_token": UNKNOWN, **roles_of(settings.special)}
    config = {
        "tokenizer_class": "PreTrainedTokenizerFast",
        **roles,
        "additional_special_tokens": [t for t in settings.special if t not in roles.values()],
        "model_input_names": ["input_ids", "attention_mask"],
        "clean_up_tokenization_spaces": False,
    }
    return {
        "tokenizer.json": tokenizer_json(learned, settings, progress),
        "tokenizer_config.json": json.dumps(config, ensure_ascii=False, indent=1) + "\n",
    }


def tokenizer_json(
    learned: Learned, settings: TokenizerSettings | None = None, progress: Progress = SILENT
) -> str:
    settings = settings or TokenizerSettings()
    document = _document(vocabulary_of(learned, settings, progress), settings)
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def _padding(special: list[str]) -> dict[str, Any] | None:
    """To a length of 0, which pads nothing, but tells transformers the token."""
    token = roles_of(special).get("pad_token")
    if token is None:
        return None
    return {
        "strategy": {"Fixed": 0},
        "direction": "Right",
        "pad_to_multiple_of": None,
        "pad_id": special.index(token),
        "pad_type_id": 0,
        "pad_token": token,
    }


def _document(vocabulary: list[tuple[str, float]], settings: TokenizerSettings) -> dict[str, Any]:
    def replace(old: str, new: str, kind: str = "String") -> dict[str, Any]:
        return {"type": "Replace", "pattern": {kind: old}, "content": new}

    def split(at: str, behavior: str, kind: str = "String") -> dict[str, Any]:
        return {"type": "Split", "pattern": {kind: at}, "behavior": behavior, "invert": False}

    special = settings.special
    # Only a fitted vocabulary has pieces for runs of spaces.
    spaces, kind = (f"{SPACE}+", "Regex") if settings.vocab_size else (SPACE, "String")
    flags = dict.fromkeys(("single_word", "lstrip", "rstrip", "normalized"), False)
    return {
        "version": "1.0",
        "truncation": None,
        "padding": _padding(special),
        "added_tokens": [
            {"id": number, "content": token, **flags, "special": True}
            for number, token in enumerate(special)
        ],
        "normalizer": {
            "type": "Sequence",
            "normalizers": [
                *(replace(old, new) for old, new in _REPLACEMENTS),
                {"type": "Prepend", "prepend": SPACE},
            ],
        },
        "pre_tokenizer": {
            "type": "Sequence",
            "pretokenizers": [split(spaces, "MergedWithNext", kind), split("<", "Isolated")],
        },
        "post_processor": None,
        "decoder": {
            "type": "Sequence",
            "decoders": [
                # The text after each special token has had a space put before it, as the start
                # of the text has. Tokens that the user adds later are known by their brackets.
                *(
                    replace(
                        rf"{_BEFORE_THE_BRACKET}{re.escape(sign)}\z", sign + _AFTER_SPECIAL, "Regex"
                    )
                    for sign in ">]"
                ),
                {"type": "ByteFallback"},
                {"type": "Fuse"},
                replace(_AFTER_SPECIAL + SPACE, ""),
                replace(_AFTER_SPECIAL, ""),
                *(replace(token + SPACE, token) for token in special if token[-1] not in ">]"),
                *(replace(new, old) for old, new in reversed(_REPLACEMENTS)),
                {"type": "Strip", "content": " ", "start": 1, "stop": 0},
            ],
        },
        "model": {"type": "Unigram", "unk_id": 0, "vocab": vocabulary, "byte_fallback": True},
    }
