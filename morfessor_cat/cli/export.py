"""morfcat-export"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from dataclasses import replace

from ..errors import SettingError
from ..io.corpus.column_options import Selection
from ..io.corpus.counting import Tally
from ..io.files.output import check_writable
from ..io.files.reader import Reader
from ..io.files.sources import name_of
from ..io.formats.morfessor import flatcat_lines, morfessor_lines
from ..io.formats.pieces import DEFAULT_SPECIAL_TOKENS, TokenizerSettings
from ..io.formats.sentencepiece import sentencepiece_model
from ..io.formats.stem_dictionary import ENGINES, dictionary_lines, read_keys
from ..io.formats.text_sample import read_sample
from ..io.formats.tokenizer import tokenizer_json, transformers_files
from ..io.stream.files import make_folder, names_a_folder, write_chunks
from ..models.vocabulary.fitting import DEFAULT_MORPH_WEIGHT
from ..progress import Progress
from .common import (
    Parser,
    decoding_of,
    encoded,
    model_of,
    positive_integer,
    refuse_to_overwrite,
    run,
)
from .protecting import words_in

_SEGMENTATIONS = {"morfessor": morfessor_lines, "flatcat": flatcat_lines}
_TOKENIZERS = ("tokenizers", "transformers", "sentencepiece")


def make_parser() -> Parser:
    parser = Parser(
        "morfcat-export",
        "Write a model in another program's format.",
        "morfcat-export -l corpus.morfcat --format tokenizers --vocab-size 8000 "
        "--text corpus.txt -o tokenizer.json",
    )
    parser.add_model()
    parser.add_output(", or the folder for a tokenizer")
    parser.add_argument(
        "--format",
        choices=[*_SEGMENTATIONS, *_TOKENIZERS, *ENGINES],
        required=True,
        help="a text model for Morfessor or FlatCat; a Hugging Face tokenizer.json, or a folder "
        "with it that AutoTokenizer.from_pretrained opens; a SentencePiece .model; or the stem "
        "keys, for a search engine's stemmer-override filter",
    )
    parser.add_argument("texts", nargs="*", metavar="FILE", help="the same as --text")
    flag = parser.add_argument_group("for a tokenizer").add_argument
    flag(
        "--vocab-size",
        type=positive_integer,
        metavar="N",
        help="fit exactly this many tokens, bytes and special ones included (default: a token "
        "for every morph)",
    )
    flag(
        "--text",
        dest="files",
        action="extend",
        nargs="+",
        default=[],
        metavar="FILE",
        help="with --vocab-size, a sample of the text that the tokenizer is for (default: the "
        "model's words, with a guess at capitals and punctuation); for a search engine, text "
        "whose words the dictionary is to hold too",
    )
    flag(
        "--morph-weight",
        type=float,
        metavar="W",
        help="with --vocab-size, 0 gives the fewest tokens, and more gives more cuts at morphs "
        f"(default: {DEFAULT_MORPH_WEIGHT})",
    )
    flag(
        "--special-tokens",
        nargs="*",
        metavar="TOKEN",
        help="in the order of their ids; <unk> comes first unless it is among them (default: "
        f"{' '.join(DEFAULT_SPECIAL_TOKENS)})",
    )
    flag(
        "--no-byte-fallback",
        dest="byte_fallback",
        action="store_const",
        const=False,
        help="spend no tokens on the 256 bytes; an unseen character becomes <unk>",
    )
    flag("--add-bos-eos", action="store_const", const=True, help="put those two around each text")
    flag = parser.add_argument_group("for a search engine").add_argument
    for name, what in ("--protect", "words to leave unstemmed"), ("--keys", "word<TAB>key lines"):
        flag(name, action="append", default=[], metavar="FILE", help=what)
    parser.add_corpus_input()
    return parser


def export(arguments: argparse.Namespace, progress: Progress) -> None:
    arguments.files = [*arguments.files, *arguments.texts]
    kind, output, settings = arguments.format, arguments.output, _tokenizer_settings(arguments)
    inputs = [arguments.load, *arguments.files, *arguments.protect, *arguments.keys]
    to_folder = kind == "transformers" or (kind == "tokenizers" and names_a_folder(output))
    if output == "-" and to_folder:
        raise SettingError("--format transformers writes a folder; name it with -o.")
    if output == "-" and kind == "sentencepiece" and sys.stdout and sys.stdout.isatty():
        raise SettingError("--format sentencepiece writes a binary file; name it with -o.")
    if not to_folder:
        refuse_to_overwrite(output, inputs)
        check_writable(output)
    learned = model_of(arguments, progress)
    if arguments.files and kind in _TOKENIZERS:
        settings = replace(settings, sample=_sample(arguments, progress))

    if to_folder:
        files = transformers_files(learned, settings, progress)
        make_folder(output)
        for name, content in files.items():
            refuse_to_overwrite(path := os.path.join(output, name), inputs)
            write_chunks(encoded([content]), path)
        if os.path.exists(os.path.join(output, "config.json")):
            progress.warn(
                "Beside some models' config.json, such as Qwen's, AutoTokenizer picks another "
                "class and loses the spaces. Open this folder with PreTrainedTokenizerFast."
            )
    elif kind == "tokenizers":
        write_chunks(encoded([tokenizer_json(learned, settings, progress)]), output)
    elif kind == "sentencepiece":
        write_chunks([sentencepiece_model(learned, settings, progress)], output)
    elif kind in ENGINES:
        protect = words_in(arguments.protect, decoding := decoding_of(arguments), progress)
        keys = read_keys(Reader(path, decoding, progress) for path in arguments.keys)
        words = _words(arguments, learned.letters, progress) if arguments.files else []
        lines = dictionary_lines(learned, kind, words, progress, protect, keys)
        write_chunks(encoded(lines), output)
    else:
        write_chunks(encoded(_SEGMENTATIONS[kind](learned)), output)


def _tokenizer_settings(arguments: argparse.Namespace) -> TokenizerSettings:
    names = ("vocab_size", "special_tokens", "morph_weight", "byte_fallback", "add_bos_eos")
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    if arguments.format not in ENGINES and (arguments.protect or arguments.keys):
        raise SettingError("--protect and --keys need --format elasticsearch or solr.")
    if arguments.format in ENGINES and not given:
        return TokenizerSettings()
    if arguments.format not in _TOKENIZERS and (given or arguments.files):
        raise SettingError(
            "--vocab-size, --text and the other flags for a tokenizer need --format tokenizers, "
            "transformers or sentencepiece."
        )
    if not arguments.vocab_size and (arguments.files or "morph_weight" in given):
        raise SettingError("--text and --morph-weight need a --vocab-size, such as 8000.")
    return TokenizerSettings(**given)


def _selection(arguments: argparse.Namespace) -> Selection:
    return Selection.of(
        arguments.input_format, arguments.word_column, arguments.count_column, arguments.text_column
    )


def _words(arguments: argparse.Namespace, letters: str, progress: Progress) -> list[str]:
    tally = Tally(letters=letters)
    for path in arguments.files:
        reader = Reader(path, decoding_of(arguments), progress)
        tally.add_file(reader, reader.name, _selection(arguments), progress=progress)
    return list(tally.checked_words(list(map(name_of, arguments.files)), progress))


def _sample(arguments: argparse.Namespace, progress: Progress) -> dict[str, int]:
    readers = (Reader(path, decoding_of(arguments), progress) for path in arguments.files)
    return read_sample(readers, _selection(arguments), progress)


def main(argv: Sequence[str] | None = None) -> int:
    return run(make_parser(), export, argv)
