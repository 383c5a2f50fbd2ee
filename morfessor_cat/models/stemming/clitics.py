"""Finds the clitics that an apostrophe ties to a word, as in `l'école` and `dog's`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from ...core.text.spelling import Spelling
from ...core.text.units import script_of
from ...core.text.wordlist import WordList

FEWEST_HOSTS = 3
"""The words that a clitic must be found with, each of which also stands alone."""
LEAST_HOST_SHARE = 0.4
"""Of its uses. Where the apostrophe is a letter, what follows it is a word only by chance."""
LEAST_EXPLAINED = 0.3
"""Of the words with an apostrophe. Clitics that account for fewer are such chance ones."""
RAREST_HOST = 0.1
"""Beside its count with the clitic. `don` is far rarer than `don't`, and so is no host."""
COMMON_RANK = 100

_FRENCH = "c d j l m n s t qu jusqu lorsqu puisqu quoiqu"
_ITALIAN = (
    "c d l m n s t v un all coll dall dell nell sull gl agl dagl degl negl sugl quest quell "
    "alcun ciascun nessun anch senz tutt mezz cos com dov quand quant qual ch gliel nient bell dev"
)
LANGUAGES = {
    "le les et des une": [f"{head}'" for head in _FRENCH.split()],
    "di che il non per": [f"{head}'" for head in _ITALIAN.split()],
    "els amb les per que": ["d'", "l'", "m'", "n'", "s'", "t'"],  # Catalan
    "the of and to that": ["'s"],
}
"""Each language's commonest words, and its clitics. Ready-made lists have those split off."""


def has_common_words(words: WordList, wanted: str) -> bool:
    """Whether all of them are among the list's commonest, which tells its language."""
    least = words.counts[min(COMMON_RANK, len(words) - 1)]
    return set(wanted.split()) <= set(words.spellings[: (words.counts >= least).sum()])


def learn_clitics(words: WordList) -> tuple[str, ...]:
    """Each with a plain apostrophe on the side of its host."""
    sign = words.spelling.fold("'")  # which may be a look-alike
    counts = dict(zip(words.spellings, words.counts.tolist(), strict=True))
    by_head: defaultdict[str, dict[str, int]] = defaultdict(dict)
    by_tail: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for word in [word for word in counts if word.count(sign) == 1]:
        head, tail = word.split(sign)
        if head and tail and script_of(head[-1]) != "HEBREW":  # where it changes a letter
            by_head[head][tail] = by_tail[tail][head] = counts[word]
    found = {"'" + tail for tail in _clitics(by_tail, by_head, counts)}
    # An elided word seldom stands alone, as the `o` of `o'clock` does.
    heads = _clitics(by_head, by_tail, counts)
    found |= {head + "'" for head in heads if counts.get(head, 0) < sum(by_head[head].values())}
    for common, clitics in LANGUAGES.items():
        found.update(clitics * has_common_words(words, common))
    return tuple(sorted(found))


def _clitics(
    own: Mapping[str, Mapping[str, int]],
    opposite: Mapping[str, Mapping[str, int]],
    counts: Mapping[str, int],
) -> list[str]:
    """`own` has what stands on one side of an apostrophe, each with its partners' counts."""
    found = []
    for part, partners in own.items():
        # Of two words, the clitic is the one with more partners: `da`, and not `Ankara`.
        hosts = sum(
            counts.get(host, 0) >= RAREST_HOST * count
            and (part not in counts or len(opposite[host]) < len(partners))
            for host, count in partners.items()
        )
        if hosts >= max(FEWEST_HOSTS, LEAST_HOST_SHARE * len(partners)):
            found.append(part)
    explained = sum(len(own[part]) for part in found)
    return found if explained >= LEAST_EXPLAINED * sum(map(len, own.values())) else []


class CliticStripper:
    def __init__(self, clitics: tuple[str, ...], spelling: Spelling) -> None:
        self.sign = spelling.fold("'")
        self._heads = {clitic[:-1] for clitic in clitics if clitic.endswith("'")}
        self._tails = {clitic[1:] for clitic in clitics if clitic.startswith("'")}
        if "s" in self._tails:  # the possessive of `dogs'`
            self._tails.add("")

    def host(self, folded: str) -> str:
        """The word without its clitics."""
        head, _, rest = folded.partition(self.sign)
        if rest and head.lower() in self._heads:
            folded = rest
        rest, _, tail = folded.rpartition(self.sign)
        return rest if rest and tail.lower() in self._tails else folded
