"""What speaks for a candidate morph as a whole: its shape, and its uses in other words."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.decoding.lattice import Candidates
from ...core.native.strings import Array
from ...core.text.wordlist import WordList
from ..paradigms.stretches import Stretches
from .word_evidence import Evidence, commonness, count_ratios, has_counts

# A morph's role is 1 if it begins its word, plus 2 if it ends it.
ROLES = ("inner", "first", "last", "whole")
WHOLE = 3


class MorphEvidence:
    """`guesses` holds a rough probability of a cut before each unit, by which uses are counted."""

    def __init__(self, words: WordList, morphs: Candidates, guesses: Array) -> None:
        self._words, self._owners = words, morphs.owners
        starts, ends, offsets = morphs.starts, morphs.ends, words.strings.offsets
        self._ids = Stretches(words.strings).numbered((starts, ends))[0].astype(np.int32)
        self._before = (starts - offsets[self._owners]).astype(np.uint8)
        self._after = (offsets[1:][self._owners] - ends).astype(np.uint8)
        self._lengths = (ends - starts).astype(np.uint8)
        self._roles = (self._before == 0) + np.uint8(2) * (self._after == 0)
        # A morph needs a cut at its end too, unless the word ends there.
        self._chances = np.exp(morphs.independent_scores(guesses), dtype=np.float32)
        self._chances *= np.append(guesses, guesses[:1])[ends]
        self._uses, self._tries = np.zeros((2, self._ids.max() + 1, len(ROLES)), np.float32)
        np.add.at(self._uses.ravel(), self._ids * len(ROLES) + self._roles, self._chances)
        np.add.at(self._tries.ravel(), self._ids * len(ROLES) + self._roles, np.float32(1))
        self._commonness = commonness(self._words) * has_counts(self._words)

    def of(self, chosen: Array | slice) -> Iterator[Evidence]:
        """Each feature's name, and its values for some of the candidates."""
        words, ids, owners = self._words, self._ids[chosen], self._owners[chosen]
        roles, lengths, chances = self._roles[chosen], self._lengths[chosen], self._chances[chosen]
        logs = np.log(np.arange(256) * words.letters_per_unit + 0.5)
        yield "shape: first", roles & 1
        yield "shape: last", roles >> 1
        yield "shape: whole", roles == WHOLE
        yield "shape: one letter", lengths == 1
        yield "shape: one letter inside", (lengths == 1) & (roles == 0)
        yield "shape: two letters", lengths == 2
        yield "shape: length", logs[lengths]
        yield "shape: length before", logs[self._before[chosen]]
        yield "shape: length after", logs[self._after[chosen]]

        rows, others = np.arange(len(ids)), self._uses[ids]
        others[rows, roles] = in_role = np.maximum(others[rows, roles] - chances, 0)
        yield "uses: chance here", np.log(chances + 0.01)
        for role, name in enumerate(ROLES[:WHOLE]):
            yield f"uses: as {name}", np.log(1 + others[:, role])
        yield "uses: in this role", np.log(in_role + 0.1)
        yield "uses: share of the words", np.log(in_role / len(words) + 3e-4)
        yield "uses: share of its chances", (in_role + 0.1) / (self._tries[ids, roles] - 0.5)

        is_word = (ids < len(words)) & (roles != WHOLE)
        yield "words: is one", is_word
        yield "words: is an uncut one", others[:, WHOLE] * is_word
        if self._commonness.any():
            yield "counts: morph", count_ratios(words, ids, owners)
            yield "counts: rank of the word", self._commonness[owners]
            yield "counts: rank of the morph", self._commonness[ids * is_word] * is_word
