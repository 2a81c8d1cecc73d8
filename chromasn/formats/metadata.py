"""What a file says about its injection, under the same keys whatever the format."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from chromasn.formats.numbers import to_number
from chromasn.formats.vendor_peaks import VendorPeak
from chromasn.trace import Trace

UNIT_GIVEN = "time_unit_given"  # the key by which a reader says that it used the user's unit
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
YEARS = range(1970, 2100)  # stamps outside these are placeholders or faults
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)")
_STAMP = re.compile(
    r"(?P<a>\d{1,4})[-/., ]+(?P<b>\d\d?|[a-z]{3})[-/., ]+(?P<c>\d{1,4})[.,t ]+"
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)? *(?P<half>[ap]m)? *"
    r"(?P<zone>[-+]\d\d:?\d\d|z)?"
)


def details(
    sample_name: str = "",
    injection_time: str = "",
    injection_volume: str = "",
    sample_amount: str = "",
    vendor_peaks: Iterable[VendorPeak] = (),
) -> dict[str, Any]:
    """A trace's metadata, without the keys that the file leaves empty."""
    found = {
        "sample_name": sample_name.strip(),
        "injection_time": iso_time(injection_time.strip()),
        "injection_volume": header_number(injection_volume),
        "sample_amount": header_number(sample_amount),
        "vendor_peaks": tuple(vendor_peaks),
    }
    return {name: value for name, value in found.items() if value}


def header_number(text: str) -> float | None:
    """A number in an instrument's header, where any mark is a decimal mark."""
    return to_number(text.strip(), "," if "," in text else ".")


def iso_time(stamp: str) -> str:
    """The stamp in ISO 8601 if it can mean only one moment; otherwise as it was written."""
    parts = _STAMP.fullmatch(
        _COMPACT.sub(r"\1-\2-\3 \4:\5:\6", " ".join(stamp.lower().split()), count=1)
    )
    if not parts or not (date := _date(parts["a"], parts["b"], parts["c"], "." in stamp[:3])):
        return stamp
    hour = int(parts["hour"])
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    clock = f"{hour:02}:{parts['minute']}:{parts['second'] or '00'}{(parts['zone'] or '').upper()}"
    try:
        return datetime.fromisoformat(f"{date}T{clock}").isoformat()
    except ValueError:
        return stamp


def _date(first: str, middle: str, last: str, dotted: bool) -> str | None:
    if middle in MONTHS:
        middle, dotted = str(MONTHS.index(middle) + 1), True
        last = {2: ("20" if last < "70" else "19") + last}.get(len(last) * (len(first) < 4), last)
    if not middle.isdigit():
        return None
    if len(first) == 4:
        year, month, day = int(first), int(middle), int(last)
    elif dotted or int(first) > 12 or int(first) == int(middle):
        day, month, year = int(first), int(middle), int(last)
    elif int(middle) > 12:
        month, day, year = int(first), int(middle), int(last)
    else:
        return None  # 01/02/2024 is January in one country and February in the next
    return f"{year}-{month:02}-{day:02}" if year in YEARS else None


def injected_at(trace: Trace) -> float | None:
    """The time of injection in seconds, for sorting, if the file records one."""
    try:
        return datetime.fromisoformat(trace.metadata.get("injection_time", "")).timestamp()
    except (ValueError, OSError, OverflowError):
        return None
