"""A trace as the kernels take it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.kernels.cleaning import clean, survey
from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.gaps import free_gaps
from chromasn.kernels.records import NOISE
from chromasn.kernels.sums import accumulate
from chromasn.kernels.windows import fill_windows

UNEVEN = 0.3  # steps by which times may stray from a grid, as when an export rounds them
ROUNDING = 1e-9  # of the range: below this, a calculated trace has only rounding errors
SPARE = 1024  # numbers that the kernels' work space needs beyond the signal's length


@dataclass(frozen=True, eq=False)
class Grid:
    """Evenly sampled, free of spikes, and starting from zero."""

    time: Array
    signal: Array
    origin: float  # what was taken off the signal
    step: float  # minutes
    resolution: float  # the least change in the signal that means anything
    extent: float  # the signal's range
    spikes: Array  # their times
    live: tuple[float, float]  # the times between which the signal is not padding

    def gaps(self, peaks: Records, noise: Array) -> Array:
        """The start and end times of the stretches that no peak reaches."""
        gaps = np.empty((peaks.size + 1, 2))
        return gaps[: free_gaps(peaks, noise, self.time[0], self.step, *self.live, gaps)]


def prepare(time: Array, raw: Array) -> Grid:
    time, raw = _read_only(time), _read_only(raw)
    unevenness, first, last = survey(time, raw)
    live = float(time[first]), float(time[last])
    if unevenness > UNEVEN:
        count = min((time[-1] - time[0]) / np.median(np.diff(time)), 4 * time.size)
        uneven, time = time, _read_only(np.linspace(time[0], time[-1], round(count) + 1))
        raw = _read_only(np.interp(time, uneven, raw))
    origin, step = float(raw[0]), float(time[-1] - time[0]) / (time.size - 1)
    signal, places = np.empty(raw.size), np.empty(raw.size + SPARE)
    count, least, extent = clean(raw, signal, places)
    resolution = max(0.7 * least, ROUNDING * extent, 1e-12 * abs(origin), 1e-290)
    spikes = time[0] + step * places[:count]
    return Grid(time, signal, origin, step, resolution, extent, spikes, live)


def running_sums(signal: Array) -> Array:
    sums = np.empty(signal.size + 1)
    accumulate(signal, sums)
    return sums


def noise_windows(time: Array, signal: Array, gaps: Array, centres: Array, spans: Array) -> Records:
    """The noise in a span of the `gaps` (rows of start and end) nearest to each centre."""
    rows = np.zeros(centres.size, NOISE)
    fill_windows(_read_only(time), _read_only(signal), gaps, centres, spans, rows)
    return rows


def _read_only(values: Array) -> Array:
    """A kernel would be compiled a second time for arrays that can be written."""
    if values.flags.writeable:
        values = values.view()
        values.flags.writeable = False
    return values
