"""Which columns of a block are times, and which are detector signals."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.repair import make_trace
from chromasn.formats.text.blocks import SIDE_TABLE_ROWS, Block
from chromasn.formats.text.groups import groups, is_label
from chromasn.formats.text.headings import Heading, Headings, headings_of
from chromasn.formats.units import PER_MINUTE, key
from chromasn.trace import Array, Trace

ASSUMED = "The file states no time unit: minutes were assumed. If that is wrong, give --time-unit."
MOSTLY = 0.95  # of the steps of a time column go forward, even if it is faulty or holds many runs
_INDEX = re.compile(
    r"(?:unnamed\d*|index|idx|i|n|id|(?:data)?points?|scan|row|sample)?(?:no|nr|num|number)?"
)
_PEAK_HEADINGS = {"area", "peakarea", "peakheight"}


def traces_of(
    block: Block,
    time_unit: str | None,
    metadata: Mapping[str, Any],
    channel: str = "",
    unit: str = "",
    headings: Headings | None = None,
) -> list[Trace]:
    """The block's traces. `time_unit` and `unit` stand in where the headings state none."""
    headings = headings or headings_of(block)
    _check_kind(block, headings)
    pairs = _pairs(block, headings)
    traces = []
    for label, sample, part in groups(block, headings, pairs[0][0]):
        about = {**metadata, "sample_name": sample} if sample else metadata
        for x, y in pairs:
            curve = _filled_rows(part, x, y) if len(pairs) > 1 else part
            own = headings[y].channel
            name = " ".join(filter(None, (channel, label, own * (len(pairs) > 1)))) or own
            stated = _axis_unit(headings[x], time_unit)
            trace = make_trace(
                curve.numbers[x],
                curve.numbers[y],
                stated or "min",
                headings[y].unit or unit,
                name,
                about,
                curve.warnings if stated else (*curve.warnings, ASSUMED),
                curve.lines,
            )
            traces.append(trace)
    return traces


def is_peak_table(block: Block, headings: Headings) -> bool:
    names = {key(heading.name) for heading in headings.values()}
    return bool(names & _PEAK_HEADINGS) or (
        "height" in names and len(block.lines) < SIDE_TABLE_ROWS
    )


def _check_kind(block: Block, headings: Headings) -> None:
    place = f"line {block.lines[0]}"
    if is_peak_table(block, headings):
        raise InputError(
            "This is a table of peaks, not a chromatogram",
            "Export the raw data, or give amounts and areas to `chromasn limits`",
            place=place,
        )
    if block.separator == "," and 0 in block.numbers and block.width > 2 and not headings[2].name:
        whole = all(np.array_equal(c, c.round(), equal_nan=True) for c in block.numbers.values())
        if whole and not np.diff(block.numbers[0]).all():
            raise InputError(
                "Commas seem to be both the decimal mark and the separator",
                "Export again with tabs or semicolons between the columns",
                place=place,
            )


def _axis_unit(heading: Heading, otherwise: str | None) -> str | None:
    unit = heading.axis_unit or otherwise
    if not unit and (heading.unit or "volume" in key(heading.name)):
        cause = f"The unit of '{f'{heading.name} {heading.unit}'.strip()}' is not a time"
        raise InputError(cause, "Put ms, s, min, h or mL in the heading, or give --time-unit")
    return unit


def _pairs(block: Block, headings: Headings) -> list[tuple[int, int]]:
    """Each signal column, with the nearest time column to its left."""
    columns = [place for place in block.numbers if not _is_index(place, block, headings)]
    columns = [p for p in columns if not is_label(p, block, headings)]
    times = [place for place in columns if headings[place].is_time]
    if not times and len(columns) > 1:
        times = [next((p for p in columns if _rises(block.numbers[p])), columns[0])]
    signals = [place for place in columns if place not in times]
    if not times or not signals:
        raise InputError(
            "A column of times and a column of signal values are needed, and only one is here",
            "Export both, with the times as numbers",
            place=f"line {block.lines[0]}",
        )
    signals = [place for place in signals if not headings[place].is_log] or signals
    # Of time and volume side by side, time.
    timed = {place for place in times if headings[place].axis_unit in PER_MINUTE}
    times = [p for p in times if p in timed or timed.isdisjoint((p - 1, p + 1))]
    return [(max((x for x in times if x < y), default=times[0]), y) for y in signals]


def _is_index(place: int, block: Block, headings: Headings) -> bool:
    values, heading = block.numbers[place], headings[place]
    if heading.is_time or heading.unit or not _INDEX.fullmatch(key(heading.name)):
        return False
    others = [column for other, column in block.numbers.items() if other != place]
    if not heading.name and (len(others) < 2 or place != min(block.numbers)):
        return False
    if not np.array_equal(values, values.round(), equal_nan=True) or not _rises(values):
        return False
    named = heading.name or any(other.is_time for other in headings.values())
    return bool(named) or _rises(others[0])


def _rises(values: Array) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool(steps.size and (steps >= 0).mean() >= MOSTLY and steps.any())


def _filled_rows(block: Block, x: int, y: int) -> Block:
    """Where curves of unequal length stand side by side, the rows that this one fills."""
    filled = np.isfinite(block.numbers[y])
    if filled[0] and filled[-1]:
        return block
    curve = block.take(np.arange(filled.argmax(), filled.size - filled[::-1].argmax()))
    if np.isfinite(curve.numbers[x]).sum() == np.isfinite(block.numbers[x]).sum():
        return curve
    note = f"Column {y + 1} has values only from line {curve.lines[0]} to {curve.lines[-1]}."
    return replace(curve, warnings=(*curve.warnings, note))
