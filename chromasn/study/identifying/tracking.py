"""Following each peak from one injection to the next, through retention drift."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from chromasn.processing.place.integration import width_of
from chromasn.processing.result import Peak
from chromasn.trace import Array

# Between two injections all peaks may move together by the first, and one alone by the second:
# so many half-height widths, or that share of the retention time if it is more.
COMMON_MOVE = (4, 0.05)
OWN_MOVE = (1.5, 0.01)
VOTERS = 15  # the tallest peaks are enough to show the common move
MOVE_COST = 0.05  # votes a width: of two moves that fit alike, the smaller is right
UNLIKE = np.log(4)  # peaks that differ so much in size or width are unlikely to be one


@dataclass(eq=False)
class Track:
    """One substance's clear peaks, by the number of the run."""

    peaks: dict[int, Peak] = field(default_factory=dict)

    @property
    def retention_time(self) -> float:
        return float(np.median([peak.retention_time for peak in self.peaks.values()]))

    @property
    def width(self) -> float:
        return float(np.median([width_of(peak) for peak in self.peaks.values()]))


def follow(runs: Sequence[Sequence[Peak]], amounts: Sequence[float | None]) -> list[Track]:
    """Group the peaks of runs in injection order. `amounts` tell how much a peak may grow."""
    tracks: list[Track] = []
    expected = np.empty(0)
    for number, peaks in enumerate(runs):
        pairs: dict[int, int] = {}
        if peaks and tracks:
            pairs, expected = _match(peaks, tracks, expected, amounts, number)
        for index, peak in enumerate(peaks):
            if index not in pairs:
                tracks.append(Track())
                expected = np.append(expected, peak.retention_time)
            tracks[pairs.get(index, -1)].peaks[number] = peak
    return sorted(tracks, key=lambda track: track.retention_time)


def _match(
    peaks: Sequence[Peak],
    tracks: list[Track],
    expected: Array,
    amounts: Sequence[float | None],
    number: int,
) -> tuple[dict[int, int], Array]:
    """Each peak's track, and where every track is now. Arrays are peaks by tracks."""
    times = np.array([peak.retention_time for peak in peaks])
    widths = np.array([width_of(peak) for peak in peaks])
    likeness = _likeness(peaks, tracks, amounts, number)
    voters = np.argsort([-peak.height for peak in peaks])[:VOTERS]
    expected = _moved_together(times[voters], widths[voters], likeness[voters], expected)

    distance = np.abs(times[:, None] - expected) / _allowed(OWN_MOVE, times, widths)[:, None]
    rows, columns = np.nonzero(distance <= 1)
    pairs: dict[int, int] = {}
    for best in np.argsort(distance[rows, columns] - likeness[rows, columns] / 2, kind="stable"):
        if rows[best] not in pairs and columns[best] not in pairs.values():
            pairs[int(rows[best])] = int(columns[best])
    if pairs:  # tracks that were not seen move with their neighbours
        seen, moved = (list(side) for side in zip(*sorted(pairs.items()), strict=True))
        expected = expected + np.interp(expected, times[seen], times[seen] - expected[moved])
        expected[moved] = times[seen]
    return pairs, expected


def _moved_together(times: Array, widths: Array, likeness: Array, expected: Array) -> Array:
    """The tracks after the shift, or the stretch, that puts most of them under like peaks."""
    gaps = times[:, None] - expected
    rows, columns = np.nonzero(np.abs(gaps) <= _allowed(COMMON_MOVE, times, widths)[:, None])
    likeliest = np.argsort(-likeness[rows, columns], kind="stable")[: 3 * VOTERS]
    rows, columns = rows[likeliest], columns[likeliest]
    shifts = gaps[rows, columns][:, None] * np.ones_like(expected)
    stretches = shifts * expected / np.maximum(times, widths)[rows, None]
    moves = np.vstack([np.zeros_like(expected), shifts, stretches])
    cost = MOVE_COST * np.r_[0, np.tile(np.abs(gaps[rows, columns]) / widths[rows], 2)]
    misses = (gaps - moves[:, None, :]) / widths[:, None]
    votes = (likeness / (1 + (2 * misses) ** 2)).max(axis=2).sum(axis=1)
    moved: Array = expected + moves[np.argmax(votes - cost)]
    return moved


def _likeness(
    peaks: Sequence[Peak], tracks: list[Track], amounts: Sequence[float | None], number: int
) -> Array:
    """From 0 to 1. A peak keeps its width, and either keeps its size or grows with the amount."""
    runs, lasts = zip(*(next(reversed(track.peaks.items())) for track in tracks), strict=True)
    wider = np.log(np.divide.outer([width_of(p) for p in peaks], [width_of(p) for p in lasts]))
    taller = np.log(np.divide.outer([p.height for p in peaks], [p.height for p in lasts]))
    growth = np.log([(amounts[number] or np.nan) / (amounts[run] or np.nan) for run in runs])
    off_size = np.fmin(np.abs(taller), np.abs(taller - growth))
    # A track seen once may be a stray peak, and must not draw peaks from an established one.
    trust = np.array([1 - 0.5 / len(track.peaks) for track in tracks])
    likeness: Array = trust * (1 + np.exp(-(off_size + 2 * np.abs(wider)) / UNLIKE)) / 2
    return likeness


def _allowed(move: tuple[float, float], times: Array, widths: Array) -> Array:
    return np.maximum(move[0] * widths, move[1] * times)
