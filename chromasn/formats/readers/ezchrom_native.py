"""EZChrom Elite and OpenLab EZChrom .dat."""

from __future__ import annotations

import re
import struct
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.containers.ole import Streams, has_entry
from chromasn.formats.containers.stored_text import stored_text
from chromasn.formats.metadata import details
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.text.column_titles import Heading
from chromasn.trace import Trace

VALUES_AT = 20
WIDE = b"\xff\xfe\xff"  # before the length of a text in UTF-16
_STREAM = re.compile(r"Detector Data/Detector (\d{1,9}) Trace")


def recognises(source: Source) -> bool:
    return has_entry(source.data, "Detector Trace Handler", "Chrom Header")


def read(source: Source) -> list[Trace]:
    traces = []
    with damaged("EZChrom file"):
        file = Streams(source.data)
        handler = file.read("Detector Trace Handler")
        metadata = _sample(file.read("Chrom Header"), source.encoding)
        streams = {found[1]: found[0] for found in map(_STREAM.fullmatch, file.paths) if found}
        for number in sorted(streams, key=int):
            stream = file.read(streams[number])
            (count,) = struct.unpack_from("<I", stream, 4)
            within(count, MOST_POINTS, "points")
            values = np.frombuffer(stream, "<i4", count, VALUES_AT)
            if not count:
                continue
            name, step, unit, multiplier = _channel(handler, number, source.encoding)
            if not Heading(name, unit).is_log:
                time, signal = np.arange(count) * step, values * multiplier
                traces.append(make_trace(time, signal, "s", unit, name, metadata))
    return traces


def _channel(handler: bytes, number: str, encoding: str | None) -> tuple[str, float, str, float]:
    """The name, seconds a point, unit and multiplier, which follow the channel's number."""
    size = bytes([len(number)])
    written = size + number.encode(), WIDE + size + number.encode("utf-16-le")
    for found in re.finditer(b"\0(?:%b|%b).\0\0\0" % tuple(map(re.escape, written)), handler):
        with suppress(IndexError, struct.error):
            name, at = _text(handler, found.end(), encoding)
            unit, after = _text(handler, at + 4, encoding)
            step, multiplier = _single(handler, at), _single(handler, after)
            if 1e-4 <= step <= 1e3 and 1e-20 < abs(multiplier) < 1e20:  # else a chance likeness
                return name, step, unit, multiplier
    raise InputError(
        "This EZChrom file describes its channels in a way that chromasn does not read",
        "Export the chromatogram as ASCII (.asc) or as AIA/ANDI (.cdf)",
    )


def _sample(header: bytes, encoding: str | None) -> dict[str, Any]:
    """Days since 1899, the method's path, then the sample's name."""
    with suppress(IndexError, ValueError, OverflowError, struct.error):
        (days,) = struct.unpack_from("<d", header, 8)
        moment = datetime(1899, 12, 30) + timedelta(seconds=round(days * 86400))
        name, _ = _text(header, _text(header, 16, encoding)[1], encoding)
        return details(name, moment.isoformat() if days else "")
    return {}


def _text(data: bytes, at: int, encoding: str | None) -> tuple[str, int]:
    """A text after its length, and where it ends."""
    wide = data.startswith(WIDE, at)
    at += len(WIDE) * wide
    end = at + 1 + data[at] * (1 + wide)
    raw = data[at + 1 : end]
    return raw.decode("utf-16-le", "replace") if wide else stored_text(raw, encoding), end


def _single(data: bytes, at: int) -> float:
    """A 4-byte float as the decimal that it stands for: 0.1, not 0.10000000149."""
    return float(str(np.float32(struct.unpack_from("<f", data, at)[0])))
