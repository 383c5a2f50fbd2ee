"""Ready-made word lists, from the package wordfreq."""

from __future__ import annotations

from contextlib import suppress

from ..errors import MorfcatError, SettingError

MOST_WORDS = 100_000
"""Further down, the lists fill with typos and foreign words."""

_SHARED_LISTS = {"no": "nb", "bs": "sh", "cnr": "sh", "hr": "sh", "sr": "sh"}
"""wordfreq's own nearest match would also give Spanish for Basque."""


def word_counts(language: str, limit: int = MOST_WORDS) -> tuple[dict[str, int], str]:
    """The commonest words, counted per 100 million tokens, and the credit that they are due."""
    from importlib.metadata import version

    try:
        import langcodes
        import wordfreq
    except ImportError:
        raise MorfcatError(
            "--language needs the package wordfreq. Install the languages extra: "
            "pip install '.[languages]' in the checkout."
        ) from None
    codes = sorted(wordfreq.available_languages())
    code = language.lower().replace("_", "-").partition("-")[0]
    with suppress(ValueError):  # fin and tl are other names of fi and fil
        code = code if code in codes else langcodes.standardize_tag(code, macro=True)
    code = code.partition("-")[0]
    code = _SHARED_LISTS.get(code, code)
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
    script = ", in Latin letters" if code == "sh" else ""
    credit = (
        f"wordfreq {version('wordfreq')} ({code}{script}) by Robyn Speer, licensed CC BY-SA 4.0. "
        "Its README credits the corpora behind it."
    )
    return counts, credit
