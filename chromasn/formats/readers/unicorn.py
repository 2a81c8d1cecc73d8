"""Cytiva UNICORN: rows of runs, curves and units, over an x and a y column for each curve."""

from __future__ import annotations

import re
from itertools import chain, zip_longest

from chromasn.formats.metadata import details
from chromasn.formats.numbers import column_mark, is_number, number_column
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_CELLS, within
from chromasn.formats.source import Source
from chromasn.formats.text.cells import split
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.units import AXIS_UNITS, key
from chromasn.trace import LEAST_POINTS, Trace

_UNIT_ROW = re.compile(r'^"?(?:min|ml|CV)"?([\t,;]).*', re.M | re.I)
_EVENTS = re.compile(r"\(.*\)|.*(?:fraction|injection|logbook|run ?log|set marks).*", re.I)


def recognises(source: Source) -> bool:
    if not (found := _UNIT_ROW.search(source.head)):
        return False
    above = source.head[: found.start()].rstrip().rpartition("\n")[2]
    names, axes = split(above, found[1]), split(found[0], found[1])[::2]
    paired = bool(names) and not any(names[1::2]) and all(key(x) in AXIS_UNITS for x in axes)
    return paired and (len(axes) > 1 or "UV" in names[0])


def read(source: Source) -> list[Trace]:
    separator = _UNIT_ROW.findall(source.head)[0]
    top = next(n for n, line in enumerate(source.lines) if _UNIT_ROW.match(line.lstrip()))
    names = next(line for line in reversed(source.lines[:top]) if line.strip())
    units = [*split(source.lines[top], separator), ""]
    within(len(units) * len(source.lines), MOST_CELLS, "cells")
    rows = [split(line, separator)[: len(units)] for line in source.lines[top + 1 :]]
    columns = list(zip_longest(*rows, fillvalue=""))
    titles = [*split(names, separator), *[""] * len(units)]
    traces = []
    for x in range(0, min(len(columns), len(units)) - 1, 2):
        run, curve = _run_and_curve(titles[x])
        unit, axis = units[x + 1], AXIS_UNITS.get(key(units[x]))
        filled = [n for n, row in enumerate(rows) if any(row[x : x + 2])]
        if not axis or len(filled) < LEAST_POINTS or Heading(curve, unit).is_log:
            continue
        if _EVENTS.fullmatch(unit) or not any(is_number(columns[x + 1][n]) for n in filled):
            continue
        lines, pair = [top + 2 + n for n in filled], columns[x : x + 2]
        time, signal = ([column[n] for n in filled] for column in pair)
        mark = source.decimal or column_mark(time, chain(signal, *rows), lines, separator)
        numbers = number_column(time, mark, lines), number_column(signal, mark, lines)
        traces.append(make_trace(*numbers, axis, unit, curve, details(run), (), lines))
    return traces


def _run_and_curve(title: str) -> tuple[str, str]:
    """UNICORN 5 writes "Run001:10_UV1_280nm", and later versions only "UV 1_280"."""
    run, colon, curve = title.rpartition(":")
    return run, curve.partition("_")[2] or curve if colon else curve
