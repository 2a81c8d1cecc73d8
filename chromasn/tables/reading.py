"""The one reader of sample sheets and tables of responses: from a file to its tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.numbers import decimal_mark
from chromasn.formats.paths import candidates
from chromasn.formats.source import FilePath, Source, load, naming
from chromasn.formats.text.cells import SPACES
from chromasn.formats.units import key
from chromasn.tables.cells import as_text
from chromasn.tables.layout.blocks import Block, find_blocks, plainest_block
from chromasn.tables.layout.body import sort_out
from chromasn.tables.layout.grids import Grid, Line, read_grids
from chromasn.tables.layout.heading_rows import Heading, names_amount, weight_as_heading
from chromasn.tables.layout.transposed import amounts_heading
from chromasn.tables.places import CellError, Place, letters
from chromasn.tables.summary import spans
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import REGRESSION, SPELT, words_of

QUOTED = 3  # so many lines that were left out are quoted each; more are listed by number


def read_tables(
    path: FilePath,
    expected: Iterable[str] = (),
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> tuple[list[Table], list[str]]:
    """Every table of a text or a workbook, and what to say of the numbers that are in none.

    `expected` are headings beyond the vocabulary's.
    """
    file, names = Path(path), {key(name) for name in expected} - {"", *SPELT}

    def is_heading(line: Line) -> bool:
        first = line.texts.get(min(line.filled), "")
        along = bool(line.numbers) and (names_amount(first) or amounts_heading([line], 0))
        return bool(weight_as_heading(line, names)[1] or along)

    with naming(path):
        grids, notes = read_grids(Source(file, load(path), encoding=encoding), is_heading)
        grids = [grid for grid in grids if grid.lines]
        found = [(grid, block) for grid in grids for block in find_blocks(grid.lines, names)]
        if grids and not found:
            longest = max(grids, key=lambda grid: len(grid.lines))
            found = [(longest, plainest_block(longest.lines))]
        if not any(block.body for _, block in found):
            remedy = "Give a row of headings, then a row per entry"
            raise InputError("There is no table here", remedy)
        empty = Table(
            file, (), (), (), (), "", decimal_mark(decimal), among_worksheets=len(grids) > 1
        )
        tables = [_table(empty, grid, block) for grid, block in found]
        if not any(table.lines for table in tables):
            raise InputError("The table has headings but no rows", "Add a row per entry")
    notes += [warning for table in tables if not table.lines for warning in table.warnings]
    for grid in grids:
        if all(grid is not own for own, _ in found) and any(line.numbers for line in grid.lines):
            notes.append(
                f"The worksheet '{grid.worksheet}' has no known heading, and was not used."
            )
    return [table for table in tables if table.lines], notes


def _table(empty: Table, grid: Grid, block: Block) -> Table:
    body = sort_out(block, lambda text: any(candidates(text, empty.file.parent)))
    if grid.separator in (",", SPACES) and not block.transposed:
        _check_widths(empty.file, block, body.rows)
    width = max([len(block.headings), *(max(line.filled) + 1 for line in body.rows)])
    side = _side_note(body.rows, width)
    headings = [*block.headings[:side], *[Heading("", "", "")] * width][:width]
    columns = (
        Column(one.text, one.name, one.unit, tuple(line[n] for line in body.rows), block.places[n])
        for n, one in enumerate(headings)
    )
    prefix = f"Sheet '{grid.worksheet}': " * empty.among_worksheets
    above = [line for line in block.above if line.numbers]
    notes = [*_left_out(above, False), *_left_out(body.left_out, block.transposed)]
    return replace(
        empty,
        columns=tuple(column for column in columns if column.heading or any(column.texts)),
        lines=tuple(line.number for line in body.rows),
        sections=tuple(body.sections),
        warnings=tuple(prefix + note for note in notes),
        separator=grid.separator,
        title=block.title,
        worksheet=grid.worksheet,
        transposed=block.transposed,
    )


def _side_note(rows: list[Line], width: int) -> int:
    """The column at which a list of the regression's figures stands beside the rows."""
    labels = (
        n
        for line in rows
        for n, text in line.texts.items()
        if n + 1 in line.numbers and n > min(line.numbers) and REGRESSION & set(words_of(text)[:2])
    )
    return min(labels, default=width)


def _check_widths(file: Path, block: Block, rows: list[Line]) -> None:
    """A cell beyond the headings betrays a decimal comma, unless all lines are padded alike."""
    width = len(block.headings)
    if {len(line.cells) for line in rows} == {len(block.heading_line.cells)}:
        return
    side = _side_note(rows, width + 1)
    for line in rows:
        if line[width] != "" and side > width:
            error = CellError(
                f"The row has {max(line.filled) + 1} cells under {width} headings",
                "Quote any cell that holds the separator, or save with tabs or semicolons",
                file,
                f"line {line.number}",
            )
            error.cell = Place(line.number, block.places[width])
            raise error


def _left_out(lines: list[Line], transposed: bool) -> Iterator[str]:
    noun, name = ("Column", letters) if transposed else ("Line", str)
    if len(lines) <= QUOTED:
        for line in lines:
            what = "is not a row of the table and was left out"
            yield f"{noun} {name(line.number)} {what}: '{str(line)[:60]}'."
        return
    labels = dict.fromkeys(next(iter(line.texts.values()), as_text(line[0]))[:20] for line in lines)
    listed = ", ".join(f"'{label}'" for label in list(labels)[: 2 * QUOTED] if label)
    numbers = spans([line.number for line in lines], name)
    yield f"{noun}s {numbers} are not rows of the table and were left out: {listed}."
