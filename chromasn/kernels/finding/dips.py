"""Negative dips. They are bridged, so that they neither pull a baseline down nor make peaks."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.bumps import LOPSIDED, PLAIN
from chromasn.kernels.sums import around, outward

WIDEST = 0.05  # share of the run between its inflections; anything wider is the baseline's shape
LEVEL = 0.25  # share of its depth within which the trace beside a dip must be level
RECOVERY = 0.7  # share of its depth that the signal must regain on both sides
REACH = 20  # half-widths in which it must do so


@helper
def is_dip(sums: Array, dip: Record, peaks: Records) -> bool:
    """Whether a hollow sinks below a level baseline, as no valley does. If so, sets its limits."""
    if dip.end - dip.start > WIDEST * sums.size or (dip.blurred and dip.score > 2 * PLAIN):
        return False
    centre, half = int(dip.apex + 0.5), (dip.end - dip.start) // 2
    bottom = around(sums, centre, half // 3)
    depth = _depth(sums, centre, half, bottom)
    if depth < -LOPSIDED * dip.rise:
        return False
    dip.start = _recovery(sums, centre, half, -1, bottom, depth)
    dip.end = _recovery(sums, centre, half, 1, bottom, depth)
    for i in range(peaks.size):  # a peak must never be bridged over
        peak = peaks[i]
        inside = dip.start < peak.apex < dip.end and peak.rise > 0.05 * depth
        if inside and around(sums, int(peak.apex), int(peak.sigma)) < bottom + RECOVERY * depth:
            return False
    dip.valley = bottom + depth
    return bool(dip.start >= 0 and dip.end >= 0)


@helper
def _depth(sums: Array, centre: int, half: int, bottom: float) -> float:
    """Below a level stretch close by, or else below one on each side beyond a peak; or 0."""
    for away in (3, 7):
        front, front_spread = _beside(sums, centre - away * half, half, -1, bottom)
        rear, rear_spread = _beside(sums, centre + away * half, half, 1, bottom)
        if (
            min(front_spread, rear_spread) if away == 3 else max(front_spread, rear_spread)
        ) < LEVEL:
            return front if front_spread < rear_spread else rear
    return 0.0


@helper
def _beside(sums: Array, first: int, half: int, side: int, bottom: float) -> tuple[float, float]:
    """How far above the bottom six blocks lie, and their range as a share of that."""
    if not 0 <= first + side * 6 * half < sums.size - 1:
        return 0.0, math.inf
    low, high = math.inf, -math.inf
    for block in range(6):
        level = outward(sums, first + side * block * half, half, side)
        low, high = min(low, level), max(high, level)
    depth = outward(sums, first + side * half, 3 * half, side) - bottom
    return depth, (high - low) / (low - bottom) if low > bottom else math.inf


@helper
def _recovery(sums: Array, centre: int, half: int, side: int, bottom: float, depth: float) -> int:
    """Where the signal is back at the baseline, or stops rising near it; −1 if it stays down."""
    last, distance, stride = 0.0, 0, max(half // 8, 1)
    room = min(REACH * half, centre if side < 0 else sums.size - 2 - centre)
    while distance + stride <= room:
        distance += stride
        risen = around(sums, centre + side * distance, distance // 5) - bottom
        if risen >= depth:
            while distance and around(sums, centre + side * (distance - 1), 0) - bottom > depth:
                distance -= 1
            return centre + side * distance
        if RECOVERY * depth < risen <= last and distance > 2 * half:
            break
        last = risen
    return centre + side * distance if last > RECOVERY * depth else -1


@kernel
def bridge(signal: Array, sums: Array, dips: Records) -> None:
    for k in range(dips.size):
        dip = dips[k]
        front = min(around(sums, dip.start, int(dip.sigma / 4)), dip.valley)
        rear = min(around(sums, dip.end, int(dip.sigma / 4)), dip.valley)
        for i in range(dip.start + 1, dip.end):
            signal[i] = front + (rear - front) * (i - dip.start) / (dip.end - dip.start)
