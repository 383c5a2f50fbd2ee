"""Draws the README's plot from the tables of docs/accuracy.md and docs/speed.md."""

from __future__ import annotations

from pathlib import Path

from matplotlib import pyplot

from tools.benchmarks.peers import PEERS

DOCS = Path(__file__).parents[2] / "docs"
LABELLED_BELOW = {"baseline", "cat-ml", "SentencePiece BPE", "adaptor --no-refine"}


def column(page: str, title: str, name: str) -> dict[str, float]:
    """Each row's first figure in that column, of the table whose first cell is the title."""
    blocks = (DOCS / page).read_text("utf-8").split("\n\n")
    table = next(block for block in blocks if block.startswith(f"| {title} |"))
    header, _, *rows = (
        [c.strip(" *`") for c in line.split("|")[1:]] for line in table.splitlines()
    )
    return {row[0]: float(row[header.index(name)].split()[0]) for row in rows}


def main() -> None:
    scores = column("accuracy.md", "six sets", "morph F / words / crumbs / BPR")
    seconds = column("speed.md", "training", "seconds")
    figure, axes = pyplot.subplots(figsize=(7.5, 3.4), layout="constrained")
    for name, score in scores.items():
        colour, marker = ("#777777", "s") if name in PEERS else ("#0b5cad", "o")
        axes.plot(seconds[name], score, marker, color=colour)
        axes.annotate(
            name,
            (seconds[name], score),
            xytext=(6, -9 if name in LABELLED_BELOW else 2),
            textcoords="offset points",
            color=colour,
            fontsize=9,
            fontweight="bold" if name == "default" else "normal",
        )
    axes.set(xscale="log", xlabel="seconds to train on 50,000 Finnish words")
    axes.set(ylabel="morph F, mean of six languages", xmargin=0.14, ymargin=0.1)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(DOCS / "accuracy-and-time.png", dpi=110)


if __name__ == "__main__":
    main()
