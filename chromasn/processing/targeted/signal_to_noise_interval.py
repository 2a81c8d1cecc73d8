"""How sure an S/N is. The noise reading alone moves it by about a tenth."""

from __future__ import annotations

import math

import numpy as np

from chromasn.method.settings import Convention
from chromasn.processing.result import Stretches
from chromasn.trace import Array, Trace

BLOCKS = 8
T_95 = 2.14  # Student's t for the 14 degrees of freedom of the blocks' tops and bottoms
Z_95 = 1.96
# Extremes of Gaussian noise scatter a little less in a long stretch than in an eighth of it.
WHOLE_OVER_BLOCK = 0.8


def noise_rsd(trace: Trace, window: Stretches, convention: Convention) -> float | None:
    """By what fraction another stretch of the same baseline would read differently.

    It is taken from the differences between blocks of the window, so it assumes no kind of noise.
    """
    residuals = np.concatenate([_residuals(trace, *stretch) for stretch in window])
    length = residuals.size // BLOCKS
    if length < 2 or not (band := residuals.max() - residuals.min()):
        return None
    blocks = residuals[: length * BLOCKS].reshape(BLOCKS, length)
    if convention in ("2H/h", "H/h"):
        spread = math.hypot(_sd(blocks.max(axis=1)), _sd(blocks.min(axis=1)))
        return float(WHOLE_OVER_BLOCK * spread / band)
    sizes = np.sqrt(np.mean(blocks**2, axis=1))
    return float(_sd(sizes) / sizes.mean() / math.sqrt(BLOCKS))


def ratio_interval(ratio: float, rsd: float, sd_from_height: float) -> tuple[float, float]:
    """The 95 % interval of an S/N, from the `rsd` of its noise and the scatter of its height."""
    low, high = sorted(ratio * math.exp(side * T_95 * rsd) for side in (-1, 1))
    by_height = Z_95 * sd_from_height
    return ratio - math.hypot(ratio - low, by_height), ratio + math.hypot(high - ratio, by_height)


def _sd(values: Array) -> float:
    """NumPy's own takes ten times as long over so few."""
    listed = values.tolist()
    return math.dist(listed, [sum(listed) / BLOCKS] * BLOCKS) / math.sqrt(BLOCKS - 1)


def _residuals(trace: Trace, start: float, end: float) -> Array:
    part = slice(trace.time.searchsorted(start), trace.time.searchsorted(end, "right"))
    time, signal = trace.time[part], trace.signal[part]
    if time.size < 3:
        return time[:0]
    time, signal = time - time.sum() / time.size, signal - signal.sum() / time.size
    residuals: Array = signal - time * ((time @ signal) / (time @ time))
    return residuals
