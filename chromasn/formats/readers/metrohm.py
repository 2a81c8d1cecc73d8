"""Metrohm MagIC Net text: for each curve a name, a count, "min;µS/cm" and its rows."""

from __future__ import annotations

import re
from itertools import pairwise

from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import only_block, spans
from chromasn.formats.text.to_traces import traces_of
from chromasn.trace import Trace

_PADDING = '\t ,;"'
_UNITS = re.compile(r'[ "]*min[ "]*[;,\t][ "]*([^;,\t"]+)[\s,;"]*$', re.I)
_ZONE = re.compile(r" ?UTC(?:([-+])(\d\d?)(?::(\d\d))?)?$")


def recognises(source: Source) -> bool:
    top = [line for line in source.head.split("\n", 100)[:100] if line.strip(_PADDING)]
    return any(
        _UNITS.match(units) and count.strip(_PADDING).isdecimal()
        for count, units in pairwise(top[1:])
    )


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
        heading = Heading(name, units[1].strip())
        points = int(count[:18]) if count.isdecimal() else None
        if points != 0 and not heading.is_log:
            block = only_block(source.lines[start:end], source.decimal, start, points)
            headings = dict.fromkeys(range(block.width), heading) | {0: Heading("Time", "min")}
            traces += traces_of(block, None, metadata, headings=headings)
    return traces


def _above(lines: list[str], units: int) -> list[int]:
    """The places of a curve's name and count."""
    filled = [n for n in range(max(units - 10, 0), units) if lines[n].strip(_PADDING)]
    return [units, units, *filled][-2:]


def _offset(zone: re.Match[str]) -> str:
    return f"{zone[1] or '+'}{int(zone[2] or 0):02}:{zone[3] or '00'}"
