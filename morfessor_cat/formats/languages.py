"""Ready-made word lists, from the package wordfreq."""

from __future__ import annotations

from ..errors import MorfcatError, SettingError

MOST_WORDS = 100_000
"""Further down, the lists fill with typos and foreign words."""


def word_counts(language: str, limit: int = MOST_WORDS) -> tuple[dict[str, int], str]:
    """The commonest words, counted per 100 million tokens, and the credit that they are due."""
    from importlib.metadata import version

    try:
        import wordfreq
    except ImportError:
        raise MorfcatError(
            "--language needs the package wordfreq. Install the languages extra: "
            "pip install '.[languages]' in the checkout."
        ) from None
    codes = sorted(wordfreq.available_languages())
    code = language.lower().replace("_", "-").partition("-")[0]
    if code not in codes:
        raise SettingError(
            f"wordfreq has no list for the language {language!r}. "
            f"Train on a text of your own, or use one of: {' '.join(codes)}."
        )
    counts: dict[str, int] = {}
    for word, frequency in wordfreq.get_frequency_dict(code).items():  # most frequent first
        if any(map(str.isalpha, word)) and not any(c.isdecimal() or c in ".:_" for c in word):
            counts[word] = max(1, round(frequency * 1e8))
            if len(counts) == limit:
                break
    credit = (
        f"wordfreq {version('wordfreq')} ({code}) by Robyn Speer, licensed CC BY-SA 4.0. "
        "Its README credits the corpora behind it."
    )
    return counts, credit
