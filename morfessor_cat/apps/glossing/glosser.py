"""Guesses the morphemes and glosses of words from those of the analysed ones.

A word that was analysed before has its own analyses for candidates, and a new one gets them from
a search. To learn which to choose, each tenth of the analysed text is glossed from the other nine.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, pairwise
from math import log
from typing import NamedTuple

from ...core.native.strings import Array
from ...io.corpus.interlinear.alignment import aligned
from ...io.corpus.interlinear.lines import folded
from ...io.corpus.interlinear.words import (
    Analysis,
    Entry,
    Morpheme,
    Sentence,
    Word,
    forms_of,
    with_categories,
)
from ...model import Model
from ...models.training.supervision import with_annotations
from ...models.training.words import annotated_cuts
from ...progress import Progress
from .candidates import Morphemes, Path, Step
from .features import PRIORS, Company, Evidence, company_of
from .ranking import Choices

FOLDS = 10
_MOST_NEW_WORDS, _MOST_SEEN_WORDS = 150, 1000
"""Of each fold, to learn the choice from. More would cost time, and teach little."""
_FEWEST_HELD_BACK, _MOST_HELD_BACK = 300, 1000
_MOST_TO_TEACH, _LARGEST_MODEL = 1500, 10_000
"""In words. Teaching the model each fold's cuts is slow, and helps only while they are few."""


class _Question(NamedTuple):
    word: Word
    candidates: list[Analysis]
    choice: int | None
    """Its number among the `Choices`, unless there is but one candidate."""

    def answer(self, probabilities: Sequence[Array], given: Analysis = ()) -> Analysis:
        """The candidate that is likeliest to be right in its morphs, and in its glosses.

        If the morphs are `given`, only the glosses are in question.
        """
        if self.choice is None:
            return given or self.candidates[0]
        votes = defaultdict[Hashable, float](float)
        keys = {x: (forms_of(x), ("", *(each.gloss for each in x))) for x in self.candidates}
        for (forms, glosses), share in zip(keys.values(), probabilities[self.choice], strict=True):
            # In doubt, morphs that spell the word mislead the reader less than others.
            spells = folded("".join(forms)) == folded(self.word.text)
            votes[forms] += share * (1.8 if spells else 1.2)
            votes[glosses] += share * all(glosses[1:])
        allowed = [x for x in keys if not given or forms_of(x) == forms_of(given)]
        return max(allowed, key=lambda x: sum(map(votes.__getitem__, keys[x])), default=given)


class Glosser:
    def __init__(
        self,
        taught: Sequence[Sentence],
        entries: Sequence[Entry],
        model: Model,
        words: Container[str],
    ) -> None:
        """`model` suggests cuts. `words` holds all the folded words of the texts."""
        # Whole stretches, since a new text is less like the others than a text is like itself.
        ends = [len(taught) * fold // FOLDS for fold in range(FOLDS + 1)]
        self._folds = [taught[a:b] for a, b in pairwise(ends) if b > a]
        self._model, self._words = model, words
        given = [each for own in taught for word in own.words for each in word.morphemes]
        uses = Counter(each[:3] for each in (*given, *(x.morpheme for x in entries)) if each.gloss)
        self._glosses: dict[tuple[str, str], str] = {}
        for (form, gloss, category), _ in reversed(uses.most_common()):
            self._glosses[form, category] = self._glosses[form, ""] = gloss
        self._completed = typed = cache(self._completion)
        self._written = [
            Counter((x.text, typed(x.morphemes)) for own in fold for x in own.words if x.morphemes)
            for fold in self._folds
        ]
        self._company = company_of(taught)
        rows = {key: (folded(key[0]), forms_of(key[1])) for own in self._written for key in own}
        pieces = aligned(rows.values())
        self._paths = {
            key: _path(pieces[row], key[1]) for key, row in rows.items() if row in pieces
        }
        # The texts tell more of a morpheme than a dictionary does, so theirs stands for both.
        known = {each[:3]: each for _, analysis in rows for each in analysis}
        self._entries = [
            Step(folded(form), (known.get(morpheme[:3], morpheme),))
            for morpheme, variants in entries
            for form in (morpheme.form, *variants)
        ]

    def fill(
        self, sentences: Sequence[Sentence], progress: Progress
    ) -> list[tuple[Word, Analysis]]:
        """Guess at the open words. Returns a test: held-back words of theirs, with guesses."""
        own = {word for words, _ in sentences for word in words}
        choices, held_back = Choices(PRIORS), list[_Question]()
        progress.stage("Glossing", len(self._folds) + 1)
        for number, fold in reversed(list(enumerate(self._folds))):
            evidence = self._evidence(number, company_of(fold))
            asked = set[str]()  # A new word teaches once, or the common ones would decide.
            room = {True: _MOST_SEEN_WORDS, False: _MOST_NEW_WORDS}
            is_test = len(held_back) < _FEWEST_HELD_BACK and 2 * number + 1 >= len(self._folds)
            for sentence, at, word in _spread(fold):
                is_seen = evidence.is_settled(word.text)
                if is_test and word in own and len(held_back) < _MOST_HELD_BACK:
                    held_back.append(self._ask(evidence, choices, sentence, at))
                elif room[is_seen] > 0 and (is_seen or word.text not in asked):
                    self._ask(evidence, choices, sentence, at)
                    room[is_seen] -= 1
                    asked.add(word.text)
            progress.step()
        left_out = [each.choice for each in held_back if each.choice is not None]
        probabilities = choices.probabilities(choices.weights(left_out))
        test = [(each.word, each.answer(probabilities)) for each in held_back]
        weights, evidence = choices.weights(), self._evidence(None, Counter())
        for start in range(0, len(sentences), 1000):  # in batches, to spare memory
            choices.clear()
            questions = [
                self._ask(evidence, choices, sentence, at)
                for sentence in sentences[start : start + 1000]
                for at, word in enumerate(sentence.words)
                if word.is_open
            ]
            probabilities = choices.probabilities(weights)
            for question in questions:
                word = question.word
                if not word.morphemes:
                    word.guess = question.answer(probabilities)
                elif any(each.gloss for each in self._completed(word.morphemes)):
                    word.guess = question.answer(probabilities, self._completed(word.morphemes))
        return test

    def _completion(self, analysis: Analysis) -> Analysis:
        """With categories, and the usual gloss of each morpheme that has none here."""
        usual = (self._glosses.get((each.form, each.category), "") for each in analysis)
        return with_categories(
            tuple(
                x._replace(gloss=x.gloss or gloss) for x, gloss in zip(analysis, usual, strict=True)
            )
        )

    def _evidence(self, left_out: int | None, its_company: Company) -> Evidence:
        # Damped, so that an analysis used throughout beats the habit of one stretch.
        written: dict[tuple[str, Analysis], float] = {}
        for number, own in enumerate(self._written):
            for key, count in own.items() if number != left_out else ():
                written[key] = written.get(key, 0) + count**0.3
        paths = dict.fromkeys(filter(None, map(self._paths.get, written)))

        def company(key: tuple[str, ...]) -> int:
            return self._company.get(key, 0) - its_company.get(key, 0)

        model = self._model
        if 0 < len(paths) <= _MOST_TO_TEACH and len(model._learned.words) <= _LARGEST_MODEL:
            model = _taught(model, paths)
        return Evidence(
            written,
            company,
            Morphemes(paths, self._entries),
            partial(_cuts_by, model),
            self._words,
        )

    def _ask(self, evidence: Evidence, choices: Choices, sentence: Sentence, at: int) -> _Question:
        word = sentence.words[at]
        candidates = list(evidence.candidates(word.text))
        if len(candidates) == 1:
            return _Question(word, candidates, None)
        right = [each == self._completed(word.morphemes) for each in candidates]
        if not any(right):  # An unknown stem has no gloss, but its form may be right.
            right = [forms_of(each) == forms_of(word.morphemes) for each in candidates]
        return _Question(word, candidates, choices.add(evidence.in_context(sentence, at), right))


def _taught(model: Model, paths: Iterable[Path]) -> Model:
    learned, pieces = model._learned, ([step.piece for step in path] for path in paths)
    cuts = annotated_cuts({"".join(own): [own] for own in pieces}, learned.words.spelling)
    return Model(with_annotations(learned, {**learned.annotated, **cuts}))


def _cuts_by(model: Model, word: str) -> tuple[Path, list[float]]:
    shares = [0.0] * (len(word) + 1)
    for morphs, share in model.nbest(word, 8):
        for end in accumulate(map(len, morphs)):
            shares[end] += share
    leaves = model.parse(word).leaves()
    path = tuple(Step(x.text, (Morpheme(x.text, "", x.category),), "new") for x in leaves)
    return path, [log((share + 0.05) / (1.05 - share)) for share in shares]


def _path(pieces: Iterable[str], analysis: Analysis) -> Path:
    """A morpheme that has no letters joins its neighbour."""
    steps: list[Step] = []
    for piece, morpheme in zip(pieces, analysis, strict=True):
        if steps and not (piece and steps[-1].piece):
            steps[-1] = Step(steps[-1].piece + piece, (*steps[-1].morphemes, morpheme))
        else:
            steps.append(Step(piece, (morpheme,)))
    return tuple(steps)


def _spread(sentences: Sequence[Sentence]) -> Iterator[tuple[Sentence, int, Word]]:
    """The analysed words. Steps of the golden ratio make any first few cover the whole text."""
    for number in sorted(range(len(sentences)), key=lambda number: number * 0.618034 % 1):
        for at, word in enumerate(sentences[number].words):
            if word.morphemes:
                yield sentences[number], at, word
