"""The stretches of a trace that no peak reaches."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Records, kernel
from chromasn.kernels.records import STEP
from chromasn.kernels.sums import mean_noise

# The natural logarithm of the fall from a peak's top to its limits, less a little.
FALL = 7.5
ABOVE_NOISE = 3.3  # a tail is lost in the noise when it is this many times below its SD
LONGEST = 1.5  # times its reach that is added for a tail, at most
MARGIN = 0.15  # share of its reach beyond which any peak is well below the noise


@kernel
def free_gaps(
    peaks: Records, noise: Array, zero: float, step: float, start: float, end: float, gaps: Array
) -> int:
    """Fill in the first and last time of each stretch from `start` to `end`, and count them."""
    count, position = 0, start
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.dropped:
            continue
        # A tall peak's limits cut off a tail that is nothing to its area, but is above the noise.
        above = ABOVE_NOISE * peak.height / mean_noise(noise, peak, 1) if peak.height > 0 else 1.0
        margin = min(max(math.log(above) / FALL - 1, 0.0), LONGEST) + MARGIN
        margin *= not peak.bits & STEP
        front = min(zero + step * (peak.start - margin * (peak.apex - peak.start)), end)
        rear = zero + step * (peak.end + margin * (peak.end - peak.apex))
        while count > 0 and gaps[count - 1, 0] >= front:
            count -= 1
        if count > 0:
            gaps[count - 1, 1] = min(gaps[count - 1, 1], front)
        if front > position:
            gaps[count, 0], gaps[count, 1] = position, front
            count += 1
        position = max(position, rear)
    gaps[count, 0], gaps[count, 1] = position, end
    return count + (position < end)
