"""A language's ready-made model: the default, on wordfreq's list and our labelled words."""

from __future__ import annotations

import os
import zlib
from dataclasses import replace
from functools import cache

from ..core.native.threads import available_cores
from ..models.learned import Learned
from ..progress import SILENT, Progress
from ..settings import CHAIN_PRESETS, DEFAULT_KIND, settings_for
from .cache import cache_folder, cached
from .labels import FOLDER, UNLABELLED, code_of, labels_path, name_of_language, read_labels


def ready_made(language: str, progress: Progress, chains: bool = False) -> Learned:
    """From the cache, or else built now. The chain layer is an entry of its own."""
    code = code_of(language)
    labels = b"" if code in UNLABELLED else labels_path(code).read_bytes()
    version = f"{zlib.crc32(labels, _checksum_of_package()):08x}"
    if chains:
        return cached(f"{code}-chains", version, lambda: _with_chains(code, progress), progress)
    return cached(code, version, lambda: _built(code, progress), progress)


def _built(code: str, progress: Progress) -> Learned:
    from ..io.corpus.counting import Tally
    from ..models.training.pipeline import train_model
    from ..models.training.plan import Plan
    from .word_lists import word_counts

    counts, credit = word_counts(code)
    progress.note(f"Building the {name_of_language(code)} model, to keep in {cache_folder()}.")
    tally = Tally()
    tally.add_mapping(counts)
    plan = Plan(
        DEFAULT_KIND,
        settings_for(DEFAULT_KIND, {}),
        tally.checked_words([credit], SILENT),
        labels=read_labels(code, progress),
        jobs=available_cores(),
    )
    return replace(train_model(plan, progress), source=credit)


def _with_chains(code: str, progress: Progress) -> Learned:
    from ..models.training.pipeline import train_model
    from ..models.training.plan import Plan

    start = ready_made(code, progress)
    progress.note(
        f"Building the {name_of_language(code)} chain layer, to keep in {cache_folder()}."
    )
    plan = Plan(start.kind, start.settings, start=start, chains=CHAIN_PRESETS[0])
    return train_model(plan, progress)


@cache
def _checksum_of_package() -> int:
    """Of the version, and of the code and weights that train, so that no entry outlives them."""
    package = FOLDER.parent
    checksum = zlib.crc32((package / "__init__.py").read_bytes())
    for wing in ("core", "models"):
        for folder, subfolders, names in os.walk(package / wing):
            subfolders[:] = sorted(name for name in subfolders if name != "__pycache__")
            for name in sorted(name for name in names if name.endswith((".py", ".npz"))):
                with open(os.path.join(folder, name), "rb") as stream:
                    checksum = zlib.crc32(stream.read(), checksum)
    return checksum
