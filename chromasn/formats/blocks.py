"""The table reader behind every text format: lines to blocks of numeric columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest

import numpy as np
from numpy.typing import NDArray

from chromasn.errors import InputError
from chromasn.formats.bounds import MOST_CELLS, within
from chromasn.formats.cells import SEPARATORS, SPACES, split
from chromasn.formats.numbers import (
    column_mark,
    is_missing,
    is_number,
    number_column,
    shown_mark,
    to_number,
)
from chromasn.trace import Array

SAMPLED_LINES = 12  # spread over the file, to find its separator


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
    separator, lead = _shape(lines)

    def is_row(index: int) -> bool:
        return _is_row(split(lines[index], separator), lead)

    start = next(filter(is_row, range(len(lines))), None)
    if start is None:
        return []
    stop = next(filter(is_row, reversed(range(len(lines))))) + 1
    within((stop - start) * len(split(lines[start], separator)), MOST_CELLS, "cells")
    # A row cut short or left without its time is still the table's, and must not pass for a footer.
    while stop < len(lines) and _is_stub(split(lines[stop], separator)):
        stop += 1
    if numbers := _all_numbers(lines[start:stop], separator, decimal):
        numbered = range(first_line + start, first_line + stop)
        return [Block(_filled(lines[:start], separator), separator, numbered, numbers)]
    rows = [(n, split(line, separator)) for n, line in enumerate(lines[:stop], first_line)]
    return [
        _block([lines[n - first_line] for n in above], run, separator, decimal, warnings)
        for above, run, warnings in _runs(rows, lead, first_line + start)
    ]


def _shape(lines: list[str]) -> tuple[str, int]:
    """The separator that yields rows of several numbers, and the column of their first number."""
    filled = lines if len(lines) > 1000 else [line for line in lines if line.strip()]
    stride = len(filled) // SAMPLED_LINES | 1  # odd, in case every other line is empty
    sample = filled[::stride] + filled[-SAMPLED_LINES:][:: SAMPLED_LINES // 3]
    leads: dict[str, list[int]] = {}
    for separator in SEPARATORS:
        rows = [split(line, separator) for line in sample if separator in line]
        places = [[n for n, cell in enumerate(row[:40]) if is_number(cell)] for row in rows]
        leads[separator] = [found[0] for found in places if len(found) > 1]
    most = max(map(len, leads.values()))
    separator = next(s for s in SEPARATORS if 2 * len(leads[s]) >= most)
    return separator, Counter(leads[separator] or [0]).most_common(1)[0][0]


def _is_row(cells: list[str], lead: int) -> bool:
    return (
        len(cells) > lead + 1 and is_number(cells[lead]) and any(map(is_number, cells[lead + 1 :]))
    )


def _is_stub(cells: list[str]) -> bool:
    return any(map(is_number, cells)) and all(is_number(c) or is_missing(c) for c in cells)


def _filled(lines: list[str], separator: str) -> list[str]:
    return [line for line in lines if line.strip(f' \t"{separator}')]


def _all_numbers(lines: list[str], separator: str, decimal: str | None) -> dict[int, Array] | None:
    """NumPy's fast reading of a clean block; None if anything in it needs a closer look."""
    sample = [split(line, separator) for line in lines[:: len(lines) // SAMPLED_LINES + 1]]
    cells = list(chain.from_iterable(sample))
    mark = decimal or shown_mark(cells)
    if mark == ",":
        if separator == "," or "." in (text := "\n".join(lines)):
            return None
        lines = text.replace(",", ".").split("\n")
    elif mark is None and separator == ";":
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


_Rows = list[tuple[int, list[str]]]


def _runs(rows: _Rows, lead: int, start: int) -> Iterator[tuple[list[int], _Rows, list[str]]]:
    """Each run of rows, with the lines above it. Text parts two runs if the times start again."""
    above: list[int] = []
    run: _Rows = []
    warnings: list[str] = []
    text: list[int] = []
    for line, cells in rows:
        if not cells:
            continue
        if not _continues(cells, lead, in_run=bool(run) and not text) or line < start:
            text.append(line)
            continue
        if text and run and not _starts_again(run[-1][1], cells, lead):
            warnings.append(f"Line {text[0]} is not a row of numbers and was left out.")
        elif text:
            if run:
                yield above, run, warnings
            above, run, warnings = text, [], []
        text = []
        run.append((line, cells))
    yield above, run, warnings


def _continues(cells: list[str], lead: int, in_run: bool) -> bool:
    if in_run:
        return (len(cells) > lead and is_number(cells[lead])) or _is_stub(cells)
    return _is_row(cells, lead)


def _starts_again(before: list[str], after: list[str], lead: int) -> bool:
    if len(before) != len(after):
        return True
    last, first = (to_number(c[lead], "," if "," in c[lead] else ".") for c in (before, after))
    return last is None or first is None or first < last


def _block(
    above: list[str], run: _Rows, separator: str, decimal: str | None, warnings: list[str]
) -> Block:
    lines, rows = [line for line, _ in run], [cells for _, cells in run]
    within(len(rows) * max(map(len, rows)), MOST_CELLS, "cells")
    if separator in (",", SPACES):
        _check_widths(run)
    block = Block(above, separator, lines, {}, warnings=tuple(warnings[:3]))
    for place, cells in enumerate(zip_longest(*rows, fillvalue="")):
        filled = [cell for cell in cells if not is_missing(cell)]
        sample = filled[:: len(filled) // 50 + 1]
        if 2 * sum(map(is_number, sample)) > len(sample):
            mark = decimal or shown_mark(sample)
            mark = mark or column_mark(cells, chain.from_iterable(rows), lines, separator)
            block.numbers[place] = number_column(cells, mark, lines)
        elif filled:
            block.labels[place] = list(cells)
    return block


def _check_widths(run: _Rows) -> None:
    """A few rows with more numbers than the rest have had a number split, as in 1,234.5."""
    usual = Counter(len(cells) for _, cells in run).most_common(1)[0][0]
    widest = max(usual, len(run[0][1]))
    for line, cells in run:
        if any(map(is_number, cells[widest:])):
            raise InputError(
                f"The row has {len(cells)} cells where others have {usual}",
                "Export without thousands separators, or with tabs between the columns",
                place=f"line {line}",
            )
