"""Unsupervised morphological segmentation: `unexpectedly` is `un + expect + ed + ly`."""

# Nothing is imported before its first use: the commands can guard against Ctrl-C only once this
# module has run.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from .api import load, train
    from .errors import MorfcatError
    from .model import Model
    from .values import Analysis, Entry, Morph

__version__ = "0.2.0"
__all__ = ["Analysis", "Entry", "Model", "MorfcatError", "Morph", "load", "train"]

_HOMES = {"load": "api", "train": "api", "MorfcatError": "errors", "Model": "model"}


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f".{_HOMES.get(name, 'values')}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
