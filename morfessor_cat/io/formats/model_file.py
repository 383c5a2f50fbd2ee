"""What goes into a model file, and the checks on what comes out of one."""

from __future__ import annotations

import zlib
from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from ...core.decoding.closed import ClosedCutter
from ...core.decoding.cutter import Cutter
from ...core.decoding.gaps import GapCutter
from ...core.decoding.hierarchy import NON, STM, Hierarchy
from ...core.decoding.lexicon import Lexicon, Unigram
from ...core.decoding.morphs import MorphCutter
from ...core.native.strings import Array, Strings, offsets_of
from ...core.native.tables import Header, Tables, require
from ...core.text.alphabet import MAX_WORD_LENGTH, Alphabet
from ...core.text.spelling import Spelling
from ...core.text.wordlist import WordList
from ...errors import MorfcatError, SettingError
from ...models.learned import Learned
from ...models.stemming.table import StemTable
from ...settings import settings_for
from . import container

if TYPE_CHECKING:
    from ...models.chains.layer import ChainLayer

_LEXICON_TABLES = (
    *("frequencies", "probabilities", "perplexities"),
    *("transitions", "unit_costs", "new_costs"),
)
_LARGE = 1e30
_NONSENSE = (
    ArithmeticError,
    AttributeError,
    LookupError,
    RecursionError,
    TypeError,
    ValueError,
    zlib.error,
)


def to_bytes(learned: Learned, compressed: bool = True) -> bytes:
    words, lexicon, hierarchy = learned.words, learned.lexicon, learned.lexicon.hierarchy
    header: Header = {
        "kind": learned.kind,
        "settings": asdict(learned.settings),
        "chosen": dict(learned.chosen),
        "alphabet": words.alphabet.units,
        "spelling": asdict(words.spelling),
        "letters": learned.letters,
        "annotated": dict(learned.annotated),
        "source": learned.source,
        "nests_by_derivation": learned.nests_by_derivation,
    }
    if learned.typed:
        header["typed"] = learned.typed
    arrays = {
        "words.units": words.strings.units,
        "words.lengths": words.strings.lengths,
        "words.counts": words.counts,
        "words.starts": learned.starts,
        "morphs.units": hierarchy.morphs.units,
        "morphs.lengths": hierarchy.morphs.lengths,
        "morphs.parts": hierarchy.parts,
        "morphs.part_tags": hierarchy.part_tags,
        **{f"lexicon.{name}": getattr(lexicon, name) for name in _LEXICON_TABLES},
        **learned.stem_table.to_arrays("stems."),
    }
    if unigram := lexicon.unigram:
        header["unigram_end_cost"] = unigram.end_cost
        arrays |= {
            "unigram.morph_costs": unigram.morph_costs,
            "unigram.new_costs": unigram.new_costs,
        }
    cutter_header, cutter_arrays = learned.cutter.write()
    header, arrays = header | cutter_header, arrays | cutter_arrays
    if chains := learned.chains:
        from .chain_file import to_plain

        header["chains"], tables = to_plain(chains, learned.family_table)
        arrays |= {f"chains.{name}": array for name, array in tables.items()}
    return container.pack(header, arrays, compressed)


def from_bytes(data: bytes, name: str) -> Learned:
    try:
        version, header, arrays = container.unpack(data, name)
        if version == 1:
            from ..legacy.migration import from_version_1

            header, arrays = from_version_1(header, arrays)
        return _learned(header, arrays)
    except _NONSENSE as error:
        if isinstance(error, MorfcatError) and not isinstance(error, SettingError):
            raise
        raise container.damaged(name, f"its contents do not fit together ({error!s:.80})") from None


def _learned(header: Header, arrays: dict[str, Array]) -> Learned:
    tables = Tables(arrays)
    settings = settings_for(header["kind"], header["settings"])
    alphabet = Alphabet(header["alphabet"], Spelling.from_plain(header["spelling"]))
    texts = (header["letters"], header["source"], *alphabet.units)
    require(all(isinstance(text, str) for text in texts) and all(alphabet.units), "alphabet")
    strings = _strings(tables, "words", alphabet)
    counts = tables.get("words.counts", np.int64, (len(strings),), 1, 2**63)
    starts = tables.get("words.starts", np.uint8, strings.units.shape, 0, 1 + NON)
    require(starts[strings.offsets[:-1]].all(), "segmentation")
    chosen = {name: float(value) for name, value in header["chosen"].items()}
    require(0 < chosen.get("cut_threshold", 0.5) < 1, "threshold")
    annotated = {word: tuple(cuts) for word, cuts in header["annotated"].items()}
    # Thousands of words have only hundreds of patterns of cuts between them.
    patterns = {cuts: tuple(map(int, cuts)) for cuts in set(annotated.values())}
    require(
        all(c == tuple(sorted({max(at, 1) for at in c})) for c in patterns.values()), "annotation"
    )
    annotated = dict(zip(annotated, map(patterns.__getitem__, annotated.values()), strict=True))
    typed = tuple(tuple((str(x), int(tag)) for x, tag in own) for own in header.get("typed", ()))
    require(all(own and all(0 <= tag < NON for _, tag in own) for own in typed), "categories")
    words = WordList(alphabet, strings, counts, settings.dampening, settings.nosplit_re)
    return Learned(
        kind=header["kind"],
        settings=settings,
        words=words,
        starts=starts,
        lexicon=_lexicon(header, tables, alphabet),
        letters=header["letters"],
        chosen=chosen,
        cutter=_cutter(header, tables, words),
        annotated=annotated,
        chains=_chains(header["chains"], arrays, words) if "chains" in header else None,
        source=header["source"],
        nests_by_derivation=bool(header["nests_by_derivation"]),
        stems=_stems(arrays, words) if "stems.keys" in arrays else None,
        typed=typed,
    )


def _stems(arrays: dict[str, Array], words: WordList) -> StemTable:
    return StemTable.from_arrays(Tables(arrays, "stems.").get, len(words))


def _lexicon(header: Header, tables: Tables, alphabet: Alphabet) -> Lexicon:
    morphs = _strings(tables, "morphs", alphabet)
    size, lengths = len(morphs), MAX_WORD_LENGTH + 1
    hierarchy = Hierarchy(
        morphs,
        tables.get("morphs.parts", np.int32, (size, 2), -1, size - 1),
        tables.get("morphs.part_tags", np.uint8, (size, 2), 0, NON),
    )
    # Parts that add up to their whole are shorter than it, so there is no circle.
    parts = hierarchy.parts[hierarchy.structured]
    wholes = morphs.lengths[hierarchy.structured]
    require((parts >= 0).all() and (morphs.lengths[parts].sum(axis=1) == wholes).all(), "parts")
    unigram = None
    if "unigram_end_cost" in header:
        unigram = Unigram(
            tables.get("unigram.morph_costs", float, (size,), -_LARGE, _LARGE),
            tables.get("unigram.new_costs", float, (lengths,), -_LARGE, _LARGE),
            float(header["unigram_end_cost"]),
        )
        require(abs(unigram.end_cost) < _LARGE, "cost")
    transitions = tables.get("lexicon.transitions", float, (5, 5), 0, np.inf)
    require(max(transitions[STM].max(), transitions[:, STM].max()) < _LARGE, "transitions")
    return Lexicon(
        hierarchy,
        tables.get("lexicon.frequencies", float, (size,), 1e-9, _LARGE),
        tables.get("lexicon.probabilities", float, (size, 4), 0, 1.000001),
        tables.get("lexicon.perplexities", float, (size, 2), 1, _LARGE),
        transitions,
        tables.get("lexicon.unit_costs", float, (len(alphabet),), 0, _LARGE),
        tables.get("lexicon.new_costs", float, (lengths, 4), -_LARGE, _LARGE),
        unigram,
    )


def _strings(tables: Tables, name: str, alphabet: Alphabet) -> Strings:
    offsets = offsets_of(tables.get(f"{name}.lengths", np.int64, None, 1, MAX_WORD_LENGTH))
    units = tables.get(f"{name}.units", np.int32, (offsets[-1],), 0, len(alphabet.units) - 1)
    require(len(units) > 0, name)
    return Strings(units, offsets)


def _cutter(header: Header, tables: Tables, words: WordList) -> Cutter:
    if "closed" in header:
        return ClosedCutter(np.arange(len(words)))
    if "scorer" in header:
        return MorphCutter.read(header, tables, words.strings)
    if "gaps" not in header:
        return Cutter()
    if header["gaps"]["is_refined"] or "corrections" in header:
        from ..legacy.cutters import read_cutter

        return read_cutter(header, tables, words)
    return GapCutter.read(header, tables, words.strings)


def _chains(header: Header, arrays: dict[str, Array], words: WordList) -> ChainLayer:
    from .chain_file import from_plain

    return from_plain(header, Tables(arrays, "chains.").get, len(words))
