"""A result upside down, so that whatever measures peaks can measure its dips."""

from __future__ import annotations

from dataclasses import replace

from chromasn.processing.result import Peak, Result
from chromasn.trace import Trace


def mirrored(result: Result) -> Result:
    was = result.trace
    trace = Trace(was.time, -was.signal, was.unit, was.channel, was.metadata, was.warnings)
    return replace(
        result,
        trace=trace,
        peaks=tuple(map(mirrored_peak, result.peaks)),
        _peak_free=replace(result._peak_free, trace=trace),
        _found=tuple(map(mirrored_peak, result._found)),
        _drawn=None if result._drawn is None else -result._drawn,
    )


def mirrored_peak(peak: Peak) -> Peak:
    return replace(
        peak,
        height=-peak.height,
        area=-peak.area,
        area_range=peak.area_range and (-peak.area_range[1], -peak.area_range[0]),
        baseline=tuple(-level for level in peak.baseline),
        curve=tuple(-level for level in peak.curve),
    )
