"""The running text of the tiers that hold the language."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO

from ....errors import MorfcatError
from ....progress import Progress
from ...files.reader import chunks_of_lines
from ..account import Account
from ..column_options import Pick
from ..tables.columns import listed
from .annotations import Annotation
from .roles import Profile, names_of, no_text, picked_tiers, text_tiers, tiers_there_are, with_tops

_MOST_FOREIGN = 0.1
"""A language with fewer letters than this, for each of the fullest one's, is only quoted."""


def text_of_tiers(
    annotations: Iterable[Annotation],
    name: str,
    pick: Pick | None,
    pattern: str,
    description: str,
    progress: Progress,
) -> Iterator[bytes]:
    """The best tier may come last, so the texts wait in a temporary file until all are seen."""
    seen: dict[str, Profile] = {}
    with _temporary_file() as texts:
        for annotation in annotations:
            tier = annotation.tier
            profile = seen.get(tier.name) or seen.setdefault(tier.name, Profile(tier))
            profile.add(annotation)
            text = annotation.text.replace("\n", " ").replace("\r", " ")
            texts.write(f"{id(profile)} {text}\n")
        profiles = with_tops(seen.values())
        if not profiles:
            return
        if pick:
            chosen = picked_tiers(pick, profiles, name)
        else:
            chosen = _matching(pattern, profiles, name) if pattern else text_tiers(profiles, name)
        keys, account = {str(id(profile)) for profile in chosen}, Account(name, progress)
        for profile in profiles:
            account.left_out[names_of([profile])] += profile.letters * (
                str(id(profile)) not in keys
            )
        account.report(
            sum(profile.letters for profile in set(chosen)),
            f"Reading {name} as {description}: running text from the tier(s) {names_of(chosen)}. ",
            " To read another tier, pass --text-column." * (len(keys) < len(profiles)),
        )
        if description == "XML" and len(keys) > 1 and not pick:
            progress.warn(
                f"{name} is XML of a kind that is not known here, so translations and metadata may "
                "be among those tiers. To read some only, pass --text-column."
            )
        texts.seek(0)
        rows = (line.partition(" ") for line in texts)
        yield from chunks_of_lines(text for key, _, text in rows if key in keys)


def _matching(pattern: str, profiles: list[Profile], name: str) -> list[Profile]:
    """The tiers that a format keeps its text on, in their main language."""
    found = [profile for profile in profiles if re.search(pattern, profile.tier.name)]
    if not found:
        raise no_text(profiles, name)
    letters = Counter[str]()
    for profile in found:
        letters[profile.tier.type] += profile.letters
    # Of a language's writing systems, such as tr and tr-fonipa, the first is the usual one.
    main, *others = [x for x in letters if letters[x] > _MOST_FOREIGN * max(letters.values())]
    if any(other.partition("-")[0] != main.partition("-")[0] for other in others):
        languages = listed([language or "one with no label" for language in (main, *others)], "and")
        raise MorfcatError(
            f"{name} holds several languages: {languages}. Choose one, or a tier, as with "
            f"--text-column {main or others[0]}. {tiers_there_are(found)}"
        )
    return [profile for profile in found if profile.tier.type == main]


@contextmanager
def _temporary_file() -> Iterator[IO[str]]:
    try:
        with SpooledTemporaryFile(1 << 20, "w+", encoding="utf-8", errors="replace") as file:
            yield file
    except OSError as error:
        raise MorfcatError(
            f"cannot write a temporary file: {error.strerror}. "
            "Free some disk space, or set TMPDIR to another folder."
        ) from None
