"""Where each side of a peak stops bending."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.sums import apex_point, around, level_noise, mean_noise, outward

Levels = tuple[float, float, float]  # of three blocks in a row, from the peak outward

FLAT, VALLEY, OPEN = 0, 1, 2  # a side levels out, turns up again, or runs out of room
FIRST = 2.2  # Gaussian widths from the apex at which the walk begins: just past the sharpest bend
BLOCK, GROWTH = 0.5, 0.2  # a block's length in Gaussian widths, and its growth with the distance
BLOCKS = 3
BEND_CHANCE, FALL_CHANCE, RISE_CHANCE = 3.5, 4.0, 2.0  # SDs of a block that noise may give each
STRAIGHT = 3e-4  # a bend below this share of the height is no longer the peak's
BACKGROUND, GROWS = 0.02, 1.3  # below this share, one that grows so much is the baseline's own
STEEP = 0.08  # a side that still falls by this share, and more than the other rises, has not ended
STEEP_UNDER_RIDERS = 0.02  # less, as a side is straight wherever a rider was taken off
ARCH = 14  # times its own bend, by which an arched baseline makes the two sides differ
LONGEST_RAMP = 30  # Gaussian widths over which the straight side of an overloaded peak may run
SPENT = 3.3  # Gaussian widths beyond which a peak's own bend is less than a tail's beneath it
TOE, NEAREST_TOE = 1e-3, 2.0  # a share of the height that no longer matters; Gaussian widths


@helper
def find_foot(sums: Array, noise: Array, peak: Record, side: int, bound: int) -> tuple[int, int]:
    """Walk down one side, in ever longer steps. Gives the place and how the walk ended."""
    apex, least, foot = apex_point(peak), math.inf, bound
    top = around(sums, apex, int(peak.sigma / BLOCKS))
    distance = int(max(FIRST * peak.sigma, peak.carried[int(side > 0)])) + 1
    while True:
        wanted, position = int(BLOCK * peak.sigma + GROWTH * distance) + 1, apex + side * distance
        length = min(wanted, (side * (bound - position) + 1) // BLOCKS)
        if 2 * length < wanted:
            return bound, OPEN
        near, middle, far = levels = _levels(sums, position, length, side)
        opposite = _opposite(sums, apex - side * (distance + length // 2), length, -side)
        scatter = level_noise(noise, peak, length, near - top + peak.rise)
        bend = (near - 2 * middle + far - BEND_CHANCE * scatter) * (wanted / length) ** 2
        ramp = _is_ramp(peak, top, levels, distance, length, scatter)
        if not (ramp or _is_steep(peak, levels, opposite, scatter)):
            if bend < STRAIGHT * peak.rise:
                return position, FLAT
            if bend < least:
                least, foot = bend, position
            elif least < BACKGROUND * peak.rise and bend > GROWS * least:
                return foot, VALLEY if far > middle + RISE_CHANCE * scatter else FLAT
        if distance > SPENT * peak.sigma and _is_on_tail(peak, near - far, bend, opposite):
            return position, FLAT
        chord = (near - opposite[0]) * length / (2 * distance + length)
        if middle - near > max(chord, 0.0) + RISE_CHANCE * scatter:
            return position + side * (length // 2), VALLEY
        distance += max(length // 2, 1)


@helper
def _levels(sums: Array, position: int, length: int, side: int) -> Levels:
    near, middle = (
        outward(sums, position, length, side),
        outward(sums, position + side * length, length, side),
    )
    return near, middle, outward(sums, position + 2 * side * length, length, side)


@helper
def _opposite(sums: Array, centre: int, length: int, side: int) -> Levels:
    """The same on the peak's other side, where the trace may end."""
    half, step = length // 2, side * length
    near, middle = around(sums, centre, half), around(sums, centre + step, half)
    return near, middle, around(sums, centre + 2 * step, half)


@helper
def _is_ramp(
    peak: Record, top: float, levels: Levels, distance: int, length: int, scatter: float
) -> bool:
    """Whether the line of this stretch runs up to the top, as an overloaded peak's side does."""
    descent = (levels[0] - levels[2]) / (2 * length)
    above = top - levels[1] - descent * (distance + BLOCKS * length / 2)
    above += RISE_CHANCE * scatter * distance / length
    return bool(above < peak.rise / 2 < descent * peak.sigma * LONGEST_RAMP)


@helper
def _is_steep(peak: Record, levels: Levels, opposite: Levels, scatter: float) -> bool:
    """Whether a side still falls by more than a slope or an arch of the baseline explains."""
    near, middle, far = levels
    arch = 0.0 if peak.carries else ARCH * max(2 * middle - near - far, 0.0)
    unmatched = min(abs(near - far), abs(near - far + opposite[0] - opposite[2]))
    steep = STEEP_UNDER_RIDERS if peak.carries else STEEP
    return bool(unmatched - FALL_CHANCE * scatter - arch >= steep * peak.rise)


@helper
def _is_on_tail(peak: Record, fall: float, bend: float, opposite: Levels) -> bool:
    """Whether a side falls and bends no more than the slope behind the peak does."""
    near, middle, far = opposite
    return not peak.carries and far - near > fall > 0 and near - 2 * middle + far > bend / 2


@helper
def toe(neighbour: Record, peak: Record, noise: Array, side: int) -> int:
    """Where a Gaussian neighbour sinks below what matters to `peak`."""
    floor = max(mean_noise(noise, peak, int(peak.sigma) + 1), TOE * peak.rise)
    widths = math.sqrt(max(2 * math.log(neighbour.rise / floor), NEAREST_TOE**2))
    return int(neighbour.apex + side * widths * neighbour.sigma + 0.5)
