"""Reads Morfessor 2.0's pickled models onto inert classes, so that nothing in the file runs."""

from __future__ import annotations

import io
import pickle
import pickletools
from typing import Any

from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.wordlist import MAX_COUNT
from ...errors import MorfcatError
from ...models.learned import Learned
from ...models.training.importing import Segmentation, model_of_segmentations
from ...progress import Progress


class _Inert:
    """Takes the place of any allowed class, and only keeps what the pickle hands it."""

    arguments: tuple[Any, ...]
    state: Any = None

    def __new__(cls, *arguments: Any) -> _Inert:
        instance = super().__new__(cls)
        instance.arguments = arguments
        return instance

    def __setstate__(self, state: Any) -> None:
        self.state = state


_ALLOWED = {
    "morfessor.baseline": {
        *("BaselineModel", "ConstrNode", "LexiconEncoding", "CorpusEncoding"),
        *("AnnotatedCorpusEncoding", "FixedCorpusWeight", "AnnotationCorpusWeight"),
        *("MorphLengthCorpusWeight", "NumMorphCorpusWeight", "AlignedTokenCountCorpusWeight"),
    },
    "collections": {"Counter"},
    "re": {"_compile"},
}
_SIZED_BY_THE_FILE = ("PUT", "BINPUT", "LONG_BINPUT")


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(io.BytesIO(data), encoding="utf-8")
        self._name = name

    def find_class(self, module: str, name: str) -> type:
        if name not in _ALLOWED.get(module, ()):
            remedy = "Save it there as text" + (
                " with --save-analysis" if "flatcat" in module else ""
            )
            raise MorfcatError(
                f"{self._name} is a pickle that names {module!s:.60}.{name!s:.60}, which is no "
                "part "
                f"of a Morfessor Baseline model, so it was refused and nothing was run. {remedy}."
            )
        # A class of its own each time, since a pickle can set attributes on what it is given.
        return type(name, (_Inert,), {})


def read_pickle(data: bytes, name: str, progress: Progress) -> Learned:
    try:
        _check_sizes(data)
        state = _Unpickler(data, name).load().state
        nodes = {text: node.arguments for text, node in state["_analyses"].items()}
        if not all(isinstance(text, str) for text in nodes):
            raise ValueError("its atoms are not letters")
        coding = state["_corpus_coding"].state
        weight, word_tokens = float(coding["weight"]), _count(coding["boundaries"])
        if state.get("_segment_only"):  # reduced: only the morphs are left
            rows = [Segmentation(_count(node[1]), [text]) for text, node in nodes.items()]
        else:
            rows = [
                Segmentation(_count(node[0]), _leaves(text, nodes))
                for text, node in nodes.items()
                if node[0] and len(text) <= MAX_WORD_LENGTH
            ]
        if not 0 < weight < 1e6:
            raise ValueError("its corpus weight is out of range")
    except MorfcatError:
        raise
    except Exception as error:  # A damaged pickle can fail in any way at all.
        raise MorfcatError(
            f"{name} is a damaged pickle, or not one of a Morfessor Baseline model "
            f"({error!s:.80}). Save the model there as text with -S."
        ) from None
    return model_of_segmentations(rows, name, progress, weight, word_tokens)


def _check_sizes(data: bytes) -> None:
    """The unpickler reserves whatever memory the file asks for, so the asks are checked first."""
    nested = 0
    for operation, argument, _ in pickletools.genops(data):
        if operation.name in _SIZED_BY_THE_FILE and int(argument or 0) > len(data):
            raise ValueError("an index is out of range")
        # Hashing a tuple nested without end overflows the stack. Morfessor's nest twice.
        nested = nested + 1 if operation.name.startswith("TUPLE") else nested
        nested = 0 if operation.name in ("NEWOBJ", "REDUCE") else nested
        if nested > 1000:
            raise ValueError("it is nested too deeply")


def _count(value: Any) -> int:
    if not 0 <= value <= MAX_COUNT:
        raise ValueError("a count is out of range")
    return int(value)


def _leaves(text: str, nodes: dict[str, tuple[Any, ...]]) -> list[str]:
    cuts = nodes[text][2]
    if not cuts:
        return [text]
    ends = [0, *([cuts] if isinstance(cuts, int) else cuts), len(text)]
    if ends != sorted(set(ends)):
        raise ValueError("a cut lies outside its word")
    return [
        leaf for i in range(1, len(ends)) for leaf in _leaves(text[ends[i - 1] : ends[i]], nodes)
    ]
