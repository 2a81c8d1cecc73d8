"""The tables as one Excel workbook, which opens alike whatever the decimal mark."""

from __future__ import annotations

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

NARROWEST, WIDEST = 11, 60  # characters
SAMPLED = 40  # rows that a column's width is taken from


def to_workbook(
    tables: Mapping[str, Sequence[Mapping[str, object]]], about: Sequence[str]
) -> bytes:
    """A worksheet for each table, and a last one with these lines of text."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#e8f2fa"})
        for name, rows in tables.items():
            _fill(book.add_worksheet(name.removesuffix(".csv")), rows, heading)
        sheet = book.add_worksheet("about")
        for row, line in enumerate(about):
            sheet.write_string(row, 0, _text(line))
    return content.getvalue()


def _fill(sheet: Any, rows: Sequence[Mapping[str, object]], heading: object) -> None:
    """Each cell is written as its type: `write` would take some names for formulas or links."""
    for column, name in enumerate(rows[0]):
        texts = (cell for row in rows[:SAMPLED] if isinstance(cell := row[name], str))
        width = max(NARROWEST, len(name) + 4, *(len(text) + 1 for text in texts))
        sheet.set_column(column, column, min(width, WIDEST))
        sheet.write_string(0, column, name, heading)
    for number, row in enumerate(rows, 1):
        for column, cell in enumerate(row.values()):
            if isinstance(cell, float | np.floating):
                if math.isfinite(cell):
                    sheet.write_number(number, column, float(cell))
            elif isinstance(cell, bool | np.bool_):
                sheet.write_boolean(number, column, bool(cell))
            elif isinstance(cell, int | np.integer):
                sheet.write_number(number, column, int(cell))
            elif cell:
                sheet.write_string(number, column, _text(str(cell)))
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(rows[0]) - 1)


def _text(text: str) -> str:
    """XlsxWriter takes what stands between <r> and </r> for its own markup."""
    text = text if text.isascii() else text.encode(errors="replace").decode()
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
