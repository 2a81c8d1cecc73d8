"""Agilent .ch files: one signal of ChemStation or OpenLab.

The header gives the first and last time but not the number of points, so a file cut short would
come out stretched. Its length is therefore held against the sampling rate.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from itertools import islice

import numpy as np

from chromasn.formats.containers.chemstation import TIMES_AT, FileHeader, version_of
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.truncation import check_count
from chromasn.trace import Array, Trace

SEGMENTED, DOUBLE_DELTAS, DOUBLES = (30, 130), (81, 181), (179,)  # versions, by their packing
# Where the sampling rate, the scale and the values are, in the narrow and the wide header.
OFFSETS = (0x212, 0x284, 0x400), (0x101A, 0x127C, 0x1800)
SEGMENT, ABSOLUTE, RESTART = 0x10, b"\x80\x00", b"\x7f\xff"
USUAL_RATES = np.outer(2.0 ** np.arange(-6, 8), [1, 5, 25, 125])  # Hz: 1.25, 20, 50, 500


def recognises(source: Source) -> bool:
    return version_of(source.data) in (*SEGMENTED, *DOUBLE_DELTAS, *DOUBLES)


def read(source: Source) -> list[Trace]:
    with damaged("Agilent file"):
        header = FileHeader(source.data, source.encoding)
        time, signal = decode(header)
        unit, metadata = header.text(0x244, 0x104C), header.details()
        named = header.version not in DOUBLE_DELTAS
        channel = " ".join(header.text(0x254, 0x1075).split()) if named else ""
    if not channel[:4].isupper():  # "Front Signal", or nothing
        channel = f"{source.path.stem} {channel}".strip()
    return [make_trace(time, signal, "ms", unit, channel, metadata)]


def decode(header: FileHeader) -> tuple[Array, Array]:
    """The times in milliseconds, and the signal."""
    data, version = header.data, header.version
    rate_at, scale_at, start = OFFSETS[header.wide]
    first, last = struct.unpack_from(">2i" if version in SEGMENTED else ">2f", data, TIMES_AT)
    (scale,) = struct.unpack_from(">d", data, scale_at)
    if not (0 < last - first < np.inf and scale):
        raise ValueError("the run has no length or no scale")
    within((len(data) - start) // 8, MOST_POINTS, "points")  # none takes more bytes
    if version in SEGMENTED:
        values = _bounded(_segments(data, start))
        return np.linspace(first, last, values.size), values * scale
    if version in DOUBLES:
        values = np.frombuffer(data, "<f8", (len(data) - start) // 8, start)
    else:
        values = _bounded(_double_deltas(data, start))
    seconds, points = struct.unpack_from(">2H", data, rate_at)
    step = 1000 * seconds / points if points else 0.0
    stated = round((last - first) / step) + 1 if step else None
    if version == 181 and data.endswith(b"\0\0") and values.size != stated:
        values = values[:-1]  # two zero bytes close the file
    # In version 81 the last time is the end of the last point's interval.
    to_last = version != 81 or values.size == stated
    # The stated rate is not documented, so a file that is whole at another usual rate passes.
    rate = 1000 * (values.size - to_last) / (last - first)
    usual = np.isclose(USUAL_RATES, rate, rtol=1e-6, atol=0).any()
    if stated and values.size < stated - 1 and not usual:
        check_count(values.size, stated)
    if header.is_openlab and stated and abs(values.size - stated) <= 1:
        last = first + step * (values.size - 1)  # its own last time is the method's stop time
    return np.linspace(first, last, values.size, endpoint=to_last), values * scale


def _bounded(counts: Iterator[int]) -> Array:
    values = np.fromiter(islice(counts, MOST_POINTS + 1), np.float64)
    within(values.size, MOST_POINTS, "points or more")
    return values


def _segments(data: bytes, at: int) -> Iterator[int]:
    """Counted segments of 2-byte steps and 6-byte values, up to the zero that ends them."""
    value = 0
    while data[at] == SEGMENT:
        count, at = data[at + 1], at + 2
        for _ in range(count):
            if (word := data[at : at + 2]) == ABSOLUTE:
                value, at = int.from_bytes(data[at + 2 : at + 6], signed=True), at + 6
            else:
                value, at = value + int.from_bytes(word, signed=True), at + 2
            yield value
    if data[at]:
        raise ValueError("a segment is out of step")


def _double_deltas(data: bytes, at: int) -> Iterator[int]:
    """Counts, from 2-byte changes of slope and 8-byte fresh starts."""
    value, slope = 0, 0
    while at < len(data):
        if (word := data[at : at + 2]) == RESTART:
            value, slope, at = int.from_bytes(data[at + 2 : at + 8], signed=True), 0, at + 8
        else:
            slope += int.from_bytes(word, signed=True)
            value, at = value + slope, at + 2
        yield value
    if at > len(data):
        raise ValueError("the last value is cut")
