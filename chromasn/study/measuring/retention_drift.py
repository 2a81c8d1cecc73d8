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
    is_sharp,
    peaks_between,
    width_of,
)
from chromasn.study import flags
from chromasn.study.identifying.company import Company
from chromasn.study.identifying.identity import Target
from chromasn.study.identifying.tracking import FAR_WIDER, OWN_MOVE, Track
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
LOADED = 1.3  # times the width of the lowest standard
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
    if label := target.label:
        known = {n: peak for n, peak in known.items() if not series[n].is_used("sample")}
        shifts = [np.interp(range(len(series)), list(label), list(label.values()))]
    else:
        shifts = _shifts(known, _markers(track, others, len(series)), len(series))
    apexes, doubts, jitter = _expected(known, shifts, series)
    misses = {n: abs(peak.retention_time - apexes[n]) for n, peak in track.peaks.items()}
    allowed = max(SHIFT[0] * track.width, SHIFT[1] * jitter)
    # Where another sample has it in its place, and so has a later run, nothing has moved it far.
    is_steady = any(series[n].is_used("sample") for n in known)
    foreign = fence if fence < np.inf else OWN_MOVE[0] * track.width
    loaded, marks = _by_load(track, series), {}
    for number, entry in enumerate(series):
        peak, doubt, apex = track.peaks.get(number), doubts[number], apexes[number]
        reach = max(track.width, allowed) + 2 * doubt
        rest = company.strangers(peaks_between(entry.result, apex - reach, apex + reach), track)
        rest = [one for one in rest if FAR_WIDER * width_of(one) > track.width]  # no spike
        if peak and misses[number] > allowed + doubt:
            if entry.row.role == "blank":
                continue
            # A peak in the right place may be the analyte after all, and this one a neighbour.
            peak = found_at(list(filter(is_clear, rest)), apex, track.width) or peak
            miss = abs(peak.retention_time - apex) - doubt
            if miss > allowed and not _as_loaded([peak], loaded):
                marks[number] = flags.SHIFTED
                is_between = is_steady and number not in known and number < max(known)
                if miss > foreign and (is_between or number in label):
                    peak, marks[number] = None, flags.NEARBY
        elif not peak and doubt > JUMP * track.width and entry.row.role != "blank":
            peak = found_at(rest, apex, min(2 * doubt, fence / AT_PLACE))
            marks[number] = flags.UNSURE_PLACE
        elif not peak:
            # Where the apex wanders, even a faint peak's own top is the better mark.
            wanders = allowed > AT_PLACE * track.width
            peak = found_at(rest, apex, min(max(allowed / AT_PLACE, track.width), fence / AT_PLACE))
            if peak and not (wanders or is_clear(peak)):
                continue
            if loaded is not None and not peak:
                near = peaks_between(entry.result, loaded[1].min(), loaded[1].max())
                peak = _as_loaded(company.strangers(near, track), loaded)
        if peak:
            apexes[number] = peak.retention_time
    return Course(apexes, marks)


def _by_load(track: Track, series: Series) -> Array | None:
    """The standards' rising heights and their apexes, if they overload the column."""
    peaks = [peak for n, peak in track.peaks.items() if series[n].is_used("standard")]
    peaks = sorted(filter(is_sharp, peaks), key=lambda peak: peak.height)
    if not peaks or width_of(peaks[-1]) < LOADED * width_of(peaks[0]):
        return None
    return np.transpose([(peak.height, peak.retention_time) for peak in peaks])


def _as_loaded(peaks: Sequence[Peak], loaded: Array | None) -> Peak | None:
    """The peak that stands where overload put the standards of its height."""
    for peak in filter(is_clear, peaks):
        if loaded is not None and found_at([peak], np.interp(peak.height, *loaded), width_of(peak)):
            return peak
    return None


def _trusted(track: Track, series: Series) -> dict[int, Peak]:
    """The peaks that are surely the analyte: the standards', and samples' that keep in step."""
    known: dict[int, Peak] = {}
    last = np.inf
    for number, peak in track.peaks.items():
        in_step = abs(peak.retention_time - last) <= SHIFT[0] * track.width
        if series[number].is_used("standard", "confirmation", *["sample"] * in_step):
            known[number], last = peak, peak.retention_time
    return known


def _shifts(known: dict[int, Peak], markers: list[Array], count: int) -> list[Array]:
    """How the analyte would move with each marker, and with none."""
    shifts = [*markers, np.zeros(count)]
    if len(seen := sorted(known)) < ENOUGH:
        return shifts
    times = np.array([known[number].retention_time for number in seen])
    heights = np.array([known[n].height if n in known else 0 for n in range(count)])
    return [_follow(times, seen, shift, heights) for shift in shifts]


def _expected(
    known: dict[int, Peak], shifts: list[Array], series: Series
) -> tuple[Array, Array, float]:
    """The apex in each injection as the others tell it, the doubt from a jump, and the usual miss.

    The best of `shifts` gives each injection's own. What that does not explain is taken from the
    nearest injections in which the analyte is clear.
    """
    seen = sorted(known)
    times = np.array([known[number].retention_time for number in seen])
    shift = min(shifts, key=lambda shift: np.abs(np.diff(times - shift[seen])).sum())
    rest, jitter = times - shift[seen], 0.0
    if len(seen) > 2 * AROUND:
        jitter = float(np.median(np.abs(np.diff(rest, 2)))) / 2
        around = sliding_window_view(np.pad(rest, AROUND, "edge"), 2 * AROUND + 1)
        rest = np.median(around, axis=1)

    curves = [entry.row.curve for entry in series]
    new = [bool(last and this and last != this) for last, this in pairwise(curves)]
    clock = np.cumsum([0, *(1 + NEW_CURVE * np.array(new))])
    between = np.interp(clock, clock[seen], np.arange(len(seen)))
    steps = np.abs(np.diff(rest, append=rest[-1]))[between.astype(int)]
    doubts = steps * np.minimum(1, 10 * np.abs(between - between.round()))
    return shift + np.interp(clock, clock[seen], rest), doubts, jitter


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
