"""Families: the stem keys that derivation, or a regular change of spelling, ties together.

They are kept as a second `StemTable`, which takes a word's stem key to its family's key.
"""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np

from ...core.native.strings import Array, Strings
from ...core.text.wordlist import WordList
from ..paradigms.stretches import Stretches, numbers_of
from ..stemming.accents import bare, packed
from ..stemming.learning import group_words, keys_of, table_of
from ..stemming.links import Links, Weights, gather_evidence, links_of
from ..stemming.stemmer import Stemmer
from ..stemming.table import StemTable
from .layer import Fitted, shipped_weights
from .scorer import ChainScorer

LEAST_IGNORED = 1 / 3
"""Of a suffix's uses, the share that stem keys must ignore. Names that end alike keep it low."""
LONG_HEAD = 6
"""Letters. A rule that holds mostly between shorter heads is chance."""


def learn_families(
    words: WordList, stems: StemTable, scorer: ChainScorer, fitted: Fitted | None = None
) -> StemTable:
    fitted, words = fitted or shipped_weights(), words.head(len(stems.keys))
    evidence = gather_evidence(words)
    keys = _joined(words, stems.keys, _missed_inflections(words, stems.keys, scorer))
    links = family_links(words, evidence[0].words.letters, links_of(evidence), keys, fitted.stems)
    links = links._replace(words=keys[links.words], relatives=keys[links.relatives])
    groups = group_words(len(words), links, links.probabilities(fitted.families))
    return table_of(evidence, keys_of(words, groups[keys]), _keys_if_unlisted(words, stems))


def _keys_if_unlisted(words: WordList, stems: StemTable) -> Strings:
    """What the stemmer's endings alone leave of each word, such as `carri` of `carried`.

    The families' table gets an unlisted word in that state, so it learns its own endings there.
    """
    stemmer = Stemmer(stems._replace(keys=stems.keys[:1]), words, "")
    return packed(list(map(bare, stemmer.stemWords(words.spellings))))


def _missed_inflections(words: WordList, keys: Array, scorer: ChainScorer) -> list[tuple[int, int]]:
    """The keys of an inflected word and its parent, wherever the two differ.

    A suffix inflects if the stem keys often ignore it where it changes nothing.
    """
    spellings = scorer.coder.coded(words).spellings
    key_of, found = dict(zip(spellings, keys.tolist(), strict=True)), []
    by_last_letter = defaultdict(list)
    for word in spellings:
        by_last_letter[word[-1]].append(word)
    for suffix in scorer.layer.spelling.suffixes:
        heads = {w: w[: -len(suffix)] for w in by_last_letter[suffix[-1]] if w[1:].endswith(suffix)}
        # A use that has a third word's key proves nothing: `codes` is not from cod.
        plain = [(word, head) for word, head in heads.items() if head in key_of]
        ignored = sum(key_of[word] == key_of[head] for word, head in plain)
        kept = sum(spellings[key_of[word]] == word for word, _ in plain)
        if ignored < LEAST_IGNORED * (ignored + kept):
            continue
        for word, head in heads.items():
            steps = scorer.candidates.suffixed(head, suffix, scorer.counts.get(word, 0), False)
            parents = {step.parent for step in steps}
            if any(key_of.get(parent, key_of[word]) != key_of[word] for parent in parents):
                parent = scorer.best(scorer.node(word), rightward=True).step.parent
                if parent in parents and parent in key_of:
                    found.append((key_of[word], key_of[parent]))
    return found


def _joined(words: WordList, keys: Array, pairs: list[tuple[int, int]]) -> Array:
    """The keys, once the two of each pair are one."""
    from scipy.sparse import coo_matrix, csgraph

    ends = np.array(pairs, np.intp).reshape(-1, 2).T
    graph = coo_matrix((np.ones(len(pairs)), tuple(ends)), (len(keys), len(keys)))
    return keys_of(words, csgraph.connected_components(graph, directed=False)[1][keys])


def family_links(
    words: WordList, letters: Strings, links: Links, keys: Array, stem_weights: Weights | None
) -> Links:
    """One of the stemmer's links for each two keys, with features for derivation.

    `letters` are the words without their accents.
    """
    inflects = np.clip(links.probabilities(stem_weights), 1e-4, 1 - 1e-4)
    ends = keys[np.array([links.words, links.relatives])].astype(np.int64)
    # The keys' own link goes first: `using` would tie use to `us` far more surely than `use` does.
    joins_keys = (ends[0] == links.words) & (ends[1] == links.relatives)
    rows = np.argsort(-inflects - joins_keys, kind="stable")
    rows = rows[ends[0, rows] != ends[1, rows]]
    pairs = (ends.min(axis=0) << 32 | ends.max(axis=0))[rows]
    _, firsts, link_counts = np.unique(pairs, return_index=True, return_counts=True)
    rows = rows[firsts]
    features = {
        name: column[rows]
        for name, column in _of_rules(letters, links, inflects, ends[0] == ends[1]).items()
    }
    features |= _of_keys(words, keys, ends[:, rows]) | {"links": np.log(link_counts)}
    table = np.vstack([links.features[:, rows], *features.values()]).astype(np.float32)
    word, relative, head_length, side = (column[rows] for column in links[:4])
    return Links(word, relative, head_length, side, table, [*links.names, *features])


def _of_rules(
    letters: Strings, links: Links, inflects: Array, is_joined: Array
) -> dict[str, Array]:
    """The two tails of each link, and how the other links with those tails behave."""
    both = np.array([links.words, links.relatives])
    tails = letters.lengths[both] - links.head_lengths
    cuts = letters.offsets[both] + links.head_lengths
    rules = numbers_of(Stretches(letters).hashed(cuts, cuts + tails).sum(axis=0))

    def mean_of_rule(values: Array) -> Array:
        return ((np.bincount(rules, values) + 0.2) / (np.bincount(rules) + 2))[rules]

    return {
        "inflects": np.log(inflects / (1 - inflects)),
        "rule_inflects": np.log(mean_of_rule(inflects)),
        "rule_is_joined": mean_of_rule(is_joined),
        "rule_has_long_heads": mean_of_rule(links.head_lengths >= LONG_HEAD),
        "differs_at_end": links.sides == 0,
        "longer_tail": tails.max(axis=0),
        "shorter_tail": tails.min(axis=0),
        "has_empty_tail": tails.min(axis=0) == 0,
        "differs_in_a_letter": tails.max(axis=0) <= 1,
        "word_rank": np.log(links.words + 100),
        "relative_rank": np.log(links.relatives + 100),
    }


def _of_keys(words: WordList, keys: Array, pairs: Array) -> dict[str, Array]:
    """How alike two keys are, and how many forms and uses each stands for."""
    spellings, lengths = words.spellings, np.fromiter(map(len, words.spellings), int)
    short, long = np.take_along_axis(pairs, np.argsort(lengths[pairs], 0, kind="stable"), 0)
    heads = [_shared_head(spellings[one], spellings[other]) for one, other in pairs.T.tolist()]
    names = map(spellings.__getitem__, np.unique(keys).tolist())
    beginning_with = Counter(name[:end] for name in names for end in range(len(name) + 1))
    shared = np.array(list(map(len, heads)), int)
    forms, uses = np.bincount(keys), np.bincount(keys, words.counts)
    return {
        "shared_by_keys": np.minimum(shared * words.letters_per_unit, 8),
        "keys_with_head": np.log([beginning_with[head] for head in heads]),
        "rest_of_short_key": np.minimum(lengths[short] - shared, 4),
        "rest_of_long_key": np.minimum(lengths[long] - shared, 7),
        "forms_of_short_key": np.log(forms[short]),
        "forms_of_long_key": np.log(forms[long]),
        "uses_ratio": np.log(uses[short] / uses[long]),
    }


def _shared_head(one: str, other: str) -> str:
    while not other.startswith(one):
        one = one[:-1]
    return one
