"""Follows a user through the installed commands, with names and text that no one code page holds.

It trains, segments, lists the lexicon, teaches and glosses, and needs nothing but the package.
"""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

WORD_LIST = Path(__file__).resolve().parent.parent / "corpora" / "turkish.txt"
CORPUS, MODEL, TAUGHT = "sözlük слова.txt", "sözlük слова.morfcat", "öğrenmiş 模型.morfcat"
TEXT = "Çocukların kitapları — ağaçlarda, деревьях, पेड़ों 🌳.\r\nİkinci satır\r\n"
GLOSSED = """\
\\t ağaçlar düştü
\\m ağaç-lar düş-tü
\\g дерево-PL падать-PST

\\t kuşlar uçtu
\\m kuş-lar uç-tu
\\g птица-PL летать-PST

\\t kuşlar düştü
"""


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"error: {fault}")


def program(command: str) -> str | None:
    return shutil.which(f"morfcat-{command}", path=sysconfig.get_path("scripts"))


def run(command: str, *arguments: str, given: str = "") -> tuple[str, str]:
    """The output and the messages."""
    line = [program(command), *arguments]
    done = subprocess.run(line, input=given.encode(), capture_output=True)
    require(done.returncode == 0, f"{command} failed:\n{done.stderr.decode(errors='replace')}")
    return done.stdout.decode(), done.stderr.decode()


def train() -> None:
    """From a list as Notepad saves it."""
    rows = WORD_LIST.read_text("utf-8").splitlines()[:3000]
    Path(CORPUS).write_text("\n".join(rows), "utf-8-sig", newline="\r\n")
    require(f"Saved {MODEL}" in run("train", CORPUS)[1], "train garbled the name of its model.")


def segment() -> None:
    segmented = run("segment", "-l", MODEL, given=TEXT)[0]
    require("kitap@@ " in segmented, f"segment did not cut the words: {segmented}")
    require(run("join", given=segmented)[0] == TEXT, "the text did not come back from a pipe.")
    path = Path("metin текст.txt")
    path.write_bytes(TEXT.encode("utf-16"))
    run("segment", "-l", MODEL, "metin *.txt", "-o", path.name)
    require(path.read_bytes() == segmented.encode("utf-16"), "a file was cut unlike a pipe.")


def lexicon() -> None:
    require("mış/SUF" in run("lexicon", "-l", MODEL)[0], "the lexicon lacks a common suffix.")
    run("lexicon", "-l", MODEL, "--format", "html", "-o", "biçimler 表.html")
    require("<script" in Path("biçimler 表.html").read_text("utf-8"), "the page is empty.")


def teach() -> None:
    """With the requests that the page makes."""
    known = Path("yanıtlar ответы.tsv")
    known.write_bytes(run("teach", "-l", MODEL, "--suggest", "3")[0].encode())
    line = [program("teach"), "-l", MODEL, "-A", known.name, "-s", TAUGHT, "--no-browser"]
    fetch = build_opener(ProxyHandler({})).open
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            address = server.stdout.readline().decode().strip()
            require(address and b"<script" in fetch(address).read(), "teach served no page.")
            answer = {"word": "ağaçlığı", "cuts": [1, 7], "was": None}
            for request, body in (("answer", answer), ("save", {})):
                fetch(address.replace("/?", f"/{request}?"), json.dumps(body).encode()).read()
        finally:
            server.kill()
    require("ağaçlığı\ta ğaçlığ ı" in known.read_text("utf-8"), "teach did not keep the answer.")
    cut = run("segment", "-l", TAUGHT, given="ağaçlığı")[0]
    require(cut == "a@@ ğaçlığ@@ ı", f"the taught model did not learn the answer: {cut}")


def gloss() -> None:
    Path("öykü сказка.txt").write_text(GLOSSED, "utf-8", newline="\r\n")
    run("gloss", "öykü сказка.txt", "-o", "çözümlü глоссы.txt")
    last = " ".join(Path("çözümlü глоссы.txt").read_text("utf-8").rpartition("\\t ")[2].split())
    require("kuş-lar düş-tü" in last and "птица-PL падать-PST" in last, f"gloss wrote: {last}")


def main() -> None:
    # Windows takes a moment to let go of the folder of a process that was killed.
    folder = tempfile.TemporaryDirectory(prefix="Çalışma папка ", ignore_cleanup_errors=True)
    with folder, chdir(folder.name):
        for step in (train, segment, lexicon, teach, gloss):
            require(program(step.__name__), f"morfcat-{step.__name__} is not installed.")
            step()
            print(f"morfcat-{step.__name__} works with names and text outside ASCII.")


if __name__ == "__main__":
    main()
