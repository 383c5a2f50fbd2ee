"""A gold folder: a subfolder a language, with words.txt, gold.tsv and perhaps more."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from morfessor_cat.corpus.counting import Tally
from morfessor_cat.files.reader import Reader
from morfessor_cat.progress import SILENT
from morfessor_cat.referee.weights import Weights

FAMILIES = {
    "indo-european": "bul cat deu eng fas fra guj hin isl lit phl pol por ron rus spa swe",
    "uralic": "fin hun sel",
    "turkic-mongolic": "mon tur uig",
    "niger-congo": "nyb nyy zul",
    "afro-asiatic": "ara bej cop heb sid",
    "austronesian": "cgc ind mkt ntu tgl",
    "nakh-daghestanian": "bbl dar lez tab",
    "sino-tibetan": "cng jya",
    "trans-new-guinea": "kts mhl",
    "uto-aztecan": "azd hch tar",
}
"""By ISO 639-3 code. Any other language is a family of its own."""
EVERYDAY = "eng-freq"
"""The commonest English words. They are scored apart from the languages."""
KEEP_CASE = {"tur"}
"""Morpho Challenge spells Turkish with capitals for separate letters."""
HELD_OUT = Path(__file__).parent / "fitting" / "held_out_referees.npz"
"""For each family, the weights of a referee that saw none of its gold."""


def language_folders(folder: Path) -> list[Path]:
    return sorted(path.parent for path in folder.glob("*/gold.tsv"))


def family_of(name: str) -> str:
    """Of a set such as `eng` or `eng-everyday`."""
    language = name.partition("-")[0]
    return next((name for name, codes in FAMILIES.items() if language in codes.split()), language)


def read_counts(path: Path) -> dict[str, int]:
    tally = Tally()
    tally.add_file(Reader(path), path.name)
    return dict(tally.checked_words([path.name], SILENT))


def held_out_referee(language: str) -> Weights | None:
    """None for a family that the shipped referee has not seen either."""
    with np.load(HELD_OUT) as saved:
        if family_of(language) not in saved:
            return None
        return dict(zip(saved["names"].tolist(), saved[family_of(language)].tolist(), strict=True))
