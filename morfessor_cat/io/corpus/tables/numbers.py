"""Numbers, as programs, spreadsheets and people in many countries write them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from ....core.text.wordlist import MAX_COUNT

_GAPS = "'’_ \xa0\u202f\u2009"
_NUMBER = re.compile(rf"[-+−]?[.,]?\d[\d,.{_GAPS}]{{0,40}}(?:[eE][-+]?\d{{1,3}})?%?")
_GROUPED = re.compile(rf"[1-9]\d{{0,2}}([,.{_GAPS}])(?:\d{{2,3}}\1)*\d{{3}}(?:(?!\1)[.,]0+)?")
_FRACTION = {
    mark: re.compile(
        rf"\+?(\d*|\d{{1,3}}(?:[{other}{_GAPS}]\d{{3}})+)(?:[{mark}](\d*))?([eE][-+]?\d{{1,3}})?"
        rf"[{_GAPS}]?%?"
    )
    for mark, other in (".,", ",.")
}
_DIGITS_OF_THE_RAREST = 6


def is_number(cell: str) -> bool:
    return cell.isdecimal() or bool(_NUMBER.fullmatch(cell))


def is_grouped(cell: str) -> bool:
    """Whether marks divide the digits into thousands."""
    return bool(_GROUPED.fullmatch(cell))


def whole_number(cell: str) -> int | None:
    if not _NUMBER.fullmatch(cell):
        return None
    if cell.isdecimal():
        return int(cell)
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    number = fraction(cell, "," if "," in cell else ".")
    return int(number) if number is not None and number == int(number) else None


def fraction(cell: str, mark: str) -> Decimal | None:
    """The number, if it is not negative, with this mark before its decimals."""
    if not (parts := is_number(cell) and _FRACTION[mark].fullmatch(cell)):
        return None
    return Decimal(f"0{re.sub('[^0-9]', '', parts[1])}.{parts[2] or 0}{parts[3] or ''}")


def decimal_mark(cells: Sequence[str]) -> str | None:
    """The mark before a column's decimals. None if it holds whole numbers, but for strays."""
    marked = [cell for cell in cells if ("." in cell or "," in cell) and is_number(cell)]
    if not marked:
        return None
    broken = [cell for cell in marked if whole_number(cell) is None and cell[0] not in "-−"]
    marks = Counter(cell[max(cell.rfind("."), cell.rfind(","))] for cell in broken or marked)
    mark = marks.most_common(1)[0][0]
    if broken:
        is_usual = sum(mark in cell for cell in marked) >= 0.8 * len(cells)
        return mark if is_usual or len(broken) > max(1, 0.1 * len(cells)) else None
    # 6.286 may be thousands too. The order of a sorted list tells.
    as_fractions = descends([fraction(cell, mark) for cell in cells])
    return mark if as_fractions and not descends(list(map(whole_number, cells))) else None


def descends(values: Sequence[Decimal | float | None]) -> bool:
    """Whether there are enough values to show an order, and it is from large to small."""
    known = [value for value in values if value is not None]
    return len(known) == len(values) > 3 and all(a >= b for a, b in pairwise(known))


def power_to_whole(values: Sequence[Decimal]) -> int:
    """The power of ten that turns frequencies into counts in the same proportions."""
    positive = [value for value in values if value]
    if not positive:
        return 0
    decimals = max(-int(value.normalize().as_tuple().exponent) for value in positive)
    enough = _DIGITS_OF_THE_RAREST - 1 - min(positive).adjusted()
    # Their sum must stay a count too.
    most = Decimal(MAX_COUNT).adjusted() - 1 - Decimal(sum(positive)).adjusted()
    return max(0, min(decimals, enough, most))
