"""Checks the installed package: it holds all that the checkout's does, and its commands work.

It trains on corpora/story.txt and on any files given, and needs nothing but the package.
"""

from __future__ import annotations

import os
import subprocess
import sys
import sysconfig
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import morfessor_cat

CHECKOUT = Path(__file__).resolve().parent.parent
STORY = CHECKOUT / "corpora" / "story.txt"
NOT_SHIPPED = {".pyx", ".pxd", ".pxi", ".c", ".cpp", ".so", ".pyd", ".pyc"}


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"error: {fault}")


def check_contents() -> None:
    source, installed = CHECKOUT / "morfessor_cat", Path(morfessor_cat.__file__).resolve().parent
    require(installed != source, "this Python imports the checkout. Install the package.")
    for path in (path.relative_to(source) for path in source.rglob("*") if path.is_file()):
        if path.suffix == ".pyx":
            import_module(".".join(("morfessor_cat", *path.with_suffix("").parts)))
        elif path.suffix not in NOT_SHIPPED:
            require((installed / path).is_file(), f"{path} was not installed. See setup.cfg.")


def run(command: str, *arguments: object, given: bytes = b"") -> bytes:
    program = Path(sysconfig.get_path("scripts")) / f"morfcat-{command}"
    done = subprocess.run([program, *map(str, arguments)], input=given, capture_output=True)
    require(done.returncode == 0, f"{program.name} failed:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


def check_commands(path: Path, model: Path, *flags: str) -> None:
    run("train", path, "-s", model, *flags)
    text = path.read_bytes()
    joined = run("join", given=run("segment", "-l", model, given=text))
    require(joined == text, f"{path} did not come back from segmenting and joining.")
    require(b"/STM" in run("lexicon", "-l", model), f"the lexicon of {path} has no stems.")


def check_language(cache: Path) -> None:
    """Only where the `languages` extra is installed. Hindi has one of the shortest lists."""
    if find_spec("wordfreq"):
        os.environ["MORFCAT_CACHE"] = str(cache)
        cut = run("segment", "--language", "hi", given="किताबों".encode()).decode()
        require(cut == "किताब@@ ों", f"the ready-made Hindi model gives {cut}.")


def main() -> None:
    check_contents()
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.morfcat"
        for path in dict.fromkeys([STORY, *(Path(name).resolve() for name in sys.argv[1:])]):
            check_commands(path, model)
        check_commands(STORY, model, "--model", "adaptor", "--sweeps", "4")
        check_language(Path(folder))
        require(b"<script" in run("lexicon", "-l", model, "--format", "html"), "the page is empty.")


if __name__ == "__main__":
    main()
