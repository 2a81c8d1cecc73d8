"""Integration with no settings, on an evenly sampled signal. Positions are in points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.kernels.baselines import draw_baselines
from chromasn.kernels.cleaning import converter_step, remove_spikes, unevenness
from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.detection import detect
from chromasn.kernels.groups import set_limits
from chromasn.kernels.layers import free_gaps, mark_carriers
from chromasn.kernels.measures import measure, take_off
from chromasn.kernels.records import PEAK
from chromasn.kernels.sums import running_sums
from chromasn.kernels.windows import noise_windows

UNEVEN = 0.3  # steps by which times may stray from a grid, as when an export rounds them
ROUNDING = 1e-9  # of the range: below this, a calculated trace has only rounding errors
LAYERS = 4  # of peaks on peaks
FAINTEST = 1.3  # 2H/h below which a bump is taken for noise


@dataclass(frozen=True, eq=False)
class Grid:
    """A trace as the kernels take it: evenly sampled, free of spikes, and starting from zero."""

    time: Array
    signal: Array
    origin: float  # what was taken off the signal
    step: float  # minutes
    resolution: float  # the least change in the signal that means anything
    spikes: Array  # their times

    def gaps(self, peaks: Records, noise: Array) -> Array:
        return free_gaps(peaks, noise, self.time[0], self.step, self.time[-1])


def prepare(time: Array, raw: Array) -> Grid:
    if unevenness(time) > UNEVEN:
        count = min((time[-1] - time[0]) / np.median(np.diff(time)), 4 * time.size)
        uneven, time = time, np.linspace(time[0], time[-1], round(count) + 1)
        raw = np.interp(time, uneven, raw)
    origin, step = float(raw[0]), float(time[-1] - time[0]) / (time.size - 1)
    signal = raw - origin
    counts = converter_step(signal)
    spikes = time[0] + step * remove_spikes(signal, counts)
    resolution = max(0.7 * counts, ROUNDING * float(np.ptp(signal)), 1e-12 * abs(origin))
    return Grid(time, signal, origin, step, resolution, spikes)


def integrate(grid: Grid) -> tuple[Records, Array]:
    """The measured peaks in time order, and the noise at each scale."""
    seeds, noise = detect(grid.signal, grid.resolution)
    peaks = _measure_layers(grid.signal, noise, seeds)
    peaks = peaks[peaks["hidden"] | ((peaks["height"] > 0) & (peaks["area"] > 0))]
    centres, spans = grid.time[0] + grid.step * peaks["apex"], 20 * grid.step * peaks["width"]
    windows = noise_windows(grid.time, grid.signal, grid.gaps(peaks, noise), centres, spans)
    return peaks[
        peaks["hidden"] | (2 * peaks["height"] > FAINTEST * windows["peak_to_peak"])
    ], noise


def _measure_layers(signal: Array, noise: Array, seeds: Records) -> Records:
    layers: list[Records] = []
    for layer in range(LAYERS):
        last = layer == LAYERS - 1
        peaks, seeds = seeds, seeds[:0]
        if not last and mark_carriers(peaks):
            peaks, seeds = peaks[~peaks["waits"]], peaks[peaks["waits"]]
        sums = running_sums(signal)
        peaks = peaks[: set_limits(sums, noise, peaks, last)]
        draw_baselines(sums, noise, peaks)
        measure(signal, sums, noise, peaks)
        waits = peaks["waits"]
        if not (seeds.size or waits.any()):
            return _in_order([*layers, peaks]) if layers else peaks
        signal = signal.copy()
        take_off(signal, peaks)
        seeds = _in_order([seeds, peaks[waits]])
        layers.append(peaks[~waits])
    return _in_order(layers)


def _in_order(parts: list[Records]) -> Records:
    peaks = np.concatenate(parts, dtype=PEAK)
    return peaks[np.argsort(peaks["apex"])]
