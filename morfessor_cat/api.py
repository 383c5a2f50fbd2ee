"""`train` and `load`: they read the files, and leave the work to the models."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeAlias

from .core.native.threads import available_cores
from .errors import MorfcatError, SettingError
from .io.corpus.column_options import Pick, Selection
from .io.files.reader import Decoding, Reader, chunks_of_lines
from .io.files.sources import Path, name_of
from .io.formats.opening import open_model
from .model import Model
from .models.learned import Learned
from .progress import LOGGED, LoggedWithBars, Progress
from .settings import CHAIN_PRESETS, Settings, require_choice, require_integer

if TYPE_CHECKING:
    from .core.native.strings import Array
    from .io.corpus.annotations import Annotations
    from .io.corpus.gold import Analyses
    from .models.chains.vectors import TextSample
    from .models.training.plan import Plan
    from .models.training.tuning import Score

Source: TypeAlias = Path | Iterable[str] | Iterable[os.PathLike[str]] | Mapping[str, int]
Gold: TypeAlias = Path | Mapping[str, Sequence[str]]


def train(source: Source | None = None, model: str | None = None, **options: Any) -> Model:
    """Learn from a path, an iterable of lines, or a mapping of words to counts.

    `model` is baseline, baseline-length, cat-ml, cat-map (the default) or adaptor. The options
    are those of morfcat-train, such as `chains="analyses"` and `seed=1`: see docs/api.md.
    """
    return Model(train_from([] if source is None else [source], model, options, LOGGED))


def load(
    path: Path | None = None, *, encoding: str | None = None, language: str | None = None
) -> Model:
    """Open a saved model, or one of Morfessor's or FlatCat's. No code in the file is ever run.

    Or give a `language`, such as "de", for a ready-made model. It is built at its first use.
    """
    if path is not None and language is None:
        return Model(open_model(path, Decoding(encoding), LOGGED))
    if path is not None or language is None:
        raise SettingError('give either a path, or a language as in load(language="de").')
    from .languages.ready_made import ready_made

    with LoggedWithBars() as progress:
        return Model(ready_made(language, progress), language)


@dataclass(frozen=True)
class _Inputs:
    """The options that say what to read and do, rather than how the model behaves."""

    start: Model | Path | None = None
    chains: str | bool | None = None
    vectors: Path | None = None
    annotations: Gold | Iterable[Path] | None = None
    development: Gold | None = None
    affixes: Path | None = None
    language: str | None = None
    unsupervised: bool = False
    num_morph_types: int | None = None
    input_format: str = "auto"
    word_column: str | int | None = None
    count_column: str | int | None = None
    text_column: str | int | None = None
    analysis_column: str | int | None = None
    encoding: str | None = None
    errors: str = "strict"
    jobs: int | None = None

    def __post_init__(self) -> None:
        if self.chains and self.chains is not True:
            require_choice("chains", self.chains, CHAIN_PRESETS)
        for name in ("jobs", "num_morph_types"):
            if getattr(self, name) is not None:
                require_integer(name, getattr(self, name))
        if self.development is not None and self.num_morph_types:
            raise SettingError("-D and --num-morph-types both set the granularity; choose one.")

    @property
    def decoding(self) -> Decoding:
        return Decoding(self.encoding, self.errors)

    @property
    def selection(self) -> Selection:
        return Selection.of(
            self.input_format, self.word_column, self.count_column, self.text_column
        )


def train_from(
    sources: Sequence[Source], kind: str | None, options: Mapping[str, Any], progress: Progress
) -> Learned:
    from .models.training.options import resolve
    from .models.training.pipeline import train_model
    from .models.training.plan import Plan

    names = {field.name for field in fields(_Inputs)}
    inputs = _Inputs(**{name: value for name, value in options.items() if name in names})
    if not (sources or inputs.start or inputs.language):
        raise SettingError(
            "there is nothing to learn from. Give text, a start model or a language."
        )
    start = _start(inputs, progress)
    given = {name: value for name, value in options.items() if name not in names}
    named = [name for name in names if options.get(name) is not None]
    if inputs.affixes is not None and (kind or (start and start.kind)) != "adaptor":
        raise SettingError("--affixes seeds the adaptor model's grammar only; add --model adaptor.")
    kind, settings = resolve(
        kind, _with_files_read(given, inputs, progress), named, start, progress
    )
    preset = CHAIN_PRESETS[0] if inputs.chains is True else inputs.chains
    if not preset and inputs.vectors and not (start and start.chains):
        raise SettingError("vectors serve the chain layer only; add --chains.")
    # The small files come first, so that a fault in one shows before the long work.
    annotations = _annotations(inputs, progress)
    plan = Plan(
        kind,
        settings,
        start=start,
        annotations=annotations.analyses,
        typed=annotations.typed,
        labels=_labels(inputs, settings, progress),
        development=_scoring(_gold(inputs.development, inputs, progress)),
        num_morph_types=inputs.num_morph_types,
        chains=preset or None,
        jobs=inputs.jobs or available_cores(),
    )
    text = None
    if preset or (start and start.chains):
        from .models.chains.vectors import TextSample

        text = TextSample()
    counts, origin = _count(sources, inputs, plan, text, progress)
    plan = replace(plan, counts=counts, text=text)
    if inputs.vectors:
        plan = replace(plan, vectors=_read_vectors(inputs.vectors, plan, inputs, progress))
    learned = train_model(plan, progress)
    return replace(learned, source=origin or learned.source)


def _start(inputs: _Inputs, progress: Progress) -> Learned | None:
    if isinstance(inputs.start, Model):
        return inputs.start._learned
    return None if inputs.start is None else open_model(inputs.start, inputs.decoding, progress)


def _with_files_read(given: dict[str, Any], inputs: _Inputs, progress: Progress) -> dict[str, Any]:
    """The model keeps the user's grammar and affixes, and not their paths."""
    if inputs.affixes is not None:
        from .io.corpus.gold import read_affixes

        prefixes, suffixes = read_affixes(inputs.affixes, inputs.decoding, progress)
        given = given | {"prefixes": prefixes, "suffixes": suffixes}
    if "grammar" in given:
        from .io.formats.grammar_file import grammar_setting

        given = given | {"grammar": grammar_setting(given["grammar"], inputs.decoding, progress)}
    return given


def _annotations(inputs: _Inputs, progress: Progress) -> Annotations:
    from .io.corpus.annotations import Annotations, read_annotations

    given = inputs.annotations
    if given is None or isinstance(given, Mapping):
        return Annotations(_gold(given, inputs, progress))
    paths = [given] if isinstance(given, str | os.PathLike) else given
    column = Pick.of("--analysis-column", inputs.analysis_column)
    return read_annotations(paths, inputs.decoding, progress, column)


def _gold(gold: Gold | None, inputs: _Inputs, progress: Progress) -> Analyses:
    if gold is None:
        return {}
    from .io.corpus.gold import read_analyses
    from .io.corpus.notations import spells

    if not isinstance(gold, Mapping):
        column = Pick.of("--analysis-column", inputs.analysis_column)
        return read_analyses(
            gold, inputs.decoding, progress, analysis_column=column, skip_faults=True
        )
    for word, morphs in gold.items():
        if not word:
            raise MorfcatError("an annotated word is empty. Leave that entry out.")
        if (
            isinstance(morphs, str)
            or not all(isinstance(m, str) and m for m in morphs)
            or not spells(morphs, word)
        ):
            raise MorfcatError(f"{morphs!r} is not a list of morphs that spell {word!r}.")
    return {word: [list(morphs)] for word, morphs in gold.items()}


def _labels(inputs: _Inputs, settings: Settings, progress: Progress) -> Analyses:
    """Those of the ready-made language. The papers' models never use them."""
    if not inputs.language:
        if inputs.unsupervised:
            progress.warn("--unsupervised has no effect: only --language brings labels in.")
        return {}
    from .languages.labels import code_of, name_of_language, read_labels

    code = code_of(inputs.language)
    if inputs.unsupervised or not getattr(settings, "refine", False):
        return {}
    if labels := read_labels(code, progress):
        progress.note(f"Using {len(labels):,} model-labelled words of {name_of_language(code)}.")
    return labels


def _scoring(gold: Analyses) -> Score | None:
    from .evaluation.boundaries import bpr

    def score(learned: Learned) -> float:
        segment = learned.segmenter().segment
        return bpr(gold, {word: [segment(word)] for word in gold}).f

    return score if gold else None


def _count(
    sources: Sequence[Source],
    inputs: _Inputs,
    plan: Plan,
    text: TextSample | None,
    progress: Progress,
) -> tuple[Mapping[str, int], str]:
    """The words of all the sources, and the credit that a ready-made list is due."""
    from .io.corpus.counting import Tally

    tally, origin, names = Tally(letters=plan.settings.letters), "", []
    for source in _flattened(sources):
        if isinstance(source, Mapping):
            tally.add_mapping(source)
            names.append("the mapping")
            continue
        chunks: Iterable[bytes]
        if isinstance(source, str | os.PathLike):
            chunks, name = Reader(source, inputs.decoding, progress), name_of(source)
        else:
            chunks, name = chunks_of_lines(source), "the text"
        tally.add_file(
            chunks, name, inputs.selection, plan.jobs, progress, text.add if text else None
        )
        names.append(name)
    if inputs.language:
        from .languages.word_lists import LABELS_CREDIT, has_wordfreq, word_counts

        if plan.labels and (names or plan.start) and not has_wordfreq():
            origin = LABELS_CREDIT
            progress.note(
                "wordfreq is not installed, so the words are yours and the labelled ones."
            )
        else:
            counts, origin = word_counts(inputs.language)
            tally.add_mapping(counts)
            progress.note(f"Reading {len(counts):,} words from {origin}")
    return tally.checked_words(names, progress), origin


def _flattened(sources: Sequence[Source]) -> Iterable[Any]:
    """With each collection of paths, such as a glob, replaced by its paths."""
    for source in sources:
        if isinstance(source, str | os.PathLike | Mapping):
            yield source
            continue
        # A data frame would iterate over the names of its columns.
        if not isinstance(source, Iterable) or hasattr(source, "columns"):
            raise MorfcatError(
                f"cannot learn from {type(source).__name__} values. Give a path, lines or counts."
            )
        items = iter(source)
        first = list(islice(items, 1))
        if first and isinstance(first[0], os.PathLike):
            yield from chain(first, items)
        else:
            yield chain(first, items)


def _read_vectors(path: Path, plan: Plan, inputs: _Inputs, progress: Progress) -> dict[str, Array]:
    from .io.formats.vectors import read_vectors
    from .models.training.plan import words_of

    words = words_of(plan)
    return read_vectors(path, set(words.spellings), words.spelling, inputs.decoding, progress)
