"""Where each side of a peak stops bending."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.sums import around, mean_noise, outward

FLAT, VALLEY, OPEN = 0, 1, 2  # a side levels out, turns up again, or runs out of room
STRAIGHT = 3e-4  # a bend below this share of the height is no longer the peak's
BACKGROUND = 0.02  # and below this share, a bend that grows outward is the baseline's own
STEEP = 0.08  # a side that still falls by this share, and more than the other rises, has not ended
STEEP_UNDER_RIDERS = 0.02  # less, as a side is straight wherever a rider was taken off
ARCH = 14  # times its own bend, by which an arched baseline makes the two sides differ
LONGEST_RAMP = 30  # Gaussian widths over which the straight side of an overloaded peak may run


@helper
def find_foot(sums: Array, noise: Array, peak: Record, side: int, bound: int) -> tuple[int, int]:
    """Walk down one side, in ever longer steps. Gives the place and how the walk ended."""
    apex, steep = int(peak.apex + 0.5), STEEP_UNDER_RIDERS if peak.carries else STEEP
    top = around(sums, apex, int(peak.sigma / 3))
    distance, least, foot = int(2.2 * peak.sigma) + 1, math.inf, bound
    while True:
        wanted = int(0.5 * peak.sigma + 0.2 * distance) + 1
        position = apex + side * distance
        length = min(wanted, (side * (bound - position) + 1) // 3)
        if 2 * length < wanted:
            return bound, OPEN
        near = outward(sums, position, length, side)
        middle = outward(sums, position + side * length, length, side)
        far = outward(sums, position + 2 * side * length, length, side)
        half, scatter = length // 2, mean_noise(noise, peak, length)
        opposite = apex - side * (distance + half)
        inner, outer = (
            around(sums, opposite, half),
            around(sums, opposite - 2 * side * length, half),
        )

        bend, fall = (near - 2 * middle + far - 3.5 * scatter) * (wanted / length) ** 2, near - far
        descent = fall / (2 * length)
        # The top's height above the line of this stretch, carried back to the apex.
        above = top - middle - descent * (distance + 1.5 * length) + 2 * scatter * distance / length
        ramp = above < 0.5 * peak.rise < descent * peak.sigma * LONGEST_RAMP
        arch = 0.0 if peak.carries else ARCH * max(2 * middle - near - far, 0.0)
        unmatched = min(abs(fall), abs(fall + inner - outer)) - 4 * scatter - arch
        if not ramp and unmatched < steep * peak.rise:
            if bend < STRAIGHT * peak.rise:
                return position, FLAT
            if bend < least:
                least, foot = bend, position
            elif least < BACKGROUND * peak.rise and bend > 1.3 * least:
                return foot, VALLEY if far > middle + 2 * scatter else FLAT
        on_a_tail = distance > 3.3 * peak.sigma and outer - inner > fall > 0 and not peak.carries
        if (
            on_a_tail
            and inner - 2 * around(sums, opposite - side * length, half) + outer > bend / 2
        ):
            return position, FLAT  # it falls and bends no more than the slope behind the peak
        chord = (near - inner) * length / (2 * distance + length)
        if middle - near > max(chord, 0.0) + 2 * scatter:
            return position + side * half, VALLEY
        distance += max(half, 1)


@helper
def toe(neighbour: Record, peak: Record, noise: Array, side: int) -> int:
    """Where a Gaussian neighbour sinks below what matters to `peak`: two widths out, at least."""
    floor = max(mean_noise(noise, peak, int(peak.sigma) + 1), 1e-3 * peak.rise)
    widths = math.sqrt(max(2 * math.log(neighbour.rise / floor), 4.0))
    return int(neighbour.apex + side * widths * neighbour.sigma + 0.5)
