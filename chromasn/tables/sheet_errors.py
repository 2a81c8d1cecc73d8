"""All that is wrong in a sheet's cells, where reading it stops at the first fault."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from chromasn.errors import InputError
from chromasn.tables.entries import read_entries
from chromasn.tables.preparation import read_preparations
from chromasn.tables.row_columns import exclusions, instructions
from chromasn.tables.sample_sheet import read_sheet
from chromasn.tables.sheet_columns import amount_columns, sheet_columns
from chromasn.tables.table import Table


def sheet_errors(
    path: Path, tables: Sequence[Table], analytes: Sequence[str] = (), **reading: str | None
) -> list[InputError]:
    """The fault that stops the reading, and then each row's own."""
    try:
        read_sheet(path, analytes, **reading)
    except InputError as first:
        errors = [first]
        for table in tables:
            with suppress(InputError):  # a fault of the headings, which is the first
                errors += _of_rows(table, analytes)
        return errors
    return []


def _of_rows(table: Table, analytes: Sequence[str]) -> Iterator[InputError]:
    known = sheet_columns(table)
    holders = list(amount_columns(table, known, analytes))
    idle = instructions(table, known)
    for n in (n for n in range(len(table.lines)) if holders and n not in idle):
        row = table.only([n])
        twin = dict(zip(table.columns, row.columns, strict=True))
        own = {kind: twin[column] for kind, column in known.items() if column not in holders}
        try:
            excluded = exclusions(row, own, needs_reason=True)
            entries = read_entries(row, own, [twin[c] for c in holders], [], excluded=excluded)
            read_preparations(row, own, [entries.purposes[0] in ("sample", "qc")], [])
        except InputError as error:
            yield error
