"""Changing some cells of a sheet, and leaving the rest of its file as the user wrote it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise

from chromasn.errors import InputError
from chromasn.formats.encoding import decode, guess_encoding
from chromasn.formats.output import inert_text
from chromasn.formats.source import Source, damaged

Cells = Mapping[tuple[int, int], str]  # by row and column; the headings are row 0
Save = Callable[[Cells, Collection[int]], bytes]  # the file with these cells, less these rows

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][-+]?\d{1,2})?")
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_LOST_IN_SAVING = ("xl/drawings/", "xl/pivot", "xl/vba", "xl/tables/", "xl/threadedComments")


def squared(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    return [[*row, *[""] * (width - len(row))] for row in rows] or [[]]


def text_sheet(
    data: bytes, separator: str, first: int, encoding: str | None = None
) -> tuple[list[list[str]], list[int], Save]:
    """The rows from line `first` on, the line on which each begins, and how to save a change."""
    lines = decode(data, encoding).rstrip("\n").split("\n")
    body = [f"{line}\n" for line in lines[first - 1 :]]
    reader = csv.reader(body, delimiter=separator, skipinitialspace=True)
    rows, starts = [], [0]
    with damaged("sheet"):
        for row in reader:
            rows.append([cell.strip() for cell in row])
            starts.append(reader.line_num)
    typed = ["".join(body[start:end]) for start, end in pairwise(starts)]
    above = "".join(f"{line}\n" for line in lines[: first - 1])

    def save(cells: Cells, removed: Collection[int]) -> bytes:
        text = above + _text_with(rows, typed, separator, cells, removed)
        return _encoded_like(data, encoding or guess_encoding(data), text)

    return squared(rows), [first + start for start in starts[:-1]], save


def _text_with(
    rows: list[list[str]], typed: list[str], separator: str, cells: Cells, removed: Collection[int]
) -> str:
    width = max([len(rows[0]), *(column + 1 for (_, column), text in cells.items() if text)])
    height = max([len(rows), *(row + 1 for (row, _), text in cells.items() if text)])
    touched = {row for row, _ in cells}
    out = io.StringIO()
    write = partial(csv.writer, out, delimiter=separator, lineterminator="\n")().writerow
    for n in (n for n in range(height) if n not in removed):
        old = rows[n] if n < len(rows) else []
        if n in touched or n >= len(rows):
            padded = enumerate([*old, *[""] * (width - len(old))])
            write([inert_text(cells[n, c]) if (n, c) in cells else text for c, text in padded])
        else:
            out.write(typed[n])
    return out.getvalue()


def _encoded_like(data: bytes, encoding: str, text: str) -> bytes:
    """In the file's own encoding if that reads back; else in the UTF-8 that Excel understands."""
    ended = text.replace("\n", "\r\n") if b"\r" in data else text
    if data.startswith(b"\xef\xbb\xbf") or (data.isascii() and not text.isascii()):
        return ended.encode("utf-8-sig", errors="replace")
    with suppress(UnicodeError, InputError):
        if decode(same := ended.encode(encoding)) == text:
            return same
    return ended.encode("utf-8-sig", errors="replace")


def is_plain_workbook(source: Source) -> bool:
    """Whether saving keeps all of it. A formula would lose its value, and a chart itself."""
    import zipfile

    names = source.members
    if "xl/workbook.xml" not in names or any(name.startswith(_LOST_IN_SAVING) for name in names):
        return False
    with damaged("workbook"), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = (archive.read(name) for name in names if name.startswith("xl/worksheets/"))
        return not any(_FORMULA.search(part) or b"mergeCell " in part for part in parts)


def workbook_with(
    data: bytes, worksheet: str, first: int, cells: Cells, removed: Collection[int]
) -> bytes:
    from openpyxl import load_workbook

    with damaged("workbook"):
        book = load_workbook(io.BytesIO(data), rich_text=True)
    sheet = book[worksheet]
    for (row, column), text in cells.items():
        cell = sheet.cell(first + row, column + 1)
        cell.number_format = "General"  # in a per cent cell, 0.5 would show as 50 %
        if _PLAIN_NUMBER.fullmatch(text):
            cell.value = float(text)
        else:
            cell.value = "".join(filter(str.isprintable, " ".join(text.split()))) or None
            cell.data_type = "s"  # never a formula
    for row in sorted(removed, reverse=True):
        sheet.delete_rows(first + row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()
