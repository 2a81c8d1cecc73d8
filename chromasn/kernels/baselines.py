"""Draw the baseline under each group of peaks, so that it passes through none of them."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.feet import mean_noise
from chromasn.kernels.flanks import fit_flanks
from chromasn.kernels.groups import group_end
from chromasn.kernels.records import BESIDE_DIP, CUT_OFF, KNOTS
from chromasn.kernels.sums import around

REDRAWS = 6  # of one group's outer limits; a tangent is found in two or three
CHANCE = 4.0  # standard deviations by which noise may take the signal below the baseline
SLACK = 1e-3  # and the share of a peak's height


@helper
def baseline_at(peak: Record, position: float) -> float:
    knot = (position - peak.start) / max(peak.end - peak.start, 1) * (KNOTS - 1)
    left = min(max(int(knot), 0), KNOTS - 2)
    levels = peak.baseline
    return float(levels[left] + (levels[left + 1] - levels[left]) * (knot - left))


@helper
def net_signal(sums: Array, peak: Record, position: int, half: int) -> float:
    """The mean signal around a position, above the peak's baseline."""
    return around(sums, position, half) - baseline_at(peak, position)


@kernel
def draw_baselines(sums: Array, noise: Array, peaks: Records) -> None:
    first = redraws = 0
    while first < peaks.size:
        last = group_end(peaks, first)
        waits = False
        for peak in peaks[first:last]:
            waits |= peak.waits
        if not waits:
            _draw(sums, noise, peaks, first, last)
            if _split(sums, noise, peaks[first:last]):
                continue
            redraws += 1
            if redraws < REDRAWS and _tighten(sums, noise, peaks[first], peaks[last - 1]):
                continue
            for peak in peaks[first:last]:
                _leave_dips(sums, noise, peak)
        for peak in peaks[first:last]:
            peak.waits = waits
        first, redraws = last, 0


@helper
def _draw(sums: Array, noise: Array, peaks: Records, first: int, last: int) -> None:
    a, b, c, variance = fit_flanks(sums, noise, peaks, first, last)
    start, end = peaks[first].start, peaks[last - 1].end
    # Where the run cuts a peak off, the baseline is carried on level from its other side.
    if start == 0 and peaks[first].flags & CUT_OFF and b < 0:
        a, b, c = a + b + c * 2 / 3, 0.0, 0.0
    elif end == sums.size - 2 and peaks[last - 1].flags & CUT_OFF and b > 0:
        a, b, c = a - b + c * 2 / 3, 0.0, 0.0
    for peak in peaks[first:last]:
        peak.baseline_variance = variance
        for knot in range(KNOTS):
            position = peak.start + (peak.end - peak.start) * knot / (KNOTS - 1)
            x = 2 * (position - start) / max(end - start, 1) - 1
            peak.baseline[knot] = a + b * x + c * (x * x - 1 / 3)


@helper
def _allowance(noise: Array, peak: Record, half: int) -> float:
    chance = np.sqrt(mean_noise(noise, peak, 2 * half + 1) ** 2 + peak.baseline_variance)
    return float(CHANCE * chance + SLACK * peak.rise)


@helper
def _split(sums: Array, noise: Array, group: Records) -> bool:
    """Bring the baseline down to the valley that lies deepest below it, unless that is a dip."""
    floor = min(baseline_at(group[0], group[0].start), baseline_at(group[-1], group[-1].end))
    deepest, depth = -1, 0.0
    for i in range(group.size - 1):
        left, right = group[i], group[i + 1]
        half = int(min(left.sigma, right.sigma) / 4)
        level = around(sums, left.end, half)
        if level < floor - _allowance(noise, left if left.rise < right.rise else right, half):
            continue
        below = np.inf if left.hidden or right.hidden else baseline_at(left, left.end) - level
        if below > depth:
            deepest, depth = i, below
    if deepest >= 0:
        group[deepest].fused = False
    return deepest >= 0


@helper
def _lowest(sums: Array, noise: Array, peak: Record, side: int) -> int:
    """Where one side of a peak lies deepest below its baseline; −1 if it stays above."""
    half = int(peak.sigma / 3)
    apex, limit = int(peak.apex + 0.5), peak.end if side > 0 else peak.start
    place, lowest = -1, -_allowance(noise, peak, half)
    for position in range(limit, apex, -side * max(half, 1)):
        net = net_signal(sums, peak, position, half)
        if net < lowest:
            place, lowest = position, net
    return place


@helper
def _tighten(sums: Array, noise: Array, first: Record, last: Record) -> bool:
    """Move a group's outer limits in to where the baseline touches the signal."""
    start, end = _lowest(sums, noise, first, -1), _lowest(sums, noise, last, 1)
    moved = start > first.start or 0 <= end < last.end
    first.start = max(first.start, start)
    last.end = end if end >= 0 else last.end
    return moved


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
        front, rear = baseline_at(peak, start), baseline_at(peak, end)
        for knot in range(KNOTS):
            peak.baseline[knot] = front + (rear - front) * knot / (KNOTS - 1)
        peak.start, peak.end = start, end
        peak.flags |= BESIDE_DIP
