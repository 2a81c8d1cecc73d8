"""Where a peak's tails are spent. In noise that is beyond its feet, and must be extrapolated."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.sums import apex_point, around, fast_noise, level_noise, mean_noise, outward

LOWEST, HIGHEST = 0.001, 0.15  # shares of the height from which a tail is extrapolated
ABOVE_NOISE = 3.0  # SDs down to which it is followed
DECADE = 3.3  # how much higher up the side the decay is measured from
TAIL = 1.9  # such decays that the limit lies further out: 3.4 widths in all for a Gaussian
AVERAGED = 0.45  # Gaussian widths on each side of a point on the way down
REBOUND, REBOUND_COUNTS = 5.0, 4.0  # SDs of a rise at which something else begins; of counts
NEAREST, FOOT, PLAIN_FOOT = 2.6, 3.0, 3.4  # Gaussian widths to a limit: least, usual, if plain
RIDER_FOOT = 3.8  # and for a rider, which a curved slope makes look narrow
PLAIN = 300  # the score of a peak whose width is sure enough to set its least limits
ROUNDS = 5  # a long tail lifts the first baseline, so each is drawn from further out,
SETTLED = 1.08  # until the limits widen by less than this
MODEST, MODEST_LOPSIDED = 1.15, 2.0  # times its foot's distance that a tail may reach unproved
SAG_CHANCE, LEAST_SAG = 3.0, 0.002  # SDs, and the share of the height, by which a tail must sag
ARCH_CHANCE = 6.0  # SDs by which the trace beyond it must arch, to be baseline
HIDDEN = 200  # a peak that is lower, in SDs, has a tail too faint to show its sag


@helper
def extend(sums: Array, noise: Array, first: Record, last: Record, before: int, after: int) -> None:
    """Move a group's outer limits to where its tails are spent, within `before` and `after`."""
    start = max(min(first.start, int(first.apex - FOOT * first.sigma)), before)
    end = min(max(last.end, int(last.apex + FOOT * last.sigma)), after)
    for turn in range(ROUNDS):
        span = end - start
        front = max(min(int(first.apex - start), start - before + 1), 1)
        rear = max(min(int(end - last.apex), after - end + 1), 1)
        left, right = start - (front - 1) / 2, end + (rear - 1) / 2
        level = outward(sums, start, front, -1)
        slope = (outward(sums, end, rear, 1) - level) / max(right - left, 1.0)
        if not (first.awaits_riders or first.start <= before):
            start = _limit(
                sums, noise, first, -1, before, level + slope * (first.apex - left), slope
            )
        if not (last.awaits_riders or last.end >= after):
            end = _limit(sums, noise, last, 1, after, level + slope * (last.apex - left), slope)
        if turn and end - start < SETTLED * span:
            break
    skimmed = first.skimmed or last.skimmed
    if skimmed or min(first.score, last.score) > PLAIN:
        widths = RIDER_FOOT if skimmed else PLAIN_FOOT
        start = min(start, max(int(first.apex - widths * first.sigma), before))
        end = max(end, min(int(last.apex + widths * last.sigma) + 1, after))
    first.start, last.end = start, end


@helper
def _limit(
    sums: Array, noise: Array, peak: Record, side: int, bound: int, level: float, slope: float
) -> int:
    """A tail sags. What arches or wanders beyond the foot is the baseline itself."""
    apex, foot = apex_point(peak), peak.end if side > 0 else peak.start
    reach = follow_tail(sums, noise, peak, side, side * (bound - apex), level, slope, LOWEST)
    distance = max(side * (foot - apex), int(FOOT * peak.sigma)) + 1
    other = max(side * (apex - (peak.start if side > 0 else peak.end)), int(FOOT * peak.sigma)) + 1
    modest = distance * min(max(distance / other, MODEST), MODEST_LOPSIDED)
    if reach > modest:
        chance = mean_noise(noise, peak, distance)
        beyond = max(reach - distance, int(peak.sigma) + 1)
        sags = _sag(sums, foot, distance, side) > SAG_CHANCE * chance + LEAST_SAG * peak.rise
        tails = (sags and _sag(sums, foot, 2 * distance, side) > 0) or HIDDEN * chance > peak.rise
        if not tails or _sag(sums, foot, beyond, side) < -ARCH_CHANCE * mean_noise(
            noise, peak, beyond
        ):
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
    apex, half = apex_point(peak), int(AVERAGED * peak.sigma)
    height = around(sums, apex, half) - level
    if height <= 0:
        return min(int(FOOT * peak.sigma) + 1, room)
    scatter = mean_noise(noise, peak, 2 * half + 1)
    low = min(max(ABOVE_NOISE * scatter, lowest * height), HIGHEST * height)
    rebound = REBOUND * fast_noise(noise, peak, 2 * half + 1)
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
        elif least < HIGHEST * height and net > least + rebound + REBOUND_COUNTS * (
            level_noise(noise, peak, 2 * half + 1, net) - scatter
        ):
            return valley
        last = net
    reach = (
        max(lower + TAIL * min(lower - upper, lower / 2), NEAREST * peak.sigma) if upper else lower
    )
    return min(int(reach) + 1, room)
