"""Excel and OpenDocument workbooks, through python-calamine."""

from __future__ import annotations

import io
import re

from chromasn.formats.numbers import Cell
from chromasn.formats.size_limits import MOST_CELLS, within
from chromasn.formats.source import Source, damaged

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_STREAM = "Workbook".encode("utf-16-le")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
# A cell with something in it. One that is only formatted takes no memory.
_CELL_ADDRESS = re.compile(
    rb'<(?:\w+:)?c\b[^>]{0,200}?\br="([A-Z]{1,7})(\d{1,12})"[^>]*(?<!/)>(?!\s*</)'
)


def is_workbook(source: Source) -> bool:
    if source.data.startswith(_COMPOUND_FILE):  # so are the raw files of several data systems
        return _WORKBOOK_STREAM in source.data
    return not _WORKBOOK_PARTS.isdisjoint(source.members)


def sheets(source: Source) -> dict[str, list[list[Cell]]]:
    """The rows of each visible worksheet, by its name, counted from the sheet's first row."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with damaged("workbook"):
        _check_extent(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        names = [
            sheet.name
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        rows = {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names}
    return {name: [[_cell(value) for value in row] for row in rows[name]] for name in names}


def _check_extent(source: Source) -> None:
    """calamine allocates the whole rectangle up to the farthest value, however empty it is."""
    import zipfile

    for name in source.members:
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
                addresses = _CELL_ADDRESS.findall(archive.read(name))
            rows = max((int(row) for _, row in addresses), default=0)
            columns = max(map(column_number, {column for column, _ in addresses}), default=0)
            within(rows * columns, MOST_CELLS, "cells up to the farthest one in use")


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return " ".join(str(value).split())
