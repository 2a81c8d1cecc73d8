"""Where a peak's tails are spent. In noise that is beyond its feet, and must be extrapolated."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.sums import WANDER, around, mean_noise, outward

LOWEST, HIGHEST = 0.001, 0.15  # shares of the height from which a tail is extrapolated
DECADE = 3.3  # how much higher up the side the decay is measured from
TAIL = 1.9  # such decays that the limit lies further out: 3.4 widths in all for a Gaussian
ROUNDS = 5  # a long tail lifts the first baseline, so each is drawn from further out
PLAIN = 300  # the score of a peak whose width is sure enough to set its least limits


@helper
def extend(sums: Array, noise: Array, first: Record, last: Record, before: int, after: int) -> None:
    """Move a group's outer limits to where its tails are spent, within `before` and `after`."""
    start = max(min(first.start, int(first.apex - 3 * first.sigma)), before)
    end = min(max(last.end, int(last.apex + 3 * last.sigma)), after)
    for turn in range(ROUNDS):
        span = end - start
        front = max(min(int(first.apex - start), start - before + 1), 1)
        rear = max(min(int(end - last.apex), after - end + 1), 1)
        left, right = start - (front - 1) / 2, end + (rear - 1) / 2
        level = outward(sums, start, front, -1)
        slope = (outward(sums, end, rear, 1) - level) / max(right - left, 1.0)
        if not (first.waits or first.start <= before):
            start = _limit(
                sums, noise, first, -1, before, level + slope * (first.apex - left), slope
            )
        if not (last.waits or last.end >= after):
            end = _limit(sums, noise, last, 1, after, level + slope * (last.apex - left), slope)
        if turn and end - start < 1.08 * span:
            break
    skimmed = first.skimmed or last.skimmed
    if skimmed or min(first.score, last.score) > PLAIN:
        widths = 3.8 if skimmed else 3.4  # a curved slope makes a rider look narrow
        start = min(start, max(int(first.apex - widths * first.sigma), before))
        end = max(end, min(int(last.apex + widths * last.sigma) + 1, after))
    first.start, last.end = start, end


@helper
def _limit(
    sums: Array, noise: Array, peak: Record, side: int, bound: int, level: float, slope: float
) -> int:
    """A tail sags. What arches or wanders beyond the foot is the baseline itself."""
    apex, foot = int(peak.apex + 0.5), peak.end if side > 0 else peak.start
    reach = follow_tail(sums, noise, peak, side, side * (bound - apex), level, slope, LOWEST)
    distance = max(side * (foot - apex), int(3 * peak.sigma)) + 1
    other = max(side * (apex - (peak.start if side > 0 else peak.end)), int(3 * peak.sigma)) + 1
    modest = distance * min(max(distance / other, 1.15), 2.0)  # more for a lopsided peak
    if reach > modest:
        chance = mean_noise(noise, peak, distance)
        beyond = max(reach - distance, int(peak.sigma) + 1)
        sags = _sag(sums, foot, distance, side) > 3 * chance + 0.002 * peak.rise
        tails = (sags and _sag(sums, foot, 2 * distance, side) > 0) or 200 * chance > peak.rise
        if not tails or _sag(sums, foot, beyond, side) < -6 * mean_noise(noise, peak, beyond):
            reach = int(modest)
    return apex + side * reach


@helper
def _sag(sums: Array, first: int, length: int, side: int) -> float:
    half = length // 2
    near = around(sums, first + side * half, half)
    middle = around(sums, first + side * (length + half), half)
    return near - 2 * middle + around(sums, first + side * (2 * length + half), half)


@helper
def follow_tail(
    sums: Array,
    noise: Array,
    peak: Record,
    side: int,
    room: int,
    level: float,
    slope: float,
    lowest: float,
) -> int:
    """How far a tail reaches, judged from its decay down to the noise or a share of the height.

    The baseline is taken as the line that has this `level` at the apex and this `slope`.
    """
    apex, half = int(peak.apex + 0.5), int(0.45 * peak.sigma)
    height = around(sums, apex, half) - level
    if height <= 0:
        return min(int(3 * peak.sigma) + 1, room)
    scatter = mean_noise(noise, peak, 2 * half + 1)
    low = min(max(3 * scatter, lowest * height), HIGHEST * height)
    rebound = 5 * scatter / max(peak.roughness / WANDER, 1.0)
    upper, lower, last, least = 0.0, float(room), height, height
    stride, distance, valley = max(half // 2, 1), 0, 0
    while distance + stride <= room:
        distance += stride
        net = around(sums, apex + side * distance, half) - level - slope * side * distance
        if net < DECADE * low <= last and upper == 0:
            upper = distance - stride * (DECADE * low - net) / (last - net)
        if net < low:
            lower = distance - stride * (low - net) / (last - net)
            break
        if net < least:
            least, valley = net, distance
        elif net > least + rebound and least < HIGHEST * height:  # something else begins
            return valley
        last = net
    reach = max(lower + TAIL * min(lower - upper, lower / 2), 2.6 * peak.sigma) if upper else lower
    return min(int(reach) + 1, room)
