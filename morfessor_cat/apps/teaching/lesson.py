"""The page's requests: which word comes next, and what becomes of an answer."""

from __future__ import annotations

import re
import threading
import unicodedata
from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple

from ...core.decoding.alternatives import Cuts
from ...core.text.alphabet import MAX_WORD_LENGTH
from ...errors import MorfcatError
from ...models.training.words import cuts_of
from .answers import AnswerFile, Known, morphs_of
from .cards import relatives, shown_apart
from .forecast import FEWEST_ANSWERS, MORE_ANSWERS
from .pupil import FITS_A_TABLE, Pupil

MOST_LISTED = 500


class _Step(NamedTuple):
    """An answer, with what it takes to undo it. A skip has no cuts."""

    word: str
    cuts: Cuts | None = None
    was: Cuts | None = None
    old_rows: tuple[str, ...] = ()


class Lesson:
    """The methods that return a dict are the page's requests. Any thread may call them.

    `farewell` gives the commands to go on with, each after its purpose.
    """

    def __init__(
        self,
        pupil: Pupil,
        answers: AnswerFile,
        farewell: Callable[[], list[tuple[str, str]]] = list,
    ) -> None:
        self.pupil, self._answers, self._farewell = pupil, answers, farewell
        self._spelling = pupil.untaught._learned.words.spelling
        self._steps: list[_Step] = []
        self._lock = threading.Lock()

    def status(self) -> dict[str, Any]:
        """All that the page shows but the word. It asks for this every few seconds."""
        contents, pupil = self._answers.read(), self.pupil
        known, estimate = contents.known, pupil.stage.forecast
        return {
            "answers": contents.answers[: -MOST_LISTED - 1 : -1],
            "answered": len(known),
            "file": self._answers.path,
            "model": pupil.path,
            "isSaving": pupil.is_saving,
            "isSaved": pupil.is_saved(known),
            "forecast": estimate and estimate._asdict() | {"answers": MORE_ANSWERS},
            "forecastFrom": FEWEST_ANSWERS,
            "problems": [(pupil.trouble, None)] * bool(pupil.trouble) + contents.problems,
            "missing": [word for word in pupil.missing if word not in known],
        }

    def view(self, word: str | None = None) -> dict[str, Any]:
        """The card of this word, or else of the next one to ask about."""
        known = self._answers.read().known
        word = self._next(known) if word is None else _checked(word)
        return {"card": self._card(word, known) if word else None, "status": self.status()}

    def relatives(self, word: str, cuts: list[int]) -> dict[str, Any]:
        known, word = self._answers.read().known, _checked(word)
        return relatives(
            self.pupil.stage.model, word, self._cuts(word, cuts), lambda w: self._segment(w, known)
        )

    def answer(self, word: str, cuts: list[int], was: list[int] | None) -> dict[str, Any]:
        """`was` is what the file said of the word when its card was shown."""
        step = _Step(
            word := _checked(word), self._cuts(word, cuts), None if was is None else (*was,)
        )
        old_rows = self._answers.put(word, step.cuts, step.was)
        self.pupil.remember(self._spelling.fold(word))
        return self._done(step._replace(old_rows=tuple(old_rows)))

    def skip(self, word: str) -> dict[str, Any]:
        self._answers.skip(word := _checked(word))
        return self._done(_Step(word))

    def undo(self, step: int) -> dict[str, Any]:
        """Take back an answer or a skip by its number, which only its own tab was told."""
        if step not in range(len(self._steps)):
            raise MorfcatError("there is nothing to undo. To change an older answer, open it.")
        word, cuts, was, old_rows = self._steps[step]
        if cuts is None:
            self._answers.skip(word, False)
        else:
            self._answers.put(word, was, cuts, old_rows)
            self.pupil.forget([self._spelling.fold(word)] * (was is None))
        return self.view(word)

    def restore(self) -> dict[str, Any]:
        """Put the words that only the saved model knows back in the file."""
        for word, cuts in self.pupil.missing.items():
            if word not in self._answers.read().known:
                self._answers.put(word, cuts, None)
        return self.status()

    def forget(self) -> dict[str, Any]:
        self.pupil.forget(self.status()["missing"])
        return self.status()

    def save(self) -> dict[str, Any]:
        return {"message": self.pupil.save()}

    def finish(self) -> dict[str, Any]:
        return self.save() | {"commands": self._farewell()}

    def _done(self, step: _Step) -> dict[str, Any]:
        with self._lock:
            self._steps.append(step)
            number = len(self._steps) - 1
        return self.view() | {"step": number}

    def _next(self, known: Known) -> str | None:
        learned = self.pupil.untaught._learned
        done = {*known, *learned.annotated, *self._answers.skipped()}
        words = chain(
            self.pupil.stage.queue, filter(FITS_A_TABLE.fullmatch, learned.words.spellings)
        )
        return next((word for word in words if word not in done), None)

    def _segment(self, word: str, known: Known) -> list[str]:
        """As the file has it; the model may be a few answers behind."""
        key, stage = self._spelling.fold(word), self.pupil.stage
        if key in known:
            return morphs_of(word, known[key], self._spelling)
        return (self.pupil.untaught if key in stage.known else stage.model).segment(word)

    def _card(self, word: str, known: Known) -> dict[str, Any]:
        return {
            "word": word,
            "letters": shown_apart(self._spelling.units(word)),
            "cuts": cuts_of(self._segment(word, known), self._spelling),
            "was": known.get(self._spelling.fold(word)),
        }

    def _cuts(self, word: str, cuts: list[int]) -> Cuts:
        gaps = range(1, len(self._spelling.units(word)))
        if cuts != [gap for gap in gaps if gap in cuts]:
            raise MorfcatError(f"{cuts!r:.60} are not cuts of {word!r}, in rising order.")
        return cuts_of(morphs_of(word, cuts, self._spelling), self._spelling)


def _checked(word: str) -> str:
    if not (isinstance(word, str) and re.fullmatch(rf"\S{{1,{MAX_WORD_LENGTH}}}", word)):
        raise MorfcatError(f"give one word, of at most {MAX_WORD_LENGTH} characters.")
    return unicodedata.normalize("NFC", word)
