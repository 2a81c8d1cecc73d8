"""Lines to blocks of numeric columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest

import numpy as np
from numpy.typing import NDArray

from chromasn.formats.numbers import (
    MISSING,
    column_mark,
    is_number,
    number_column,
    shown_mark,
)
from chromasn.formats.size_limits import MOST_CELLS, MOST_MEMBERS, within
from chromasn.formats.text.cells import SPACES, split
from chromasn.formats.text.numeric_rows import SAMPLED_CELLS, SAMPLED_LINES, Run, Shape
from chromasn.trace import LEAST_POINTS, Array

# A table beside a trace is a gradient or the like if it is this short and this much shorter.
SIDE_TABLE_ROWS = 100
SIDE_TABLE_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive rows of numbers. Columns are filed by position; NaN is a missing value."""

    above: list[str]  # the lines of text before it, its headings last
    separator: str
    lines: Sequence[int]  # each row's line number
    numbers: dict[int, Array]
    labels: dict[int, list[str]] = field(default_factory=dict)  # the columns of text
    warnings: tuple[str, ...] = ()

    @property
    def width(self) -> int:
        return max([0, *self.numbers, *self.labels]) + 1

    def take(self, rows: NDArray[np.intp]) -> Block:
        """The numbers of these rows alone."""
        numbers = {place: column[rows] for place, column in self.numbers.items()}
        return replace(self, lines=[self.lines[n] for n in rows], numbers=numbers, labels={})


def read_blocks(lines: list[str], decimal: str | None, first_line: int = 1) -> list[Block]:
    """Every block of rows in `lines`, the first of which has the number `first_line`."""
    shape = Shape.of(lines)
    if not (extent := shape.extent(lines)):
        return []
    separator, rows = shape.separator, lines[extent.start : extent.stop]
    within(len(rows) * len(split(rows[0], separator)), MOST_CELLS, "cells")
    above = [line for line in lines[: extent.start] if line.strip(f' \t"{separator}')]
    numbered = range(first_line + extent.start, first_line + extent.stop)
    if numbers := _all_numbers(rows, separator, decimal):
        return [Block(above, separator, numbered, numbers)]
    runs = list(shape.runs(above, zip(numbered, rows, strict=True)))
    within(len(runs), MOST_MEMBERS, "tables")
    return [_block(run, shape, decimal) for run in runs]


def least_rows(lengths: Iterable[int]) -> float:
    """How many rows make a trace, among tables of these lengths."""
    return max(LEAST_POINTS, min(SIDE_TABLE_ROWS, SIDE_TABLE_SHARE * max(lengths, default=0)))


def left_out(lines: list[str]) -> tuple[str, ...]:
    """The warning, if any, about these lines among the rows."""
    more = f", as were {len(lines) - 1} more" * (len(lines) > 1)
    return tuple(f"{line} is not a row of numbers and was left out{more}." for line in lines[:1])


def _all_numbers(lines: list[str], separator: str, decimal: str | None) -> dict[int, Array] | None:
    """NumPy's fast reading of a clean block; None if anything in it needs a closer look."""
    sample = [split(line, separator) for line in lines[:: len(lines) // SAMPLED_LINES + 1]]
    cells = list(chain.from_iterable(sample))
    mark = decimal or shown_mark(cells)
    if mark == ",":
        if separator == "," or "." in (text := "\n".join(lines)):
            return None
        lines = text.replace(",", ".").split("\n")
    elif mark is None and separator != "," and "." in "".join(lines):
        return None
    trailing = separator != SPACES and lines[0].rstrip(" ").endswith(separator)
    try:
        table = np.loadtxt(
            [line.rstrip(f" {separator}") for line in lines] if trailing else lines,
            delimiter=None if separator == SPACES else separator,
            comments=None,
            quotechar='"',
            ndmin=2,
        )
    except ValueError:
        return None
    return dict(enumerate(table.T)) if len(table) == len(lines) else None


def _block(run: Run, shape: Shape, decimal: str | None) -> Block:
    """The careful reading, cell by cell."""
    within(len(run.rows) * max(map(len, run.rows)), MOST_CELLS, "cells")
    shape.check_widths(run)
    skipped = [f"Line {line}" for line in run.skipped]
    block = Block(run.above, shape.separator, run.lines, {}, warnings=left_out(skipped))
    for place, cells in enumerate(zip_longest(*run.rows, fillvalue="")):
        filled = [cell for cell in cells if cell.lower() not in MISSING]
        sample = filled[:: len(filled) // SAMPLED_CELLS + 1]
        if 2 * sum(map(is_number, sample)) > len(sample):
            table = chain.from_iterable(run.rows)
            mark = decimal or shown_mark(sample)
            mark = mark or column_mark(cells, table, run.lines, shape.separator)
            block.numbers[place] = number_column(cells, mark, run.lines)
        elif filled:
            block.labels[place] = list(cells)
    return block
