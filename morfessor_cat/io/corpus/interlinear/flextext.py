"""The interlinear texts that FieldWorks Language Explorer (FLEx) exports and imports."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape

from ..column_options import Pick
from .lines import TOKEN, bare
from .tiers import Request
from .words import NO_GLOSS, PREFIX, STEM, SUFFIX, Analysis, Insertion, Morpheme, Sentence, Word
from .xml_tree import Node, element, parse

CATEGORY_OF_TYPE = {
    **dict.fromkeys(("root", "bound root", "stem", "bound stem", "particle", "phrase"), STEM),
    **dict.fromkeys(("prefix", "proclitic", "prefixing interfix"), PREFIX),
    **dict.fromkeys(("suffix", "enclitic", "suffixing interfix"), SUFFIX),
}
_TYPES = {STEM: "stem", PREFIX: "prefix", SUFFIX: "suffix"}
_ORDER = ("txt", "cf", "hn", "variantTypes", "gls", "msa")


def morpheme_of(text: str, gloss: str, type: str, fields: Iterable[tuple[str, str]]) -> Morpheme:
    morpheme = Morpheme.marked(text, gloss * (gloss != NO_GLOSS))
    category = CATEGORY_OF_TYPE.get(type, morpheme.category)
    return morpheme._replace(
        form=morpheme.form.lstrip("*") or text, category=category, fields=tuple(fields)
    )


class FlexText:
    """A morpheme's fields are its `type` and `guid`, and its other items as `type lang`."""

    def __init__(self, data: bytes, request: Request) -> None:
        self._data, root = data, parse(data, request.name)
        # By the list that it is in, since some versions of FLEx tag a phrase as <word>.
        phrases = [x for node in root.walk() if node.tag == "phrases" for x in node.children]
        words = [word for phrase in phrases for word in phrase.below("words", "word")]
        morphs = [morph for word in words for morph in word.below("morphemes", "morph")]
        self._language = _language(words or phrases, "txt", request.words) or "und"
        self._form = "cf" if request.morphs and "cf" in request.morphs.text else "txt"
        self._gloss_language = _language(morphs or phrases, "gls", request.glosses) or "en"
        self._nodes: dict[Word, Node] = {}
        self._undivided: list[tuple[Node, str, list[Word]]] = []
        self.sentences = [
            Sentence(self._words(x), _item(x, "gls", self._gloss_language)) for x in phrases
        ]

    def _words(self, phrase: Node) -> list[Word]:
        nodes = phrase.below("words", "word")
        if not nodes:
            text = _item(phrase, "txt", self._language)
            words = [
                Word(x, phrase.line, is_open=True) for x in map(bare, TOKEN.findall(text)) if x
            ]
            self._undivided += [(phrase, text, words)] * bool(words)
            return words
        words = []
        for node in nodes:
            if text := _item(node, "txt", self._language):
                is_open = not node.below("morphemes", "morph")
                words.append(Word(text, node.line, self._analysis(node), is_open))
                self._nodes[words[-1]] = node
        return words

    def _analysis(self, word: Node) -> Analysis:
        found = []
        approved = [x for x in word.below("morphemes") if not _is_guess(x)]
        for morph in approved[0].below("morph") if approved else ():
            text = _item(morph, self._form, self._language) or _item(morph, "cf", self._language)
            if not text or text == NO_GLOSS:
                return ()
            items = {
                f"{x.get('type')} {x.get('lang')}": x.text
                for x in morph.below("item")
                if not _is_guess(x)
            }
            items.pop(f"txt {self._language}", None)
            gloss = items.pop(f"gls {self._gloss_language}", "").strip()
            fields = [*morph.attributes.items(), *items.items()]
            found.append(morpheme_of(text, gloss, morph.get("type"), fields))
        return tuple(found)

    def insertions(self) -> Iterator[Insertion]:
        for word, node in self._nodes.items():
            if word.guess and (empty := node.below("morphemes")):  # The schema allows but one.
                if not empty[0].get("analysisStatus"):
                    yield empty[0].start + len("<morphemes"), ' analysisStatus="guess"'
                if empty[0].get("analysisStatus") != "humanApproved":
                    yield from empty[0].appended(self._morphs(word.guess, ""))
                else:
                    word.guess = ()
            elif word.guess:
                last = [x for x in node.below("item") if x.get("type") == "txt"][-1]
                yield last.end, self._morphemes(word.guess, last.indent(self._data))
        for phrase, text, words in self._undivided:
            indent = phrase.children[0].indent(self._data)
            content = "".join(self._divided(text, iter(words), indent and indent + "  ")) + indent
            if lists := phrase.below("words"):
                yield from lists[0].appended(content)
            else:
                yield from phrase.appended(indent + element("words", content))

    def _divided(self, text: str, words: Iterator[Word], indent: str) -> Iterator[str]:
        inner = indent and indent + "  "
        for token in TOKEN.findall(text):
            parts = token.partition(bare(token)) if bare(token) else (token, "", "")
            for type, part in zip(("punct", "txt", "punct"), parts, strict=True):
                item = element("item", escape(part), type=type, lang=self._language)
                more = self._morphemes(next(words).guess, inner) if part and type == "txt" else ""
                yield (indent + element("word", inner + item + more + indent)) * bool(part)

    def _morphemes(self, analysis: Analysis, indent: str) -> str:
        morphs = self._morphs(analysis, indent and indent + "  ")
        return indent + element("morphemes", morphs + indent, analysisStatus="guess")

    def _morphs(self, analysis: Analysis, indent: str) -> str:
        """An unknown morpheme has no item but its form, and FLEx shows *** for the others."""
        written, inner = "", indent and indent + "  "
        for morpheme in analysis:
            fields = dict(morpheme.fields)
            type, guid = fields.pop("type", _TYPES[morpheme.category]), fields.pop("guid", "")
            fields[f"txt {self._language}"] = morpheme.with_sign(morpheme.form) + "-" * (
                "infix" in type
            )
            fields[f"gls {self._gloss_language}"] = morpheme.gloss
            items = [
                (*name.split(" ", 1), text) for name, text in fields.items() if text and " " in name
            ]
            items.sort(key=lambda item: (*_ORDER, item[0]).index(item[0]))
            content = "".join(
                inner + element("item", escape(x), type=t, lang=lang) for t, lang, x in items
            )
            written += indent + element("morph", content + indent, type=type, guid=guid)
        return written


def _is_guess(node: Node) -> bool:
    return node.get("analysisStatus").startswith("guess")


def _item(owner: Node, type: str, language: str) -> str:
    """In that language, or else in the first."""
    items = [x for x in owner.below("item") if x.get("type") == type]
    return min(items, key=lambda x: x.get("lang") != language).text.strip() if items else ""


def _language(owners: Iterable[Node], type: str, pick: Pick | None) -> str:
    """The commonest, unless a name such as `word-txt-tr` picks another."""
    items = (x for owner in owners for x in owner.below("item") if x.get("type") == type and x.text)
    languages = [name for name, _ in Counter(x.get("lang") for x in items).most_common()]
    picked = [name for name in languages if pick and f"-{pick.text}".endswith(f"-{name}")]
    return next(iter(picked or languages), "")
