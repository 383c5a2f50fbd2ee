"""A gold folder: a subfolder a language, with words.txt, gold.tsv and perhaps more."""

from __future__ import annotations

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

from morfessor_cat.io.corpus.counting import Tally
from morfessor_cat.io.files.reader import Reader
from morfessor_cat.models.referee import network
from morfessor_cat.progress import SILENT

FAMILIES = {
    "indo-european": "ben bul cat ces dan deu ell eng fas fra guj hbs hin isl ita lav lit mkd nld "
    "nob phl pol por ron rus slk slv spa swe ukr urd",
    "uralic": "fin hun sel",
    "turkic-mongolic": "mon tur uig",
    "niger-congo": "nyb nyy zul",
    "afro-asiatic": "ara bej cop heb sid",
    "austronesian": "cgc fil ind mkt msa ntu tgl",
    "nakh-daghestanian": "bbl dar lez tab",
    "sino-tibetan": "cng jya",
    "trans-new-guinea": "kts mhl",
    "uto-aztecan": "azd hch tar",
    "dravidian": "tam",
}
"""By ISO 639-3 code. Any other language is a family of its own."""
_CODES = (
    "ar:ara bg:bul bn:ben ca:cat cs:ces da:dan de:deu el:ell en:eng es:spa fa:fas fi:fin fil:tgl "
    "fr:fra he:heb hi:hin hu:hun id:ind is:isl it:ita lt:lit lv:lav mk:mkd ms:msa nb:nob nl:nld "
    "pl:pol pt:por ro:ron ru:rus sh:hbs sk:slk sl:slv sv:swe ta:tam tr:tur uk:ukr ur:urd"
)
READY_MADE = dict(pair.split(":") for pair in _CODES.split())
"""The ISO 639-3 code of each ready-made language, by the name of its file of labels."""
THE_TWENTY = "azd deu eng fas fin guj hch hun kat kor lez mon ntu nyb rus sel tur uig usp zul"
GROUPS = ("everyday", "the twenty", "glossed", "eng-freq")
RESTRICTED = {"eng-freq", "fas", "lez", "ntu", "nyb", "usp", "zul"}
"""The sets whose labels are under the GPL, or for non-commercial use only."""
KEEP_CASE = {"tur"}
"""Morpho Challenge spells Turkish with capitals for separate letters."""
HELD_OUT = Path(__file__).parent / "fitting" / "held_out_referees.npz"
"""Referees that each saw no gold of some families."""


def language_folders(folder: Path) -> list[Path]:
    return sorted(path.parent for path in folder.glob("*/gold.tsv"))


def family_of(name: str) -> str:
    """Of a set such as `eng` or `eng-everyday`."""
    language = name.partition("-")[0]
    return next((name for name, codes in FAMILIES.items() if language in codes.split()), language)


def group_of(name: str) -> str:
    if name.endswith(("-everyday", "-labelled", "-synthetic", "-brief")):
        return name.partition("-")[2]
    return name if name in GROUPS else "the twenty" if name in THE_TWENTY.split() else "glossed"


def read_counts(path: Path) -> dict[str, int]:
    tally = Tally()
    tally.add_file(Reader(path), path.name)
    return dict(tally.checked_words([path.name], SILENT))


def held_out_referee(name: str) -> network.Network:
    """One that saw no gold of this set's family."""
    with np.load(HELD_OUT) as saved:
        folds = dict(saved["families"].tolist())
        if family_of(name) not in folds:
            raise LookupError(
                f"no referee was fitted without the family of {name}. Add the language to FAMILIES "
                "if it has relatives there, and run tools.fitting.referee on this gold folder."
            )
        fields = network.Network._fields
        return network.Network(*(saved[f"{folds[family_of(name)]}/{field}"] for field in fields))


def without_family(name: str) -> AbstractContextManager[Any]:
    """Within it, training uses the referee that saw no gold of this set's family."""
    return mock.patch.object(network, "shipped_network", return_value=held_out_referee(name))
