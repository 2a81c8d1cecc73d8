"""Set each peak's limits, and sort out which peaks are fused and which ride on others."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.integrating.borders import meet
from chromasn.kernels.integrating.feet import OPEN, find_foot, toe
from chromasn.kernels.integrating.landing import come_down, is_cut_off
from chromasn.kernels.integrating.neighbour_widths import steady_limits
from chromasn.kernels.integrating.tails import extend
from chromasn.kernels.records import CUT_OFF
from chromasn.kernels.sums import SMOOTHING


@helper
def group_end(peaks: Records, first: int) -> int:
    """One past the last peak that is fused with `first`."""
    while peaks[first].fused:
        first += 1
    return first + 1


@kernel
def set_limits(sums: Array, noise: Array, peaks: Records, may_skim: bool) -> None:
    """Limits, and who is fused or skimmed, for peaks of which none lies within another."""
    count, edge = peaks.size, sums.size - 2
    for i in range(count):
        peak = peaks[i]
        before = max(toe(peaks[i - 1], peak, noise, 1), 0) if i else 0
        after = min(toe(peaks[i + 1], peak, noise, -1), edge) if i + 1 < count else edge
        peak.start, peak.front_foot = find_foot(sums, noise, peak, -1, before)
        peak.end, peak.rear_foot = find_foot(sums, noise, peak, 1, after)
        peak.fused = peak.awaits_riders = peak.skimmed = peak.is_tangent = False
        peak.bits, peak.parents, peak.less, peak.more = 0, 0, 0.0, 0.0
        if i == 0 and peak.front_foot == OPEN and is_cut_off(sums, noise, peak, -1):
            peak.bits = CUT_OFF
        if i + 1 == count and peak.rear_foot == OPEN and is_cut_off(sums, noise, peak, 1):
            peak.bits = CUT_OFF
    for i in range(1, count):
        meet(sums, noise, peaks[i - 1], peaks[i], may_skim)
    first = 0
    while first < count:
        last = group_end(peaks, first)
        before = _earliest(peaks[first - 1], peaks[first]) if first else 0
        after = _latest(peaks[last - 1], peaks[last]) if last < count else edge
        front, rear = peaks[first], peaks[last - 1]
        extend(sums, noise, front, rear, before, after)
        if front.obvious and not (front.awaits_riders or front.skimmed):
            front.awaits_riders = come_down(sums, noise, front, -1, rear.end, before) and may_skim
        if rear.obvious and not (rear.awaits_riders or rear.skimmed):
            rear.awaits_riders = come_down(sums, noise, rear, 1, front.start, after) and may_skim
        first = last
    steady_limits(sums, noise, peaks)


@helper
def _earliest(left: Record, right: Record) -> int:
    """How far the group right of a gap may reach, leaving some baseline."""
    if left.awaits_riders:
        return int(right.start if right.skimmed else left.end)
    return min(int(left.end + max(left.sigma, 1.0)), int(right.start))


@helper
def _latest(left: Record, right: Record) -> int:
    """And the group left of it, which gets a share of the gap by its width."""
    if right.awaits_riders and left.skimmed:
        return int(left.end)
    share = left.sigma / (left.sigma + right.sigma)
    return int(left.end + max(share * (right.start - left.end) - SMOOTHING * left.sigma, 0.0))
