"""The figures that are reported for each peak, in minutes, with the pharmacopoeias' ratios."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.level_noise import CORRELATED
from chromasn.kernels.integrating.areas import whole_sd
from chromasn.kernels.records import FUSED, KNOTS

# The columns of the table
TIME, START, END, HEIGHT, AREA, AREA_SD, WIDTH_GUESS, WIDTH, BASE_WIDTH, PLATES = range(10)
TAILING, ASYMMETRY, RESOLUTION, TO_VALLEY, BITS = range(10, 15)
LOW, HIGH, PERCENT, RELATIVE, BASELINE = range(15, 20)
FIGURES = BASELINE + KNOTS

SECONDS = 60
PLATE_FACTOR, RESOLUTION_FACTOR = 5.54, 1.18  # as the pharmacopoeias round them
COVERAGE = 2.0  # SDs of the area on each side of it, in its range


@kernel
def tabulate(peaks: Records, zero: float, step: float, origin: float, table: Array) -> int:
    """Fill a row of `table` for each peak but the hidden, and count them. NaN is no value."""
    count, last = 0, -1
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.hidden:
            continue
        row = table[count]
        _own_figures(peak, zero, step, origin, row)
        if count:
            before = table[count - 1]
            row[RESOLUTION] = (
                RESOLUTION_FACTOR * (row[TIME] - before[TIME]) / (row[WIDTH] + before[WIDTH])
            )
            if peaks[last].bits & peak.bits & FUSED and peaks[last].end == peak.start:
                minor = last if abs(peaks[last].height) < abs(peak.height) else i
                ratio = abs(peaks[minor].height) / peaks[minor].valley
                table[count - (minor == last), TO_VALLEY] = (
                    ratio if 0 < ratio < math.inf else math.nan
                )
        count, last = count + 1, i
    _relate(table[:count])
    return count


@helper
def _relate(table: Array) -> None:
    """Each area as a share of all, and each time over that of the largest peak."""
    total = largest = time = 0.0
    for i in range(len(table)):
        total += table[i, AREA]
        if table[i, AREA] > largest:
            largest, time = table[i, AREA], table[i, TIME]
    for i in range(len(table)):
        table[i, PERCENT] = 100 * table[i, AREA] / total if total > 0 else math.nan
        table[i, RELATIVE] = table[i, TIME] / time if time > 0 else math.nan


@helper
def _own_figures(peak: Record, zero: float, step: float, origin: float, row: Array) -> None:
    row[TIME], row[HEIGHT], row[BITS] = zero + step * peak.apex, peak.height, peak.bits
    row[START], row[END] = zero + step * peak.start, zero + step * peak.end
    seconds, area_sd = SECONDS * step, whole_sd(peak)
    row[AREA], row[AREA_SD] = seconds * peak.area, seconds * area_sd
    grown = math.sqrt(max(area_sd**2 - peak.area_sd**2, 0.0))
    chance = COVERAGE * max(math.hypot(peak.area_sd, CORRELATED * grown), peak.wavers * peak.area)
    low = peak.area - math.hypot(peak.less, chance)
    row[LOW] = seconds * (max(low, 0.0) if peak.area > 0 else low)
    row[HIGH] = seconds * (peak.area + math.hypot(peak.more, chance))
    row[WIDTH_GUESS], row[BASE_WIDTH] = step * peak.width, step * peak.width_base
    row[WIDTH] = step * (peak.front[2] + peak.rear[2])
    row[PLATES] = PLATE_FACTOR * (row[TIME] / row[WIDTH]) ** 2
    row[TAILING] = (peak.front[0] + peak.rear[0]) / (2 * peak.front[0])
    row[ASYMMETRY] = peak.rear[1] / peak.front[1]
    row[RESOLUTION] = row[TO_VALLEY] = math.nan
    for knot in range(KNOTS):
        row[BASELINE + knot] = peak.baseline[knot] + origin
