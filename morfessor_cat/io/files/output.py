"""Writes a file so that a crash or a full disk never costs the one that was there."""

from __future__ import annotations

import errno
import os
import signal
import stat
import sys
import threading
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, Protocol

from ...errors import MorfcatError
from .compression import COMPRESSED_SUFFIXES
from .sources import Path

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_drafts: set[str] = set()
_SHARING_VIOLATION = 32
"""Windows' code for a file that is open elsewhere."""
_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)
"""Seconds. Virus scanners and indexers open each new file, and soon let go of it."""


class Sink(Protocol):
    def write(self, data: bytes, /) -> object: ...

    def flush(self) -> None: ...


@contextmanager
def open_output(path: Path) -> Iterator[Sink]:
    """A file that takes its name once it is complete, or standard output for "-".

    It is compressed if its name says so.
    """
    with _explained(path):
        if path == "-":
            if sys.stdout is None:
                raise OSError(errno.EBADF, "it is closed")
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif _is_device(path):
            # The shell has emptied a file behind /dev/stdout already, unless it was told >>.
            with (
                open(path, "ab" if os.path.isfile(path) else "wb") as device,
                _packed(device, path) as sink,
            ):
                yield sink
        else:
            with _draft(path) as stream:
                with _packed(stream, path) as sink:
                    yield sink
                stream.flush()
                os.fsync(stream.fileno())
                stream.close()
                _wait_until_closed(stream.name, path)
                _wait_until_closed(os.path.realpath(path), path)
                os.replace(stream.name, os.path.realpath(path))


@contextmanager
def _packed(stream: BinaryIO, path: Path) -> Iterator[Sink]:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in COMPRESSED_SUFFIXES:
        yield stream
        return
    packer = _Packer(stream, suffix)
    yield packer
    packer.finish()


class _Packer:
    """The same data gives the same bytes, whenever and in whatever pieces it is written."""

    def __init__(self, stream: BinaryIO, suffix: str) -> None:
        self._stream = stream
        self._compressor: Any
        if suffix == ".gz":
            self._compressor = zlib.compressobj(wbits=16 + zlib.MAX_WBITS)
        elif suffix == ".bz2":
            import bz2

            self._compressor = bz2.BZ2Compressor()
        else:
            import lzma

            self._compressor = lzma.LZMACompressor()

    def write(self, data: bytes) -> None:
        self._stream.write(self._compressor.compress(data))

    def flush(self) -> None:
        self._stream.flush()

    def finish(self) -> None:
        self._stream.write(self._compressor.flush())


def check_writable(path: Path) -> None:
    """Fail now, rather than after long work."""
    if path != "-" and not _is_device(path):
        with _explained(path), _draft(path):
            pass


def remove_drafts(paths: Iterable[str]) -> None:
    """Clear away what killed writers of these files left behind."""
    prefixes = set(map(_draft_prefix, paths))
    for folder in {os.path.dirname(prefix) for prefix in prefixes}:
        for entry in os.scandir(folder):
            if entry.name.endswith(".part") and entry.path.rsplit(".", 2)[0] in prefixes:
                with suppress(OSError):
                    os.remove(entry.path)


def _draft_prefix(path: Path) -> str:
    folder, name = os.path.split(os.path.realpath(path))
    return os.path.join(folder, f".{name[:50]}")


def _is_device(path: Path) -> bool:
    special = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
    return special or os.fspath(path).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))


def _wait_until_closed(file: str, output: Path) -> None:
    """Windows neither moves nor replaces a file that is open, as in a spreadsheet."""
    for pause in _PAUSES:
        if not _is_held_open(file):
            return
        time.sleep(pause)
    raise MorfcatError(
        f"cannot write {os.fspath(output)}: it is open in another program. "
        "Close it there, and try again."
    )


def _is_held_open(file: str) -> bool:
    if sys.platform == "win32":
        try:
            os.rename(file, file)  # changes nothing, but needs the same access as replacing it
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


@contextmanager
def _draft(path: Path) -> Iterator[BinaryIO]:
    target = os.path.realpath(path)
    if os.path.isdir(target):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    _wait_until_closed(target, path)
    draft = f"{_draft_prefix(path)}.{os.urandom(4).hex()}.part"
    with _removed_at_the_end(draft), open(draft, "xb") as stream:
        with suppress(OSError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        yield stream


@contextmanager
def _removed_at_the_end(draft: str) -> Iterator[None]:
    """Also when a signal ends the process.

    The handlers stand only this long, since they would wait for a long kernel to return.
    """
    is_main = threading.current_thread() is threading.main_thread()
    unhandled = [n for n in _ENDINGS if is_main and signal.getsignal(n) is signal.SIG_DFL]
    _drafts.add(draft)
    try:
        for number in unhandled:
            signal.signal(number, _end_by_signal)
        yield
    finally:
        with suppress(OSError):
            os.remove(draft)
        _drafts.discard(draft)
        for number in unhandled:
            signal.signal(number, signal.SIG_DFL)


def _end_by_signal(number: int, _: object) -> None:
    for draft in list(_drafts):
        with suppress(OSError):
            os.remove(draft)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)  # The first process of a container survives the signal.


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if path == "-" and error.errno == errno.EINVAL:  # how Windows reports a closed pipe
            raise BrokenPipeError from None
        name = "standard output" if path == "-" else os.fspath(path)
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "Free some disk space, or write elsewhere" if full else "Choose another path"
        raise MorfcatError(f"cannot write {name}: {error.strerror}. {remedy}.") from None
