"""Set each peak's limits, and sort out which peaks are fused and which ride on others."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.integrating.feet import FLAT, OPEN, find_foot, toe
from chromasn.kernels.integrating.neighbour_widths import steady_limits
from chromasn.kernels.integrating.tails import extend
from chromasn.kernels.integrating.valleys import valley
from chromasn.kernels.records import CUT_OFF
from chromasn.kernels.sums import around

RIDER = 0.1  # share of its parent's height below which a peak high on a flank is skimmed
TAIL = 5.0  # Gaussian widths beyond which a flank is a slow tail, which a skim follows well
PEDESTAL = 0.3  # share of a peak's height that its parent's tail must still have beyond it


@helper
def group_end(peaks: Records, first: int) -> int:
    """One past the last peak that is fused with `first`."""
    while peaks[first].fused:
        first += 1
    return first + 1


@kernel
def set_limits(sums: Array, noise: Array, peaks: Records, may_skim: bool) -> None:
    """Limits, `fused`, `skimmed` and `waits` for peaks of which none lies within another."""
    count, edge = peaks.size, sums.size - 2
    for i in range(count):
        peak = peaks[i]
        before = max(toe(peaks[i - 1], peak, noise, 1), 0) if i else 0
        after = min(toe(peaks[i + 1], peak, noise, -1), edge) if i + 1 < count else edge
        peak.start, peak.front_foot = find_foot(sums, noise, peak, -1, before)
        peak.end, peak.rear_foot = find_foot(sums, noise, peak, 1, after)
        peak.fused = peak.waits = peak.skimmed = peak.taut = False
        cut = (i == 0 and peak.front_foot == OPEN) or (i + 1 == count and peak.rear_foot == OPEN)
        peak.bits = CUT_OFF * cut
    for i in range(1, count):
        _meet(sums, peaks[i - 1], peaks[i], may_skim)
    first = 0
    while first < count:
        last = group_end(peaks, first)
        before = _earliest(peaks[first - 1], peaks[first]) if first else 0
        after = _latest(peaks[last - 1], peaks[last]) if last < count else edge
        extend(sums, noise, peaks[first], peaks[last - 1], before, after)
        first = last
    steady_limits(sums, noise, peaks)


@helper
def _meet(sums: Array, left: Record, right: Record, may_skim: bool) -> None:
    """Settle the border of two neighbours, unless there is baseline between them."""
    feet = left.rear_foot, right.front_foot
    gap = 0.0 if min(feet) == FLAT else left.sigma + right.sigma
    if max(feet) != OPEN and right.start - left.end > gap:
        return
    if may_skim and _rides(sums, right, left, 1):
        _skim(sums, right, left, 1)
    elif may_skim and _rides(sums, left, right, -1):
        _skim(sums, left, right, -1)
    else:
        left.end = right.start = valley(sums, left, right)
        left.fused = True


@helper
def _rides(sums: Array, peak: Record, parent: Record, side: int) -> bool:
    """Whether a drop line would give a small peak much of a large one's flank."""
    if peak.bulk > parent.bulk / 3 and peak.sigma > parent.sigma / 3:
        return False
    dwarfed = peak.sigma < parent.sigma / (4 if peak.rise < 3 * parent.rise else 8)
    if dwarfed or (peak.front_foot if side > 0 else peak.rear_foot) == FLAT:
        return True
    half, beyond = int(peak.sigma / 4), math.inf
    for widths in range(3, 13):  # the lowest, in case another peak follows
        beyond = min(beyond, around(sums, int(peak.apex + side * widths * peak.sigma), half))
    ground = around(sums, parent.start if side > 0 else parent.end, int(parent.sigma / 4))
    flank = around(sums, int(peak.apex - side * 1.7 * peak.sigma), half) - beyond
    size = max(peak.rise, (around(sums, int(peak.apex), half) - beyond) / 2)
    far = side * (peak.apex - parent.apex) > TAIL * parent.sigma + 3 * peak.sigma
    high: bool = size < RIDER * parent.rise and flank > (0.35 if far else 1.0) * peak.rise
    return high or beyond - ground > PEDESTAL * size


@helper
def _skim(sums: Array, peak: Record, parent: Record, side: int) -> None:
    """Set the limit of a rider that faces its parent, and make the parent wait."""
    limit = peak.start if side > 0 else peak.end
    if (peak.front_foot if side > 0 else peak.rear_foot) != FLAT:
        peak.skimmed = True
        limit = int(peak.apex - side * 3.8 * peak.sigma + 0.5)
        clear = parent.sigma * (2.5 if 2 * peak.sigma > parent.sigma else 1.0) + peak.sigma
        if side * (limit - parent.apex) < clear:  # no room to follow the flank's curve
            limit = valley(sums, parent, peak) if side > 0 else valley(sums, peak, parent)
            peak.taut = True
    parent.carries = parent.waits = True
    edge = int(parent.apex + side * 2 * parent.sigma)
    if side > 0:
        peak.start, parent.end = limit, min(edge, limit)
    else:
        peak.end, parent.start = limit, max(edge, limit)


@helper
def _earliest(left: Record, right: Record) -> int:
    """How far the group right of a gap may reach, leaving some baseline."""
    if left.waits:
        return int(right.start if right.skimmed else left.end)
    return min(int(left.end + max(left.sigma, 1.0)), int(right.start))


@helper
def _latest(left: Record, right: Record) -> int:
    """And the group left of it, which gets a share of the gap by its width."""
    if right.waits and left.skimmed:
        return int(left.end)
    share = left.sigma / (left.sigma + right.sigma)
    return int(left.end + max(share * (right.start - left.end) - left.sigma / 4, 0.0))
