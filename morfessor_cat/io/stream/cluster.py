"""Counts and segments many files on a Dask cluster, one task a file.

Scheduling and retries are Dask's. The workers must see the files under the same paths.
"""

from __future__ import annotations

import hashlib
import json
import logging
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from typing import Any

from ...errors import MorfcatError
from ...models.learned import Learned
from ...progress import Progress
from ..corpus.column_options import Selection
from ..corpus.counting import Tally
from ..files.counter import Counts
from ..files.output import open_output, remove_drafts
from ..files.reader import Decoding, Reader
from ..files.sources import Path, status_of
from ..formats import model_file
from .files import make_folder, renderer_of, segment_files
from .rendering import Style

try:
    from distributed import Client, KilledWorker, WorkerPlugin, as_completed, get_worker
except ImportError:
    raise MorfcatError(
        "--scheduler needs Dask. Install the dask extra: pip install '.[dask]' in the checkout."
    ) from None


class _ModelOnWorker(WorkerPlugin):
    """The scheduler hands a plugin to each worker once, also to those that join later."""

    def __init__(self, saved: bytes) -> None:
        self.saved = saved

    def setup(self, worker: Any) -> None:
        self.learned = model_file.from_bytes(self.saved, "the model")


class _Notes(Progress):
    def __init__(self) -> None:
        self.messages: list[str] = []

    def note(self, message: str) -> None:
        self.messages.append(message)


def segment_on_cluster(
    address: str,
    learned: Learned,
    model_path: Path,
    outputs: dict[str, str],
    style: Style,
    decoding: Decoding,
    progress: Progress,
) -> None:
    """An output counts as finished if it is newer than its input and the model."""
    model_time = status_of(model_path).st_mtime
    unfinished = {
        source: target
        for source, target in outputs.items()
        if max(status_of(source).st_mtime, model_time) > _changed_at(target)
    }
    plugin = f"morfcat-{os.urandom(8).hex()}"
    with _connected(address) as client:
        client.register_plugin(_ModelOnWorker(model_file.to_bytes(learned)), name=plugin)
        try:
            _run(client, _segment, unfinished, len(outputs), progress, plugin, style, decoding)
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(plugin)


def count_on_cluster(
    address: str,
    paths: Sequence[Path],
    folder: str,
    selection: Selection,
    decoding: Decoding,
    progress: Progress,
    letters: str = "",
) -> Tally:
    """Each file's counts stay in the folder, named for the file as it was then."""
    tally, folder = Tally(letters=letters), os.path.abspath(folder)
    sources = [os.path.abspath(path) for path in paths]
    parts = {}
    for source in sources:
        status = status_of(source)
        key = repr((source, status.st_size, status.st_mtime_ns, selection, decoding, letters))
        parts[source] = os.path.join(
            folder, hashlib.sha256(key.encode()).hexdigest()[:32] + ".json"
        )
    make_folder(folder)
    unfinished = {source: part for source, part in parts.items() if not os.path.exists(part)}
    with _connected(address) as client:
        _run(client, _count, unfinished, len(parts), progress, selection, decoding, letters)
    for source in sources:
        with open(parts[source], "rb") as stream:
            entries, stretches, *rest = json.load(stream)
        part = Tally(Counter(entries), Counts(), *rest)
        part.stretches.update(stretches)
        tally.add(part)
    return tally


def remove_parts(folder: str) -> None:
    """Only the files that `count_on_cluster` writes: the folder may have been there before."""
    with suppress(OSError):
        for entry in os.scandir(folder):
            if re.fullmatch(r"[0-9a-f]{32}\.json", entry.name):
                os.remove(entry.path)
        os.rmdir(folder)


def _segment(source: str, target: str, plugin: str, style: Style, decoding: Decoding) -> list[str]:
    notes = _Notes()
    holder: Any = get_worker().plugins[plugin]
    segment_files(renderer_of(holder.learned, style), [source], target, decoding, progress=notes)
    return notes.messages


def _count(
    source: str, target: str, selection: Selection, decoding: Decoding, letters: str
) -> list[str]:
    tally, notes = Tally(letters=letters), _Notes()
    tally.add_file(Reader(source, decoding, notes), source, selection, progress=notes)
    with open_output(target) as stream:
        saved = [tally.entries, tally.stretches.to_dict(), tally.overlong, tally.sample]
        stream.write(json.dumps(saved).encode())
    return notes.messages


def _run(
    client: Client,
    task: Callable[..., list[str]],
    unfinished: dict[str, str],
    total: int,
    progress: Progress,
    *arguments: object,
) -> None:
    if len(unfinished) < total:
        progress.note(f"Skipping {total - len(unfinished)} of {total} files: they are finished.")
    progress.stage("Files", len(unfinished))
    futures = {
        client.submit(task, source, target, *arguments, pure=False): source
        for source, target in unfinished.items()
    }
    faults = []
    for future in as_completed(futures, loop=client.loop):
        try:
            for message in future.result():
                progress.note(message)
        except MorfcatError as error:
            faults.append(str(error))
        except (OSError, MemoryError) as error:
            if future.status != "error":  # not the task's fault, but the connection's
                raise
            faults.append(f"{futures[future]}: its worker failed with {error!r:.200}.")
        except KilledWorker:
            faults.append(f"{futures[future]}: each worker that took it died. See their logs.")
        progress.step()
    remove_drafts(unfinished.values())  # of workers that were killed
    if faults:
        raise MorfcatError(f"{min(faults)} ({len(faults)} of {total} files failed.)")


def _changed_at(path: str) -> float:
    with suppress(OSError):
        return os.stat(path).st_mtime
    return -1


@contextmanager
def _connected(address: str) -> Iterator[Client]:
    # Dask logs a lost connection with tracebacks, and one message says it better.
    disabled = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with _client(address) as client:
            try:
                yield client
            except Exception as error:
                if client.status == "running" and _lacks_the_package(client):
                    raise MorfcatError(
                        f"the Dask scheduler at {address} cannot import morfessor_cat. Install it "
                        "there as on the workers, and start the scheduler again."
                    ) from error
                # What a closed client raises differs between versions of Dask.
                if client.status == "running" or isinstance(error, MorfcatError):
                    raise
                raise ConnectionError from error
    except (CancelledError, OSError):
        raise MorfcatError(
            f"lost the Dask scheduler at {address}. Run the command again once it is back: "
            "the finished files will be skipped."
        ) from None
    finally:
        logging.disable(disabled)


def _lacks_the_package(client: Client) -> bool:
    """The scheduler unpickles the tasks too. Dask's error for that differs between versions."""
    with suppress(Exception):
        return not client.run_on_scheduler(find_spec, "morfessor_cat")
    return False


def _client(address: str) -> Client:
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise MorfcatError(
            f"no Dask scheduler answers at {address} ({error}). Start one with: dask scheduler"
        ) from None
