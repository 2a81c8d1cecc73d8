"""How much baseline noise scatters an area, and the baseline that scatters it least.

ISO 11843-7 predicts this from a model of the noise. Here the integration rule is slid along
peak-free baseline instead, which needs no model and so holds for 1/f noise, ripple and drift.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from chromasn.processing.result import Result
from chromasn.processing.targeted.baseline_windows import (
    FARTHEST,
    SLICES,
    Flanks,
    Place,
    Windows,
    cut,
)
from chromasn.trace import Array

Located = tuple[Result, float]  # a run, and the analyte's apex in it

# One of these is close enough to the peak to follow any baseline; the last, a steep tail. Longer
# flanks average more noise away, but only a curve can follow the baseline that far.
NEAR = (Flanks(12, 2), Flanks(3, 1), Flanks(8, 3))
FITS_WORSE = 3  # times the residual variance of the best
WIDEST = Flanks(48, 2)
CHOICES = (*NEAR, Flanks(8, 1), Flanks(24, 2), WIDEST)

SPANS = 40  # noise is sampled at most this far to each side
# Noise changes along a gradient, so only the nearest places count: so many spans of them, which
# give the SD within a tenth, and at least so many in each run.
ENOUGH_SPANS = (60, 16)
STRIDE = 4  # slices between places; closer ones would only repeat each other
MOST_GAIN = 1.25  # a place with much poorer flanks than the analyte's does not stand for it
DISTURBED = 5  # SDs. Such an area is an event, a valve switch or a dip, and not noise
ELSEWHERE = 0.05  # of the SD: noise beside the analyte's place is never quite the noise at it
CHANCE = 3  # SDs
TAIL_SHARE = 0.01  # of an area; baselines differ by this much in how they meet a peak's tail
LOPSIDED = 5  # noise reaches about as far down as up
LOPSIDED_PLACES = 40  # fewer could be lopsided by chance
FLAT_RUN = 50  # points; any real detector's last digit flickers within them
ROUNDING = 1e-9  # of the signal
NOISE_RUNS = 12  # more would add nothing to the SD that they give
SLID_RUNS, COMPARED_RUNS = 6, 24  # more would not change the choice


@dataclass(frozen=True)
class AreaNoise:
    sd: float
    degrees_of_freedom: float
    minutes: float  # of baseline that it was measured in
    runs: int
    from_near: dict[Flanks, float]  # the SD of an area's difference from that by each of NEAR

    @property
    def with_repeating(self) -> float:
        """How far from zero the area of mere baseline usually is."""
        return self.sd


def area_noise(
    runs: Sequence[Located], place: Place, flanks: Flanks | None, *, blanks: int = 0
) -> AreaNoise | None:
    """The SD of the areas at peak-free places around the apex; None if there are no such places.

    `runs` are so many `blanks`, and then the standards in rising order.
    """
    runs = runs[: min(blanks or NOISE_RUNS, NOISE_RUNS)]
    slid = _slide(runs, place, drawn=flanks is None)
    areas = _quiet_areas(slid, flanks)
    count = np.count_nonzero(~np.isnan(areas))
    if count < SLICES // STRIDE:
        return None
    centred = np.nan_to_num(areas - np.nanmean(areas))
    sd = float(np.sqrt(np.sum(centred**2) / count))
    freedom = _freedom(centred / (sd or 1), np.sum(~np.isnan(areas), axis=1))
    minutes = float(count * STRIDE * place.step)
    from_near = {near: _mean_square(areas - _quiet_areas(slid, near)) ** 0.5 for near in NEAR}
    return AreaNoise(sd, freedom, minutes, len(runs), from_near)


def choose_flanks(runs: Sequence[Located], place: Place) -> Flanks:
    """The baseline with the least error: noise at peak-free places, plus misfit at the analyte's.

    `runs` are in rising order of amount. The scatter of replicates plays no part in the choice,
    which would otherwise flatter the limits.
    """
    slid = _slide(runs[:SLID_RUNS], place)
    here = [cut(result, place, apex) for result, apex in runs[:COMPARED_RUNS]]
    peak_free = {flanks: _quiet_areas(slid, flanks) for flanks in CHOICES}
    areas = {flanks: np.array([one.fit(flanks).area[0] for one in here]) for flanks in CHOICES}

    references = fitting_near(here)

    def error(flanks: Flanks) -> float:
        misfits = [
            _misfit(areas[flanks], areas[near], _mean_square(peak_free[flanks] - peak_free[near]))
            for near in references
        ]
        return _mean_square(peak_free[flanks]) + min(misfits)

    return min(CHOICES, key=lambda flanks: (error(flanks), flanks != references[0]))


def fitting_near(windows: Sequence[Windows]) -> list[Flanks]:
    """Those of NEAR that follow these baselines. The last is noisy, and so a last resort."""
    misfits = np.nan_to_num([[one.misfit(near) for one in windows] for near in NEAR]).mean(axis=1)
    fitting = misfits <= FITS_WORSE * misfits.min()
    return list(compress(NEAR[:-1], fitting)) or [NEAR[-1]]


def is_crowded(result: Result, place: Place, apex: float) -> bool:
    """Whether what passes for noise is peaks too close to tell apart: they only point up."""
    windows = cut(result, place, apex, SPANS, STRIDE)
    around = windows.means[windows.empty, FARTHEST - SLICES : SLICES - FARTHEST]
    excess = around[:, around.shape[1] // 2] - np.median(around, axis=1)
    if np.isfinite(excess).sum() < LOPSIDED_PLACES:
        return False
    low, high = np.nanquantile(excess, [0.15, 0.85])
    return bool(high > LOPSIDED * max(-low, result._peak_free.floor))


def is_flat(result: Result) -> bool:
    """Whether most of the baseline has no noise, being calculated or rounded too coarsely."""
    signal = result.trace.signal
    blocks = signal[: signal.size // FLAT_RUN * FLAT_RUN].reshape(-1, FLAT_RUN)
    roughness = np.abs(np.diff(blocks, 3)).max(axis=1)
    return bool(roughness.size) and bool(np.median(roughness) <= ROUNDING * np.abs(signal).max())


def _freedom(scaled: Array, counts: Array) -> float:
    """Satterthwaite's, for areas of SD 1 with a row for each run."""
    lags = range(1, 3 * SLICES // STRIDE)
    overlap = [np.sum(scaled[:, lag:] * scaled[:, :-lag]) / counts.sum() for lag in lags]
    # The variance of the SD: overlapping places count for less, by their squared correlations.
    within = max(1 + 2 * np.sum(np.square(overlap)), SLICES / STRIDE / 2) / (2 * counts.sum())
    powers = np.sum(scaled**2, axis=1)[counts > 0] / counts[counts > 0]
    between = powers.var(ddof=1) / (4 * powers.size) if powers.size > 1 else 0
    return float(0.5 / (max(within, between) + ELSEWHERE**2))


def _slide(runs: Sequence[Located], place: Place, drawn: bool = False) -> list[Windows]:
    return [cut(result, place, apex, SPANS, STRIDE, drawn) for result, apex in runs]


def _quiet_areas(slid: list[Windows], flanks: Flanks | None) -> Array:
    """A row for each run; NaN at places that are not quiet."""
    fits = [windows.fit(flanks) for windows in slid]
    gains = np.array([fit.gain for fit in fits])
    own = np.fmin.reduce(gains[:, gains.shape[1] // 2])
    usable = np.array([windows.empty for windows in slid]) & (gains <= MOST_GAIN * own)
    outwards = np.argsort(np.abs(np.arange(usable.shape[1]) - usable.shape[1] // 2), kind="stable")
    enough = max(ENOUGH_SPANS[0], ENOUGH_SPANS[1] * len(slid)) * SLICES / STRIDE
    usable[:, outwards[usable.sum(axis=0)[outwards].cumsum() > enough]] = False
    areas: Array = np.where(usable, np.array([fit.area for fit in fits]) * own / gains, np.nan)
    if usable.any():
        distance = np.abs(areas - np.nanmedian(areas))
        sd = np.nanquantile(distance, 0.683)
        span = np.ones(2 * SLICES // STRIDE + 1)
        for row, events in zip(areas, distance > DISTURBED * sd, strict=True):
            row[np.convolve(events, span, "same") > 0] = np.nan
    return areas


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


def _mean_square(values: Array) -> float:
    return np.inf if np.isnan(values).all() else float(np.nanmean(values**2))
