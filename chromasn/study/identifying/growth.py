"""Telling analytes from system peaks: an analyte is a peak that grows with the amount."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.processing.result import Peak
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

Values = Sequence[float | None]  # amounts, one for each entry of a series

CLEAR = 5  # the S/N from which a peak's time and shape can be trusted
CLEAR_AREA = 15  # or the area in its own SDs, since a bend in the baseline lowers S/N
OWED_TO_AMOUNT = 0.5  # the least share of the top level's area
LEAST_CORRELATION = 0.8  # low enough for a bent curve or a swapped vial


def is_clear(peak: Peak) -> bool:
    if peak.signal_to_noise is None or peak.area_sd is None:
        return peak.area >= CLEAR_AREA * (peak.area_sd or 0)
    return peak.signal_to_noise >= CLEAR or peak.area >= CLEAR_AREA * peak.area_sd


def growth(track: Track, series: Series, amounts: Values) -> float:
    """How closely the peak follows these amounts, up to 1; 0 if it does not grow with them."""
    amount, area = _sizes(track, series, amounts)
    top = [n for n in np.flatnonzero(amount == np.nanmax(amount)).tolist() if n in track.peaks]
    if 2 * len(top) < np.sum(amount == np.nanmax(amount)):
        return 0
    if not any(is_clear(track.peaks[n]) for n in top):
        return 0
    levels = np.unique(amount[amount > 0])
    if levels.size == 1:  # only blanks can show that it grows, and without any it may
        levels = np.unique(amount[amount >= 0])
        if levels.size == 1:
            return 1
    medians = np.array([np.median(area[amount == level]) for level in levels])
    slope, intercept = np.polyfit(levels / levels[-1], medians, 1)
    if slope <= OWED_TO_AMOUNT * abs(slope + intercept):
        return 0
    counted = np.isin(amount, levels)
    correlation = float(np.corrcoef(amount[counted], area[counted])[0, 1])
    steady = np.corrcoef(levels, medians)[0, 1] if counted.sum() > levels.size > 3 else 0
    return correlation if max(correlation, steady) >= LEAST_CORRELATION else 0


def _sizes(track: Track, series: Series, amounts: Values) -> tuple[Array, Array]:
    """Amounts, NaN outside the calibration, and the peak's area or what stands in its place."""
    calibrating = [entry.is_used("blank", "standard") for entry in series]
    amount = np.where(calibrating, np.array(amounts, dtype=float), np.nan)
    apex, width = track.retention_time, track.width
    beside = apex + width * np.linspace(-1.5, 1.5, 31)
    area = np.empty(len(series))
    for number, entry in enumerate(series):
        if peak := track.peaks.get(number):
            area[number] = peak.area
        else:  # it may be there, but have been divided from its neighbours differently
            signal = np.interp(beside, entry.result.trace.time, entry.result.trace.signal)
            area[number] = max(180 * width * (signal.mean() - signal[[0, -1]].mean()), 0)
    return amount, area
