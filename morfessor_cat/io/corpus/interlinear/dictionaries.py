"""The morphemes of a dictionary: LIFT, Toolbox's MDF, or a plain list such as `b-`, `-n`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from .backslash import fields_of
from .flextext import morpheme_of
from .lines import bare
from .words import SIGNS, STEM, Entry, Morpheme
from .xml_tree import Node, parse

_GLOSS_MARKERS = ("ge", "gl", "g", "gn", "gr")
_FORM_ENDS = re.compile(r"\s*(?:\.\.\.|…)\s*")


def lift_entries(data: bytes, name: str) -> Iterator[Entry]:
    """The forms are those of the commonest writing system, and the glosses likewise."""
    entries = [each for each in parse(data, name).below("entry") if not each.get("dateDeleted")]
    languages = [
        max(
            counts := Counter(x.get("lang") for each in entries for x in each.below(*path)),
            key=counts.__getitem__,
            default="",
        )
        for path in (("lexical-unit", "form"), ("sense", "gloss"))
    ]

    def texts(nodes: Sequence[Node], language: str) -> list[str]:
        own = (
            text for node in nodes if node.get("lang") == language for text in node.below("text")
        )
        return [text.text.strip() for text in own if text.text.strip()]

    def glosses(entry: Node) -> list[str]:
        senses = [*entry.below("sense", "gloss"), *entry.below("sense", "subsense", "gloss")]
        return texts(senses, languages[1])

    by_id = {each.get("id"): each for each in entries}
    for entry in entries:
        # FLEx gives a variant an entry of its own, which leaves the senses to the main one.
        mains = (by_id.get(relation.get("ref"), entry) for relation in entry.below("relation"))
        own = glosses(entry) or glosses(next(mains, entry))
        traits = {trait.get("name"): trait.get("value") for trait in entry.below("trait")}
        variants = texts(entry.below("variant", "form"), languages[0])
        for form in texts(entry.below("lexical-unit", "form"), languages[0])[:1]:
            cited = texts(entry.below("citation", "form"), languages[0]) or [form]
            fields = [("type", traits.get("morph-type", "")), (f"cf {languages[0]}", cited[0])]
            fields.append((f"hn {languages[0]}", entry.get("order")))
            yield from _entries(form, own, variants, fields)


def mdf_entries(data: bytes) -> Iterator[Entry]:
    records: list[dict[str, list[str]]] = []
    for marker, text, _, _ in fields_of(data):
        if marker in ("lx", "se"):  # A subentry has senses of its own.
            records.append({"lx": [text.strip()]})
        elif records:
            parts = (" ".join(part.split()) for part in text.split(";"))
            records[-1].setdefault(marker, []).extend(filter(None, parts))
    marker = max(_GLOSS_MARKERS, key=lambda name: sum(name in record for record in records))
    for record in records:
        variants = [
            x.strip()
            for name in ("a", "va")
            for own in record.get(name, ())
            for x in own.split(",")
        ]
        yield from _entries(record["lx"][0], record.get(marker, ()), variants)


def listed_entries(lines: Sequence[str]) -> list[Entry]:
    """A morpheme and perhaps its gloss a line, or several affixes. Empty if it is no such list."""
    found: list[Entry] = []
    spelling = 0
    for line in lines:
        cells = re.split(r"\s*[\t,;]\s*" if re.search("[\t,;]", line) else r"\s+", line.strip())
        cells = [cell.strip('"') for cell in cells if cell.strip('"')]
        if not cells or cells[0].startswith(("#", "sep=")):
            continue
        # Where the rest begins or ends as the first does, it is a word's analysis and no gloss.
        word, rest = (re.sub(r"\W", "", text) for text in (cells[0], "".join(cells[1:])))
        if (
            "\t" not in line
            and len(cells) > 1
            and all(map(_is_affix, cells))
            and not rest.isupper()
        ):
            found += [entry for cell in cells for entry in _entries(cell)]
        else:
            spelling += len(rest) > 1 and (word[:2] == rest[:2] or word[-2:] == rest[-2:])
            found += _entries(cells[0], [" ".join(cells[1:])] if "\t" not in line else cells[1:2])
    is_list = any(entry.morpheme.category != STEM for entry in found) and 3 * spelling < len(found)
    return found if is_list else []


def _is_affix(text: str) -> bool:
    return Morpheme.marked(text).category != STEM


def _entries(
    form: str,
    glosses: Sequence[str] = (),
    variants: Sequence[str] = (),
    fields: Sequence[tuple[str, str]] = (),
) -> Iterator[Entry]:
    """A circumfix, `ge-...-t`, gives both its parts. A phrase gives nothing."""
    parts = _FORM_ENDS.split(form)
    fields = [(name, text) for name, text in fields if text and (name != "type" or len(parts) == 1)]
    others = tuple(x.strip(f"{SIGNS}*") for x in variants if bare(x) and len(parts) == 1)
    for part in (part for part in parts if bare(part) and " " not in part):
        for gloss in dict.fromkeys(glosses or [""]):
            yield Entry(morpheme_of(part, gloss, dict(fields).get("type", ""), fields), others)
