"""Times us beside the peers, and prints the tables of docs/speed.md. Needs the `bench` extra.

Commands run as whole processes. Run nothing else meanwhile.
"""

from __future__ import annotations

import argparse
import compileall
import os
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median

import morfessor_cat as mc
from morfessor_cat.io.corpus.counting import count_lines
from tools.benchmarks.peers import PEERS
from tools.benchmarks.timing import RUNS, row, run, seconds, spread, table
from tools.gold_folder import read_counts
from tools.models import MODELS, flags_of

LATIN_SCRIPT = "fi de tr hu cs pl nl sv nb es fr it pt ca en da ro lt lv sk sl sh"


def training(words: Path, peer_runs: int, flatcat: bool) -> None:
    def timed(name: str, *command: object, runs: int = RUNS, peer: float = 0) -> float:
        times, peaks = zip(*(run(*command, runs=1) for _ in range(runs)), strict=True)
        shown = spread(times) if runs > 1 else times[0]
        row(name, shown, median(peaks), peer / median(times) if peer else "")
        return median(times)

    table("training", "seconds", "MB", "times faster than Morfessor")
    flags = "-d", "ones", "--traindata-list", words, "-s", "peer.bin", "-S", "peer.txt"
    peer = timed("Morfessor 2.0.6", "morfessor-train", *flags, runs=peer_runs)
    if flatcat:
        flags = "peer.txt", "-p", 50, "-s", "f.tar.gz"
        timed("FlatCat, after that", "flatcat-train", *flags, runs=1)
    types = list(read_counts(words))
    for name in ("SentencePiece BPE", "SentencePiece unigram"):
        row(name, spent := seconds(partial(PEERS[name], types), runs=1), "", peer / spent)
    for name in MODELS:
        command = "morfcat-train", words, *flags_of(name), "-s", name
        timed(name, *command, runs=1 if "adaptor" in name else RUNS, peer=peer)
    adding = "morfcat-train", "-l", "default", "-s", "m"
    timed("adding the chain layer", *adding, "--chains", runs=1)
    annotations = words.with_name("annotated-train.tsv")
    timed("adding 1,000 annotations", *adding, "-A", annotations, runs=1)


def growth(long_list: Path) -> None:
    table("the 878,000 English words", "seconds", "MB")
    for name in ("cat-map --no-refine", "default"):
        flags = *flags_of(name), "-e", "latin-1", "-s", "m"
        row(name, *run("morfcat-train", long_list, *flags, runs=1))


def scale() -> None:
    import wordfreq

    joined: Counter[str] = Counter()
    for language in LATIN_SCRIPT.split():
        shares = wordfreq.get_frequency_dict(language)
        joined.update(
            {word: 1 + int(share * 1e9) for word, share in shares.items() if word.isalpha()}
        )
    lines = list(count_lines(joined))
    table("a long list", "types", "seconds", "MB")
    for size, names in ((500_000, MODELS), (3_000_000, ["default"])):
        Path("list").write_text("".join(lines[:size]), "utf-8")
        for name in names:
            flags = *flags_of(name), "-s", f"{name}.scale"
            row(name, len(lines[:size]), *run("morfcat-train", "list", *flags, runs=1))
        if len(names) > 1:
            flags = "-l", "default.scale", "--chains", "-s", "m"
            row("adding the chain layer", size, *run("morfcat-train", *flags, runs=1))


def main() -> None:
    parts = ("training", "growth", "scale")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with fin/words.txt and eng/words-878k.txt.gz")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--peer-runs", type=int, default=1, help="of morfessor-train")
    parser.add_argument("--flatcat", action="store_true", help="time FlatCat too: ten minutes more")
    parser.add_argument("--work", type=Path, help="keep the models here")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    compileall.compile_dir(Path(mc.__file__).parent, quiet=1)  # as installing does
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(arguments.work or scratch)
        if "training" in arguments.parts:
            training(folder / "fin/words.txt", arguments.peer_runs, arguments.flatcat)
        if "growth" in arguments.parts:
            growth(folder / "eng/words-878k.txt.gz")
        if "scale" in arguments.parts:
            scale()


if __name__ == "__main__":
    main()
