"""B-cubed scores (Bagga and Baldwin 1998) for keys that should group words as their lemmas do."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from .scores import Scores, share


def lemma_scores(lemmas: Mapping[str, str], keys: Mapping[str, str]) -> Scores:
    """Means over the words of `lemmas`.

    A word's precision is the share of the words with its key that have its lemma, and its recall
    is the share of those with its lemma that have its key.
    """
    pairs = [(keys[word], lemma) for word, lemma in lemmas.items()]
    with_both = Counter(pairs)
    with_key, with_lemma = Counter(key for key, _ in pairs), Counter(lemmas.values())
    precision = sum(with_both[pair] / with_key[pair[0]] for pair in pairs)
    recall = sum(with_both[pair] / with_lemma[pair[1]] for pair in pairs)
    return Scores(share(precision, len(pairs)), share(recall, len(pairs)))
