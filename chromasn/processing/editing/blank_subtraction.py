"""Take a blank off a trace that may have another data rate and length."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.processing import flags
from chromasn.processing.result import Peak
from chromasn.trace import Trace

LAST_STRETCH = 0.05  # of the blank, whose trend is carried on beyond its end


def subtract(trace: Trace, blank: Trace) -> Trace:
    """The difference at the trace's own times, with a warning for any that the blank lacks."""
    first, last = _covered(blank)
    if first >= trace.time[-1] or last <= trace.time[0]:
        raise InputError(
            f"The blank runs from {blank.time[0]:g} to {blank.time[-1]:g} min, and the trace from "
            f"{trace.time[0]:g} to {trace.time[-1]:g} min",
            "Give a blank of the same run time, and check the time units of both",
            blank.metadata.get("file"),
        )
    # Beyond its ends the blank goes on in a straight line; a level one would leave a kink.
    count = max(int(LAST_STRETCH * blank.time.size), 2)
    background = np.interp(trace.time, blank.time, blank.signal)
    background += _slope(blank, slice(count)) * (trace.time - blank.time[0]).clip(max=0)
    background += _slope(blank, slice(-count, None)) * (trace.time - blank.time[-1]).clip(min=0)
    warnings = list(trace.warnings)
    if trace.time[0] < first or last < trace.time[-1]:
        warnings.append(
            f"The blank covers {blank.time[0]:.4g} to {blank.time[-1]:.4g} min. In the rest of the "
            "run, only its trend was subtracted."
        )
    signal = trace.signal - background
    return Trace(trace.time, signal, trace.unit, trace.channel, trace.metadata, tuple(warnings))


def flag_uncovered(peak: Peak, blank: Trace) -> Peak:
    first, last = _covered(blank)
    if first <= peak.start and peak.end <= last:
        return peak
    return replace(peak, flags=(*peak.flags, flags.BEYOND_BLANK))


def _covered(blank: Trace) -> tuple[float, float]:
    """To a step beyond each end: runs of one length seldom end on the same point."""
    time = blank.time
    return float(2 * time[0] - time[1]), float(2 * time[-1] - time[-2])


def _slope(blank: Trace, stretch: slice) -> float:
    time = blank.time[stretch] - blank.time[stretch].mean()
    return float(time @ blank.signal[stretch] / (time @ time))
