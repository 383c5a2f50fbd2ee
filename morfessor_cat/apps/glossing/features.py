"""A word's candidate analyses, and the evidence on each, as some analysed sentences give them."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from math import log, log1p

from ...io.corpus.interlinear.lines import folded
from ...io.corpus.interlinear.words import (
    SIGNS,
    STEM,
    SUFFIX,
    Analysis,
    Morpheme,
    Sentence,
    forms_of,
)
from .candidates import Morphemes, Path, change_of, class_of
from .ranking import Features

PRIORS = {
    **{"probability": 0.3, "model": 0.5, "respelled": -1, "new pairs": -0.5},
    **{"changed STM": -1, "new STM": 0.8, "translated": 1.5, "spells": 0.5},
    **{"seen": 3, "count": 1, "as written": 0.5, "word, before": 0.7, "word, after": 0.7},
}
"""The weights from which learning starts. With few sentences, they are all that there is."""
_MOST_ANALYSES, _LONGEST_WORD = 8, 60
_AROUND_A_CUT = ((1, 1), (2, 0), (0, 2), (2, 2), (3, 0), (0, 3), (1, 9))

Company = Counter[tuple[str, ...]]
"""How often glosses stand beside words."""


def company_of(sentences: Iterable[Sentence]) -> Company:
    counts: Company = Counter()
    for words, _ in sentences:
        texts = ["", *(folded(word.text) for word in words), ""]
        for at, word in enumerate(words):
            if word.morphemes:
                counts.update(_company(texts[at : at + 3], word.morphemes))
    return counts


class Evidence:
    """`written` counts the analysed words, and `company` gives the count of a key of `Company`.

    `ask_model` gives the segmentation model's cuts of a word, and its log odds at each gap.
    `words` holds all the folded words of the texts, analysed or not.
    """

    def __init__(
        self,
        written: Mapping[tuple[str, Analysis], float],
        company: Callable[[tuple[str, ...]], int],
        morphemes: Morphemes,
        ask_model: Callable[[str], tuple[Path, list[float]]],
        words: Container[str],
    ) -> None:
        self._written, self._company, self._words = written, company, words
        self._morphemes, self._ask_model = morphemes, ask_model
        self.analyses: dict[str, dict[Analysis, float]] = {}
        for (text, analysis), count in written.items():
            own = self.analyses.setdefault(folded(text), {})
            own[analysis] = own.get(analysis, 0) + count
        self.candidates, self._edges = cache(self._candidates), cache(self._edges_of)

    def is_settled(self, text: str) -> bool:
        """A word that was analysed only once may have been so by mistake."""
        return sum(self.analyses.get(folded(text), {}).values()) > 1

    def in_context(self, sentence: Sentence, at: int) -> Iterator[Features]:
        """Of each candidate of a sentence's word."""
        words, text, translation = (
            sentence.words,
            sentence.words[at].text,
            _keys(sentence.translation),
        )
        near = [folded(words[x].text) if 0 <= x < len(words) else "" for x in (at - 1, at, at + 1)]
        before, after = near[::2]
        left, right = self._edges(before), self._edges(after)
        for analysis, (numbers, flags) in self.candidates(text).items():
            whole, first, last = _labels(analysis)
            meanings = [_keys(each.gloss) for each in analysis if each.category == STEM]
            more = {key[0]: log1p(self._company(key)) for key in _company(near, analysis)}
            more["translated"] = sum(len(x & translation) / len(x) for x in meanings if x)
            has_capital = any(each.form[0].isupper() for each in analysis)
            around = [
                *(("before", before, first), ("before", before, whole), ("left", left[1], first)),
                *(("after", after, last), ("after", after, whole), ("right", right[0], last)),
                *(("left's end", left[1], last), ("right's end", right[1], last)),
                (
                    "capital",
                    text[0].isupper(),
                    at == 0,
                    has_capital,
                    "seen" in numbers,
                    not analysis[0].gloss,
                ),
            ]
            yield {**numbers, **more}, [*flags, *around]

    def _edges_of(self, word: str) -> tuple[str, str]:
        """The affixes with which a word usually begins and ends, or else its letters there."""
        if not (seen := self.analyses.get(word)):
            return word[:2], word[-2:]
        usual = max(seen, key=seen.__getitem__)
        return class_of(usual[0]).gloss, class_of(usual[-1]).gloss

    def _candidates(self, text: str) -> dict[Analysis, Features]:
        word, found = folded(text), dict[Analysis, Features]()
        seen = self.analyses.get(word, {})
        if not self.is_settled(text):
            cut, odds = self._ask_model(word)
            scored = self._morphemes.paths_along(cut)
            if self._morphemes.uses and len(word) <= _LONGEST_WORD:
                scored += self._morphemes.paths(word)
            scored.sort(key=lambda each: -each[0])
            for score, path in scored[:6] if seen else scored:
                numbers, flags = self._of_path(word, path)
                ends = accumulate(len(step.piece) for step in path[:-1])
                numbers["model"] = sum(odds[end] for end in ends)
                numbers["probability"] = max(score - scored[0][0], -15)
                for analysis in _spellings(text, path):
                    found.setdefault(analysis, (numbers, flags))
        if seen and found:
            worst = found[next(reversed(found))]
            for analysis in seen:
                own, more = (
                    found.get(analysis, worst),
                    {"seen": 1, "rare": 1, "built": analysis in found},
                )
                found[analysis] = {**own[0], **more}, own[1]
            return found
        for analysis in sorted(seen, key=lambda each: -seen[each])[:_MOST_ANALYSES]:
            forms, labels = forms_of(analysis), _labels(analysis)
            numbers = {
                "seen": 1,
                "count": log(seen[analysis]),
                "as written": log1p(self._written.get((text, analysis), 0)),
                "same glosses": log(sum(n for x, n in seen.items() if _labels(x) == labels)),
                "same forms": log(sum(n for x, n in seen.items() if forms_of(x) == forms)),
                "rarest": log1p(min(self._morphemes.uses[each] for each in analysis)),
                "spells": folded("".join(forms)) == word,
                "size": len(analysis),
                "unglossed": not all(each.gloss for each in analysis),
            }
            found[analysis] = numbers, [analysis, *analysis]
        return found

    def _of_path(self, word: str, path: Path) -> tuple[dict[str, float], list[Hashable]]:
        known, end = self._morphemes, 0
        numbers, flags = defaultdict[str, float](float), list[Hashable]()
        for (piece, morphemes, source), following in zip(path, (*path[1:], None), strict=True):
            first, start, end = morphemes[0], end, end + len(piece)
            kind, form = f"{source} {first.category}", folded(first.form)
            numbers[kind] += 1
            numbers[f"{kind} uses"] += log1p(known.uses[first]) / 2
            numbers[f"{kind} letters"] += len(piece) / 4
            flags.append((kind, min(len(piece), 6), len(path) == 1))
            if source == "seen":
                numbers[f"{kind} spelled so"] += log(known.steps[piece][morphemes]) / 2
            if first.category == STEM:
                change = change_of(form, piece)
                beside = following and class_of(following.morphemes[0])
                numbers[f"{kind} changed"] += form != piece
                numbers[f"{kind} is a word"] += piece != word and piece in self._words
                flags += [(source, change), (change, beside), (form[-2:], beside)]
                flags += [(source, form[-1:]), (source, form[-2:])]
            else:
                flags += [(piece, morphemes), (morphemes, word[start - 1 : start])]
            for left, right in _AROUND_A_CUT if following else ():
                flags.append(("cut", word[max(0, end - left) : end], word[end : end + right]))
        in_order = [each for step in path for each in step.morphemes]
        numbers["respelled"] = folded("".join(forms_of(tuple(in_order)))) != word
        numbers["new pairs"] = sum(pair not in known.pairs for pair in pairwise(in_order))
        return numbers, [*flags, *pairwise([None, *map(class_of, in_order), None])]


def _spellings(text: str, path: Path) -> Iterator[Analysis]:
    """With the unknown morphemes in the word's own capitals, and in small letters."""
    composed = unicodedata.normalize("NFC", text)
    for spelling in dict.fromkeys([composed, folded(text)]):
        found, end = list[Morpheme](), 0
        for piece, morphemes, source in path:
            start, end = end, end + len(piece)
            if source == "new":
                form = morphemes[0].form
                kept = len(piece) - len(change_of(form, piece)[1])
                form = spelling[start : start + kept] + form[kept:]
                form = form if composed == text else unicodedata.normalize("NFD", form)
                category = (
                    SUFFIX if found and found[-1].category == SUFFIX else morphemes[0].category
                )
                morphemes = (Morpheme(form, category=category),) if form.strip(SIGNS) else ()
            found += morphemes
        yield tuple(found)


@lru_cache(1 << 16)
def _labels(analysis: Analysis) -> tuple[str, str, str]:
    """The glosses of all the morphemes, of the first, and of the last."""
    glosses = [each.gloss or each.form for each in analysis]
    return "-".join(glosses), glosses[0], glosses[-1]


def _company(words: Sequence[str], analysis: Analysis) -> list[tuple[str, ...]]:
    (before, word, after), (whole, first, last) = words, _labels(analysis)
    return [
        *(("word, before", word, before, whole), ("word, after", word, after, whole)),
        *(("first, before", first, before), ("last, after", last, after)),
        *(("last, before", last, before), ("between", before, after, whole)),
    ]


@lru_cache(1 << 14)
def _keys(text: str) -> frozenset[str]:
    """Four letters of each word, so that `villages` in a translation meets the gloss `village`."""
    return frozenset(word[:4] for word in re.findall(r"[^\W_]+", text.lower()))
