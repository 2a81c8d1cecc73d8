"""What lies between two neighbours: a valley, only a notch, or nothing that parts them."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.finding.level_noise import RIPPLE, ripple_height
from chromasn.kernels.records import SHOULDER
from chromasn.kernels.sums import apex_point, around, mean_noise, smoothing

UNLIKE, FARTHEST = 3.0, 4.0  # twins are no more unlike in width, nor more widths apart
CHANCE = 2.0  # SDs by which noise makes a notch
AVERAGED = 3  # a Gaussian width over the points on each side of a level
COMPARABLE = 0.3  # share of the taller twin's height from which both shape the whole,
WIDENS = 1 / 3  # whose Gaussian width grows by this share of their distance
LEAST_NOTCH = 0.01  # share of the smaller peak's rise by which the signal must sag between two


@helper
def _notch(sums: Array, left: Record, right: Record) -> tuple[int, float]:
    """The place between two apexes that sags deepest below the line that joins them."""
    first, last = apex_point(left), apex_point(right)
    half = int(min(left.sigma, right.sigma) / AVERAGED)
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
def valley(sums: Array, left: Record, right: Record, mark: bool) -> int:
    """The lowest point between two peaks; the notch beside a shoulder, which it may `mark`."""
    first, last = apex_point(left), apex_point(right)
    half = min(smoothing(left), smoothing(right))
    place = _notch(sums, left, right)[0]
    for side in (-1, 1):
        i = place
        while first < i < last and around(sums, i + side, half) < around(sums, i, half):
            i += side
        if first < i < last:
            place = i
        elif i != place and mark:
            (left if side < 0 else right).bits |= SHOULDER
    return place


@helper
def _are_twins(sums: Array, noise: Array, spare: Array, left: Record, right: Record) -> bool:
    widths, smaller = left.sigma + right.sigma, left if left.rise < right.rise else right
    unlike = max(left.sigma, right.sigma) > UNLIKE * min(left.sigma, right.sigma)
    if unlike or right.apex - left.apex > FARTHEST * widths:
        return False
    place, depth = _notch(sums, left, right)
    reach = int(right.apex - left.apex + FARTHEST * widths)
    height = around(sums, place, 0) - min(
        around(sums, place - reach, 0), around(sums, place + reach, 0)
    )
    least = LEAST_NOTCH * smaller.rise + CHANCE * mean_noise(noise, smaller, int(smaller.sigma) + 1)
    if least < depth < least + RIPPLE * height:
        least += ripple_height(sums, noise, smaller, place, int(widths), spare)
    return bool(depth <= least)


@helper
def merge_twins(sums: Array, noise: Array, spare: Array, peaks: Records) -> int:
    """Make one peak of neighbours with no notch between them, and count those that remain.

    Noise can split the top of a peak in two, and so can a rider.
    """
    count = min(peaks.size, 1)
    for i in range(1, peaks.size):
        kept, peak = peaks[count - 1], peaks[i]
        apart, smaller = peak.apex - kept.apex, kept if kept.rise < peak.rise else peak
        if not _are_twins(sums, noise, spare, kept, peak):
            peaks[count] = peak
            count += 1
            continue
        kept.obvious = peak.obvious = kept.obvious or peak.obvious
        if smaller.rise > COMPARABLE * max(kept.rise, peak.rise):
            kept.apex += apart / 2
            kept.sigma = (kept.sigma + peak.sigma) / 2 + WIDENS * apart
            kept.rise, kept.apparent_area = (
                kept.rise + peak.rise,
                kept.apparent_area + peak.apparent_area,
            )
        elif kept.rise < peak.rise:
            peaks[count - 1] = peak
    return count
