"""Steps, as when a valve turns: the trace moves to a new level and stays there."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.finding.bumps import falls
from chromasn.kernels.records import STEP
from chromasn.kernels.sums import around, outward

BLOCKS = 3  # on each side, each as long as the step, that must lie on one line
STRAIGHT = 0.12  # share of the step within which they must do so
HALFWAY, LONGEST_RAMP = 0.5, 0.05  # a peak's ramp falls to this share within this share of the run
LONGEST = 0.04  # share of the run; a slower change is the baseline's shape


@helper
def is_step(sums: Array, edge: Record) -> bool:
    """Whether a bump is the upper edge of a step. If so, sets its limits and its `height`."""
    front, rear = falls(sums, edge)
    middle, half = edge.start if front > rear else edge.end, edge.end - edge.start
    edge.apex, edge.start, edge.end, edge.bits = middle, middle - half, middle + half, STEP
    edge.height = lasting_change(sums, edge.start, edge.end)
    steepest = 0.0
    for i in range(edge.start, edge.end if edge.height else 0):
        steepest = max(steepest, abs(outward(sums, i + 1, 1, 1) - outward(sums, i, 1, 1)))
    edge.width = abs(edge.height) / steepest if steepest else 0.0
    sudden = abs(edge.height) > edge.rise and 2 * half < LONGEST * sums.size
    return bool(sudden and not _ends_ramp(sums, edge))


@helper
def _ends_ramp(sums: Array, edge: Record) -> bool:
    """Whether the trace on its high side slopes down to the level of the other, and stays there:
    the steep side of an overloaded peak."""
    side, length = 1 if edge.height > 0 else -1, edge.end - edge.start
    high, low = (edge.end, edge.start) if side > 0 else (edge.start, edge.end)
    ground, height, half = around(sums, low, length // 4), abs(edge.height), length // 2
    distance, left = length, 1.0
    while left > HALFWAY and distance < LONGEST_RAMP * sums.size:
        distance += distance // 2 + 1
        left = (around(sums, high + side * distance, half) - ground) / height
    beyond = around(sums, high + side * BLOCKS * distance, half) - ground
    return bool(STRAIGHT < left <= HALFWAY and abs(beyond) < STRAIGHT * height)


@helper
def lasting_change(sums: Array, start: int, end: int) -> float:
    """By how much the trace after `end` lies above the line of the trace before `start`.

    0 unless both are straight, and parallel.
    """
    length = end - start
    if start < BLOCKS * length or end + BLOCKS * length >= sums.size - 1:
        return 0.0
    slope = (_block(sums, start, 0, -length) - _block(sums, start, BLOCKS - 1, -length)) / 2
    slope += (_block(sums, end, BLOCKS - 1, length) - _block(sums, end, 0, length)) / 2
    slope /= BLOCKS - 1
    change = _block(sums, end, 0, length) - _block(sums, start, 0, -length) - 2 * slope
    worst = 0.0
    for k in range(1, BLOCKS):
        before = _block(sums, start, k - 1, -length) - _block(sums, start, k, -length)
        after = _block(sums, end, k, length) - _block(sums, end, k - 1, length)
        worst = max(worst, abs(before - slope), abs(after - slope))
    return change if max(worst, abs(slope) / BLOCKS) < STRAIGHT * abs(change) else 0.0


@helper
def _block(sums: Array, limit: int, number: int, length: int) -> float:
    """The mean of a block beyond a limit; before it, if the length is negative."""
    return outward(sums, limit + number * length, abs(length), int(math.copysign(1, length)))
