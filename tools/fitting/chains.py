"""Fits the chain layer's prior: how far its steps may depart from the model underneath.

    python -m tools.fitting.chains ../shared/gold ../shared/lemmas MODELS

MODELS holds a default model of each set in SETS, as NAME.morfcat. The script writes the shipped
prior, and for the scores, one that saw none of each language family.
"""

from __future__ import annotations

import argparse
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import optimize

import morfessor_cat as mc
from morfessor_cat.core.native.strings import Array
from morfessor_cat.io.corpus.gold import read_analyses, read_lemmas
from morfessor_cat.models.chains.candidates import Candidate
from morfessor_cat.models.chains.contrastive import log_sums, named_matrix
from morfessor_cat.models.chains.layer import PRIOR_FILE
from morfessor_cat.models.chains.prior import cuts_made
from morfessor_cat.models.chains.scorer import ChainScorer, Features, Node, score
from morfessor_cat.models.chains.training import train_chains
from morfessor_cat.models.learned import Learned
from morfessor_cat.models.stemming.learning import learn_stems
from tools.gold_folder import family_of
from tools.lemma_folder import held_out_weights

HELD_OUT = Path(__file__).with_name("held_out_chains.npz")
LEMMAS = {"eng": "en", "fin": "fi", "tur": "tr"}
"""The everyday sets that are fitted on, and the names of their lemma lists."""
SETS = (
    *("eng", "deu", "fin", "tur", "hun", "uig", "mon", "qux", "nyy", "tab"),
    *(f"{language}-everyday" for language in LEMMAS),
)
MOST_WORDS = 700
PENALTIES = 3.0, 0.07
"""On the square of a correction, and of any other weight. A list counts as MOST_WORDS choices."""
GENERAL = re.compile(
    r"type \w+|stop length \d+|stop (free|bound)( (frequency|stem) -?\d+)?|preempted|regularity"
    r"|(prefix|suffix) (un)?listed (length|partners|stem) \d+|(prefix|suffix) uses \d+"
    r"|(prefix|suffix|compound) (ratio|parent frequency) -?\d+|changes \d .*|changed from a word"
    r"|(head|modifier) (frequency|length|stem) .*|both parts known"
)
"""The learned features that mean the same in every language. The prior corrects their weights."""


class Choice(NamedTuple):
    """Among the steps from one string."""

    features: list[Features]
    learned: list[float]
    is_right: list[bool]


def held_out_prior(family: str) -> dict[str, float]:
    with np.load(HELD_OUT) as saved:
        values = saved.get(family, saved["shipped"])
        return dict(zip(saved["names"].tolist(), values.tolist(), strict=True))


def choice_of(
    scorer: ChainScorer, node: Node, steps: list[Candidate], is_right: list[bool]
) -> Choice:
    own, priors = scorer.describe(node, steps), list(scorer.priors(node, steps))
    general = ({n: x for n, x in row.items() if GENERAL.fullmatch(n)} for row in own)
    learned = [score(row, scorer.layer.weights) for row in map(dict.__or__, own, priors)]
    return Choice(list(map(dict.__or__, general, priors)), learned, is_right)


class Gold(NamedTuple):
    """Where each morph of a string ends, and whether it is a stem."""

    ends: list[int]
    is_stem: list[bool]

    def allows(self, step: Candidate, node: Node) -> bool:
        cuts, made = self.ends[:-1], cuts_made(step, node.cutting.odds)
        if step.type == "stop" or not cuts:
            return step.type == "stop" and not cuts
        if step.type == "prefix":
            return step.cut == cuts[0] and not self.is_stem[0]
        if step.type == "compound":
            after = cuts.index(step.cut) + 1 if set(made) <= set(cuts) else 0
            return any(self.is_stem[:after]) and any(self.is_stem[after:])
        return cuts[-1] in made and not self.is_stem[-1]


def segmentation_choices(
    scorer: ChainScorer, gold: Mapping[str, list[list[str]]]
) -> Iterator[Choice]:
    """Down each word's chain. Its rarest morph is taken for a stem, as are rare words in it."""
    uses = Counter(morph for analyses in gold.values() for morph in analyses[0])

    def gold_of(morphs: list[str]) -> Gold:
        root = min(morphs, key=lambda morph: (uses[morph], -len(morph)))
        is_stem = [m == root or (uses[m] < 4 <= len(m) and m in scorer.counts) for m in morphs]
        return Gold(list(accumulate(map(len, morphs))), is_stem)

    words = [word for word in gold if word in scorer.counts]
    for word in words[:: len(words) // MOST_WORDS + 1]:
        node, golds = scorer.node(word), list(map(gold_of, gold[word]))
        while golds:
            steps = scorer.steps(node)
            right = [step for step in steps if any(own.allows(step, node) for own in golds)]
            if not right:
                break
            yield choice_of(scorer, node, steps, [step in right for step in steps])
            step = max(right, key=lambda step: (step.parent in scorer.counts, not step.changes))
            golds = [
                _of_parent(own, step) for own in golds if step.added and own.allows(step, node)
            ]
            span = (step.cut, len(node.text)) if step.is_leftward else (0, step.cut)
            node = scorer.inner(node, step.parent, *span) if golds else node


def _of_parent(gold: Gold, step: Candidate) -> Gold:
    if not step.is_leftward:
        return Gold([*gold.ends[:-2], len(step.parent)], gold.is_stem[:-1])
    first = gold.ends.index(step.cut) + 1
    return Gold([end - step.cut for end in gold.ends[first:]], gold.is_stem[first:])


def lemma_choices(scorer: ChainScorer, lemmas: Mapping[str, str]) -> Iterator[Choice]:
    """Segmentations cannot tell hop from hope in `hoping`, but lemmas can.

    Only the steps to a listed word that cut near the lemma's step are its rivals, and stopping.
    """
    words = [word for word, lemma in lemmas.items() if word != lemma and word in scorer.counts]
    for word in words[:: len(words) // (2 * MOST_WORDS) + 1]:
        stop, *steps = scorer.steps(node := scorer.node(word))
        steps = [step for step in steps if not step.is_leftward and step.parent in scorer.counts]
        cut = max((step.cut for step in steps if step.parent == lemmas[word]), default=-2)
        near = [stop, *(step for step in steps if abs(step.cut - cut) <= 1)]
        if near[1:]:
            yield choice_of(scorer, node, near, [step.parent == lemmas[word] for step in near])


def scorer_without_prior(base: Learned, family: str) -> ChainScorer:
    layer = train_chains("analyses", base.words, base.starts, base.segmenter(), prior={})
    stemmer = replace(base, stems=learn_stems(base.words, held_out_weights(family))).stemmer()
    return ChainScorer(layer, base.words, base.segmenter(), stemmer.stemWord)


class Problem:
    """The expected number of right steps, in several lists of choices that weigh the same.

    Likelihood would be ruled by the words that a gold set cuts far deeper than any model.
    """

    def __init__(self, lists: list[list[Choice]]) -> None:
        choices = [choice for own in lists for choice in own]
        self.features, self.names = named_matrix(row for c in choices for row in c.features)
        self._learned = np.concatenate([choice.learned for choice in choices])
        self._is_right = np.concatenate([choice.is_right for choice in choices])
        self._owners = np.repeat(np.arange(len(choices)), [len(c.learned) for c in choices])
        self._sizes = np.array(list(map(len, lists)))

    def fit(self, uses_list: Iterable[bool]) -> Array:
        counts = np.repeat(np.array(list(uses_list)) * MOST_WORDS / self._sizes, self._sizes)
        right, owners = self._is_right, self._owners

        penalties = np.where([bool(GENERAL.fullmatch(name)) for name in self.names], *PENALTIES)
        scales = 1 / np.sqrt(penalties + 1)

        def loss(scaled: Array) -> tuple[float, Array]:
            weights = scaled * scales
            shares = log_sums(self.features @ weights + self._learned, owners)[1]
            of_right = np.bincount(owners, shares * right)
            slopes = counts[owners] * shares * (of_right[owners] - right)
            gradient = self.features.T @ slopes + 2 * penalties * weights
            return penalties @ weights**2 - counts @ of_right, gradient * scales

        start, options = np.zeros(len(self.names)), {"maxiter": 100}
        return (
            optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x * scales
        )


def choices_of_set(name: str, scorer: ChainScorer, gold: Path, lemmas: Path) -> list[list[Choice]]:
    lists = [list(segmentation_choices(scorer, read_analyses(gold / name / "gold.tsv")))]
    if name.endswith("-everyday"):
        lists.append(list(lemma_choices(scorer, read_lemmas(lemmas / f"{LEMMAS[name[:3]]}.tsv"))))
    return lists


def write_priors(lists: list[tuple[str, list[Choice]]]) -> None:
    """Each list comes with its language family."""
    families, problem = [family for family, _ in lists], Problem([own for _, own in lists])
    priors = {
        left_out: problem.fit(family != left_out for family in families).round(2)
        for left_out in ("shipped", *dict.fromkeys(families))
    }
    np.savez_compressed(PRIOR_FILE, names=problem.names, values=priors["shipped"])
    np.savez_compressed(HELD_OUT, names=problem.names, **priors)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for folder in ("gold", "lemmas", "models"):
        parser.add_argument(folder, type=Path)
    arguments, lists = parser.parse_args(), []
    for name in SETS:
        base = mc.load(arguments.models / f"{name}.morfcat")._learned
        scorer = scorer_without_prior(base, family_of(name))
        own = choices_of_set(name, scorer, arguments.gold, arguments.lemmas)
        lists += [(family_of(name), choices) for choices in own]
    write_priors(lists)


if __name__ == "__main__":
    main()
