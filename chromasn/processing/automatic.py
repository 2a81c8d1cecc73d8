"""Integration with no settings: find the peaks, measure them, and drop what is not one."""

from __future__ import annotations

from struct import Struct

import numpy as np

from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.finding.detection import DONE, FULL, detect
from chromasn.kernels.finding.dips import bridge
from chromasn.kernels.finding.screening import screen
from chromasn.kernels.integrating.baselines import draw_baselines
from chromasn.kernels.integrating.bulges import note_bulges
from chromasn.kernels.integrating.false_peaks import AGAIN, judge, noise_spans
from chromasn.kernels.integrating.flanks import ROOM
from chromasn.kernels.integrating.groups import set_limits
from chromasn.kernels.integrating.layers import hold_back, open_layer, take_off
from chromasn.kernels.integrating.measures import measure
from chromasn.kernels.records import BUMPS, HIDDEN, MERGED, PEAK, PEAKS, SEARCH, STEP
from chromasn.kernels.sums import accumulate
from chromasn.processing.grid import Grid, blank_rows, noise_windows, running_sums, work_space

LAYERS = 6  # of peaks on peaks
ATTEMPTS = 4  # each without the peaks that the last one dropped
BRIDGINGS = 2  # a dip beside a deeper one shows only when that is bridged
LONG = 8000  # points, for each of which a fine scale is searched only if some peak needs it
ROOM_FOR_PEAKS, POINTS_A_PEAK = 32, 300  # rows to begin with; a crowded trace gets more
GIVEN = Struct(f"2d3q{SEARCH.itemsize - 40}x")  # a SEARCH row, of which the rest is worked out
SCALES = 64
WORDS = PEAK.itemsize // 8  # numbers of work space that a row takes
BYTES = np.dtype((np.void, PEAK.itemsize))  # NumPy copies rows much faster as bytes than by field


def integrate(grid: Grid) -> tuple[Records, Array]:
    """The measured peaks and the dips and steps (`hidden`) in order, and each scale's noise."""
    signal, size = grid.signal, grid.signal.size
    sums = raw = work_space("sums", size)[0, : size + 1]
    accumulate(signal, sums)
    seeds, hidden, noise, search = _detect(grid, signal, sums)
    bridged = hidden[:0] if hidden.size else hidden
    for _ in range(BRIDGINGS):
        if not (hidden.size and (dips := _pick(hidden, hidden["bits"] != STEP)).size):
            break
        bridge(signal := signal.copy(), sums, dips)
        sums, bridged = running_sums(signal), _in_order(bridged, dips)
        seeds, hidden, noise, search = _detect(grid, signal, sums)
    hidden = _in_order(bridged, _pick(hidden, hidden["bits"] == STEP)) if hidden.size else bridged
    spare = np.empty(ROOM[0] * ROOM[1])
    for attempt in range(1, ATTEMPTS + 1):
        peaks = blank_rows(PEAK, seeds.size)
        peaks = peaks[: screen(sums, noise, spare, search, seeds, hidden, peaks)]
        peaks = _in_order(*_measure_layers(signal, sums, raw, noise, spare, peaks), hidden)
        times, spans = np.empty(peaks.size), np.empty(peaks.size)
        noise_spans(sums, peaks, grid.zero, grid.step, times, spans)
        windows = noise_windows(grid.time, grid.signal, grid.gaps(peaks, noise), times, spans)
        outcome = judge(sums, peaks, windows, seeds, grid.step, grid.extent, attempt == ATTEMPTS)
        if outcome != AGAIN:
            break
    note_bulges(sums, noise, peaks)
    return (_pick(peaks, ~peaks["dropped"]) if outcome else peaks), noise


def _detect(grid: Grid, signal: Array, sums: Array) -> tuple[Records, Records, Array, Records]:
    work, noise = work_space("work", signal.size, 3), np.zeros(SCALES)
    finest, room = min(signal.size // LONG, 2), ROOM_FOR_PEAKS + signal.size // POINTS_A_PEAK
    while True:
        given = bytearray(GIVEN.pack(grid.resolution, grid.extent, *grid.live, finest))
        search = np.frombuffer(given, SEARCH)
        space = work_space("rows", (MERGED + 1) * room * WORDS)
        space[0, BUMPS * room * WORDS : MERGED * room * WORDS] = 0
        rows: Records = np.ndarray((MERGED + 1, room), PEAK, space)
        outcome, peaks, hidden, scales = detect(signal, sums, work, rows, noise, search)
        if outcome == DONE:
            return rows[PEAKS, :peaks], rows[HIDDEN, :hidden], noise[:scales], search
        room, finest = (4 * room, finest) if outcome == FULL else (room, 0)


def _measure_layers(
    signal: Array, sums: Array, raw: Array, noise: Array, spare: Array, peaks: Records
) -> list[Records]:
    layers: list[Records] = []
    for layer in range(1, LAYERS + 1):
        count, carriers = open_layer(sums, noise, spare, peaks)
        peaks, below = peaks[:count], peaks[:0]
        if carriers and layer < LAYERS:
            peaks, below = (
                _pick(peaks, ~peaks["awaits_riders"]),
                _pick(peaks, peaks["awaits_riders"]),
            )
        set_limits(sums, noise, peaks, layer < LAYERS)
        if below.size:
            hold_back(peaks, below)
        waiting = draw_baselines(sums, raw, noise, spare.reshape(ROOM), peaks, layer < LAYERS)
        measure(signal, sums, noise, peaks)
        if not (waiting or below.size):
            break
        if layer == 1:
            work = work_space("work", signal.size, 2)
            work[0, : signal.size] = signal
            signal, sums = work[0, : signal.size], work[1, : sums.size]
        take_off(signal, peaks)
        accumulate(signal, sums)
        layers.append(_pick(peaks, ~peaks["awaits_riders"]))
        peaks = _in_order(below, _pick(peaks, peaks["awaits_riders"]))
    return [*layers, peaks]


def _in_order(*parts: Records) -> Records:
    """As one, in time order. The first part is taken to be in order already."""
    if sum(map(len, parts)) == len(parts[0]):
        return parts[0]
    peaks = np.frombuffer(b"".join([part.tobytes() for part in parts]), PEAK)
    return _pick(peaks, peaks["apex"].argsort())


def _pick(peaks: Records, which: Records) -> Records:
    picked = np.frombuffer(peaks, BYTES)[which]
    return np.frombuffer(picked, PEAK)
