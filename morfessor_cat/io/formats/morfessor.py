"""The text models of Morfessor (`3 un + do`) and FlatCat (`3 un/PRE + do/STM`), in and out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from ...core.decoding.hierarchy import CATEGORIES, NON
from ...core.native.strings import offsets_of
from ...core.text.spelling import Spelling
from ...core.text.tokens import split_at_spaces
from ...core.text.wordlist import MAX_COUNT
from ...errors import MorfcatError
from ...models.learned import Learned
from ...progress import Progress
from ..files.reader import Reader

_TAGS = {name: tag for tag, name in enumerate(CATEGORIES)} | {"ZZZ": NON}
_ESCAPED_HEADER = "# Written by morfessor_cat. In morphs, %2F is a slash and %25 a percent sign."


def read_segmentations(reader: Reader, progress: Progress) -> Learned:
    from ...models.training.importing import Segmentation, model_of_segmentations

    rows: list[tuple[int, list[str]]] = []
    escaped = False
    try:
        for number, line in enumerate(reader.lines(), 1):
            escaped |= line.startswith(_ESCAPED_HEADER)
            if line.strip() and not line.lstrip().startswith("#"):
                rows.append(_row(line, f"{reader.name}, line {number}"))
    except MorfcatError as error:
        raise _foreign(reader.name, str(error)) from None
    tagged = all(
        morph.rpartition("/")[2] in _TAGS and morph.rpartition("/")[0]
        for _, morphs in rows
        for morph in morphs
    )
    if not rows or not (tagged or any(len(morphs) > 1 for _, morphs in rows)):
        raise _foreign(reader.name, "It holds no segmented word.")
    segmentations: list[Segmentation] = []
    for count, morphs in rows:
        tags = [_TAGS[morph[-3:]] for morph in morphs] if tagged else None
        morphs = [morph[:-4] for morph in morphs] if tagged else morphs
        if escaped:
            morphs = [morph.replace("%2F", "/").replace("%25", "%") for morph in morphs]
        segmentations += (Segmentation(count, *word) for word in _words(morphs, tags))
    return model_of_segmentations(segmentations, reader.name, progress)


def _row(line: str, place: str) -> tuple[int, list[str]]:
    row = re.fullmatch(r"\s*(\d{1,15})(?:\.0*)?\s+(\S.*?)\s*", line)
    if not row:
        raise MorfcatError(f"{place} is not of the form `3 un + do`.")
    fields = split_at_spaces(row[2])
    # A morph that is itself a plus sign is told by its place. Only those of a phrase hold spaces.
    is_one_word = len(fields) % 2 and set(fields[1::2]) <= {"+"}
    return min(int(row[1]), MAX_COUNT), fields[::2] if is_one_word else row[2].split(" + ")


def _words(morphs: list[str], tags: list[int] | None) -> list[tuple[list[str], list[int] | None]]:
    """Morfessor takes a list's entry `New York` for one word. Here it is two."""
    words: list[list[tuple[str, int]]] = [[]]
    for morph, tag in zip(morphs, tags or [0] * len(morphs), strict=True):
        for number, piece in enumerate(morph.split(" ")):
            words += [[]] if number else []
            words[-1] += [(piece, tag)] if piece else []
    return [([m for m, _ in word], tags and [t for _, t in word]) for word in words if word]


def _foreign(name: str, cause: str) -> MorfcatError:
    return MorfcatError(
        f"{name} is not a model of morfessor_cat, Morfessor or FlatCat. {cause} "
        "To make a model from text or a word list, use morfcat-train."
    )


def morfessor_lines(learned: Learned) -> Iterator[str]:
    yield "# Morfessor Baseline segmentations, written by morfessor_cat\n"
    for count, morphs, _ in training_segmentations(learned):
        yield f"{count} {' + '.join(morphs)}\n"


def flatcat_lines(learned: Learned) -> Iterator[str]:
    yield _ESCAPED_HEADER + "\n"
    for count, morphs, tags in training_segmentations(learned):
        # FlatCat fails on a slash in a morph, whatever stands before it.
        escaped = (morph.replace("%", "%25").replace("/", "%2F") for morph in morphs)
        yield f"{count} {' + '.join(map('{}/{}'.format, escaped, tags))}\n"


def training_segmentations(learned: Learned) -> Iterable[tuple[int, Sequence[str], Sequence[str]]]:
    """Each word's weight, morphs and categories."""
    words, starts = learned.words, learned.starts
    morphs = words.alphabet.unpack(words.strings.cut(starts))
    tags = [CATEGORIES[tag] for tag in (starts[np.flatnonzero(starts)] - 1).tolist()]
    ends = offsets_of(starts > 0)[words.strings.offsets].tolist()
    for weight, (first, last) in zip(words.weights.tolist(), pairwise(ends), strict=True):
        own = morphs[first:last]
        if own[-1].endswith("σ"):
            own[-1] = as_written("".join(own), words.spelling)[-len(own[-1]) :]
        yield weight, own, tags[first:last]


def as_written(word: str, spelling: Spelling) -> str:
    """Folding has made every sigma medial, and other programs do not fold."""
    is_final = len(word) > 1 and word.endswith("σ") and not spelling.keep_case
    return word[:-1] + "ς" if is_final else word
