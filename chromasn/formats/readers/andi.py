"""AIA/ANDI netCDF (ASTM E1947), and the total ion current of ANDI-MS (ASTM E2077)."""

from __future__ import annotations

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.containers.netcdf import CLASSIC, HDF5, Dataset, as_text, read_netcdf
from chromasn.formats.metadata import UNIT_GIVEN, details
from chromasn.formats.repair import make_trace
from chromasn.formats.source import Source
from chromasn.formats.truncation import check_count
from chromasn.formats.units import PER_MINUTE, axis_unit
from chromasn.formats.vendor_peaks import VendorPeak, in_trace_units
from chromasn.trace import Array, Trace

AREA_UNIT = "detector_unit * s"  # chromasn states it; vendors leave theirs to be found
ASSUMED = "The file states no time unit: seconds were assumed, as is usual in ANDI."
AS_RECORDED = "injection_time_as_recorded"  # chromasn's, where the standard's stamp cannot say it
NO_TIME = "19000101000000+0000"  # the stamp of a run whose time is not known
FILL = 9e36  # netCDF fills what was never written with 9.97e36
NOT_RECORDED = -9999  # in ANDI-MS
_PEAK_VARIABLES = tuple(
    f"peak_{name}" for name in ("retention_time", "start_time", "end_time", "height", "area")
)
_VARIABLES = {
    *("ordinate_values", "raw_data_retention", "actual_sampling_interval", "actual_delay_time"),
    *("total_intensity", "scan_acquisition_time", "peak_name", *_PEAK_VARIABLES),
}


def recognises(source: Source) -> bool:
    return source.data.startswith((*CLASSIC, HDF5))


def read(source: Source) -> list[Trace]:
    file, encoding = read_netcdf(source.data, _VARIABLES), source.encoding

    def text(*names: str) -> str:
        for name in names:
            if name in file.attributes and (found := as_text(file.attributes[name], encoding)):
                return found
        return ""

    is_ms = "ordinate_values" not in file.variables
    signal = _total_ion_current(file, source) if is_ms else _values(file, "ordinate_values")
    if not signal.size:
        raise InputError(
            "This netCDF file holds no chromatogram: no ordinate_values and no total_intensity",
            "Export the run as AIA/ANDI with its raw data, not the results alone",
        )
    time = _times(file, "scan_acquisition_time" if is_ms else "raw_data_retention", signal.size)
    stated = axis_unit(text("retention_unit", "retention_units", "scan_acquisition_time:units"))
    time_unit = stated or source.time_unit or "s"
    assumed = not (stated or source.time_unit or is_ms)
    per_minute = PER_MINUTE.get(time_unit, 1.0)
    ours = text("peak_area:units") == AREA_UNIT
    peaks = _peaks(file, per_minute, time[[0, -1]] / per_minute, source.encoding, ours)
    if peaks and not ours:
        peaks = in_trace_units(peaks, time / per_minute, signal)
    stamp = text(AS_RECORDED, "injection_date_time_stamp", "experiment_date_time_stamp")
    metadata = details(
        text("sample_name", "sample_id", "experiment_title" * is_ms),
        stamp.removeprefix(NO_TIME),
        text("sample_injection_volume"),
        text("sample_amount"),
        peaks,
    )
    if source.time_unit and not stated:
        metadata[UNIT_GIVEN] = source.time_unit
    unit = text("detector_unit", "detector_units", "total_intensity:units")
    channel = "TIC" if is_ms else text("detector_name")
    return [make_trace(time, signal, time_unit, unit, channel, metadata, [ASSUMED] * assumed)]


def _total_ion_current(file: Dataset, source: Source) -> Array:
    """The stored totals; where there are none, the sum of each scan."""
    totals = _values(file, "total_intensity")
    totals[totals == NOT_RECORDED] = np.nan
    if totals.any() and np.isfinite(totals).all():
        return totals
    scans = read_netcdf(source.data, ("intensity_values", "scan_index", "point_count"))
    values, starts = _values(scans, "intensity_values"), _values(scans, "scan_index")
    counts = _values(scans, "point_count")
    if not (values.size and starts.size == counts.size and totals.size in (0, starts.size)):
        return totals
    values[~np.isfinite(values) | (values == NOT_RECORDED)] = 0
    inside = (starts >= 0) & (counts >= 0) & (starts + counts <= values.size)
    ends = np.where(inside, [starts, starts + counts], 0).astype(np.intp)
    running = np.concatenate([[0], values.cumsum()])
    sums = np.where(inside | (counts == 0), running[ends[1]] - running[ends[0]], np.nan)
    return np.where(totals > 0, totals, sums) if totals.size else sums


def _values(file: Dataset, name: str) -> Array:
    """A variable as one column, with NaN for what was never written; empty if it is absent."""
    stored = file.variables.get(name)
    if stored is None or stored.dtype.kind not in "fiu":
        return np.empty(0)
    if stored.ndim > 1 and sum(length > 1 for length in stored.shape) > 1:
        raise InputError(f"{name} has shape {stored.shape}", "Export one channel to a file")
    values = stored.astype(np.float64).ravel()
    if values.size and not -FILL < values.min() <= values.max() < FILL:
        values[~(np.abs(values) < FILL)] = np.nan
    if stored.dtype.kind == "i" and stored.dtype.itemsize >= 4:
        values[values == np.iinfo(stored.dtype).min + 1] = np.nan
    if isinstance(fill := file.attributes.get(f"{name}:_FillValue"), np.ndarray | np.number):
        values[np.isin(values, fill)] = np.nan
    for attribute, apply in (("scale_factor", np.multiply), ("add_offset", np.add)):
        number = file.attributes.get(f"{name}:{attribute}")
        if isinstance(number, np.ndarray | np.number) and number.size == 1 and number:
            apply(values, number, out=values)
    return values


def _times(file: Dataset, name: str, count: int) -> Array:
    """The stored times, or else the interval's. The run length and the flags are often wrong."""
    stored = _values(file, name)
    if stored.size and (np.diff(stored) > 0).any():
        check_count(min(stored.size, count), max(stored.size, count))
        return stored
    interval, delay = (_values(file, f"actual_{n}") for n in ("sampling_interval", "delay_time"))
    if not interval.size or not interval[0] > 0:
        raise InputError(
            "The file has neither a sampling interval nor the time of each point",
            "Export it again, or export the run as text",
        )
    start = delay[0] if delay.size and np.isfinite(delay[0]) else 0.0
    time = np.arange(count, dtype=np.float64)
    time *= interval[0]
    time += start
    return time


def _peaks(
    file: Dataset, per_minute: float, time: Array, encoding: str | None, ours: bool
) -> list[VendorPeak]:
    if _PEAK_VARIABLES[0] not in file.variables:
        return []
    columns = [_values(file, name).tolist() for name in _PEAK_VARIABLES]
    names = file.variables.get("peak_name", np.empty(0))
    first, last = float(time[0]), float(time[-1])
    peaks = []
    for row in range(len(columns[0])):
        # Vendors write 0, -1 or a fill value for a figure that they do not have.
        apex, start, end, height, area = (
            column[row] if row < len(column) and (ours or column[row] > 0) else 0.0
            for column in columns
        )
        apex, start, end = apex / per_minute, start / per_minute, end / per_minute
        if not (apex and first <= apex <= last):  # such as the sum of a group
            continue
        since, until = (start, end) if start <= apex <= end <= last + 1 else (None, None)
        named = names.ndim == 2 and row < len(names) and names.dtype.kind == "S"
        name = as_text(names[row].tobytes(), encoding) if named else ""
        peaks.append(VendorPeak(apex, since, until, height or None, area or None, name or None))
    return peaks
