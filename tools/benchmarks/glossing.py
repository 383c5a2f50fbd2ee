"""The tables of docs/glossing.md: python -m tools.benchmarks.glossing FOLDER [PART...]

FOLDER holds SIGMORPHON 2023's files with their morphs, as lez-train.txt and lez-test.txt.
"""

from __future__ import annotations

import argparse
import re
import string
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

import morfessor_cat as mc
from morfessor_cat.cli.gloss import main as gloss
from morfessor_cat.io.corpus.interlinear.lines import bare

from .timing import row, run, table

LANGUAGES = ("lez", "ntu", "nyb", "usp")


def sentences(path: Path) -> list[str]:
    return [each for each in path.read_text("utf-8").strip().split("\n\n") if each.strip()]


def covered(sentence: str) -> str:
    return re.sub(r"\n\\[mgp] .*", "", sentence)


def lines(sentence: str) -> list[list[str]]:
    fields = dict(re.findall(r"(?m)^\\(\w+) (.*)", sentence))
    return [fields.get(marker, "").split() for marker in "tmg"]


def words(sentence: str) -> Iterator[tuple[int, str, str, str]]:
    """Each word's place, text, morphs and glosses; but none if the lines differ in length."""
    if len(set(map(len, own := lines(sentence)))) == 1:
        for at, (text, morphs, glosses) in enumerate(zip(*own, strict=True)):
            if any(map(str.isalpha, text)):
                yield at, bare(text), morphs, glosses


def scores(train: list[str], test: list[str], scratch: Path) -> list[float]:
    """Per cent right: the morphs by look-up and by us, and then the glosses."""
    seen = defaultdict[str, Counter[tuple[str, str]]](Counter)
    for _, text, morphs, glosses in (word for sentence in train for word in words(sentence)):
        seen[text.lower()][morphs, glosses] += 1
    (scratch / "in.txt").write_text("\n\n".join([*train, *map(covered, test)]) + "\n", "utf-8")
    gloss([str(scratch / "in.txt"), "-o", str(scratch / "out.txt"), "--jobs", "1"])
    results = []
    for gold, guess in zip(test, sentences(scratch / "out.txt")[len(train) :], strict=True):
        ours = {at: analysis for at, _, *analysis in words(guess)}
        for at, text, *right in words(gold):
            usual = max(seen[text.lower()] or [(text, "")], key=seen[text.lower()].get)
            answers = usual, ours.get(at, ("", ""))
            results.append([each[tier] == right[tier] for tier in (0, 1) for each in answers])
    return [100.0 * mean(column) for column in zip(*results, strict=True)]


def accuracy(folder: Path, scratch: Path, size: int | None = None) -> None:
    table("", r"`\m` look-up", r"`\m`", r"`\g` look-up", r"`\g`")
    found = []
    for language in (*LANGUAGES, "git")[: 4 if size else 5]:
        train, test = (sentences(folder / f"{language}-{part}.txt") for part in ("train", "test"))
        found.append(scores(train[:size], test, scratch))
        row(language, *found[-1])
        if language == LANGUAGES[-1]:
            row("mean", *map(mean, zip(*found, strict=True)))


def few(folder: Path, scratch: Path) -> None:
    accuracy(folder, scratch, 200)


def respelled(folder: Path, scratch: Path) -> None:
    """Natügu's -mq loses its vowel before -le. Of the words in mle, how many are cut there?"""
    train, test = (sentences(folder / f"ntu-{part}.txt") for part in ("train", "test"))
    counts = Counter(word[1].lower() for each in train + test for word in words(each))
    (scratch / "taught.txt").write_text("\n\n".join(train[:200]), "utf-8")
    given = {word[1].lower() for each in train[:200] for word in words(each)}
    analysed = (word for each in train + test for word in words(each))
    wanted = {x.lower() for _, x, morphs, _ in analysed if morphs.endswith("-mq-le")} - given
    model = mc.train(counts, jobs=1)
    taught = mc.train(start=model, annotations=scratch / "taught.txt")
    table("new words in -mq-le", "cut before teaching", "after")
    cut = (sum(own.segment(x)[-2:] == ["m", "le"] for x in wanted) for own in (model, taught))
    row(len(wanted), *cut)


def speed(folder: Path, scratch: Path, times: int = 1) -> None:
    """A larger text has more distinct words, so the copies are in four different alphabets."""
    train, test = (sentences(folder / f"usp-{part}.txt") for part in ("train", "test"))
    text, letters = "\n\n".join([*train, *map(covered, test)]) + "\n\n", string.ascii_lowercase

    def shifted(by: int) -> str:
        cipher = str.maketrans(letters, letters[by:] + letters[:by])
        return re.sub(r"(?m)(?<=^\\[tm] ).*", lambda line: line[0].translate(cipher), text)

    (scratch / "in.txt").write_text("".join(shifted(n % 4) for n in range(times)), "utf-8")
    table("sentences", "seconds", "MB")
    arguments = scratch / "in.txt", "-o", scratch / "out.txt", "--jobs", 1
    row(times * (len(train) + len(test)), *run("morfcat-gloss", *arguments, runs=1))


def large(folder: Path, scratch: Path) -> None:
    speed(folder, scratch, 10)


def main() -> None:
    parts = {part.__name__: part for part in (accuracy, few, respelled, speed, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(parts)}")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.parts or parts:
            parts[name](arguments.folder, Path(scratch))


if __name__ == "__main__":
    main()
