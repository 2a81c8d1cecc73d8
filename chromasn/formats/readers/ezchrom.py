"""EZChrom, EZStart and CLASS-VP .asc: one count a line, the channels end to end."""

from __future__ import annotations

import re

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.metadata import header_number
from chromasn.formats.numbers import number_column
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import MOST_LINES, Header
from chromasn.formats.truncation import check_count
from chromasn.trace import Trace

_POINTS = re.compile(r'^"?Total Data Points:"? *([\t,;]?)', re.M)
_PADDING = '\t ,;"'


def recognises(source: Source) -> bool:
    return bool(_POINTS.search(source.head)) and "Sampling Rate:" in source.head


def read(source: Source) -> list[Trace]:
    top = 1 + max((n for n, line in enumerate(source.lines[:MOST_LINES]) if ":" in line), default=0)
    header = Header.of(source.lines[:top], _POINTS.findall(source.head)[0] or "\t")
    counts = [int(count) for count in _figures(header, "Total Data Points")]
    within(max(counts), MOST_POINTS, "points")
    rates = _figures(header, "Sampling Rate", len(counts))
    multipliers = _figures(header, "Y Axis Multiplier", len(counts))
    units = header.values("Y Axis Title") + [""] * len(counts)
    lines = [n for n, line in enumerate(source.lines[top:], top + 1) if line.strip(_PADDING)]
    check_count(len(lines), sum(counts))
    if len(lines) > sum(counts):
        cause = f"There are more values than the {sum(counts):,} that the header states"
        raise InputError(cause, "Export the run again", place=f"line {lines[sum(counts)]}")
    cells = [source.lines[n - 1].strip(_PADDING) for n in lines]
    values = number_column(cells, source.decimal, lines)
    traces = []
    for number, (count, stop) in enumerate(zip(counts, np.cumsum(counts), strict=True)):
        if count and not Heading(unit=units[number]).is_log:
            rows = slice(stop - count, stop)
            time, signal = np.arange(count) / rates[number], values[rows] * multipliers[number]
            name, about = f"Channel {number + 1}", header.details()
            traces.append(
                make_trace(time, signal, "s", units[number], name, about, (), lines[rows])
            )
    return traces


def _figures(header: Header, name: str, channels: int | None = None) -> list[float]:
    """A header line's number for each channel."""
    cells = [cell for cell in header.values(name) if not cell[:1].isalpha()]  # not "Hz" or "Pts."
    figures = [value for value in map(header_number, cells) if value is not None]
    if not figures or len(figures) != (channels or len(cells)) or min(figures) < 0:
        raise InputError(
            f"'{name}' does not give one number for each channel",
            "Export the run again, with a tab as the delimiter",
        )
    return figures
