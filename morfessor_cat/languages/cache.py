"""Keeps the ready-made models between runs. Whatever goes wrong here, the caller gets its model."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path

from ..errors import MorfcatError
from ..io.files.output import open_output, remove_drafts
from ..io.formats import model_file
from ..models.learned import Learned
from ..progress import Progress

STALE_AFTER = 30 * 24 * 3600
"""Seconds. Another release's entry is kept that long, as that release may share the folder."""


def cache_folder() -> Path:
    if chosen := os.environ.get("MORFCAT_CACHE"):
        return Path(os.path.expanduser(chosen))
    variable, usual = {
        "win32": ("LOCALAPPDATA", "~/AppData/Local"),
        "darwin": ("XDG_CACHE_HOME", "~/Library/Caches"),
    }.get(sys.platform, ("XDG_CACHE_HOME", "~/.cache"))
    return Path(os.environ.get(variable) or os.path.expanduser(usual), "morfessor_cat")


def cached(name: str, version: str, build: Callable[[], Learned], progress: Progress) -> Learned:
    """The entry of this name and version, which is built if it is missing or damaged."""
    path = cache_folder() / f"{name}.{version}.morfcat"
    if learned := _read(path):
        return learned
    from filelock import FileLock

    with ExitStack() as stack:
        # One process builds, and the others wait for it. A killed one loses its lock.
        with suppress(OSError, NotImplementedError):
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(path.with_name(f"{name}.lock")))
        if learned := _read(path):
            return learned
        if os.path.lexists(path):
            progress.warn(f"{path} is damaged, so it is built again.")
        data = model_file.to_bytes(build(), compressed=False)
        _write(data, path, name, progress)
        progress.close()
    # Read back, so that the first use and the later ones cannot differ.
    return model_file.from_bytes(data, str(path))


def _read(path: Path) -> Learned | None:
    try:
        return model_file.from_bytes(path.read_bytes(), str(path))
    except (OSError, MorfcatError):
        return None


def _write(data: bytes, path: Path, name: str, progress: Progress) -> None:
    with suppress(OSError):
        remove_drafts([str(path)])
        for other in path.parent.glob(f"{name}.{'[0-9a-f]' * 8}.morfcat"):
            if other.stat().st_mtime < time.time() - STALE_AFTER:
                other.unlink()
    try:
        with open_output(path) as stream:
            stream.write(data)
    except MorfcatError:
        progress.warn(
            f"Cannot write to {path.parent}, so the model will be built again next time. "
            "Set MORFCAT_CACHE to a folder that you can write to."
        )
