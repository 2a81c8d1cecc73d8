"""A workbook's worksheets, with each cell as it shows."""

from __future__ import annotations

from chromasn.formats.containers.spreadsheet import sheets
from chromasn.formats.numbers import Cell, to_number
from chromasn.formats.size_limits import MOST_COLUMNS, MOST_ROWS, within
from chromasn.formats.source import Source, damaged
from chromasn.tables.workbooks.appearance import Area, appearance_of
from chromasn.tables.workbooks.number_formats import as_shown

LISTED = 10  # lines, in a warning
UNSEEN_FORMATS = (
    "The number formats of an .xlsb workbook cannot be read, so a cell that shows 0.05% "
    "was read as 0.0005. If any cell shows a per cent sign or a unit, save it as .xlsx."
)


def shown_worksheets(source: Source) -> tuple[dict[str, list[list[Cell]]], list[str]]:
    """The rows of each visible worksheet, by its name; and any warning."""
    book = sheets(source)
    with damaged("workbook"):
        appearance = appearance_of(source)
    warnings = [] if appearance.known else [UNSEEN_FORMATS]
    for name, rows in book.items():
        if lines := [str(one.rows.stop) for one in appearance.areas[name] if one.set_aside]:
            listed = ", ".join(lines[:LISTED]) + " and more" * (len(lines) > LISTED)
            warnings.append(
                f"In sheet '{name}', line {listed}: hiding a row or striking it through does not "
                "leave it out. For that, give the reason in a column headed 'exclude'."
            )
        for area in sorted(appearance.areas[name], key=lambda area: area.merged):
            (_fill_down if area.merged else _show)(rows, area)
    return book, warnings


def _show(rows: list[list[Cell]], area: Area) -> None:
    if area.error and len(area.rows) == len(area.columns) == 1:  # it may lie beyond the last value
        within(area.rows.stop, MOST_ROWS, "rows")
        within(area.columns.stop, MOST_COLUMNS, "columns")
        rows += [[] for _ in range(area.rows.stop - len(rows))]
        rows[area.rows[0]] += [""] * (area.columns.stop - len(rows[area.rows[0]]))
    for row in rows[area.rows.start : area.rows.stop]:
        for column in range(area.columns.start, min(area.columns.stop, len(row))):
            row[column] = area.error or _formatted(row[column], area.code)


def _formatted(cell: Cell, code: str) -> Cell:
    if not isinstance(cell, str):
        return as_shown(cell, code)
    # A number that was stored as text escapes the format, so 0.001 may mean 0.1%.
    if "%" in code and to_number(cell, None) and as_shown(1, code) == 100:
        return f"text {cell} in a per cent cell"
    return cell


def _fill_down(rows: list[list[Cell]], area: Area) -> None:
    """A merged cell stands in each row beside it. A row that is merged whole is no new row."""
    spanned = [row for row in rows[area.rows.start : area.rows.stop] if any(c != "" for c in row)]
    column = area.columns.start
    for row in spanned[1:]:
        if column < min(len(row), len(spanned[0])):
            row[column] = spanned[0][column]
