"""Prints the tables of docs/chains.md.

MODELS holds the default model of each gold set as NAME.morfcat, trained without its family.
Unless a row says otherwise, the stem keys, the prior and the families' network leave it out too.
"""

from __future__ import annotations

import argparse
import gzip
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import numpy as np
import snowballstemmer

import morfessor_cat as mc
from morfessor_cat.evaluation.boundaries import bpr
from morfessor_cat.evaluation.emma import emma
from morfessor_cat.evaluation.families import family_scores, root_accuracy
from morfessor_cat.evaluation.predictions import Predictor
from morfessor_cat.io.corpus.gold import read_analyses, read_families
from morfessor_cat.models.chains.families import learn_families
from morfessor_cat.models.chains.layer import Fitted, shipped_weights
from morfessor_cat.models.chains.scorer import ChainScorer
from morfessor_cat.models.chains.training import GUIDANCE, train_chains
from morfessor_cat.models.chains.vectors import TextSample, Vectors
from morfessor_cat.models.learned import Learned
from morfessor_cat.models.stemming.learning import learn_stems
from morfessor_cat.progress import SILENT
from morfessor_cat.settings import CHAIN_PRESETS
from tools.benchmarks.timing import row, spread, table
from tools.fitting.chains import held_out_prior
from tools.fitting.families import held_out_network
from tools.gold_folder import family_of
from tools.lemma_folder import held_out_weights
from tools.word_pairs import read_pairs

ENGLISH, EVERYDAY = "eng", "eng-freq"
PAIRS = Path(__file__).with_name("spelling_pairs.txt")
RUNS = 5
GOLD_FILES = {
    "families": "families.txt",
    "roots": "roots.tsv",
    "EMMA": "labels.tsv",
    "BPR": "gold.tsv",
}


class System(NamedTuple):
    """What it answers for a word, if anything, by the metric that scores the answer."""

    families: Callable[[str], str] | None = None
    roots: Callable[[str], str] | None = None
    EMMA: Callable[[str], Sequence[str]] | None = None
    BPR: Callable[[str], Sequence[str]] | None = None


def alone(base: Learned) -> System:
    predictor = Predictor(base)
    return System(predictor.root, predictor.root, predictor.morphs, predictor.morphs)


def layered(learned: Learned) -> System:
    model = mc.Model(learned)
    return System(
        model.family,
        lambda word: model.analyze(word).root,
        lambda word: model.analyze(word).morphemes,
        lambda word: model.analyze(word).segments,
    )


def held_out(name: str) -> Fitted:
    family = family_of(name)
    return Fitted(held_out_prior(family), held_out_network(family), held_out_weights(family))


def with_layer(
    base: Learned, fitted: Fitted, preset: str = CHAIN_PRESETS[0], vectors: Vectors | None = None
) -> Learned:
    words, segmenter, seed = base.words, base.segmenter(), base.settings.seed
    layer = train_chains(preset, words, base.starts, segmenter, vectors, seed, prior=fitted.prior)
    base = replace(base, stems=learn_stems(words, fitted.stems))
    scorer = ChainScorer(layer, words, segmenter, base.stemmer().stemWord)
    families = learn_families(words, base.stem_table, scorer, fitted)
    return replace(base, chains=replace(layer, families=families))


def score(system: System, metric: str, folder: Path) -> float | None:
    answer, path = getattr(system, metric), folder / GOLD_FILES[metric]
    if not answer or not path.exists():
        return None
    if metric == "families":
        families, groups = read_families(path), defaultdict(list)
        for word in (word for family in families for word in family):
            groups[answer(word)].append(word)
        return 100 * family_scores(families, groups.values()).f
    gold = read_analyses(path, surface=metric == "BPR", roots=metric == "roots")
    if metric == "roots":
        return 100 * root_accuracy(gold, {word: [[answer(word)]] for word in gold}).f
    measure = bpr if metric == "BPR" else emma
    return 100 * measure(gold, {word: [list(answer(word))] for word in gold}).f


def figure_row(name: str, figures: Iterable[float | None], form: str = ".1f") -> None:
    row(name, *("" if figure is None else format(figure, form) for figure in figures))


class Tables:
    def __init__(self, gold: Path, models: Path, text: Path | None) -> None:
        self._gold, self._text = gold, text
        saved = (path.stem for path in sorted(models.glob("*.morfcat")))
        self.languages = [name for name in saved if (gold / name / "gold.tsv").exists()]
        self._base = cache(lambda name: mc.load(models / f"{name}.morfcat")._learned)
        self._default = cache(lambda name: with_layer(self._base(name), held_out(name)))
        self._layered = cache(lambda name: layered(self._default(name)))
        self._vectors = cache(self._vectors_of_text)

    def _vectors_of_text(self) -> Vectors | None:
        if not self._text:
            return None
        data, sample, base = self._text.read_bytes(), TextSample(), self._base(ENGLISH)
        sample.add(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
        return sample.vectors(base.words, base.letters, SILENT)

    def _having(self, metric: str) -> list[str]:
        labelled = (n for n in self.languages if (self._gold / n / "labels.tsv").exists())
        return [name for name in labelled if (self._gold / name / GOLD_FILES[metric]).exists()]

    def main(self) -> None:
        columns = {metric: self._having(metric) for metric in ("families", "roots", "EMMA")}
        columns = {metric: names for metric, names in columns.items() if names}
        table(
            "",
            *(
                f"{metric} {name}"
                for metric, names in columns.items()
                for name in names + ["mean"] * (len(names) > 1)
            ),
        )

        def show(title: str, system: Callable[[str], System]) -> None:
            figures: list[float | None] = []
            for metric, names in columns.items():
                own = [score(system(name), metric, self._gold / name) for name in names]
                figures += own + [None if None in own else mean(own)] * (len(names) > 1)
            figure_row(title, figures)

        show("every word alone", lambda _: System(str, str, lambda word: [word]))
        for title, name in (("Snowball", "english"), ("Porter", "porter")):
            show(title, lambda _, name=name: System(snowballstemmer.stemmer(name).stemWord))
        show("the model alone", lambda name: alone(self._base(name)))
        show("stem keys alone", lambda name: System(self._default(name).stemmer().stemWord))
        show("`--chains`", self._layered)
        show("as shipped", cache(lambda n: layered(with_layer(self._base(n), shipped_weights()))))

    def boundaries(self) -> None:
        names = [name for name in self.languages if "-" not in name]
        table("BPR", *names, "mean")
        before = [score(alone(self._base(n)), "BPR", self._gold / n) or 0 for n in names]
        figure_row("the model alone", [*before, mean(before)])
        after = [score(self._layered(n), "BPR", self._gold / n) or 0 for n in names]
        gains = [new - old for new, old in zip(after, before, strict=True)]
        figure_row("change with `--chains`", [*gains, mean(gains)], "+.1f")

    def presets(self) -> None:
        table("preset", *(f"{metric} ({', '.join(self._having(metric))})" for metric in GOLD_FILES))
        for preset in CHAIN_PRESETS:
            system = cache(
                lambda name, p=preset: layered(with_layer(self._base(name), held_out(name), p))
            )
            figures = (
                [score(system(name), metric, self._gold / name) for name in self._having(metric)]
                for metric in GOLD_FILES
            )
            figure_row(f"`{preset}`", (mean(own) if own else None for own in figures))

    def ablation(self) -> None:
        def show(title: str, learned: Learned) -> None:
            system = layered(learned)
            figures = [score(system, metric, self._gold / ENGLISH) for metric in GOLD_FILES]
            figure_row(title, [*figures, score(system, "BPR", self._gold / EVERYDAY)])

        table("English", *GOLD_FILES, "BPR, common words")
        base, whole, fitted = self._base(ENGLISH), self._default(ENGLISH), held_out(ENGLISH)
        show("`--chains`", whole)
        learned = {n: x - fitted.prior.get(n, 0) for n, x in whole.chains.weights.items()}
        prior = {n: x for n, x in fitted.prior.items() if n in GUIDANCE}
        for title, weights in (("without learned weights", prior), ("without the prior", learned)):
            show(title, replace(whole, chains=replace(whole.chains, weights=weights)))
        if vectors := self._vectors():
            shuffled = replace(vectors, rows=np.random.default_rng(0).permutation(vectors.rows))
            for title, given in (("with vectors", vectors), ("with random vectors", shuffled)):
                show(title, with_layer(base, fitted, vectors=given))

    def pairs(self) -> None:
        """The percentages of model-labelled pairs that the keys get wrong."""
        table("", "kin parted: stems", "families", "look-alikes joined: stems", "families")
        for name, pairs in read_pairs(PAIRS).items():
            if name in self.languages:
                keys = self._default(name).stemmer().stemWord, self._default(name).family_finder()
                errors = (
                    100 * mean((key(a) == key(b)) != kin for a, b, kin in pairs if kin == wanted)
                    for wanted in (True, False)
                    for key in keys
                )
                figure_row(name, errors, ".0f")

    def speed(self) -> None:
        """Words a second, for words that the model has not been asked before."""
        table("`family`", "words a second")
        listed = self._base(ENGLISH).words.spellings
        with gzip.open(
            self._gold / ENGLISH / "words-878k.txt.gz", "rt", encoding="latin-1"
        ) as file:
            unlisted = sorted({line.split()[-1] for line in file} - set(listed))[::16]
        for title, words in (("listed words", listed), ("unlisted words", unlisted)):
            rates = []
            for _ in range(RUNS):
                model = mc.Model(self._default(ENGLISH))
                model.family("")
                start = time.perf_counter()
                for word in words:
                    model.family(word)
                rates.append(len(words) / (time.perf_counter() - start))
            row(title, spread(rates))


def main() -> None:
    names = ("main", "boundaries", "presets", "ablation", "pairs", "speed")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    parser.add_argument("models", type=Path)
    parser.add_argument(
        "--text", type=Path, help="English running text, for the ablation's vectors"
    )
    parser.add_argument("--tables", nargs="+", choices=names, default=names[:1])
    parser.add_argument("--languages", nargs="+", help="only these")
    arguments = parser.parse_args()
    tables = Tables(arguments.gold, arguments.models, arguments.text)
    tables.languages = [n for n in tables.languages if n in (arguments.languages or [n])]
    if not tables.languages:
        parser.error(f"{arguments.models} has no LANG.morfcat with gold in {arguments.gold}")
    if "ablation" in arguments.tables and ENGLISH not in tables.languages:
        parser.error(f"the ablation needs {ENGLISH}.morfcat and its gold")
    for name in arguments.tables:
        getattr(tables, name)()


if __name__ == "__main__":
    main()
