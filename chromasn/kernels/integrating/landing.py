"""Check that a peak's sides have come down, or that the run ended before they could."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.records import CUT_OFF
from chromasn.kernels.sums import apex_point, around, fast_noise, mean_noise, smoothing

LANDED = 0.02  # share of the height within which a side has come down to the level of the other
CHANCE = 3.0  # SDs by which noise may hold it up
SPENT = 0.1  # share of its level at the limit to which a tail must sink,
SOON = 6  # within this many times the distance of that limit; or else
DECAYS = 2.5  # this many times as far out as it lost half: 3.3 for a tail, and 1.8 for a hump,
FAINTEST, CLEAR = 0.003, 4.0  # if it has this share of the height, and so many SDs of a point,
MATTERS = 0.1, 10.0  # and its level × length lies between these times the peak's height × width
CLIFF = 1.3  # times as far out as it lost half, within which it has gone over a step
STRIDES = 16  # of the walk, to its distance
FOOT = 2.5  # Gaussian widths that a run must go on beyond an apex
LAST = 0.25  # share of a side over which it must still be falling, by half of LANDED, to be cut off


@helper
def come_down(sums: Array, noise: Array, peak: Record, side: int, other: int, bound: int) -> bool:
    """Noise, or a second, slower tail, may end a peak early. If its side sinks on to the level of
    the group's `other` limit, or is still on its way when the run ends, that is its tail.

    True if the tail goes on beyond `bound`, under other peaks.
    """
    limit, half = peak.end if side > 0 else peak.start, int(peak.sigma)
    ground, edge = around(sums, other - side * half, half), sums.size - 2 if side > 0 else 0
    lift = around(sums, limit, smoothing(peak)) - ground
    if lift < FAINTEST * peak.rise + CHANCE * fast_noise(noise, peak, half + 1):
        return False
    halved, spent, left = _sink(sums, limit, edge, half, ground, lift)
    reach = abs(spent - limit)
    soon = lift > LANDED * peak.rise and reach <= SOON * abs(limit - apex_point(peak))
    if left > SPENT * lift:
        if not (soon and bound == edge and left < (1 - SPENT) * lift):
            return False
        peak.bits |= CUT_OFF
    elif around(sums, 2 * spent - limit, half) - ground < -2 * SPENT * lift:  # only a slope
        return False
    elif reach > DECAYS * abs(halved - limit) and _matters(noise, peak, lift, reach):
        if side * (spent - bound) > 0:
            return True
        spent += side * min(reach, side * (bound - spent))  # as far again leaves a hundredth
        peak.more += SPENT * lift * reach  # were it slower still
    elif not soon or half < reach < CLIFF * abs(halved - limit) or side * (spent - bound) > 0:
        return False
    peak.start, peak.end = min(peak.start, spent), max(peak.end, spent)
    return False


@helper
def _matters(noise: Array, peak: Record, lift: float, reach: int) -> bool:
    """Whether a slow tail is clear of the noise, adds to the area, and is not the most of it."""
    clear = lift > CLEAR * fast_noise(noise, peak, 1)
    return bool(clear and MATTERS[0] < lift * reach / (peak.rise * peak.sigma) < MATTERS[1])


@helper
def _sink(
    sums: Array, limit: int, edge: int, half: int, ground: float, lift: float
) -> tuple[int, int, float]:
    """Where the trace has lost half of its `lift`, where it is SPENT or ends, and what is left."""
    position, halved, level, side = limit, edge, lift, 1 if edge > limit else -1
    while level > SPENT * lift and position != edge:
        position += side * min(
            max(half + 1, abs(position - limit) // STRIDES), abs(edge - position)
        )
        level = around(sums, position, half) - ground
        halved = position if level < lift / 2 and halved == edge else halved
        if level > (1 + 2 * SPENT) * lift and abs(position - limit) <= SOON * (half + 1):
            return edge, edge, lift
    return halved, position, level


@helper
def is_cut_off(sums: Array, noise: Array, peak: Record, side: int) -> bool:
    """Whether a side that ran out of trace was still on its way down."""
    edge, other = (peak.end, peak.start) if side > 0 else (peak.start, peak.end)
    half, room = smoothing(peak), side * (edge - peak.apex)
    level, chance = (
        around(sums, edge - side * half, half),
        CHANCE * mean_noise(noise, peak, 2 * half + 1),
    )
    if peak.obvious:  # it may fill the trace, and so have been taken for part of the noise
        chance = min(chance, 2 * LANDED * peak.rise)
    falling = around(sums, edge - side * int(LAST * room + 1), half) - level
    above = min(level - around(sums, other, half), 2 * falling)
    return bool(room < FOOT * peak.sigma or above > LANDED * peak.rise + chance)
