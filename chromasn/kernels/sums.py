"""Running sums, which give the mean of any stretch of the signal in one step, and its noise."""

from __future__ import annotations

import math

import numpy as np

from chromasn.kernels.compiler import Array, Record, helper, kernel

TINY = 1e-300  # keeps a quotient finite
HALF_WIDTH = 2.3548  # of a Gaussian, in its standard deviations
GAUSSIAN_AREA = 2.5066  # over its height and standard deviation
WANDER = 1.3  # roughness beyond this is mostly slow wander, not more scatter from point to point
SMOOTHING = 0.25  # Gaussian widths; a mean over twice this lowers a top by 1 %
FINEST = 3.1  # points in the mean that the finest scale of noise stands for

unsigned = np.uintp  # an index that need not be checked for counting from the end, which is slow


@kernel
def accumulate(signal: Array, sums: Array) -> None:
    """Fill `sums`, which is one longer than the signal."""
    sums[0] = total = 0.0
    for four in range(signal.size // 4):  # in fours, as each total must wait for the last
        i = 4 * four
        one, two, three = signal[i], signal[i] + signal[i + 1], signal[i + 2]
        whole = two + (three + signal[i + 3])
        sums[i + 1], sums[i + 2], sums[i + 3] = total + one, total + two, total + (two + three)
        sums[i + 4] = total = total + whole
    for i in range(signal.size // 4 * 4, signal.size):
        sums[i + 1] = sums[i] + signal[i]


@helper
def outward(sums: Array, position: int, length: int, side: int) -> float:
    """The mean of `length` points from `position` on, to the right (1) or to the left (-1)."""
    first = position if side > 0 else position + 1 - length
    mean: float = (sums[first + length] - sums[first]) / length
    return mean


@helper
def around(sums: Array, position: int, half: int) -> float:
    """The mean of the points within `half` of `position`; fewer near the ends of the trace."""
    position = min(max(position, 0), sums.size - 2)
    half = min(half, position, sums.size - 2 - position)
    total: float = sums[unsigned(position + half + 1)] - sums[unsigned(position - half)]
    return total / (2 * half + 1)


@helper
def point_noise(noise: Array, length: float) -> float:
    """The SD of the white noise that would disturb a mean of `length` points as this trace does.

    `noise` holds that figure for each scale, and each scale is half as fine as the last.
    """
    scale, ratio = 0, length / FINEST
    while ratio >= 2 and scale < noise.size - 1:
        scale, ratio = scale + 1, ratio / 2
    lower: float = noise[scale]
    if ratio <= 1 or scale == noise.size - 1:
        return lower
    upper: float = noise[scale + 1]
    return lower + (upper - lower) * (ratio - 1)


@helper
def mean_noise(noise: Array, peak: Record, length: int) -> float:
    """The SD of a mean of `length` points near this peak."""
    roughness: float = peak.roughness
    return roughness * point_noise(noise, float(length)) / math.sqrt(length)


@helper
def level_noise(noise: Array, peak: Record, length: int, level: float) -> float:
    """The same at this height up the peak, where the variance of counts has grown in step."""
    grown = peak.top_noise**2 * min(max(level / peak.rise, 0.0), 1.0) / length
    return math.sqrt(mean_noise(noise, peak, length) ** 2 + grown)


@helper
def fast_noise(noise: Array, peak: Record, length: int) -> float:
    """And without the slow wander of a rough place."""
    return float(mean_noise(noise, peak, length) / max(peak.roughness / WANDER, 1.0))


@helper
def apex_point(peak: Record) -> int:
    return int(peak.apex + 0.5)


@helper
def smoothing(peak: Record) -> int:
    """The points on each side over which a level is averaged: too few to blur this peak."""
    return int(SMOOTHING * peak.sigma)
