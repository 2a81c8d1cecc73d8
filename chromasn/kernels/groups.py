"""Set each peak's limits, and sort out which peaks are fused and which ride on others."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.feet import NOT_FLAT, STEP, find_foot, follow_tail, mean_noise
from chromasn.kernels.records import CUT_OFF, SHOULDER
from chromasn.kernels.sums import around, outward

RIDER = 0.1
HIGH_VALLEY = 0.5
LEAST_NOTCH = 0.01  # share of the smaller peak's rise by which the signal must sag between two


@helper
def group_end(peaks: Records, first: int) -> int:
    """One past the last peak that is fused with `first`."""
    while peaks[first].fused:
        first += 1
    return first + 1


@kernel
def set_limits(sums: Array, noise: Array, peaks: Records, last_round: bool) -> int:
    """Limits, `fused` and `waits` for peaks of which none lies within another.

    Peaks that prove to be one are merged; the number that remain is returned.
    """
    count = _merge_twins(sums, noise, peaks)
    peaks, edge = peaks[:count], sums.size - 2
    open_behind = False
    for i in range(count):
        peak = peaks[i]
        before = _toe(peaks[i - 1], peak, noise, 1) if i else 0
        after = _toe(peaks[i + 1], peak, noise, -1) if i + 1 < count else edge
        peak.start, front = find_foot(sums, noise, peak, -1, max(before, 0))
        peak.end, rear = find_foot(sums, noise, peak, 1, min(after, edge))
        peak.fused = peak.waits = peak.skimmed = False
        peak.hidden = front == STEP or rear == STEP
        peak.flags = 0
        if (i == 0 and front == NOT_FLAT) or (i + 1 == count and rear == NOT_FLAT):
            peak.flags = CUT_OFF
        if i:
            _meet(sums, peaks[i - 1], peak, open_behind, front == NOT_FLAT, last_round)
        open_behind = rear == NOT_FLAT
    first = 0
    while first < count:
        last = group_end(peaks, first)
        before = _midway(peaks[first - 1], peaks[first], 1) if first else 0
        after = _midway(peaks[last - 1], peaks[last], -1) if last < count else edge
        _extend(sums, noise, peaks[first], peaks[last - 1], before, after)
        first = last
    return count


@helper
def _toe(neighbour: Record, peak: Record, noise: Array, side: int) -> int:
    """Where a Gaussian neighbour sinks below what matters to `peak`."""
    floor = max(mean_noise(noise, peak, int(peak.sigma) + 1), 1e-3 * peak.rise)
    widths = np.sqrt(2 * np.log(max(neighbour.rise / floor, 7.4)))
    return int(neighbour.apex + side * widths * neighbour.sigma + 0.5)


@helper
def _notch(sums: Array, left: Record, right: Record) -> tuple[int, float]:
    """The place between two apexes that sags deepest below the line that joins them."""
    first, last = int(left.apex + 0.5), int(right.apex + 0.5)
    half = int(min(left.sigma, right.sigma) / 3)
    level = around(sums, first, half)
    slope = (around(sums, last, half) - level) / max(last - first, 1)
    place, depth = (first + last) // 2, 0.0
    for i in range(first + 1, last, max(half // 2, 1)):
        sag = level + slope * (i - first) - around(sums, i, half)
        if sag > depth:
            place, depth = i, sag
    return place, depth


@helper
def _merge_twins(sums: Array, noise: Array, peaks: Records) -> int:
    """Make one peak of neighbours with no notch between them, such as a clipped top's corners."""
    count = min(peaks.size, 1)
    for peak in peaks[1:]:
        kept = peaks[count - 1]
        apart, smaller = peak.apex - kept.apex, kept if kept.rise < peak.rise else peak
        least = LEAST_NOTCH * smaller.rise + 2 * mean_noise(noise, smaller, int(smaller.sigma) + 1)
        if apart > 6 * (kept.sigma + peak.sigma) or _notch(sums, kept, peak)[1] > least:
            peaks[count] = peak
            count += 1
        elif smaller.rise > 0.3 * max(kept.rise, peak.rise):
            kept.apex += apart / 2
            kept.sigma = (kept.sigma + peak.sigma) / 2 + apart / 3
            kept.rise, kept.bulk = kept.rise + peak.rise, kept.bulk + peak.bulk
        elif kept.rise < peak.rise:
            peaks[count - 1] = peak
    return count


@helper
def _meet(
    sums: Array, left: Record, right: Record, left_open: bool, right_open: bool, last_round: bool
) -> None:
    """Settle the border of two neighbours, given which of them has not come down to a baseline."""
    if not (left_open or right_open) and left.end < right.start:
        return
    if not last_round and left_open and not right_open and left.bulk > 3 * right.bulk:
        left.waits, left.end = True, int(min(left.apex + 2 * left.sigma, right.start))
    elif not last_round and right_open and not left_open and right.bulk > 3 * left.bulk:
        right.waits, right.start = True, int(max(right.apex - 2 * right.sigma, left.end))
    else:
        left.end = right.start = valley = _valley(sums, left, right)
        if not last_round and _rides(sums, right, left, valley, 1):
            left.waits = right.skimmed = True
        elif not last_round and _rides(sums, left, right, valley, -1):
            right.waits = left.skimmed = True
        else:
            left.fused = True


@helper
def _rides(sums: Array, peak: Record, parent: Record, valley: int, side: int) -> bool:
    """Whether a small peak stands so high on a large one that a drop line would cut off a tail."""
    if parent.hidden or peak.rise > RIDER * parent.rise:
        return False
    half = int(peak.sigma / 4)
    beyond = around(sums, int(peak.apex + side * 3 * peak.sigma), half)
    return bool(around(sums, valley, half) - beyond > HIGH_VALLEY * peak.rise)


@helper
def _valley(sums: Array, left: Record, right: Record) -> int:
    """The lowest point between two fused peaks; the notch, if one is only a shoulder."""
    first, last = int(left.apex + 0.5), int(right.apex + 0.5)
    half = int(min(left.sigma, right.sigma) / 4)
    place = _notch(sums, left, right)[0]
    for side in (-1, 1):
        i = place
        while first < i < last and around(sums, i + side, half) < around(sums, i, half):
            i += side
        if first < i < last:
            place = i
        elif i != place:
            (left if side < 0 else right).flags |= SHOULDER
    return place


@helper
def _midway(left: Record, right: Record, side: int) -> int:
    """How far the group to the left (-1) or right (1) of a gap may reach, leaving some baseline."""
    if side > 0:
        return int(min(left.end + max(left.sigma, 1), right.start))
    share = left.sigma / (left.sigma + right.sigma)
    return int(max(left.end + share * (right.start - left.end) - left.sigma / 4, left.end))


@helper
def _extend(
    sums: Array, noise: Array, first: Record, last: Record, before: int, after: int
) -> None:
    """Move a group's outer limits to where its tails are spent."""
    start = max(min(first.start, int(first.apex - 3 * first.sigma)), before)
    end = min(max(last.end, int(last.apex + 3 * last.sigma)), after)
    for _ in range(2):  # the second time against a baseline from beyond the tails
        front = max(min(int(first.apex - start), start - before + 1), 1)
        rear = max(min(int(end - last.apex), after - end + 1), 1)
        left, right = start - (front - 1) / 2, end + (rear - 1) / 2
        level = outward(sums, start, front, -1)
        slope = (outward(sums, end, rear, 1) - level) / max(right - left, 1.0)
        if not (first.hidden or first.waits or first.start <= before):
            under = level + slope * (first.apex - left)
            start = follow_tail(sums, noise, first, -1, before, under, slope)
        if not (last.hidden or last.waits or last.end >= after):
            under = level + slope * (last.apex - left)
            end = follow_tail(sums, noise, last, 1, after, under, slope)
    first.start, last.end = start, end
