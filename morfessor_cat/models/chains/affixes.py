"""Finds the affixes that steps may add, in the word list and in the morph lexicon under it."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import TypeVar

from ...core.text.wordlist import WordList
from ..paradigms.alternations import Alternations
from ..paradigms.splits import ending_splits
from .layer import Affixes
from .spelling import is_word_beside

Weight = TypeVar("Weight", int, float)
Tails = Mapping[str, Mapping[str, int]]
"""For each ending, the others that the same heads take, and how many heads do."""

LONGEST_AFFIX = 8
MOST_AFFIXES, SHORT_LIST, FEW, PARTNERS = 300, 100, 8, 6
"""How many affixes come from the word list; are likely; are tried on every word; go with each."""
LEAST_ENTROPY, FEWEST_TYPES, LEAST_FREQUENCY = 3.0, 50, 100
"""Bergmanis and Goldwater's conditions on a likely affix."""
FEWEST_STEMS, MOST_OVERLAP, FEWEST_SUFFIX_PAIRS, MOST_SHARED_LETTERS = 6, 0.04, 8, 0.1
"""For two suffixes to be variants: the stems of each, the share of stems that take both, the pairs
that show the same swap of letters, and the overlap of the letters that they follow."""


def alternating_tails(words: WordList, shortest_head: int, least_heads: int = 3) -> Tails:
    splits = ending_splits(words.strings, shortest_head)
    pairs = Alternations(words.strings, splits, "end", least_heads)
    owners, starts, ends, _ = pairs.splits.take(pairs.rule_splits)
    rules = zip(
        *owners.tolist(), (ends - starts)[0].tolist(), pairs.rule_sizes.tolist(), strict=True
    )
    tails: dict[str, dict[str, int]] = defaultdict(dict)
    for word, relative, cut, size in rules:
        left, right = words.spellings[word][cut:], words.spellings[relative][cut:]
        tails[left][right] = tails[right][left] = size
    return dict(tails)


def commonest(uses: Mapping[str, Weight], count: int) -> dict[str, Weight]:
    return dict(sorted(uses.items(), key=lambda item: (-item[1], item[0]))[:count])


def find_suffixes(
    counts: Mapping[str, int],
    tails: Tails,
    in_lexicon: Mapping[str, int],
    shortest_stem: int,
    by_entropy: bool,
) -> Affixes:
    """The lexicon's, and those that most often join two words. For prefixes, mirror everything."""
    words_with: dict[str, list[str]] = defaultdict(list)
    for word in counts:
        for cut in range(max(shortest_stem, len(word) - LONGEST_AFFIX), len(word)):
            words_with[word[cut:]].append(word)
    joining = tails.get("", {})
    uses = commonest(joining, MOST_AFFIXES)
    uses |= {suffix: max(n, uses.get(suffix, 0)) for suffix, n in in_lexicon.items()}
    common = commonest(uses, 2 * MOST_AFFIXES)
    partners = {}
    for suffix in common:
        shared = tails.get(suffix, {}).items()
        weighed = {s: n / math.sqrt(len(words_with[s]) + 1) for s, n in shared if s in common}
        partners[suffix] = list(commonest(weighed, PARTNERS))
    likely: Iterable[str] = commonest(joining, SHORT_LIST)
    if by_entropy:
        likely = _by_successor_entropy({suffix: words_with[suffix] for suffix in common}, counts)
    return Affixes(uses, in_lexicon, frozenset(likely), partners)


def mirrored(affixes: Affixes) -> Affixes:
    return Affixes(
        backwards(affixes.uses),
        backwards(affixes.in_lexicon),
        frozenset(affix[::-1] for affix in affixes.likely),
        {affix[::-1]: [a[::-1] for a in others] for affix, others in affixes.partners.items()},
    )


def backwards(counts: Mapping[str, int]) -> dict[str, int]:
    return {text[::-1]: count for text, count in counts.items()}


def _by_successor_entropy(
    words_with: Mapping[str, Sequence[str]], counts: Mapping[str, int]
) -> Iterator[str]:
    """The suffixes of many frequent words, before which the next letter is hard to foretell."""
    # The paper's lists have about a million words. A shorter one needs its share of the types,
    # and a word is frequent in it where it is in the upper half.
    fewest = min(FEWEST_TYPES, max(5, len(counts) // 200))
    least = min(LEAST_FREQUENCY, list(counts.values())[len(counts) // 2])
    for suffix, words in words_with.items():
        if sum(counts[word] >= least for word in words) >= fewest:
            letters = Counter(word[-len(suffix) - 1] for word in words)
            shares = [count / len(words) for count in letters.values()]
            if -sum(share * math.log2(share) for share in shares) >= LEAST_ENTROPY:
                yield suffix


def likely_divisions(
    counts: Mapping[str, int], last_suffix: Mapping[str, int], suffixes: Affixes, shortest_stem: int
) -> Iterator[tuple[str, str]]:
    """Words as a head and a suffix, by each suffix that is commoner than any that leaves a word.

    The model underneath leaves many words whole where a stem changes, or gives the changed letter
    to the suffix. So its cut may move by one, and the commonest suffixes are tried everywhere.
    """
    uses = suffixes.uses
    few = commonest(suffixes.in_lexicon, FEW) | commonest(uses, FEW)
    for word in counts:
        size = last_suffix.get(word, 0)
        cuts = range(max(shortest_stem, len(word) - LONGEST_AFFIX), len(word))
        own = [
            suffix
            for suffix in (word[cut:] for cut in cuts)
            if suffix in few
            or (size and abs(len(suffix) - size) <= 1 and uses.get(suffix, 0) >= uses[word[-size:]])
        ]
        for suffix in sorted(own, key=uses.__getitem__, reverse=True):
            yield (head := word[: -len(suffix)]), suffix
            if is_word_beside(head, word, counts):
                break


def suffix_allomorphs(divisions: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The commonest spelling of each suffix that has several, as under vowel harmony.

    Such spellings never follow the same head, and differ in letters that many other pairs do too.
    """
    heads: dict[str, set[str]] = defaultdict(set)
    for head, suffix in divisions:
        heads[suffix].add(head)
    common = sorted(heads, key=lambda suffix: (-len(heads[suffix]), suffix))[: 2 * MOST_AFFIXES]
    common = [suffix for suffix in common if len(heads[suffix]) >= FEWEST_STEMS]
    apart, together = [], Counter[str]()
    for one, other in combinations(common, 2):
        if len(one) == len(other) and 0 < len(swaps := _swaps(one, other)) <= 2:
            if len(heads[one] & heads[other]) <= MOST_OVERLAP * len(heads[other]):
                apart.append((one, other, swaps))
            elif len(swaps) == 1:
                together.update(swaps)
    uses = Counter(swap for _, _, swaps in apart if len(swaps) == 1 for swap in swaps)
    most = max(uses.values(), default=0)
    regular = {
        swap
        for swap, count in uses.items()
        if count >= max(FEWEST_SUFFIX_PAIRS, most / 4, 10 * together[swap])  # clean
        or count >= max(2 * FEWEST_SUFFIX_PAIRS, most / 2, together[swap])  # or very common
    }
    # Or the letter before chooses the suffix's first, as where consonants assimilate.
    chosen = Counter(
        min(swaps)
        for one, other, swaps in apart
        if one[1:] == other[1:] and _follow_unlike_letters(heads[one], heads[other])
    )
    regular |= {
        swap for swap, count in chosen.items() if count >= max(FEWEST_SUFFIX_PAIRS, uses[swap] / 2)
    }
    # Misspellings blur some, as Turkish i for ı. Two letters that both swap with vouch for those.
    regular |= {
        swap
        for swap, count in uses.items()
        if count >= FEWEST_SUFFIX_PAIRS
        and len(_partners(swap[0], regular) & _partners(swap[1], regular)) >= 2
    }
    groups = {suffix: [suffix] for suffix in common}
    for one, other, _ in sorted(apart, key=lambda pair: -min(uses[swap] for swap in pair[2])):
        # Each spelling must suit every other, or chains of swaps would join unlike suffixes.
        pairs = product(groups[one], groups[other])
        if groups[one] is not groups[other] and all(_swaps(*pair) <= regular for pair in pairs):
            joined = sorted(groups[one] + groups[other], key=common.index)
            groups.update(dict.fromkeys(joined, joined))
    return {suffix: group[0] for suffix, group in groups.items() if suffix != group[0]}


def _partners(letter: str, swaps: Iterable[str]) -> set[str]:
    return {swap.replace(letter, "") for swap in swaps if letter in swap}


def _follow_unlike_letters(one: Collection[str], other: Collection[str]) -> bool:
    first, second = (Counter(head[-1] for head in heads) for heads in (one, other))
    shared = sum(min(count / len(one), second[last] / len(other)) for last, count in first.items())
    return shared <= MOST_SHARED_LETTERS


def _swaps(one: str, other: str) -> set[str]:
    return {min(a, b) + max(a, b) for a, b in zip(one, other, strict=True) if a != b}
