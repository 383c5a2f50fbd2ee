"""What goes into a model file, and the checks on what comes out of one."""

from __future__ import annotations

import zlib
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from ..decoding._gaps import KeyTable
from ..decoding.gaps import UNANIMOUS, Corrections, GapScorer
from ..decoding.hierarchy import NON, STM, Hierarchy
from ..decoding.lattice import CHOSEN, MOST_PLACES, Lattice
from ..decoding.lexicon import Lexicon, Unigram
from ..decoding.morphs import MorphScorer, Scorer
from ..errors import MorfcatError, SettingError
from ..learned import Learned
from ..native.strings import Array, Strings, offsets_of
from ..settings import settings_for
from ..stemming.table import StemTable
from ..text.alphabet import MAX_WORD_LENGTH, Alphabet
from ..text.spelling import Spelling
from ..text.wordlist import WordList
from . import container
from .migration import from_version_1

if TYPE_CHECKING:
    from ..chains.layer import ChainLayer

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


def to_bytes(learned: Learned) -> bytes:
    words, lexicon, hierarchy = learned.words, learned.lexicon, learned.lexicon.hierarchy
    header: dict[str, Any] = {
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
    if isinstance(gaps := learned.gaps, MorphScorer):
        header["scorer"] = {"threshold": gaps.threshold}
        arrays |= {"scorer.known": gaps.known, "scorer.weights": gaps.weights}
        for name, lattice in (("lattice", gaps.lattice), ("untaught", gaps.untaught)):
            if lattice:
                arrays |= {f"{name}.places": lattice.places, f"{name}.scores": lattice.scores}
    elif gaps:
        header["gaps"] = {
            "lexicon_share": gaps.lexicon_share,
            "threshold": gaps.threshold,
            "is_refined": gaps.is_refined,
        }
        arrays |= {f"gaps.{name}": getattr(gaps, name) for name in ("known", "shares", "weights")}
        if corrections := gaps.corrections:
            header["corrections"] = {"threshold": corrections.threshold}
            arrays["corrections.keys"] = corrections.keys.view(np.int64)
            arrays["corrections.weights"] = corrections.weights
            arrays["corrections.shares"] = corrections.shares
    if chains := learned.chains:
        from .chain_file import to_plain

        header["chains"], tables = to_plain(chains, learned.family_table)
        arrays |= {f"chains.{name}": array for name, array in tables.items()}
    return container.pack(header, arrays)


def from_bytes(data: bytes, name: str) -> Learned:
    try:
        version, header, arrays = container.unpack(data, name)
        if version == 1:
            header, arrays = from_version_1(header, arrays)
        return _learned(header, arrays)
    except _NONSENSE as error:
        if isinstance(error, MorfcatError) and not isinstance(error, SettingError):
            raise
        raise container.damaged(name, f"its contents do not fit together ({error!s:.80})") from None


class Tables:
    """A file's arrays. Each is handed out only with the type, shape and range asked for."""

    def __init__(self, arrays: dict[str, Array], prefix: str = "") -> None:
        self._arrays, self._prefix = arrays, prefix

    def __contains__(self, name: str) -> bool:
        return self._prefix + name in self._arrays

    def rows(self, name: str) -> int:
        return len(self._arrays[self._prefix + name])

    def get(
        self, name: str, kind: type, shape: tuple[int, ...] | None, low: float, high: float
    ) -> Array:
        array = self._arrays[self._prefix + name]
        fits = array.ndim == 1 if shape is None else array.shape == shape
        if not fits or (array.size and not low <= float(array.min()) <= float(array.max()) <= high):
            raise ValueError(f"{name} is out of shape or range")
        return array.astype(kind)

    def strings(self, name: str, alphabet: Alphabet) -> Strings:
        offsets = offsets_of(self.get(f"{name}.lengths", np.int64, None, 1, MAX_WORD_LENGTH))
        units = self.get(f"{name}.units", np.int32, (offsets[-1],), 0, len(alphabet.units) - 1)
        _require(len(units) > 0, name)
        return Strings(units, offsets)


def _require(condition: Any, what: str) -> None:
    if not condition:
        raise ValueError(f"bad {what}")


def _learned(header: dict[str, Any], arrays: dict[str, Array]) -> Learned:
    tables = Tables(arrays)
    settings = settings_for(header["kind"], header["settings"])
    alphabet = Alphabet(header["alphabet"], Spelling.from_plain(header["spelling"]))
    texts = (header["letters"], header["source"], *alphabet.units)
    _require(all(isinstance(text, str) for text in texts) and all(alphabet.units), "alphabet")
    strings = tables.strings("words", alphabet)
    counts = tables.get("words.counts", np.int64, (len(strings),), 1, 2**63)
    starts = tables.get("words.starts", np.uint8, strings.units.shape, 0, 1 + NON)
    _require(starts[strings.offsets[:-1]].all(), "segmentation")
    chosen = {name: float(value) for name, value in header["chosen"].items()}
    _require(0 < chosen.get("cut_threshold", 0.5) < 1, "threshold")
    annotated = {word: tuple(map(int, cuts)) for word, cuts in header["annotated"].items()}
    _require(
        all(cuts == tuple(sorted({max(cut, 1) for cut in cuts})) for cuts in annotated.values()),
        "annotation",
    )
    words = WordList(alphabet, strings, counts, settings.dampening, settings.nosplit_re)
    return Learned(
        kind=header["kind"],
        settings=settings,
        words=words,
        starts=starts,
        lexicon=_lexicon(header, tables, alphabet),
        letters=header["letters"],
        chosen=chosen,
        gaps=_scorer(header, tables, strings),
        annotated=annotated,
        chains=_chains(header["chains"], arrays, words) if "chains" in header else None,
        source=header["source"],
        nests_by_derivation=bool(header["nests_by_derivation"]),
        stems=_stems(arrays, words) if "stems.keys" in arrays else None,
    )


def _stems(arrays: dict[str, Array], words: WordList) -> StemTable:
    return StemTable.from_arrays(Tables(arrays, "stems.").get, len(words))


def _lexicon(header: dict[str, Any], tables: Tables, alphabet: Alphabet) -> Lexicon:
    morphs = tables.strings("morphs", alphabet)
    size, lengths = len(morphs), MAX_WORD_LENGTH + 1
    hierarchy = Hierarchy(
        morphs,
        tables.get("morphs.parts", np.int32, (size, 2), -1, size - 1),
        tables.get("morphs.part_tags", np.uint8, (size, 2), 0, NON),
    )
    # Parts that add up to their whole are shorter than it, so there is no circle.
    parts = hierarchy.parts[hierarchy.structured]
    wholes = morphs.lengths[hierarchy.structured]
    _require((parts >= 0).all() and (morphs.lengths[parts].sum(axis=1) == wholes).all(), "parts")
    unigram = None
    if "unigram_end_cost" in header:
        unigram = Unigram(
            tables.get("unigram.morph_costs", float, (size,), -_LARGE, _LARGE),
            tables.get("unigram.new_costs", float, (lengths,), -_LARGE, _LARGE),
            float(header["unigram_end_cost"]),
        )
        _require(abs(unigram.end_cost) < _LARGE, "cost")
    transitions = tables.get("lexicon.transitions", float, (5, 5), 0, np.inf)
    _require(max(transitions[STM].max(), transitions[:, STM].max()) < _LARGE, "transitions")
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


def _scorer(header: dict[str, Any], tables: Tables, strings: Strings) -> Scorer | None:
    if "scorer" not in header:
        return _gaps(header, tables, strings) if "gaps" in header else None
    known = _known(tables, "scorer.known", strings)
    offsets = offsets_of(strings.lengths[known])
    rows = tables.rows("scorer.weights")
    _require(rows.bit_count() == 1, "weights")
    return MorphScorer(
        known,
        lattice=_lattice(tables, "lattice", offsets),
        weights=tables.get("scorer.weights", np.int8, (rows, 2), -127, 127),
        threshold=_threshold(header["scorer"]),
        untaught=_lattice(tables, "untaught", offsets) if "untaught.places" in tables else None,
    )


def _known(tables: Tables, name: str, strings: Strings) -> Array:
    known = tables.get(name, np.int64, None, 0, len(strings) - 1)
    _require((np.diff(known) > 0).all(), "known words")
    return known


def _lattice(tables: Tables, name: str, offsets: Array) -> Lattice:
    places = tables.get(f"{name}.places", np.uint8, (offsets[-1],), 0, CHOSEN)
    counts = np.add.reduceat(places > 0, offsets[:-1], dtype=np.int64)
    _require((places[offsets[:-1]] == CHOSEN).all() and counts.max() <= MOST_PLACES, "places")
    morphs = np.sum(counts * (counts + 1) // 2)
    return Lattice(places, tables.get(f"{name}.scores", np.int8, (morphs,), -127, 127))


def _gaps(header: dict[str, Any], tables: Tables, strings: Strings) -> GapScorer:
    known = _known(tables, "gaps.known", strings)
    shares = tables.get("gaps.shares", np.uint8, (strings.lengths[known].sum(),), 0, UNANIMOUS)
    weights = tables.get("gaps.weights", np.int8, None, -127, 127)
    lexicon_share = float(header["gaps"]["lexicon_share"])
    _require(len(weights).bit_count() <= 1, "gap weights")
    _require(0 <= lexicon_share <= 1, "lexicon share")
    corrections = None
    if "corrections" in header:
        keys = tables.get("corrections.keys", np.int64, None, -np.inf, np.inf).view(np.uint64)
        values = tables.get("corrections.weights", np.float32, keys.shape, -1e4, 1e4)
        KeyTable(keys, values)  # refuses keys that no table could hold
        reviewed = tables.get("corrections.shares", np.uint8, None, 0, UNANIMOUS)
        _require(len(reviewed) in (0, len(shares)), "corrected shares")
        corrections = Corrections(keys, values, _threshold(header["corrections"]), reviewed)
    threshold, is_refined = _threshold(header["gaps"]), bool(header["gaps"]["is_refined"])
    return GapScorer(known, shares, weights, lexicon_share, threshold, corrections, is_refined)


def _threshold(header: dict[str, Any]) -> float | None:
    threshold = header["threshold"]
    _require(threshold is None or 0 < threshold < 1, "threshold")
    return threshold


def _chains(header: dict[str, Any], arrays: dict[str, Array], words: WordList) -> ChainLayer:
    from .chain_file import from_plain

    return from_plain(header, Tables(arrays, "chains.").get, len(words))
