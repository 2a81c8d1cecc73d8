"""Turn the kernels' rows into peaks, with S/N and the pharmacopoeias' suitability figures."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from chromasn.kernels import records
from chromasn.kernels.compiler import Records
from chromasn.kernels.integrating.suitability import (
    AREA,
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
SAFE = (
    1.3  # times that, which a peak keeps in any longer window: h grows by less from 5 widths to 20
)
SEVERAL = 3  # peaks, from which a flag on half of all singles none out
WORDS = {
    records.FUSED: flags.FUSED,
    records.SKIMMED: flags.SKIMMED,
    records.SHOULDER: flags.SHOULDER,
    records.CLIPPED: flags.CLIPPED,
    records.CUT_OFF: flags.CUT_OFF,
    records.BESIDE_DIP: flags.BESIDE_DIP,
    records.ON_HUMP: flags.ON_HUMP,
}


@lru_cache
def _without(marks: tuple[str, ...], words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(mark for mark in marks if flags.word(mark) not in words)


def describe(
    rows: Records, grid: Grid, peak_free: PeakFree, method: Method
) -> tuple[tuple[Peak, ...], tuple[str, ...]]:
    """The peaks, and remarks on what holds for most of them."""
    table = np.empty((FIGURES, rows.size))
    table = table[:, : tabulate(rows, grid.zero, grid.step, grid.origin, table)]
    heights, measure = CONVENTIONS[method.noise.convention]
    noises = peak_free.divisors(table[TIME], table[WIDTH_GUESS], method.noise, measure)
    hold_up, narrowest = method.integration.hold_up_time, LEAST_POINTS * grid.step
    bent = [marks for _, (_, marks) in noises if flags.CURVED in marks]
    general = len(bent) >= max(SEVERAL, len(noises) / 2)
    needless = (flags.SHORT_WINDOW, flags.CURVED) if general else (flags.SHORT_WINDOW,)
    safe = SAFE * max(QUANTIFIED, method.integration.least_signal_to_noise or 0)
    peaks, total = [], sum(table[AREA].tolist())
    for row, (noise, (window, marks)) in zip(table.T.tolist(), noises, strict=True):
        (time, start, end, height, area, area_sd, guess, width, base, plates, tailing, asymmetry,
         resolution, to_valley, bits, low, high) = row[:BASELINE]  # fmt: skip
        ratio = heights * height / noise if noise else None
        if marks and ratio and ratio > safe:
            marks = _without(marks, needless)
        if guess < narrowest:
            points = f"{guess / grid.step:.1f} points across the half height"
            marks = (f"{flags.UNDERSAMPLED}: {points}", *marks)
        if bits:
            marks = (*(word for bit, word in WORDS.items() if int(bits) & bit), *marks)
        # The frozen class's constructor would take as long as finding the peak. NaN != NaN.
        fields = {
            "retention_time": time,
            "start": start,
            "end": end,
            "height": height,
            "area": area,
            "area_sd": None if flags.NO_NOISE in marks else area_sd,
            "width_half": width if width == width else None,
            "signal_to_noise": ratio,
            "noise": noise,
            "noise_window": window,
            "flags": marks,
            "width_base": base if base == base else None,
            "plates": plates if plates == plates else None,
            "tailing": tailing if tailing == tailing else None,
            "asymmetry": asymmetry if asymmetry == asymmetry else None,
            "resolution": resolution if resolution == resolution else None,
            "peak_to_valley": to_valley if to_valley == to_valley else None,
            "retention_factor": (time - hold_up) / hold_up if hold_up else None,
            "baseline": tuple(row[BASELINE:]),
            "area_range": (low, high),
            "area_percent": 100 * area / total if total > 0 else None,
        }
        peak = object.__new__(Peak)
        object.__setattr__(peak, "__dict__", fields)
        peaks.append(peak)
    remark = "The baseline bends within most noise windows, which raises h and lowers S/N."
    return tuple(peaks), (remark,) * general
