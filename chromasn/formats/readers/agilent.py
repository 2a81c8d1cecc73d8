"""Agilent .ch and .ms files, and .D folders of them, through rainbow-api.

rainbow spreads whatever points it finds between the header's first and last time, so a file cut
short would come out stretched. Its length is therefore checked here first.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.metadata import details
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.truncation import check_count
from chromasn.trace import Array, Trace

# A file starts with its version. The integer ones are mapped to the offset of their values.
SEGMENTED = {b"\x0230": 0x400, b"\x03130": 0x1800}
DOUBLES, DOUBLE_DELTAS, SPECTRA = b"\x03179", b"\x03181", b"\x012\0\0"
SAMPLE_AT, SCANS_AT, TIMES_AT = 0x18, 0x116, 0x11A
RATE_AT, SCALE_AT, VALUES_AT = 0x101A, 0x127C, 0x1800
SEGMENT, ABSOLUTE, RESTART = 0x10, b"\x80\x00", b"\x7f\xff"
USUAL_RATES = np.outer(2.0 ** np.arange(-6, 8), [1, 5, 25, 125])  # Hz: 1.25, 20, 50, 500


def recognises(source: Source) -> bool:
    return source.data.startswith((*SEGMENTED, DOUBLES, DOUBLE_DELTAS, SPECTRA))


def read(source: Source) -> list[Trace]:
    with damaged("Agilent file"):
        if source.data.startswith(SPECTRA):
            return [_total_ion_current(source)]
        time, signal, about = decode(source.path, source.data)
    metadata = details(about.get("notebook", ""), about.get("date", ""))
    channel = " ".join(about.get("signal", "").split())
    if not channel[:4].isupper():  # "Front Signal", or nothing
        channel = f"{source.path.stem} {channel}".strip()
    return [make_trace(time, signal, "ms", about.get("unit", ""), channel, metadata)]


def decode(path: Path, data: bytes) -> tuple[Array, Array, dict[str, Any]]:
    """The times in milliseconds, the signal and the header of the .ch file that holds `data`."""
    start = next((at for version, at in SEGMENTED.items() if data.startswith(version)), None)
    first, last = struct.unpack_from(">2i" if start else ">2f", data, TIMES_AT)
    if not 0 < last - first < np.inf:
        raise ValueError("the run has no length")
    within(len(data) // (8 if data.startswith(DOUBLES) else 3), MOST_POINTS, "points")
    if start:
        _check_segments(data, start)
    parsed = _rainbow().parse_ch(str(path))
    signal = np.asarray(parsed.data, np.float64).ravel()
    if data.startswith(DOUBLE_DELTAS):
        signal = np.fromiter(_double_deltas(data), np.float64)
        signal *= struct.unpack_from(">d", data, SCALE_AT)[0]
    if not start:
        signal = signal[: _count(data, last - first, signal.size)]
    return np.linspace(first, last, signal.size), signal, parsed.metadata


def _rainbow() -> Any:
    try:
        from rainbow.agilent import chemstation
    except ImportError:
        raise InputError(
            "Agilent's binary files need an extra package",
            'In the folder of chromasn, run: pip install ".[agilent]"',
        ) from None
    return chemstation


def _check_segments(data: bytes, at: int) -> None:
    """Walk the counted segments of 2-byte steps and 6-byte values, to the zero that ends them."""
    while data[at] == SEGMENT:
        count, at = data[at + 1], at + 2
        for _ in range(count):
            at += 6 if data[at : at + 2] == ABSOLUTE else 2
    if data[at]:
        raise ValueError("a segment is out of step")


def _double_deltas(data: bytes) -> Iterator[int]:
    """Counts, from 2-byte changes of slope. rainbow turns those above 2**31 negative."""
    at, value, slope = VALUES_AT, 0, 0
    while at < len(data):
        if data[at : at + 2] == RESTART:
            value, slope, at = int.from_bytes(data[at + 2 : at + 8], signed=True), 0, at + 8
        else:
            slope += int.from_bytes(data[at : at + 2], signed=True)
            value, at = value + slope, at + 2
        yield value


def _count(data: bytes, span: float, found: int) -> int:
    """How many of the values found are points, going by the header's sampling rate."""
    seconds, points = struct.unpack_from(">2H", data, RATE_AT)
    stated = round(span / 1000 * points / seconds) + 1 if seconds and points else None
    if data.startswith(DOUBLE_DELTAS) and data.endswith(b"\0\0") and found != stated:
        found -= 1  # two zero bytes close the file
    # The stated rate is not documented, so a file that is whole at another usual rate passes.
    usual = np.isclose(USUAL_RATES, 1000 * (found - 1) / span, rtol=1e-6, atol=0).any()
    if stated and found < stated - 1 and not usual:
        check_count(found, stated)
    return found


def _total_ion_current(source: Source) -> Trace:
    if b"MSD Spectral File" in source.data[:32]:
        within(struct.unpack_from(">I", source.data, SCANS_AT)[0], MOST_POINTS, "scans")
    parsed = _rainbow().parse_ms(str(source.path))
    signal = parsed.data.sum(axis=1, dtype=np.float64)
    sample = source.data[SAMPLE_AT + 1 :][: source.data[SAMPLE_AT]].decode("latin-1")
    metadata = details(sample, parsed.metadata.get("date", ""))
    return make_trace(parsed.xlabels, signal, "min", "counts", "TIC", metadata)
