"""Find what the electronics added to a trace: spikes and the converter's step."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, helper, kernel
from chromasn.kernels.ranks import quantile

SAMPLES = 250  # enough for the point-to-point noise within 8 %
STEPS = 1600  # changes among which the converter's step shows
RANGED, LONGEST_STRIDE = 2000, 8  # points that give the range, which is needed only roughly
TIMED = 7  # points from one time that is checked to the next: a gap moves all later ones
SPIKE = 9.0  # times the median jump: six standard deviations
SPIKE_SHOULDER = 0.04  # a real peak lifts its neighbours by more than this share of its height
NEIGHBOURS = 12
CHUNK = 256  # points that are tested in one go, with vector instructions
SAME = 1e-10  # relative difference that arithmetic alone leaves between equal readings
SINGLE = 0.01  # share of held readings that may be recorded only once, as when clocks slip
LEAST_READINGS = 20  # fewer levels are steps
PADDING = 30  # equal values in a row, which even a coarse converter seldom gives


@kernel
def clean(raw: Array, signal: Array, spikes: Array) -> tuple[int, float, float]:
    """Fill `signal` with `raw`, from zero and with one-point spikes bridged.

    Puts their places in `spikes`. Gives their number, the converter's step and the range.
    """
    origin = raw[0]
    for i in range(raw.size):
        signal[i] = raw[i] - origin
    step = _smallest_change(signal, max(signal.size // STEPS, 1))
    step = step if step < math.inf else _smallest_change(signal, 1)
    step = step if step < math.inf else 0.0
    count = _remove_spikes(signal, step, spikes) if signal.size >= 2 * NEIGHBOURS else 0
    low = high = 0.0
    stride = min(signal.size // RANGED + 1, LONGEST_STRIDE)
    for i in range(signal.size // stride):
        low, high = min(low, signal[stride * i]), max(high, signal[stride * i])
    return count, step, high - low


@helper
def _smallest_change(signal: Array, stride: int) -> float:
    step = math.inf
    for k in range((signal.size - 1) // stride):
        change = abs(signal[k * stride + 1] - signal[k * stride])
        step = change if 0 < change < step else step
    return step


@helper
def _typical_jump(signal: Array, first: int, last: int, stride: int, spare: Array) -> float:
    """The median distance of a point from the middle of its neighbours."""
    count = (last - first + stride - 1) // stride
    for k in range(count):
        i = first + k * stride
        spare[k] = abs(signal[i] - (signal[i - 1] + signal[i + 1]) / 2)
    return quantile(spare, count, 0.5)


@helper
def _remove_spikes(signal: Array, step: float, spikes: Array) -> int:
    size, count = signal.size, 0
    typical = _typical_jump(signal, 1, size - 1, max(size // SAMPLES, 1), spikes)
    limit = SPIKE * max(typical, step / 2)
    if _end_is_spike(signal[0], signal[1], signal[2], signal[3], limit):
        signal[0], spikes[0], count = signal[1], 0, 1
    for chunk in range((size - 4 + CHUNK - 1) // CHUNK):
        first = chunk * CHUNK
        part, suspects = signal[first + 1 : min(first + CHUNK + 3, size - 1)], 0
        for k in range(part.size - 2):
            suspects += abs(part[k + 1] - (part[k] + part[k + 2]) / 2) > limit
        for k in range(part.size - 2 if suspects else 0):
            near = (part[k] + part[k + 2]) / 2
            jump = abs(part[k + 1] - near)
            if jump > limit and _is_spike(signal, first + k + 2, jump, limit, spikes[count:]):
                part[k + 1], spikes[count] = near, first + k + 2
                count += 1
    if _end_is_spike(signal[-1], signal[-2], signal[-3], signal[-4], limit):
        signal[-1], spikes[count] = signal[-2], size - 1
        count += 1
    return count


@helper
def _is_spike(signal: Array, i: int, jump: float, limit: float, spare: Array) -> bool:
    before, after = signal[i - 1] - signal[i - 2], signal[i + 1] - signal[i + 2]
    if abs(before + after) / 2 > SPIKE_SHOULDER * jump + limit / 2:
        return False
    if abs(signal[i + 1] - signal[i - 1] + after - before) > jump:  # the edge of a step
        return False
    first, last = max(i - NEIGHBOURS, 1), min(i + NEIGHBOURS + 1, signal.size - 1)
    return jump > SPIKE / 2 * _typical_jump(signal, first, last, 1, spare)


@helper
def _end_is_spike(end: float, second: float, third: float, fourth: float, limit: float) -> bool:
    bend = abs(second - 2 * third + fourth)
    return abs(end - 2 * second + third) > 2 * limit + bend / SPIKE_SHOULDER / 4


@kernel
def survey(time: Array, raw: Array) -> tuple[float, int, int]:
    """How far the times stray from an even grid, in steps; the first and last point that is not
    padding, which some exports add as a constant."""
    step, worst = (time[-1] - time[0]) / (time.size - 1), 0.0
    for k in range((time.size + TIMED - 1) // TIMED):
        worst = max(worst, abs(time[TIMED * k] - time[0] - TIMED * k * step))
    first, last = 0, raw.size - 1
    while first < last and raw[first + 1] == raw[0]:
        first += 1
    while last > first and raw[last - 1] == raw[-1]:
        last -= 1
    padded = first >= PADDING and first < last, raw.size - last > PADDING and first < last
    return worst / step, (first + 1) * padded[0], last - 1 if padded[1] else raw.size - 1


@kernel
def is_held(raw: Array) -> bool:
    """Whether nearly every reading is recorded more than once, as by a slow detector."""
    readings = single = 0
    for i in range(1, raw.size - 1):
        if abs(raw[i] - raw[i - 1]) > SAME * abs(raw[i]):
            readings, single = (
                readings + 1,
                single + (abs(raw[i] - raw[i + 1]) > SAME * abs(raw[i])),
            )
            if single > 2 + SINGLE * readings:
                return False
    return readings >= LEAST_READINGS
