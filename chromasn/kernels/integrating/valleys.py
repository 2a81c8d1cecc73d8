"""What lies between two neighbours: a valley, only a notch, or nothing that parts them."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.records import SHOULDER
from chromasn.kernels.sums import around, mean_noise

LEAST_NOTCH = 0.01  # share of the smaller peak's rise by which the signal must sag between two


@helper
def _notch(sums: Array, left: Record, right: Record) -> tuple[int, float]:
    """The place between two apexes that sags deepest below the line that joins them."""
    first, last = int(left.apex + 0.5), int(right.apex + 0.5)
    half = int(min(left.sigma, right.sigma) / 3)
    level = around(sums, first, half)
    slope = (around(sums, last, half) - level) / max(last - first, 1)
    place, depth, i = (first + last) // 2, 0.0, first + 1
    while i < last:
        sag = level + slope * (i - first) - around(sums, i, half)
        if sag > depth:
            place, depth = i, sag
        i += max(half // 2, 1)
    return place, depth


@helper
def valley(sums: Array, left: Record, right: Record) -> int:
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
            (left if side < 0 else right).bits |= SHOULDER
    return place


@helper
def merge_twins(sums: Array, noise: Array, peaks: Records) -> int:
    """Make one peak of neighbours with no notch between them, and count those that remain.

    Noise can split the top of a peak in two, and so can a rider.
    """
    count = min(peaks.size, 1)
    for i in range(1, peaks.size):
        kept, peak = peaks[count - 1], peaks[i]
        apart, smaller = peak.apex - kept.apex, kept if kept.rise < peak.rise else peak
        least = LEAST_NOTCH * smaller.rise + 2 * mean_noise(noise, smaller, int(smaller.sigma) + 1)
        unlike = max(kept.sigma, peak.sigma) > 3 * min(kept.sigma, peak.sigma)
        if unlike or apart > 4 * (kept.sigma + peak.sigma) or _notch(sums, kept, peak)[1] > least:
            peaks[count] = peak
            count += 1
        elif smaller.rise > 0.3 * max(kept.rise, peak.rise):
            kept.apex += apart / 2
            kept.sigma = (kept.sigma + peak.sigma) / 2 + apart / 3
            kept.rise, kept.bulk = kept.rise + peak.rise, kept.bulk + peak.bulk
        elif kept.rise < peak.rise:
            peaks[count - 1] = peak
    return count
