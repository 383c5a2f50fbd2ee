"""The tables of docs/search.md. Each language's family is left out of the stemmer's weights.

python -m tools.benchmarks.stems lemmas ../shared/lemmas
python -m tools.benchmarks.stems elisions /usr/share/locale
python -m tools.benchmarks.stems speed
python -m tools.benchmarks.stems xquad ../shared/xquad
"""

from __future__ import annotations

import argparse
import gettext
import random
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import mean

import numpy as np
import regex
import Stemmer as snowball

import morfessor_cat as mc
from morfessor_cat.core.text.wordlist import WordList
from morfessor_cat.evaluation.lemmas import lemma_scores
from morfessor_cat.io.corpus.gold import read_lemmas
from morfessor_cat.languages.word_lists import word_counts
from morfessor_cat.models.stemming.learning import learn_stems
from morfessor_cat.models.stemming.stemmer import Stemmer
from tools.benchmarks.timing import row, spread, table
from tools.benchmarks.xquad import Task
from tools.lemma_folder import family_of, held_out_weights, language_words, without_family

RUNS = 5


def print_scores(scores: dict[str, dict[str, float]]) -> None:
    """`scores` has each language's figure for each kind of key."""
    table("", *scores, "mean")
    for name in next(iter(scores.values())):
        figures = [100 * own[name] for own in scores.values()]
        row(name, *(f"{figure:.1f}" for figure in figures), f"{mean(figures):.2f}")


def lemmas(folder: Path) -> None:
    scores = {}
    for path in sorted(folder.glob("*.tsv")):
        code, gold, words = path.stem, read_lemmas(path), language_words(path.stem)
        ours = Stemmer(learn_stems(words, held_out_weights(family_of(code))), words, "-")
        scores[code] = {
            name: lemma_scores(gold, {word: stemmer.stemWord(word) for word in gold}).f
            for name, stemmer in (("Snowball", snowball.Stemmer(code)), ("`stemmer()`", ours))
        }
    print_scores(scores)


def elisions(folder: Path) -> None:
    """In the translations of a system's programs. Any apostrophe before a vowel or h counts."""
    table("", "elided tokens", "Snowball", "ready-made list", "first 25,000 words of the text")
    for code in "fr", "it":
        tokens = []
        for path in sorted(folder.glob(f"{code}/LC_MESSAGES/*.mo")):
            with path.open("rb") as stream:
                text = " ".join(vars(gettext.GNUTranslations(stream))["_catalog"].values())
            tokens += regex.findall(r"\p{L}+(?:'\p{L}+)*", text.lower().replace("’", "'"))
        elided = [token for token in tokens if regex.search("'[haeiouyàâèéêìíîòóôùú]", token)]
        bare = [token.partition("'")[2] for token in elided]
        lists = language_words(code), WordList.from_counts(Counter(tokens[:25_000]))
        ours = (Stemmer(learn_stems(words), words, "-") for words in lists)
        shares = (
            mean(map(str.__eq__, stemmer.stemWords(elided), stemmer.stemWords(bare)))
            for stemmer in (snowball.Stemmer(code), *ours)
        )
        row(code, len(elided), *(f"{share:.1%}" for share in shares))


def speed(_: Path | None) -> None:
    """A list's first half is learned, and its second half is the unseen words."""
    table("thousand words a second", "words", "`stemWords`", "PyStemmer", "learning, s")
    for code in "en", "fi", "ru", "ar":
        whole = language_words(code)
        words, began = whole.head(len(whole) // 2), time.perf_counter()
        stems, learning = learn_stems(words), time.perf_counter() - began
        for kind, asked in ("listed", words.spellings), ("unseen", whole.spellings[len(words) :]):
            asked = random.Random(0).sample(asked, len(asked))
            ours = (Stemmer(stems, words, "-") for _ in range(RUNS))
            theirs = (snowball.Stemmer(code, 0) for _ in range(RUNS))
            rates = ([_rate(s.stemWords, asked) for s in stemmers] for stemmers in (ours, theirs))
            row(code, kind, *map(spread, rates), learning)


def _rate(stem_words: Callable[[list[str]], list[str]], words: list[str]) -> float:
    fresh = "\n".join(words).split("\n")  # strings that have cached nothing
    began = time.perf_counter()
    stem_words(fresh)
    return len(words) / (time.perf_counter() - began) / 1000


def kinds_of_terms(code: str, model: mc.Model) -> dict[str, Callable[[str], list[str]]]:
    theirs, stem = snowball.Stemmer(code).stemWord, model.stemmer().stemWord

    def lower(word: str) -> str:
        return (word.replace("I", "ı").replace("İ", "i") if code == "tr" else word).lower()

    def with_parts(word: str) -> list[str]:
        return list(dict.fromkeys(map(model.family, [word, *model.stems(word)])))

    return {
        "words": lambda word: [lower(word)],
        "Snowball": lambda word: [theirs(lower(word))],
        "`stemmer()`": lambda word: [stem(word)],
        "`family`": lambda word: [model.family(word)],
        "`family` of the word and its stems": with_parts,
        "those, and the stem key as a term apart": lambda w: [*with_parts(w), "=" + stem(w)],
    }


def xquad(folder: Path) -> None:
    scores = {}
    for path in sorted(folder.glob("*.json.gz")):
        code, task = path.name.partition(".")[0], Task(path)
        with without_family(code):
            model = mc.train(word_counts(code)[0], chains="analyses")
        kinds = kinds_of_terms(code, model)
        scores[code] = {name: np.mean(task.reciprocal_ranks(kinds[name])) for name in kinds}
    print_scores(scores)


def main() -> None:
    tables = {"lemmas": lemmas, "elisions": elisions, "speed": speed, "xquad": xquad}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("folder", type=Path, nargs="?")
    arguments = parser.parse_args()
    if arguments.table != "speed" and not arguments.folder:
        parser.error(f"{arguments.table} needs its folder")
    tables[arguments.table](arguments.folder)


if __name__ == "__main__":
    main()
