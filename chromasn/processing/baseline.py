"""One baseline for a whole trace, to draw or to subtract."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from chromasn.trace import Array, Trace

if TYPE_CHECKING:
    from chromasn.processing.result import Peak

BLOCKS = 100  # local means over the length of a trace


def whole_baseline(trace: Trace, peaks: Sequence[Peak]) -> Array:
    time, size = trace.time, trace.time.size
    baseline = np.full(size, np.nan)
    for peak in sorted(peaks, key=lambda peak: peak.end - peak.start):  # carriers cover riders
        part = slice(np.searchsorted(time, peak.start), np.searchsorted(time, peak.end, "right"))
        baseline[part] = peak.baseline_at(time[part])
    free = np.isnan(baseline)
    changes = np.flatnonzero(np.diff(free)) + 1
    edges = np.union1d(changes, np.arange(0, size, max(size // BLOCKS, 1)))
    counts = np.diff(edges, append=size)
    middles = (edges + counts // 2)[free[edges]]
    baseline[middles] = (np.add.reduceat(trace.signal, edges) / counts)[free[edges]]
    known = ~np.isnan(baseline)
    baseline = np.interp(time, time[known], baseline[known])
    baseline.flags.writeable = False
    return np.asarray(baseline)
