"""Numbers as people and instruments write them: 1234.5, 1,234.5, 1.234,5, 1 234,5."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from chromasn.errors import InputError
from chromasn.trace import Array

Cell = str | float  # a workbook's numbers need no parsing

MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", "?", "na", "n/a", "n.a.", "n.a", "#n/a", "nan", "-nan"}
    | {"nd", "n/d", "n.d.", "n.d", "not detected", "none", "null", "missing", "#nv"}
)
_SPACERS = " '’\u00a0\u2009\u202f"  # thousands separators that are never a decimal mark
_WIDE = re.compile(r"[\d．，－＋Ｅｅ]")
_SIGNS = str.maketrans({"−": "-", "–": "-"} | dict.fromkeys(_SPACERS))


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = (
        rf"[1-9]\d{{0,2}}(?:[{group}{_SPACERS}]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    )
    digits = rf"(?:\d+(?:{mark}\d*)?|{mark}\d+)(?:[eE][-+−]?\d+)?|(?:{grouped})(?:{mark}\d*)?"
    return re.compile(rf"[-+−–]?(?:{digits})(?<!,)", re.ASCII)  # "1," is the start of a list


_WRITTEN_WITH = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


def _narrow(cell: str) -> str:
    """With ASCII in place of the wide digits and marks that Asian keyboards type."""
    return cell if cell.isascii() else _WIDE.sub(_ascii, cell)


def _ascii(wide: re.Match[str]) -> str:
    return str(int(wide[0])) if wide[0].isdecimal() else unicodedata.normalize("NFKC", wide[0])


def decimal_mark(decimal: str | None) -> str | None:
    """The mark that the user's `decimal` option names."""
    if decimal is None:
        return None
    if decimal.lower() not in MARKS:
        raise InputError(f"'{decimal}' is not a decimal mark", "Give --decimal point or comma")
    return MARKS[decimal.lower()]


def marks_of(cell: Cell) -> str:
    """The decimal marks under which a cell is a number: "" for text, ".," for 12 or 1,234."""
    if not isinstance(cell, str):
        return ".,"
    cell = _narrow(cell)
    return "".join(mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(cell))


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    cell = _narrow(cell)
    return bool(_WRITTEN_WITH["."].fullmatch(cell) or _WRITTEN_WITH[","].fullmatch(cell))


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def shown_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that the cells prove, unless they show none or both."""
    shown = {marks_of(cell) for cell in cells} & {".", ","}
    return shown.pop() if len(shown) == 1 else None


def to_number(cell: Cell, mark: str | None) -> float | None:
    """A cell's value, or None if it has none. `mark` matters only to the likes of 1,234."""
    if not isinstance(cell, str):
        return cell if math.isfinite(cell) else None
    cell = _narrow(cell)
    for own in ",." if mark == "," else ".,":
        if _WRITTEN_WITH[own].fullmatch(cell):
            plain = cell.replace(",", "") if own == "." else cell.replace(".", "").replace(",", ".")
            value = float(plain.translate(_SIGNS))
            return value if math.isfinite(value) else None
    return None


def column_mark(
    column: Sequence[Cell], table: Iterable[Cell], lines: Sequence[int], separator: str
) -> str | None:
    """The decimal mark of a column, from its own cells or else from the rest of the table."""
    column = [_narrow(cell) if isinstance(cell, str) else cell for cell in column]
    texts = [cell for cell in column if isinstance(cell, str)]
    if not any("." in text or "," in text for text in texts):
        return None
    if mark := shown_mark(column) or shown_mark(table):
        return mark
    # 1.234 is seldom thousands, except between semicolons or beside the likes of 987.
    hundreds = any(len(text) == 3 and text.isdigit() for text in texts)
    doubtful = ",." if separator == ";" or (hundreds and separator != ",") else ","
    for line, cell in zip(lines, column, strict=True):
        if isinstance(cell, str) and marks_of(cell) == ".," and any(m in cell for m in doubtful):
            small, large = sorted(to_number(cell, mark) or 0 for mark in ".,")
            raise InputError(
                f"'{cell}' could mean {small:g} or {large:g}, and nothing else in the file tells",
                "Name the decimal mark with --decimal point or --decimal comma",
                place=f"line {line}",
            )
    return None


def number_column(cells: Sequence[str], mark: str | None, lines: Sequence[int]) -> Array:
    """The cells' values, with NaN for missing ones."""
    group = "." if mark == "," else ","

    def value(cell: str, line: int) -> float:
        if group not in cell and "_" not in cell:
            try:
                return float(cell.replace(",", "."))  # far quicker than the patterns
            except ValueError:
                pass
        if (number := to_number(cell, mark)) is None and not is_missing(cell):
            cause = f"'{cell[:40]}' is not a number"
            raise InputError(cause, "Correct or empty that cell", place=f"line {line}")
        return math.nan if number is None else number

    return np.array(list(map(value, cells, lines)), dtype=np.float64)
