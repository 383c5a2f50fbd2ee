"""Unsupervised morphological segmentation: `unexpectedly` is `un + expect + ed + ly`."""

from .api import load, train
from .errors import MorfcatError
from .model import Model
from .values import Analysis, Entry, Morph

__all__ = ["Analysis", "Entry", "Model", "MorfcatError", "Morph", "load", "train"]
