"""How an injected solution was made from its sample: dilution, weight, volume and so on."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from chromasn.errors import InputError
from chromasn.formats.numbers import Cell
from chromasn.formats.units import conversion, key
from chromasn.tables.cells import is_void, rough_value
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import OF_PREPARATION, says_no, words_of

FIGURES = ("dilution", "multiplier", "weight", "injection_volume")
FIGURES_OF_STANDARD = ("internal_amount", "internal_response")
# Excel takes a typed 1:10 for a time of day, and stores 01:10:00.
_PARTS = re.compile(r"([\d.,]+)\s*(:|/|in|to|\+)\s*([\d.,]+)(?::00)?", re.IGNORECASE)
_FOLD = re.compile(r"[x×]\s*([\d.,]+)|([\d.,]+)\W*(?:[x×]|fold|fach|times)", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Preparation:
    """What a row says of its solution. A figure that it does not give is None."""

    dilution: float | None = None  # 10 for "1:10"
    multiplier: float | None = None
    weight: float | None = None
    weight_unit: str = ""
    injection_volume: float | None = None  # in µL
    preparation: str | None = None  # rows that share it were injected from one vial
    internal_amount: float | None = None  # of the internal standard, in one unit for all rows
    internal_response: float | None = None
    unreadable: tuple[str, ...] = ()  # those of the figures above whose cells make no sense
    unapplied: tuple[str, ...] = ()  # the headings of further cells that look like such figures

    @property
    def diluted(self) -> bool:
        return self.dilution not in (None, 1) or "dilution" in self.unreadable


def read_preparations(
    table: Table, known: Mapping[str, Column], is_sample: Sequence[bool], notes: list[str]
) -> list[dict[str, Any]]:
    """Each row's fields of `Preparation`. A cell that makes no sense is named in `notes`.

    It is no error, as the limits do not depend on it: that sample alone gets no content.
    """
    rows: list[dict[str, Any]] = [{"unreadable": ()} for _ in table.lines]
    for kind in (*FIGURES, *FIGURES_OF_STANDARD):
        if not (column := known.get(kind)):
            continue
        values, unit, faults = _figures(table, column, kind)
        for row, (fields, value) in enumerate(zip(rows, values, strict=True)):
            if value and value < 0 and is_sample[row] and (kind, value) != ("injection_volume", -1):
                faults[row] = table.error(
                    row, f"The {kind.replace('_', ' ')} is negative", "", column
                )
            if value == 0 and is_sample[row] and kind in ("dilution", "multiplier"):
                faults[row] = table.error(row, f"A {kind} cannot be 0", "", column)
            # Data systems write 0 or -1 for a figure that was not entered.
            fields[kind] = value if value and value > 0 else None
            fields["unreadable"] += (kind,) * (row in faults)
            if kind == "weight" and fields[kind]:
                fields["weight_unit"] = unit
        notes += [f"Not understood at {one.place}: {one.cause}." for one in faults.values()][:3]
    for column in _further_factors(table, known):
        values = [rough_value(_as_factor(cell)) for cell in column.cells]
        idle = {None, 0, 1, -1, *(x for x, own in zip(values, is_sample, strict=True) if not own)}
        for fields, value in zip(rows, values, strict=True):
            if value not in idle | {fields.get("dilution"), fields.get("injection_volume")}:
                fields["unapplied"] = (*fields.get("unapplied", ()), column.heading)
    if column := known.get("preparation"):
        for fields, text in zip(rows, column.texts, strict=True):
            fields["preparation"] = None if is_void(text) else text
    return rows


def _further_factors(table: Table, known: Mapping[str, Column]) -> list[Column]:
    """Such as a second dilution or a final volume, which the first may or may not include."""
    return [
        column
        for column in table.of_kind(*FIGURES, "label", "unknown", "statistic")
        if column not in known.values() and OF_PREPARATION.intersection(words_of(column.name))
    ]


def _figures(
    table: Table, column: Column, kind: str
) -> tuple[list[float | None], str, dict[int, InputError]]:
    cells = list(map(_as_factor, column.cells) if kind in FIGURES[:2] else column.cells)
    faults: dict[int, InputError] = {}
    for row, cell in enumerate(cells):
        has_unit = kind in FIGURES[:2] and isinstance(cell, str) and cell[-1:].isalpha()
        if not is_void(cell) and (has_unit or rough_value(cell) is None):
            cause = f"'{column.texts[row][:40]}' is no {kind.replace('_', ' ')}"
            faults[row], cells[row] = table.error(row, cause, "", column), ""
    try:
        values, unit = table.amounts(replace(column, cells=tuple(cells)))
        factor = conversion(unit or "µL", "µL") if kind == "injection_volume" else 1
        if kind in FIGURES[:2] and unit == "%":
            raise table.error(0, f"A {kind} in per cent has two readings", "", column)
        if factor is None:
            raise table.error(0, f"'{unit}' is no unit of volume", "", column)
    except InputError as error:
        return [None] * len(cells), "", {n: error for n, cell in enumerate(cells) if cell} | faults
    return [value and float(f"{value * factor:.15g}") for value in values], unit, faults


def _as_factor(cell: Cell) -> Cell:
    """10 for "1:10", "1 in 10", "1+9" and "10x". "10:1" is left, as it may mean 10 or 11."""
    if not isinstance(cell, str) or cell == "0":
        return cell
    if key(cell) in ("neat", "undiluted", "unverdunnt"):
        return 1.0
    if fold := _FOLD.fullmatch(cell):
        return fold[1] or fold[2]
    if parts := _PARTS.fullmatch(cell):
        # In 1:1,000 the mark parts thousands.
        taken, other = (rough_value(re.sub(r"[.,](?=000$)", "", t)) for t in parts.group(1, 3))
        if taken and other and (parts[2] == "+" or other >= taken):
            return other / taken + (parts[2] == "+")
    return "" if says_no(cell) else cell
