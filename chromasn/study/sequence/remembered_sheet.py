"""The sheet, read anew only if it has changed, or the folders in which its files were sought."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from chromasn.study.memory import Memory
from chromasn.study.sequence.fingerprint import checksum
from chromasn.tables.sample_sheet import Sheet, read_sheet


def remembered_sheet(
    path: Path, analytes: Sequence[str], decimal: str | None, encoding: str | None, memory: Memory
) -> Sheet:
    step, inputs = (
        ("sheet", path),
        (checksum(path, memory) or object(), analytes, decimal, encoding),
    )
    known: list[tuple[Sheet, object]] = memory.known(step, inputs)
    for sheet, listings in known:
        if listings == _listings(sheet):
            return sheet
    sheet = read_sheet(path, analytes, decimal=decimal, encoding=encoding)
    memory.keep(step, inputs, (sheet, _listings(sheet)))
    return sheet


def _listings(sheet: Sheet) -> dict[Path, set[str]]:
    listings = {}
    for folder in {sheet.path.parent, *(row.path.parent for row in sheet.rows)}:
        with suppress(OSError, ValueError):
            listings[folder] = {file.name for file in folder.iterdir()}
    return listings
