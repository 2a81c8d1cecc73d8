"""Integration with no settings: find the peaks, measure them, and drop what is not one."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.finding.detection import FULL, SHARP, detect
from chromasn.kernels.finding.dips import bridge
from chromasn.kernels.integrating.baselines import draw_baselines
from chromasn.kernels.integrating.false_peaks import AGAIN, doubts, judge, screen
from chromasn.kernels.integrating.flanks import ROOM
from chromasn.kernels.integrating.groups import set_limits
from chromasn.kernels.integrating.layers import hold_back, open_layer, take_off
from chromasn.kernels.integrating.measures import measure
from chromasn.kernels.records import PEAK
from chromasn.kernels.sums import accumulate
from chromasn.processing.grid import Grid, noise_windows, running_sums, work_space

LAYERS = 6  # of peaks on peaks
ATTEMPTS = 4  # each without the peaks that the last one dropped
BRIDGINGS = 2  # a dip beside a deeper one shows only when that is bridged
LONG = 8000  # points, for each of which a fine scale is searched only if some peak needs it
SCALES = 64
BYTES = np.dtype((np.void, PEAK.itemsize))  # NumPy copies rows much faster as bytes than by field


def integrate(grid: Grid) -> tuple[Records, Array]:
    """The measured peaks and the dips (`hidden`) in time order, and the noise at each scale."""
    signal, size = grid.signal, grid.signal.size
    sums = raw = work_space("sums", size)[0, : size + 1]
    accumulate(signal, sums)
    seeds, more, noise = _detect(grid, signal, sums)
    dips = more[:0]
    for _ in range(BRIDGINGS):
        if not more.size:
            break
        bridge(signal := signal.copy(), sums, more)
        sums, dips = running_sums(signal), _in_order(dips, more)
        seeds, more, noise = _detect(grid, signal, sums)
    for attempt in range(1, ATTEMPTS + 1):
        peaks = np.empty(seeds.size, PEAK)
        peaks = peaks[: screen(seeds, dips, size, peaks)]
        peaks = _in_order(*_measure_layers(signal, sums, raw, noise, peaks), dips)
        times, spans = np.empty(peaks.size), np.empty(peaks.size)
        doubts(peaks, size, grid.zero, grid.step, times, spans)
        windows = noise_windows(grid.time, grid.signal, grid.gaps(peaks, noise), times, spans)
        outcome = judge(peaks, windows, seeds, size, grid.step, grid.extent, attempt == ATTEMPTS)
        if outcome != AGAIN:
            break
    return (_pick(peaks, ~peaks["dropped"]) if outcome else peaks), noise


def _detect(grid: Grid, signal: Array, sums: Array) -> tuple[Records, Records, Array]:
    work, noise = work_space("work", signal.size, 3), np.zeros(SCALES)
    finest, room = min(signal.size // LONG, 2), 32 + signal.size // 300
    while True:
        rows, bumps = np.empty((3, room), PEAK), np.zeros(room, PEAK)
        peaks, dips, scales = detect(
            signal, sums, grid.resolution, grid.extent, grid.live, finest, work, rows, bumps, noise
        )
        if peaks == FULL:
            room *= 4
        elif peaks == SHARP:
            finest = 0
        else:
            return rows[0, :peaks], rows[1, :dips], noise[: max(scales, 1)]


def _measure_layers(
    signal: Array, sums: Array, raw: Array, noise: Array, peaks: Records
) -> list[Records]:
    layers: list[Records] = []
    for layer in range(1, LAYERS + 1):
        count, carriers = open_layer(sums, noise, peaks)
        peaks, below = peaks[:count], peaks[:0]
        if carriers and layer < LAYERS:
            peaks, below = _pick(peaks, ~peaks["waits"]), _pick(peaks, peaks["waits"])
        set_limits(sums, noise, peaks, layer < LAYERS)
        if below.size:
            hold_back(peaks, below)
        waiting = draw_baselines(sums, raw, noise, np.empty(ROOM), peaks)
        measure(signal, sums, noise, peaks)
        if not (waiting or below.size):
            break
        if layer == 1:
            work = work_space("work", signal.size, 2)
            work[0, : signal.size] = signal
            signal, sums = work[0, : signal.size], work[1, : sums.size]
        take_off(signal, peaks)
        accumulate(signal, sums)
        layers.append(_pick(peaks, ~peaks["waits"]))
        peaks = _in_order(below, _pick(peaks, peaks["waits"]))
    return [*layers, peaks]


def _in_order(*parts: Records) -> Records:
    """As one, in time order. The first part is taken to be in order already."""
    if not any(part.size for part in parts[1:]):
        return parts[0]
    peaks = np.concatenate([part.view(BYTES) for part in parts]).view(PEAK)
    return _pick(peaks, np.argsort(peaks["apex"]))


def _pick(peaks: Records, which: Records) -> Records:
    return peaks.view(BYTES)[which].view(PEAK)
