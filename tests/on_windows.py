"""A pytest plugin for Windows, so that each test need not know of it.

A test's own text files hold the same bytes as elsewhere, and a test that asks for something that
Windows lacks is skipped, with the reason.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

_read_text, _write_text, _symlink_to = Path.read_text, Path.write_text, Path.symlink_to
_start, _send_signal = subprocess.Popen.__init__, subprocess.Popen.send_signal


def _is_called_by_a_test():
    """The package itself must meet the defaults of Windows, as it does for a user."""
    return Path(__file__).parent in Path(sys._getframe(2).f_code.co_filename).parents


def read_text(path, encoding=None, *arguments, **options):
    if _is_called_by_a_test():
        encoding = encoding or "utf-8"
    return _read_text(path, encoding, *arguments, **options)


def write_text(path, text, encoding=None, errors=None, newline=None):
    if _is_called_by_a_test():
        encoding, newline = encoding or "utf-8", newline or "\n"
    return _write_text(path, text, encoding, errors, newline)


def symlink_to(link, *arguments, **options):
    try:
        _symlink_to(link, *arguments, **options)
        os.readlink(link)  # Wine reports success, and makes nothing.
    except (OSError, ValueError):
        if not _is_called_by_a_test():  # pytest links to its newest folder, if it can
            raise
        pytest.skip("needs symbolic links, which take a privilege on Windows and which Wine lacks")


def start(process, *arguments, **options):
    if options.get("preexec_fn"):
        pytest.skip("sets up a process between fork and exec, which Windows does not have")
    _start(process, *arguments, **options)


def send_signal(process, number):
    if number == signal.SIGINT:
        process.kill()
        pytest.skip("sends Ctrl-C to one process, and Windows sends it only to a whole console")
    _send_signal(process, number)


def mkfifo(*_):
    pytest.skip("needs a pipe with a name in a folder, which Windows does not have")


def pytest_configure():
    Path.read_text, Path.write_text, Path.symlink_to = read_text, write_text, symlink_to
    subprocess.Popen.__init__, subprocess.Popen.send_signal = start, send_signal
    os.mkfifo = mkfifo
