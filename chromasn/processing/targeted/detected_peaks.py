"""What a study asks of any peak that the detector found."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from weakref import WeakKeyDictionary

from chromasn.processing.result import Peak, Result

CLEAR = 5  # the S/N from which a peak's time and shape can be trusted
CLEAR_AREA = 15  # or the area in its own SDs, since a bend in the baseline lowers S/N
SHARP = 20  # the S/N from which its own height and width are better than those of its like
GAUSSIAN_WIDTH = 0.94  # the half-height width over area / height
# Widths towards the analyte and away from it. The near tail runs on under the analyte, and so is
# its baseline; the far one would only lift that.
CORE = (2, 5)
AT_PLACE = 0.6  # widths from the expected apex, within which a peak counts as the analyte


_LIMITS: WeakKeyDictionary[Result, tuple[list[float], list[float]]] = WeakKeyDictionary()


def peaks_between(result: Result, start: float, end: float) -> list[Peak]:
    """Those that reach into these times, with the ones that the method does not report."""
    peaks = result._found or result.peaks
    if not (limits := _LIMITS.get(result)):  # each of many analytes asks several times
        starts = list(accumulate((peak.start for peak in reversed(peaks)), min))[::-1]
        limits = _LIMITS[result] = starts, list(accumulate((peak.end for peak in peaks), max))
    start, end = float(start), float(end)
    near = peaks[bisect_left(limits[1], start) : bisect_right(limits[0], end)]
    return [peak for peak in near if peak.start <= end and start <= peak.end]


def is_clear(peak: Peak) -> bool:
    # With no S/N, as on a baseline of zeros, the area's SD is the peak's own noise.
    least = CLEAR_AREA if peak.signal_to_noise else CLEAR_AREA / 2
    return (peak.signal_to_noise or 0) >= CLEAR or abs(peak.area) >= least * (peak.area_sd or 0)


def is_sharp(peak: Peak) -> bool:
    if peak.signal_to_noise:
        return peak.signal_to_noise >= SHARP
    return abs(peak.area) >= CLEAR_AREA * (peak.area_sd or 0)


def width_of(peak: Peak) -> float:
    """The half-height width, or that of a Gaussian of the same size where a valley hides it."""
    return peak.width_half or GAUSSIAN_WIDTH * peak.area / peak.height / 60


def core_of(peak: Peak, analyte: float) -> tuple[float, float]:
    """The part of a peak that is no baseline to an analyte at this time."""
    apex, width = peak.retention_time, width_of(peak)
    front, rear = CORE if analyte < apex else reversed(CORE)
    return max(peak.start, apex - front * width), min(peak.end, apex + rear * width)


def found_at(peaks: Sequence[Peak], apex: float, width: float) -> Peak | None:
    """The detector's yes or no: its peak at this place, if it has one."""
    near = [p for p in peaks if p.area > 0 and abs(p.retention_time - apex) <= AT_PLACE * width]
    return min(near, key=lambda peak: abs(peak.retention_time - apex), default=None)


def room_around(peak: Peak, peaks: Sequence[Peak]) -> tuple[float, float]:
    """How far it is, back and on from the apex, to the next clear peak that it does not ride on."""
    apex = peak.retention_time
    before = [other.end for other in peaks if other.end < apex and is_clear(other)]
    after = [other.start for other in peaks if other.start > apex and is_clear(other)]
    first, last = max(before, default=-math.inf), min(after, default=math.inf)
    return min(first, peak.start) - apex, max(last, peak.end) - apex  # a tail may end under it
