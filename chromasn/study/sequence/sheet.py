"""The sample sheet: which files were injected, in what order, and what each one held."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from chromasn.errors import InputError, suggest
from chromasn.formats.source import FilePath
from chromasn.formats.table import AMOUNT, Column, Table, read_table
from chromasn.formats.units import key
from chromasn.study.results import Role
from chromasn.study.sequence.amounts import Amounts, amount_columns, read_amounts

HEADINGS = {
    "file": ("file", "file name", "data file", "path", "datei", "fichier", "archivo"),
    "amount": AMOUNT,
    "unit": ("unit", "units"),
    "role": ("role", "sample type", "type"),
    "curve": ("curve", "day", "series"),
    "channel": ("channel", "detector", "signal"),
    "name": ("name", "sample name", "sample", "sample id"),
    "exclude": ("exclude", "excluded", "exclusion", "exclusion reason"),
    "note": ("note", "notes", "comment", "comments"),
    "dilution": ("dilution", "dilution factor", "dil factor"),
}
# Sequence tables have these columns of numbers, which are no analyte's amounts.
BOOKKEEPING = (
    "no number line row order vial position injection inj replicate rep level volume "
    "injectionvolume injvolume dilution dilutionfactor weight date time"
)
ROLES: dict[str, Role] = {
    **dict.fromkeys(("blank", "blk"), "blank"),
    **dict.fromkeys(("standard", "std", "calibration", "cal"), "standard"),
    **dict.fromkeys(("sample", "unknown", "unk", "qc", "control"), "sample"),
    "confirmation": "confirmation",
}
NO = ("", "no", "n", "false", "0", "na")
YES = ("yes", "y", "x", "true", "1", "exclude", "excluded")
TYPE_AN_AMOUNT = "Type it (0 for a blank), or give an unknown the role 'sample' in a 'role' column"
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


def stated_role(typed: str, amounts: Sequence[float | None]) -> Role:
    """The role that a cell names; an empty one is a standard."""
    if typed and key(typed) not in ROLES:
        raise InputError(f"'{typed}' is not a role", suggest(typed, sorted(set(ROLES.values()))))
    role = ROLES.get(key(typed), "standard")
    if role == "blank" and any(amounts):
        raise InputError("This blank has an amount", "Make the amount 0, or change the role")
    return role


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
