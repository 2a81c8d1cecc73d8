"""Amounts as people type them: 5, "5 ng/mL", "blank"."""

from __future__ import annotations

import re

from chromasn.formats.numbers import Cell
from chromasn.formats.units import key, narrow

LONGEST = 80  # characters: beyond this a cell is a note
_BLANK = re.compile(r"(?:\w+ )?(?:blank|blanc|blanco|blk|blindwert|leerwert)[ _#-]*\d*", re.I)
# A number, then a unit. "5 x 2", "1-2" and "<0.1" are not amounts.
_WITH_UNIT = re.compile(r"([-+−]?[\d.,](?:[\d.,' \u00a0\u202f]*\d)?(?:[eE][-+]?\d+)?)\s*(.*)")
_UNIT = re.compile(r"(?![xX]\s*\d|[eE]$)(?:[^\W\d]|[%‰])(?:[^\d]|(?<=[a-zA-Z^-])[1-3])*")


def split_amount(cell: Cell) -> tuple[Cell, str]:
    """A cell's number and its unit; or else the cell as it is."""
    if not isinstance(cell, str) or len(cell) > LONGEST:
        return cell, ""
    cell = narrow(cell)
    if _BLANK.fullmatch(cell) or key(cell) == "zero":
        return 0.0, ""
    if (parts := _WITH_UNIT.fullmatch(cell)) and _UNIT.fullmatch(parts[2]):
        return parts[1], parts[2]
    return cell, ""
