"""Workbooks. Each worksheet is read as the text that was pasted into it, whoever exported that."""

from __future__ import annotations

import re
from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.containers.spreadsheet import is_workbook, sheets
from chromasn.formats.numbers import Cell, is_number
from chromasn.formats.readers import read_source
from chromasn.formats.source import Source
from chromasn.formats.text.blocks import least_rows
from chromasn.formats.units import axis_unit
from chromasn.trace import Trace, relabelled

Rows = list[list[Cell]]

_DURATION = re.compile(r"(\d+):(\d\d):(\d\d(?:\.\d+)?)")  # whatever its format: mm:ss.0, [h]:mm


def recognises(source: Source) -> bool:
    return is_workbook(source)


def read(source: Source) -> list[Trace]:
    if not (book := sheets(source)):
        raise InputError("The workbook has no visible worksheet", "Unhide the one with the trace")
    book = {name: _in_minutes(rows) for name, rows in book.items()}
    lengths = {name: sum(any(map(is_number, row)) for row in rows) for name, rows in book.items()}
    least = min(least_rows(lengths.values()), max(lengths.values()))
    names = [name for name, length in lengths.items() if length >= least]
    return [
        relabelled(trace, f"{name} {trace.channel}".strip()) if len(names) > 1 else trace
        for name in names
        for trace in _traces(name, book[name], source)
    ]


def _in_minutes(rows: Rows) -> Rows:
    """With minutes for a column of durations, unless another column is headed as the time."""
    middle = rows[len(rows) // 2] if rows else []
    column = next((n for n, cell in enumerate(middle) if _minutes(cell) is not None), None)
    if column is None:
        return rows
    first = next(n for n, row in enumerate(rows) if _minutes(row[column]) is not None)
    headings: list[Cell] = rows[first - 1] if first else [""] * len(middle)
    others = (str(cell) for row in rows[:first][-2:] for n, cell in enumerate(row) if n != column)
    if any(map(axis_unit, others)):
        return rows
    body = [
        [*row[:column], row[column] if time is None else time, *row[column + 1 :]]
        for row, time in ((row, _minutes(row[column])) for row in rows[first:])
    ]
    headings = [*headings[:column], "Time (min)", *headings[column + 1 :]]
    return [*rows[:first][:-1], headings, *body]


def _minutes(cell: Cell) -> float | None:
    if not isinstance(cell, str) or not (parts := _DURATION.fullmatch(cell)):
        return None
    return 60 * int(parts[1]) + int(parts[2]) + float(parts[3]) / 60


def _traces(sheet: str, rows: Rows, source: Source) -> list[Trace]:
    text = "".join("\t".join(map(_written, row)).rstrip("\t") + "\n" for row in rows)
    pasted = replace(source, data=text.encode(errors="replace"), encoding="utf-8")
    try:
        return read_source(pasted)
    except InputError as error:
        place = ", ".join(filter(None, (f"sheet '{sheet}'", error.place)))
        raise InputError(error.cause, error.remedy, place=place) from error


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    text = repr(cell).removesuffix(".0")
    could_be_thousands = text[-4:-3] == "." and "e" not in text  # 1.234, but not 1.2340
    return text + "0" * could_be_thousands
