"""Between which times an analyte is integrated, decided once for all its injections."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median

import numpy as np

from chromasn.processing.result import Peak, Stretches
from chromasn.processing.targeted.baseline_windows import FARTHEST, LEAST_FLANK, SLICES, Place
from chromasn.processing.targeted.detected_peaks import (
    CORE,
    is_clear,
    is_sharp,
    peaks_between,
    room_around,
    width_of,
)
from chromasn.processing.targeted.peak_shape import Outline
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

FUSED = 0.015  # of the height: limits that a neighbour holds above this leave area out
TRIMMED = 0.75  # of a side's reach, which still holds nearly all of the area


def place_of(
    outline: Outline,
    clear: dict[int, Peak],
    apexes: Array,
    neighbours: Sequence[Track],
    series: Series,
) -> tuple[Place, bool]:
    """The outline's limits, cut short where a neighbour begins; and whether one does."""
    start, end = outline.limits()
    avoided = [(start, end)]  # what is cut off the peak is still no baseline
    rooms = [
        room_around(peak, peaks_between(series[n].result, apexes[n] + start, apexes[n] + end))
        for n, peak in clear.items()
    ]
    before, after = np.median(rooms, axis=0)
    start, end = max(start, before), min(end, after)
    for other in neighbours:
        apex, first, last = _usual_core(other, apexes[list(other.peaks)])
        halfway = apex * outline.width / (outline.width + other.width)
        if other.width < end - start and abs(halfway) > outline.width / 2:
            if apex < 0:
                start = max(start, min(halfway, last))
            else:
                end = min(end, max(halfway, first))
            avoided.append((first, last))
    fused = bool(outline.at(np.array([start, end])).max() > FUSED)
    fused &= (start, end) != avoided[0]
    # A run that ends within the peak must still leave something to draw the baseline through.
    # The clear standards must fit, and so must any other run that needs only a little off.
    margin = (LEAST_FLANK + 1) * (end - start) / SLICES
    runs = np.array([e.result.trace.time[[0, -1]] for e in series]) - apexes[:, None]
    runs += [margin, -margin]
    fitting = (runs[:, 0] < TRIMMED * start) & (runs[:, 1] > TRIMMED * end)
    runs = runs[fitting | np.isin(range(len(series)), list(clear))]
    start = max(start, min(runs[:, 0].max(), -outline.width / 2))
    end = min(end, max(runs[:, 1].min(), outline.width / 2))
    wiggles = _wiggles(series, apexes, (end - start) * (1 + FARTHEST / SLICES))
    return Place(float(start), float(end), tuple(sorted(avoided)), wiggles), fused


def _usual_core(other: Track, apexes: Array) -> list[float]:
    """Its top and the ends of its core, in minutes from the analyte."""
    tops, starts, ends, widths = other.figures
    front, rear = np.where(apexes < tops, *np.array([CORE, CORE[::-1]])[:, :, None]) * widths
    places = tops, np.maximum(starts, tops - front), np.minimum(ends, tops + rear)
    return [median((times - apexes).tolist()) for times in places]


def _wiggles(series: Series, apexes: Array, reach: float) -> Stretches:
    """The tops of the faint peaks that blanks and standards have within reach of the analyte."""
    faint = [
        (peak.retention_time - apex, width_of(peak) / 2)
        for entry, apex in zip(series, apexes.tolist(), strict=True)
        if entry.is_used("blank", "standard")
        for peak in peaks_between(entry.result, apex - reach, apex + reach)
        if is_clear(peak) and not is_sharp(peak)
    ]
    return tuple((offset - half, offset + half) for offset, half in faint)
