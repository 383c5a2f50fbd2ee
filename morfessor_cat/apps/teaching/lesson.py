"""One sitting: which word comes next, the answers, and a model that learns meanwhile."""

from __future__ import annotations

import re
import threading
import unicodedata
from collections.abc import Collection
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ...api import train
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...errors import MorfcatError
from ...model import Model
from ...models.training.words import cuts_of
from .answers import Annotations, AnswerFile
from .cards import relatives, shown_apart

LEARN_EVERY = 3
"""Answers. Corrections and undoing count too."""
QUEUED = 30
"""Words that are chosen ahead, so that the page need not wait while the model learns."""
LATELY = 20
"""Answers, over which the accepted guesses are counted."""
MOST_LISTED = 500
_MOST_CANDIDATES = 50_000
_FITS_A_TABLE = re.compile(r'[^\s=+\-@#"]\S*')
"""A spreadsheet would take other words for formulas, or the reader of -A files for comments."""


def taught(model: Model, annotations: Annotations, *, chains: bool = False) -> Model:
    """Without its chain layer unless that is asked for: the layer is slow, and cuts no word."""
    start = model if chains else Model(replace(model._learned, chains=None))
    given = {"".join(morphs): morphs for morphs in annotations.values()}
    return train(start=start, annotations=given) if given else start


def worth_asking(model: Model, count: int, skipped: Collection[str] = ()) -> list[str]:
    words = model._learned.words.spellings[: _MOST_CANDIDATES + count]
    return model.suggest(
        count, (w for w in words if _FITS_A_TABLE.fullmatch(w) and w not in skipped)
    )


class _Step(NamedTuple):
    """An answer or a skip, with what it takes to undo it."""

    word: str
    earlier_answer: list[str] | None = None
    was_accepted: bool | None = None
    """Whether the model's guess was right. None for a skip, and for a word that was looked up."""
    is_skip: bool = False


class Lesson:
    """The methods that return a dict are the page's requests. Any thread may call them."""

    def __init__(self, model: Model, answers: AnswerFile, save_to: str) -> None:
        self._untaught, self._answers, self._save_to = model, answers, save_to
        self._spelling = model._learned.words.spelling
        self._steps: list[_Step] = []
        self._given: dict[str, list[str] | None] = {}
        self._lock, self._saving = threading.RLock(), threading.Lock()
        self._due, self._changes, self._trouble = threading.Event(), 0, ""
        self._learn()
        threading.Thread(target=self._keep_learning, daemon=True).start()

    def view(self, word: str | None = None) -> dict[str, Any]:
        """All that the page shows, around this word or else the next one to ask about."""
        with self._lock:
            known, word = self._answers.known, self._next() if word is None else _checked(word)
            guesses = [step.was_accepted for step in self._steps if step.was_accepted is not None]
            return {
                "card": self._card(word) if word else None,
                "answers": list(known.values())[: -MOST_LISTED - 1 : -1],
                "answered": len(known),
                "learned": self._learned_from,
                "guesses": guesses[-LATELY:],
                "file": self._answers.path,
                "trouble": self._trouble,
            }

    def relatives(self, word: str, cuts: list[int]) -> dict[str, Any]:
        self._morphs(word := _checked(word), cuts)
        return relatives(self._model, word, tuple(cuts), self._segment)

    def answer(self, word: str, cuts: list[int], accepted: bool | None = None) -> dict[str, Any]:
        key = self._spelling.fold(word := _checked(word))
        with self._lock:
            step = _Step(word, self._given.get(key), None if accepted is None else bool(accepted))
            morphs = self._morphs(word, cuts)
            if morphs != self._answers.known.get(key):
                self._put(word, morphs)
                self._steps.append(step)
            return self.view()

    def skip(self, word: str) -> dict[str, Any]:
        with self._lock:
            self._steps.append(_Step(_checked(word), is_skip=True))
            return self.view()

    def undo(self) -> dict[str, Any]:
        """Take back the last answer or skip, and show its word again."""
        with self._lock:
            if not self._steps:
                raise MorfcatError("there is nothing to undo. To change an older answer, open it.")
            step = self._steps[-1]
            if not step.is_skip:
                self._put(step.word, step.earlier_answer)
            self._queue.insert(0, self._spelling.fold(self._steps.pop().word))
            return self.view(step.word)

    def save(self) -> dict[str, Any]:
        """Save a model that has learned from every answer so far."""
        with self._saving:
            known = self._answers.known
            taught(self._untaught, known, chains=True).save(self._save_to)
        return {"message": f"Saved {self._save_to}, taught with {len(known):,} word(s)."}

    def _put(self, word: str, morphs: list[str] | None) -> None:
        self._answers.put(word, morphs)
        self._given[self._spelling.fold(word)] = morphs
        self._changes += 1
        if self._changes % LEARN_EVERY == 0 or morphs is None:
            self._due.set()

    def _skipped(self) -> set[str]:
        return {self._spelling.fold(step.word) for step in self._steps if step.is_skip}

    def _next(self) -> str | None:
        done = {*self._answers.known, *self._untaught._learned.annotated, *self._skipped()}
        if sum(word not in done for word in self._queue) == QUEUED // 2:
            self._due.set()
        commonest = filter(_FITS_A_TABLE.fullmatch, self._untaught._learned.words.spellings)
        return next((word for word in chain(self._queue, commonest) if word not in done), None)

    def _segment(self, word: str) -> list[str]:
        """As the file has it; the model may be a few answers behind."""
        key = self._spelling.fold(word)
        if morphs := self._answers.known.get(key):
            return self._morphs(word, list(cuts_of(morphs, self._spelling)))
        is_taken_back = key in self._model._learned.annotated
        return (self._untaught if is_taken_back else self._model).segment(word)

    def _card(self, word: str) -> dict[str, Any]:
        return {
            "word": word,
            "letters": shown_apart(self._spelling.units(word)),
            "cuts": cuts_of(self._segment(word), self._spelling),
            "isAnswered": self._spelling.fold(word) in self._answers.known,
        }

    def _morphs(self, word: str, cuts: list[int]) -> list[str]:
        units = self._spelling.units(word)
        if cuts != [gap for gap in range(1, len(units)) if gap in cuts]:
            raise MorfcatError(f"{cuts!r:.60} are not cuts of {word!r}, in rising order.")
        return ["".join(units[a:b]) for a, b in zip([0, *cuts], [*cuts, None], strict=True)]

    def _learn(self) -> None:
        with self._lock:
            known, skipped = self._answers.known, self._skipped()
        model = taught(self._untaught, known)
        queue = worth_asking(model, QUEUED, skipped)
        with self._lock:
            self._model, self._queue, self._learned_from = model, queue, len(known)

    def _keep_learning(self) -> None:
        while self._due.wait():
            self._due.clear()
            try:
                self._learn()
                self._trouble = ""
            except Exception as error:  # The answers are safe, and the user should hear of it.
                self._trouble = f"The model could not learn from the last answers: {error!r}"


def _checked(word: str) -> str:
    if not (isinstance(word, str) and re.fullmatch(rf"\S{{1,{MAX_WORD_LENGTH}}}", word)):
        raise MorfcatError(f"give one word, of at most {MAX_WORD_LENGTH} characters.")
    return unicodedata.normalize("NFC", word)
