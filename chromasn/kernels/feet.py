"""Where a peak meets the baseline."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.pyramid import point_noise
from chromasn.kernels.sums import around, outward

FLAT, NOT_FLAT, STEP = 0, 1, 2
STRAIGHT = 5e-4  # a bend below this share of the height is no longer the peak's
BACKGROUND = 4e-3  # and below this share, a bend that grows outward is the baseline's own
LEAST_DROP = 0.4  # share of its rise that a peak must fall again; a step does not
LONGEST_SLOPE = 100  # Gaussian widths over which a straight side may come down
LOWEST, HIGHEST = 0.003, 0.15  # shares of the height from which a tail is extrapolated
TAIL = 1.9


@helper
def mean_noise(noise: Array, peak: Record, length: int) -> float:
    """The SD of a mean of `length` points near this peak."""
    return float(peak.roughness * point_noise(noise, length) / np.sqrt(length))


@helper
def find_foot(sums: Array, noise: Array, peak: Record, side: int, bound: int) -> tuple[int, int]:
    """Walk down one side until the signal stops bending. Gives the place and how the walk ended."""
    apex = int(peak.apex + 0.5)
    top = around(sums, apex, int(peak.sigma / 3))
    distance, least, foot = int(2.2 * peak.sigma) + 1, np.inf, bound
    while True:
        wanted = int(0.5 * peak.sigma + 0.2 * distance) + 1
        position = apex + side * distance
        length = min(wanted, (side * (bound - position) + 1) // 3)
        if 2 * length < wanted:
            return bound, NOT_FLAT
        near = outward(sums, position, length, side)
        middle = outward(sums, position + side * length, length, side)
        far = outward(sums, position + 2 * side * length, length, side)
        scatter = mean_noise(noise, peak, length)
        bend = (near - 2 * middle + far - 3.5 * scatter) * (wanted / length) ** 2
        descent = (near - far) / (2 * length)
        drop = top - middle - descent * (distance + 1.5 * length)
        if drop + 2 * scatter * distance / length < LEAST_DROP * peak.rise:
            slow = descent * peak.sigma * LONGEST_SLOPE < peak.rise
            if bend < STRAIGHT * peak.rise and (slow or distance > LONGEST_SLOPE * peak.sigma):
                return position, STEP
        elif bend < STRAIGHT * peak.rise:
            return position, FLAT
        elif bend < least:
            least, foot = bend, position
        elif least < BACKGROUND * peak.rise and bend > 1.3 * least:
            return foot, FLAT
        distance += max(length // 2, 1)


@helper
def follow_tail(
    sums: Array, noise: Array, peak: Record, side: int, bound: int, level: float, slope: float
) -> int:
    """Where a tail is spent, judged from how it decays before the noise hides it.

    The baseline is taken as the line that has this `level` at the apex and this `slope`.
    """
    apex, half = int(peak.apex + 0.5), int(0.45 * peak.sigma)
    height = around(sums, apex, half) - level
    if height <= 0:
        return apex + side * min(int(3 * peak.sigma) + 1, side * (bound - apex))
    low = min(max(3 * mean_noise(noise, peak, 2 * half + 1), LOWEST * height), HIGHEST * height)
    stride, room = max(half // 2, 1), side * (bound - apex)
    upper, lower, last = 0.0, float(room), height
    for distance in range(stride, room + 1, stride):
        net = around(sums, apex + side * distance, half) - level - slope * side * distance
        if net < 3.3 * low <= last and upper == 0:
            upper = distance - stride * (3.3 * low - net) / (last - net)
        if net < low:
            lower = distance - stride * (low - net) / (last - net)
            break
        last = net
    reach = max(lower + TAIL * (lower - upper), 2.6 * peak.sigma) if upper else lower
    return apex + side * min(int(reach) + 1, room)
