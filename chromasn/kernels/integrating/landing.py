"""Check that a peak's sides have come down, or that the run ended before they could."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.records import CUT_OFF
from chromasn.kernels.sums import apex_point, around, fast_noise, mean_noise, smoothing

LANDED = 0.02  # share of the height within which a side has come down to the level of the other
CHANCE = 3.0  # SDs by which noise may hold it up
SPENT = 0.1  # share of its level at the limit to which a tail must sink,
LONGEST_TAIL = 6  # within this many times the distance of that limit
FOOT = 2.5  # Gaussian widths that a run must go on beyond an apex
LAST = 0.25  # share of a side over which it must still be falling, by half of LANDED, to be cut off


@helper
def come_down(sums: Array, noise: Array, peak: Record, side: int, other: int, bound: int) -> None:
    """The noise on a tail may end a peak early. If its side sinks on to the level of the group's
    `other` limit and stays there, or is still on its way when the run ends, that is its tail."""
    limit, half = peak.end if side > 0 else peak.start, int(peak.sigma)
    ground = around(sums, other - side * half, half)
    lift = around(sums, limit, smoothing(peak)) - ground
    if lift < LANDED * peak.rise + CHANCE * fast_noise(noise, peak, half + 1):
        return
    position, level, reach = limit, lift, LONGEST_TAIL * abs(limit - apex_point(peak))
    while level > SPENT * lift and side * (bound - position) > 0:
        position += side * min(half + 1, side * (bound - position))
        level = around(sums, position, half) - ground
        if level > (1 + 2 * SPENT) * lift or abs(position - limit) > reach:
            return
    if level > SPENT * lift:
        if bound not in (0, sums.size - 2) or level > (1 - SPENT) * lift:
            return
        peak.bits |= CUT_OFF
    elif around(sums, 2 * position - limit, half) - ground < -2 * SPENT * lift:  # only a slope
        return
    peak.start, peak.end = min(peak.start, position), max(peak.end, position)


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
