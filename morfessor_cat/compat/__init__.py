"""Morfessor 2.0's own classes, over ours: `from morfessor_cat import compat as morfessor`."""

from types import SimpleNamespace

from ..errors import MorfcatError as MorfessorException
from .files import MorfessorIO
from .models import (
    AnnotationCorpusWeight,
    BaselineModel,
    MorphLengthCorpusWeight,
    NumMorphCorpusWeight,
)

__all__ = ["BaselineModel", "MorfessorException", "MorfessorIO"]
__all__ += ["AnnotationCorpusWeight", "MorphLengthCorpusWeight", "NumMorphCorpusWeight"]

# Scripts also reach the classes through Morfessor's modules, and turn its progress bar off.
baseline = io = exception = SimpleNamespace(**{name: globals()[name] for name in __all__})
utils = SimpleNamespace(show_progress_bar=False)
