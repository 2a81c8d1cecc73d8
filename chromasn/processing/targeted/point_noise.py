"""Noise from point to point, and how it grows with the signal, as that of ion counts does."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.baseline_windows import (
    FARTHEST,
    INSIDE,
    SLICES,
    Place,
    Windows,
    slice_means,
)
from chromasn.processing.targeted.detected_peaks import width_of
from chromasn.processing.targeted.peak_shape import Outline
from chromasn.trace import Array, Trace

ORDER = 6  # of differences. Of a peak with five points across its half height they leave 0.3 %
KEPT, KEPT_POWER = 0.9, 0.623  # the smaller squares, and their mean in normal noise of SD 1
ROUGHER = 2.5  # times the baseline's variance; chance stays below that in a few peaks together
LAG = 3  # slices, half a peak's width: wiggles of the size that could pass for a neighbour
QUARTILE = 0.6745  # of normal noise
FEW = 30  # points within and beside the limits; with more, a peak leaves under 0.01 %
ENOUGH = 24  # differences, for a median of them
SIZES = 30  # times, over which peaks must range to tell counting noise from other misfits
BENDS = 8  # slices across a peak's top
LEFT_BY_SMOOTHING = 0.2  # of the variance, as simulated with a filter half as wide as the peak


@dataclass(frozen=True)
class PointNoise:
    interval: float  # minutes between points
    baseline: float  # the variance of one point
    # The signal adds to an area's variance in proportion to the area, and to its square.
    counting: float = 0
    flicker: float = 0

    def added_by(self, area: float) -> float:
        """The SD that a peak of this area has by its own noise."""
        return math.sqrt(max(area, 0) * (self.counting + self.flicker * max(area, 0)))

    def white(self, place: Place) -> float:
        """The SD of a slice of baseline, if its points are independent."""
        return math.sqrt(self.baseline * self.interval / place.step)

    def in_slices(self, window: Windows, floor: float) -> Array:
        """The SD of each slice, where those of the baseline have this one."""
        if not (self.counting or self.flicker):
            return np.full(window.means.size, floor)
        above = np.nan_to_num(window.means[0] - np.nanmin(window.means[0]))
        near = above[FARTHEST - SLICES : SLICES - FARTHEST]
        above = np.maximum(above - near.min(), 0)
        counting = self.counting * above / (60 * window.step)
        return np.asarray(np.sqrt(floor**2 + counting + self.flicker * SLICES / 2 * above**2))


def wander(window: Windows) -> float:
    """The SD of the baseline's slices in this run; 0 if there are too few."""
    means = np.where(window.free[0], window.means[0], np.nan)
    means[INSIDE] = np.nan
    # Fourth differences leave out a tail or a hump.
    bends = means
    for _ in range(4):
        bends = bends[LAG:] - bends[:-LAG]
    bends /= math.sqrt(math.comb(8, 4))
    bends = np.sort(np.abs(bends[np.isfinite(bends)]))
    return float(bends[bends.size // 2] / QUARTILE) if bends.size >= ENOUGH else 0


def point_noise(
    quiet: Sequence[tuple[Result, float]],
    clear: Sequence[tuple[Result, Peak]],
    place: Place,
    outline: Outline,
) -> PointNoise:
    """From beside the apex in the `quiet` runs, and from the tops of the `clear` peaks."""
    reach, squares = FARTHEST * place.step, []
    for result, apex in quiet:
        for start, end in (place.start - reach, place.start), (place.end, place.end + reach):
            _, signal = _points(result.trace, apex + start, apex + end)
            squares += (_differences(signal, ORDER if signal.size > ENOUGH else 1) ** 2).tolist()
    kept = np.sort(squares)[: math.ceil(KEPT * len(squares))]
    baseline = float(kept.mean() / KEPT_POWER) if kept.size else 0
    result, apex = quiet[0]
    time, _ = _points(result.trace, apex - reach, apex + reach)
    interval = float(np.ptp(time) / (time.size - 1)) if time.size > 1 else place.span

    seconds = 60 * interval
    floor = baseline * seconds * 60 * place.span
    rows = [(p.area, seconds**2 * _roughness(r.trace, p, place, interval)) for r, p in clear]
    areas, variances = np.reshape(sorted(row for row in rows if row[1] > 0), (-1, 2)).T
    is_rough = areas.size and np.median(variances[-3:]) > ROUGHER * floor
    counting, flicker = _growth(areas, variances, floor) if is_rough else (0, 0)
    smoothed = _counting_by_shape(clear, outline, floor)
    counting = smoothed / LEFT_BY_SMOOTHING if smoothed > ROUGHER * counting else counting
    return PointNoise(interval, baseline, counting, flicker)


def _counting_by_shape(
    clear: Sequence[tuple[Result, Peak]], outline: Outline, floor: float
) -> float:
    """Smoothing hides counting noise from the points, but it still bends each peak's shape.

    The baseline bends low peaks too, and load tall ones. So the least of three sizes counts.
    """
    rising = sorted(clear, key=lambda one: one[1].area)
    if len(rising) < 3 or rising[-1][1].area < SIZES * rising[0][1].area:
        return 0
    edges = outline.width * np.linspace(-1, 1, BENDS + 1)
    shapes = outline.slices(edges)
    weights = 1 / np.sqrt(np.maximum(shapes[0], 0.1))
    basis = np.linalg.qr((shapes * weights).T)[0]
    scale = (60 * (edges[1] - edges[0])) * outline.area / (BENDS - len(shapes))

    def variance(result: Result, peak: Peak) -> float:
        time = peak.retention_time + edges
        above = slice_means(result, time) - peak.baseline_at((time[1:] + time[:-1]) / 2)
        above = np.nan_to_num(above) * weights
        return float(scale * np.sum((above - basis @ (above @ basis)) ** 2))

    least = np.inf
    for third in np.array_split(np.arange(len(rising)), 3)[::-1]:
        some = [rising[n] for n in third[:4]]
        least = min(least, float(np.mean([variance(r, p) / p.area for r, p in some])))
        if least * rising[0][1].area < floor:
            return 0
    return least


def _growth(areas: Array, variances: Array, floor: float) -> list[float]:
    """Each variance is as uncertain as it is large, so the weights come from the last fit."""
    powers, expected = np.column_stack([areas, areas**2]), variances + floor
    for _ in range(4):
        design = powers / expected[:, None]
        sizes = design.max(axis=0)
        terms = _non_negative(design / sizes, (variances - floor) / expected) / sizes
        expected = floor + powers @ terms
    return [float(term) for term in terms]


def _non_negative(design: Array, values: Array) -> Array:
    """Least squares for two terms of which neither is below zero, without the wait for SciPy."""
    both = np.linalg.lstsq(design, values, rcond=None)[0]
    alone = np.diag(np.maximum(values @ design / (design**2).sum(axis=0), 0))
    fits = [*alone, both] if both.min() >= 0 else list(alone)
    return np.asarray(min(fits, key=lambda terms: float(np.sum((values - design @ terms) ** 2))))


def _roughness(trace: Trace, peak: Peak, place: Place, interval: float) -> float:
    """The sum of the variances of the points within the limits."""
    apex, margin = peak.retention_time, ORDER / 2 * interval
    time, signal = _points(trace, apex + place.start - margin, apex + place.end + margin)
    if time.size < ORDER + 5:
        return 0
    x = 2.355 * (time - apex) / width_of(peak)
    gaussian, rough = np.exp(-(x**2) / 2), _differences(signal, ORDER)
    if time.size > FEW:
        return float(rough @ rough)
    # A coarsely sampled peak shows in the differences, so a Gaussian's share is taken off.
    smooth = _differences(np.vander(x, 4).T * gaussian, ORDER).T
    rest = np.eye(rough.size) - smooth @ np.linalg.pinv(smooth)
    # That takes some of each point's noise too.
    kept = np.sum((_differences(np.eye(time.size), ORDER) @ rest) ** 2, axis=1)
    return float(np.sum((rest @ rough) ** 2) * gaussian.sum() / (gaussian @ kept))


def _differences(values: Array, order: int) -> Array:
    """Scaled to have the variance of the points themselves."""
    return np.asarray(np.diff(values, order) / math.sqrt(math.comb(2 * order, order)))


def _points(trace: Trace, start: float, end: float) -> tuple[Array, Array]:
    part = slice(*np.searchsorted(trace.time, [start, end]))
    return trace.time[part], trace.signal[part]
