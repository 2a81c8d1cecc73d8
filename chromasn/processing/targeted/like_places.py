"""Places along the baseline that can stand for the analyte's, and how well each does.

A real baseline is not equally noisy everywhere: it scatters most where it is rough, as on a
gradient or beside a dip. So a place counts by how near it is, and by how alike in roughness.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from chromasn.processing.targeted.baseline_windows import (
    INSIDE,
    SLICES,
    Flanks,
    Mask,
    Place,
    Windows,
    cut,
)
from chromasn.processing.targeted.detected_peaks import (
    is_clear,
    is_sharp,
)
from chromasn.processing.targeted.sliding import STRIDE, TAIL, Located, cores, own_peak, slide
from chromasn.trace import Array

SPANS = 40  # places lie at most this far to each side, or nearer if several runs share the work
LEAST_SPANS = 16
NEARBY = 4  # spans away, a place counts half
# Roughness is measured twice: in each run right at the place, and in their difference around it.
TIGHT, AROUND = Flanks(3, 1), Flanks(8, 2)
UNLIKE, UNLIKE_CHANGE = 1.3, 1.0  # in its logarithm, at which a place counts a third
# Beside a neighbour or a dip the analyte's place may seem rougher than this share of all places.
# It is taken as no rougher, or the SD would rest on a few events.
ROUGHEST = 0.85
LEAST_PLACES = 24  # six spans' worth
MOST_GAIN = 1.5  # a place with much poorer flanks than the analyte's does not stand for it
UNFOLLOWED = 10  # times the variance of the flanks about their baseline
CLIPPED = 2  # SDs. A larger area counts as this much: it may be a valve switch or a dip
KEPT_VARIANCE = 0.9205  # of a normal distribution that is clipped there


@dataclass(frozen=True, eq=False)
class Places:
    """Arrays have a row for each run or pair of runs, and the analyte's place in the middle."""

    here: Windows  # the analyte's own
    windows: tuple[Windows, ...]  # of the places that count: in one run, or in both of a pair
    weights: Array

    def areas(self, flanks: Flanks | None) -> Array:
        """For each of `windows`, as the analyte's flanks would leave them; NaN if they cannot."""
        areas = np.full((len(self.windows), *self.weights.shape), np.nan)
        own = self.here.fit(flanks).gain[0]
        for into, windows in zip(areas, self.windows, strict=True):
            fit = windows.fit(flanks)
            gain = fit.gain / (np.fmin.reduce(fit.gain, initial=np.inf) if np.isnan(own) else own)
            into[self.weights > 0] = np.where(gain <= MOST_GAIN, fit.area / gain, np.nan)
        return areas

    def unfollowed(self, flanks: Flanks) -> Mask:
        """Where this baseline fits far worse than at the analyte, as on a solvent's tail."""
        misfits = np.mean([_roughness(one, flanks) for one in self.windows], axis=0)
        usual = np.fmax(_roughness(self.here, flanks), np.nanmedian(misfits))
        found = np.zeros(self.weights.shape, bool)
        found[self.weights > 0] = misfits > UNFOLLOWED * usual
        return found

    def white(self, flanks: Flanks | None) -> float:
        """The variance of a run's area, if the pairs differed by fast noise alone."""
        inside = _changes(self.windows).means[:, INSIDE]
        # Slices are taken in twos, since a slow detector has less than a point in each.
        bends = np.full(self.weights.shape, np.nan)
        bends[self.weights > 0] = np.diff(inside[:, ::2] + inside[:, 1::2], 4)[:, 1]
        gain = self.here.fit(flanks).gain[0] if flanks else 60 * self.here.step * SLICES**0.5
        return self.variance(bends) / (2 * 2 * math.comb(8, 4)) * float(np.nan_to_num(gain)) ** 2

    def variance(self, areas: Array) -> float:
        """Their weighted mean square, by Huber's proposal 2; infinite if there are none."""
        known = ~np.isnan(areas)
        if not known.any():
            return np.inf
        squares, weights = areas[known] ** 2, np.broadcast_to(self.weights, areas.shape)[known]
        order = np.argsort(squares)
        squares, weights = squares[order], weights[order] / weights.sum()
        # The variance if all beyond each square are clipped. The last that fits is the solution.
        room = KEPT_VARIANCE - CLIPPED**2 * (1 - weights.cumsum())
        inner = (weights * squares).cumsum()
        last = np.flatnonzero((room > 0) & (squares * room <= CLIPPED**2 * inner))
        return float(inner[last[-1]] / room[last[-1]]) if last.size else 0.0


def in_runs(
    runs: Sequence[Located], place: Place, drawn: bool = False, weights: Array | None = None
) -> Places:
    """The places at which each run has no peak. `weights` are those of an earlier call."""
    spans = max(SPANS // len(runs), LEAST_SPANS)
    slid = [slide(run, place, spans, drawn, cores(run, place, spans, is_clear)) for run in runs]
    return _places(runs[:1], place, drawn, weights, slid)


def in_pairs(
    runs: Sequence[Located],
    blanks: int,
    place: Place,
    drawn: bool = False,
    weights: Array | None = None,
) -> Places:
    """The places of two runs at once. The first of `runs` are so many blanks.

    Each run is paired with one that is half the list away, so that slow changes show too.
    Small peaks stay in: on a gradient they are the baseline, and cancel between the runs.
    """
    half = len(runs) // 2
    spans = max(SPANS // (len(runs) - half), LEAST_SPANS)
    sides: tuple[list[Windows], list[Windows]] = [], []
    for number, pair in enumerate(zip(runs, runs[half:], strict=False)):
        peaks = [core for run in pair for core in cores(run, place, spans, is_sharp)]
        if number + half >= blanks:
            # A standard holds its analytes even where they are too small to be seen.
            result, apex = pair[0]
            shared = [peak.retention_time - apex for peak in result.peaks if number < blanks]
            peaks += [(a, b) for a, b in place.avoided if not any(a < t < b for t in shared)]
        peaks.append((place.start - TAIL * place.step, place.end + TAIL * place.step))
        for side, run in zip(sides, pair, strict=True):
            side.append(slide(run, place, spans, drawn, peaks))
    return _places([runs[0], runs[half]], place, drawn, weights, *sides)


def _places(
    first: Sequence[Located],
    place: Place,
    drawn: bool,
    weights: Array | None,
    *sides: Sequence[Windows],
) -> Places:
    """The places are held against the analyte's own in the `first` run or pair."""
    here = cut(first[0][0], place, first[0][1], drawn=drawn)
    usable = np.all([[one.empty for one in side] for side in sides], axis=0)
    windows = [_rows(side, usable) for side in sides]
    if weights is None:
        weights, middle = by_nearness(usable), np.arange(usable.shape[1]) == usable.shape[1] // 2
        own = [_rows(side[:1], [middle]) for side in sides]
        weights[usable] *= _spread(_alike_in_roughness(first, place, here, own, windows))
    # Each place gets the gaps that neighbours leave in the analyte's flanks.
    flanks = here.free | ~np.isfinite(here.means)
    return Places(here, tuple(_only(one, flanks) for one in windows), weights)


def by_nearness(usable: Mask) -> Array:
    away = np.abs(np.arange(usable.shape[1]) - usable.shape[1] // 2)
    return np.asarray(usable / (NEARBY + away * STRIDE / SLICES))


def _alike_in_roughness(
    first: Sequence[Located], place: Place, here: Windows, own: list[Windows], others: list[Windows]
) -> Array:
    # A peak at the analyte's place is no roughness.
    is_empty = not any(start < 0 < end for start, end in cores(first[0], place, 0, is_sharp))
    rough = np.mean([_roughness(one, TIGHT, inside=True) for one in others], axis=0)
    within = _likeness(rough, _roughness(here if is_empty else own[0], TIGHT, is_empty), UNLIKE)
    beside = ~own_peak(first, place)
    rough, alike = (_roughness(_only(_changes(one), beside), AROUND) for one in (others, own))
    return np.asarray(within * _likeness(rough, alike, UNLIKE_CHANGE))


def _spread(likeness: Array) -> Array:
    """Where few places are alike, the less alike count too, or the SD would rest on one or two."""
    while likeness.sum() ** 2 < min(LEAST_PLACES, likeness.size / 4) * (likeness @ likeness):
        likeness = np.sqrt(likeness)
    return likeness


def _only(windows: Windows, free: Mask) -> Windows:
    return windows if free.all() else Windows(windows.step, windows.means, windows.free & free)


def _rows(slid: Sequence[Windows], wanted: Iterable[Mask]) -> Windows:
    parts = [(one.means[rows], one.free[rows]) for one, rows in zip(slid, wanted, strict=True)]
    means, free = map(np.concatenate, zip(*parts, strict=True))
    return Windows(slid[0].step, means, free)


def _changes(pair: Sequence[Windows]) -> Windows:
    """The difference of two runs, or else the one."""
    first, last = pair[0], pair[-1]
    if first is last:
        return first
    return Windows(first.step, first.means - last.means, first.free & last.free)


def _likeness(others: Array, own: Array, unlike: float) -> Array:
    """1 where two mean squares agree. It never reaches 0, so the likest places always count."""
    if not (own[0] > 0 and np.isfinite(others).any()):
        return np.ones(others.size)
    own = np.minimum(own, np.quantile(others[~np.isnan(others)], ROUGHEST))
    with np.errstate(all="ignore"):
        distance = np.nan_to_num(0.5 * np.log(others / own) / unlike, nan=2).clip(-9, 9)
    return np.asarray(np.exp(-(distance**2)))


def _roughness(windows: Windows, flanks: Flanks, inside: bool = False) -> Array:
    """The mean square of each window's slices about its baseline."""
    squares, count = windows.squares(flanks, inside)
    return np.asarray(squares / np.maximum(count, 1))
