"""Following each peak from one injection to the next, through retention drift."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from chromasn.processing import flags
from chromasn.processing.result import Peak
from chromasn.processing.targeted.detected_peaks import is_clear, width_of
from chromasn.trace import Array

# How far peaks may move between two injections: so many half-height widths, or that share of the
# retention time if it is more.
OWN_MOVE = (1.5, 0.01)  # one peak against the others
COMMON_MOVE = (8, 0.15)  # all together, as with a new day's eluent
FAR_MOVE = (2, 0.02)
FAR_COST = (0.4, 1)  # votes against a far move in a blank and in a sample, which have strange peaks
MOVE_COST = 0.3  # votes, at most: of two moves that fit alike, the smaller is right
VOTERS = 15  # the tallest peaks are enough to show the common move
UNLIKE = 4  # peaks that differ so much in size are unlikely to be one; in width, they are not
SAME = 0.85  # the likeness of peaks within a quarter in size and a tenth in width


@dataclass(eq=False)
class Track:
    """One substance's clear peaks, by the number of the run."""

    peaks: dict[int, Peak] = field(default_factory=dict)

    @cached_property
    def retention_time(self) -> float:
        return float(np.median([peak.retention_time for peak in self.peaks.values()]))

    @cached_property
    def width(self) -> float:
        return float(np.median([width_of(peak) for peak in self.peaks.values()]))


def follow(runs: Sequence[Sequence[Peak]], amounts: Sequence[float | None]) -> list[Track]:
    """Group the clear peaks of runs in injection order. `amounts` tell how a peak may grow."""
    tracks: list[Track] = []
    expected = np.empty(0)
    for number, found in enumerate(runs):
        peaks, pairs = list(filter(_can_be_followed, found)), dict[int, int]()
        if peaks and tracks:
            pairs, expected = _match(peaks, tracks, expected, amounts, number)
        for index, peak in enumerate(peaks):
            if index not in pairs:
                tracks.append(Track())
                expected = np.append(expected, peak.retention_time)
            tracks[pairs.get(index, -1)].peaks[number] = peak
    return sorted(tracks, key=lambda track: track.retention_time)


def _can_be_followed(peak: Peak) -> bool:
    has_top = bool(peak.width_half) or flags.CUT_OFF not in peak.flags
    return has_top and peak.area > 0 and is_clear(peak)


def _match(
    peaks: Sequence[Peak],
    tracks: list[Track],
    expected: Array,
    amounts: Sequence[float | None],
    number: int,
) -> tuple[dict[int, int], Array]:
    """Each peak's track, and where every track is now. Arrays are peaks by tracks."""
    runs, lasts = zip(*(next(reversed(track.peaks.items())) for track in tracks), strict=True)
    counts = np.array([len(track.peaks) for track in tracks])
    times, widths, heights = _figures(peaks)
    _, last_widths, last_heights = _figures(lasts)
    growth = np.array([(amounts[number] or np.nan) / (amounts[run] or np.nan) for run in runs])
    alike = _likeness(widths[:, None] / last_widths, heights[:, None] / last_heights, growth)
    # A track seen once may be a stray peak, and must not draw peaks from an established one.
    likeness = alike * (1 - 0.5 / counts)
    # A hump's apex is too vague to tell how the other peaks have moved.
    telling = widths <= UNLIKE * np.median(np.repeat(last_widths, counts))
    if (voters := np.argsort(-heights * telling)[: min(VOTERS, telling.sum())]).size:
        doubt = 0 if amounts[number] else FAR_COST[amounts[number] is None]
        expected = _moved(times[voters], widths[voters], likeness[voters], expected, doubt)

    gaps = np.abs(times[:, None] - expected)
    distance = gaps / _allowed(OWN_MOVE, times, widths)[:, None]
    # In a standard, a peak that is missing has moved, if its very like has turned up further off.
    in_reach = gaps <= _allowed(COMMON_MOVE, times, widths)[:, None]
    strayed = (alike > SAME) & in_reach & (counts > 1)
    rows, columns = np.nonzero((distance <= 1) & (alike > 0) | strayed & bool(amounts[number]))
    pairs: dict[int, int] = {}
    for best in np.argsort(distance[rows, columns] - likeness[rows, columns] / 2, kind="stable"):
        if rows[best] not in pairs and columns[best] not in pairs.values():
            pairs[int(rows[best])] = int(columns[best])
    if near := [row for row in sorted(pairs) if telling[row] and distance[row, pairs[row]] <= 1]:
        moves = times[near] - expected[[pairs[row] for row in near]]
        expected = expected + np.interp(expected, times[near], moves)  # for tracks not seen here
    expected[list(pairs.values())] = times[list(pairs)]
    return pairs, expected


def _moved(times: Array, widths: Array, likeness: Array, expected: Array, doubt: float) -> Array:
    """The tracks after the shift, or the stretch, that puts most of them under like peaks."""
    gaps = times[:, None] - expected
    rows, columns = np.nonzero(np.abs(gaps) <= _allowed(COMMON_MOVE, times, widths)[:, None])
    likeliest = np.argsort(-likeness[rows, columns], kind="stable")[: 3 * VOTERS]
    rows, columns = rows[likeliest], columns[likeliest]
    shifts = gaps[rows, columns][:, None] * np.ones_like(expected)
    stretches = shifts * expected / np.maximum(times, widths)[rows, None]
    moves = np.vstack([np.zeros_like(expected), shifts, stretches])
    size = np.abs(gaps[rows, columns])
    cost = MOVE_COST * size / (size + 5 * widths[rows])
    cost += doubt * (size > _allowed(FAR_MOVE, times, widths)[rows])
    misses = (gaps - moves[:, None, :]) / widths[:, None]
    votes = (likeness / (1 + (2 * misses) ** 2)).max(axis=2).sum(axis=1)
    moved: Array = expected + moves[np.argmax(votes - np.r_[0, cost, cost])]
    return moved


def _likeness(wider: Array, taller: Array, growth: Array) -> Array:
    """From 0 to 1. A peak keeps its width, and either keeps its size or grows with the amount."""
    off_width = np.abs(np.emath.logn(UNLIKE, wider))
    off_size = np.fmin(*np.abs(np.emath.logn(UNLIKE, [taller, taller / growth])))
    return np.where(off_width < 1, (1 + np.exp(-off_size - 2 * off_width)) / 2, 0)


def _figures(peaks: Sequence[Peak]) -> Array:
    return np.transpose([(peak.retention_time, width_of(peak), peak.height) for peak in peaks])


def _allowed(move: tuple[float, float], times: Array, widths: Array) -> Array:
    return np.maximum(move[0] * widths, move[1] * times)
