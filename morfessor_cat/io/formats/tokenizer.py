"""A Hugging Face Unigram tokenizer that approximates a model, and gives any text back."""

from __future__ import annotations

import dataclasses
import json
import re
from typing import Any

from ...models.learned import Learned
from ...progress import SILENT, Progress
from .pieces import SPACE, UNKNOWN, TokenizerSettings, vocabulary_of

# A ▁ in the text must not come back as a space, so private-use characters stand in for it.
_REPLACEMENTS = (("\ue000", "\ue000\ue001"), (SPACE, "\ue000\ue002"), (" ", SPACE))

_AFTER_SPECIAL = "\ue000\ue003"
_BYTE = "<0x[0-9A-F]{2}>"


def transformers_files(
    learned: Learned, settings: TokenizerSettings, progress: Progress = SILENT
) -> dict[str, str]:
    """The files of a folder that `AutoTokenizer.from_pretrained` opens, by name."""
    if "pad_token" not in settings.roles:
        settings = dataclasses.replace(settings, special_tokens=[*settings.special_tokens, "<pad>"])
        progress.note("Adding the special token <pad>, without which no batch can be made.")
    roles = {"unk_token": UNKNOWN, **settings.roles}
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


def _padding(settings: TokenizerSettings) -> dict[str, Any] | None:
    """To a length of 0, which pads nothing, but tells transformers the token."""
    token = settings.roles.get("pad_token")
    if token is None:
        return None
    return {
        "strategy": {"Fixed": 0},
        "direction": "Right",
        "pad_to_multiple_of": None,
        "pad_id": settings.special.index(token),
        "pad_type_id": 0,
        "pad_token": token,
    }


def _template(settings: TokenizerSettings) -> dict[str, Any]:
    """Puts BOS before each text, and EOS after it."""
    bos, eos = settings.roles["bos_token"], settings.roles["eos_token"]

    def text(name: str, type_id: int) -> list[dict[str, Any]]:
        items = ("SpecialToken", bos), ("Sequence", name), ("SpecialToken", eos)
        return [{kind: {"id": item, "type_id": type_id}} for kind, item in items]

    return {
        "type": "TemplateProcessing",
        "single": text("A", 0),
        "pair": text("A", 0) + text("B", 1),
        "special_tokens": {
            token: {"id": token, "ids": [settings.special.index(token)], "tokens": [token]}
            for token in (bos, eos)
        },
    }


def _replace(old: str, new: str, kind: str = "String") -> dict[str, Any]:
    return {"type": "Replace", "pattern": {kind: old}, "content": new}


def _escaped(text: str) -> str:
    for old, new in _REPLACEMENTS:
        text = text.replace(old, new)
    return text


def _inner_tokens(settings: TokenizerSettings) -> list[str]:
    """The special tokens that stand within a text, such as <mask> and [noise].

    After any other, such as <s>, a new text begins and gets a space put before it. The library
    looks for the inner ones in the normalised text, so the normaliser must leave them as they are.
    """
    edges = [token for role, token in settings.roles.items() if role != "mask_token"]
    return [token for token in settings.special if token not in edges and _escaped(token) == token]


def _normalizers(inner: list[str], mask: str | None) -> list[dict[str, Any]]:
    steps = [_replace(old, new) for old, new in _REPLACEMENTS]
    steps.append({"type": "Prepend", "prepend": SPACE})
    steps.append(_replace(rf"\A{SPACE}(?={'|'.join(map(re.escape, inner))})", "", "Regex"))
    # A mask stands for a token, and a word's first token holds the space before it.
    return [*steps, _replace(SPACE + mask, mask)] if mask else steps


def _decoders(special: list[str], inner: list[str], mask: str | None) -> list[dict[str, Any]]:
    """The text after a special token that is not an inner one loses the space that it was given."""
    # Tokens that the user adds later are known by their brackets.
    others = "|".join([_BYTE, *map(re.escape, special)])
    in_brackets = rf"\A(?!{SPACE}|(?:{others})\z).+\K"
    spelled = {token: _escaped(token) + _AFTER_SPECIAL for token in special if token not in inner}
    spelled |= {mask: SPACE + mask} if mask else {}
    return [
        *(_replace(rf"{in_brackets}{re.escape(c)}\z", c + _AFTER_SPECIAL, "Regex") for c in ">]"),
        *(_replace(rf"\A{re.escape(old)}\z", new, "Regex") for old, new in spelled.items()),
        {"type": "ByteFallback"},
        {"type": "Fuse"},
        _replace(_AFTER_SPECIAL + SPACE, ""),
        _replace(_AFTER_SPECIAL, ""),
        *(_replace(new, old) for old, new in reversed(_REPLACEMENTS)),
        {"type": "Strip", "content": " ", "start": 1, "stop": 0},
    ]


def _document(vocabulary: list[tuple[str, float]], settings: TokenizerSettings) -> dict[str, Any]:
    def split(at: str, behavior: str, kind: str = "String") -> dict[str, Any]:
        return {"type": "Split", "pattern": {kind: at}, "behavior": behavior, "invert": False}

    special, inner = settings.special, _inner_tokens(settings)
    mask = settings.roles.get("mask_token")
    # Only a fitted vocabulary has pieces for runs of spaces.
    spaces, kind = (f"{SPACE}+", "Regex") if settings.vocab_size else (SPACE, "String")
    flags = dict.fromkeys(("single_word", "lstrip", "rstrip"), False)
    return {
        "version": "1.0",
        "truncation": None,
        "padding": _padding(settings),
        "added_tokens": [
            {"id": number, "content": token, **flags, "normalized": token in inner, "special": True}
            for number, token in enumerate(special)
        ],
        "normalizer": {"type": "Sequence", "normalizers": _normalizers(inner, mask)},
        "pre_tokenizer": {
            "type": "Sequence",
            "pretokenizers": [split(spaces, "MergedWithNext", kind), split("<", "Isolated")],
        },
        "post_processor": _template(settings) if settings.add_bos_eos else None,
        "decoder": {"type": "Sequence", "decoders": _decoders(special, inner, mask)},
        "model": {
            "type": "Unigram",
            "unk_id": special.index(UNKNOWN),
            "vocab": vocabulary,
            "byte_fallback": settings.byte_fallback,
        },
    }
