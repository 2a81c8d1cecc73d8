"""Where an analyte elutes in each injection, also where it is too small to see."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chromasn.processing.result import Peak
from chromasn.processing.targeted.detected_peaks import (
    AT_PLACE,
    found_at,
    is_clear,
    peaks_between,
)
from chromasn.study import flags
from chromasn.study.identifying.company import Company
from chromasn.study.identifying.identity import Target
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

MARKER_PRESENCE = 0.6  # a peak in this share of the injections can show how each has moved
MARKER_WIDTH = 3  # times the analyte's; the apex of a wider one is too vague
MARKERS = 4  # the nearest are tried
ENOUGH = 8  # clear peaks from which to learn how the analyte follows a marker and its own load
MOST_FOLLOWED = 5  # times a marker's move; more would only magnify the marker's noise
AROUND = 2  # clear injections to each side whose median gives the slow drift
NEW_CURVE = 100  # counts as so many injections: a day's first ones go with that day's clear peaks
SHIFT = (0.5, 5)  # a peak is out of place beyond so many widths and so many typical misses
JUMP = 1  # widths; across a larger step, a place that is interpolated may miss the peak


@dataclass(frozen=True, eq=False)
class Course:
    """An analyte's way through a series."""

    apexes: Array  # one for each entry
    flags: Mapping[int, str]  # for the entries whose place is in doubt


def locate(target: Target, company: Company, series: Series) -> Course:
    """A clear peak is its own mark, unless it stands in a blank and out of place."""
    track, others = target.track, company.around(target.track, np.inf)
    known, fence = _trusted(track, series), (target.named and target.named.window) or np.inf
    apexes, doubts = _expected(known, _markers(track, others, len(series)), series)
    misses = {n: abs(peak.retention_time - apexes[n]) for n, peak in track.peaks.items()}
    allowed = max(SHIFT[0] * track.width, SHIFT[1] * np.median([misses[n] for n in known]))
    marks = {}
    for number, entry in enumerate(series):
        peak, doubt = track.peaks.get(number), doubts[number]
        reach = track.width + 2 * doubt
        near = peaks_between(entry.result, apexes[number] - reach, apexes[number] + reach)
        rest = company.strangers(near, track)
        if peak and misses[number] > allowed + doubt:
            if entry.row.role == "blank":
                continue
            # A peak in the right place may be the analyte after all, and this one a neighbour.
            peak = found_at(list(filter(is_clear, rest)), apexes[number], track.width) or peak
            if abs(peak.retention_time - apexes[number]) > allowed + doubt:
                marks[number] = flags.SHIFTED
        elif not peak and doubt > JUMP * track.width and entry.row.role != "blank":
            peak = found_at(rest, apexes[number], min(2 * doubt, fence / AT_PLACE))
            marks[number] = flags.UNSURE_PLACE
        if peak:
            apexes[number] = peak.retention_time
    return Course(apexes, marks)


def _trusted(track: Track, series: Series) -> dict[int, Peak]:
    """The peaks that are surely the analyte: the standards', and samples' that keep in step."""
    known: dict[int, Peak] = {}
    last = np.inf
    for number, peak in track.peaks.items():
        in_step = abs(peak.retention_time - last) <= SHIFT[0] * track.width
        if series[number].is_used("standard", "confirmation", *["sample"] * in_step):
            known[number], last = peak, peak.retention_time
    return known


def _expected(known: dict[int, Peak], markers: list[Array], series: Series) -> tuple[Array, Array]:
    """The apex in each injection as the others tell it, and by how much that may be off.

    A marker peak shows each injection's own shift. What the marker does not explain is taken from
    the nearest injections in which the analyte is clear.
    """
    seen, count = sorted(known), len(series)
    times = np.array([known[number].retention_time for number in seen])
    shifts = [*markers, np.zeros(count)]
    if len(seen) >= ENOUGH:
        heights = np.array([known[n].height if n in known else 0 for n in range(count)])
        shifts = [_follow(times, seen, shift, heights) for shift in shifts]
    shift = min(shifts, key=lambda shift: np.abs(np.diff(times - shift[seen])).sum())
    rest = times - shift[seen]
    if len(seen) > 2 * AROUND:
        around = sliding_window_view(np.pad(rest, AROUND, "edge"), 2 * AROUND + 1)
        rest = np.median(around, axis=1)

    curves = [entry.row.curve for entry in series]
    new = [bool(last and this and last != this) for last, this in pairwise(curves)]
    clock = np.cumsum([0, *(1 + NEW_CURVE * np.array(new))])
    between = np.interp(clock, clock[seen], np.arange(len(seen)))
    steps = np.abs(np.diff(rest, append=rest[-1]))[between.astype(int)]
    doubts = steps * np.minimum(1, 10 * np.abs(between - between.round()))
    return shift + np.interp(clock, clock[seen], rest), doubts


def _markers(track: Track, others: Sequence[Track], count: int) -> list[Array]:
    """How the peaks that most injections have would move the analyte, the fullest first."""
    markers: list[tuple[bool, Array]] = []
    time = track.retention_time
    for other in others:
        if len(markers) == MARKERS:
            break
        seen = other.sharp
        if len(seen) >= MARKER_PRESENCE * count and other.width < MARKER_WIDTH * track.width:
            moves = [other.peaks[n].retention_time - other.retention_time for n in seen]
            scale = time / max(other.retention_time, time, other.width)  # late peaks move more
            markers.append((len(seen) < count, scale * np.interp(np.arange(count), seen, moves)))
    return [moves for _, moves in sorted(markers, key=lambda marker: marker[0])]


def _follow(times: Array, seen: list[int], marker: Array, heights: Array) -> Array:
    """The shift that the marker and overloading explain, fitted to the steps between injections."""
    load = heights / heights.max()
    causes = np.column_stack([marker, load * (load[seen].min() < 1 / 3)])  # one level shows none
    steps = np.column_stack([np.diff(causes[seen], axis=0), np.diff(seen)])
    with_marker, with_load, _ = np.linalg.lstsq(steps, np.diff(times), rcond=None)[0]
    shift: Array = causes @ [np.clip(with_marker, 0, MOST_FOLLOWED), with_load]
    return shift
