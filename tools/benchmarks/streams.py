"""Times streams beside SentencePiece on real texts, and prints the tables of docs/streams.md.

It needs the `bench` extra, and Debian's bible-kjv, fortunes, python3.11-doc and dict-gcide. Run
nothing else meanwhile.
"""

from __future__ import annotations

import argparse
import compileall
import gzip
import io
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

import morfessor_cat as mc
from tools.benchmarks.timing import row, run, spread, table
from tools.gold_folder import read_counts

RUNS = 5
PEER_TRAINING_CHARACTERS = 1_000_000
MADE_UP_BYTES = 80_000_000
LONG_TEXT_BYTES = 2_000_000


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

    def made_up_text(self) -> str:
        counts = read_counts(self.finnish)
        drawn = random.Random(0).choices(list(counts), list(counts.values()), k=MADE_UP_BYTES // 7)
        return "".join(" ".join(drawn[at : at + 15]) + "\n" for at in range(0, len(drawn), 15))


def _joined(folder: str, pattern: str) -> str:
    files = (path for path in sorted(Path(folder).glob(pattern)) if path.suffix in ("", ".txt"))
    return "".join(path.read_text("utf-8") for path in files if path.is_file())


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def peer_for(lines: list[str], characters: int) -> Callable[[], object]:
    """SentencePiece, trained on these very lines and ready to encode them."""
    import sentencepiece

    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines[:: 1 + characters // PEER_TRAINING_CHARACTERS]),
        model_writer=(saved := io.BytesIO()),
        vocab_size=8000,
        hard_vocab_limit=False,
        minloglevel=2,
    )
    encoder = sentencepiece.SentencePieceProcessor(model_proto=saved.getvalue())
    return partial(encoder.encode, lines, num_threads=1)


def compare(name: str, text: str, model: Path, runs: int = RUNS) -> None:
    """In turns, so that a busy moment of the machine falls on all alike."""
    size = Path("text").write_bytes(text.encode())
    peer = peer_for(text.splitlines(), len(text))
    theirs, in_memory, process = [], [], []
    for _ in range(runs):
        theirs.append(timed(peer))
        in_memory.append(timed(partial(mc.load(model).segment_text, text)))
        if size > LONG_TEXT_BYTES:
            process.append(run("morfcat-segment", "-l", model, "text", "--jobs", 1, runs=1)[0])
    ratios = ([a / b for a, b in zip(theirs, ours, strict=False)] for ours in (in_memory, process))
    speeds = (size / 1e6 / median(times) for times in (theirs, in_memory))
    row(name, size / 1e6, *speeds, *(spread(ratio) if ratio else "" for ratio in ratios))


def texts(inputs: Inputs) -> None:
    speeds = "SentencePiece, MB a second", "ours, MB a second"
    table("text", "MB", *speeds, "times as fast, in memory", "as a whole process")
    for name, (text, model) in inputs.real_texts().items():
        compare(name, text, inputs.model(model))
    compare("made up of the model's own words", inputs.made_up_text(), inputs.model("fin"), runs=3)


def threads(inputs: Inputs) -> None:
    dictionary = gzip.decompress(Path("/usr/share/dictd/gcide.dict.dz").read_bytes())
    english = [text for text, model in inputs.real_texts().values() if model == "eng"]
    data = "".join([dictionary.decode("latin-1"), *english]).encode()
    Path("long").write_bytes(data)
    segment = "morfcat-segment", "-l", inputs.model("eng")
    table(f"{len(data) / 1e6:.0f} MB of English", "seconds, --jobs 1", "--jobs 2", "speed-up", "MB")
    for command in (
        segment,
        *((*segment, flag) for flag in ("--format=tsv", "--tags", "--stems", "--fields=2-")),
        ("morfcat-count", "--input-format=text"),
    ):
        turns = [[run(*command, "long", "--jobs", n, runs=1) for n in (1, 2)] for _ in range(3)]
        one, two = ([turn[at][0] for turn in turns] for at in (0, 1))
        name = command[0] if len(command) < 4 else f"with {command[3]}"
        row(name, spread(one), spread(two), median(one) / median(two), turns[0][1][1])
    # Each copy has its letters shifted along the alphabet, so that its words are new.
    letters = string.ascii_lowercase.encode()
    with open("long", "ab") as stream:
        for by in range(1, 10):
            stream.write(data.translate(bytes.maketrans(letters, letters[by:] + letters[:by])))
    seconds, memory = run(*segment, "long", "--jobs", 2, runs=1)
    row("ten times as much, enciphered", "", seconds, "", memory)
    os.remove("long")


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

    def segment_file(name: str, text: str, model: str, runs: int) -> None:
        Path("text").write_text(text, "utf-8")
        turns = [
            run("morfcat-segment", "-l", inputs.model(model), "text", runs=1) for _ in range(runs)
        ]
        row(name, spread([seconds for seconds, _ in turns]), turns[0][1])

    table("morfcat-segment", "seconds", "MB")
    for name in ("default", "with -A"):
        segment_file(f"one word, {name}", words[0], files[name], RUNS)
    for stream in map(new_words, (1_000_000, 4_000_000)):
        segment_file(f"{len(stream):,} distinct new words", "\n".join(stream), "fin", 1)


def main() -> None:
    parts = {part.__name__: part for part in (texts, threads, unseen)}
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
