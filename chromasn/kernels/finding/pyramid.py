"""The trace's curvature at every scale, each scale half as fine as the last."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, helper
from chromasn.kernels.sums import unsigned

BLUR = 1.4142  # the curvature filter's Gaussian width, in points of its own scale
MARGIN = 4  # points at each end that the filter cannot reach
WHITE_GAIN = 0.387  # SD of the curvature of white noise of unit SD, at the scale's own spacing


@helper
def bend(level: Array, curvature: Array) -> None:
    """Downward curvature: a binomial mean of five points, less those two points to each side."""
    size = level.size
    for i in range(size - 2 * MARGIN):
        ends, far = level[i] + level[i + 8], level[i + 1] + level[i + 7]
        near = level[i + 3] + level[i + 5] - level[i + 2] - level[i + 6]
        curvature[i + 4] = (10 * level[i + 4] + 4 * (near - far) - ends) * 0.03125
    for i in range(MARGIN):
        curvature[i] = curvature[size - 1 - i] = 0.0


@helper
def halve(level: Array, coarser: Array) -> None:
    """That mean at every other point."""
    for i in range((level.size - 3) // 2):
        outer = level[unsigned(2 * i)] + level[unsigned(2 * i + 4)]
        inner = level[unsigned(2 * i + 1)] + level[unsigned(2 * i + 3)]
        coarser[i + 1] = (outer + 4 * inner + 6 * level[unsigned(2 * i + 2)]) * 0.0625
    coarser[0], coarser[coarser.size - 1] = level[0], level[2 * coarser.size - 2]
