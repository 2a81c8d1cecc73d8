"""A sample sheet as a grid of cells to edit. The headings are its row 0."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.containers.spreadsheet import is_workbook
from chromasn.formats.output import csv_bytes
from chromasn.formats.size_limits import MOST_COLUMNS, MOST_ROWS, within
from chromasn.formats.source import Source, load, naming
from chromasn.formats.units import split_heading
from chromasn.tables import sheet_saving as saving
from chromasn.tables.cells import as_text
from chromasn.tables.headings import meaning_of
from chromasn.tables.places import Place
from chromasn.tables.reading import read_tables
from chromasn.tables.sample_sheet import read_sheet
from chromasn.tables.sheet_columns import amount_columns, sheet_columns
from chromasn.tables.table import Table
from chromasn.tables.workbooks.worksheets import shown_worksheets

Cell = tuple[int, int]  # row and column


@dataclass(frozen=True)
class SheetGrid:
    path: Path  # where a change is saved: beside a sheet that cannot be changed safely, a copy
    rows: Sequence[Sequence[str]]
    save: saving.Save = field(repr=False)
    lines: Sequence[tuple[str, int]] = ()  # each row's worksheet and line
    columns: Mapping[str, int] = field(default_factory=dict)  # by kind: "file", "role" and so on
    amounts: Sequence[int] = ()  # the columns that hold amounts
    tables: Sequence[Table] = field(default=(), repr=False)

    def text(self, row: int, kind: str) -> str:
        return self.rows[row][self.columns[kind]] if kind in self.columns else ""

    def cell_at(self, place: Place) -> Cell | None:
        """Where a place in the file is shown. A fault of a whole row is shown in its first cell."""
        table = next((one for one in self.tables if one.worksheet == place.worksheet), None)
        line, number = place.line, place.column
        if table and table.transposed:
            line, number = number, line
        if line is not None and (place.worksheet, line) not in self.lines:
            return None
        row = 0 if line is None else self.lines.index((place.worksheet, line))
        if table and table.file != self.path:
            heading = next((c.heading for c in table.columns if c.number == number), None)
            return row, self.rows[0].index(heading) if heading in self.rows[0] else 0
        return (row, (number or 1) - 1) if line or number else None

    def changed(self, cells: Mapping[Cell, str], removed: Collection[int] = ()) -> bytes:
        """The whole file with these cells, which may lie beyond the grid, and less these rows."""
        if any(min(cell) < 0 for cell in cells) or not all(0 < n < len(self.rows) for n in removed):
            raise InputError("The sheet has no such row or column", "Load the page again")
        within(max((row for row, _ in cells), default=0), MOST_ROWS, "rows")
        within(max((column for _, column in cells), default=0), MOST_COLUMNS, "columns")
        files = self.columns.get("file")
        safe = {at: _as_file(text) if at[1] == files else text for at, text in cells.items()}
        return self.save(
            {at: " ".join(text.split("\n")).strip() for at, text in safe.items()}, removed
        )

    def by_kind(self, texts: Mapping[tuple[int, str], str]) -> dict[Cell, str]:
        """Cells that are given by row and kind, with a heading for any column that is new."""
        columns, cells = dict(self.columns), {}
        spare = count(len(self.rows[0]))
        for (row, kind), text in texts.items():
            if kind not in columns and text:
                columns[kind] = next(spare)
                cells[0, columns[kind]] = kind
            if kind in columns:
                cells[row, columns[kind]] = text
        return cells


def draft_grid(path: Path, rows: Sequence[Sequence[str]]) -> SheetGrid:
    """A sheet that is not on disk yet. The first row has the headings."""
    content = csv_bytes(rows[0], [[_as_file(row[0]), *row[1:]] for row in rows[1:]])
    rows, _, save = saving.text_sheet(content, ",", 1)
    return SheetGrid(path, rows, save, (), *_by_heading(rows[0]))


def read_grid(path: Path, analytes: Sequence[str] = (), **reading: str | None) -> SheetGrid:
    """Any sheet, however faulty, so that it can be mended."""
    with naming(path):
        source = Source(path, load(path), encoding=reading.get("encoding"))
        tables: list[Table] = []
        with suppress(InputError):
            every = read_tables(
                path, decimal=reading.get("decimal"), encoding=reading.get("encoding")
            )[0]
            tables = every[:1]
            tables = [one for one in every if "file" in sheet_columns(one)] or tables
        if tables and not _is_plain(source, tables):
            return _copied(path, tables, analytes, reading)
        table = tables[0] if tables else None
        name, first = (table.worksheet, _heading_line(source, table)) if table else ("", 1)
        if is_workbook(source):
            book = shown_worksheets(source)[0]
            name = name or next(iter(book))
            rows = saving.squared([list(map(as_text, row)) for row in book[name][first - 1 :]])
            lines = list(range(first, first + len(rows)))
            save: saving.Save = partial(saving.workbook_with, source.data, name, first)
            if not saving.is_plain_workbook(source):
                return draft_grid(_copy_of(path), rows)
        else:
            separator = table.separator if table else max(",;\t", key=source.lines[0].count)
            rows, lines, save = saving.text_sheet(source.data, separator, first, source.encoding)
    columns, amounts = _by_heading(rows[0])
    if table:
        with suppress(InputError):
            known = sheet_columns(table)
            columns = {kind: column.number - 1 for kind, column in known.items()}
            amounts = [c.number - 1 for c in amount_columns(table, known, analytes)] or amounts
    return SheetGrid(path, rows, save, [(name, n) for n in lines], columns, amounts, tables)


def _as_file(text: str) -> str:
    """A spreadsheet would take "-20C.cdf" for a formula, and an apostrophe would lose the file."""
    return f"./{text}" if text.startswith(("=", "+", "-", "@")) else text


def _by_heading(headings: Sequence[str]) -> tuple[dict[str, int], list[int]]:
    kinds = [meaning_of(*split_heading(text)).kind if text else "" for text in headings]
    columns = {kind: kinds.index(kind) for kind in kinds if kind not in ("", "amount")}
    return columns, [n for n, kind in enumerate(kinds) if kind == "amount"]


def _is_plain(source: Source, tables: Sequence[Table]) -> bool:
    """Whether each cell of the grid is one cell of the file, which can be changed alone."""
    if len(tables) > 1 or tables[0].transposed:
        return False
    if is_workbook(source):
        return not tables[0].separator and saving.is_plain_workbook(source)
    wrapped = all(line.startswith('"') and line.count('"') == 2 for line in source.lines if line)
    return tables[0].separator in tuple(",;\t|") and not wrapped


def _heading_line(source: Source, table: Table) -> int:
    """The last line above the rows that has a heading in it."""
    above = range(table.lines[0] - 1, 0, -1)
    word = next((column.heading.split()[-1] for column in table.columns if column.heading), "")
    text_of: Callable[[int], object] = [None, *source.lines].__getitem__ if table.separator else str
    if not table.separator:
        text_of = [None, *shown_worksheets(source)[0][table.worksheet]].__getitem__
    return next((line for line in above if word in str(text_of(line))), max(above, default=1))


def _copy_of(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}{f'-{n}' * (n > 1)}.csv") for n in count(1))
    return next(name for name in names if not name.exists())


def _copied(
    path: Path, tables: Sequence[Table], analytes: Sequence[str], reading: Mapping[str, str | None]
) -> SheetGrid:
    """All its lists of files as one table. Roles and curves that titles gave are written out."""
    stated: dict[tuple[str, int | None], dict[str, str]] = {}
    with suppress(InputError):
        sheet = read_sheet(path, analytes, **reading)
        tables = sheet.tables
        for row in sheet.rows:
            along = row.place.column if tables[0].transposed else row.place.line
            role = "qc" if row.nominal else row.role
            stated[row.place.worksheet, along] = {"role": role, "curve": row.curve or ""}
    entries = [entry for table in tables for entry in _entries(table, stated)]
    headings = list(dict.fromkeys(heading for _, cells in entries for heading in cells))
    rows = [headings, *([cells.get(heading, "") for heading in headings] for _, cells in entries)]
    rows, _, save = saving.text_sheet(csv_bytes(headings, rows[1:]), ",", 1)
    lines = [("", 0), *(line for line, _ in entries)]
    return SheetGrid(_copy_of(path), rows, save, lines, *_by_heading(headings), tables)


def _entries(
    table: Table, stated: Mapping[tuple[str, int | None], Mapping[str, str]]
) -> Iterator[tuple[tuple[str, int], dict[str, str]]]:
    known = sheet_columns(table)
    for n, line in enumerate(table.lines):
        cells: dict[str, str] = {}
        for column in table.columns:
            is_own = column.heading and column.heading not in cells
            cells[column.heading if is_own else f"{column.heading} ({column.number})"] = (
                column.texts[n]
            )
        for kind, text in stated.get((table.worksheet, line), {}).items():
            heading = known[kind].heading if kind in known else kind
            if text and not cells.get(heading):
                cells[heading] = text
        yield (table.worksheet, line), cells
