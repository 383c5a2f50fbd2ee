"""Reads and writes lines of morphs and glosses, such as `ev-ler gel-di` or `ev -ler gel -di`."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from .words import NO_GLOSS, PREFIX, SIGNS, SUFFIX, Analysis, Morpheme, Word

Cell = tuple[str, str]
"""What stands between spaces on the line of morphs, and the gloss below it."""

TOKEN = re.compile(r"[^ \t\r\n\v\f\xa0]+")
_BOUNDARY = re.compile(f"([{SIGNS}<>])[{SIGNS}]*")
_PUNCTUATION = r'[[\p{Terminal_Punctuation}\p{Ps}\p{Pe}"“”«»…¿¡#*]--:]'
_EDGES = regex.compile(rf"^{_PUNCTUATION}++|{_PUNCTUATION}++$", regex.V1)
_is_word = regex.compile(r"[\pL\pN]").search
_LOOK_AHEAD = 30
"""How many morphs of a line may be passed over in looking for those of a word."""


@lru_cache(1 << 16)
def bare(token: str) -> str:
    """Without the punctuation around it. It is empty if the token is no word."""
    return _EDGES.sub("", token) if _is_word(token) else ""


@lru_cache(1 << 16)
def folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).replace("İ", "i").lower()


def size_in_bytes(text: str) -> int:
    return len(text.encode("utf-8", "surrogateescape"))


def starts_of(line: str, size: Callable[[str], int]) -> list[int]:
    """The column of each token."""
    starts, done = [0], 0
    for token in TOKEN.finditer(line):
        starts.append(starts[-1] + size(line[done : (done := token.start())]))
    return starts[1:]


def cells_of(morphs: str, glosses: str) -> list[Cell]:
    """The glosses are empty unless their number or their columns tell which is whose."""
    above, below = TOKEN.findall(morphs), TOKEN.findall(glosses)
    if len(above) == len(below):
        return list(zip(above, below, strict=True))
    for size in (len, size_in_bytes) if below else ():  # Toolbox may count either.
        columns, starts = starts_of(morphs, size), starts_of(glosses, size)
        if "  " in morphs + glosses and 5 * len({*columns} & {*starts}) >= 4 * len(above) > 0:
            parts: list[list[str]] = [[] for _ in above]
            for start, gloss in zip(starts, below, strict=True):
                parts[max(0, bisect_right(columns, start) - 1)].append(gloss)
            return list(zip(above, map(" ".join, parts), strict=True))
    below = list(filter(bare, below))
    rest = iter(below if len(below) == sum(map(bool, map(bare, above))) else ())
    return [(morph, next(rest, "") if bare(morph) else "") for morph in above]


@lru_cache(1 << 16)
def analysis_of(cells: tuple[Cell, ...]) -> Analysis:
    """Of one word. It is empty if Toolbox has starred a part that it could not parse."""
    if any(morph.lstrip(SIGNS).startswith("*") for morph, _ in cells):
        return ()
    found: list[Morpheme] = []
    for morph, gloss in cells:
        if not bare(morph) and (len(cells) > 1 and morph.strip(SIGNS) != "∅"):
            continue
        if bare(morph) not in ("", morph):  # Punctuation that clings to both is no part of either.
            before, _, after = morph.partition(bare(morph))
            morph, gloss = bare(morph), gloss.removeprefix(before).removesuffix(after)
        parts = ["-", *_BOUNDARY.split(morph.strip(SIGNS))]
        signs, forms, gloss = parts[::2], parts[1::2], gloss.strip(SIGNS)
        if len(forms) == 1:
            found.append(Morpheme.marked(morph, gloss))
            continue
        glosses = _BOUNDARY.split(gloss, len(forms) - 1)[::2]
        glosses = glosses if len(glosses) == len(forms) else [""] * len(forms)
        found += map(Morpheme, forms, glosses, [""] * len(forms), signs)
    is_marked = len(found) == 1 or any(each.category in (PREFIX, SUFFIX) for each in found)
    return tuple(
        each._replace(
            gloss=each.gloss * (each.gloss != NO_GLOSS), category=each.category * is_marked
        )
        for each in found
        if each.form
    )


def words_of(text: str, cells: Sequence[Cell], line: int) -> list[Word]:
    """The words of a text, each with its morphemes if the cells hold them."""
    tokens = TOKEN.findall(text)
    words = [Word(word, line) for word in map(bare, tokens) if word]
    if len(tokens) == len(cells) and all(
        morph == morph.strip(SIGNS) or token != token.strip(SIGNS)
        for token, (morph, _) in zip(tokens, cells, strict=True)
    ):
        groups = [[cell] for token, cell in zip(tokens, cells, strict=True) if bare(token)]
    else:
        groups = [list(cells)] if len(words) == 1 else grouped(cells)
    if len(groups) != len(words):
        groups = _by_their_letters(words, cells)
    for word, group in zip(words, groups, strict=True):
        word.morphemes = analysis_of(tuple(group))
    return words


def grouped(cells: Iterable[Cell]) -> list[list[Cell]]:
    """Word by word, as the hyphens tell."""
    groups: list[list[Cell]] = []
    for cell in cells:
        if not groups or not (cell[0][0] in SIGNS or groups[-1][-1][0][-1] in SIGNS):
            groups.append([])
        groups[-1].append(cell)
    return [group for group in groups if any(bare(morph) for morph, _ in group)]


def _by_their_letters(words: Sequence[Word], cells: Sequence[Cell]) -> list[list[Cell]]:
    """For each word, the next cells that spell it, if any do."""
    letters = [folded(_BOUNDARY.sub("", bare(morph))) for morph, _ in cells]
    groups, done = [list[Cell]() for _ in words], 0
    for word, group in zip(words, groups, strict=True):
        for start in range(done, min(len(cells), done + _LOOK_AHEAD)):
            rest, end = folded(_BOUNDARY.sub("", word.text)), start
            while rest and end < len(cells) and rest.startswith(letters[end]):
                rest, end = rest[len(letters[end]) :], end + 1
            if not rest:
                group += cells[start : (done := end)]
                break
    return groups


class Style(NamedTuple):
    """How a file writes its morphs and glosses."""

    is_spaced: bool = False
    """Whether each morph is a cell, and not each word."""
    signs_morphs: bool = True
    signs_glosses: bool = True
    copies_punctuation: bool = True
    """Whether that which stands alone in the text is repeated below it."""
    keeps_punctuation: bool = False
    """The same for that which clings to a word."""

    @classmethod
    def of(cls, examples: Iterable[tuple[str, Sequence[Cell]]], is_spaced: bool = False) -> Style:
        """From texts with their cells. `is_spaced` holds if they do not tell."""
        seen = Counter[str]()
        for text, cells in examples:
            tokens, morphs = TOKEN.findall(text), [morph for morph, _ in cells]
            for token in tokens if cells else ():
                if bare(token) != token:
                    edge = token[-1] if bare(token) and token.startswith(bare(token)) else token[0]
                    is_below = any(edge in (morph[0], morph[-1]) for morph in morphs[:200])
                    seen["keeps" if bare(token) else "copies"] += 1 if is_below else -1
            for morph, gloss in cells:
                is_affix = bool(bare(morph)) and morph != morph.strip(SIGNS)
                seen["affixes"] += is_affix
                seen["joined"] += bool(_BOUNDARY.search(morph.strip(SIGNS)))
                seen["glosses"] += is_affix * bool(gloss) * (-1) ** (gloss == gloss.strip(SIGNS))
            seen["more"] += max(0, len(cells) - len(tokens))
        if seen["more"] or seen["joined"]:
            is_spaced = seen["more"] > seen["joined"]
        has_signs = 2 * seen["affixes"] >= seen["more"]
        signs_glosses = has_signs and seen["glosses"] >= 0
        return cls(is_spaced, has_signs, signs_glosses, seen["copies"] >= 0, seen["keeps"] > 0)

    def cells(self, text: str, words: Iterable[Word]) -> list[list[Cell]]:
        """The guesses at a text's words, for each of its tokens."""
        guesses, found = (word.guess for word in words), []
        for token in TOKEN.findall(text):
            if not bare(token):
                found.append([(token, token)] * self.copies_punctuation)
                continue
            own = self.word_cells(next(guesses))
            if self.keeps_punctuation:
                before, _, after = token.partition(bare(token))
                own[0] = before + own[0][0], own[0][1]
                own[-1] = own[-1][0] + after, own[-1][1]
            found.append(own)
        return found

    def word_cells(self, analysis: Analysis) -> list[Cell]:
        cells = [(".".join(each.form.split()), _gloss_of(each)) for each in analysis]
        if not self.is_spaced:
            morphs, glosses = cells[0]
            for pair, (form, gloss) in zip(pairwise(analysis), cells[1:], strict=True):
                sign = pair[pair[0].category != PREFIX].sign
                morphs, glosses = morphs + sign + form, glosses + sign + gloss
            # A stem that an infix divides has one gloss.
            return [(morphs, glosses.replace(f"{NO_GLOSS}<", "<").replace(f">{NO_GLOSS}", ">"))]
        for at, (each, (form, gloss)) in enumerate(zip(analysis, cells, strict=True)):
            if at and each.category != SUFFIX and analysis[at - 1].category != PREFIX:
                each = each._replace(category=SUFFIX)  # as nothing else ties it to its word
            cells[at] = (
                each.with_sign(form) if self.signs_morphs else form,
                each.with_sign(gloss) if self.signs_glosses else gloss,
            )
        return cells

    def glosses_below(self, cells: Sequence[Cell], words: Iterable[Word]) -> list[Cell]:
        """The linguist's own morphs, with the glosses that were guessed for them."""
        guesses, found = [each for word in words for each in word.guess][::-1], []
        for morph, _ in cells:
            forms = [each.form for each in analysis_of(((morph, ""),))]
            if not forms or forms != [each.form for each in guesses[: -len(forms) - 1 : -1]]:
                found.append((morph, NO_GLOSS if bare(morph) else morph))
                continue
            parts = _BOUNDARY.split(bare(morph) or morph)
            parts[::2] = [
                _gloss_of(guesses.pop()) if part and guesses else "" for part in parts[::2]
            ]
            found.append((morph, "".join(parts).strip("" if self.signs_glosses else SIGNS)))
        return found


def _gloss_of(morpheme: Morpheme) -> str:
    return ".".join(morpheme.gloss.strip(SIGNS).split()) or NO_GLOSS
