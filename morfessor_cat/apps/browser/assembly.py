"""Makes one self-contained page of a package's page.html, its styles and its scripts."""

from __future__ import annotations

import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from importlib.resources import files


def assembled(package: str, scripts: Sequence[str], **values: str) -> str:
    """Each of `values` replaces its `{{name}}`, and is not itself searched for names."""

    def joined(shared: str, own: Sequence[str]) -> str:
        paths = [files(__package__) / shared, *(files(package) / name for name in own)]
        return "\n".join(path.read_text("utf-8") for path in paths)

    values |= {"style": joined("shared.css", ["page.css"]), "script": joined("shared.js", scripts)}
    page = (files(package) / "page.html").read_text("utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: values[match[1]], page)


def command_line(arguments: Sequence[str]) -> str:
    """For a page to show, and its user to paste into this system's shell."""
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)(arguments)
