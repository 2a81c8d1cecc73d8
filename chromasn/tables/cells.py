"""Cells as people type them: 5, "5 ng/mL", "blank", "n.d."."""

from __future__ import annotations

import re
from collections.abc import Iterable

from chromasn.formats.numbers import Cell, is_missing, is_number, to_number
from chromasn.formats.units import conversion, key, narrow

LONGEST = 80  # characters: beyond this a cell is a note
_BLANK = re.compile(r"(?:\w+ )?(?:blank|blanc|blanco|blk|blindwert|leerwert)[ _#-]*\d*", re.I)
# A number, then a unit. "5 x 2", "1-2" and "<0.1" are not amounts.
_WITH_UNIT = re.compile(r"([-+−]?[\d.,](?:[\d.,' \u00a0\u202f]*\d)?(?:[eE][-+]?\d+)?)\s*(.*)")
_UNIT = re.compile(r"(?![xX]\s*\d|[eE]$)(?:[^\W\d]|[%‰])(?:[^\d]|(?<=[a-zA-Z^-])[1-3])*")
_LABELLED = re.compile(
    r"(?:std|standard|cal|level|lo[dq]|conc|area)\w*\b.*?[ (_](\d[\d.,]* ?[^\d()]+)\)?", re.I
)
_NO_PEAK = re.compile(
    r"[-–—]+|n[./]?[fn]\.?|no ?peak|not found|bdl|(?:< ?|below )(?:lod|dl|mdl)", re.I
)
# What a spreadsheet shows for a formula that failed, or that it has not yet worked out.
ERROR = re.compile(r"#[A-ZÄÖÜ/0_]+[!?]|Err:\d+|=.")
DITTO = ('"', "''", "〃", "”", "ditto", "same")
_AMOUNT_UNITS = ("g/L", "mol/L", "g/g", "mol/g", "L/L", "g", "mol", "ppm", "ppt")


class Shown(float):
    """A workbook's number whose format shows a unit. A cell that shows 0.05% is 0.05."""

    unit: str

    def __new__(cls, value: float, unit: str = "") -> Shown:
        number = super().__new__(cls, value)
        number.unit = unit
        return number


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g} {getattr(cell, 'unit', '')}".strip()


def is_void(cell: Cell) -> bool:
    """Whether a cell is empty, or says that there is no value or no peak."""
    return is_missing(cell) or (isinstance(cell, str) and bool(_NO_PEAK.fullmatch(cell)))


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """A cell's number and its unit; or else the cell as it is."""
    if not isinstance(cell, str) or len(cell) > LONGEST:
        return cell, getattr(cell, "unit", "")
    if (parts := _WITH_UNIT.fullmatch(cell := narrow(cell))) and _UNIT.fullmatch(parts[2]):
        return parts[1], parts[2]
    return cell, ""


def split_amount(cell: Cell) -> tuple[Cell, str]:
    """As `split_unit`, but "blank" is 0, and "Std 2 (5 ng/mL)" is 5 ng/mL."""
    if isinstance(cell, str) and len(cell) <= LONGEST:
        if _BLANK.fullmatch(narrow(cell)) or key(cell) == "zero":
            return 0.0, ""
        if (label := _LABELLED.fullmatch(cell)) and is_amount_unit(split_unit(label[1])[1]):
            return split_unit(label[1])
    return split_unit(cell)


def is_amount_unit(unit: str) -> bool:
    """Whether it is a unit of concentration, mass or substance."""
    return bool(unit) and (
        unit[0] == "%" or any(conversion(unit, known) for known in _AMOUNT_UNITS)
    )


def is_quantity(cell: Cell) -> bool:
    """Whether a cell is a number, bare or with the unit of an amount."""
    if not isinstance(cell, str) or is_number(narrow(cell)):
        return True
    return is_amount_unit(split_amount(cell)[1])


def rough_value(cell: Cell, mark: str | None = None) -> float | None:
    """A cell's number, for comparing columns. Nothing is refused or converted."""
    number, unit = split_amount(cell)
    return to_number(number if unit else split_unit(cell)[0], mark)


def counts_up(cells: Iterable[Cell]) -> bool:
    """Whether the cells are 1, 2, 3 and so on."""
    return all(as_text(cell) == str(number) for number, cell in enumerate(cells, 1))
