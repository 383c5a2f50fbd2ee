"""What the name of a column says about it."""

from __future__ import annotations

import unicodedata
from enum import Enum
from functools import lru_cache

import regex


class Role(Enum):
    """In a name of several words, the earliest role counts: `word count` is a count."""

    OTHER = "other"
    SHARE = "share"
    COUNT = "count"
    ROOT = "root"
    ANALYSIS = "analysis"
    TEXT = "text"
    LEMMA = "lemma"
    WORD = "word"
    # Each of these has several meanings, so the column's contents have the last say.
    MAYBE_COUNT = "maybe a count"
    MAYBE_WORD = "maybe a word"


_NAMES = {
    Role.OTHER: """
        rank ranking id uid index idx unnamed row line no nr position length len letters chars
        characters syllables year date time pos upos xpos tag tags class category label language
        lang author user username speaker url doc docs documents df cd cdcount range dispersion
        texts files cum cumulative cumsum log lg zipf stars rating sentiment gloss translation
        definition meaning example note notes comments features feats msd pronunciation phones
        rang rango platz sija järjestys sıra ранг номер место 順位 排名 순위 länge longueur
        longitud pituus длина wortart
    """,
    Role.SHARE: """
        % ‰ per million pm pmw ppm ipm fpmw percent percentage pct share relative rel relfreq norm
        normalized normalised proportion prob probability ratio prozent anteil osuus доля
    """,
    Role.COUNT: """
        count counts cnt freq freqs frequency frequencies frq occurrences occurences occurrence
        hits tf wordcount freqcount
        häufigkeit anzahl frequenz fréquence effectif frecuencia recuento frequência contagem
        frequenza conteggio frequentie aantal frekvens antal antall määrä lukumäärä lkm
        frekvenssi sagedus gyakoriság częstość liczba četnost frekvence počet frecvență sıklık
        frekans sayı jumlah frekuensi частота частотность количество кількість συχνότητα
        تكرار التكرار فراوانی بسامد תדירות आवृत्ति 頻度 回数 频率 频次 词频 次数 빈도
    """,
    Role.ROOT: "root roots stem stems wurzel stamm racine raíz radice juuri vartalo kök корень",
    Role.ANALYSIS: """
        analysis analyses segmentation segmentations segmented segments segment morph morphs
        morpheme morphemes morphology gold prediction predicted parse split prefix prefixes
        suffix suffixes affix affixes
        analyse segmentierung morphe morpheme análisis morfemas segmentación morfit morfeemit
        analyysi ekler морфемы разбор
    """,
    Role.TEXT: """
        text sentence sentences content body review tweet utterance transcript transcription
        paragraph message comment
        satz texte texto testo tekst teksti frase oración lause cümle metin текст предложение
        文本 句子 本文 문장
    """,
    Role.LEMMA: "lemma lemmas lemme lema lexeme headword grundform perusmuoto лемма",
    Role.WORD: """
        word words wordform wordforms form token surface spelling ortho
        wort wörter wortform mot mots forme palabra palavra parola forma woord ord sana sane
        sananmuoto sõna szó słowo wyraz slovo cuvânt kelime sözcük kata слово словоформа дума
        λέξη كلمة الكلمة کلمه واژه מילה शब्द სიტყვა 単語 词 词语 单词 단어
    """,
    Role.MAYBE_COUNT: "n f number num total sum tokens value weight nombre",
    Role.MAYBE_WORD: "type item term entry key unigram string",
}
_PART = r"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|[%‰]"
_LONGEST_NAME, _MOST_WORDS = 40, 4


def plain(name: str) -> str:
    """The name without its capitals and accents."""
    letters = unicodedata.normalize("NFD", name.strip().rstrip(".").casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")


def words_in_name(name: str) -> list[str]:
    """Those of `word_count`, `WordCount` or `Word count`."""
    return regex.findall(_PART, name)


@lru_cache(maxsize=1)
def _roles() -> dict[str, Role]:
    return {plain(name): role for role, names in _NAMES.items() for name in names.split()}


def is_exact(name: str) -> bool:
    """Whether the whole name is a known one: `count`, as against `spoken count`."""
    return plain(name) in _roles()


@lru_cache(maxsize=1024)
def role_of(name: str) -> Role | None:
    if len(name) > _LONGEST_NAME or len(name.split()) > _MOST_WORDS:
        return None
    roles = _roles()
    if exact := roles.get(plain(name)):
        return exact
    found = {roles.get(plain(part)) for part in words_in_name(name)}
    if not found - {None} and "freq" in name.casefold():
        return Role.COUNT
    return next((role for role in Role if role in found), None)
