"""Tables that stand beside one another."""

from __future__ import annotations

from collections.abc import Collection
from itertools import pairwise

from chromasn.formats.units import key
from chromasn.tables.cells import as_text
from chromasn.tables.layout.grids import TOP_ROWS, Line
from chromasn.tables.layout.heading_rows import kinds_in, weight_as_heading


def crop(lines: list[Line], start: int, stop: int | None) -> list[Line]:
    cropped = (Line(line.number, line.cells[start:stop]) for line in lines)
    return [line for line in cropped if line.filled]


def after_gaps(lines: list[Line], expected: Collection[str]) -> list[int]:
    """The columns at which tables start: an empty column parts two that are each whole."""
    top = lines[:TOP_ROWS]
    tabular = (line for line in top if line.numbers or weight_as_heading(line, expected)[1])
    used = sorted({n for line in tabular for n in line.filled})
    edges = [0, *(left + 1 for left, right in pairwise(used) if right > left + 1)]
    if len(edges) == 1:
        return edges
    starts = [0]
    for start, stop in zip(edges[1:], [*edges[2:], None], strict=True):
        sides = crop(top, start, stop), crop(top, starts[-1], start)
        if all(any(_is_whole(line, expected) for line in side) for side in sides):
            starts.append(start)
    return starts


def _is_whole(line: Line, expected: Collection[str]) -> bool:
    if not weight_as_heading(line, expected)[1]:
        return False
    kinds = set(kinds_in(line, expected).values())
    measured = bool(line.numbers or kinds & {"file", "response", "mean", "unknown", "statistic"})
    return ("amount" in kinds and measured) or {"name", "response"} <= kinds


def at_repeats(headings: Line, expected: Collection[str]) -> list[int]:
    """The columns at which the same headings start again: "Conc, Area, Conc, Area"."""
    places = list(headings.filled)
    names = [key(as_text(cell)) for cell in headings.filled.values()]
    period = names.index(names[0], 1) if names[0] in names[1:] else 0
    if period < 2 or names != names[:period] * (len(names) // period):
        return [0]
    whole = _is_whole(Line(0, headings.cells[: places[period]]), expected)
    return [0, *places[period::period]] if whole else [0]
