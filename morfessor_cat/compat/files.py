"""`MorfessorIO`: files as Morfessor reads and writes them, with none of our tokenising."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ..errors import MorfcatError
from ..io.files.output import open_output
from ..io.files.reader import Decoding, Reader, whole_lines_of
from ..io.files.sources import Path, name_of, read_chunks
from ..io.formats import model_file
from ..io.formats.morfessor_pickle import pickle_of, read_raw_baseline
from ..io.formats.opening import is_ours, is_pickle
from ..model import Model
from ..models.baseline.compounds import Compound
from ..progress import LOGGED, Progress
from .models import BaselineModel, Segmented


class _MissingFileError(MorfcatError, FileNotFoundError):
    """Scripts catch an OSError to learn that a model has yet to be trained."""


@dataclass
class MorfessorIO:
    encoding: str | None = None
    construction_separator: str = " + "
    comment_start: str = "#"
    compound_separator: str = r"\s+"
    atom_separator: str | None = None
    lowercase: bool = False
    _progress: Progress = field(default=LOGGED, init=False, repr=False)

    def read_corpus_file(self, file_name: Path) -> Iterator[tuple[int, Compound]]:
        """(1, word) for each word, and (0, ()) after each line."""
        split = re.compile(self.compound_separator).split
        for _, line in self._lines(file_name):
            yield from ((1, self._atoms(word)) for word in split(line) if word)
            yield 0, ()

    def read_corpus_files(self, file_names: Iterable[Path]) -> Iterator[tuple[int, Compound]]:
        return chain.from_iterable(map(self.read_corpus_file, file_names))

    def read_corpus_list_file(self, file_name: Path) -> Iterator[tuple[int, Compound]]:
        """A line that begins with no count is one word, spaces and all."""
        for _, line in self._entries(file_name):
            row = re.fullmatch(r"\s*(\d{1,15})\s+(.+)", line)
            yield (int(row[1]), self._atoms(row[2])) if row else (1, self._atoms(line))

    def read_corpus_list_files(self, file_names: Iterable[Path]) -> Iterator[tuple[int, Compound]]:
        return chain.from_iterable(map(self.read_corpus_list_file, file_names))

    def read_segmentation_file(
        self, file_name: Path, has_counts: bool = True, **_: object
    ) -> Iterator[Segmented]:
        for place, line in self._entries(file_name):
            row = re.fullmatch(r"\s*(\d{1,15})\s+(.+)", line if has_counts else f"1 {line}")
            if not row:
                raise MorfcatError(f"{place} is not of the form `3 un + do`. Give a model of -S.")
            morphs = tuple(map(self._atoms, row[2].split(self.construction_separator)))
            word = "".join(morphs) if self.atom_separator is None else sum(morphs, ())
            yield int(row[1]), word, morphs

    def read_annotations_file(
        self, file_name: Path, construction_separator: str = " ", analysis_sep: str | None = ","
    ) -> dict[str, list[list[str]]]:
        annotations: dict[str, list[list[str]]] = {}
        for place, line in self._entries(file_name):
            word, *rest = line.split(None, 1)
            if not rest:
                raise MorfcatError(f"{place} has no morphs. Write it as `undo un do`.")
            for analysis in rest[0].split(analysis_sep) if analysis_sep else rest:
                morphs = analysis.strip().split(construction_separator)
                annotations.setdefault(word, []).append(list(filter(None, morphs)))
        return annotations

    def read_any_model(self, file_name: Path) -> BaselineModel:
        """Morfessor's pickle or text model, or a model of ours. Nothing in the file is run."""
        data, name = b"".join(read_chunks(_existing(file_name))), name_of(file_name)
        model = BaselineModel()
        if not data:
            raise MorfcatError(f"{name} is empty, and not a model. Train it again.")
        if is_ours(data):
            model._wrap(Model(model_file.from_bytes(data, name)))
        elif is_pickle(data):
            model._restore(read_raw_baseline(data, name))
        else:
            model.load_segmentations(self.read_segmentation_file(file_name))
        return model

    read_binary_model_file = read_binary_file = read_any_model

    def write_binary_model_file(self, file_name: Path, model: BaselineModel) -> None:
        """A Baseline is written as Morfessor's pickle, and any other model in our own format."""
        if model._ours:
            return model._ours.save(file_name)
        with open_output(file_name) as stream:
            stream.write(pickle_of(model._raw()))

    write_binary_file = write_binary_model_file

    def write_segmentation_file(
        self, file_name: Path, segmentations: Iterable[Segmented], **_: object
    ) -> None:
        glue = self.atom_separator or ""
        glue = glue if re.fullmatch(glue, glue) else " "  # so that the file can be read again
        rows = (f"{n} {self.format_constructions(m, None, glue)}\n" for n, *_, m in segmentations)
        self._write(file_name, chain(["# Morfessor segmentations, from morfessor_cat\n"], rows))

    def write_lexicon_file(self, file_name: Path, lexicon: Iterable[tuple[Compound, int]]) -> None:
        self._write(file_name, (f"{count} {morph}\n" for morph, count in lexicon))

    def format_constructions(
        self,
        constructions: Sequence[Compound],
        csep: str | None = None,
        atom_sep: str | None = None,
    ) -> str:
        glue = (self.atom_separator or "") if atom_sep is None else atom_sep
        morphs = (m if isinstance(m, str) else glue.join(m) for m in constructions)
        return (self.construction_separator if csep is None else csep).join(morphs)

    def _atoms(self, text: str) -> Compound:
        return text if self.atom_separator is None else tuple(re.split(self.atom_separator, text))

    def _lines(self, path: Path) -> Iterator[tuple[int, str]]:
        reader = Reader(_existing(path), Decoding(self.encoding), self._progress)
        for number, line in enumerate(whole_lines_of(reader, reader.name), 1):
            yield number, line.rstrip().lower() if self.lowercase else line.rstrip()

    def _entries(self, path: Path) -> Iterator[tuple[str, str]]:
        """The lines that are neither empty nor comments, each with its place."""
        for number, line in self._lines(path):
            if line and not line.startswith(self.comment_start):
                yield f"{name_of(path)}, line {number}", line

    def _write(self, path: Path, texts: Iterable[str], at_once: bool = False) -> None:
        encode = codecs.getincrementalencoder(self.encoding or "utf-8")().encode
        with open_output(path) as stream:
            for text in texts:
                try:
                    stream.write(encode(text))
                except UnicodeError:
                    raise MorfcatError(
                        f"cannot write {text!r:.60} in {self.encoding or 'utf-8'}. "
                        "Choose another encoding."
                    ) from None
                if at_once:
                    stream.flush()


def _existing(path: Path) -> Path:
    if path != "-" and not os.path.exists(path):
        raise _MissingFileError(f"cannot read {path}: there is no such file. Check the path.")
    return path
