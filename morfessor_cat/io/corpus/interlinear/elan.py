"""ELAN's .eaf files. Guesses go on the tiers of morphs and glosses, which are made if need be."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import count, islice
from math import inf
from xml.sax.saxutils import escape

from ..tiers.elan import elan_annotations
from .lines import TOKEN, Style, bare
from .tiers import GLOSSES, Passage, Request, Speaker, Tiers, is_called
from .words import GLOSSES_GUESSED, GUESSED, Insertion, Sentence
from .xml_tree import element, parse

_DIVIDES, _ACCOMPANIES = "Symbolic_Subdivision", "Symbolic_Association"
_ORDER = ("TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT")


class ElanText:
    def __init__(self, data: bytes, request: Request) -> None:
        self._file, self._tiers = (
            _File(data, request.name),
            Tiers(elan_annotations([data], request.name, inf)),
        )
        self._speakers = self._tiers.speakers(request)
        if not request.needs_morphs:
            self._speakers = [self._with_words(speaker) for speaker in self._speakers]
        self._passages = {speaker: self._tiers.passages(speaker) for speaker in self._speakers}
        sentences: dict[tuple[str, str], Sentence] = {}
        for speaker, passages in self._passages.items():
            translations = {x.parent: x.text for x in self._tiers.of_name[speaker.translation]}
            for text, passage in passages.items():
                translation = translations.get(text.parent) or translations.get(text.id, "")
                key = speaker.words, text.parent or text.id
                sentences.setdefault(key, Sentence([], translation)).words.extend(passage.words)
        self.sentences = list(sentences.values())

    def _with_words(self, speaker: Speaker) -> Speaker:
        """Morphs go under words, so each sentence gets those, unless its tiers do without."""
        file, of_name, words = self._file, self._tiers.of_name, speaker.words
        if not (speaker.morphs or file.below(words, r"mb?|mor\w*")):
            words = file.below(words, r"w(or)?ds?|mots?|wort|tokens?") or words
            if any(len(TOKEN.findall(each.text)) > 1 for each in of_name.get(words, ())):
                words = file.new_tier(self._name("words", speaker), words, _DIVIDES)
        own, above = of_name.setdefault(words, []), file.parents[words]
        if file.kinds[words] == _DIVIDES and self._tiers.may_hold_text(above):
            divided = {each.parent for each in own}
            for sentence in (each for each in of_name[above] if each.id not in divided):
                texts = list(filter(None, map(bare, TOKEN.findall(sentence.text))))
                for text, id in zip(texts, file.add(words, sentence.id, texts), strict=True):
                    own.append(sentence._replace(text=text, id=id, parent=sentence.id, span=None))
        morphs = speaker.morphs or file.below(words, r"mb?|mor\w*")
        glosses = speaker.glosses or file.below(morphs, GLOSSES)
        return speaker._replace(words=words, morphs=morphs, glosses=glosses)

    def _name(self, role: str, speaker: Speaker) -> str:
        """As another speaker's is named, if that is as in `mb@A`."""
        theirs = (getattr(other, role) for other in self._speakers if other.morphs)
        base = next((name.partition("@")[0] for name in theirs if "@" in name), role)
        return f"{base}@{speaker.words.rpartition('@')[2]}"

    def insertions(self) -> Iterator[Insertion]:
        file, passages = self._file, [x for own in self._passages.values() for x in own.values()]
        knows_glosses = any(x.gloss for each in passages for word in each.words for x in word.guess)
        for speaker, own in self._passages.items():
            words, morphs, glosses, _ = speaker
            guessed = {text: x for text, x in own.items() if any(word.guess for word in x.words)}
            if not guessed:
                continue
            beside = file.parents[words] if file.kinds[words] == _ACCOMPANIES else None
            if not file.hangs_from(morphs, words, beside):  # Times cannot be guessed.
                guessed = {text: x for text, x in guessed.items() if not x.cells}
                morphs = file.new_tier(self._name("morphs", speaker), words, _DIVIDES)
            if knows_glosses and not file.hangs_from(glosses, morphs, file.parents[morphs]):
                glosses = file.new_tier(self._name("glosses", speaker), morphs, _ACCOMPANIES)
            notes = file.below(words, "guess") or file.new_tier(
                f"guess@{words}", words, _ACCOMPANIES
            )
            examples = [(x.text, x.cells) for x in passages if x.cells]
            style = Style.of(examples, is_spaced=file.kinds[morphs] == _DIVIDES)
            for text, passage in guessed.items():
                parent = text.id if file.parents[morphs] == words else text.parent
                self._fill(
                    passage,
                    style,
                    parent,
                    morphs,
                    glosses * (knows_glosses and not passage.has_glosses),
                )
                file.add(notes, text.id, [GLOSSES_GUESSED if passage.cells else GUESSED])
        return file.insertions()

    def _fill(self, passage: Passage, style: Style, parent: str, morphs: str, glosses: str) -> None:
        file = self._file
        if passage.cells:
            cells = style.glosses_below(passage.cells, passage.words)
            owners = {each.id: len(TOKEN.findall(each.text)) for each in passage.morphs}
        else:
            cells = [cell for own in style.cells(passage.text, passage.words) for cell in own]
            ids = file.add(morphs, parent, [morph for morph, _ in cells])
            owners = dict.fromkeys(ids, len(cells) // len(ids))
        texts = (gloss for _, gloss in cells)
        if glosses and file.parents[glosses] != morphs:
            owners = {parent: len(cells)}
        for owner, size in owners.items() if glosses else ():
            file.add(glosses, owner, list(islice(texts, size)))


class _File:
    """The tiers, and what is to be added to them."""

    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._root = data, parse(data, name)
        self._nodes = {node.get("TIER_ID"): node for node in self._root.below("TIER")}
        self._types = {
            x.get("LINGUISTIC_TYPE_ID"): x.get("CONSTRAINTS")
            for x in self._root.below("LINGUISTIC_TYPE")
        }
        self.parents = {name: node.get("PARENT_REF") for name, node in self._nodes.items()}
        self.kinds = {
            name: self._types.get(x.get("LINGUISTIC_TYPE_REF")) for name, x in self._nodes.items()
        }
        self._speakers = {name: node.get("PARTICIPANT") for name, node in self._nodes.items()}
        self._blanks = {
            (name, node.get("ANNOTATION_REF")): node
            for name, tier in self._nodes.items()
            for node in reversed(tier.below("ANNOTATION", "REF_ANNOTATION"))
            if node.children and not node.children[0].text.strip()
        }
        # ELAN numbers its own a1, a2 and so on, from a counter in the header that must not change.
        numbers = re.findall(rb"""_ID=["']morfcat(\d{1,18})""", data)
        self._ids = (f"morfcat{n}" for n in count(max(map(int, numbers), default=0) + 1))
        self._added: dict[str, list[str]] = {}
        self._filled: list[Insertion] = []
        self._indent = next((node.indent(data) for node in self._nodes.values()), "")

    def below(self, parent: str, pattern: str) -> str:
        """The first tier under the parent that has a word of this pattern in its name."""
        own = (name for name, above in self.parents.items() if parent and above == parent)
        return next((name for name in own if is_called(name, pattern)), "")

    def hangs_from(self, tier: str, *parents: str | None) -> bool:
        return self.kinds.get(tier) in (_DIVIDES, _ACCOMPANIES) and self.parents[tier] in parents

    def new_tier(self, name: str, parent: str, kind: str) -> str:
        while name in self.parents:
            name += "+"
        self.parents[name], self.kinds[name] = parent, kind
        self._speakers[name], self._added[name] = self._speakers[parent], []
        return name

    def add(self, tier: str, parent: str, texts: Sequence[str]) -> list[str]:
        """An annotation for each text, or one for all if the tier is of that kind. Gives ids."""
        ids = [""]
        for text in texts if self.kinds[tier] == _DIVIDES else [" ".join(texts)]:
            if blank := self._blanks.pop((tier, parent), None):
                self._filled += blank.children[0].appended(escape(text))
                ids.append(blank.get("ANNOTATION_ID"))
                continue
            ids.append(next(self._ids))
            links = {
                "ANNOTATION_ID": ids[-1],
                "ANNOTATION_REF": parent,
                "PREVIOUS_ANNOTATION": ids[-2],
            }
            value = self._line(4) + element("ANNOTATION_VALUE", escape(text)) + self._line(3)
            inner = self._line(3) + element("REF_ANNOTATION", value, **links) + self._line(2)
            self._added.setdefault(tier, []).append(self._line(2) + element("ANNOTATION", inner))
        return ids[1:]

    def insertions(self) -> Iterator[Insertion]:
        yield from self._filled
        new, kinds = [], {}
        for name, own in self._added.items():
            if name in self._nodes:
                yield from self._nodes[name].appended("".join(own))
                continue
            kinds[type := f"morfcat_{self.kinds[name]}"] = self.kinds[name] or ""
            content = "".join(own) + self._line(1)
            attributes = {"PARENT_REF": self.parents[name], "PARTICIPANT": self._speakers[name]}
            new.append(
                ("TIER", content, {"LINGUISTIC_TYPE_REF": type, **attributes, "TIER_ID": name})
            )
        declared = {node.get("STEREOTYPE") for node in self._root.below("CONSTRAINT")}
        for type, kind in kinds.items():
            attributes = {
                "CONSTRAINTS": kind,
                "LINGUISTIC_TYPE_ID": type,
                "TIME_ALIGNABLE": "false",
            }
            new += [("LINGUISTIC_TYPE", "", attributes)] * (type not in self._types)
            new += [("CONSTRAINT", "", {"STEREOTYPE": kind})] * (kind not in declared)
        for tag, content, attributes in sorted(new, key=lambda each: _ORDER.index(each[0])):
            earlier = [x for x in self._root.children if x.tag in _ORDER[: _ORDER.index(tag) + 1]]
            yield earlier[-1].end, self._line(1) + element(tag, content, **attributes)

    def _line(self, depth: int) -> str:
        return self._indent[:1] + self._indent[1:] * depth
