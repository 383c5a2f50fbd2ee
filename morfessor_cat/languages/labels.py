"""The labelled words that come with the package: one plain file of annotations a language."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import SettingError, require_text
from ..progress import SILENT, Progress

if TYPE_CHECKING:
    from ..core.text.wordlist import WordList
    from ..io.corpus.gold import Analyses

FOLDER = Path(__file__).parent
UNLABELLED = ("ja", "ko", "vi", "zh")
"""wordfreq's lists for these hold syllables or pieces of words, so there is little to label."""
_SHARED_LISTS = {"no": "nb", "bs": "sh", "cnr": "sh", "hr": "sh", "sr": "sh", "tl": "fil"}
"""wordfreq's own nearest match would also give Spanish for Basque."""

COMMONEST = 100
PLAINLY = 0.8
"""A corpus is plainly in a language if this share of its commonest words is labelled there."""


def labelled_codes() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.tsv"))


def code_of(language: str) -> str:
    """wordfreq's code for a language that is named as in `de`, `de_AT` or `deu`."""
    codes = sorted([*labelled_codes(), *UNLABELLED])
    code = require_text(language).lower().replace("_", "-").partition("-")[0]
    if code not in codes and code not in _SHARED_LISTS:
        with suppress(ImportError, ValueError):  # langcodes comes with wordfreq
            import langcodes

            code = langcodes.standardize_tag(code, macro=True).partition("-")[0]
    code = _SHARED_LISTS.get(code, code)
    if code not in codes:
        raise SettingError(
            f"there is no ready-made language {language!r}. "
            f"Train on a text of your own, or use one of: {' '.join(codes)}."
        )
    return code


def labels_path(code: str) -> Path:
    return FOLDER / f"{code}.tsv"


def read_labels(code: str, progress: Progress = SILENT) -> Analyses:
    from ..io.corpus.gold import read_analyses

    return {} if code in UNLABELLED else read_analyses(labels_path(code), progress=progress)


def name_of_language(code: str) -> str:
    """A file's first line begins with it."""
    if code in UNLABELLED:
        return code
    with labels_path(code).open(encoding="utf-8-sig") as lines:
        return re.split("[:,(]", next(lines).lstrip("# "))[0].strip()


def plain_language(words: WordList) -> str | None:
    """The code of the labelled language that these training words are plainly in, if any."""
    fold = words.spelling.fold_all
    is_counted = len(words) >= COMMONEST and words.counts[COMMONEST - 1] < words.counts[0]
    # The labels have no word of one letter, and none with an apostrophe or a digit.
    own = [w for w in words.head(3 * COMMONEST).spellings if re.fullmatch(r"[^\d'’.]{2,}", w)]
    commonest, listed = set(own[:COMMONEST]), set(() if is_counted else words.spellings)

    def share(code: str) -> float:
        text = labels_path(code).read_text("utf-8-sig")
        labelled = set(fold(re.findall(r"^([^#\t\n]+)\t", text, re.M)))
        if is_counted:
            return len(commonest & labelled) / COMMONEST
        return len(listed & labelled) / len(labelled)  # A list without counts has no commonest.

    shares = {code: share(code) for code in labelled_codes()}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] >= PLAINLY else None
