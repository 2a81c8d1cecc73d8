"""Draw the baseline under each group of peaks, so that it passes through none of them."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.integrating.flanks import fit_flanks
from chromasn.kernels.integrating.groups import group_end
from chromasn.kernels.records import BESIDE_DIP, CUT_OFF, KNOTS
from chromasn.kernels.sums import WANDER, around, mean_noise

REDRAWS = 6  # of one group's outer limits; a tangent is found in two or three
CHANCE = 4.0  # standard deviations by which noise may take the signal below the baseline
SLACK = 1e-3  # and the share of a peak's height
RIDER_SLACK = 0.08  # more under a rider, as a parabola follows its parent's tail only roughly
DIP = 0.1  # a valley this share of a peak's height below both ends of its group is a dip


@helper
def baseline_at(peak: Record, position: float) -> float:
    knot = (position - peak.start) / max(peak.end - peak.start, 1) * (KNOTS - 1)
    left = min(max(int(knot), 0), KNOTS - 2)
    levels = peak.baseline
    return float(levels[left] + (levels[left + 1] - levels[left]) * (knot - left))


@helper
def net_signal(sums: Array, peak: Record, position: int, half: int) -> float:
    """The mean signal around a position, above the peak's baseline."""
    return around(sums, position, half) - baseline_at(peak, float(position))


@kernel
def draw_baselines(sums: Array, raw: Array, noise: Array, blocks: Array, peaks: Records) -> int:
    """Gives the number of peaks that wait. `raw` are the sums before dips were bridged."""
    first = redraws = waiting = 0
    while first < peaks.size:
        last = group_end(peaks, first)
        waits = False
        for i in range(first, last):
            waits |= peaks[i].waits
        if not waits:
            _draw(sums, noise, blocks, peaks, first, last)
            redraws += 1
            if redraws < REDRAWS + last - first and _lower(sums, noise, peaks[first:last]):
                redraws *= group_end(peaks, first) == last
                continue
        for i in range(first, last):
            peaks[i].waits = waits
            if not waits:
                _leave_dips(raw, noise, peaks[i])
        first, redraws, waiting = last, 0, waiting + waits * (last - first)
    return waiting


@helper
def _draw(sums: Array, noise: Array, blocks: Array, peaks: Records, first: int, last: int) -> None:
    a, b, c, variance = fit_flanks(sums, noise, blocks, peaks, first, last)
    start, end = peaks[first].start, peaks[last - 1].end
    # Where the run cuts a peak off, the baseline is carried on level from its other side.
    if start == 0 and peaks[first].bits & CUT_OFF and b < 0:
        a, b, c = a + b + c * 2 / 3, 0.0, 0.0
    elif end == sums.size - 2 and peaks[last - 1].bits & CUT_OFF and b > 0:
        a, b, c = a - b + c * 2 / 3, 0.0, 0.0
    for i in range(first, last):
        peak = peaks[i]
        peak.baseline_variance = variance
        for knot in range(KNOTS):
            position = peak.start + (peak.end - peak.start) * knot / (KNOTS - 1)
            x = 2 * (position - start) / max(end - start, 1) - 1
            peak.baseline[knot] = a + b * x + c * (x * x - 1 / 3)


@helper
def _allowance(noise: Array, peak: Record, half: int) -> float:
    chance = math.sqrt(mean_noise(noise, peak, 2 * half + 1) ** 2 + peak.baseline_variance)
    return float(
        CHANCE * chance + (RIDER_SLACK if peak.skimmed and not peak.taut else SLACK) * peak.rise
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
        was_taut, front.taut = front.taut, front.taut or floats
        return floats and not was_taut
    if gap == 0:
        front.taut |= place - front.start < front.sigma
        front.start = place
    elif gap == group.size:
        rear.taut |= rear.end - place < rear.sigma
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
    half, inner = int(min(left.sigma, right.sigma) / 3), 0 < i < group.size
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
    chance = 5 * mean_noise(noise, peak, 2 * half + 1) / max(peak.roughness / WANDER, 1.0)
    return bool(
        net_signal(sums, peak, limit, half)
        > chance + (RIDER_SLACK if peak.skimmed else 10 * SLACK) * peak.rise
    )


@helper
def _leave_dips(sums: Array, noise: Array, peak: Record) -> None:
    """End a peak where it crosses the baseline on its way into a dip."""
    half, apex = int(peak.sigma / 4), int(peak.apex + 0.5)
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
