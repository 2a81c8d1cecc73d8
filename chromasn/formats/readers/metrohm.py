"""Metrohm MagIC Net text: for each curve a name, a count, "min;µS/cm" and its rows."""

from __future__ import annotations

import re

from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import only_block, spans
from chromasn.formats.text.to_traces import traces_of
from chromasn.trace import Trace

_PADDING = '\t ,;"'
_UNITS = re.compile(
    r'[ "]*(?:min[ "]*[;,\t][ "]*([^;,\t"]+)|([^;,\t"]+)[ "]*[;,\t][ "]*min[\t ,;"]*$)', re.I
)
_ZONE = re.compile(r" ?UTC(?:([-+])(\d\d?)(?::(\d\d))?)?$")


def recognises(source: Source) -> bool:
    top = source.head.split("\n", 100)[:100]
    units = next((n for n, line in enumerate(top) if _UNITS.match(line)), 0)
    # A plain table may have a number above it too, so the time stamp or the unit must fit.
    counts = sum(line.strip(_PADDING).isdecimal() for line in top[:units])
    stamped = any(_ZONE.search(line.strip(_PADDING)) for line in top[:units])
    return bool(counts) and (stamped or "S/cm" in top[units])


def read(source: Source) -> list[Trace]:
    curves = [(*span, _above(source.lines, span[1])) for span in spans(source, _UNITS)]
    ends = [above[0] for *_, above in curves[1:]] + [len(source.lines)]
    top = [text for line in source.lines[: curves[0][3][0]] if (text := line.strip(_PADDING))]
    stamp = next((n for n, line in enumerate(top) if _ZONE.search(line)), 0)
    started, sample = [*top[stamp:], "", ""][:2]
    metadata = details(sample, _ZONE.sub(_offset, started))
    traces = []
    for (units, start, _, above), end in zip(curves, ends, strict=True):
        name, count = (source.lines[n].strip(_PADDING) for n in above)
        heading = Heading(name, (units[1] or units[2]).strip())
        points = int(count[:18]) if count.isdecimal() else None
        if points != 0 and not heading.is_log:
            block = only_block(source.lines[start:end], source.decimal, start, points)
            time = {0 if units[1] else 1: Heading("Time", "min")}
            headings = dict.fromkeys(range(block.width), heading) | time
            traces += traces_of(block, None, metadata, headings=headings)
    return traces


def _above(lines: list[str], units: int) -> list[int]:
    """The places of a curve's name and count."""
    filled = [n for n in range(max(units - 10, 0), units) if lines[n].strip(_PADDING)]
    counted = [k for k, n in enumerate(filled) if k and lines[n].strip(_PADDING).isdecimal()]
    return [units, units, *filled[: counted[-1] + 1 if counted else None]][-2:]


def _offset(zone: re.Match[str]) -> str:
    return f"{zone[1] or '+'}{int(zone[2] or 0):02}:{zone[3] or '00'}"
