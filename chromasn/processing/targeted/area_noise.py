"""How much baseline noise scatters an area, and the baseline that scatters it least.

ISO 11843-7 predicts this from a model of the noise. Here the integration rule is slid along the
baseline instead, which needs no model and so holds for 1/f noise, ripple and drift. What two runs
share at a place shifts an area without scattering it, so the noise is in their difference.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from chromasn.processing.result import Result
from chromasn.processing.targeted.baseline_windows import SLICES, Flanks, Place, Windows, cut
from chromasn.processing.targeted.like_places import CLIPPED, Places, by_nearness, in_pairs, in_runs
from chromasn.processing.targeted.sliding import STRIDE, turns_apart, without_copies
from chromasn.processing.targeted.sliding import Located as Located
from chromasn.trace import Array

# One of these is close enough to the peak to follow any baseline; the last, a steep tail. Longer
# flanks average more noise away, but only a curve can follow the baseline that far.
NEAR = (Flanks(12, 2), Flanks(3, 1), Flanks(8, 3))
FITS_WORSE = 3  # times the residual variance of the best
WIDEST = Flanks(48, 2)
CHOICES = (*NEAR, Flanks(8, 1), Flanks(24, 2), WIDEST)

NOISE_RUNS = 8  # more would add little to the SD that they give
LOW_RUNS = 3  # where standards must serve; the higher ones bring impurities that are no noise
ENOUGH_SPANS = 4  # of places in pairs of runs; with fewer, single runs may give more
DRIFTING = 0.25  # the RSD, over a sequence, of the ghost peaks and wiggles that two runs share
SEQUENCE = 11  # runs, as in a usual calibration
CHANCE = 3  # SDs
TAIL_SHARE = 0.01  # of an area; baselines differ by this much in how they meet a peak's tail
SLID_RUNS, COMPARED_RUNS = 4, 24  # more would not change the choice


@dataclass(frozen=True, eq=False)
class Sample:
    """The places behind an SD."""

    offsets: Array  # minutes from the analyte
    areas: Array  # less what repeats
    weights: Array  # they add up to 1


@dataclass(frozen=True)
class AreaNoise:
    sd: float  # from run to run
    degrees_of_freedom: float  # of this stretch of these runs
    minutes: float  # of baseline that it was measured in
    runs: int
    repeating: float | None = None  # the RMS area of what all runs share; None from single runs
    sample: Sample | None = field(default=None, compare=False, repr=False)
    drift: float = 0  # the part of `sd` that is allowed for, as two runs cannot show it
    around: float = 0  # the SD at all places nearby, however unlike the analyte's
    weights: Array | None = field(default=None, compare=False, repr=False)  # of every place

    @property
    def with_repeating(self) -> float:
        """How far from zero the area of mere baseline usually is."""
        return math.sqrt(self.sd**2 - self.drift**2 + (self.repeating or 0) ** 2)


def area_noise(
    runs: Sequence[Located],
    place: Place,
    flanks: Flanks | None,
    *,
    blanks: int = 0,
    like: AreaNoise | None = None,
) -> AreaNoise | None:
    """The SD of the areas at places like the analyte's; None if there are no such places.

    `runs` are so many `blanks`, and then the standards in rising order. `like` is their noise on
    another baseline, whose places then serve again.
    """
    if blanks > 1:
        spread = np.linspace(0, blanks - 1, min(blanks, NOISE_RUNS)).round().astype(int)
        runs, blanks = [runs[number] for number in spread], spread.size
    blanks, drawn = len(without_copies(runs[:blanks])), flanks is None
    runs = without_copies(runs[: NOISE_RUNS if blanks > 1 else LOW_RUNS])
    known = {like.repeating is not None: like.weights} if like else {}
    paired = None
    if len(runs) > 1:
        places = in_pairs(runs, blanks, place, drawn, known.get(True))
        paired = _noise(places, place, flanks, runs)
        if paired and paired.minutes >= ENOUGH_SPANS * place.span:
            return paired
    runs = runs[: blanks or None]
    single = _noise(in_runs(runs, place, drawn, known.get(False)), place, flanks, runs)
    return max(filter(None, (paired, single)), key=lambda one: one.minutes, default=None)


def _noise(
    places: Places, place: Place, flanks: Flanks | None, runs: Sequence[Located]
) -> AreaNoise | None:
    areas = places.areas(flanks)
    count = int(np.count_nonzero(~np.isnan(areas[0])))
    if count < SLICES // STRIDE:
        return None
    if flanks:
        areas[:, places.unfollowed(flanks)] = np.nan
    whole = places.variance(areas)
    changes = areas[0] if len(areas) == 1 else (areas[0] - areas[1]) / math.sqrt(2)
    variance = places.variance(changes)
    around = replace(places, weights=by_nearness(places.weights > 0)).variance(changes)
    freedom = _freedom(changes / (variance**0.5 or 1), places.weights)
    repeating, drift = None, 0.0
    if len(areas) > 1:
        # Only what is shared beyond chance is taken off (James and Stein). Where nothing is,
        # the two runs are two samples of the noise, and their difference would be only one.
        shared, chance = whole - variance, variance**2 / freedom
        shared = max(shared - chance / shared, 0) if shared > 0 else 0
        variance, repeating = whole - shared, math.sqrt(shared)
        freedom *= 1 + (variance / (whole or 1)) ** 2
        if len(runs) == 2:  # more runs show the drift themselves
            drift = _drift(variance, places.white(flanks), shared, freedom, turns_apart(*runs))
            changes *= math.sqrt(1 + drift / (variance or 1))
    known, minutes = ~np.isnan(changes), count * STRIDE * place.step
    offsets = (np.nonzero(known)[1] - known.shape[1] // 2) * STRIDE * place.step
    sample = Sample(offsets, changes[known], places.weights[known] / places.weights[known].sum())
    sd, drift, around = np.sqrt([variance + drift, drift, around]).tolist()
    return AreaNoise(
        sd, freedom, minutes, len(runs), repeating, sample, drift, around, places.weights
    )


def _drift(variance: float, white: float, shared: float, freedom: float, apart: int) -> float:
    """The variance that a sequence has beyond that between two of its runs.

    Ghost peaks grow and move as a column ages, and two runs show the steps of that between them.
    A random walk of n steps has (n + 1) / 3 times the variance of one. White noise does not add up.
    """
    shown = max(variance - white * (1 + math.sqrt(2 / freedom)), 0)
    return min(shown * max((SEQUENCE + 1) / 3 / apart - 1, 0), DRIFTING**2 * shared)


def choose_flanks(
    runs: Sequence[Located], place: Place, known: Mapping[Result, Windows] | None = None
) -> Flanks:
    """The baseline with the least error: noise at peak-free places, plus misfit at the analyte's.

    `runs` are in rising order of amount. The scatter of replicates plays no part in the choice,
    which would otherwise flatter the limits. `known` are windows at the place that are cut already.
    """
    # The places that the noise is then measured at. Those of single runs are like the first run's
    # own, which may be smooth by luck. One pair alone is too little to choose by.
    places = in_pairs(runs[:SLID_RUNS], 0, place) if len(runs) > 2 else None
    if places is None or np.count_nonzero(places.weights) * STRIDE < ENOUGH_SPANS * SLICES:
        places = in_runs(runs[:SLID_RUNS], place)
    cuts = [(known or {}).get(run) or cut(run, place, apex) for run, apex in runs[:COMPARED_RUNS]]
    means, free = np.vstack([one.means for one in cuts]), np.vstack([one.free for one in cuts])
    here = Windows(place.step, means, free)
    peak_free = {flanks: places.areas(flanks) for flanks in CHOICES}
    areas = {flanks: here.fit(flanks).area for flanks in CHOICES}
    references = _fitting_near(here)

    def error(flanks: Flanks) -> float:
        chances = {
            near: places.variance(peak_free[flanks] - peak_free[near]) for near in references
        }
        misfits = [_misfit(areas[flanks], areas[near], chances[near]) for near in references]
        return places.variance(peak_free[flanks]) + min(misfits)

    return min(CHOICES, key=lambda flanks: (error(flanks), flanks != references[0]))


def _fitting_near(windows: Windows) -> list[Flanks]:
    """Those of NEAR that follow these baselines. The last is noisy, and so a last resort."""
    misfits = np.zeros(len(NEAR))
    for number, near in enumerate(NEAR):
        squares, count = windows.squares(near)
        misfits[number] = np.nansum(squares / np.maximum(count - near.degree - 1, 1))
    fitting = misfits <= FITS_WORSE * misfits.min()
    return list(compress(NEAR[:-1], fitting)) or [NEAR[-1]]


def _freedom(scaled: Array, weights: Array) -> float:
    """Satterthwaite's, for areas of SD 1: overlapping places count for less."""
    weights = np.where(np.isnan(scaled), 0, weights)
    weighted = np.sqrt(weights / weights.sum()) * np.nan_to_num(scaled).clip(-CLIPPED, CLIPPED)
    lags = range(1, 3 * SLICES // STRIDE)
    overlap = [np.sum(weighted[:, lag:] * weighted[:, :-lag]) for lag in lags]
    alike = max(1 + 2 * np.sum(np.square(overlap)), SLICES / STRIDE / 2)
    return max(float(weights.sum() ** 2 / np.sum(weights**2) / alike), 1)


def _misfit(areas: Array, near: Array, chance: float) -> float:
    """The squared error of `areas` against `near`, beyond what noise of that variance explains."""
    gaps = (areas - near)[~np.isnan(areas - near)]
    if not gaps.size or chance == np.inf:
        return np.inf
    allowed = TAIL_SHARE * np.abs(near[~np.isnan(areas - near)])
    gaps -= np.clip(gaps, -allowed, allowed)
    steady = np.mean(gaps) ** 2 - CHANCE**2 * chance / gaps.size
    varying = np.mean(gaps**2) - (1 + CHANCE / np.sqrt(gaps.size)) ** 2 * chance
    return float(max(0, steady, varying))
