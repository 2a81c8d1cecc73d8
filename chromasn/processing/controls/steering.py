"""The order in which a method acts on the automatic peaks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.records import PEAK
from chromasn.processing import flags
from chromasn.processing.automatic import integrate
from chromasn.processing.controls import manual
from chromasn.processing.controls.bench import Bench
from chromasn.processing.controls.blank import flag_uncovered, subtract
from chromasn.processing.controls.drafts import Draft, drafts_of, groups, in_order
from chromasn.processing.controls.events import divide
from chromasn.processing.controls.naming import named
from chromasn.processing.controls.negative import with_dips
from chromasn.processing.edits import Edit, is_between
from chromasn.processing.grid import prepare
from chromasn.processing.method import Integration, Method
from chromasn.processing.peaks import describe
from chromasn.processing.quiet import Quiet
from chromasn.processing.result import Peak, Result
from chromasn.trace import Trace

Kind = TypeVar("Kind", bound=Edit)

KNOTS = 129  # at most, to draw a peak's baseline or its fitted curve


def steer(trace: Trace, method: Method, blank: Quiet | None) -> Result:
    """Process a trace as the method says. Noise comes from `blank` if there is one."""
    settings, method_here = method.integration, _for_trace(method, trace)
    background = blank.trace if blank and settings.subtract_blank else None
    trace = subtract(trace, background) if background else trace
    grid = prepare(trace.time, trace.signal)
    rows, noise = integrate(grid)
    bench = Bench(grid, noise, [*trace.warnings, *_misfits(settings, trace, blank)])
    negative = [event for event in method_here.events if event.type == "negative-peaks"]
    rows, dips = with_dips(bench, rows, negative) if negative else (rows, [])
    drafts, baseline = _redraw(bench, in_order([*drafts_of(rows), *dips]), method_here)

    # Whatever was ever taken for a peak is no baseline, whether or not it is reported.
    every = np.concatenate([rows, _rows(drafts)], dtype=PEAK)
    quiet = Quiet.between(every[np.argsort(every["apex"], kind="stable")], trace, grid, noise)
    peaks = _described(bench, drafts, blank or quiet, method)
    kept = [d for d, peak in zip(drafts, peaks, strict=True) if _is_reported(peak, method_here)]
    # Again, as resolution is from the peak before in the table.
    reported = _described(bench, kept, blank or quiet, method) if kept != drafts else peaks
    reported = [flag_uncovered(peak, background) for peak in reported] if background else reported
    reported, missing = named(reported, method.analytes)
    if baseline is not None:
        baseline = np.interp(trace.time, grid.time, baseline + grid.origin)
    warnings = (*bench.warnings, *missing)
    reference = blank.trace if blank else None
    return Result(trace, tuple(reported), method, reference, warnings, quiet, peaks, baseline)


def _for_trace(method: Method, trace: Trace) -> Method:
    """Without the edits that are meant for other files or channels."""
    file = str(trace.metadata.get("file", ""))
    if not any(edit.file or edit.channel for edit in method.edits):
        return method

    def here(edits: Sequence[Kind]) -> tuple[Kind, ...]:
        return tuple(edit for edit in edits if edit.applies_to(file, trace.channel))

    events, peaks, splits = here(method.events), here(method.manual_peaks), here(method.splits)
    return replace(method, events=events, manual_peaks=peaks, splits=splits)


def _misfits(settings: Integration, trace: Trace, blank: Quiet | None) -> list[str]:
    first, last, warnings = trace.time[0], trace.time[-1], []
    if settings.subtract_blank and blank is None:
        warnings.append("The method subtracts a blank, but none was given, so none was.")
    if not (is_between(last, settings.start, None) and is_between(first, None, settings.end)):
        warnings.append(f"The method's time range misses the run, {first:g} to {last:g} min.")
    return warnings


def _redraw(bench: Bench, drafts: list[Draft], method: Method) -> tuple[list[Draft], Array | None]:
    """The peaks as the method draws them, and its baseline for the whole run if it names one."""
    settings, baseline = method.integration, None
    if settings.baseline != "auto":
        from chromasn.processing.controls.rebasing import rebased

        drafts, baseline = rebased(bench, drafts, settings)
    if method.events:
        drafts = divide(bench, drafts, method.events)
    for edit in method.manual_peaks:
        drafts = manual.draw(bench, drafts, edit)
    drafts = manual.split(bench, drafts, method.splits)
    if settings.fit == "emg":
        from chromasn.processing.controls.fitting import fitted

        drafts = in_order(draft for group in groups(drafts) for draft in fitted(bench, group))
    return drafts, baseline


def _rows(drafts: Sequence[Draft]) -> Records:
    return np.concatenate([np.empty(0, PEAK), *(draft.row for draft in drafts)], dtype=PEAK)


def _described(bench: Bench, drafts: Sequence[Draft], quiet: Quiet, method: Method) -> list[Peak]:
    peaks = []
    for draft, peak in zip(drafts, describe(_rows(drafts), bench.grid, quiet, method), strict=True):
        if marks := (*[flags.NEGATIVE] * (draft.sign < 0), *draft.marks):
            peak = replace(
                peak,
                height=draft.sign * peak.height,
                area=draft.sign * peak.area,
                flags=(*marks, *peak.flags),
                baseline=_knots(draft.baseline + bench.grid.origin),
                curve=() if draft.curve is None else _knots(draft.sign * draft.curve),
            )
        peaks.append(peak)
    return peaks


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
