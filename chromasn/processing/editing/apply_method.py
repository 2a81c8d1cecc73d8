"""The order in which a method acts on the automatic peaks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chromasn.formats.channels import fitting
from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.records import PEAK
from chromasn.method.edits import is_between
from chromasn.method.settings import Integration, Method, NoiseRule
from chromasn.processing import flags
from chromasn.processing.area_percent import related
from chromasn.processing.automatic import integrate
from chromasn.processing.editing import manual_peaks
from chromasn.processing.editing.blank_subtraction import flag_uncovered, subtract
from chromasn.processing.editing.editable_peak import EditablePeak, editable_peaks, groups, in_order
from chromasn.processing.editing.negative_peaks import with_dips
from chromasn.processing.editing.noise_windows import noise_rule
from chromasn.processing.editing.peak_names import named
from chromasn.processing.editing.remeasure import Remeasurer
from chromasn.processing.editing.removed_peaks import not_removed, removed
from chromasn.processing.editing.timed_events import divide
from chromasn.processing.grid import prepare
from chromasn.processing.peak_figures import describe
from chromasn.processing.peak_free import PeakFree
from chromasn.processing.result import Peak, Result
from chromasn.trace import Trace

KNOTS = 129  # at most, to draw a peak's baseline or its fitted curve


def apply_method(trace: Trace, method: Method, blank: PeakFree | None) -> Result:
    """Process a trace as the method says. Noise comes from `blank` if there is one."""
    settings, method_here = method.integration, _for_trace(method, trace)
    background = blank.trace if blank and settings.subtract_blank else None
    trace = subtract(trace, background) if background else trace
    grid = prepare(trace.time, trace.signal)
    rows, noise = integrate(grid)
    run = Remeasurer(grid, noise, [*trace.warnings, *_misfits(settings, trace, blank)])
    negative = [event for event in method_here.events if event.type == "negative-peaks"]
    rows, dips = with_dips(run, rows, negative) if negative else (rows, [])
    current, baseline = _redraw(run, in_order([*editable_peaks(rows), *dips]), method_here)

    # Whatever was ever taken for a peak is no baseline, whether or not it is reported.
    every = np.concatenate([rows, _rows(current)], dtype=PEAK)
    peak_free = PeakFree.between(
        every[np.argsort(every["apex"], kind="stable")], trace, grid, noise
    )

    def rated(peaks: Sequence[EditablePeak], rule: NoiseRule) -> tuple[list[Peak], tuple[str, ...]]:
        steered = method if rule == method.noise else replace(method, noise=rule)
        found, remarks = _described(run, peaks, blank or peak_free, steered)
        return [flag_uncovered(p, background) for p in found] if background else found, remarks

    peaks, remarks = rated(current, rule := noise_rule(method_here))
    gone = removed(peaks, method_here)
    pairs = zip(current, peaks, strict=True)
    kept = [one for one, peak in pairs if _is_reported(peak, method_here) and peak not in gone]
    # Again, as resolution is from the peak before in the table.
    reported = rated(kept, rule)[0] if kept != current else peaks
    peaks = [replace(peak, area_percent=None) for peak in peaks] if kept != current else peaks
    sought = [one for one in method.analytes if _is_sought(one.channel, trace)]
    reported, missing = named(reported, sought, method_here.manual_peaks)
    for i, peak in enumerate(reported):
        if peak.name and (own := noise_rule(method_here, [peak.name])) != rule:
            again = rated(kept, own)[0][i]
            rivals = [flag for flag in peak.flags if flags.word(flag) == flags.RIVAL]
            reported[i] = replace(again, name=peak.name, flags=(*again.flags, *rivals))
    reported = related(reported, method)
    if baseline is not None:
        baseline = np.interp(trace.time, grid.time, baseline + grid.origin)
    warnings = (*run.warnings, *not_removed(peaks, method_here), *missing)
    reference = blank.trace if blank else None
    return Result(
        trace, tuple(reported), method, reference, warnings, peak_free, peaks, baseline, remarks
    )


def _for_trace(method: Method, trace: Trace) -> Method:
    """Without the edits that are meant for other files or channels."""
    file = str(trace.metadata.get("file", ""))
    return method.with_edits(edit for edit in method.edits if edit.applies_to(file, trace.channel))


def _is_sought(channel: str | None, trace: Trace) -> bool:
    """One trace does not tell its number in the file, so any may be meant by a number."""
    return (
        not channel or bool(fitting([trace], channel)) or (channel.isdigit() and len(channel) < 3)
    )


def _misfits(settings: Integration, trace: Trace, blank: PeakFree | None) -> list[str]:
    first, last, warnings = trace.time[0], trace.time[-1], []
    if settings.subtract_blank and blank is None:
        warnings.append("The method subtracts a blank, but none was given, so none was.")
    if not (is_between(last, settings.start, None) and is_between(first, None, settings.end)):
        warnings.append(f"The method's time range misses the run, {first:g} to {last:g} min.")
    return warnings


def _redraw(
    run: Remeasurer, current: list[EditablePeak], method: Method
) -> tuple[list[EditablePeak], Array | None]:
    """The peaks as the method draws them, and its baseline for the whole run if it names one."""
    settings, baseline = method.integration, None
    if settings.baseline != "auto":
        from chromasn.processing.editing.pybaselines_baseline import rebased

        current, baseline = rebased(run, current, settings)
    if method.events:
        current = divide(run, current, method.events)
    current = manual_peaks.redraw(run, current, method.manual_peaks, method.splits)
    if settings.fit == "emg":
        from chromasn.processing.editing.curve_fitting import fitted

        current = in_order(one for group in groups(current) for one in fitted(run, group))
    return current, baseline


def _rows(current: Sequence[EditablePeak]) -> Records:
    return np.concatenate([np.empty(0, PEAK), *(one.row for one in current)], dtype=PEAK)


def _described(
    run: Remeasurer, current: Sequence[EditablePeak], peak_free: PeakFree, method: Method
) -> tuple[list[Peak], tuple[str, ...]]:
    peaks, (upright, remarks) = [], describe(_rows(current), run.grid, peak_free, method)
    for one, peak in zip(current, upright, strict=True):
        if marks := (*[flags.NEGATIVE] * (one.sign < 0), *one.marks):
            low, high = sorted(one.sign * area for area in peak.area_range or ())
            peak = replace(
                peak,
                height=one.sign * peak.height,
                area=one.sign * peak.area,
                area_range=(low, high),
                flags=(*marks, *peak.flags),
                baseline=_knots(one.baseline + run.grid.origin),
                curve=() if one.curve is None else _knots(one.sign * one.curve),
            )
        peaks.append(peak)
    return peaks, remarks


def _knots(values: Array) -> tuple[float, ...]:
    places = np.linspace(0, values.size - 1, min(values.size, KNOTS))
    return tuple(np.interp(places, np.arange(values.size), values).tolist())


def _is_reported(peak: Peak, method: Method) -> bool:
    """A peak that has no S/N is kept: it has not been shown to fall short."""
    settings, time = method.integration, peak.retention_time
    if any(edit.start <= time <= edit.end for edit in method.manual_peaks):
        return True
    ratio, least_ratio = peak.signal_to_noise, settings.least_signal_to_noise
    return (
        is_between(time, settings.start, settings.end)
        and not any(event.type == "off" and event.covers(time) for event in method.events)
        and abs(peak.height) >= (settings.least_height or 0)
        and abs(peak.area) >= (settings.least_area or 0)
        and (ratio is None or least_ratio is None or ratio >= least_ratio)
    )
