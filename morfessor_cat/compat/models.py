"""`BaselineModel`: our search trains it, and it decodes by Morfessor's costs."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..api import train_from
from ..errors import MorfcatError
from ..evaluation.boundaries import bpr
from ..evaluation.scores import Analyses
from ..model import Model
from ..models.baseline.compounds import Compound, MorphCounts, Path, RawBaseline, Trees
from ..models.baseline.raw_search import searched, tuned
from ..progress import LOGGED, Progress
from ..settings import Settings, require_integer

Segmented = tuple[int, Compound, Sequence[Compound]]
"""A count, a word and its morphs."""


@dataclass
class NumMorphCorpusWeight:
    """This and the next two tune the corpus weight. `excess` is above 0 if morphs are too long."""

    num_morph_types: float
    threshold: float = 0.01

    def excess(self, trees: Trees, weight: float) -> float:
        return len(trees.morphs().counts) / self.num_morph_types - 1


@dataclass
class MorphLengthCorpusWeight:
    morph_lenght: float  # as Morfessor spells the argument
    threshold: float = 0.01

    def excess(self, trees: Trees, weight: float) -> float:
        morphs = sum(len(trees.leaves(word)) for word in trees.counts)
        return sum(map(len, trees.counts)) / morphs / self.morph_lenght - 1


@dataclass
class AnnotationCorpusWeight:
    devel_set: Analyses
    threshold: float = 0.01

    def excess(self, trees: Trees, weight: float) -> float:
        decode = trees.morphs().best_paths
        cuts = {word: [decode(word, 1, 1, 30, weight)[0][0]] for word in self.devel_set}
        scores = bpr(self.devel_set, cuts)
        return scores.precision - scores.recall


Tuner = NumMorphCorpusWeight | MorphLengthCorpusWeight | AnnotationCorpusWeight


class BaselineModel:
    """Arguments that only tune Morfessor's search are accepted, and have no effect."""

    _progress: Progress = LOGGED

    def __init__(
        self,
        forcesplit_list: Iterable[str] | None = None,
        corpusweight: float | Tuner | None = None,
        use_skips: bool = False,
        nosplit_re: str | None = None,
    ) -> None:
        self.forcesplit_list = list(forcesplit_list or ())
        self._nosplit = Settings(nosplit_re=nosplit_re).nosplit_re
        self._trees: Trees | None = Trees()
        self._counted: MorphCounts | None = None
        self._undampened: Counter[Compound] = Counter()
        self._annotations: Analyses = {}
        self._ours: Model | None = None  # It decodes in place of the Baseline.
        self._weight = 1.0
        self.set_corpus_weight_updater(corpusweight)

    def set_corpus_weight_updater(self, corpus_weight: float | Tuner | None) -> None:
        self._tuner = corpus_weight if isinstance(corpus_weight, Tuner) else None
        if not isinstance(corpus_weight, Tuner | None):
            self.set_corpus_coding_weight(corpus_weight)

    def set_corpus_coding_weight(self, weight: float) -> None:
        self._weight = float(Settings(corpus_weight=weight).corpus_weight)

    def get_corpus_coding_weight(self) -> float:
        return self._weight

    def set_annotations(self, annotations: Analyses, annotatedcorpusweight: object = None) -> None:
        """Training will then teach our learner, which needs no weight."""
        self._annotations = dict(annotations)

    def load_data(
        self,
        data: Iterable[tuple[int, Compound]],
        freqthreshold: int = 1,
        count_modifier: Callable[[int], int] | None = None,
        init_rand_split: float | None = None,
    ) -> float:
        counts, totals = self._words().counts, Counter[Compound]()
        for count, word in data:
            totals[word] += count
        for word, count in totals.items():
            weight = count_modifier(count) if count_modifier and count > 0 else count
            if word and count >= freqthreshold and weight > 0:
                counts[word] = counts.get(word, 0) + weight
                self._undampened[word] += count
        self._counted = None
        return self.get_cost()

    def load_segmentations(self, segmentations: Iterable[Segmented]) -> None:
        trees, self._counted = self._words(), None
        for count, word, morphs in segmentations:
            if word and count > 0:
                trees.counts[word] = trees.counts.get(word, 0) + count
                trees.branch_right(word, list(filter(None, morphs)))

    def train_batch(
        self,
        algorithm: str = "recursive",
        algorithm_params: object = (),
        finish_threshold: float = 0.005,
        max_epochs: int | None = None,
    ) -> tuple[int, float]:
        """Returns 1 for the number of epochs, and the cost."""
        trees, seed = self._words(), random.getrandbits(32)  # Scripts seed Python's generator.

        def search(weight: float) -> Trees:
            return searched(trees, weight, self.forcesplit_list, self._nosplit, seed)

        if self._annotations or self._ours:
            self._train_ours(self._ours.kind if self._ours else "baseline")
        elif trees.counts and (tuner := self._tuner):
            self._trees, self._weight, miss = tuned(
                search, tuner.excess, self._weight, tuner.threshold
            )
            tell = self._progress.warn if abs(miss) > 10 * tuner.threshold else self._progress.note
            tell(f"Tuned the corpus weight to {self._weight:g}, {abs(miss):.1%} off the target.")
        elif trees.counts:
            self._trees = search(self._weight)
        self._counted = None
        return 1, self.get_cost()

    def train_online(
        self, data: Iterable[tuple[int, Compound]], count_modifier: Any = None, *_: Any, **__: Any
    ) -> tuple[int, float]:
        """Reads all the data, and then trains in a batch."""
        self.load_data(((1, word) for _, word in data), count_modifier=count_modifier)
        return self.train_batch()

    def viterbi_segment(self, compound: Compound, addcount: float = 1.0, maxlen: int = 30) -> Path:
        """The best morphs, and minus their log probability."""
        return self._paths(compound, 1, addcount, maxlen)[0]

    def viterbi_nbest(
        self, compound: Compound, n: int, addcount: float = 1.0, maxlen: int = 30
    ) -> list[Path]:
        require_integer("n", n)
        return self._paths(compound, n, addcount, maxlen)

    def forward_logprob(self, compound: Compound) -> float:
        return self._trained().forward_cost(compound)

    def segment(self, compound: Compound) -> list[Compound]:
        """The morphs of a training word. Any other raises KeyError."""
        trees = self._words()
        if self._ours or compound in trees.counts or compound in trees.splits:
            return trees.leaves(compound)
        if compound in self._morphs().counts:
            return [compound]
        raise KeyError(compound)

    def get_compounds(self) -> list[Compound]:
        return list(self._words().counts)

    def get_constructions(self) -> list[tuple[Compound, int]]:
        return sorted(self._morphs().counts.items())

    def get_segmentations(self) -> Iterator[Segmented]:
        trees = self._words()
        return ((count, word, trees.leaves(word)) for word, count in sorted(trees.counts.items()))

    def get_cost(self) -> float:
        return self._morphs().cost(self._weight)

    @property
    def tokens(self) -> int:
        return self._morphs().tokens

    @property
    def types(self) -> int:
        return len(self._morphs().counts)

    def make_segment_only(self) -> None:
        self._counted, self._trees = self._morphs(), None
        self._undampened.clear()

    def _paths(self, word: Compound, n: int, smoothing: float, longest: int) -> list[Path]:
        if not self._ours:
            decode = self._trained().best_paths
            return decode(word, n, smoothing, longest, self._weight, self._nosplit or "")
        segmenter = self._ours._segmenter
        read = segmenter.speller.read(word)
        cost = -segmenter.log_probability(read, segmenter.cuts(read))
        found = self._ours.nbest(word, n) if n > 1 else [(self._ours.segment(word), 1.0)]
        return [(morphs, cost + math.log(found[0][1] / share)) for morphs, share in found if share]

    def _train_ours(self, kind: str, **more: Any) -> None:
        """Go over to a model of ours. It takes the counts as they were before dampening."""
        words, tuner = self._words().counts, self._tuner
        if isinstance(tuner, MorphLengthCorpusWeight) or not all(isinstance(w, str) for w in words):
            raise MorfcatError(
                "--morph-length and --atom-separator serve only a Baseline without annotations. "
                "Drop them, or else -A and --model."
            )
        options = {
            "forcesplit": "".join(self.forcesplit_list),
            "nosplit_re": self._nosplit,
            "corpus_weight": None if self._weight == 1 else self._weight,
            "annotations": _firsts(self._annotations),
            "development": _firsts(getattr(tuner, "devel_set", {})),
            "num_morph_types": round(getattr(tuner, "num_morph_types", 0)) or None,
        }
        options = {name: value for name, value in (options | more).items() if value is not None}
        # A model of ours goes on from the words that it has, and takes only the new ones.
        counts = self._undampened if self._ours else dict(words) | self._undampened
        options["start"] = self._ours
        model = Model(train_from([counts] if counts else [], kind, options, self._progress))
        self._wrap(model, words)

    def _wrap(self, model: Model, counts: dict[Compound, int] | None = None) -> None:
        words, self._ours, self._counted = model._learned.words, model, None
        counts = counts or dict(zip(words.spellings, words.weights.tolist(), strict=True))
        self._trees, self._undampened = _CutByModel(counts, model=model), Counter()
        self.forcesplit_list = list(model.settings["forcesplit"])

    def _restore(self, raw: RawBaseline) -> None:
        self._trees, self._counted, self._weight, forcesplit, self._nosplit = raw
        self.forcesplit_list = list(forcesplit)

    def _raw(self) -> RawBaseline:
        forcesplit = tuple(self.forcesplit_list)
        return RawBaseline(self._trees, self._morphs(), self._weight, forcesplit, self._nosplit)

    def _words(self) -> Trees:
        if self._trees is None:
            raise MorfcatError("this model is reduced, and can only segment. Use the full one.")
        return self._trees

    def _morphs(self) -> MorphCounts:
        self._counted = self._counted or self._words().morphs()
        return self._counted

    def _trained(self) -> MorphCounts:
        if not self._morphs().words:
            raise MorfcatError("this model has no words. Train it, or load one.")
        return self._morphs()


@dataclass(kw_only=True)
class _CutByModel(Trees):
    model: Model

    def leaves(self, text: Compound) -> list[Compound]:
        return self.model.segment(text)


def _firsts(annotations: Analyses) -> Mapping[str, Sequence[str]] | None:
    return {word: analyses[0] for word, analyses in annotations.items()} or None
