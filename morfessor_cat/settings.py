"""Each kind of model's settings, with the defaults in one place."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from .core.text.tokens import check_letters, user_pattern
from .errors import SettingError

DAMPENINGS = ("ones", "log", "none")
CHAIN_PRESETS = ("analyses", "original", "recursive", "forest")


def require_choice(name: str, value: object, choices: Any) -> None:
    if not isinstance(value, str) or value not in choices:
        raise SettingError(f"{name} is {value!r}; use one of {', '.join(choices)}.")


def require_number(name: str, value: object, above: float = 0, below: float = math.inf) -> None:
    if not (isinstance(value, float | Real) and above < float(value) < below):
        limits = f"above {above:g}" + (f" and below {below:g}" if below < math.inf else "")
        raise SettingError(f"{name} is {value!r}; it must be a number {limits}.")


def require_integer(name: str, value: object, least: int = 1) -> None:
    if not (isinstance(value, int | Integral) and int(value) >= least):
        raise SettingError(f"{name} is {value!r}; it must be a whole number, {least} or more.")


@dataclass(frozen=True)
class Settings:
    keep_case: bool = False
    dampening: str = "ones"
    min_count: int = 1
    forcesplit: str = "-"
    nosplit_re: str | None = None
    corpus_weight: float = 1.0
    seed: int = 0
    whole_clusters: bool = False
    letters: str = ""
    """Signs that are letters in this language."""
    vocab_size: int | None = None
    """The most units that the words are written in. None leaves the set open."""

    def __post_init__(self) -> None:
        require_choice("dampening", self.dampening, DAMPENINGS)
        require_integer("min_count", self.min_count)
        require_integer("seed", self.seed, 0)
        require_number("corpus_weight", self.corpus_weight, 0, 1e6)
        if not isinstance(self.forcesplit, str):
            raise SettingError(f"forcesplit is {self.forcesplit!r}; give its characters as a str.")
        check_letters(self.letters)
        if self.nosplit_re is not None:
            user_pattern(self.nosplit_re)
        if self.vocab_size is not None:
            require_integer("vocab_size", self.vocab_size)
            if self.nosplit_re:
                raise SettingError(
                    "--vocab-size must be free to cut between any two letters; drop --nosplit-re."
                )


@dataclass(frozen=True)
class CategorySettings(Settings):
    """A threshold of None is chosen from the data."""

    perplexity_threshold: float | None = None
    length_threshold: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.perplexity_threshold is not None:
            require_number("perplexity_threshold", self.perplexity_threshold, 0, 1e9)
        if self.length_threshold is not None:
            require_number("length_threshold", self.length_threshold, 0, 30)


@dataclass(frozen=True)
class RefinableSettings(CategorySettings):
    refine: bool = True
    """Whether the referee decides the cuts."""
    cut_threshold: float | None = None
    """None leaves each word to its likeliest segmentation."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.cut_threshold is not None:
            require_number("cut_threshold", self.cut_threshold, 0, 1)


@dataclass(frozen=True)
class AdaptorSettings(RefinableSettings):
    grammar: str = "default"
    """The name of a grammar that comes with the package, or the rules of the user's own."""
    prefixes: tuple[str, ...] = ()
    suffixes: tuple[str, ...] = ()
    cascaded: bool = False
    sweeps: int | None = None
    max_words: int = 60_000

    def __post_init__(self) -> None:
        super().__post_init__()
        require_integer("max_words", self.max_words)
        if self.sweeps is not None:
            require_integer("sweeps", self.sweeps)
        if self.dampening != "ones":
            raise SettingError("the adaptor model learns from word types; leave dampening as ones.")


KINDS: dict[str, type[Settings]] = {
    "baseline": Settings,
    "baseline-length": Settings,
    "cat-ml": CategorySettings,
    "cat-map": RefinableSettings,
    "adaptor": AdaptorSettings,
}
DEFAULT_KIND = "cat-map"


def setting_names(kind: str) -> set[str]:
    return {field.name for field in fields(KINDS[kind])}


def settings_for(kind: str, values: Mapping[str, Any]) -> Settings:
    require_choice("model", kind, KINDS)
    for name in values.keys() - setting_names(kind):
        owners = [other for other in KINDS if name in setting_names(other)]
        if owners:
            raise SettingError(f"{name} is a setting of {', '.join(owners)}, but not of {kind}.")
        raise SettingError(f"there is no setting {name}. See docs/api.md for the list.")
    return KINDS[kind](**{name: _plain(value) for name, value in values.items()})


def _plain(value: Any) -> Any:
    """JSON's lists and numpy's numbers as what the dataclasses hold."""
    if isinstance(value, list):
        return tuple(value)
    return value.item() if hasattr(value, "item") else value
