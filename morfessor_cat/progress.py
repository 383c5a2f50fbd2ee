"""How the library tells its caller what it is doing, without printing."""

from __future__ import annotations


class Progress:
    """Hears of the work and shows nothing. The commands subclass it."""

    def stage(self, name: str, steps: int | None = None) -> None:
        """A new stage begins, with this many steps if that is known."""

    def step(self, amount: int = 1) -> None:
        """Part of the stage is done. Any thread may call this."""

    def note(self, message: str) -> None:
        """Something that the user may like to know."""

    def warn(self, message: str) -> None:
        """Something that the user must know: a guess was made, or input was left out."""
        self.note(message)


class _Logged(Progress):
    def note(self, message: str) -> None:
        import logging

        logging.getLogger(__package__).info(message)

    def warn(self, message: str) -> None:
        import logging

        logging.getLogger(__package__).warning(message)


SILENT = Progress()
LOGGED = _Logged()
