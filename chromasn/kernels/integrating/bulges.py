"""Check each measured peak for a neighbour that was not divided off.

One substance's side steepens and then flattens, once. A side that steepens again holds another.
"""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.integrating.areas import area_between, net_signal
from chromasn.kernels.records import UNDIVIDED
from chromasn.kernels.sums import apex_point, level_noise

STEPS = 8  # in a half-height width
LOWEST = 0.06  # share of the height; a bulge lower down holds little of the area
PLAIN = 0.1  # share of the steepest fall by which a side must flatten, and steepen again
CHANCE = 7.0  # SDs of a level by which noise may do that: over three of such a change
RAGGED = 4.0  # times the area's relative SD, by which a ragged outline may
MARGIN = 1.7  # times the area beyond the flat place, which lies near the other substance's top


@kernel
def note_bulges(sums: Array, noise: Array, peaks: Records) -> None:
    """Flag each such peak, and let its range cover the area without the bulge."""
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.hidden or peak.dropped or peak.carries:
            continue
        for side in (-1, 1):
            limit = peak.end if side > 0 else peak.start
            notch = _flattest(sums, noise, peak, side, limit)
            if notch != limit:
                beyond = area_between(sums, peak, min(notch, limit), max(notch, limit))
                peak.less = min(peak.less + MARGIN * max(beyond, 0.0), peak.area)
                peak.bits |= UNDIVIDED


@helper
def _flattest(sums: Array, noise: Array, peak: Record, side: int, limit: int) -> int:
    """The place between two steep stretches of a side; the limit if it has only one."""
    position, step = apex_point(peak), int(peak.width / STEPS) + 1
    level, place = net_signal(sums, peak, position, step // 2), limit
    steepest = flattest = -math.inf
    while level > LOWEST * peak.height and side * (limit - position) > step:
        position += side * step
        lower = net_signal(sums, peak, position, step // 2)
        fall = level - lower
        bulge = min(steepest, fall) - flattest - PLAIN * max(steepest, fall)
        if steepest > 0 and bulge > 0:
            chance = CHANCE * level_noise(noise, peak, step, level) + RAGGED * peak.wavers * level
            if bulge > chance:
                return place
        if fall > steepest or fall < flattest:
            steepest, flattest, place = max(steepest, fall), fall, position
        level = lower
    return limit
