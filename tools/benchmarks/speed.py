"""Times us beside the peers, and prints the tables of docs/speed.md. Needs the `bench` extra.

Commands run as whole processes. Run nothing else meanwhile.
"""

from __future__ import annotations

import argparse
import compileall
import os
import random
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median

import morfessor_cat as mc
from morfessor_cat.corpus.counting import count_lines
from tools.benchmarks.peers import PEERS
from tools.benchmarks.timing import RUNS, row, run, seconds, table
from tools.gold_folder import read_counts
from tools.models import MODELS, flags_of

TEXT_BYTES = 80_000_000
LATIN_SCRIPT = "fi de tr hu cs pl nl sv nb es fr it pt ca en da ro lt lv sk sl sh"


def training(words: Path, peer_runs: int, flatcat: bool) -> None:
    flags = "-d", "ones", "--traindata-list", words, "-s", "peer.bin", "-S", "peer.txt"
    peer = run("morfessor-train", *flags, runs=peer_runs)
    table("training", "seconds", "MB", "times faster than Morfessor")
    row("Morfessor 2.0.6", *peer, "")
    if flatcat:
        theirs = run("flatcat-train", "peer.txt", "-p", 50, "-s", "f.tar.gz", runs=1)
        row("FlatCat, after that", *theirs, "")
    types = list(read_counts(words))
    for name in ("SentencePiece BPE", "SentencePiece unigram"):
        row(name, spent := seconds(partial(PEERS[name], types)), "", peer[0] / spent)
    for name in MODELS:
        runs = 1 if "adaptor" in name else RUNS
        ours = run("morfcat-train", words, *flags_of(name), "-s", name, runs=runs)
        row(name, *ours, peer[0] / ours[0])
    adding = partial(run, "morfcat-train", "-l", "default")
    row("adding the chain layer", *adding("--chains", "-s", "m"), "")
    annotations = words.with_name("annotated-train.tsv")
    row("adding 1,000 annotations", *adding("-A", annotations, "-s", "with -A"), "")


def segmenting(words: Path) -> None:
    import morfessor
    import sentencepiece

    counts = read_counts(words)
    generator, known = random.Random(0), list(counts)
    drawn = generator.choices(known, list(counts.values()), k=TEXT_BYTES // 6)
    text = "".join(" ".join(drawn[at : at + 15]) + "\n" for at in range(0, len(drawn), 15)).encode()
    Path("text").write_bytes(text := text[: text.rfind(b"\n", 0, TEXT_BYTES) + 1])
    lines, size = text.decode().splitlines(), len(text) / 1e6
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines[:20_000]),
        model_prefix="pieces",
        vocab_size=8000,
        minloglevel=2,
    )
    encoder = sentencepiece.SentencePieceProcessor(model_file="pieces.model")
    peer = seconds(lambda: encoder.encode(lines, num_threads=1))
    table(f"{size:.0f} MB of text", "seconds", "MB a second", "times SentencePiece")
    row("SentencePiece unigram, to ids, one thread", peer, size / peer, "")
    ours = run("morfcat-segment", "-l", "default", "text", "--jobs", 1, runs=5)[0]
    row("morfcat-segment --jobs 1", ours, size / ours, peer / ours)
    Path("long").write_bytes(text * 5)
    table(f"{5 * size:.0f} MB of text", "seconds, --jobs 1", "seconds, --jobs 2")
    for name, *flags in (("morfcat-segment", "-l", "default"), ("morfcat-count",)):
        row(name, *(run(name, *flags, "long", "--jobs", jobs)[0] for jobs in (1, 2)))

    def new_words(count: int) -> list[str]:
        """The first half of one word and the second half of another."""
        pairs = zip(
            generator.choices(known, k=count), generator.choices(known, k=count), strict=True
        )
        mixed = (a[: len(a) // 2] + b[len(b) // 2 :] for a, b in pairs)
        return [word for word in dict.fromkeys(mixed) if word not in counts and word.isalpha()]

    unseen, theirs = new_words(100_000), morfessor.MorfessorIO().read_binary_model_file("peer.bin")

    segmenters = {"Morfessor's viterbi_segment": (theirs.viterbi_segment, unseen[:2000])}
    for kind in ("baseline", "default", "with -A"):
        segmenters[f"{kind}, Model.segment"] = mc.load(kind).segment, unseen
    # In turns, so that a busy moment of the machine falls on all alike.
    rounds = [
        [seconds(lambda f=f, w=w: all(map(f, w)), runs=1) / len(w) for f, w in segmenters.values()]
        for _ in range(15)
    ]
    table("an unseen word", "microseconds", "times faster")
    for at, name in enumerate(segmenters):
        ratio = median(times[0] / times[at] for times in rounds)
        row(name, 1e6 * median(times[at] for times in rounds), ratio if at else "")

    table("morfcat-segment", "seconds", "MB")
    Path("one").write_text(unseen[0])
    for kind in ("default", "with -A"):
        row(f"one word, {kind}", *run("morfcat-segment", "-l", kind, "one", runs=5))
    for count in (1_000_000, 4_000_000):
        Path("new").write_text("\n".join(stream := new_words(count)), "utf-8")
        row(
            f"{len(stream):,} distinct new words",
            *run("morfcat-segment", "-l", "default", "new", runs=1),
        )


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
    parts = ("training", "segmenting", "growth", "scale")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with fin/words.txt and eng/words-878k.txt.gz")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--peer-runs", type=int, default=1, help="of morfessor-train")
    parser.add_argument("--flatcat", action="store_true", help="time FlatCat too: ten minutes more")
    parser.add_argument(
        "--work", type=Path, help="keep the files here: segmenting needs training's"
    )
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    compileall.compile_dir(Path(mc.__file__).parent, quiet=1)  # as installing does
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(arguments.work or scratch)
        if "training" in arguments.parts:
            training(folder / "fin/words.txt", arguments.peer_runs, arguments.flatcat)
        if "segmenting" in arguments.parts:
            segmenting(folder / "fin/words.txt")
        if "growth" in arguments.parts:
            growth(folder / "eng/words-878k.txt.gz")
        if "scale" in arguments.parts:
            scale()


if __name__ == "__main__":
    main()
