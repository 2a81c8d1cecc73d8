"""Running sums, which give the mean of any stretch of the signal in one step."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, helper, kernel


@kernel
def running_sums(signal: Array) -> Array:
    sums, total = np.empty(signal.size + 1), 0.0
    sums[0] = 0.0
    for i in range(signal.size):
        total += signal[i]
        sums[i + 1] = total
    return sums


@helper
def outward(sums: Array, position: int, length: int, side: int) -> float:
    """The mean of `length` points from `position` on, to the right (1) or to the left (-1)."""
    first = position if side > 0 else position + 1 - length
    return float((sums[first + length] - sums[first]) / length)


@helper
def around(sums: Array, position: int, half: int) -> float:
    """The mean of the points within `half` of `position`; fewer near the ends of the trace."""
    position = min(max(position, 0), sums.size - 2)
    half = min(half, position, sums.size - 2 - position)
    return outward(sums, position - half, 2 * half + 1, 1)
