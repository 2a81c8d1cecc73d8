"""Negative dips. They are bridged, so that they neither pull a baseline down nor make peaks."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.bumps import LOPSIDED, PLAIN, TOP
from chromasn.kernels.finding.linking import SURE
from chromasn.kernels.sums import apex_point, around, outward, smoothing

WIDEST = 0.05  # share of the run between its inflections; anything wider is the baseline's shape
LEVEL = 0.25  # share of its depth within which the trace beside a dip must be level
NEAR, BEYOND_PEAK, BLOCKS = 3, 7, 6  # half-widths to where it is looked for, and over how many
RECOVERY = 0.7  # share of its depth that the signal must regain on both sides
TALL = 0.05  # share of its depth from which a bump in a dip is a peak
BEYOND_RIM = 2, 3, 4  # lengths of a dip at which the trace beyond a peak is looked at
REACH = 20  # half-widths in which it must do so
STRIDES, AVERAGED = 8, 5  # to a half-width on the way up; the distance over the points averaged


@helper
def is_dip(sums: Array, dip: Record, peaks: Records) -> bool:
    """Whether a hollow sinks below a level baseline, as no valley does. If so, sets its limits."""
    if dip.end - dip.start > WIDEST * sums.size or (dip.blurred and dip.score > 2 * PLAIN):
        return False
    centre, half = apex_point(dip), (dip.end - dip.start) // 2
    bottom = around(sums, centre, half // TOP)
    depth = _depth(sums, centre, half, bottom)
    if depth < -LOPSIDED * dip.rise:
        return False
    dip.start = _recovery(sums, centre, half, -1, bottom, depth)
    dip.end = _recovery(sums, centre, half, 1, bottom, depth)
    dip.valley = bottom + depth
    return bool(dip.start >= 0 and dip.end >= 0 and may_bridge(sums, dip, peaks, depth))


@helper
def may_bridge(sums: Array, dip: Record, peaks: Records, depth: float) -> bool:
    return not (_holds_peak(sums, dip, peaks, depth) or _stays_down(sums, dip, depth))


@helper
def _stays_down(sums: Array, dip: Record, depth: float) -> bool:
    """Whether the trace beyond one rim is as low as the floor, as between a step and a peak."""
    length = dip.end - dip.start
    for side in (-1, 1):
        low, limit = 0, dip.end if side > 0 else dip.start
        for lengths in BEYOND_RIM:
            level = around(sums, limit + side * lengths * length, length // TOP)
            low += abs(level - dip.valley + depth) < LEVEL / 2 * depth
        if low == len(BEYOND_RIM):
            return True
    return False


@helper
def _holds_peak(sums: Array, dip: Record, peaks: Records, depth: float) -> bool:
    """Whether a bridge over this dip would hide a peak: a tall one, or one on its floor."""
    for i in range(peaks.size):
        peak = peaks[i]
        if dip.start < peak.apex < dip.end and peak.summit:
            whole = dip.start + 2 * peak.sigma < peak.apex < dip.end - 2 * peak.sigma
            low = (
                around(sums, int(peak.apex), int(peak.sigma)) < dip.valley - (1 - RECOVERY) * depth
            )
            if (whole and peak.rise > TALL * depth) or (
                low and (peak.rise > TALL * depth or peak.score > SURE)
            ):
                return True
    return False


@helper
def _depth(sums: Array, centre: int, half: int, bottom: float) -> float:
    """Below a level stretch close by, or else below one on each side beyond a peak; or 0."""
    for away in (NEAR, BEYOND_PEAK):
        front, front_spread = _beside(sums, centre - away * half, half, -1, bottom)
        rear, rear_spread = _beside(sums, centre + away * half, half, 1, bottom)
        spreads = front_spread, rear_spread
        if (min(spreads) if away == NEAR else max(spreads)) < LEVEL:
            return front if front_spread < rear_spread else rear
    return 0.0


@helper
def _beside(sums: Array, first: int, half: int, side: int, bottom: float) -> tuple[float, float]:
    """How far above the bottom some blocks lie, and their range as a share of that."""
    if not 0 <= first + side * BLOCKS * half < sums.size - 1:
        return 0.0, math.inf
    low, high = math.inf, -math.inf
    for block in range(BLOCKS):
        level = outward(sums, first + side * block * half, half, side)
        low, high = min(low, level), max(high, level)
    depth = outward(sums, first + side * half, BLOCKS // 2 * half, side) - bottom
    return depth, (high - low) / (low - bottom) if low > bottom else math.inf


@helper
def _recovery(sums: Array, centre: int, half: int, side: int, bottom: float, depth: float) -> int:
    """Where the signal is back at the baseline, or stops rising near it; −1 if it stays down."""
    last, distance, stride = 0.0, 0, max(half // STRIDES, 1)
    room = min(REACH * half, centre if side < 0 else sums.size - 2 - centre)
    while distance + stride <= room:
        distance += stride
        risen = around(sums, centre + side * distance, distance // AVERAGED) - bottom
        if risen >= depth:
            while distance and around(sums, centre + side * (distance - 1), 0) - bottom > depth:
                distance -= 1
            return centre + side * distance
        if RECOVERY * depth < risen <= last and distance > 2 * half:
            break
        last = risen
    return centre + side * distance if last > RECOVERY * depth else -1


@helper
def within(hidden: Records, position: float, margin: float) -> bool:
    """Whether a position lies in one of these dips or steps."""
    i = 0
    while i < hidden.size and not hidden[i].start - margin <= position <= hidden[i].end + margin:
        i += 1
    return i < hidden.size


@kernel
def bridge(signal: Array, sums: Array, dips: Records) -> None:
    for k in range(dips.size):
        dip = dips[k]
        front = min(around(sums, dip.start, smoothing(dip)), dip.valley)
        rear = min(around(sums, dip.end, smoothing(dip)), dip.valley)
        for i in range(dip.start + 1, dip.end):
            signal[i] = front + (rear - front) * (i - dip.start) / (dip.end - dip.start)
