"""The figures that are reported for each peak, in minutes, with the pharmacopoeias' ratios."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Records, kernel
from chromasn.kernels.records import FUSED, KNOTS

FIGURES = 17 + KNOTS
COVERAGE = 2.0  # SDs of the area on each side of it, in its range


@kernel
def tabulate(peaks: Records, zero: float, step: float, origin: float, table: Array) -> int:
    """Fill a column of `table` for each peak but the dips, and count them. NaN marks no value."""
    count, last = 0, -1
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.hidden:
            continue
        row, time = table[:, count], zero + step * peak.apex
        width = step * (peak.front[2] + peak.rear[2])
        area_sd = math.sqrt(peak.area_sd**2 + peak.top_noise**2 * abs(peak.area / peak.height))
        row[0], row[1], row[2] = time, zero + step * peak.start, zero + step * peak.end
        row[3], row[4], row[5] = peak.height, 60 * step * peak.area, 60 * step * area_sd
        row[6], row[7], row[8] = step * peak.width, width, step * peak.width_base
        row[9] = 5.54 * (time / width) ** 2
        row[10] = (peak.front[0] + peak.rear[0]) / (2 * peak.front[0])
        row[11] = peak.rear[1] / peak.front[1]
        row[12] = row[13] = math.nan
        if count:
            row[12] = 1.18 * (time - table[0, count - 1]) / (width + table[7, count - 1])
            if (
                peaks[last].bits & peak.bits & FUSED and peaks[last].end == peak.start
            ):  # the minor of the two has it
                minor = last if abs(peaks[last].height) < abs(peak.height) else i
                ratio = abs(peaks[minor].height) / peaks[minor].valley
                table[13, count - (minor == last)] = ratio if 0 < ratio < math.inf else math.nan
        row[14] = peak.bits
        row[15] = 60 * step * (peak.area - math.hypot(peak.less, COVERAGE * area_sd))
        row[16] = 60 * step * (peak.area + math.hypot(peak.more, COVERAGE * area_sd))
        for knot in range(KNOTS):
            row[17 + knot] = peak.baseline[knot] + origin
        count, last = count + 1, i
    return count
