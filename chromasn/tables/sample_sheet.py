"""The sample sheet: which files were injected, in what order, and what each one held."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.source import FilePath
from chromasn.formats.units import conversion, key
from chromasn.tables.table import Column, Table, read_table
from chromasn.tables.vocabulary import (
    AMOUNT,
    BOOKKEEPING,
    HEADINGS,
    NO,
    TYPE_AN_AMOUNT,
    YES,
    Role,
    stated_role,
)

UNDILUTED = re.compile(r"1([.,]0*)?")


@dataclass(frozen=True)
class Row:
    file: str
    path: Path
    role: Role
    name: str
    channel: str
    curve: str | None
    excluded: str | None
    note: str
    diluted: bool  # the sheet gives a dilution, which is never applied


@dataclass(frozen=True)
class Sheet:
    path: Path
    rows: tuple[Row, ...]
    amounts: tuple[Amounts, ...]
    warnings: tuple[str, ...]
    understood: tuple[str, ...] = ()  # the columns that were read; the levels, blanks and samples


def read_sheet(
    path: FilePath,
    analytes: Sequence[str] = (),
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Sheet:
    """Read and check a sheet. `analytes` are the method's names, which may head amount columns."""
    table = read_table(
        path, [*HEADINGS["file"], *HEADINGS, *analytes], decimal=decimal, encoding=encoding
    )
    table.require(*HEADINGS["file"])
    known = {name: column for name, words in HEADINGS.items() if (column := table.find(*words))}
    spare = [column for column in table.columns if column not in known.values() and column.name]
    ignored = set(BOOKKEEPING.split()) - set(map(key, analytes))
    holders = amount_columns(
        [c for c in spare if key(c.name) not in ignored], known.get("amount"), analytes
    )
    if not holders:
        table.require(*AMOUNT)
    amounts = [
        read_amounts(table, column, name, known.get("unit")) for column, name in holders.items()
    ]
    rows = [
        _row(table, number, known, [column.values[number] for column in amounts])
        for number in range(len(table.lines))
    ]
    _check_design(table, rows, amounts)
    unused = [f"The column '{c.heading}' was not used." for c in spare if c not in holders]
    amounts = [_by_role(column, rows) for column in amounts]
    return Sheet(Path(path), tuple(rows), tuple(amounts), (*table.warnings, *unused))


def _row(table: Table, row: int, known: dict[str, Column], amounts: list[float | None]) -> Row:
    cell = dict.fromkeys(HEADINGS, "") | {name: c.texts[row] for name, c in known.items()}
    if not cell["file"]:
        raise table.error(row, "No file is named", "Name one, or delete the row", known["file"])
    if key(cell["exclude"]) in YES:
        remedy = f"Write the reason in place of '{cell['exclude']}': the report shows it"
        raise table.error(row, "An exclusion needs a reason", remedy, known["exclude"])
    excluded = None if key(cell["exclude"]) in NO else cell["exclude"]
    try:
        role = _role(cell["role"], amounts, bool(excluded))
    except InputError as error:
        raise table.error(row, error.cause, error.remedy) from None
    file, curve = cell["file"], cell["curve"] or None
    diluted = not (key(cell["dilution"]) in NO or UNDILUTED.fullmatch(cell["dilution"]))
    name, channel, note = cell["name"], cell["channel"], cell["note"]
    return Row(file, table.path(file), role, name, channel, curve, excluded, note, diluted)


def _role(typed: str, amounts: list[float | None], excluded: bool) -> Role:
    role = stated_role(typed, amounts)
    if role in ("blank", "sample") or any(amounts):
        return role
    if role == "standard" and 0 in amounts:
        return "blank"
    if excluded:
        return role
    raise InputError("The amount is missing", TYPE_AN_AMOUNT)


def _by_role(column: Amounts, rows: list[Row]) -> Amounts:
    implied = {"blank": 0.0, "sample": None}
    values = (implied.get(row.role, value) for row, value in zip(rows, column.values, strict=True))
    return Amounts(column.analyte, column.unit, tuple(values))


def _check_design(table: Table, rows: list[Row], amounts: list[Amounts]) -> None:
    used = [number for number, row in enumerate(rows) if not row.excluded]
    for column in amounts:
        if not any(column.values[n] for n in used if rows[n].role == "standard"):
            cause = f"There is no standard{f' of {column.analyte}' if column.analyte else ''}"
            raise InputError(cause, "List at least one file with an amount above 0", table.file)
    first: dict[tuple[Path, str], int] = {}
    for number in used:
        earlier = first.setdefault((rows[number].path, key(rows[number].channel)), number)
        differs = any(column.values[earlier] != column.values[number] for column in amounts)
        if earlier != number:
            raise table.error(
                number,
                f"'{rows[number].file}' is also on line {table.lines[earlier]}"
                + " with another amount" * differs,
                "List each injection once. For several analytes, give each a column of amounts",
            )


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
