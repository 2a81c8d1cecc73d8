"""Which columns of a block are times, which are signals, and which only count the rows."""

from __future__ import annotations

import re

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.text.blocks import Block
from chromasn.formats.text.column_titles import Headings
from chromasn.formats.text.long_tables import is_label
from chromasn.formats.units import PER_MINUTE, key
from chromasn.trace import Array

MOSTLY = 0.95  # of the steps of a time column go forward, even if it is faulty or holds many runs
# Of the steps, at least these move, however coarse the times. A column of step sizes has fewer.
MOVING = 0.01
_INDEX = re.compile(
    r"(?:unnamed\d*|index|idx|i|n|id|(?:data)?points?|scan|row|sample)?(?:no|nr|num|number)?"
)


def pair_columns(block: Block, headings: Headings) -> list[tuple[int, int]]:
    """Each signal column, after the nearest time column to its left."""
    columns = [
        place
        for place in block.numbers
        if not (_is_index(place, block, headings) or is_label(place, block, headings))
    ]
    times = _times(columns, block, headings) if len(columns) > 1 else []
    signals = [place for place in columns if place not in times]
    if not times or not signals:
        raise InputError(
            "A column of times and a column of signal values are needed, and only one is here",
            "Export both, with the times as numbers",
            place=f"line {block.lines[0]}",
        )
    logs = [p for p in signals if headings[p].is_log or _is_step(p, times[0], block, headings)]
    signals = [place for place in signals if place not in logs] or signals
    # Of time and volume side by side, time.
    timed = {place for place in times if headings[place].axis_unit in PER_MINUTE}
    times = [p for p in times if p in timed or timed.isdisjoint((p - 1, p + 1))]
    return [(max((x for x in times if x < y), default=times[0]), y) for y in signals]


def _times(columns: list[int], block: Block, headings: Headings) -> list[int]:
    """By their headings, or else by their values."""

    def rises(place: int) -> bool:
        return _rises(block.numbers[place])

    if named := [p for p in columns if headings[p].is_time or (headings[p].axis_unit and rises(p))]:
        return named
    if len(columns) % 2 == 0 and all(map(rises, columns[::2])):
        return columns[::2]  # x, y, x, y
    return [next(filter(rises, columns), columns[0])]


def _is_index(place: int, block: Block, headings: Headings) -> bool:
    values, heading = block.numbers[place], headings[place]
    if heading.is_time or heading.unit or not float(values[-1]).is_integer():
        return False
    if heading.name and _INDEX.fullmatch(key(heading.name)):
        return np.array_equal(values, values.round(), equal_nan=True) and _rises(values)
    others = [other for other in block.numbers if other != place]
    timed = any(headings[other].is_time for other in others)
    if len(others) < 2 or not (timed or (place < others[0] and _rises(block.numbers[others[0]]))):
        return False
    # An index without a name may have gaps, where rows were taken out.
    whole = np.array_equal(values, values.round()) and _rises(values)
    return whole and (not heading.name or bool((np.diff(values) == 1).all()))


def _is_step(place: int, time: int, block: Block, headings: Headings) -> bool:
    """Whether a column, under whatever name, holds the time from one row to the next."""
    own, others = (PER_MINUTE.get(headings[p].axis_unit or "") for p in (place, time))
    if not (own and others):
        return False
    steps = np.diff(block.numbers[time]) / others
    return bool(np.isclose(block.numbers[place][1:] / own, steps, rtol=0.1).mean() > MOSTLY)


def _rises(values: Array) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    least = max(MOSTLY * np.count_nonzero(steps), MOVING * steps.size, min(steps.size, 2), 1)
    return bool((steps > 0).sum() >= least)
