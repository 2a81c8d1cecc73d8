"""The trace's curvature and its noise at every scale, each scale half as fine as the last."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Records, helper
from chromasn.kernels.ranks import quantile

BLUR = 1.4142  # the curvature filter's Gaussian width, in points of its own scale
MARGIN = 4  # points at each end that the filter cannot reach
WHITE_GAIN = 0.387  # SD of the curvature of white noise of unit SD, at the scale's own spacing
MASKED = -1.0
NEARBY = 6  # blocks on each side that judge the local noise


@helper
def halve(level: Array) -> tuple[Array, Array]:
    """The downward curvature of this level, and the next level."""
    size = level.size
    smooth, curvature, coarser = np.empty(size), np.empty(size), np.empty((size + 1) // 2)
    for i in range(size - 4):
        outer, inner = level[i] + level[i + 4], level[i + 1] + level[i + 3]
        smooth[i + 2] = (outer + 4 * inner + 6 * level[i + 2]) * 0.0625
    for i in range(2):
        smooth[i], smooth[-1 - i] = level[i], level[-1 - i]
    for i in range(size - 2 * MARGIN):
        curvature[i + 4] = smooth[i + 4] - (smooth[i + 2] + smooth[i + 6]) * 0.5
    for i in range(MARGIN):
        curvature[i] = curvature[-1 - i] = 0.0
    for i in range(coarser.size):
        coarser[i] = smooth[2 * i]
    return curvature, coarser


@helper
def block_size(size: int) -> int:
    return min(max(size // 96, 3), 32)


@helper
def block_scatter(curvature: Array, peaks: Records, spacing: int) -> Array:
    """The curvature's SD in short blocks; MASKED in those that a known peak reaches."""
    length = block_size(curvature.size)
    scatter = np.empty((curvature.size - 2 * MARGIN) // length)
    for block in range(scatter.size):
        part = curvature[MARGIN + block * length : MARGIN + (block + 1) * length]
        total = 0.0
        for i in range(length):
            total += part[i] * part[i]
        scatter[block] = np.sqrt(total / (length - 1.0))  # so that the median is unbiased
    for peak in peaks:
        reach = (3 + 0.15 * np.log(peak.score)) * np.hypot(peak.sigma / spacing, BLUR)
        centre = peak.apex / spacing - MARGIN
        first, last = int((centre - reach) / length), int((centre + reach) / length)
        for block in range(max(first, 0), min(last + 1, scatter.size)):
            scatter[block] = MASKED
    return scatter


@helper
def free_scatter(scatter: Array, first: int, last: int) -> tuple[float, int]:
    """The median of the blocks in a range that no peak reaches, and their number."""
    free, count = np.empty(last - first), 0
    for block in range(max(first, 0), min(last, scatter.size)):
        free[count] = scatter[block]
        count += scatter[block] != MASKED
    return (quantile(free, count, 0.5) if count else 0.0), count


@helper
def point_noise(noise: Array, length: float) -> float:
    """The SD of the white noise that would disturb a mean of `length` points as this trace does.

    `noise` holds that figure for each scale of the pyramid.
    """
    scale = min(max(np.log2(length / (2.2 * BLUR)), 0.0), noise.size - 1.0)
    lower = int(scale)
    upper = min(lower + 1, noise.size - 1)
    return float(noise[lower] + (noise[upper] - noise[lower]) * (scale - lower))
