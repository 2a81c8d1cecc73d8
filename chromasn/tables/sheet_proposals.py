"""Amounts and roles that the names of files and samples suggest. The user must accept them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import PureWindowsPath
from typing import NamedTuple

from chromasn.formats.units import conversion, split_heading
from chromasn.tables.cells import is_amount_unit
from chromasn.tables.roles import purpose_in, purpose_stated
from chromasn.tables.sheet_grid import Cell, SheetGrid

# File names cannot hold a slash, and often spell the point as "p": 0p5ug_mL.
_AMOUNT = re.compile(
    r"(?<![\d.,])(?P<number>\d+(?:[.,p]\d+)?|(?<=[ _])\.\d+)[ _-]?"
    r"(?P<unit>%|pp[mbt]|(?:mc|[pnuµμm])?(?:g|mol)|(?-i:[pnuµμm]?M))"
    r"(?:[ _-]?(?:/|per)?[ _-]?(?P<per>[uµμmd]?l|k?g)(?![a-z]))?(?![a-z])",
    re.IGNORECASE,
)
_SPLIT_NUMBER = re.compile(r"(?<![^\W_])0[_-]$")  # 0_5ppm may be 0.5
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


class Proposal(NamedTuple):
    role: str = ""
    amount: str = ""
    unit: str = ""


def from_names(*names: str) -> Proposal:
    """What these names of one injection say. Where they disagree, nothing is proposed."""
    roles = {purpose_in(name) for name in names} - {None}
    found = {amount for name in names for amount in _amounts(name)}
    if roles == {"sample", "standard"} or len(roles) > 1:
        return Proposal()
    role = next(iter(roles), None)
    if role in ("blank", "sample"):
        return Proposal(role, "0" * (role == "blank"))
    # "0p5ug" beside "0,5 ug/ml" is one amount, whose unit the file's name has cut short.
    number, unit = max(found, key=lambda amount: len(amount[1]), default=("", ""))
    if not found or any(float(n) != float(number) or not unit.startswith(u) for n, u in found):
        return Proposal(role or "")
    return Proposal(role or ("standard" if float(number) else "blank"), number, unit)


def _amounts(name: str) -> list[tuple[str, str]]:
    amounts = []
    for found in _AMOUNT.finditer(name):
        if _SPLIT_NUMBER.search(name[: found.start()]) or _THOUSANDS.fullmatch(found["number"]):
            return []
        unit = found["unit"] if found["unit"].endswith("M") else found["unit"].lower()
        unit = unit.lower() if unit.upper() == "PPM" else unit
        unit += f"/{found['per'].lower().replace('l', 'L')}" if found["per"] else ""
        unit = re.sub("mc|[uμ]", "µ", unit)
        if is_amount_unit(unit) or unit.endswith("/kg"):
            amounts.append((re.sub("[,pP]", ".", found["number"]), unit))
    return amounts


def proposals(grid: SheetGrid, sample_names: Mapping[int, str]) -> dict[Cell, str]:
    """Texts for the rows that have no amount yet. `sample_names` are the files' own, by row."""
    by_kind: dict[tuple[int, str], str] = {}
    cells: dict[Cell, str] = {}
    for n, row in enumerate(grid.rows):
        if not (n and grid.text(n, "file")) or any(row[column] for column in grid.amounts):
            continue
        stem = re.sub(r"\.[a-zA-Z]\w*$", "", PureWindowsPath(grid.text(n, "file")).name)
        role, amount, unit = from_names(stem, sample_names.get(n, ""), grid.text(n, "name"))
        typed = grid.text(n, "role")
        if grid.text(n, "exclude") or (typed and purpose_stated(typed) in ("blank", "sample")):
            continue
        if role and not typed:
            by_kind[n, "role"] = role
        if amount and len(grid.amounts) == 1 and not (typed and role == "blank"):
            headed = split_heading(grid.rows[0][grid.amounts[0]])[1] or grid.text(n, "unit")
            if unit and "unit" in grid.columns and not headed:
                by_kind[n, "unit"], unit = unit, ""
            bare = not unit or (headed and conversion(unit, headed) == 1)
            cells[n, grid.amounts[0]] = amount if bare else f"{amount} {unit}"
    return cells | grid.by_kind(by_kind)
