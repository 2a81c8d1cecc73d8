"""Where an analyte elutes in each injection, also where it is too small to see."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chromasn.processing.result import Peak
from chromasn.study.identifying.growth import is_clear
from chromasn.study.identifying.tracking import Track
from chromasn.trace import Array

MARKER_PRESENCE = 0.6  # a peak in this share of the injections can show how each has moved
MARKERS = 4  # the nearest are tried
ENOUGH = 8  # clear peaks from which to learn how the analyte follows a marker and its own load
AROUND = 2  # clear injections to each side whose median gives the slow drift


def expected_times(clear: Mapping[int, Peak], others: Sequence[Track], count: int) -> Array:
    """The apex in each of `count` injections, judged from the other injections and peaks.

    A marker peak shows each injection's own shift. What the marker does not explain is taken from
    the nearest injections in which the analyte is clear.
    """
    seen = sorted(clear)
    times = np.array([clear[number].retention_time for number in seen])
    heights = np.zeros(count)
    heights[seen] = [clear[number].height for number in seen]
    markers = _markers(others, float(np.median(times)), count)
    if len(seen) < ENOUGH:
        shift = markers[0] if markers else np.zeros(count)
    else:
        fits = [_follow(times, seen, marker, heights) for marker in [np.zeros(count), *markers]]
        shift = min(fits, key=lambda fit: float(np.abs(np.diff(times - fit[seen])).mean()))
    rest = times - shift[seen]
    if len(seen) > 2 * AROUND:
        around = sliding_window_view(np.pad(rest, AROUND, "edge"), 2 * AROUND + 1)
        rest = np.median(around, axis=1)
    expected: Array = shift + np.interp(np.arange(count), seen, rest)
    return expected


def _markers(others: Sequence[Track], time: float, count: int) -> list[Array]:
    """The retention times of peaks that most injections have, nearest first."""
    markers = []
    for track in sorted(others, key=lambda track: abs(track.retention_time - time)):
        seen = sorted(number for number, peak in track.peaks.items() if is_clear(peak))
        if len(seen) >= MARKER_PRESENCE * count:
            times = [track.peaks[number].retention_time for number in seen]
            markers.append((len(seen) < count, np.interp(np.arange(count), seen, times)))
    return [times for _, times in sorted(markers[:MARKERS], key=lambda marker: marker[0])]


def _follow(times: Array, seen: list[int], marker: Array, heights: Array) -> Array:
    """The shift that the marker and overloading explain, fitted to the steps between injections."""
    causes = np.column_stack([marker - marker.mean(), heights / heights.max()])
    steps = np.column_stack([np.diff(causes[seen], axis=0), np.diff(seen)])
    shift: Array = causes @ np.linalg.lstsq(steps, np.diff(times), rcond=None)[0][:2]
    return shift
