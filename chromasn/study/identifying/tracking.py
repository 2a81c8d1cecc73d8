"""Following each peak from one injection to the next, through retention drift."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np

from chromasn.processing import flags
from chromasn.processing.result import Peak
from chromasn.processing.targeted.baseline_windows import Mask
from chromasn.processing.targeted.detected_peaks import CLEAR, is_clear, is_sharp, width_of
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
FAR_WIDER = 3  # times the width of a substance's three tallest peaks
SAME = 0.85  # the likeness of peaks within a quarter in size and a tenth in width
SIMILAR = 0.7  # the least likeness on which one peak alone can show a far move
IN_STEP = 0.5  # widths. Only by such steps does drift carry an analyte out of its window
SIZE_COST = 0.3  # of a standard's peak that is UNLIKE in size, against 1 for the furthest move

Fence = tuple[float, float]  # an analyte's named time, and the window to each side of it


@dataclass(eq=False)
class Track:
    """One substance's clear peaks, by the number of the run."""

    peaks: dict[int, Peak] = field(default_factory=dict)
    areas: tuple[Array, Array] | None = None  # kept by `growth.areas_of`

    @cached_property
    def retention_time(self) -> float:
        return float(np.median([peak.retention_time for peak in self.peaks.values()]))

    @cached_property
    def width(self) -> float:
        return float(np.median([width_of(peak) for peak in self.peaks.values()]))

    @cached_property
    def sharp(self) -> list[int]:
        """The runs in which its peak is sharp."""
        return sorted(number for number, peak in self.peaks.items() if is_sharp(peak))

    @cached_property
    def figures(self) -> Array:
        """Rows of its peaks' apexes, starts, ends and widths."""
        peaks = self.peaks.values()
        return np.transpose([(p.retention_time, p.start, p.end, width_of(p)) for p in peaks])

    @cached_property
    def largest(self) -> Peak:
        return max(self.peaks.values(), key=lambda peak: peak.area)


def follow(
    runs: Sequence[Sequence[Peak]], amounts: Sequence[float | None], fences: Sequence[Fence] = ()
) -> list[Track]:
    """Group the clear peaks of runs in injection order. `amounts` tell how a peak may grow."""
    tracks: list[Track] = []
    expected = np.empty(0)
    for number, found in enumerate(runs):
        peaks, pairs = list(filter(_can_be_followed, found)), dict[int, int]()
        if peaks and tracks:
            pairs, expected = _match(peaks, tracks, expected, amounts, number, fences)
        for index, peak in enumerate(peaks):
            if index not in pairs:
                tracks.append(Track())
                expected = np.append(expected, peak.retention_time)
            tracks[pairs.get(index, -1)].peaks[number] = peak
    tracks = [part for track in tracks for part in _without_humps(track)]
    return sorted(tracks, key=lambda track: track.retention_time)


def _without_humps(track: Track) -> list[Track]:
    """More of a substance never narrows its peak, so a far wider low one is another's."""
    numbers = sorted(track.peaks, key=lambda number: -track.peaks[number].height)
    widths = np.array([width_of(track.peaks[number]) for number in numbers])
    if widths.max() <= FAR_WIDER * widths.min():
        return [track]
    wide = set(compress(numbers[1:], widths[1:] > FAR_WIDER * np.median(widths[:3])))
    parts = (
        {n: peak for n, peak in track.peaks.items() if (n in wide) == is_wide}
        for is_wide in (False, True)
    )
    return [Track(peaks) for peaks in parts if peaks]


def _can_be_followed(peak: Peak) -> bool:
    has_top = bool(peak.width_half) or flags.CUT_OFF not in peak.flags
    return has_top and peak.area > 0 and is_clear(peak)


def _match(
    peaks: Sequence[Peak],
    tracks: list[Track],
    expected: Array,
    amounts: Sequence[float | None],
    number: int,
    fences: Sequence[Fence],
) -> tuple[dict[int, int], Array]:
    """Each peak's track, and where every track is now. Arrays are peaks by tracks."""
    lasts = [next(reversed(track.peaks.values())) for track in tracks]
    counts = np.array([len(track.peaks) for track in tracks])
    times, widths, heights = _figures(peaks)
    last_widths = _figures(lasts)[1]
    due = np.transpose([_heights_due(track, amounts, number) for track in tracks])
    off_size = np.abs(np.emath.logn(UNLIKE, heights[:, None] / due[:, None, :])).min(axis=0)
    alike = _likeness(widths[:, None] / last_widths, off_size)
    before = expected
    fenced = _fenced(times, widths, before, fences)
    alike[fenced] = 0
    # A track seen once may be a stray peak, and must not draw peaks from an established one.
    likeness = alike * (1 - 0.5 / counts)
    # A hump's apex is too vague to tell how the other peaks have moved.
    telling = widths <= UNLIKE * np.median(np.repeat(last_widths, counts))
    if (voters := np.argsort(-heights * telling)[: min(VOTERS, telling.sum())]).size:
        doubt = 0 if amounts[number] else FAR_COST[amounts[number] is None]
        # A swell of the baseline that was seen once could lie under any peak by chance.
        sound = (counts > 1) | np.array([(p.signal_to_noise or CLEAR) >= CLEAR for p in lasts])
        # What only blanks have shown keeps its size, so an unlike peak is no sign that it moved.
        in_blanks = np.array([all(amounts[n] == 0 for n in track.peaks) for track in tracks])
        is_off = np.abs(times[:, None] - expected) > OWN_MOVE[0] * widths[:, None]
        votes = (alike * sound * ~(in_blanks & is_off & (alike < SIMILAR)))[voters]
        expected = _moved(times[voters], widths[voters], votes, counts, expected, doubt)
        held = _fenced(expected, last_widths, before, fences).diagonal()
        expected = np.where(held, before, expected)

    gaps = np.abs(times[:, None] - expected)
    distance = gaps / _allowed(OWN_MOVE, times, widths)[:, None]
    # In a standard, a peak that is missing has moved, if its very like has turned up further off.
    # A faint one may just have been missed.
    in_reach = gaps <= _allowed(COMMON_MOVE, times, widths)[:, None]
    strayed = (alike > SAME) & in_reach & (counts > 1) & np.array([*map(is_sharp, lasts)])
    rows, columns = np.nonzero((distance <= 1) & (alike > 0) | strayed & bool(amounts[number]))
    pairs: dict[int, int] = {}
    cost = distance - likeness / 2 + SIZE_COST * off_size * bool(amounts[number])
    for best in np.argsort(cost[rows, columns], kind="stable"):
        if rows[best] not in pairs and columns[best] not in pairs.values():
            pairs[int(rows[best])] = int(columns[best])
    if near := [row for row in sorted(pairs) if telling[row] and distance[row, pairs[row]] <= 1]:
        moves = times[near] - expected[[pairs[row] for row in near]]
        expected = expected + np.interp(expected, times[near], moves)  # for tracks not seen here
    expected[list(pairs.values())] = times[list(pairs)]
    return pairs, expected


def _heights_due(track: Track, amounts: Sequence[float | None], number: int) -> tuple[float, float]:
    """If it keeps its size, and if it grows with the amount; only that, once it has shown to."""
    last = next(reversed(track.peaks.values())).height
    known = [(amount, peak.height) for n, peak in track.peaks.items() if (amount := amounts[n])]
    if not (known and (amount := amounts[number])):
        return last, last
    (lowest, small), (highest, tall) = min(known), max(known)
    nearest, height = min(reversed(known), key=lambda one: abs(math.log(one[0] / amount)))
    grown = height * amount / nearest
    grows = highest >= 2 * lowest and tall / small > math.sqrt(highest / lowest)
    return (grown if grows else known[-1][1]), grown


def _fenced(times: Array, widths: Array, places: Array, fences: Sequence[Fence]) -> Mask:
    """Whether each time lies across the edge of an analyte's window from each place."""
    if not fences:
        return np.zeros((times.size, places.size), bool)
    centres, windows = np.transpose(fences)

    gaps = np.abs(times[:, None] - places)

    def leaves(starts: Array, ends: Array) -> Mask:
        own = np.abs(starts[:, None] - centres).argmin(axis=1)
        centre, window = centres[own, None], windows[own, None]
        inside = np.abs(starts[:, None] - centre) <= window
        return np.asarray(inside & (np.abs(ends - centre) > window))

    own = np.abs(places[:, None] - centres).argmin(axis=1)
    leaps = gaps > IN_STEP * np.minimum(widths[:, None], windows[own])
    return np.asarray(leaps & (leaves(times, places) | leaves(places, times).T))


def _moved(
    times: Array, widths: Array, alike: Array, counts: Array, expected: Array, doubt: float
) -> Array:
    """The tracks after the shift, or the stretch, that puts most of them under like peaks."""
    gaps, likeness = times[:, None] - expected, alike * (1 - 0.5 / counts)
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
    # A peak that is in its place stays there, however like its last self an isomer has grown. So
    # a far move must account for more peaks than staying does, and for more than one unlike peak.
    # One that is just where and what it should be counts twice.
    met = np.where(np.abs(misses) <= OWN_MOVE[0], alike, 0).max(axis=2)
    settled = ((np.abs(misses[0]) <= IN_STEP) & (alike > SAME) & (counts > 1)).any(axis=1)
    staying = np.count_nonzero(met[0]) + np.count_nonzero(settled)
    shown = ((met > 0).sum(axis=1) > staying) & (met.sum(axis=1) > SIMILAR)
    far = size > OWN_MOVE[0] * widths[rows]
    votes[np.r_[False, far, far] & ~shown] = -np.inf
    moved: Array = expected + moves[np.argmax(votes - np.r_[0, cost, cost])]
    return moved


def _likeness(wider: Array, off_size: Array) -> Array:
    """From 0 to 1. A peak keeps its width, and either keeps its size or grows with the amount."""
    off_width = np.abs(np.emath.logn(UNLIKE, wider))
    return np.where(off_width < 1, (1 + np.exp(-off_size - 2 * off_width)) / 2, 0)


def _figures(peaks: Sequence[Peak]) -> Array:
    return np.transpose([(peak.retention_time, width_of(peak), peak.height) for peak in peaks])


def _allowed(move: tuple[float, float], times: Array, widths: Array) -> Array:
    return np.maximum(move[0] * widths, move[1] * times)
