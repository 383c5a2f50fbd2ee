"""Stem keys as the dictionary of Elasticsearch's or Solr's stemmer-override filter."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import product
from unicodedata import category, normalize

from ...core.text.wordlist import WordList
from ...errors import MorfcatError
from ...models.learned import Learned
from ...models.stemming.clitics import CliticStripper, has_common_words
from ...progress import SILENT, Progress
from ..files.reader import Reader

# One word a line, since older releases of Elasticsearch read no list before the arrow.
ENGINES = {"elasticsearch": "{} => {}\n", "solr": "{}\t{}\n"}
# Neither format has escapes. `#` starts a comment, and the others would break a line up.
_UNWRITABLE = re.compile(r"^#|^$|[\s,\x00-\x20\ufeff]|=>")
_SIGNS = re.compile(r"[-‐‑'’]")
_SOLR_CLOUD_BYTES = 0xFFFFF
_WRITTEN_IN = {"ß": "der die und", "œ": "le les et", "æ": "og at er"}
"""These letters, by the commonest words of their language. Elsewhere `ss` is never `ß`."""
_FEW_WORDS = 1000
"""A shorter list may lack those words, whatever its language."""
_MOST_PLACES = 4


def dictionary_lines(
    learned: Learned,
    engine: str,
    further_words: Iterable[str] = (),
    progress: Progress = SILENT,
    protect: Collection[str] = (),
    own_keys: Mapping[str, str] | None = None,
) -> Iterator[str]:
    """A line for each word, as the engine's lowercase filter would hand it on.

    A word that is its own key has one too, which keeps it from any later stemmer.
    """
    stem, spelling = learned.stemmer(protect, own_keys).stemWord, learned.words.spelling
    own, variants = [*protect, *(own_keys or ())], _variants(learned.words)
    listed = [*learned.words.spellings, *map(spelling.fold, own)]
    # An engine's elision filter hands on the bare word, which the list may lack.
    hosts = map(CliticStripper(learned.stem_table.clitics, spelling).host, listed)
    keys: dict[str, str] = {}
    for word in dict.fromkeys([*hosts, *listed]):
        keys |= dict.fromkeys(_as_written(word, variants), stem(word))
    # The engines' tokenizers may part a word at a hyphen or an apostrophe, or not.
    pieces = (piece for whole in further_words for piece in (whole, *_SIGNS.split(whole)))
    for word in (*own, *pieces):
        token = word if spelling.keep_case else _lower_case(word, spelling.dotless_i)
        keys.setdefault(token, stem(word))
    unwritable = {word for word, key in keys.items() if any(map(_UNWRITABLE.search, (word, key)))}
    if words := sorted(word for word in unwritable if any(map(str.isalpha, word))):
        progress.warn(
            f"Left out {len(words):,} word(s) that the format cannot hold, such as {words[0]!r}."
        )
    lines = [ENGINES[engine].format(word, keys[word]) for word in sorted(keys.keys() - unwritable)]
    if heads := [clitic[:-1] for clitic in learned.stem_table.clitics if clitic.endswith("'")]:
        progress.note(
            f"Put an elision filter before this one, with the articles: {' '.join(heads)}"
        )
    if engine == "solr" and sum(len(line.encode()) for line in lines) > _SOLR_CLOUD_BYTES:
        progress.note("SolrCloud takes no file over 1 MB. Split this one, and list all the parts.")
    return iter(lines)


def read_keys(readers: Iterable[Reader]) -> dict[str, str]:
    """A user's own keys: on each line a word and its key, or an Elasticsearch rule."""
    keys: dict[str, str] = {}
    lines = ((r.name, *numbered) for r in readers for numbered in enumerate(r.lines(), 1))
    for name, number, line in lines:
        *words, key = re.sub(r'=>|[,;"]', " ", normalize("NFC", line)).split() or ["#"]
        if (words[0] if words else key).startswith("#"):
            continue
        if not words or (len(words) > 1 and "=>" not in line):
            raise MorfcatError(
                f"{name}, line {number}: {line.strip()!r:.60} is not a word and its key. "
                "Write `mice<TAB>mouse`, or `went, gone => go`."
            )
        keys |= dict.fromkeys(words, key)
    return keys


def _variants(words: WordList) -> list[tuple[str, str]]:
    """What the model folds away and Lucene does not: each usual spelling, with the other one."""
    letters = [pair for pair in words.spelling.look_alikes if category(pair[0]) in ("Ll", "Lo")]
    return [(words.spelling.fold("'"), apostrophe) for apostrophe in "'’"] + [
        (pair[1:], pair[0])
        for pair in letters
        if len(words) < _FEW_WORDS or has_common_words(words, _WRITTEN_IN.get(pair[0], ""))
    ]


def _as_written(folded: str, variants: list[tuple[str, str]]) -> set[str]:
    """Each place varies on its own, as the two `ss` of Schlossstraße do."""
    forms = {folded, re.sub(r"(?<=\w)σ$", "ς", folded)}
    for usual, other in (variant for variant in variants if variant[0] in folded):
        for *parts, last in [form.split(usual, _MOST_PLACES) for form in forms]:
            choices = product(*((part + usual, part + other) for part in parts))
            forms.update("".join(choice) + last for choice in choices)
    return forms


def _lower_case(word: str, dotless_i: bool) -> str:
    """As Lucene does it: one character at a time, and with its Turkish filter for a dotless ı."""
    return "".join(c.lower()[0] for c in (word.replace("I", "ı") if dotless_i else word))
