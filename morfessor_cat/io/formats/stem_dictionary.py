"""Stem keys as the dictionary of Elasticsearch's or Solr's stemmer-override filter."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ...models.learned import Learned
from ...progress import SILENT, Progress

# One word a line, since older releases of Elasticsearch read no list before the arrow.
ENGINES = {"elasticsearch": "{} => {}\n", "solr": "{}\t{}\n"}
# Neither format has escapes. `#` starts a comment, and the others would break a line up.
_UNWRITABLE = re.compile(r"^#|^$|[\s,\x00-\x20\ufeff]|=>")
_SIGNS = re.compile(r"[-‐‑'’]")


def dictionary_lines(
    learned: Learned, engine: str, further_words: Iterable[str] = (), progress: Progress = SILENT
) -> Iterator[str]:
    """A line for each word, as the engine's lowercase filter would hand it on.

    A word that is its own key has one too, which keeps it from any later stemmer.
    """
    stem, spelling = learned.stemmer().stemWord, learned.words.spelling
    keys: dict[str, str] = {}
    for word in learned.words.spellings:
        keys |= dict.fromkeys(_as_written(word), stem(word))
    # The engines' tokenizers may part a word at a hyphen or an apostrophe, or not.
    for word in (piece for whole in further_words for piece in {whole, *_SIGNS.split(whole)}):
        token = word if spelling.keep_case else _lower_case(word, spelling.dotless_i)
        keys.setdefault(token, stem(word))
    unwritable = {word for word, key in keys.items() if any(map(_UNWRITABLE.search, (word, key)))}
    if words := sorted(word for word in unwritable if any(map(str.isalpha, word))):
        progress.warn(
            f"Left out {len(words):,} word(s) that the format cannot hold, such as {words[0]!r}."
        )
    return (ENGINES[engine].format(word, keys[word]) for word in sorted(keys.keys() - unwritable))


def _as_written(folded: str) -> set[str]:
    """The model folds a final sigma and a curly apostrophe away, and Lucene does not."""
    sigmas = {folded, re.sub(r"(?<=\w)σ$", "ς", folded)}
    return sigmas | {word.replace("'", "’") for word in sigmas}


def _lower_case(word: str, dotless_i: bool) -> str:
    """As Lucene does it: one character at a time, and with its Turkish filter for a dotless ı."""
    return "".join(c.lower()[0] for c in (word.replace("I", "ı") if dotless_i else word))
