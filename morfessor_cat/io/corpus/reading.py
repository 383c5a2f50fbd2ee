"""The table of formats, which says how each is recognised and read; and the readers in it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain

from ...core.text.tags import without_tags
from ...core.text.tokens import WordFinder
from ...errors import MorfcatError
from ...progress import SILENT, Progress
from ..files.reader import chunks_of_lines, lines_of, whole_lines_of
from . import conllu
from .account import Account, letters_in
from .column_options import IF_RUNNING_TEXT, UNSPECIFIED, Pick, Selection
from .dictionaries import hunspell_words, is_hunspell, is_pronouncing, pronounced_words
from .json_lines import is_json, read_json
from .layout import Layout, json_layout, table_layout
from .markup import is_html, visible_text
from .mistaken_inputs import are_file_names, refuse_models_and_gold
from .tables.column_types import WordColumns
from .tables.columns import has_letter
from .tables.table import Row
from .tiers import documents, elan, flextext, praat, toolbox, transcripts
from .tiers.annotations import Annotation
from .word_lists import Entry, ListReader

_Parser = Callable[[Iterable[bytes], str], Iterator[Annotation]]

_SAMPLE_BYTES, _MOST_SAMPLE_BYTES = 1 << 15, 1 << 18
_FEWEST_SAMPLED_LINES = 15
_ROOT = r"(?si)(?:\s|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?(?:\w+:)?([\w.-]+)[\s>/\[]"
_CLDF = (
    r"(?mi)^(?=.*\bLanguage.ID\b)(?=.*\bID\b).*?"
    r'[\t,;] *"?(Form|Headword|Primary.Text) *"?(?:[\t,;].*|$)'
)


@dataclass(frozen=True)
class Corpus:
    """Words with their counts, or running text. The other is empty."""

    entries: Iterable[Entry] = ()
    text: Iterable[bytes] = ()
    is_plain_text: bool = False


@dataclass
class Source:
    """A file's first lines, all of its UTF-8, and what the user has said about it."""

    name: str
    sample: Sequence[str]
    chunks: Iterable[bytes] = ()
    selection: Selection = UNSPECIFIED
    progress: Progress = SILENT
    letters: str = ""

    @cached_property
    def head(self) -> str:
        return "\n".join(self.sample).lstrip()

    @cached_property
    def root(self) -> str:
        """The first element, if the file is XML or HTML."""
        return found[1] if (found := re.match(_ROOT, self.head)) else ""

    @property
    def is_told_of_columns(self) -> bool:
        """Whether the flags make a table of it, with a column's number."""
        selection = self.selection
        return selection.wants_a_list or (selection.names_columns and not selection.names)

    def account(self, description: str, rest: str) -> Account:
        self.progress.note(f"Reading {self.name} as {description}.")
        return Account(self.name, self.progress, rest)


@dataclass(frozen=True)
class Format:
    name: str
    description: str
    matches: Callable[[Source], object]
    parse: _Parser | None = None
    """Gives the annotations of a format that has tiers."""
    text_tiers: str = ""
    """A pattern for the tiers that hold the text. Without one, their names and contents tell."""
    read: Callable[[Format, Source], Corpus] | None = None
    """Reads a format that has no tiers."""
    flags: str = "--text-column --word-column"
    """Those that apply."""


def open_corpus(
    chunks: Iterable[bytes], name: str, selection: Selection, progress: Progress, letters: str = ""
) -> Corpus:
    """`chunks` are UTF-8, and so is the text. `letters` are signs that were declared letters."""
    sample, chunks = sampled(chunks)
    if not sample:
        raise MorfcatError(f"{name} is empty. Give running text or a list of words.")
    source = Source(name, sample, chunks, selection, progress, letters)
    told = selection.input_format
    if told in ("auto", "list") or (told == "text" and selection.text):
        format = next(format for format in FORMATS if format.matches(source))
    else:
        format = next(format for format in FORMATS if format.name == told)
    if wrong := [flag for flag in selection.flags if flag not in format.flags]:
        raise MorfcatError(
            f"{name} is {format.description}, to which {wrong[0]} does not apply. "
            f"Leave the flag out. {IF_RUNNING_TEXT}"
        )
    return (format.read or _read_tiers)(format, source)


def marked_format(sample: Sequence[str], name: str) -> str | None:
    """The name of the file's format, unless it is plain rows or prose."""
    source = Source(name, sample)
    return next((format.name for format in _MARKED if format.matches(source)), None)


def sampled(chunks: Iterable[bytes]) -> tuple[list[str], Iterator[bytes]]:
    """The first lines, or none if the file is blank; and all of the chunks, still to be read."""
    chunks, head, size = iter(chunks), b"", _SAMPLE_BYTES
    while True:
        while len(head) <= size and (chunk := next(chunks, b"")):
            head += chunk
        lines, whole = list(lines_of([head[:size]])), chain([head], chunks)
        if len(head) <= size:
            return lines if head.strip() else [], whole
        # Rows may be long, and an alphabetical list may open with pages of numbers.
        lettered = sum(bool(has_letter(line)) for line in lines[-2 * _FEWEST_SAMPLED_LINES :])
        if lettered >= _FEWEST_SAMPLED_LINES:
            return lines[:-1], whole  # The last is cut short.
        if size == _MOST_SAMPLE_BYTES:
            return lines or [""], whole
        size *= 2


def _read_tiers(format: Format, source: Source) -> Corpus:
    from .tiers.text import text_of_tiers

    assert format.parse is not None
    name, pick = source.name, source.selection.text or source.selection.word
    annotations, reading = format.parse(source.chunks, name), format.description
    return Corpus(
        text=text_of_tiers(annotations, name, pick, format.text_tiers, reading, source.progress)
    )


def _read_html(format: Format, source: Source) -> Corpus:
    account = source.account(f"{format.description}: its visible text", "")
    text = visible_text(source.chunks, source.name, account.left_out, source.progress)
    return Corpus(text=account.text(text))


def _read_dictionary(format: Format, source: Source) -> Corpus:
    is_spelling = format.name == "hunspell"
    rest = "flags, comments and forbidden words" if is_spelling else "phones and comments"
    account = source.account(f"{format.description}: its words as they are listed", rest)
    lines = lines_of(account.seen(source.chunks))
    words = hunspell_words(lines, source.name) if is_spelling else pronounced_words(lines)
    return Corpus(entries=account.entries((word, 1) for word in words))


def _read_treebank(_: Format, source: Source) -> Corpus:
    name, fields = source.name, conllu.fields_of(source.sample) or conllu.FIELDS
    pick = source.selection.text or source.selection.word or Pick("--text-column", "FORM")
    field = fields[at := pick.index(fields, name, len(fields))]
    description = f"CoNLL-U: running text from column {at + 1} ({field})"
    account = source.account(description, "other columns and comments")
    tokens = conllu.tokens_of(lines_of(account.seen(source.chunks)), name, fields, field == "FORM")
    return Corpus(text=account.text(chunks_of_lines(token[field] for token in tokens)))


def _read_json(_: Format, source: Source) -> Corpus:
    name, selection = source.name, source.selection
    account = Account(name, source.progress, "other fields")
    table, rows = read_json(whole_lines_of(source.chunks, name), name, selection.names, account.see)
    return _read_rows(json_layout(table, name, selection), source, account, rows)


def _read_cldf(format: Format, source: Source) -> Corpus:
    """The standard names the columns, so they need no guess."""
    header, selection = next(re.finditer(_CLDF, source.head[:2000])), source.selection
    if not (selection.text or selection.word):
        # Its numbers are mostly ids, and no counts.
        count = None if re.search("(?i)freq|count", header[0]) else Pick("--count-column", "none")
        if header[1].lower().endswith("text") and not selection.wants_a_list:
            selection = Selection(text=Pick("--text-column", header[1]))
        else:
            selection = Selection(
                "auto", Pick("--word-column", header[1]), selection.count or count
            )
    return _read_table_or_prose(format, replace(source, selection=selection))


def _read_table_or_prose(_: Format, source: Source) -> Corpus:
    name, sample, selection = source.name, source.sample, source.selection
    if selection.input_format == "text" and not selection.text:
        return _read_prose(Layout(), source)
    if not selection.names_columns:
        refuse_models_and_gold(sample, name)
        if are_file_names(sample):
            source.progress.warn(
                f"The lines of {name} are names of files, such as {sample[0]!r:.60}, and the names "
                "are what is read. To read the files, give them as arguments, or to mc.train as a "
                "list of pathlib.Path."
            )
    layout = table_layout(sample, name, selection, source.letters)
    if layout.columns is None:
        return _read_prose(layout, source)
    return _read_rows(layout, source, Account(name, source.progress, layout.rest))


def _read_rows(
    layout: Layout, source: Source, account: Account, rows: Iterable[Row] | None = None
) -> Corpus:
    table, name, chunks = layout.table, source.name, account.seen(source.chunks)
    layout.announce(name, source.progress)
    if isinstance(layout.columns, WordColumns):
        reader = ListReader(
            table, layout.columns, name, source.progress, layout.counts_are_optional
        )
        entries = reader.entries(rows) if rows else reader.entries_of_lines(lines_of(chunks))
        return Corpus(entries=account.entries(entries))
    rows = rows or table.rows(table.body(whole_lines_of(chunks, name)))
    return Corpus(text=account.text(chunks_of_lines(layout.text_of(rows, name, source.progress))))


def _read_prose(layout: Layout, source: Source) -> Corpus:
    """Only its start is accounted for, so that the rest costs no more than its counting."""
    layout.announce(source.name, source.progress)
    start = source.head[: _SAMPLE_BYTES // 4].encode("utf-8", "replace")
    account = Account(f"{source.name}, at its start", source.progress, "tags, addresses and codes")
    account.see(start)
    tokens = without_tags(start).decode().split()
    account.report(letters_in("".join(chain(*map(WordFinder(source.letters).words, tokens)))))
    return Corpus(text=source.chunks, is_plain_text=True)


def _refusal(remedy: str) -> Callable[[Format, Source], Corpus]:
    def refuse(format: Format, source: Source) -> Corpus:
        raise MorfcatError(f"{source.name} is {format.description}. {remedy}")

    return refuse


def _xml(vocabulary: documents.Vocabulary) -> _Parser:
    return partial(documents.element_annotations, vocabulary=vocabulary)


def _is_xml(source: Source) -> bool:
    """With no declaration, it may be text with some tags, and several roots."""
    is_meant = source.selection.text or re.search(r"\sxml(?:ns|:lang)", source.head[:1000])
    return source.head.startswith("<?xml") or bool(source.root and is_meant)


# fmt: off
_OF_LISTS = "--text-column --word-column --count-column --input-format list"
_MARKED = (  # The first that matches is taken.
    Format("rtf", "an RTF document", lambda file: file.head.startswith("{\\rtf"), flags=_OF_LISTS,
           read=_refusal("Open it in a word processor, and save it as plain text.")),
    Format("mediawiki", "a MediaWiki dump", lambda file: file.root == "mediawiki", flags=_OF_LISTS,
           read=_refusal("Its pages are in wiki markup. Extract their text first, as with "
                         "WikiExtractor (pip install wikiextractor), and give its output.")),
    Format("elan", "an ELAN file", lambda file: file.root == "ANNOTATION_DOCUMENT",
           elan.elan_annotations),
    Format("flextext", "FLEx's interlinear text",
           lambda file: file.root in ("document", "interlinear-text")
           and "<interlinear-text" in file.head, flextext.flextext_annotations),
    Format("lift", "a LIFT dictionary", lambda file: file.root == "lift",
           _xml(documents.LIFT), "/lexical-unit/form/text(:|$)"),
    Format("exmaralda", "an EXMARaLDA transcription",
           lambda file: file.root == "basic-transcription",
           documents.element_annotations, r"/tier-t\b[^/]*/event$"),
    Format("tmx", "a translation memory", lambda file: file.root == "tmx",
           _xml(documents.TMX), "/seg"),
    Format("tei", "a TEI document", lambda file: file.root in ("TEI", "TEI.2", "teiCorpus"),
           _xml(documents.TEI), r"^/(?!.*-(translation|gloss)\b)"),
    Format("jsonl", "JSON", lambda file: is_json(file.sample), read=_read_json, flags=_OF_LISTS),
    Format("html", "HTML", lambda file: not file.selection.wants_a_list
           and is_html(file.head, file.root, file.name), read=_read_html, flags=""),
    Format("xml", "XML", _is_xml, documents.element_annotations, "^/"),
    Format("praat", "a Praat TextGrid", lambda file: re.match(praat.TEXTGRID, file.head),
           praat.praat_annotations),
    Format("usfm", "USFM", lambda file: documents.is_usfm(file.head),
           documents.usfm_annotations, "^text"),
    Format("toolbox", "a file of backslash fields (Toolbox)",
           lambda file: "\\" in file.head and toolbox.has_backslash_fields(file.sample),
           toolbox.toolbox_annotations),
    Format("chat", "a CHAT transcript", lambda file: re.search(transcripts.CHAT, file.head),
           transcripts.chat_annotations, r"^\*"),
    Format("subtitles", "subtitles", lambda file: re.match(transcripts.SUBTITLES, file.head),
           transcripts.subtitle_annotations, "^speech"),
    Format("elan-export", "ELAN's tab-delimited export",
           lambda file: not file.is_told_of_columns and transcripts.is_elan_export(file.sample),
           transcripts.exported_annotations),
    Format("conllu", "CoNLL-U", lambda file: conllu.fields_of(file.sample), read=_read_treebank),
)
FORMATS = (
    *_MARKED,
    Format("cldf", "a CLDF table", lambda file: re.search(_CLDF, file.head[:2000]),
           read=_read_cldf, flags=_OF_LISTS),
    Format("hunspell", "a Hunspell dictionary",
           lambda file: not file.selection.names_columns and is_hunspell(file.sample, file.name),
           read=_read_dictionary, flags="--input-format list"),
    Format("pronunciations", "a pronouncing dictionary",
           lambda file: not file.selection.names_columns and is_pronouncing(file.sample),
           read=_read_dictionary, flags="--input-format list"),
    Format("text", "a table or running text", lambda _: True,
           read=_read_table_or_prose, flags=_OF_LISTS),
)
# fmt: on
