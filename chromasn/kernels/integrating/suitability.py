"""The figures that are reported for each peak, in minutes, with the pharmacopoeias' ratios."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.level_noise import CORRELATED
from chromasn.kernels.integrating.areas import whole_sd
from chromasn.kernels.records import FUSED, KNOTS

# The rows of the table
TIME, START, END, HEIGHT, AREA, AREA_SD, WIDTH_GUESS, WIDTH, BASE_WIDTH, PLATES = range(10)
TAILING, ASYMMETRY, RESOLUTION, TO_VALLEY, BITS, LOW, HIGH, BASELINE = range(10, 18)
FIGURES = BASELINE + KNOTS

SECONDS = 60
PLATE_FACTOR, RESOLUTION_FACTOR = 5.54, 1.18  # as the pharmacopoeias round them
COVERAGE = 2.0  # SDs of the area on each side of it, in its range


@kernel
def tabulate(peaks: Records, zero: float, step: float, origin: float, table: Array) -> int:
    """Fill a column of `table` for each peak but the hidden, and count them. NaN is no value."""
    count, last = 0, -1
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.hidden:
            continue
        row = table[:, count]
        _own_figures(peak, zero, step, origin, row)
        if count:
            before = table[:, count - 1]
            row[RESOLUTION] = (
                RESOLUTION_FACTOR * (row[TIME] - before[TIME]) / (row[WIDTH] + before[WIDTH])
            )
            if peaks[last].bits & peak.bits & FUSED and peaks[last].end == peak.start:
                minor = last if abs(peaks[last].height) < abs(peak.height) else i
                ratio = abs(peaks[minor].height) / peaks[minor].valley
                table[TO_VALLEY, count - (minor == last)] = (
                    ratio if 0 < ratio < math.inf else math.nan
                )
        count, last = count + 1, i
    return count


@helper
def _own_figures(peak: Record, zero: float, step: float, origin: float, row: Array) -> None:
    row[TIME], row[HEIGHT], row[BITS] = zero + step * peak.apex, peak.height, peak.bits
    row[START], row[END] = zero + step * peak.start, zero + step * peak.end
    seconds, area_sd = SECONDS * step, whole_sd(peak)
    row[AREA], row[AREA_SD] = seconds * peak.area, seconds * area_sd
    grown = math.sqrt(max(area_sd**2 - peak.area_sd**2, 0.0))
    chance = COVERAGE * math.hypot(peak.area_sd, CORRELATED * grown)
    row[LOW] = seconds * (peak.area - math.hypot(min(peak.less, abs(peak.area)), chance))
    row[HIGH] = seconds * (peak.area + math.hypot(peak.more, chance))
    row[WIDTH_GUESS], row[BASE_WIDTH] = step * peak.width, step * peak.width_base
    row[WIDTH] = step * (peak.front[2] + peak.rear[2])
    row[PLATES] = PLATE_FACTOR * (row[TIME] / row[WIDTH]) ** 2
    row[TAILING] = (peak.front[0] + peak.rear[0]) / (2 * peak.front[0])
    row[ASYMMETRY] = peak.rear[1] / peak.front[1]
    row[RESOLUTION] = row[TO_VALLEY] = math.nan
    for knot in range(KNOTS):
        row[BASELINE + knot] = peak.baseline[knot] + origin
