"""Ready-made word lists, from the package wordfreq."""

from __future__ import annotations

from importlib.util import find_spec

from ..errors import MorfcatError
from .labels import code_of

MOST_WORDS = 100_000
"""Further down, the lists fill with typos and foreign words."""
LABELS_CREDIT = "labelled words from wordfreq by Robyn Speer, licensed CC BY-SA 4.0."


def has_wordfreq() -> bool:
    return find_spec("wordfreq") is not None


def word_counts(language: str, limit: int | None = None) -> tuple[dict[str, int], str]:
    """The commonest words, counted per 100 million tokens, and the credit that they are due."""
    from importlib.metadata import version

    try:
        import wordfreq
    except ImportError:
        raise MorfcatError(
            "--language needs the package wordfreq, or a corpus of your own to train on. "
            "Install the languages extra: pip install '.[languages]' in the checkout."
        ) from None
    code, limit = code_of(language), limit or MOST_WORDS
    counts: dict[str, int] = {}
    for word, frequency in wordfreq.get_frequency_dict(code).items():  # most frequent first
        if any(map(str.isalpha, word)) and not any(c.isdecimal() or c in ".:_" for c in word):
            counts[word] = max(1, round(frequency * 1e8))
            if len(counts) == limit:
                break
    # wordfreq would keep its whole list, of up to 700,000 words, for the rest of the process.
    wordfreq.get_frequency_dict.cache_clear()
    wordfreq.get_frequency_list.cache_clear()
    script = ", in Latin letters" if code == "sh" else ""
    credit = (
        f"wordfreq {version('wordfreq')} ({code}{script}) by Robyn Speer, licensed CC BY-SA 4.0. "
        "Its README credits the corpora behind it."
    )
    return counts, credit
