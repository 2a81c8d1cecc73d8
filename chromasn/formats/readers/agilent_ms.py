"""Agilent .ms: the total ion current, and on request a selected or an extracted ion."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chromasn.errors import InputError
from chromasn.formats.containers.chemstation import COUNT_AT, FileHeader, version_of
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_CELLS, MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.spectra import ION, Spectra
from chromasn.formats.truncation import UNFINISHED, check_count
from chromasn.trace import Array, Trace

START_AT, GC_COUNT_AT, USUAL_START = 0x10A, 0x142, 0x2F2
SCAN = struct.Struct(">HI6xH4x")  # its length in words, its time in ms, and its number of ions
TAIL = 10  # bytes after a scan's ions, of which the last four are its total
PER_MASS = 20
BELOW, ABOVE = 0.3, 0.7  # an extracted ion's window about its whole mass, as in ChemStation
# The stored total is of the intensities before they were rounded. Further off, it is not one.
TOTAL_TOLERANCE = 0.1
SCANS_PER_GROUP = 10  # in SIM, many scans have just the same ions; in a full scan, hardly two
MOST_LISTED = 12


@dataclass(frozen=True)
class _Scans:
    time: Array  # ms
    totals: Array
    scan: NDArray[np.int32]  # of each ion
    mass: NDArray[np.uint16]  # of each ion, times PER_MASS
    intensity: NDArray[np.uint32]
    selected: bool
    warnings: list[str]


def recognises(source: Source) -> bool:
    return version_of(source.data) == 2


def read(source: Source) -> list[Trace]:
    with damaged("Agilent file"):
        scans = _scans(source.data)
        metadata = FileHeader(source.data, source.encoding).details() | {"format": "Agilent"}
    if scans.mass.size:
        name, ion = source.path.name, partial(_ion, scans, source.path.name, metadata)
        if scans.selected:
            ions = np.unique(scans.mass) / PER_MASS
            listed = ", ".join(f"{ion:g}" for ion in ions[:MOST_LISTED])
            held, example = f"the SIM ions {listed}{', ...' * (ions.size > MOST_LISTED)}", ions[0]
        else:
            held, example = "mass spectra", 57
        offer = f'{name} holds {held} too: ask for an ion as in --channel "m/z {example:g}".'
        source.spectra.append(Spectra(source.path.stem, ION, offer, ion, scans.selected))
    return [make_trace(scans.time, scans.totals, "ms", "counts", "TIC", metadata, scans.warnings)]


def _scans(data: bytes) -> _Scans:
    (words,) = struct.unpack_from(">H", data, START_AT)
    stated = struct.unpack_from(">I", data, COUNT_AT)[0]
    stated = stated or struct.unpack_from("<H", data, GC_COUNT_AT)[0]
    within(stated, MOST_POINTS, "scans")
    at = 2 * words - 2 if words else USUAL_START
    times, stored, ions = list[int](), list[int](), list[bytes]()
    while len(times) < (stated or MOST_POINTS) and at + SCAN.size <= len(data):
        length, time, count = SCAN.unpack_from(data, at)
        start, least = at + SCAN.size, SCAN.size + 4 * count + TAIL
        if (at := at + (2 * length or least)) > len(data) or 0 < 2 * length < least:
            break
        times.append(time)
        stored.append(int.from_bytes(data[at - 4 : at]))
        ions.append(data[start : start + 4 * count])
    check_count(len(times), stated)
    counts = np.array([len(pairs) // 4 for pairs in ions], np.int64)
    within(int(counts.sum()), MOST_CELLS, "values")
    mass, packed = np.frombuffer(b"".join(ions), ">u2").reshape(-1, 2).T.astype(np.uint16)
    intensity = (packed & 0x3FFF).astype(np.uint32) << 3 * (packed >> 14)
    scan = np.repeat(np.arange(counts.size, dtype=np.int32), counts)
    sums = np.bincount(scan, intensity, counts.size).astype(np.float64)
    totals = np.array(stored, np.float64)
    if np.abs(totals - sums).sum() > TOTAL_TOLERANCE * sums.sum():
        totals = sums
    groups = {pairs[::4] + pairs[1::4] for pairs in ions}
    selected = SCANS_PER_GROUP * len(groups) <= len(ions)
    warnings = [UNFINISHED] * (not stated)
    return _Scans(np.array(times, np.float64), totals, scan, mass, intensity, selected, warnings)


def _ion(scans: _Scans, file: str, metadata: dict[str, Any], wanted: float) -> Trace:
    """A selected ion has points only while it was monitored. In a scan, no ion means zero."""
    masses = np.unique(scans.mass) / PER_MASS
    near = masses[(masses >= wanted - BELOW) & (masses < wanted + ABOVE)]
    if scans.selected and near.size:
        wanted = near[np.abs(near - wanted).argmin()]
        near = np.array([wanted])
    elif scans.selected or not masses[0] - ABOVE < wanted <= masses[-1] + BELOW:
        listed = ", ".join(f"{mass:g}" for mass in masses) if scans.selected else ""
        held = listed or f"{masses[0]:g} to {masses[-1]:g}"
        raise InputError(f"{file} has no ion at m/z {wanted:g}", f"It has m/z {held}")
    taken = np.isin(scans.mass, np.round(near * PER_MASS).astype(np.uint16))
    signal = np.bincount(scans.scan[taken], scans.intensity[taken], scans.time.size)
    rows = np.unique(scans.scan[taken]) if scans.selected else slice(None)
    time, name = scans.time[rows], f"m/z {wanted:g}"
    return make_trace(
        time, signal[rows].astype(np.float64), "ms", "counts", name, metadata, scans.warnings
    )
