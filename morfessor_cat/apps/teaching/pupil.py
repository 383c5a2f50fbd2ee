"""The model that is being taught. It follows the file of answers, and keeps itself saved."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ...api import train
from ...errors import MorfcatError
from ...io.files.sources import read_chunks
from ...io.formats import model_file
from ...model import Model
from ...models.learned import Learned
from .answers import AnswerFile, Known, morphs_of, taking_turns
from .forecast import FEWEST_ANSWERS, Forecast, forecast

QUEUED = 30
"""Words that are chosen ahead, so that the page need not wait while the model learns."""
LOOK_EVERY = 1.0
"""Seconds between two looks at the file."""
_MOST_CANDIDATES = 50_000
FITS_A_TABLE = re.compile(r'[^\s=+\-@#"]\S*')
"""A spreadsheet would take other words for formulas, or the reader of -A files for comments."""


def taught(model: Model, known: Known, *, chains: bool = False) -> Model:
    """Without its chain layer unless that is asked for: the layer is slow, and cuts no word."""
    start = model if chains else Model(replace(model._learned, chains=None))
    spelling = model._learned.words.spelling
    given = {word: morphs_of(word, cuts, spelling) for word, cuts in known.items()}
    return train(start=start, annotations=given) if given else start


def saved_model(path: str) -> Learned:
    return model_file.from_bytes(b"".join(read_chunks(path)), path)


def worth_asking(model: Model, count: int, skipped: Collection[str] = ()) -> list[str]:
    words = model._learned.words.spellings[: _MOST_CANDIDATES + count]
    return model.suggest(
        count, (w for w in words if FITS_A_TABLE.fullmatch(w) and w not in skipped)
    )


class Stage(NamedTuple):
    """What has come of the answers in `known`."""

    known: Known
    model: Model
    queue: list[str]
    forecast: Forecast | None


class Pupil:
    """It learns and saves on a thread of its own, so that a closed terminal costs nothing."""

    def __init__(self, untaught: Model, answers: AnswerFile, path: str) -> None:
        self.untaught, self.path, self._answers = untaught, path, answers
        self.trouble, self.is_saving = "", False
        self.missing: Known = {}
        """The words that the saved model knows and the file lacks. They hold back every save."""
        self._seen: set[str] = set()
        self._forgotten: set[str] = set()
        self._on_disk: tuple[object, Known] = (None, {})
        self._written: Known | None = None
        self._working, self._closed = threading.Lock(), threading.Event()
        self.stage = self._learned(answers.read().known)
        threading.Thread(target=self._keep_learning, daemon=True).start()

    def is_saved(self, known: Known) -> bool:
        return known == self._written and known.items() <= self._saved_words().items()

    def forget(self, words: Collection[str]) -> None:
        """The user has taken these back, so the saved model may lose them."""
        self._forgotten |= set(words)
        self.missing = {word: cuts for word, cuts in self.missing.items() if word not in words}

    def remember(self, word: str) -> None:
        self._forgotten.discard(word)

    def save(self) -> str:
        """Learn from the file as it is now, save the model, and say what was done."""
        count = len(self._catch_up(is_asked=True))
        if missing := list(self.missing):
            raise MorfcatError(
                f"{self.path} is left as it was, since it knows {len(missing):,} word(s) that "
                f"{self._answers.path} lacks, such as {missing[0]}. On the page, put them back or "
                "forget them; or name another model with -s. Your answers are safe."
            )
        if not count:
            return f"{self._answers.path} has no answers, so there is nothing to save."
        return f"Saved {self.path}, taught with the {count:,} word(s) of {self._answers.path}."

    def close(self) -> None:
        self._closed.set()
        with self._working:  # Let a save that is under way end.
            pass

    def _learned(self, known: Known) -> Stage:
        self._seen |= known.keys()
        model = taught(self.untaught, known)
        queue = worth_asking(model, QUEUED, self._answers.skipped())
        return Stage(known, model, queue, forecast(model) if len(known) >= FEWEST_ANSWERS else None)

    def _catch_up(self, is_asked: bool) -> Known:
        """Unasked, it saves only new answers, or two runs would save over each other for ever."""
        # The file is read in the turn, so that of two runs the later one saves the later answers.
        with self._working, taking_turns(self.path):
            known, has_chains = self._answers.read().known, bool(self.untaught._learned.chains)
            lost = self._lost_with(known)
            self.missing = {word: lost[word] for word in lost if word not in self._forgotten}
            is_due = not self.is_saved(known) if is_asked else known != self._written
            is_due &= is_asked or not has_chains  # The layer would hold up the learning.
            try:
                self.is_saving = bool(is_due and (known or lost) and not self.missing)
                if known != self.stage.known:
                    self.stage = self._learned(known)
                if self.is_saving:
                    model = self.stage.model
                    model = taught(self.untaught, known, chains=True) if has_chains else model
                    model.save(self.path)
                    self._on_disk = self._stamp(), dict(model._learned.annotated)
                    self._written = known
            finally:
                self.is_saving = False
        return known

    def _lost_with(self, known: Known) -> Known:
        """What the saved model would no longer know, but for rows that were merely rewritten."""
        old, new = self._saved_words(), {*self.untaught._learned.annotated, *known}
        lost = {word: cuts for word, cuts in old.items() if word not in new}
        is_rewritten = len(new) >= len(old) and lost.keys() <= self._seen and not self.missing
        return {} if is_rewritten else lost

    def _saved_words(self) -> Known:
        """The annotated words of the model on disk, whichever run has put it there."""
        if not os.path.isfile(self.path):
            return {}
        with suppress(OSError, MorfcatError):
            if (stamp := self._stamp()) != self._on_disk[0]:
                self._on_disk = stamp, dict(saved_model(self.path).annotated)
            return self._on_disk[1]
        return {}

    def _stamp(self) -> object:
        status = os.stat(self.path)
        return status.st_ino, status.st_mtime_ns, status.st_size

    def _keep_learning(self) -> None:
        while not self._closed.wait(LOOK_EVERY * (10 if self.trouble else 1)):
            try:
                self._catch_up(is_asked=False)
                self.trouble = ""
            except Exception as error:  # The answers are safe, and the user should hear of it.
                cause = error if isinstance(error, MorfcatError) else repr(error)
                self.trouble = f"The model could not be taught and saved: {cause}"
