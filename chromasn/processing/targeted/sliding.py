"""The analyte's window, moved step by step along a run, with chosen peaks left out."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime

import numpy as np

from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.baseline_windows import (
    FARTHEST,
    SLICES,
    Mask,
    Place,
    Windows,
    level_at,
    slice_means,
    windows_of,
    within,
)
from chromasn.processing.targeted.detected_peaks import (
    core_of,
    is_sharp,
    peaks_between,
    width_of,
)
from chromasn.trace import Array

Located = tuple[Result, float]  # a run, and the analyte's apex in it
Stretch = tuple[float, float]

STRIDE = 4  # slices between places; closer ones would only repeat each other
TAIL = 2  # slices beyond the limits, in which a tall peak is still above the noise
COPY, COMPARED_POINTS = 0.01, 200  # of the noise; no two injections agree so well at most points


def without_copies(runs: Sequence[Located]) -> list[Located]:
    """A run that is an earlier one over again, with peaks added or not, shows no new noise."""
    kept: list[tuple[Located, Array]] = []
    for run in runs:
        signal = run[0].trace.signal
        at = 1 + np.arange(COMPARED_POINTS) * (signal.size - 3) // (COMPARED_POINTS - 1)
        bends = signal[at - 1] - 2 * signal[at] + signal[at + 1]
        alike = COPY * np.sort(np.abs(bends))[at.size // 2]
        if not any(np.count_nonzero(np.abs(bends - b) < alike) > at.size / 2 for _, b in kept):
            kept.append((run, bends))
    return [run for run, _ in kept]


def turns_apart(first: Located, second: Located) -> int:
    """By the times of injection. Runs without them are taken to have followed one another."""
    traces = first[0].trace, second[0].trace
    try:
        start, end = (datetime.fromisoformat(one.metadata["injection_time"]) for one in traces)
        return max(int(abs(end - start).total_seconds() / 60 / traces[0].time[-1]), 1)
    except (KeyError, TypeError, ValueError, OverflowError):
        return 1


def cores(run: Located, place: Place, spans: int, counts: Callable[[Peak], bool]) -> list[Stretch]:
    """Of the peaks that count, in minutes from the apex. A hump as wide as the place does not."""
    result, apex = run
    near = spans * place.span + (FARTHEST + SLICES) * place.step
    found = [
        (peak.start, peak.end)
        if place.start < peak.retention_time - apex < place.end
        else core_of(peak, apex)
        for peak in peaks_between(result, apex - near, apex + near)
        if counts(peak) and width_of(peak) < place.span
    ]
    return [(start - apex, end - apex) for start, end in found]


def own_peak(runs: Sequence[Located], place: Place) -> Mask:
    """The slices of a window into which the analyte's own peak reaches."""
    start, end = place.start - TAIL * place.step, place.end + TAIL * place.step
    for result, apex in runs:
        for peak in peaks_between(result, apex, apex):
            if place.start < peak.retention_time - apex < place.end and is_sharp(peak):
                start, end = min(start, peak.start - apex), max(end, peak.end - apex)
    return within(_edges(place, FARTHEST), [(start, end)])


def _edges(place: Place, reach: int) -> Array:
    return place.start + place.step * np.arange(-reach, SLICES + reach + 1, dtype=float)


def slide(run: Located, place: Place, spans: int, drawn: bool, peaks: list[Stretch]) -> Windows:
    (result, apex), edges = run, _edges(place, FARTHEST + spans * SLICES)
    means = slice_means(result, apex + edges)
    if drawn:
        means -= level_at(apex + edges[:-1] + place.step / 2, result.trace.time, result.baseline)
    free = np.isfinite(means) & ~within(edges, peaks)
    return Windows(place.step, windows_of(means, STRIDE), windows_of(free, STRIDE))
