"""Scores a model, or a file of predictions, against a gold file."""

from __future__ import annotations

from collections.abc import Collection
from itertools import chain
from typing import Any, Protocol

from ..errors import MorfcatError, SettingError
from ..io.corpus.column_options import Pick
from ..io.corpus.gold import Analyses, read_analyses, read_families, read_lemmas
from ..io.files.reader import AUTOMATIC, Decoding
from ..io.files.sources import Path, name_of
from ..io.formats.opening import is_model, open_model
from ..models.learned import Learned
from ..progress import SILENT, Progress
from .boundaries import bpr, pooled_boundaries
from .families import family_scores, root_accuracy
from .lemmas import lemma_scores
from .morphs import morph_scores, word_accuracy
from .predictions import Predictor
from .scores import Scores

_OF_SURFACES = {
    "bpr": bpr,
    "boundaries": pooled_boundaries,
    "morphs": morph_scores,
    "words": word_accuracy,
}
METRICS = (*_OF_SURFACES, "emma", "emma-2", "root", "families", "lemmas")


class _Model(Protocol):
    _learned: Learned


class Evaluator:
    def __init__(
        self,
        metric: str,
        gold: Path,
        decoding: Decoding = AUTOMATIC,
        progress: Progress = SILENT,
        *,
        word_column: Pick | None = None,
        analysis_column: Pick | None = None,
    ) -> None:
        """The columns are those of the gold file."""
        self._metric, self._decoding, self._progress = metric, decoding, progress
        if metric == "families":
            if pick := word_column or analysis_column:
                raise SettingError(f"{pick.flag} does not apply to families: each is a whole line.")
            self._families = read_families(gold, decoding, progress)
        elif metric == "lemmas":
            self._lemmas = read_lemmas(gold, decoding, progress, word_column, analysis_column)
        else:
            self._gold = self._read(gold, word_column=word_column, analysis_column=analysis_column)

    def score_file(self, path: Path) -> Scores:
        if is_model(path, self._decoding):
            return self.score_learned(open_model(path, self._decoding, self._progress))
        if self._metric == "families":
            return family_scores(
                self._families, read_families(path, self._decoding, self._progress)
            )
        if self._metric == "lemmas":
            keys = read_lemmas(path, self._decoding, self._progress)
            return lemma_scores(self._lemmas, _for_each(self._lemmas, keys, path))
        return self._score(_for_each(self._gold, self._read(path, is_prediction=True), path))

    def score_model(self, model: _Model) -> Scores:
        return self.score_learned(model._learned)

    def score_learned(self, learned: Learned) -> Scores:
        if self._metric == "lemmas":
            stem = learned.stemmer().stemWord
            return lemma_scores(self._lemmas, {word: stem(word) for word in self._lemmas})
        predictor = Predictor(learned)
        if self._metric == "families":
            words = chain.from_iterable(self._families)
            return family_scores(self._families, predictor.families(words))
        if self._metric == "root":
            return self._score({word: [[predictor.root(word)]] for word in self._gold})
        predict = predictor.morphemes if self._metric.startswith("emma") else predictor.morphs
        return self._score({word: [predict(word)] for word in self._gold})

    def _read(self, path: Path, **options: Any) -> Analyses:
        surface, roots = self._metric in _OF_SURFACES, self._metric == "root"
        return read_analyses(
            path, self._decoding, self._progress, surface=surface, roots=roots, **options
        )

    def _score(self, predicted: Analyses) -> Scores:
        if self._metric.startswith("emma"):
            from .emma import emma, emma2

            return (emma if self._metric == "emma" else emma2)(self._gold, predicted)
        return _OF_SURFACES.get(self._metric, root_accuracy)(self._gold, predicted)


def _for_each(words: Collection[str], predicted: dict[str, Any], path: Path) -> dict[str, Any]:
    """A file's predictions, which must cover the gold words."""
    # The words of a glossed text have a sentence's capitals, which move no cut.
    lower = {word.lower(): analyses for word, analyses in predicted.items()}
    predicted = {w: lower[w.lower()] for w in words if w.lower() in lower} | predicted
    if missing := [word for word in words if word not in predicted]:
        raise MorfcatError(
            f"{name_of(path)} lacks {len(missing):,} of the gold words, such as "
            f"{missing[0]!r}. Give a prediction for each."
        )
    return predicted
