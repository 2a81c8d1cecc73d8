"""Peaks are measured from the top layer down: riders first, then whatever carried them."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Records, kernel
from chromasn.kernels.feet import mean_noise

NARROWER = 3.0
TAIL_DECADES = 7.5
REACH = 2.5  # Gaussian widths within which a narrow peak stands on a broad one


@kernel
def mark_carriers(peaks: Records) -> int:
    """Set `waits` on the peaks that have much narrower ones on them, and count them."""
    count = 0
    for i in range(peaks.size):
        peak = peaks[i]
        peak.waits = False
        for side in (-1, 1):
            k = i + side
            while 0 <= k < peaks.size and abs(peaks[k].apex - peak.apex) < REACH * peak.sigma:
                peak.waits |= NARROWER * peaks[k].sigma < peak.sigma
                k += side
        count += peak.waits
    return count


@kernel
def free_gaps(peaks: Records, noise: Array, start: float, step: float, end: float) -> Array:
    """The start and end times of the stretches that no peak reaches, in a trace with this grid."""
    gaps, count = np.empty((peaks.size + 1, 2)), 0
    position = start
    for peak in peaks:
        # A tall peak's limits cut off a tail that is nothing to its area, but is above the noise.
        above = 3.3 * peak.height / mean_noise(noise, peak, 1) if peak.height > 0 else 1.0
        margin = min(max(np.log(above) / TAIL_DECADES - 1, 0.0), 1.5)
        front = start + step * (peak.start - margin * (peak.apex - peak.start))
        rear = start + step * (peak.end + margin * (peak.end - peak.apex))
        while count > 0 and gaps[count - 1, 0] >= front:
            count -= 1
        if count > 0:
            gaps[count - 1, 1] = min(gaps[count - 1, 1], front)
        if front > position:
            gaps[count, 0], gaps[count, 1] = position, front
            count += 1
        position = max(position, rear)
    gaps[count, 0], gaps[count, 1] = position, end
    return gaps[: count + (position < end)]
