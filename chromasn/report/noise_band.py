"""The band that shows peak-to-peak noise on a chromatogram."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from chromasn.processing.result import Stretches
    from chromasn.trace import Array, Trace


class Band(NamedTuple):
    """One stretch of a noise window. Each array holds the values at its two ends."""

    time: Array
    low: Array
    high: Array


def noise_band(trace: Trace, window: Stretches) -> list[Band]:
    """Each stretch's least-squares line, moved out to the extreme residuals of the whole window."""
    lines, low, high = [], 0.0, 0.0
    slack = 1e-6 * (trace.time[1] - trace.time[0])  # rounding must not cost a stretch its end point
    for start, end in window:
        inside = slice(*np.searchsorted(trace.time, [start - slack, end + slack]))
        time, signal = trace.time[inside], trace.signal[inside]
        if time.size < 2:
            continue
        offset = time - time.mean()
        line = signal.mean() + offset * (offset @ signal) / (offset @ offset)
        low, high = min(low, (signal - line).min()), max(high, (signal - line).max())
        lines.append((time[[0, -1]], line[[0, -1]]))
    return [Band(time, line + low, line + high) for time, line in lines]
