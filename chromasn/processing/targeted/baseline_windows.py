"""The slices of trace around a place, and the area that a baseline through them leaves.

The area is the sum of the slices between the limits, less a polynomial fitted to the nearest
peak-free slices on both sides. That is linear in the signal, so an area at the noise level is
unbiased and may be negative, and the same rule can be slid along a blank.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from chromasn.display import figure
from chromasn.processing.result import Result, Stretches
from chromasn.processing.targeted.detected_peaks import (
    core_of,
    is_clear,
    is_sharp,
    peaks_between,
    width_of,
)
from chromasn.trace import Array, Trace

Mask = NDArray[np.bool_]

SLICES = 16  # between the limits
FARTHEST = 6 * SLICES  # baseline is sought this many slices to each side
LEAST_FLANK = 2  # slices on each side, without which the baseline would be extrapolated

# A window's slices, in spans from the middle of the limits.
_POSITION = (np.arange(-FARTHEST, SLICES + FARTHEST) + 0.5) / SLICES - 0.5
_POWERS = np.vander(_POSITION, 4, increasing=True)
_PRODUCTS = (_POWERS[:, :, None] * _POWERS[:, None, :]).reshape(-1, 16)
BEFORE, INSIDE, AFTER = slice(FARTHEST), slice(FARTHEST, -FARTHEST), slice(-FARTHEST, None)
_BEYOND = np.uint8(128)
_UNDER = _POWERS[INSIDE].sum(axis=0)


@dataclass(frozen=True)
class Flanks:
    """A baseline of this degree through this many slices on each side."""

    slices: int
    degree: int

    def words(self, place: Place) -> str:
        kind = ("line", "parabola", "cubic")[self.degree - 1]
        return f"{kind} through {figure(self.slices * place.step, 2)} min"


@dataclass(frozen=True)
class Place:
    """Where an analyte is integrated, in minutes from its apex."""

    start: float
    end: float
    avoided: Stretches = ()  # its neighbours, which are no baseline even when too small to see
    # Faint peaks of a few blanks or standards. They are baseline in every run, or the flanks would
    # differ from one to the next.
    wiggles: Stretches = ()

    @property
    def span(self) -> float:
        return self.end - self.start

    @property
    def step(self) -> float:
        return self.span / SLICES

    def wiggles_at(self, offset: float) -> bool:
        return any(first < offset < last for first, last in self.wiggles)

    def lies_in(self, trace: Trace, apex: float) -> bool:
        """Whether the run covers the limits and the least flanks."""
        margin = LEAST_FLANK * self.step
        first, last = trace.time[0] + margin, trace.time[-1] - margin
        return bool(first < apex + self.start and apex + self.end < last)


@dataclass(frozen=True, eq=False)
class Fit:
    """The result in each window; NaN where a side has no baseline."""

    area: Array
    gain: Array  # the area's SD if each slice had independent noise of SD 1
    coefficients: Array  # of the baseline, in powers of the position


@dataclass(frozen=True, eq=False)
class Windows:
    """The slices around one or more places, a row for each."""

    step: float
    means: Array  # NaN beyond the ends of the run
    free: Mask  # whether a slice is baseline

    @property
    def empty(self) -> Mask:
        """Whether each place is itself free of peaks."""
        return np.asarray(self.free[:, INSIDE].all(axis=1))

    def fit(self, flanks: Flanks | None) -> Fit:
        """With no `flanks`, no baseline is taken off."""
        if flanks not in self._fits:
            self._fits[flanks] = self._fit(flanks)
        return self._fits[flanks]

    def _fit(self, flanks: Flanks | None) -> Fit:
        seconds, total = 60 * self.step, self.means[:, INSIDE].sum(axis=1)
        if flanks is None:
            return Fit(seconds * total, np.ones(total.size), np.zeros((total.size, 1)))
        (part, used), terms = self._nearest(flanks), flanks.degree + 1
        if len(used) == 1:
            inverse, gain = _inverse_of_one(used.tobytes(), terms)
        else:  # neighbouring places mostly have the same gaps in their flanks, or none
            is_new = np.ones(len(used), bool)
            is_new[1:] = (used[1:] != used[:-1]).any(axis=1)
            inverse, gain = (one[is_new.cumsum() - 1] for one in _inverse(used[is_new], terms))
        moments = np.where(used, self.means[:, part], 0) @ _POWERS[part, :terms]
        coefficients = (inverse * moments[:, None]).sum(axis=2)
        return Fit(seconds * (total - coefficients @ _UNDER[:terms]), seconds * gain, coefficients)

    def squares(self, flanks: Flanks, inside: bool = False) -> tuple[Array, Array]:
        """The sum of squares of each window's flanks about their baseline, and their number."""
        (part, used), coefficients = self._nearest(flanks), self.fit(flanks).coefficients
        used[:, FARTHEST - part.start : part.start - FARTHEST] = inside
        baseline = coefficients @ _POWERS[part, : flanks.degree + 1].T
        residuals = np.where(used, self.means[:, part] - baseline, 0)
        return np.einsum("ij,ij->i", residuals, residuals), np.count_nonzero(used, axis=1)

    def _nearest(self, flanks: Flanks) -> tuple[slice, Mask]:
        """The middle part that holds all the flanks, and their slices within it."""
        used = self._ranks <= flanks.slices
        anywhere = np.asarray(used.any(axis=0))
        margin = min(int((anywhere | anywhere[::-1]).argmax()), FARTHEST - 1)
        part = slice(margin, _POSITION.size - margin)
        return part, used[:, part]

    @cached_property
    def _fits(self) -> dict[Flanks | None, Fit]:
        return {}

    @cached_property
    def _ranks(self) -> NDArray[np.uint8]:
        """Each free slice's number, counted outwards on its side. The others are beyond reach."""
        ranks = np.full(self.free.shape, _BEYOND)
        for side in slice(FARTHEST - 1, None, -1), AFTER:
            np.add.accumulate(self.free[:, side].view(np.uint8), 1, np.uint8, ranks[:, side])
        return ranks | (~self.free).view(np.uint8) * _BEYOND


def _inverse(used: Mask, terms: int) -> tuple[Array, Array]:
    """Of the normal equations for these middle slices, and the gain; NaN if a side lacks flanks."""
    half = used.shape[1] // 2
    products = _PRODUCTS[_POSITION.size // 2 - half :][: 2 * half]
    normal = (used.astype(float) @ products).reshape(-1, 4, 4)[:, :terms, :terms]
    lacking = np.minimum(used[:, :half].sum(axis=1), used[:, half:].sum(axis=1)) < LEAST_FLANK
    normal[lacking] = np.eye(terms)
    inverse = np.linalg.inv(normal)
    inverse[lacking] = np.nan
    return inverse, np.sqrt(SLICES + inverse @ _UNDER[:terms] @ _UNDER[:terms])


@lru_cache(maxsize=256)
def _inverse_of_one(used: bytes, terms: int) -> tuple[Array, Array]:
    return _inverse(np.frombuffer(used, bool)[None], terms)


def cut(
    result: Result, place: Place, apex: float, spans: int = 0, stride: int = 1, drawn: bool = False
) -> Windows:
    """The window at `apex`, and those every `stride` slices for `spans` spans to each side.

    If `drawn`, the baseline of the whole run is taken off.
    """
    reach = FARTHEST + spans * SLICES
    edges = apex + place.start + place.step * np.arange(-reach, SLICES + reach + 1)
    means = slice_means(result, edges)
    if drawn:
        means -= level_at(edges[:-1] + place.step / 2, result.trace.time, result.baseline)
    # A hump as wide as the limits is baseline to the analyte, and a faint peak is noise.
    peaks = peaks_between(result, edges[0], edges[-1])
    peaks = [p for p in peaks if is_clear(p) and width_of(p) < place.span]
    peaks = [p for p in peaks if is_sharp(p) or not place.wiggles_at(p.retention_time - apex)]
    if not spans:  # the analyte's flanks must not depend on whether it was detected
        peaks = [p for p in peaks if not place.start < p.retention_time - apex < place.end]
    free = np.isfinite(means) & ~within(edges, [core_of(peak, apex) for peak in peaks])
    avoided = within(edges[spans * SLICES :][: _POSITION.size + 1] - apex, place.avoided)
    avoided[INSIDE] = False
    return Windows(place.step, windows_of(means, stride), windows_of(free, stride) & ~avoided)


def windows_of(slices: NDArray[Any], stride: int) -> NDArray[Any]:
    """A row for every `stride` slices, with no copy."""
    if slices.size == _POSITION.size:
        return slices[None]
    return sliding_window_view(slices, _POSITION.size)[::stride]


def level_at(wanted: Array, time: Array, values: Array) -> Array:
    """Interpolation at rising times, without the copy that NumPy makes of a read-only trace."""
    first, last = np.searchsorted(time, [wanted[0], wanted[-1]])
    part = slice(max(first - 1, 0), last + 1)
    return np.asarray(np.interp(wanted, time[part], values[part]))


def slice_means(result: Result, edges: Array) -> Array:
    """The mean signal between neighbouring edges, at any data rate, with spikes bridged."""
    trace, spikes = result.trace, result._peak_free.spikes
    first, last = trace.time.searchsorted((edges[0], edges[-1])).tolist()
    part = slice(max(first - 1, 0), last + 1)
    time, signal = trace.time[part], trace.signal[part]
    if spikes.size and time.size > 2:
        nearest = np.searchsorted((time[1:] + time[:-1]) / 2, spikes)
        nearest = nearest[(nearest > 0) & (nearest < time.size - 1)]
        time, signal = np.delete(time, nearest), np.delete(signal, nearest)
    running = np.zeros(time.size)
    ((time[1:] - time[:-1]) * (signal[1:] + signal[:-1])).cumsum(out=running[1:])
    # Between two points the signal is a line, so its integral there is a parabola.
    left = time[1:-1].searchsorted(edges)
    at_edge = np.interp(edges, time, signal, np.nan, np.nan)
    twice = running[left] + (edges - time[left]) * (signal[left] + at_edge)
    means: Array = (twice[1:] - twice[:-1]) / (2 * (edges[1:] - edges[:-1]))
    return means


def within(edges: Array, stretches: Sequence[tuple[float, float]]) -> Mask:
    middles, inside = (edges[1:] + edges[:-1]) / 2, np.zeros(edges.size - 1, bool)
    for start, end in stretches:
        inside[middles.searchsorted(start, "right") : middles.searchsorted(end)] = True
    return inside
