"""The trace's curvature at every scale, each scale half as fine as the last."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, helper

BLUR = 1.4142  # the curvature filter's Gaussian width, in points of its own scale
MARGIN = 4  # points at each end that the filter cannot reach
WHITE_GAIN = 0.387  # SD of the curvature of white noise of unit SD, at the scale's own spacing


@helper
def halve(level: Array, smooth: Array, curvature: Array, coarser: Array) -> None:
    """Fill in this level's downward `curvature`, and the `coarser` level, which may overlie it."""
    size = level.size
    for i in range(size - 4):
        outer, inner = level[i] + level[i + 4], level[i + 1] + level[i + 3]
        smooth[i + 2] = (outer + 4 * inner + 6 * level[i + 2]) * 0.0625
    for i in range(2):
        smooth[i], smooth[size - 1 - i] = level[i], level[size - 1 - i]
    for i in range(size - 2 * MARGIN):
        curvature[i + 4] = smooth[i + 4] - (smooth[i + 2] + smooth[i + 6]) * 0.5
    for i in range(MARGIN):
        curvature[i] = curvature[size - 1 - i] = 0.0
    for i in range(coarser.size):
        coarser[i] = smooth[2 * i]
