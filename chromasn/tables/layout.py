"""Where the headings and the rows of a typed table are, among its titles, notes and footers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from chromasn.errors import InputError
from chromasn.formats.containers.spreadsheet import is_workbook
from chromasn.formats.numbers import Cell, is_missing, is_number
from chromasn.formats.size_limits import MOST_CHARACTERS, MOST_ROWS, within
from chromasn.formats.source import Source
from chromasn.formats.text.cells import SPACES, split, split_headings, unwrapped
from chromasn.formats.text.numeric_rows import SUMMARY
from chromasn.formats.units import is_unit, key, split_heading
from chromasn.tables.workbooks.worksheets import shown_worksheets

TOP_ROWS = 60  # the headings are sought this far down
SEPARATORS = ("\t", ";", "|", ",", SPACES)  # the first wins a tie


@dataclass(frozen=True)
class Layout:
    headings: list[str]
    rows: list[list[Cell]]  # each as long as the headings
    lines: tuple[int, ...]
    separator: str
    warnings: tuple[str, ...]


def find_table(source: Source, expected: Iterable[str]) -> Layout:
    """Of all the worksheets, or all the ways to split the lines, the one that fits best."""
    expected = list(expected)
    if is_workbook(source):
        grids = [_numbered(rows) for rows in shown_worksheets(source)[0].values()]
        options = [_split_sheet(rows, expected) for rows in grids]
        known = [_heading_row(rows, expected)[0][0] for rows, _ in options]
        rows, separator = options[known.index(max(known))] if options else ([], "")
    else:
        within(source.text.count("\n"), MOST_ROWS, "lines")
        within(max(map(len, source.lines)), MOST_CHARACTERS, "characters in a line")
        rows, separator = _split_lines(list(_records(unwrapped(source.lines))), expected)
    return _lay_out(rows, expected, separator)


def _split_sheet(rows: list[Row], expected: list[str]) -> tuple[list[Row], str]:
    """A worksheet as it is, unless it is a CSV that landed in one column."""
    if any(len(cells) > 1 for _, cells in rows):
        return rows, ""
    return _split_lines([(number, as_text(cells[0])) for number, cells in rows], expected)


def _split_lines(lines: list[tuple[int, str]], expected: list[str]) -> tuple[list[Row], str]:
    top = [line for line in lines if line[1].strip(" \t,;")][:TOP_ROWS]
    scores = {s: _heading_row(_cells(top, s), expected) for s in SEPARATORS}
    # Spaces part the words of "Sample name, Peak area" too, but there they are no separator.
    headings = re.sub(r"\d,\d", "", top[scores[SPACES][1]][1]) if top else ""
    if any(s in headings and scores[s][0][2] for s in SEPARATORS if s != SPACES):
        del scores[SPACES]
    elif all(len(row) > 1 and all(map(is_number, row)) for _, row in _cells(top, SPACES)):
        del scores[","]  # "1,5 100,2" is two numbers
    separator = max(scores, key=lambda s: scores[s][0])
    return _cells(lines, separator), separator


def is_spelt(heading: str, spellings: Iterable[str]) -> bool:
    """Whether a heading, with or without its unit, is one of these names."""
    own = {key(heading), key(split_heading(heading)[0])} - {""}
    return not own.isdisjoint(map(key, spellings))


def _records(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The numbered lines, joined where a quoted cell holds a line break."""
    start = 0
    while start < len(lines):
        stop = start + 1
        if lines[start].count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*$', lines[start]):
            ahead = range(stop, min(stop + TOP_ROWS, len(lines)))
            stop = next((n + 1 for n in ahead if lines[n].count('"') % 2), stop)
        yield start + 1, " ".join(lines[start:stop])
        start = stop


def _cells(lines: Iterable[tuple[int, str]], separator: str) -> list[Row]:
    def cells(line: str) -> list[Cell]:
        plain = split(line, separator)
        aligned = "  " in line.strip() or not any(map(is_number, plain))
        return list(split_headings(line, separator) if aligned else plain)

    return [(number, row) for number, line in lines if (row := cells(line))]


def _numbered(grid: list[list[Cell]]) -> list[Row]:
    for row in grid:
        while row and row[-1] == "":
            row.pop()
    return [(number, row) for number, row in enumerate(grid, 1) if row]


def _heading_row(rows: list[Row], expected: list[str]) -> tuple[tuple[int, int, int], int]:
    """The score and the index of the row that is most like a heading."""

    def score(index: int) -> tuple[int, int, int]:
        cells = rows[index][1]
        known = sum(is_spelt(cell, expected) for cell in cells if isinstance(cell, str))
        below = [row for _, row in rows[index + 1 : index + 1 + TOP_ROWS]]
        alike = sum(1 < len(row) <= len(cells) for row in below)
        numeric = sum(any(map(is_number, row[: len(cells)])) for row in below if len(row) > 1)
        filled = sum(cell != "" for cell in cells)
        return known * bool(below), (filled > 1) * bool(alike) * bool(numeric), filled * alike

    scores = [(score(index), index) for index in range(min(len(rows), TOP_ROWS))]
    return max(scores, key=lambda scored: scored[0], default=((0, 0, 0), 0))


def _lay_out(rows: list[Row], expected: list[str], separator: str) -> Layout:
    (known, _, _), top = _heading_row(rows, expected)
    if not rows[top + 1 :]:
        raise InputError("There is no table here", "Give a row of headings, then a row per entry")
    headings = [as_text(cell).lstrip("# ") or as_text(cell) for cell in rows[top][1]]
    if not known and any(map(is_number, headings)):
        headings, top = [""] * len(headings), top - 1
    body = rows[top + 1 :]
    if is_unit_row(body[0][1]) and len(body) > 1:
        units = [as_text(cell).strip("()[]") for cell in body.pop(0)[1]] + [""] * len(headings)
        headings = [
            f"{h} ({u})" if u.strip("-") else h for h, u in zip(headings, units, strict=False)
        ]
    kept, skipped = sort_out(body, rows[top][1] if any(headings) else [], len(headings))
    if not kept:
        raise InputError("The table has headings but no rows", "Add a row per entry")
    headings += [""] * overhang(kept, len(headings), separator)
    return Layout(
        headings,
        [cells + [""] * (len(headings) - len(cells)) for _, cells in kept],
        tuple(line for line, _ in kept),
        separator,
        tuple(f"Line {n} is not a row of the table and was left out: '{t}'." for n, t in skipped),
    )


_FILE_NAME = re.compile(r"\.[a-zA-Z]\w{0,3}$")

Row = tuple[int, list[Cell]]  # with its line number


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_unit_row(cells: list[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells if not is_missing(cell)]
    return bool(texts) and all(is_unit(text) or text[0] + text[-1] in "()[]" for text in texts)


def sort_out(
    body: list[Row], headings: list[Cell], width: int
) -> tuple[list[Row], list[tuple[int, str]]]:
    """The table's own rows; and the comments, totals, repeated headings and footers."""

    def is_prose(cells: list[Cell]) -> bool:
        texts = [as_text(cell) for cell in cells if cell != ""]
        if any(_FILE_NAME.search(text) for text in texts[: 1 + (len(texts) > 1)]):
            return texts[0].startswith("# ")
        alone = len(texts) == 1 and width > 1 and not texts[0][0].isdigit()
        return (
            (texts[0].startswith(("#", "//")) and texts[0] != "#N/A" and not texts[0][1:].isdigit())
            or bool(SUMMARY.fullmatch(texts[0]))
            or (alone and (" " in texts[0] or not key(texts[0])) and "blank" not in key(texts[0]))
            or texts[0].endswith(":")
        )

    kept, skipped = [], []
    for line, cells in body:
        if is_prose(cells):
            skipped.append((line, " ".join(map(as_text, cells)).strip()[:60]))
        elif cells != headings:
            kept.append((line, cells))
    return kept, skipped


def overhang(rows: list[Row], width: int, separator: str) -> int:
    """The number of columns beyond the headings. In a CSV they betray a decimal comma."""
    for line, cells in rows:
        if separator in (",", SPACES) and len(cells) > width:
            raise InputError(
                f"The row has {len(cells)} cells under {width} headings",
                "Quote any cell that holds the separator, or save with tabs or semicolons",
                place=f"line {line}",
            )
    return max(0, *(len(cells) - width for _, cells in rows))
