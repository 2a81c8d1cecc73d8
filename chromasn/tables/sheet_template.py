"""A sample sheet for the analyst to fill in. Amounts are never guessed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats import read_all
from chromasn.formats.metadata import injected_at
from chromasn.formats.output import csv_bytes, write_file
from chromasn.formats.source import FilePath, is_run, load
from chromasn.tables.reading import read_tables
from chromasn.tables.sheet_columns import sheet_columns
from chromasn.tables.table import Table

DRAFT = "sheet.csv"
SHEET_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
LARGEST_SHEET = 300_000  # bytes; larger tables are traces, and slow to read
TAIL = 1000  # bytes; a file that ends in so many of nothing but numbers is a trace
_ONLY_NUMBERS = re.compile(rb"[-+.,;\deE\s\0\"]{%d}" % TAIL)


def find_sheet(folder: FilePath) -> Path | None:
    """The sample sheet in a folder, if it has one."""
    sheets = [path for path in _entries(Path(folder)) if is_sheet(path)]
    if len(sheets) > 1:
        names = ", ".join(path.name for path in sheets)
        raise InputError(f"The folder has several sheets: {names}", "Name the one to use", folder)
    return sheets[0] if sheets else None


def write_template(folder: FilePath, *, overwrite: bool = False, **reading: str | None) -> Path:
    """List a folder's chromatograms, in the order of injection where the files record it."""
    folder = Path(folder)
    rows: list[list[str]] = []
    times: list[float | None] = []
    for path in _entries(folder):
        if path.name == DRAFT:
            continue
        try:
            traces = read_all(path, **reading)
        except InputError as error:
            # Listed all the same: a damaged injection must not drop out of the study unseen.
            rows.append([path.name, *[""] * 6, f"Cannot be read: {error.cause}"])
            continue
        name = traces[0].metadata.get("sample_name", "")
        channels = "; ".join(trace.channel for trace in traces)
        note = f"Channels: {channels}" if len(traces) > 1 else ""
        rows.insert(len(times), [path.name, "", "", "", "", name, "", note])
        times.append(injected_at(traces[0]))
    if not times:
        remedy = "Export the injections into it as ANDI (.cdf) or text"
        raise InputError("The folder holds no chromatogram that can be read", remedy, folder)
    if None not in times:
        order = sorted(range(len(times)), key=lambda number: times[number] or 0)
        rows[: len(times)] = [rows[number] for number in order]
    headings = ["file", "amount", "unit", "role", "channel", "name", "exclude", "note"]
    write_file(folder / DRAFT, csv_bytes(headings, rows), overwrite)
    return folder / DRAFT


def _entries(folder: Path) -> Iterator[Path]:
    """In natural order, run2 before run10, less hidden files and Excel's lock files."""
    try:
        paths = sorted(folder.iterdir(), key=natural)
    except OSError as error:
        cause = f"The folder cannot be opened ({error.strerror})"
        raise InputError(cause, "Check its name and that you may read it", folder) from error
    return (path for path in paths if is_run(path) and not path.name.startswith((".", "~$")))


def natural(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name.casefold())


def is_sheet(path: Path) -> bool:
    if path.suffix.lower() not in SHEET_SUFFIXES or path.stat().st_size >= LARGEST_SHEET:
        return False
    with suppress(InputError):
        is_draft = path.stem == Path(DRAFT).stem
        if is_draft or not _ONLY_NUMBERS.fullmatch(load(path)[-TAIL:]):
            return any(_lists_runs(table, is_draft) for table in read_tables(path)[0])
    return False


def _lists_runs(table: Table, is_draft: bool) -> bool:
    files = sheet_columns(table).get("file")
    # A table of results may call its samples as their files are called.
    if not files or (table.of_kind("response") and not table.of_kind("file")):
        return False
    return is_draft or any(is_run(table.path(file)) for file in files.texts if file)
