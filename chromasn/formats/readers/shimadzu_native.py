"""Shimadzu LabSolutions .lcd and .gcd, with the times, names and units of their text export."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from html import unescape
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.containers.ole import Streams, has_entry
from chromasn.formats.containers.stored_text import stored_text
from chromasn.formats.metadata import details
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.vendor_peaks import VendorPeak
from chromasn.trace import Array, Trace

EXPORT = "Right-click the file, File Conversion, Convert to ASCII, and include the chromatogram"
OLDER = "This older layout of LCsolution is read from a description: compare once with its export."
HEADER = 24  # bytes before a channel's values
STATUS = struct.Struct("<12xi3d24s")  # of a channel: delay in ms, factor, gain, divisor, unit
PEAK_TABLE, PEAK = struct.Struct("<4sI12x"), struct.Struct("<4xid8xd24x2i")
_CHANNEL = re.compile(r"((?:LSS|LC) Raw Data)/Chromatogram Ch([1-9]\d{0,3})")
_TITLE = re.compile(r"Chromatogram ?\((.*)\)")


def recognises(source: Source) -> bool:
    return has_entry(source.data, "LSS Raw Data", "LC Raw Data")


def read(source: Source) -> list[Trace]:
    with damaged("Shimadzu file"):
        file = Streams(source.data)
        channels = sorted((m[1], int(m[2])) for m in map(_CHANNEL.fullmatch, file.paths) if m)
        folder = channels[-1][0] if channels else ""  # a converted file has both, the newer last
        statuses = file.read(f"{folder}/Chromatogram Status")
        items = _items(file.read(f"{folder}/2D Data Item"), source.encoding)
        sample = _sample(file.read("File Property"), source.encoding)
        traces = []
        for number in (number for own, number in channels if own == folder):
            if (stream := file.read(f"{folder}/Chromatogram Ch{number}"))[HEADER:]:
                status = STATUS.unpack_from(statuses, STATUS.size * (number - 1))
                item = items.get(number, {"name": f"Ch{number}"})
                table = file.read(f"LSS Data Processing/PT-{item.get('DSID')}")
                traces.append(_trace(stream, status, item, table, sample))
    if not traces:
        raise InputError(
            "This Shimadzu file has no detector channel. Its diode-array or mass spectra,"
            " if it has any, are not read",
            f"{EXPORT}; or convert MS data to mzML",
        )
    return traces


def _trace(
    stream: bytes, status: Any, item: dict[str, str], table: bytes, sample: dict[str, Any]
) -> Trace:
    mark, step, count = struct.unpack_from("<4s2I", stream)
    delay, factor, gain, divisor, unit = status
    within(count, MOST_POINTS, "points")
    if mark != b"RC\0\0":
        raise InputError("This Shimadzu file has a layout that chromasn does not read", EXPORT)
    if not (step and 0 < abs(factor * gain / divisor) < np.inf):
        raise ValueError("the channel has no scale")
    if len(stream) == HEADER + 8 * count:
        values: Array = np.frombuffer(stream, "<f8", offset=HEADER) * (factor * gain)
    else:  # in whole µV like the export, so that a run gives one result from either file
        values = np.round(np.fromiter(_packed(stream), np.float64, count) * (factor * gain))
    if "DLT" in item:
        (delay,) = struct.unpack("<d", bytes.fromhex(item["DLT"]))
    # Each value closes its interval, and the export repeats the first one at the start.
    signal = np.concatenate([values[:1], values]) / divisor
    time = delay + step * np.arange(signal.size, dtype=np.float64)
    metadata = sample | details(vendor_peaks=_peaks(table, divisor))
    if item.get("ADN"):
        metadata["channel_description"] = item["ADN"]  # the wavelength
    warnings = [OLDER] * ("DLT" not in item)
    return make_trace(time, signal, "ms", stored_text(unit), item["name"], metadata, warnings)


def _packed(stream: bytes) -> Iterator[int]:
    """Blocks of steps between two copies of their length. Three bits give each step's size."""
    at = HEADER
    while at < len(stream):
        size = stream[at : at + 2]
        at, end, value = at + 2, at + 2 + int.from_bytes(size, "little"), 0
        while at < end:
            length = 1 + (stream[at] >> 5)
            sign = 1 << 8 * length - 4
            step = int.from_bytes(stream[at : at + length]) & 2 * sign - 1
            value, at = value + (step ^ sign) - sign, at + length
            if at > end or stream[end : end + 2] != size:
                raise ValueError("a block is out of step")
            yield value
        at += 2


def _peaks(table: bytes, divisor: float) -> Iterator[VendorPeak]:
    """The length of a record depends on the version."""
    if len(table) < PEAK_TABLE.size:
        return
    mark, count = PEAK_TABLE.unpack_from(table)
    size, rest = divmod(len(table) - PEAK_TABLE.size, count or 1)
    if mark != b"VER1" or not count or rest or size < PEAK.size:
        return
    for at in range(PEAK_TABLE.size, len(table), size):
        apex, area, height, start, end = PEAK.unpack_from(table, at)
        if start <= apex <= end and apex > 0 and np.isfinite([area, height]).all():
            yield VendorPeak(apex / 6e4, start / 6e4, end / 6e4, height / divisor, area / divisor)


def _items(stream: bytes, encoding: str | None) -> dict[int, dict[str, str]]:
    """Each chromatogram's description by its number. Status traces are numbered apart."""
    items = {}
    for part in stored_text(stream.replace(b"\0", b""), encoding).split("<DII ")[1:]:
        fields = _fields(part)
        if title := _TITLE.search(fields.get("ATN", "")[:200]):
            items[int(fields["CN"])] = fields | {"name": title[1]}
    return items


def _sample(stream: bytes, encoding: str | None) -> dict[str, Any]:
    fields = _fields(stream.partition(b"<SampleInfo>")[2].decode("latin-1"))
    name = stamp = volume = amount = ""
    with suppress(KeyError, ValueError, OverflowError, struct.error):  # must not stop a read
        name = stored_text(bytes.fromhex(fields["smpl_name"].removeprefix("@StoX@")), encoding)
        high, low = int(fields["dwHighDateTime"]), int(fields["dwLowDateTime"]) % 2**32
        since_1601 = timedelta(seconds=(high << 32 | low) // 10**7)
        stamp = (datetime(1601, 1, 1, tzinfo=UTC) + since_1601).isoformat() if high else ""
        volume, amount = _number(fields["inj_vol"]), _number(fields["smpl_amount"])
    return details(name, stamp, volume, amount)


def _number(field: str) -> str:
    """A float is written as its bits in hex, except that 0 and 1 are written plainly."""
    digits = field.removeprefix("@FtoX@")
    return f"{struct.unpack('>f', bytes.fromhex(digits))[0]:g}" if len(digits) > 1 else digits


def _fields(text: str) -> dict[str, str]:
    """The first text under each tag. These streams are not always well-formed XML."""
    found = re.findall(r"<(\w+)>([^<]*)</", text)
    return {tag: unescape(value) for tag, value in reversed(found)}
