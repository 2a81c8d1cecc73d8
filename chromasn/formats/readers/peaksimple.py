"""SRI PeakSimple .ASC: <NAME>=value lines, then a row a point whose first value is the signal."""

from __future__ import annotations

import re

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.metadata import header_number
from chromasn.formats.numbers import number_column
from chromasn.formats.repair import make_trace
from chromasn.formats.source import Source
from chromasn.formats.text.header import MOST_LINES, Header
from chromasn.formats.truncation import check_count
from chromasn.trace import Trace

_FIELD = re.compile(r'"?<([A-Z ]+)>=(.*)')
_FIRST_CELL = re.compile(r'[ "]*([^,;\t "]*)')


def recognises(source: Source) -> bool:
    return "<TYPE>=" in source.head or "<RATE>=" in source.head


def read(source: Source) -> list[Trace]:
    fields = {n: f for n, line in enumerate(source.lines[:MOST_LINES]) if (f := _FIELD.match(line))}
    header = Header([field[1], field[2].strip(' \t,;"')] for field in fields.values())
    rate = header_number(header.text("Rate").lower().removesuffix("hz"))
    if not rate or rate < 0:
        raise InputError("The header has no sampling rate, as in <RATE>=5Hz", "Export it again")
    top = max(fields) + 1
    cells = {
        n: first[1]
        for n, line in enumerate(source.lines[top:], top + 1)
        if "=" not in line and (first := _FIRST_CELL.match(line)) and first[1]
    }
    check_count(len(cells), header.count("Size"))
    signal = number_column(list(cells.values()), None, list(cells))
    time, channel = np.arange(signal.size) / rate, header.text("Description")
    return [make_trace(time, signal, "s", "", channel, header.details(), (), list(cells))]
