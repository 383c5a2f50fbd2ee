"""Fills in a glossed text, and tells how that went."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ...api import train_from
from ...io.corpus.annotations import Annotations
from ...io.corpus.interlinear.lines import folded
from ...io.corpus.interlinear.words import STEM, Analysis, Sentence, Word, forms_of
from ...model import Model
from ...progress import Progress
from .glosser import Glosser

_SHOWN_STEMS = 10


def fill(
    sentences: Sequence[Sentence],
    others: Annotations,
    model: Model | None,
    jobs: int | None,
    progress: Progress,
) -> list[tuple[Word, Analysis]]:
    """Guess at the open words. Returns held-back words, each with the guess that it would get."""
    everything = [*others.sentences, *sentences]
    if not any(word.is_open for words, _ in sentences for word in words):
        return []
    counts = Counter(folded(word.text) for words, _ in everything for word in words)
    if model is None:
        model = Model(train_from([counts], None, {"jobs": jobs}, progress))
    taught = [each for each in everything if any(word.morphemes for word in each.words)]
    return Glosser(taught, others.entries, model, counts).fill(sentences, progress)


def report(sentences: Sequence[Sentence], test: Sequence[tuple[Word, Analysis]]) -> Iterator[str]:
    words = [word for sentence in sentences for word in sentence.words]
    filled = [word for word in words if word.guess]
    yield f"Filled in {len(filled):,} of {len(words):,} words, marked as guesses."
    if left := sum(not (word.guess or word.morphemes) for word in words):
        yield (
            f"Left {left:,} as they were, and learned nothing from them: they have a guess or a "
            "failed parse already, or their line of morphs does not match its text."
        )
    if test:
        morphs = sum(forms_of(word.morphemes) == forms_of(guess) for word, guess in test)
        glosses = [
            [each.gloss for each in word.morphemes] == [each.gloss for each in guess]
            for word, guess in test
            if all(each.gloss for each in word.morphemes)
        ]
        more = f", and the glosses for {sum(glosses) / len(glosses):.0%}" if glosses else ""
        yield (
            f"On {len(test):,} words of held-back sentences, the morphs were right for "
            f"{morphs / len(test):.0%}{more}."
        )
    elif filled:
        yield "The file has no analysed words, so there is no telling how often these are right."
    morphemes = [each for word in filled for each in word.guess]
    unknown = Counter(folded(x.form) for x in morphemes if x.category == STEM and not x.gloss)
    if unknown:
        listed = ", ".join(f"{stem} ({n:,})" for stem, n in unknown.most_common(_SHOWN_STEMS))
        yield f"{len(unknown):,} unknown stem(s) have no gloss. The commonest: {listed}."
