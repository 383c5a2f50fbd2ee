"""Morfessor 2.0's pickled models. They are read onto inert classes, so nothing in them runs."""

from __future__ import annotations

import io
import pickle
import pickletools
import re
from collections import Counter
from typing import Any, NamedTuple

from ...core.text.alphabet import MAX_WORD_LENGTH
from ...core.text.wordlist import MAX_COUNT
from ...errors import MorfcatError
from ...models.baseline.compounds import Compound, MorphCounts, RawBaseline, Trees, n_log_n_sum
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
    model = read_raw_baseline(data, name)
    if not all(isinstance(morph, str) for morph in model.morphs.counts):
        raise MorfcatError(
            f"the atoms of {name} are not letters. Use it with morfcat-compat and --atom-separator."
        )
    if model.trees is None:
        rows = [Segmentation(int(count), [morph]) for morph, count in model.morphs.counts.items()]
    else:
        rows = [
            Segmentation(int(count), model.trees.leaves(word))
            for word, count in model.trees.counts.items()
            if len(word) <= MAX_WORD_LENGTH
        ]
    return model_of_segmentations(rows, name, progress, model.weight, int(model.morphs.words))


def read_raw_baseline(data: bytes, name: str) -> RawBaseline:
    try:
        _check_sizes(data)
        state = _Unpickler(data, name).load().state
        trees, morphs = Trees(), {}
        for text, node in state["_analyses"].items():
            as_word, in_all, cuts = node.arguments
            if not (isinstance(text, str) or all(isinstance(atom, str) for atom in text)):
                raise ValueError("its atoms are not text")
            if as_word:
                trees.counts[text] = _count(as_word)
            if cuts:
                trees.splits[text] = _cuts(cuts, len(text))
            elif in_all:
                morphs[text] = _count(in_all)
        coding, nosplit = state["_corpus_coding"].state, state.get("nosplit_re")
        if not 0 < float(coding["weight"]) < 1e6:
            raise ValueError("its corpus weight is out of range")
        return RawBaseline(
            None if state.get("_segment_only") else trees,
            MorphCounts(morphs, _count(coding["boundaries"])),
            float(coding["weight"]),
            tuple(map(str, state.get("forcesplit_list") or ())),
            re.compile(nosplit.arguments[0]).pattern if nosplit else None,
        )
    except MorfcatError:
        raise
    except Exception as error:  # A damaged pickle can fail in any way at all.
        raise MorfcatError(
            f"{name} is a damaged pickle, or not one of a Morfessor Baseline model "
            f"({error!s:.80}). Save the model there as text with -S."
        ) from None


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
    """As it was saved: a script's own dampening may have left a fraction."""
    if not 0 <= value <= MAX_COUNT:
        raise ValueError("a count is out of range")
    return value


def _cuts(value: Any, length: int) -> tuple[int, ...]:
    cuts = (value,) if isinstance(value, int) else tuple(map(int, value))
    if [0, *cuts, length] != sorted({0, *cuts, length}):
        raise ValueError("a cut lies outside its word")
    return cuts


# Stand-ins with the names of Morfessor's classes. Its module's name is put into the pickle after.
BaselineModel, CorpusEncoding, LexiconEncoding, FixedCorpusWeight = (
    type(name, (), {"__module__": __name__})
    for name in ("BaselineModel", "CorpusEncoding", "LexiconEncoding", "FixedCorpusWeight")
)


class ConstrNode(NamedTuple):
    as_word: int
    in_all: int
    cuts: tuple[int, ...]


def pickle_of(model: RawBaseline) -> bytes:
    """A file that Morfessor itself opens, and can train further."""
    morphs, trees = model.morphs, model.trees or Trees()
    uses: Counter[Compound] = Counter(None if model.trees else morphs.counts)
    pending = list(trees.counts.items())
    while pending:
        text, count = pending.pop()
        uses[text] += count
        if text in trees.splits:
            pending += [(part, count) for part in trees.parts(text)]
    lexicon = _encoding(LexiconEncoding, morphs.atoms, len(morphs.counts), 1.0, atoms=morphs.atoms)
    whole = _instance(
        BaselineModel,
        _analyses={
            text: ConstrNode(trees.counts.get(text, 0), count, trees.splits.get(text, ()))
            for text, count in uses.items()
        },
        _segment_only=model.trees is None,
        _lexicon_coding=lexicon,
        _corpus_coding=_encoding(
            CorpusEncoding, morphs.counts, morphs.words, model.weight, lexicon_encoding=lexicon
        ),
        _corpus_weight_updater=_instance(FixedCorpusWeight, weight=model.weight),
        _counter=Counter(),
        forcesplit_list=list(model.forcesplit),
        nosplit_re=re.compile(model.nosplit) if model.nosplit else None,
        **dict.fromkeys(("_annot_coding", "annotations")),
        **dict.fromkeys(("_use_skips", "_supervised"), False),
    )
    # Protocol 2 names a class's module in a line of text, whose length it does not record.
    data = pickle.dumps(whole, 2, fix_imports=False)
    return data.replace(f"c{__name__}\n".encode(), b"cmorfessor.baseline\n")


def _encoding(kind: type, counts: dict[Any, int], ends: int, weight: float, **more: Any) -> object:
    sums = {"logtokensum": n_log_n_sum(counts.values()), "tokens": sum(counts.values())}
    return _instance(kind, **sums, boundaries=ends, weight=weight, **more)


def _instance(kind: type, **state: Any) -> object:
    instance = kind()
    vars(instance).update(state)
    return instance
