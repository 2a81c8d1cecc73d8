"""Turn the kernels' rows into peaks, with S/N and the pharmacopoeias' suitability figures."""

from __future__ import annotations

from functools import lru_cache
from struct import Struct
from typing import Any

import numpy as np

from chromasn.kernels import records
from chromasn.kernels.compiler import Records
from chromasn.kernels.integrating.suitability import (
    BASELINE,
    FIGURES,
    TIME,
    WIDTH_GUESS,
    tabulate,
)
from chromasn.method.settings import Method
from chromasn.processing import flags
from chromasn.processing.grid import Grid
from chromasn.processing.noise import CONVENTIONS
from chromasn.processing.peak_free import PeakFree
from chromasn.processing.result import Peak

LEAST_POINTS = 4  # across the half height; with fewer, a fitted height is off by over 1 %
QUANTIFIED = 10  # the highest S/N on which a limit turns
SAFE = 1.3  # times that, which no longer window takes away: h grows less from 5 widths to 20
ROW = Struct(f"{FIGURES}d")
SEVERAL = 3  # peaks, from which a flag on half of all singles none out
WORDS = {
    records.FUSED: flags.FUSED,
    records.SKIMMED: flags.SKIMMED,
    records.SHOULDER: flags.SHOULDER,
    records.CLIPPED: flags.CLIPPED,
    records.CUT_OFF: flags.CUT_OFF,
    records.BESIDE_DIP: flags.BESIDE_DIP,
    records.ON_HUMP: flags.ON_HUMP,
    records.UNDIVIDED: flags.UNDIVIDED,
}


class _Draft:
    """A peak being filled in. The frozen class's constructor takes as long as finding the peak."""


@lru_cache
def _words(bits: float) -> tuple[str, ...]:
    return tuple(word for bit, word in WORDS.items() if int(bits) & bit)


@lru_cache
def _without(marks: tuple[str, ...], words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(mark for mark in marks if flags.word(mark) not in words)


def describe(
    rows: Records, grid: Grid, peak_free: PeakFree, method: Method
) -> tuple[tuple[Peak, ...], tuple[str, ...]]:
    """The peaks, and remarks on what holds for most of them."""
    table = np.empty((rows.size, FIGURES))
    table = table[: tabulate(rows, grid.zero, grid.step, grid.origin, table)]
    heights, measure = CONVENTIONS[method.noise.convention]
    times, widths = table[:, TIME].copy(), table[:, WIDTH_GUESS]
    noises = peak_free.divisors(times, widths, method.noise, measure)
    hold_up, narrowest = method.integration.hold_up_time, LEAST_POINTS * grid.step
    bent = [marks for _, (_, marks) in noises if flags.CURVED in marks]
    general = len(bent) >= max(SEVERAL, len(noises) / 2)
    needless = (flags.SHORT_WINDOW, flags.CURVED) if general else (flags.SHORT_WINDOW,)
    safe, peaks = SAFE * max(QUANTIFIED, method.integration.least_signal_to_noise or 0), []
    for row, (noise, (window, marks)) in zip(ROW.iter_unpack(table.tobytes()), noises, strict=True):
        peak: Any = _Draft()
        (time, peak.start, peak.end, height, peak.area, area_sd, guess, width, base, plates,
         tailing, asymmetry, resolution, to_valley, bits, low, high, percent, relative,
        ) = row[:BASELINE]  # fmt: skip
        peak.signal_to_noise = ratio = heights * height / noise if noise else None
        if marks and ratio and ratio > safe:
            marks = _without(marks, needless)
        if guess < narrowest:
            points = f"{guess / grid.step:.1f} points across the half height"
            marks = (f"{flags.UNDERSAMPLED}: {points}", *marks)
        peak.flags = _words(bits) + marks if bits else marks
        peak.retention_time, peak.height, peak.area_range = time, height, (low, high)
        peak.noise, peak.noise_window, peak.baseline = noise, window, row[BASELINE:]
        peak.area_sd = None if flags.NO_NOISE in marks else area_sd
        peak.width_half = width if width == width else None  # NaN != NaN
        peak.width_base = base if base == base else None
        peak.plates = plates if plates == plates else None
        peak.tailing = tailing if tailing == tailing else None
        peak.asymmetry = asymmetry if asymmetry == asymmetry else None
        peak.resolution = resolution if resolution == resolution else None
        peak.peak_to_valley = to_valley if to_valley == to_valley else None
        peak.area_percent = percent if percent == percent else None
        peak.relative_retention = relative if relative == relative else None
        peak.retention_factor = (time - hold_up) / hold_up if hold_up else None
        peak.__class__ = Peak
        peaks.append(peak)
    remark = "The baseline bends within most noise windows, which raises h and lowers S/N."
    return tuple(peaks), (remark,) * general
