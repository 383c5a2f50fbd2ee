"""Fits the network that scores links between stem keys.

    python -m tools.fitting.families ../shared/gold

It learns from English families and from the model-labelled pairs of family_pairs.txt. It writes
the shipped weights, and for the scores, weights that saw none of each language family. Run it
after a change to the stemmer's features.
"""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np

from morfessor_cat.core.native.strings import Array
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.io.corpus.gold import read_families
from morfessor_cat.models.chains.families import family_links
from morfessor_cat.models.chains.layer import FAMILIES_FILE, shipped_weights
from morfessor_cat.models.stemming.learning import group_words, keys_of
from morfessor_cat.models.stemming.links import Links, Weights, gather_evidence, links_of
from morfessor_cat.models.training.plan import Plan, words_of
from morfessor_cat.settings import settings_for
from tools.fitting.networks import LinkExamples, fit_links
from tools.gold_folder import family_of, read_counts
from tools.lemma_folder import held_out_weights
from tools.word_pairs import read_pairs

PAIRS = Path(__file__).with_name("family_pairs.txt")
HELD_OUT = Path(__file__).with_name("held_out_families.npz")
HIDDEN_UNITS = 24
PENALTY = 2500
"""Over the square root of the number of examples, so that few give a smoother network."""
FOR_A_FALSE_LINK = 3.0
"""What it costs, beside a missed one: it spoils two families."""
FOR_AN_ENGLISH_LINK = 1.5
ENGLISH_LISTS = (("eng", 50_000), ("eng-everyday", 30_000), ("eng-everyday", 8_000), ("eng", 2_500))
"""Sets, and how many of their commonest words. On one list the network would learn it by heart."""
LEFT_ALONE = ("ly", "less")
"""The gold parts half or more of these words from their bases, which no user would want copied."""


def held_out_network(family: str) -> Weights:
    with np.load(HELD_OUT) as saved:
        own = {n.partition(".")[2]: saved[n] for n in saved if n.partition(".")[0] == family}
    return own or shipped_weights().families


def links_between_keys(words: WordList, stem_weights: Weights | None) -> tuple[Links, Array]:
    evidence = gather_evidence(words)
    links = links_of(evidence)
    keys = keys_of(words, group_words(len(words), links, links.probabilities(stem_weights)))
    return family_links(words, evidence[0].words.letters, links, keys, stem_weights), keys


def english_examples(words: WordList, families: list[list[str]]) -> LinkExamples:
    numbers = {w: n for n, own in enumerate(families) for w in own if not w.endswith(LEFT_ALONE)}
    labels = np.array([numbers.get(word, -1) for word in words.spellings])
    links, _ = links_between_keys(words, None)
    own, other = labels[links.words], labels[links.relatives]
    rows = np.flatnonzero((own >= 0) & (other >= 0))
    return LinkExamples(
        links.features.T[rows], (own == other)[rows], np.full(len(rows), FOR_AN_ENGLISH_LINK)
    )


def pair_examples(words: WordList, pairs: list[tuple[str, str, bool]], family: str) -> LinkExamples:
    """A pair labels the link between its words' keys, if they have one."""
    links, keys = links_between_keys(words, held_out_weights(family))
    key_of = dict(zip(words.spellings, keys.tolist(), strict=True))
    ends = zip(keys[links.words].tolist(), keys[links.relatives].tolist(), strict=True)
    row_of = {frozenset(pair): row for row, pair in enumerate(ends)}
    labels = {row_of.get(frozenset(map(key_of.get, pair))): is_kin for *pair, is_kin in pairs}
    labels.pop(None, None)
    features = links.features.T[list(labels)]
    return LinkExamples(features, np.array(list(labels.values())), np.ones(len(labels)))


def fit(examples: list[LinkExamples]) -> Weights:
    weighted = [
        own._replace(weights=own.weights * np.where(own.is_true, 1, FOR_A_FALSE_LINK))
        for own in examples
    ]
    weights = np.concatenate([own.weights for own in weighted])
    penalty = PENALTY / len(weights) ** 0.5 / weights.sum()
    return fit_links(weighted, HIDDEN_UNITS, penalty, least_spread=0.1)


def gather_examples(gold: Path) -> dict[str, list[LinkExamples]]:
    """By language family."""

    def listed(name: str) -> WordList:
        counts = read_counts(gold / name / "words.txt")
        return words_of(Plan("cat-map", settings_for("cat-map", {}), counts))

    families = read_families(gold / "eng" / "families.txt")
    english = [english_examples(listed(name).head(size), families) for name, size in ENGLISH_LISTS]
    by_family = {family_of("eng"): english}
    for name, pairs in read_pairs(PAIRS).items():
        examples = pair_examples(listed(name), pairs, family_of(name))
        by_family.setdefault(family_of(name), []).append(examples)
    return by_family


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    by_family = gather_examples(parser.parse_args().gold)

    def without(left_out: str) -> Weights:
        return fit([e for family, own in by_family.items() if family != left_out for e in own])

    np.savez(FAMILIES_FILE, **without(""))
    np.savez(HELD_OUT, **{f"{f}.{name}": x for f in by_family for name, x in without(f).items()})


if __name__ == "__main__":
    main()
