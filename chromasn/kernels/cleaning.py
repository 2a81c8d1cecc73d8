"""Find what the electronics added to a trace: spikes and the converter's step."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, helper, kernel
from chromasn.kernels.ranks import quantile

SAMPLES = 400  # enough for the point-to-point noise within 6 %
SPIKE = 9.0  # times the median jump: six standard deviations
SPIKE_SHOULDER = 0.04  # a real peak lifts its neighbours by more than this share of its height
NEIGHBOURS = 12


@kernel
def converter_step(signal: Array) -> float:
    """The smallest change from one point to the next; 0 for a constant signal."""
    stride = max(signal.size // (4 * SAMPLES), 1)
    while True:
        step = np.inf
        for i in range(1, signal.size, stride):
            change = abs(signal[i] - signal[i - 1])
            if 0 < change < step:
                step = change
        if stride == 1 or step < np.inf:
            return step if step < np.inf else 0.0
        stride = 1


@helper
def _typical_jump(signal: Array, first: int, last: int, stride: int) -> float:
    """The median distance of a point from the middle of its neighbours."""
    jumps = np.empty((last - first + stride - 1) // stride)
    for k in range(jumps.size):
        i = first + k * stride
        jumps[k] = abs(signal[i] - (signal[i - 1] + signal[i + 1]) / 2)
    return quantile(jumps, jumps.size, 0.5)


@kernel
def remove_spikes(signal: Array, step: float) -> Array:
    """Bridge one-point spikes in place, and return their positions."""
    size = signal.size
    spikes, count = np.empty(size // 2 + 2), 0
    if size < 2 * NEIGHBOURS:
        return spikes[:0]
    limit = SPIKE * max(_typical_jump(signal, 1, size - 1, max(size // SAMPLES, 1)), step / 2)
    if _end_is_spike(signal[0], signal[1], signal[2], signal[3], limit):
        signal[0], spikes[0], count = signal[1], 0, 1
    for i in range(2, size - 2):
        near = (signal[i - 1] + signal[i + 1]) / 2
        jump = abs(signal[i] - near)
        if jump > limit and _is_spike(signal, i, jump, limit):
            signal[i], spikes[count] = near, i
            count += 1
    if _end_is_spike(signal[-1], signal[-2], signal[-3], signal[-4], limit):
        signal[-1], spikes[count] = signal[-2], size - 1
        count += 1
    return spikes[:count]


@helper
def _is_spike(signal: Array, i: int, jump: float, limit: float) -> bool:
    before, after = signal[i - 1] - signal[i - 2], signal[i + 1] - signal[i + 2]
    if abs(before + after) / 2 > SPIKE_SHOULDER * jump + limit / 2:
        return False
    if abs(signal[i + 1] - signal[i - 1] + after - before) > jump:  # the edge of a step
        return False
    first, last = max(i - NEIGHBOURS, 1), min(i + NEIGHBOURS + 1, signal.size - 1)
    return jump > SPIKE / 2 * _typical_jump(signal, first, last, 1)


@helper
def _end_is_spike(end: float, second: float, third: float, fourth: float, limit: float) -> bool:
    bend = abs(second - 2 * third + fourth)
    return abs(end - 2 * second + third) > 2 * limit + bend / SPIKE_SHOULDER / 4


@kernel
def unevenness(time: Array) -> float:
    """How far the times stray from an even grid, in steps."""
    step, worst = (time[-1] - time[0]) / (time.size - 1), 0.0
    for i in range(0, time.size, 7):  # a gap moves every later point, so a sample will do
        worst = max(worst, abs(time[i] - time[0] - i * step))
    return float(worst / step)
