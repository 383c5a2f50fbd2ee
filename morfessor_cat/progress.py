"""How the library tells its caller what it is doing, without printing."""

from __future__ import annotations

import sys
import threading
from typing import Any, Self


class Progress:
    """Hears of the work and shows nothing. The commands subclass it."""

    def stage(self, name: str, steps: int | None = None) -> None:
        """A new stage begins, with this many steps if that is known."""

    def step(self, amount: int = 1) -> None:
        """Part of the stage is done. Any thread may call this."""

    def close(self) -> None:
        """The last stage is over."""

    def note(self, message: str) -> None:
        """Something that the user may like to know."""

    def warn(self, message: str) -> None:
        """Something that the user must know: a guess was made, or input was left out."""
        self.note(message)


class Bars(Progress):
    """A bar for each stage, if standard error is a terminal or a notebook, until the block ends."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def stage(self, name: str, steps: int | None = None) -> None:
        self.close()
        if sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules):
            from tqdm import tqdm

            self._bar = tqdm(desc=name, total=steps, leave=False, unit="", unit_scale=steps is None)

    def step(self, amount: int = 1) -> None:
        with self._lock:
            if self._bar is not None:
                self._bar.update(amount)

    def clear(self) -> None:
        """Make room for a message."""
        if self._bar is not None:
            self._bar.clear()

    def close(self) -> None:
        with self._lock:
            if self._bar is not None:
                self._bar.close()
            self._bar = None


class _Logged(Progress):
    def note(self, message: str) -> None:
        import logging

        logging.getLogger(__package__).info(message)

    def warn(self, message: str) -> None:
        import logging

        logging.getLogger(__package__).warning(message)


class LoggedWithBars(_Logged, Bars):
    """For long work that a caller of the library did not ask for by name."""


SILENT = Progress()
LOGGED = _Logged()
