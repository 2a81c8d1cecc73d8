"""Agilent .uv: the spectra of a diode array, as a trace for each wavelength."""

from __future__ import annotations

import struct
from collections.abc import Iterator

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.containers.chemstation import COUNT_AT, FileHeader, version_of
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_CELLS, MOST_COLUMNS, MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.truncation import UNFINISHED, check_count
from chromasn.trace import Array, Trace

OFFSETS = (0x13E, 0x200), (0xC0D, 0x1000)  # of the scale and the spectra: narrow and wide header
# Before each spectrum: its size, its time in ms, and its first, last and step of wavelength.
RECORD = struct.Struct("<2xHI3H8x")
PER_NANOMETRE = 20
ABSOLUTE = -0x8000  # in place of a step: the value itself follows, in two words
EXPORT = "Export the wavelength that you need as CSV or as AIA/ANDI (.cdf)"


def recognises(source: Source) -> bool:
    return version_of(source.data) in (31, 131)


def read(source: Source) -> list[Trace]:
    data = source.data
    with damaged("Agilent file"):
        header = FileHeader(data, source.encoding)
        if header.is_openlab:
            raise InputError("These are OpenLab CDS spectra, which chromasn does not read", EXPORT)
        scale_at, start = OFFSETS[header.wide]
        (scale,), (stated,) = (
            struct.unpack_from(">d", data, scale_at),
            struct.unpack_from(">I", data, COUNT_AT),
        )
        first, last, step = RECORD.unpack_from(data, start)[2:]
        wavelengths = range(first, last + 1, step)
        within(len(wavelengths), MOST_COLUMNS, "wavelengths")
        most = stated or len(data) // (RECORD.size + 2 * len(wavelengths))
        within(most, MOST_POINTS, "spectra")
        within(most * len(wavelengths), MOST_CELLS, "values")
        places = np.fromiter(_places(data, start, most), np.int64)
        check_count(places.size, stated)
        time, table = np.empty(places.size), np.empty((places.size, len(wavelengths)))
        for row, at in enumerate(places.tolist()):
            size, time[row], *own = RECORD.unpack_from(data, at)
            if own != [first, last, step]:
                raise InputError("The range of wavelengths changes during the run", EXPORT)
            table[row] = _spectrum(data[at + RECORD.size : at + size], len(wavelengths))
        if not scale:
            raise ValueError("the spectra have no scale")
        unit, metadata = header.text(0x146, 0xC15), header.details()
    names = (f"{wavelength / PER_NANOMETRE:g} nm" for wavelength in wavelengths)
    return [
        make_trace(time, signal * scale, "ms", unit, name, metadata, [UNFINISHED] * (not stated))
        for name, signal in zip(names, table.T, strict=True)
    ]


def _places(data: bytes, at: int, most: int) -> Iterator[int]:
    """Where each whole spectrum starts."""
    for _ in range(most):
        size = int.from_bytes(data[at + 2 : at + 4], "little")
        if size <= RECORD.size or at + size > len(data):
            return
        yield at
        at += size


def _spectrum(data: bytes, count: int) -> Array:
    """Each value is a 2-byte step from the one before, unless that would not fit."""
    words = np.frombuffer(data, "<i2")
    parts, at, value = [], 0, 0
    for mark in [*np.flatnonzero(words == ABSOLUTE).tolist(), words.size]:
        if mark < at:  # a part of the value before
            continue
        parts.append(value + words[at:mark].cumsum(dtype=np.float64))
        if mark < words.size:
            (value,), at = struct.unpack_from("<i", data, 2 * mark + 2), mark + 3
            parts.append([value])
    if (values := np.concatenate(parts)).size != count:
        raise ValueError("a spectrum is out of step")
    return values
