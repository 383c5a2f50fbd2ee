"""What the detector has found out about a file: all that its parser needs to know."""

from __future__ import annotations

from dataclasses import dataclass

from .tables.column_types import TextColumns, WordColumns
from .tables.table import Table


@dataclass(frozen=True)
class Layout:
    format: str
    """The name of the parser, such as text, table, conllu, hunspell or elan."""
    description: str
    """For the user. It ends the sentence "Reading FILE as ..."."""
    table: Table = Table()  # noqa: RUF009 (it is frozen)
    columns: WordColumns | TextColumns | None = None
    counts_are_optional: bool = False
    """As in Morfessor's lists, where a row without a count has 1."""
    warnings: tuple[str, ...] = ()
