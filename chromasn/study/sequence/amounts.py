"""A sheet's columns of amounts: one for all analytes, or one for each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from chromasn.formats.table import Column, Table
from chromasn.formats.units import conversion, key

_AMOUNT_WORD = re.compile(r"^(?:amount|conc\w*)[\W_]+|[\W_]+(?:amount|conc\w*)$", re.IGNORECASE)


@dataclass(frozen=True)
class Amounts:
    """One column of amounts: an analyte's own, or every analyte's where `analyte` is None."""

    analyte: str | None
    unit: str
    values: tuple[float | None, ...]


def amount_columns(
    spare: list[Column], common: Column | None, analytes: Sequence[str]
) -> dict[Column, str | None]:
    """The columns that hold amounts, with their analytes. `common` is the one headed "amount"."""
    named = {key(name): name for name in analytes}
    holders: dict[Column, str | None] = {common: None} if common else {}
    for column in spare:
        name = _AMOUNT_WORD.sub("", column.name)
        unmarked = not common and column.is_numeric
        if key(name) in named or name != column.name or unmarked:
            holders[column] = named.get(key(name), name)
    return holders


def read_amounts(
    table: Table, column: Column, analyte: str | None, units: Column | None
) -> Amounts:
    values, unit = table.amounts(column)
    for row, value in enumerate(values):
        if value is not None and value < 0:
            raise table.error(row, "The amount is negative", "A blank has the amount 0", column)
        if value and units and (own := units.texts[row]) and column.texts[row][-1].isdigit():
            unit = unit or own
            if (factor := conversion(own, unit)) is None:
                cause = f"'{own}' cannot be converted to '{unit}'"
                raise table.error(row, cause, "Give all amounts in one unit", units)
            values[row] = float(f"{value * factor:.15g}")
    return Amounts(analyte, unit, tuple(values))
