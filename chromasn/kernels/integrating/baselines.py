"""Draw the baseline under each group of peaks, so that it passes through none of them."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.integrating.areas import baseline_at, net_signal
from chromasn.kernels.integrating.curves import follow_flanks, follow_parent
from chromasn.kernels.integrating.ground import follow_ground
from chromasn.kernels.integrating.groups import group_end
from chromasn.kernels.integrating.ranges import widen
from chromasn.kernels.integrating.shelves import leave_shelves
from chromasn.kernels.records import BESIDE_DIP, CUT_OFF, KNOTS, ON_HUMP
from chromasn.kernels.sums import (
    GAUSSIAN_AREA,
    apex_point,
    around,
    fast_noise,
    mean_noise,
    smoothing,
)

REDRAWS = 6  # of one group's outer limits; a tangent is found in two or three
CHANCE = 4.0  # standard deviations by which noise may take the signal below the baseline
SLACK = 1e-3  # and the share of a peak's height
RIDER_SLACK = 0.08  # more under a rider, as a parabola follows its parent's tail only roughly
INTO_DIP = 0.1  # share of a peak's area that a dip beside it may have cancelled
FLOATS, FLOAT_CHANCE = (
    0.01,
    5.0,
)  # a share of the height, and SDs, by which a limit may lie above it
AVERAGED = 3  # a Gaussian width over the points on each side of a level
DIP = 0.1  # a valley this share of a peak's height below both ends of its group is a dip


@kernel
def draw_baselines(
    sums: Array, raw: Array, noise: Array, blocks: Array, peaks: Records, may_wait: bool
) -> int:
    """Gives the number of peaks that wait. `raw` are the sums before dips were bridged."""
    first = redraws = waiting = 0
    while first < peaks.size:
        last = group_end(peaks, first)
        group, waits = peaks[first:last], False
        for i in range(group.size):
            waits |= group[i].awaits_riders
        for i in range(group.size):
            group[i].awaits_riders = waits
        if not waits:
            if not follow_parent(sums, noise, peaks, first, last):
                follow_flanks(sums, noise, blocks, peaks, first, last)
            redraws += 1
            if redraws < REDRAWS + group.size and _lower(sums, noise, group):
                redraws *= group_end(peaks, first) == last
                continue
            _finish(sums, raw, noise, group, may_wait)
        for i in range(group.size):
            waiting += group[i].awaits_riders
        first, redraws = last, 0
    return waiting


@helper
def _finish(sums: Array, raw: Array, noise: Array, group: Records, may_wait: bool) -> None:
    """Peaks that stand on a hump are taken off it like riders, and the rest of the group waits."""
    lifted = False
    if group.size == 1:
        follow_ground(sums, noise, group[0])
    for i in range(group.size):
        widen(sums, group, i)
        lifted |= leave_shelves(sums, raw, noise, group[i], may_wait or group.size == 1)
    for i in range(group.size):
        peak = group[i]
        peak.fused &= not lifted
        peak.awaits_riders = lifted and not peak.bits & ON_HUMP
        if not peak.awaits_riders:
            _leave_dips(raw, noise, peak)


@helper
def _allowance(noise: Array, peak: Record, half: int) -> float:
    chance = math.sqrt(mean_noise(noise, peak, 2 * half + 1) ** 2 + peak.baseline_variance)
    return float(
        CHANCE * chance
        + (RIDER_SLACK if peak.skimmed and not peak.is_tangent else SLACK) * peak.rise
    )


@helper
def _lower(sums: Array, noise: Array, group: Records) -> bool:
    """Bring the baseline down to where the signal lies deepest below it. False if it is sound."""
    front, rear = group[0], group[group.size - 1]
    gap, place, depth = -1, 0, 0.0
    for i in range(group.size + 1):
        position, below = _deepest(sums, noise, group, i)
        if below > depth:
            gap, place, depth = i, position, below
    if gap < 0:
        floats = _floats(sums, noise, front, front.start) or _floats(sums, noise, rear, rear.end)
        was_tangent, front.is_tangent = front.is_tangent, front.is_tangent or floats
        return floats and not was_tangent
    if gap == 0:
        front.is_tangent |= place - front.start < front.sigma
        front.start = place
    elif gap == group.size:
        rear.is_tangent |= rear.end - place < rear.sigma
        rear.end = place
    else:
        group[gap - 1].end = group[gap].start = place
        group[gap - 1].fused = False
    return True


@helper
def _deepest(sums: Array, noise: Array, group: Records, i: int) -> tuple[int, float]:
    """Where and by how much the signal lies deepest below the baseline, before peak `i`."""
    front, rear = group[0], group[group.size - 1]
    left, right = group[max(i - 1, 0)], group[min(i, group.size - 1)]
    half, inner = int(min(left.sigma, right.sigma) / AVERAGED), 0 < i < group.size
    allowance = _allowance(noise, left if left.rise < right.rise else right, half)
    floor = min(around(sums, front.start, 0), around(sums, rear.end, 0)) - allowance
    if inner and around(sums, left.end, half) < floor - DIP * max(left.rise, right.rise):
        return 0, 0.0
    position = int(left.apex + left.sigma / 2) + 1 if i else front.start
    last = int(right.apex - right.sigma / 2) if i < group.size else rear.end
    place, depth = 0, 0.0
    while position <= last:
        below = -net_signal(sums, left if position < left.end else right, position, half)
        if below > depth and (below > allowance or (inner and abs(position - left.end) <= half)):
            place, depth = position, below
        position += max(2 * half, 1)
    return place, depth


@helper
def _floats(sums: Array, noise: Array, peak: Record, limit: int) -> bool:
    """Whether the signal at an outer limit lies well above the baseline that the flanks gave."""
    half = int(peak.sigma / 2)
    if peak.bits & CUT_OFF and limit in (0, sums.size - 2):
        return False
    chance = FLOAT_CHANCE * fast_noise(noise, peak, 2 * half + 1)
    return bool(
        net_signal(sums, peak, limit, half)
        > chance + (RIDER_SLACK if peak.skimmed else FLOATS) * peak.rise
    )


@helper
def _leave_dips(sums: Array, noise: Array, peak: Record) -> None:
    """End a peak where it crosses the baseline on its way into a dip."""
    half, apex = smoothing(peak), apex_point(peak)
    start, end = peak.start, peak.end
    allowance = _allowance(noise, peak, half)
    if net_signal(sums, peak, start, half) < -allowance:
        while start < apex - 1 and net_signal(sums, peak, start, 0) < 0:
            start += 1
    if net_signal(sums, peak, end, half) < -allowance:
        while end > apex + 1 and net_signal(sums, peak, end, 0) < 0:
            end -= 1
    if start > peak.start or end < peak.end:
        front, rear = baseline_at(peak, float(start)), baseline_at(peak, float(end))
        for knot in range(KNOTS):
            peak.baseline[knot] = front + (rear - front) * knot / (KNOTS - 1)
        peak.start, peak.end = start, end
        peak.bits |= BESIDE_DIP
        peak.more += INTO_DIP * GAUSSIAN_AREA * peak.rise * peak.sigma
