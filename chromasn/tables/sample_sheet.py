"""The sample sheet: which files were injected, in what order, and what each one held."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.paths import NATIVE_SUFFIXES, candidates
from chromasn.formats.source import FilePath
from chromasn.formats.units import conversion, key
from chromasn.tables.entries import read_entries
from chromasn.tables.places import Place
from chromasn.tables.preparation import FIGURES, Preparation, read_preparations
from chromasn.tables.reading import read_tables
from chromasn.tables.roles import purpose_of_title
from chromasn.tables.row_columns import exclusions, instructions, one_spelling, texts_of
from chromasn.tables.sheet_columns import READ, amount_columns, sheet_columns
from chromasn.tables.summary import columns_read, design, listed, not_used, rows_read
from chromasn.tables.table import Column, Table
from chromasn.tables.titles import curve_in
from chromasn.tables.vocabulary import Role


@dataclass(frozen=True)
class Row(Preparation):
    file: str
    path: Path
    role: Role
    name: str
    channel: str
    curve: str | None
    excluded: str | None
    note: str
    # A check standard is a sample with these: an amount for each of the sheet's `amounts`.
    nominal: tuple[float | None, ...] = ()
    place: Place = field(default=Place(None, None), compare=False)  # of its file's cell
    analytes: tuple[str | None, ...] = ()  # whose those are; None is every other analyte's

    def nominal_of(self, analyte: str) -> float | None:
        held = dict(zip((key(name or "") for name in self.analytes), self.nominal, strict=True))
        return held.get(key(analyte), held.get("")) or None


@dataclass(frozen=True)
class Amounts:
    """One column of amounts: an analyte's own, or every analyte's where `analyte` is None."""

    analyte: str | None
    unit: str
    values: tuple[float | None, ...]


@dataclass(frozen=True)
class Sheet:
    path: Path
    rows: tuple[Row, ...]
    amounts: tuple[Amounts, ...]
    warnings: tuple[str, ...]
    understood: tuple[str, ...] = ()  # the columns that were read; the levels, blanks and samples
    tables: tuple[Table, ...] = field(default=(), repr=False)  # as typed, with every column


@dataclass(frozen=True)
class _Part:
    """One of the sheet's tables. Its amounts include those of the check standards."""

    table: Table
    rows: list[Row]
    checks: list[bool]
    amounts: list[Amounts]
    used: list[tuple[str, Column]]


def read_sheet(
    path: FilePath,
    analytes: Sequence[str] = (),
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Sheet:
    """Read and check a sheet. `analytes` are the method's names, which may head amount columns."""
    tables, notes = read_tables(path, decimal=decimal, encoding=encoding)
    tables = _lists_of_files(tables, analytes, notes)
    parts = [_read_part(table, analytes, len(tables) > 1, notes) for table in tables]
    rows = [row for part in parts for row in part.rows]
    checks = [is_check for part in parts for is_check in part.checks]
    held = _joined(parts)
    roles = [
        "" if r.excluded else "qc" if qc else r.role for r, qc in zip(rows, checks, strict=True)
    ]
    understood = (
        columns_read((pair for part in parts for pair in part.used), tables),
        rows_read({one.analyte or "": design(roles, one.values, one.unit) for one in held}),
    )
    names = tuple(one.analyte for one in held)
    rows = [
        replace(row, nominal=tuple(one.values[n] for one in held), analytes=names)
        if checks[n]
        else row
        for n, row in enumerate(rows)
    ]
    amounts = [
        replace(
            one, values=tuple(None if qc else x for qc, x in zip(checks, one.values, strict=True))
        )
        for one in held
    ]
    _check_design(parts, rows, amounts)
    warnings = tuple(dict.fromkeys(notes))
    return Sheet(Path(path), tuple(rows), tuple(amounts), warnings, understood, tuple(tables))


def _lists_of_files(tables: list[Table], analytes: Sequence[str], notes: list[str]) -> list[Table]:
    """The tables with files and amounts. One that lists another worksheet's files is a copy."""
    columns = [sheet_columns(table) for table in tables]
    if not any("file" in known for known in columns):
        raise max(tables, key=lambda table: len(table.lines)).lacks("file")
    kept: list[Table] = []
    seen: dict[str, str] = {}
    for table, known in zip(tables, columns, strict=True):
        files = list(filter(None, texts_of(table, known, "file")))
        has_roles = "role" in known or purpose_of_title(table.title or table.worksheet)
        if not files:
            notes.append(not_used(table, "it lists no files"))
        elif 2 * sum(seen.get(f, table.worksheet) != table.worksheet for f in files) > len(files):
            notes.append(not_used(table, "an earlier worksheet lists the same files"))
        elif amount_columns(table, known, analytes) or (kept and has_roles):
            kept.append(table)
            seen = dict.fromkeys(files, table.worksheet) | seen
        else:
            notes.append(not_used(table, "it has no amounts"))
    if not kept:
        table, known = next(pair for pair in zip(tables, columns, strict=True) if "file" in pair[1])
        remedy = "Add one with what each standard held: a level's number or a volume is no amount"
        raise table.lacks("amount", remedy * any(k in known for k in ("level", "injection_volume")))
    return kept


def _read_part(table: Table, analytes: Sequence[str], several: bool, notes: list[str]) -> _Part:
    notes += table.warnings
    if idle := instructions(table, sheet_columns(table)):
        notes.append(f"No injection, and left out: {listed(map(table.where, idle))}.")
        table = table.only([n for n in range(len(table.lines)) if n not in idle])
    known = sheet_columns(table)
    holders = amount_columns(table, known, analytes)
    known = {kind: column for kind, column in known.items() if column not in holders}
    paths = [_path(table, row, known["file"], notes) for row in range(len(table.lines))]
    excluded = exclusions(table, known, needs_reason=True)
    titled = purpose_of_title(table.title or table.worksheet) if several else None
    default = titled if titled in ("blank", "qc") or not holders else None
    entries = read_entries(table, known, list(holders), notes, excluded=excluded, default=default)
    is_sample = [
        p in ("sample", "qc") and not out for p, out in zip(entries.purposes, excluded, strict=True)
    ]
    prepared = read_preparations(table, known, is_sample, notes)
    cells = {kind: texts_of(table, known, kind) for kind in READ}
    days = one_spelling(cells["curve"])
    curve = curve_in(table.title, table.worksheet) if several else None
    rows = [
        Row(
            file=cells["file"][n],
            path=paths[n],
            role="sample" if purpose in ("qc", "instruction") else purpose,
            name=cells["name"][n],
            channel=cells["channel"][n],
            curve=days[n] or curve,
            excluded=excluded[n],
            note=cells["note"][n],
            place=table.place(n, known["file"]),
            **prepared[n],
        )
        for n, purpose in enumerate(entries.purposes)
    ]
    used = [("file", known["file"]), *(("amount", column) for column in holders)]
    kinds = (*READ[1:], *FIGURES, "preparation", "internal_amount")
    used += [(kind, known[kind]) for kind in kinds if kind in known and any(known[kind].texts)]
    spent = [*holders, *map(known.get, ("file", *kinds))]
    for column in table.columns:
        if column not in spent and (column.heading or any(column.rough)):
            notes.append(f"The {'column ' * bool(column.heading)}{column} was not used.")
    amounts = map(Amounts, holders.values(), entries.units, map(tuple, entries.amounts))
    return _Part(table, rows, [p == "qc" for p in entries.purposes], list(amounts), used)


def _path(table: Table, row: int, column: Column, notes: list[str]) -> Path:
    if not (typed := column.texts[row]):
        raise table.error(row, "No file is named", "Name one, or delete the row", column)
    found = [path for path in candidates(typed, table.file.parent) if path != table.file]
    if len(found) > 1:
        cause = f"'{typed}' could be {' or '.join(path.name for path in found)}"
        raise table.error(row, cause, "Give the file's name with its suffix", column)
    suffix = Path(typed).suffix.lower()
    if found and suffix in NATIVE_SUFFIXES and found[0].suffix.lower() != suffix:
        notes.append(f"The {found[0].suffix} files were read for the absent {suffix} files.")
    return found[0] if found else table.path(typed)


def _joined(parts: list[_Part]) -> list[Amounts]:
    """Each analyte's amounts through all the tables, in the unit of the first."""
    columns = [{key(one.analyte or ""): one for one in part.amounts} for part in parts]
    joined = []
    for name in dict.fromkeys(name for own in columns for name in own):
        first = next(own[name] for own in columns if name in own)
        values: list[float | None] = []
        for part, own in zip(parts, columns, strict=True):
            blanks = tuple(0.0 if row.role == "blank" else None for row in part.rows)
            one = own.get(name, replace(first, values=blanks))
            factor = conversion(one.unit, first.unit) if any(one.values) else 1
            if factor is None or (own and not name and name not in own):
                cause = "The amounts of this table are not headed as those of the first"
                raise part.table.error(0, cause, "Give all tables the same headings and unit")
            values += [x if factor == 1 else x and float(f"{x * factor:.15g}") for x in one.values]
        joined.append(replace(first, values=tuple(values)))
    return joined


def _check_design(parts: list[_Part], rows: list[Row], amounts: list[Amounts]) -> None:
    used = [number for number, row in enumerate(rows) if not row.excluded]
    for column in amounts:
        if not any(column.values[n] for n in used if rows[n].role == "standard"):
            cause = f"There is no standard{f' of {column.analyte}' if column.analyte else ''}"
            remedy = "List at least one file with an amount above 0"
            raise InputError(cause, remedy, parts[0].table.file)
    places = [(part, n) for part in parts for n in range(len(part.rows))]
    first: dict[tuple[Path, str], int] = {}
    for number in used:
        earlier = first.setdefault((rows[number].path, key(rows[number].channel)), number)
        if earlier != number:
            differs = any(column.values[earlier] != column.values[number] for column in amounts)
            (part, row), (other, other_row) = places[number], places[earlier]
            raise part.table.error(
                row,
                f"'{rows[number].file}' is also on {other.table.where(other_row)}"
                + " with another amount" * differs,
                "List each injection once. For several analytes, give each a column of amounts",
                part.used[0][1],
                named=False,
            )
