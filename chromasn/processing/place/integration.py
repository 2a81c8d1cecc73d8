"""Integration at a known place, whether or not a peak stands there.

The trace is cut into slices. The area is the sum of those between the limits, less a polynomial
fitted to the nearest peak-free slices on both sides. That is linear in the signal, so an area
at the noise level is unbiased and may be negative, and the same rule can be slid along a blank.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from chromasn.processing.result import Peak, Result, Stretches
from chromasn.trace import Array

Mask = NDArray[np.bool_]

SLICES = 16  # between the limits
FARTHEST = 6 * SLICES  # baseline is sought this many slices to each side
LEAST_FLANK = 2  # slices on each side, without which the baseline would be extrapolated
GAUSSIAN_WIDTH = 0.94  # the half-height width over area / height

# A window's slices, in spans from the middle of the limits.
_POSITION = (np.arange(-FARTHEST, SLICES + FARTHEST) + 0.5) / SLICES - 0.5
_INSIDE = slice(FARTHEST, -FARTHEST)


@dataclass(frozen=True)
class Flanks:
    """A baseline of this degree through this many slices on each side."""

    slices: int
    degree: int

    def __str__(self) -> str:
        kind = "straight line" if self.degree == 1 else "parabola"
        return f"{kind} through {self.slices / SLICES:.2g} peak spans on each side"


@dataclass(frozen=True)
class Place:
    """Where an analyte is integrated, in minutes from its apex."""

    start: float
    end: float
    avoided: Stretches = ()  # other analytes, which are no baseline even when too small to see
    riding: bool = False  # on the tail of a larger peak, which is then its baseline

    @property
    def step(self) -> float:
        return (self.end - self.start) / SLICES


@dataclass(frozen=True, eq=False)
class Fit:
    """The rule's result in each window; NaN where a side has no baseline."""

    area: Array
    gain: Array  # the area's SD if each slice had independent noise of SD 1
    coefficients: Array  # of the baseline, in powers of the position


@dataclass(frozen=True, eq=False)
class Windows:
    """The slices around one or more places, a row for each."""

    step: float
    means: Array
    rank: Array  # counts baseline slices outwards from the limits; infinite for all others
    empty: Mask  # whether the place itself is free of peaks

    def fit(self, flanks: Flanks | None) -> Fit:
        seconds, total = 60 * self.step, self.means[:, _INSIDE].sum(axis=1)
        if flanks is None:
            return Fit(seconds * total, np.ones(total.size), np.zeros((total.size, 1)))
        used = self.rank <= flanks.slices
        powers = np.vander(_POSITION, flanks.degree + 1, increasing=True)
        terms = powers.shape[1]
        products = (powers[:, :, None] * powers[:, None, :]).reshape(-1, terms**2)
        normal = (used.astype(float) @ products).reshape(-1, terms, terms)
        sides = np.minimum(used[:, :FARTHEST].sum(axis=1), used[:, -FARTHEST:].sum(axis=1))
        normal[sides < LEAST_FLANK] = np.eye(terms)
        inverse = np.linalg.inv(normal)
        inverse[sides < LEAST_FLANK] = np.nan
        coefficients = np.einsum("pij,pj->pi", inverse, (used * self.means) @ powers)
        under = powers[_INSIDE].sum(axis=0)
        return Fit(
            seconds * (total - coefficients @ under),
            seconds * np.sqrt(SLICES + inverse @ under @ under),
            coefficients,
        )


def cut(
    result: Result, place: Place, apex: float, spans: int = 0, stride: int = 1, drawn: bool = False
) -> Windows:
    """The window at `apex`, and those every `stride` slices for `spans` spans to each side.

    If `drawn`, the baseline of the whole run is taken off.
    """
    reach = FARTHEST + spans * SLICES
    edges = apex + place.start + place.step * np.arange(-reach, SLICES + reach + 1)
    means, quiet = slice_means(result, edges), _within(edges, result._quiet.gaps)
    if drawn:
        means -= np.interp(edges[:-1] + place.step / 2, result.trace.time, result.baseline)
    if place.riding:
        quiet |= _on_carrier(result.peaks, edges, apex + place.start, apex + place.end)
    means = sliding_window_view(means, _POSITION.size)[::stride]
    quiet = sliding_window_view(quiet, _POSITION.size)[::stride]

    own_edges = place.start + place.step * np.arange(-FARTHEST, SLICES + FARTHEST + 1)
    free = quiet & ~_touching(own_edges, place.avoided)
    rank = np.full(free.shape, np.inf)
    rank[:, :FARTHEST] = np.cumsum(free[:, FARTHEST - 1 :: -1], axis=1)[:, ::-1]
    rank[:, -FARTHEST:] = np.cumsum(free[:, -FARTHEST:], axis=1)
    rank[~free] = np.inf
    return Windows(place.step, means, rank, np.asarray(quiet[:, _INSIDE].all(axis=1)))


def integrate_at(
    result: Result, place: Place, flanks: Flanks | None, apex: float
) -> tuple[float, tuple[Array, Array], bool]:
    """The area, its baseline's times and levels, and whether that was fitted to the flanks.

    Otherwise, or with no `flanks` asked for, the baseline is that of the whole run.
    """
    time = apex + np.linspace(place.start, place.end, 2 * SLICES + 1)
    if flanks and np.isfinite((fit := cut(result, place, apex).fit(flanks)).area[0]):
        level = np.polyval(fit.coefficients[0, ::-1], np.linspace(-0.5, 0.5, time.size))
        return float(fit.area[0]), (time, np.asarray(level)), True
    area = cut(result, place, apex, drawn=True).fit(None).area[0]
    return float(area), (time, np.interp(time, result.trace.time, result.baseline)), False


def slice_means(result: Result, edges: Array) -> Array:
    """The mean signal between neighbouring edges, at any data rate, with spikes bridged."""
    trace, spikes = result.trace, result._quiet.spikes
    first, last = np.searchsorted(trace.time, [edges[0], edges[-1]])
    part = slice(max(first - 1, 0), last + 1)
    time, signal = trace.time[part], trace.signal[part]
    if spikes.size and time.size > 2:
        nearest = np.searchsorted((time[1:] + time[:-1]) / 2, spikes)
        nearest = nearest[(nearest > 0) & (nearest < time.size - 1)]
        time, signal = np.delete(time, nearest), np.delete(signal, nearest)
    running = np.concatenate([[0], np.cumsum(np.diff(time) * (signal[1:] + signal[:-1]) / 2)])
    means: Array = np.diff(np.interp(edges, time, running)) / np.diff(edges)
    return means


def width_of(peak: Peak) -> float:
    """The half-height width, or that of a Gaussian of the same size where a valley hides it."""
    return peak.width_half or GAUSSIAN_WIDTH * peak.area / peak.height / 60


def _on_carrier(peaks: Sequence[Peak], edges: Array, start: float, end: float) -> Mask:
    """The slices on the slopes of any peak that the place rides on."""
    slopes, tops = [], []
    for peak in peaks:
        apex, width = peak.retention_time, width_of(peak)
        if peak.start <= end and start <= peak.end and not start <= apex <= end:
            slopes.append((peak.start - width, peak.end + width))
            tops.append((apex - width, apex + width))
        else:
            tops.append((peak.start, peak.end))
    return _touching(edges, slopes) & ~_touching(edges, tops)


def _within(edges: Array, stretches: Array) -> Mask:
    """The slices that lie wholly in one of these stretches, which are in order and apart."""
    starts, ends = stretches.T
    latest_end = np.append(-np.inf, ends)[np.searchsorted(starts, edges[:-1], "right")]
    inside: Mask = edges[1:] <= latest_end
    return inside


def _touching(edges: Array, stretches: Sequence[tuple[float, float]]) -> Mask:
    starts, ends = np.reshape(stretches, (-1, 2)).T
    touching: Mask = ((edges[1:, None] > starts) & (edges[:-1, None] < ends)).any(axis=1)
    return touching
