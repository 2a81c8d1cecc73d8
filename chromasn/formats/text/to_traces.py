"""A block of numbers to traces."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.metadata import UNIT_GIVEN
from chromasn.formats.repair import make_trace
from chromasn.formats.text.axes import pair_columns
from chromasn.formats.text.blocks import Block, least_rows
from chromasn.formats.text.column_titles import Heading, Headings, headings_of
from chromasn.formats.text.long_tables import groups
from chromasn.formats.text.peak_reports import is_report, refusal
from chromasn.formats.units import key
from chromasn.trace import Trace

ASSUMED = "The file states no time unit: minutes were assumed. If that is wrong, give --time-unit."
_OTHER_AXES = re.compile("volume|amount|^conc|^level$|^mz$|^mass|^wave")


def traces_of(
    block: Block,
    time_unit: str | None,
    metadata: Mapping[str, Any],
    channel: str = "",
    unit: str = "",
    headings: Headings | None = None,
    x_unit: str | None = None,
) -> list[Trace]:
    """The block's traces.

    Where the headings state no unit, the header's `unit` and `x_unit` serve, and last the user's
    `time_unit`.
    """
    headings = headings or headings_of(block)
    _check_kind(block, headings)
    block = _without_notes(block)
    pairs = pair_columns(block, headings)
    traces = []
    for label, sample, part in groups(block, headings, pairs[0][0]):
        about = {**metadata, "sample_name": sample} if sample else metadata
        for x, y in pairs:
            curve = _filled_rows(part, x, y) if len(pairs) > 1 else part
            own = headings[y].channel
            name = " ".join(filter(None, (channel, label, own * (len(pairs) > 1)))) or own
            stated = _axis_unit(headings[x], x_unit or time_unit)
            given = {UNIT_GIVEN: stated} if stated and not (headings[x].axis_unit or x_unit) else {}
            trace = make_trace(
                curve.numbers[x],
                curve.numbers[y],
                stated or "min",
                headings[y].unit or unit,
                name,
                {**about, **given},
                curve.warnings if stated else (*curve.warnings, ASSUMED),
                curve.lines,
            )
            traces.append(trace)
    return traces


def _check_kind(block: Block, headings: Headings) -> None:
    place = f"line {block.lines[0]}"
    if is_report(block, headings):
        raise refusal(place)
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
    other = _OTHER_AXES.search(key(heading.name))
    if unit or not (heading.unit or other):
        return unit
    # --time-unit is advised only for a time: it would pass millilitres or masses off as minutes.
    if other and other[0] == "volume":
        remedy = "Put its unit in the heading, as in 'Volume (mL)', or export against time"
    elif heading.is_time and not other:
        remedy = "Put ms, s, min or h in the heading, or give --time-unit"
    else:
        remedy = (
            "Export the chromatogram, with ms, s, min, h or mL in the heading of its first column."
            " A table of amounts and responses goes to `chromasn limits`"
        )
    title = f"{heading.name} ({heading.unit})" if heading.unit else heading.name
    raise InputError(f"The column '{title}' is not in a unit of time", remedy)


def _without_notes(block: Block) -> Block:
    """Without the columns that hold only a few figures, jotted beside a trace."""
    least = least_rows([len(block.lines)])
    full = {p: values for p, values in block.numbers.items() if np.isfinite(values).sum() >= least}
    if not 2 <= len(full) < len(block.numbers):
        return block
    places = ", ".join(str(place + 1) for place in block.numbers if place not in full)
    note = f"The numbers in column {places} are too few for a trace and were left out."
    return replace(block, numbers=full, warnings=(*block.warnings, note))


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
