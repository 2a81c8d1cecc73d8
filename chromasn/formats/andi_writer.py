"""A trace, and its peaks, as an AIA/ANDI file."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Protocol

import numpy as np

from chromasn.errors import InputError, OutputWarning
from chromasn.formats.metadata import iso_time
from chromasn.formats.readers.andi import AREA_UNIT, AS_RECORDED, FILL, NO_TIME
from chromasn.formats.vendor_peaks import Located
from chromasn.trace import Array, Trace

ROUNDING = 0.1  # of an interval. Times this near an even grid were rounded from it
ON_GRID = 1e-3  # and times this near need not be listed
VISIBLE = 0.05  # of the usual step between points. Less rounding adds under 1 % to the noise
AS_CSV = "Convert it to .csv, which keeps every digit"
ZONE_NAME = re.compile(r" +(?![AP]M$)[A-Z]{2,5}$")
NAME_BYTES = 32  # the standard's length of a peak's name


class Integrated(Located, Protocol):
    @property
    def height(self) -> float: ...
    @property
    def area(self) -> float: ...
    @property
    def name(self) -> str | None: ...


def andi_bytes(
    trace: Trace, peaks: Sequence[Integrated] = (), baseline: Array | None = None
) -> bytes:
    """Classic netCDF, with times in seconds and areas in signal × seconds.

    Numbers are in single precision, as other programs take no other.
    """
    from scipy.io import netcdf_file

    x_unit = trace.metadata.get("x_unit")
    per_minute = 1 if x_unit else 60
    buffer = io.BytesIO()
    with netcdf_file(buffer, "w") as file:
        for name, text in _attributes(trace, bool(peaks), x_unit or "seconds").items():
            setattr(file, name, text.encode(errors="replace"))
        _add_trace(file, trace.time * per_minute, trace.signal)
        if peaks:
            _add_peaks(file, trace, peaks, baseline, per_minute)
        file.flush()
        return buffer.getvalue()


def _attributes(trace: Trace, has_peaks: bool, retention_unit: str) -> dict[str, str]:
    known = {name: str(value) for name, value in trace.metadata.items() if name != "vendor_peaks"}
    attributes = {
        "dataset_completeness": "C1+C2" if has_peaks else "C1",
        "aia_template_revision": "1.0",
        "netcdf_revision": "2.3",
        "languages": "English",
        "dataset_origin": "chromasn",
        **_stamps(known.get("injection_time", "")),
        "sample_name": known.get("sample_name", ""),
        "sample_injection_volume": known.get("injection_volume", ""),
        "sample_amount": known.get("sample_amount", ""),
        "detector_name": trace.channel,
        "detector_unit": trace.unit,
        "retention_unit": retention_unit,
    }
    return {name: text for name, text in attributes.items() if text}


def _stamps(recorded: str) -> dict[str, str]:
    """Other programs need a time and a zone, known or not. What was known is kept beside them."""
    try:
        moment = datetime.fromisoformat(iso_time(ZONE_NAME.sub("", recorded)))
    except ValueError:
        return {"injection_date_time_stamp": NO_TIME, AS_RECORDED: recorded}
    zone = moment.strftime("%z")[:5]
    return {
        "injection_date_time_stamp": f"{moment.year:04}{moment:%m%d%H%M%S}{zone or '+0000'}",
        AS_RECORDED: "" if zone else recorded,
    }


def _add_trace(file: Any, time: Array, signal: Array) -> None:
    interval = (time[-1] - time[0]) / (time.size - 1)
    off_grid = np.abs(time - time[0] - interval * np.arange(time.size)).max() / interval
    file.createDimension("point_number", time.size)
    ordinate = _add(file, "ordinate_values", signal, "point_number")
    ordinate.uniform_sampling_flag = "Y" if off_grid < ROUNDING else "N"
    _check_rounding(signal)
    if off_grid > ON_GRID:
        if not np.diff(time.astype(np.float32)).all():
            raise InputError("The times lie too close together for ANDI's seven digits", AS_CSV)
        _add(file, "raw_data_retention", time, "point_number")
    _add(file, "actual_sampling_interval", interval)
    _add(file, "actual_delay_time", time[0])
    _add(file, "actual_run_time_length", time[-1] - time[0])
    _add(file, "detector_minimum_value", signal.min())
    _add(file, "detector_maximum_value", signal.max())


def _check_rounding(signal: Array) -> None:
    steps, lost = np.abs(np.diff(signal)), np.abs(signal.astype(np.float32) - signal)
    if lost.any() and steps.any() and np.median(lost) > VISIBLE * np.median(steps[steps > 0]):
        cause = "ANDI keeps seven digits, too few for this signal: its noise and S/N will change"
        warnings.warn(f"{cause}. {AS_CSV}.", OutputWarning, stacklevel=1)


def _add_peaks(
    file: Any, trace: Trace, peaks: Sequence[Integrated], baseline: Array | None, per_minute: int
) -> None:
    apex, start, end, height, area = np.array(
        [(peak.retention_time, peak.start, peak.end, peak.height, peak.area) for peak in peaks]
    ).T
    columns = {
        "peak_retention_time": apex * per_minute,
        "peak_start_time": start * per_minute,
        "peak_end_time": end * per_minute,
        "peak_height": height,
        "peak_area": area,
    }
    if baseline is not None:
        for side, times in (("start", start), ("stop", end)):
            columns[f"baseline_{side}_time"] = times * per_minute
            columns[f"baseline_{side}_value"] = np.interp(times, trace.time, baseline)
    file.createDimension("peak_number", len(peaks))
    for name, values in columns.items():
        _add(file, name, values, "peak_number")
    file.variables["peak_area"].units = AREA_UNIT.encode()
    names = [(peak.name or "").encode(errors="replace") for peak in peaks]
    width = max(NAME_BYTES, *(len(name) + 1 for name in names))
    file.createDimension(f"_{width}_byte_string", width)
    variable = file.createVariable("peak_name", "c", ("peak_number", f"_{width}_byte_string"))
    variable[:] = np.array(names, f"S{width}").view("S1").reshape(-1, width)


def _add(file: Any, name: str, values: Any, *dimensions: str) -> Any:
    if np.any(np.abs(values) >= FILL):
        raise InputError("The trace has numbers too large for ANDI", AS_CSV)
    variable = file.createVariable(name, "f", dimensions)
    variable[...] = values
    return variable
