"""The signal above a peak's baseline, and its area."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.records import KNOTS
from chromasn.kernels.sums import around


@helper
def baseline_at(peak: Record, position: float) -> float:
    knot = (position - peak.start) * ((KNOTS - 1) / max(peak.end - peak.start, 1))
    left = min(max(int(knot), 0), KNOTS - 2)
    levels = peak.baseline
    return float(levels[left] + (levels[left + 1] - levels[left]) * (knot - left))


@helper
def net_signal(sums: Array, peak: Record, position: int, half: int) -> float:
    """The mean signal around a position, above the peak's baseline."""
    return around(sums, position, half) - baseline_at(peak, float(position))


@helper
def area_between(sums: Array, peak: Record, first: int, last: int) -> float:
    """By the trapezoid rule, in signal × points."""
    step = (last - first) / (KNOTS - 1)
    under = (baseline_at(peak, float(first)) + baseline_at(peak, float(last))) / 2
    for knot in range(1, KNOTS - 1):
        under += baseline_at(peak, first + knot * step)
    return float((sums[last + 1] + sums[last] - sums[first + 1] - sums[first]) / 2 - step * under)


@helper
def whole_sd(peak: Record) -> float:
    """Of a measured peak's area: from the baseline's noise, and from what has grown on the peak."""
    return math.sqrt(peak.area_sd**2 + peak.top_noise**2 * abs(peak.area) / peak.rise)
