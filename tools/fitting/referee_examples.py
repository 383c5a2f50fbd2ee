"""The gold words of one list, as examples for the network: their evidence and their right paths."""

from __future__ import annotations

from itertools import accumulate, pairwise

import numpy as np

from morfessor_cat.core.decoding.lattice import Candidates
from morfessor_cat.core.native.strings import Array
from morfessor_cat.core.text.wordlist import forced_pieces
from morfessor_cat.evaluation.boundaries import bpr
from morfessor_cat.evaluation.morphs import crumb_share, morph_scores, word_accuracy
from morfessor_cat.models.referee.evidence import ListEvidence, Rows
from morfessor_cat.models.referee.network import Network
from morfessor_cat.models.referee.word_evidence import commonness, has_counts
from tools.fitting.referee_lists import VotedList

MOST_ANALYSES = 4
Cuts = tuple[int, ...]


class Examples:
    """Each side of a hyphen is a word of its own, as in training."""

    def __init__(self, voted: VotedList) -> None:
        self.name, self.variant = voted.name, voted.variant
        gold, evidence = _gold_cuts(voted), ListEvidence(voted.words, voted.votes)
        words, self._gold = np.array(list(gold)), list(gold.values())
        strings = voted.words.strings
        is_place = evidence.candidates.is_place[strings.positions(words)]
        self.candidates = Candidates(strings.take(words), is_place)
        self.cut_names, self.morph_names = evidence.names()
        self._rows = evidence.rows(words, self.cut_names, self.morph_names)
        self.paths = self._paths()
        """A column for each analysis of a word: whether a candidate is one of its morphs."""
        self.sizes = np.array([1 + np.mean(list(map(len, cuts))) for cuts in self._gold])
        """How many morphs each word has."""
        self.is_rare = (commonness(voted.words)[words] < np.log(2)) & has_counts(voted.words)
        """Whether each word is in the rarer half of its list."""

    def __len__(self) -> int:
        return len(self._gold)

    def rows(self, cut_names: list[str], morph_names: list[str]) -> Rows:
        """With these features, of which the list may lack some."""
        return self._rows._replace(
            cuts=_columns(self._rows.cuts, self.cut_names, cut_names),
            morphs=_columns(self._rows.morphs, self.morph_names, morph_names),
        )

    def scores(self, network: Network) -> tuple[float, ...]:
        """Morph F, words right, crumbs and BPR, in percent. Units stand for letters."""
        rows = self.rows(list(network.cut_names), list(network.morph_names))
        starts = self.candidates.weighed(network.scores(rows)).starts
        gold, predicted = {}, {}
        for number, (first, end) in enumerate(pairwise(self.candidates.words.offsets.tolist())):
            word = chr(0x4E00 + number) * (end - first)
            made = tuple(np.flatnonzero(starts[first:end])[1:].tolist())
            gold[word] = [_morphs(word, cuts) for cuts in self._gold[number]]
            predicted[word] = [_morphs(word, made)]
        morphs, words, cuts = (f(gold, predicted).f for f in (morph_scores, word_accuracy, bpr))
        return 100 * morphs, 100 * words, 100 * crumb_share(gold, predicted), 100 * cuts

    def _paths(self) -> Array:
        morphs = self.candidates
        firsts = morphs.words.offsets[morphs.owners]
        starts, ends = (morphs.starts - firsts).tolist(), (morphs.ends - firsts).tolist()
        paths = np.zeros((len(starts), MOST_ANALYSES), np.float32)
        for analyses, (first, end) in zip(self._gold, pairwise(morphs.offsets), strict=True):
            numbers = {(starts[at], ends[at]): at for at in range(first, end)}
            places = set(starts[first:end])
            # Where no analysis can be reached, the word teaches those cuts that can.
            reached = [cuts for cuts in analyses if places.issuperset(cuts)]
            reached = reached or [tuple(filter(places.__contains__, cuts)) for cuts in analyses]
            for column, cuts in enumerate(list(dict.fromkeys(reached))[:MOST_ANALYSES]):
                paths[[numbers[span] for span in pairwise((0, *cuts, ends[end - 1]))], column] = 1
        return paths


def _morphs(word: str, cuts: Cuts) -> list[str]:
    return [word[start:end] for start, end in pairwise((0, *cuts, len(word)))]


def _columns(matrix: Array, names: list[str], wanted: list[str]) -> Array:
    padded = np.pad(matrix, ((0, 0), (0, 1)))
    return padded[:, [names.index(name) if name in names else -1 for name in wanted]]


def _gold_cuts(voted: VotedList) -> dict[int, list[Cuts]]:
    """The analyses of the list's gold words, by their indices, in units."""
    spelling, gold = voted.words.spelling, {}
    numbers = {word: number for number, word in enumerate(voted.words.spellings)}
    for word, analyses in voted.gold.items():
        rights, done = [set(accumulate(map(len, morphs))) for morphs in analyses], 0
        for piece in forced_pieces(word, "-"):
            number, gaps = numbers.get(spelling.fold(piece)), list(spelling.gaps(piece))
            if number is not None and 0 < len(gaps) == voted.words.strings.lengths[number] - 1:
                cuts = [tuple(n for n, at in enumerate(gaps, 1) if done + at in r) for r in rights]
                gold.setdefault(number, cuts)
            done += len(piece)
    return gold
