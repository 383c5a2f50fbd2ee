"""The running text of the tiers that hold the language."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO

from ....errors import MorfcatError
from ....progress import Progress
from ...files.reader import chunks_of_lines
from ..column_options import Pick
from .annotations import Annotation
from .elan import elan_annotations
from .flextext import flextext_annotations
from .praat import praat_annotations
from .roles import Profile, names_of, picked_tiers, text_tiers, with_tops
from .toolbox import toolbox_annotations

PARSERS: dict[str, Callable[[Iterable[bytes], str], Iterator[Annotation]]] = {
    "toolbox": toolbox_annotations,
    "flextext": flextext_annotations,
    "elan": elan_annotations,
    "praat": praat_annotations,
}


def text_of_tiers(
    annotations: Iterable[Annotation],
    name: str,
    pick: Pick | None,
    reading: str,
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
        chosen = picked_tiers(pick, profiles, name) if pick else text_tiers(profiles, name)
        others = names_of(profile for profile in profiles if profile not in chosen)
        choice = f" Left out: {others}. To read another, pass --text-column." if others else ""
        progress.note(f"{reading}: running text from the tier(s) {names_of(chosen)}.{choice}")
        keys = {str(id(profile)) for profile in chosen}
        texts.seek(0)
        rows = (line.partition(" ") for line in texts)
        yield from chunks_of_lines(text for key, _, text in rows if key in keys)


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
