"""Times streams beside SentencePiece and Gigatoken, and prints the tables of docs/streams.md.

It needs the `bench` extra, and Debian's bible-kjv, fortunes, python3.11-doc and dict-gcide. Run
nothing else meanwhile.
"""

from __future__ import annotations

import argparse
import compileall
import gzip
import json
import os
import random
import string
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import morfessor_cat as mc
from tools.benchmarks.timing import row, run, spread, table
from tools.gold_folder import read_counts

RUNS = 5
PEER_TRAINING_CHARACTERS = 1_000_000
PEER_PIECES = 8000
FLAGS = (
    *("--tags", "--stems", "--whole-clusters", "--fields=2-", "--sample"),
    *("--format=tsv", "--format=csv", "--format=jsonl", "--nbest=3"),
)


class Inputs:
    """The texts and the models. A model is trained once, and kept in the current folder."""

    def __init__(self, shared: Path, models: Sequence[Path]) -> None:
        self.shared, self._given = shared, {path.stem: path for path in models}
        self.finnish = shared / "gold/fin/words.txt"

    def model(self, name: str) -> Path:
        path = self._given.get(name, Path(f"{name}.morfcat"))
        if not path.exists():
            self._train(name).save(path)
        return path

    def _train(self, name: str) -> mc.Model:
        if name == "fin-baseline":
            return mc.train(self.finnish, "baseline")
        if name == "fin-annotated":
            annotations = self.finnish.with_name("annotated-train.tsv")
            return mc.train(start=self.model("fin"), annotations=annotations)
        words = self.shared / "gold" / name / "words.txt"
        return mc.train(words) if words.exists() else mc.train(language=name)

    def real_texts(self) -> dict[str, tuple[str, str]]:
        """Each with the name of its model."""
        bible = subprocess.run(["bible", "-f", "gen1:1-rev22:21"], capture_output=True, check=True)
        texts = {
            "the King James Bible": (bible.stdout.decode(), "eng"),
            "Debian's fortunes": (_joined("/usr/share/games/fortunes", "*"), "eng"),
            "Python's manual": (_joined("/usr/share/doc/python3.11/html", "**/*.txt"), "eng"),
            "Zulu prose": ((self.shared / "gold/zul/text.txt").read_text("utf-8"), "zul"),
        }
        for code, language in (("ar", "Arabic"), ("hi", "Hindi"), ("ru", "Russian")):
            data = json.loads(gzip.decompress((self.shared / f"xquad/{code}.json.gz").read_bytes()))
            paragraphs = (p["context"] for article in data["data"] for p in article["paragraphs"])
            texts[f"XQuAD, {language}"] = "\n".join(paragraphs), code
        return texts

    def dictionary(self) -> str:
        """It is also written to the file of that name."""
        text = gzip.decompress(Path("/usr/share/dictd/gcide.dict.dz").read_bytes()).decode(
            "latin-1"
        )
        Path("dictionary").write_bytes(text.encode())
        return text


def _joined(folder: str, pattern: str) -> str:
    files = (path for path in sorted(Path(folder).glob(pattern)) if path.suffix in ("", ".txt"))
    return "".join(path.read_text("utf-8") for path in files if path.is_file())


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def _sample_of(text: str) -> list[str]:
    return text.splitlines()[:: 1 + len(text) // PEER_TRAINING_CHARACTERS]


def sentencepiece_for(name: str, text: str) -> Any:
    """A unigram model of this very text, which is kept in the current folder."""
    import sentencepiece

    if not (path := Path(f"{name}.model")).exists():
        with path.open("wb") as stream:
            sentencepiece.SentencePieceTrainer.train(
                sentence_iterator=iter(_sample_of(text)),
                model_writer=stream,
                vocab_size=PEER_PIECES,
                hard_vocab_limit=False,
                minloglevel=2,
            )
    return sentencepiece.SentencePieceProcessor(model_proto=path.read_bytes())


def gigatoken_for(name: str, text: str) -> Any:
    """Likewise with byte-level BPE. It is loaded afresh, since it remembers words as we do."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    import gigatoken
    import tokenizers

    if not (path := Path(f"{name}.json")).exists():
        bpe = tokenizers.ByteLevelBPETokenizer()
        bpe.train_from_iterator(_sample_of(text), vocab_size=PEER_PIECES, show_progress=False)
        bpe.save(str(path))
    return gigatoken.Tokenizer(path)


def compare(name: str, text: str, model: Path) -> None:
    """In turns, so that a busy moment of the machine falls on all alike."""
    lines, peer = text.splitlines(), sentencepiece_for(name, text)
    turns = []
    for _ in range(RUNS):
        segment_text = mc.load(model).segment_text
        works = {
            "ours": partial(segment_text, text),
            "again": partial(segment_text, text),
            "SentencePiece": partial(peer.encode, lines, num_threads=1),
            "Gigatoken": partial(gigatoken_for(name, text).encode, text),
            "our lines": partial(list, map(mc.load(model).segment_text, lines)),
            "its lines": partial(list, map(peer.encode, lines)),
        }
        turns.append({kind: timed(work) for kind, work in works.items()})
    size = len(text.encode()) / 1e6
    speeds = (size / median(t[kind] for t in turns) for kind in ("ours", "again", "our lines"))
    pairs = ("SentencePiece", "ours"), ("Gigatoken", "ours"), ("its lines", "our lines")
    row(name, size, *speeds, *(spread([t[a] / t[b] for t in turns]) for a, b in pairs))


def texts(inputs: Inputs) -> None:
    table(
        *("text", "MB", "MB a second", "again", "line by line"),
        *("times SentencePiece", "times Gigatoken", "line by line, times SentencePiece"),
    )
    for name, (text, model) in inputs.real_texts().items():
        compare(name, text, inputs.model(model))


def threads(inputs: Inputs) -> None:
    text = inputs.dictionary()
    peer = partial(sentencepiece_for("dictionary", text).encode, text.splitlines(), num_threads=1)
    commands = ("morfcat-segment", "-l", inputs.model("eng")), ("morfcat-count",)
    theirs, ours = [], []
    for _ in range(RUNS):
        theirs.append(timed(peer))
        ours.append(
            [[run(*c, "dictionary", "--jobs", n, runs=1) for n in (1, 2)] for c in commands]
        )
    table("command", "seconds", "times SentencePiece", "with --jobs 2", "speed-up", "MB", "MB, 2")
    for at, command in enumerate(commands):
        one, two = ([turn[at][jobs][0] for turn in ours] for jobs in (0, 1))
        ratios = [a / b for a, b in zip(theirs, one, strict=True)]
        memory = (memory for _, memory in ours[0][at])
        row(
            command[0], spread(one), spread(ratios), spread(two), median(one) / median(two), *memory
        )


def flags(inputs: Inputs) -> None:
    inputs.dictionary()
    segment = partial(run, "morfcat-segment", "-l", inputs.model("eng"), "dictionary", runs=1)
    turns = [[segment(*flag.split()) for flag in ("", *FLAGS)] for _ in range(3)]
    table("flag", "seconds", "times as long as plain text", "MB")
    for at, flag in enumerate(FLAGS, 1):
        ratio = median(turn[at][0] / turn[0][0] for turn in turns)
        row(flag, spread([turn[at][0] for turn in turns]), ratio, turns[0][at][1])


def memory(inputs: Inputs) -> None:
    """For segmenting, each copy has its letters shifted, so that its words are new."""
    data, letters = inputs.dictionary().encode(), string.ascii_lowercase.encode()
    commands = {("morfcat-segment", "-l", inputs.model("eng")): 1, ("morfcat-count",): 0}
    table("ten times the text", "seconds", "with --jobs 2", "speed-up", "MB", "MB, 2")
    for command, step in commands.items():
        with open("long", "wb") as stream:
            for by in (step * copy for copy in range(10)):
                stream.write(data.translate(bytes.maketrans(letters, letters[by:] + letters[:by])))
        (one, memory), (two, more) = (run(*command, "long", "--jobs", n, runs=1) for n in (1, 2))
        row(command[0], one, two, one / two, memory, more)
    os.remove("long")


def start(inputs: Inputs) -> None:
    Path("text").write_text("Unexpectedly", "utf-8")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as our commands have it
    commands = {
        "Python, importing numpy": ("python", "-c", "import numpy"),
        "morfcat-segment -l": ("morfcat-segment", "-l", inputs.model("eng"), "text"),
        "morfcat-segment --language en": ("morfcat-segment", "--language", "en", "text"),
    }
    # The first turn may build the ready-made model.
    turns = [[run(*c, runs=1) for c in commands.values()] for _ in range(1 + 2 * RUNS)][1:]
    table("one word", "seconds", "MB")
    for at, name in enumerate(commands):
        row(name, spread([turn[at][0] for turn in turns]), turns[0][at][1])


def unseen(inputs: Inputs) -> None:
    import morfessor

    counts, generator = read_counts(inputs.finnish), random.Random(0)
    known = list(counts)

    def new_words(count: int) -> list[str]:
        """The first half of one word and the second half of another."""
        pairs = zip(*(generator.choices(known, k=count) for _ in range(2)), strict=True)
        mixed = (a[: len(a) // 2] + b[len(b) // 2 :] for a, b in pairs)
        return [word for word in dict.fromkeys(mixed) if word not in counts and word.isalpha()]

    words = new_words(100_000)
    files = {"baseline": "fin-baseline", "default": "fin", "with -A": "fin-annotated"}
    ours = {name: mc.load(inputs.model(file)).segment for name, file in files.items()}
    theirs = morfessor.BaselineModel()
    theirs.load_segmentations([(1, word, ours["baseline"](word)) for word in known])
    segmenters = {"Morfessor's viterbi_segment": (theirs.viterbi_segment, words[:2000])}
    segmenters |= {f"Model.segment, {name}": (segment, words) for name, segment in ours.items()}
    turns = [
        [1e6 * timed(partial(all, map(f, some))) / len(some) for f, some in segmenters.values()]
        for _ in range(RUNS)
    ]
    table("an unseen word", "microseconds", "times as fast")
    for at, name in enumerate(segmenters):
        ratio = median(turn[0] / turn[at] for turn in turns)
        row(name, spread([turn[at] for turn in turns]), ratio if at else "")


def main() -> None:
    parts = {part.__name__: part for part in (texts, threads, flags, memory, start, unseen)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder that holds gold/ and xquad/")
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument(
        "--model",
        nargs="+",
        type=Path,
        default=[],
        metavar="FILE",
        help="models to use rather than train, named eng, zul, fin, ar, hi or ru before the suffix",
    )
    parser.add_argument("--work", type=Path, help="keep the trained models here for the next run")
    arguments = parser.parse_args()
    inputs = Inputs(arguments.shared.resolve(), [path.resolve() for path in arguments.model])
    compileall.compile_dir(Path(mc.__file__).parent, quiet=1)  # as installing does
    with tempfile.TemporaryDirectory() as scratch:
        os.makedirs(arguments.work or scratch, exist_ok=True)
        os.chdir(arguments.work or scratch)
        for name in arguments.parts:
            parts[name](inputs)


if __name__ == "__main__":
    main()
